//! Literals, facets, datatype definitions and `owl:topDataProperty`.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::cycles::{Definition, break_cycles};
use super::parts::{Part, visit_parts};
use super::{Fault, iri, places};
use crate::datatypes::{RangeError, ValueSet, is_supported, is_well_typed};
use crate::model::vocabulary::XSD_STRING;
use crate::model::{
    Axiom, AxiomId, DataPropertyId, DatatypeId, LiteralId, Ontology, Range, RangeId, RuleAtom,
    Terms,
};

const BAD_DEFINITION: &str = "bad datatype definition";

pub(super) struct DataCheck<'a> {
    terms: &'a Terms,
    definitions: HashMap<DatatypeId, (RangeId, AxiomId)>,
    checked: HashMap<RangeId, Option<Fault>>,
    /// Each opaque datatype, and the first axiom that uses it.
    opaque: BTreeMap<DatatypeId, AxiomId>,
}

impl<'a> DataCheck<'a> {
    /// Settles the datatype definitions, and adds to `faults` those that cannot be used.
    pub(super) fn new(ontology: &'a Ontology, faults: &mut Vec<(AxiomId, Fault)>) -> Self {
        let terms = &**ontology.terms();
        let mut definitions = HashMap::<_, (RangeId, AxiomId)>::new();
        let mut ranks = Vec::new();
        for (axiom, stated) in ontology.logical_axioms() {
            let Axiom::DatatypeDefinition(datatype, range) = *stated else { continue };
            let refusal = |why| (BAD_DEFINITION, format!("{} {why}", iri(terms, datatype.0)));
            let fault = match definitions.get(&datatype) {
                Some(&(_, first)) => {
                    Some(refusal(format!("is already defined at {}", places(ontology, &[first]))))
                }
                None if is_supported(terms, datatype) => Some(refusal("is built in".into())),
                None => range_fault(terms, range, &mut |_| None),
            };
            if let Some(fault) = fault {
                faults.push((axiom, fault));
                continue;
            }
            let mut lower = Vec::new();
            visit_datatypes(terms, range, &mut |used| lower.push(used.0));
            ranks.push(Definition { axiom, lower, upper: datatype.0 });
            definitions.insert(datatype, (range, axiom));
        }
        for (&Definition { axiom, upper, .. }, mut cycle) in break_cycles(&[], &ranks) {
            definitions.remove(&DatatypeId(upper));
            cycle.push(axiom);
            let (name, cycle) = (iri(terms, upper), places(ontology, &cycle));
            faults
                .push((axiom, (BAD_DEFINITION, format!("{name} is defined by itself ({cycle})"))));
        }
        Self { terms, definitions, checked: HashMap::new(), opaque: BTreeMap::new() }
    }

    pub(super) fn literal(&mut self, literal: LiteralId, axiom: AxiomId) -> Option<Fault> {
        let datatype = self.terms.literal(literal).datatype;
        if datatype.0 == XSD_STRING {
            return None;
        }
        if !is_supported(self.terms, datatype) {
            self.opaque.entry(datatype).or_insert(axiom);
        }
        (!is_well_typed(self.terms, literal)).then(|| ill_typed(self.terms, literal))
    }

    pub(super) fn range(&mut self, range: RangeId, axiom: AxiomId) -> Option<Fault> {
        let check = || {
            visit_datatypes(self.terms, range, &mut |used| {
                if !is_supported(self.terms, used) && !self.definitions.contains_key(&used) {
                    self.opaque.entry(used).or_insert(axiom);
                }
            });
            range_fault(self.terms, range, &mut |used| Some(self.definitions.get(&used)?.0))
        };
        self.checked.entry(range).or_insert_with(check).clone()
    }

    pub(super) fn notes(self) -> Vec<(AxiomId, Fault)> {
        let note = |(datatype, axiom): (DatatypeId, AxiomId)| {
            let name = iri(self.terms, datatype.0);
            let text = if self.definitions.contains_key(&datatype) {
                format!(
                    "a defined datatype such as {name} has no literals, so the value is unknown"
                )
            } else {
                format!("the datatype {name} is unknown, so nothing is assumed about its values")
            };
            (axiom, ("unknown datatype", text))
        };
        self.opaque.iter().map(|(&datatype, &axiom)| note((datatype, axiom))).collect()
    }
}

/// The first ill-typed literal or unusable facet of an axiom that is asked about, in words.
pub(crate) fn data_fault(terms: &Terms, axiom: &Axiom) -> Option<String> {
    let mut fault = None;
    visit_parts(terms, axiom, &mut |part| {
        fault = fault.take().or_else(|| match part {
            Part::Range(range) => range_fault(terms, range, &mut |_| None),
            Part::Literal(literal) => {
                (!is_well_typed(terms, literal)).then(|| ill_typed(terms, literal))
            }
            Part::Counted(_) => None,
        });
    });
    fault.map(|(_, cause)| cause)
}

fn visit_datatypes(terms: &Terms, range: RangeId, visit: &mut impl FnMut(DatatypeId)) {
    match &terms[range] {
        Range::Datatype(datatype) | Range::Restriction(datatype, _) => visit(*datatype),
        Range::And(all) | Range::Or(all) => {
            all.iter().for_each(|&r| visit_datatypes(terms, r, visit))
        }
        Range::Not(inner) => visit_datatypes(terms, *inner, visit),
        Range::OneOf(literals) => literals.iter().for_each(|&l| visit(terms.literal(l).datatype)),
    }
}

/// A range that is merely too hard stays: the questions that need it are then undecided.
fn range_fault(
    terms: &Terms,
    range: RangeId,
    definition: &mut dyn FnMut(DatatypeId) -> Option<RangeId>,
) -> Option<Fault> {
    match ValueSet::checked(terms, range, definition).err()? {
        RangeError::IllTyped(literal) => Some(ill_typed(terms, literal)),
        RangeError::BadFacet(cause) => Some(("bad facet", cause)),
        RangeError::Halted(_) => None,
    }
}

fn ill_typed(terms: &Terms, literal: LiteralId) -> Fault {
    const SHOWN: usize = 60;
    let literal = terms.literal(literal);
    let mut text: String = literal.lexical.chars().take(SHOWN).collect();
    if text.len() < literal.lexical.len() {
        text.push('…');
    }
    ("ill-typed literal", format!("{text:?} is not a valid {}", iri(terms, literal.datatype.0)))
}

/// OWL 2 DL allows `owl:topDataProperty` only as a superproperty. Restrictions on it are decided
/// all the same, so only the uses that would hand its infinitely many values on are refused.
pub(super) fn misused_top(axiom: &Axiom) -> Option<Fault> {
    const TOP: DataPropertyId = DataPropertyId::TOP;
    let is_misused = match axiom {
        Axiom::SubDataPropertyOf(sub, sup) => *sub == TOP && *sup != TOP,
        Axiom::EquivalentDataProperties(all) | Axiom::DisjointDataProperties(all) => {
            all.contains(&TOP)
        }
        Axiom::HasKey(_, key) => key.1.contains(&TOP),
        Axiom::Rule(rule) => rule.body.iter().any(|a| matches!(a, RuleAtom::DataProperty(TOP, ..))),
        _ => false,
    };
    let cause = "OWL 2 DL allows owl:topDataProperty only as a superproperty";
    is_misused.then(|| ("misused top data property", cause.into()))
}
