//! Reads a basic graph pattern as SPARQL-DL atoms:
//! <https://www.w3.org/TR/sparql11-entailment/#OWLDSEnRegime>.
//!
//! Variables and blank nodes arrive as placeholders.

mod open;
mod reader;

use hashbrown::HashSet;

pub(super) use self::open::{MAX_OPEN, open_predicates};
use self::reader::Refusal;
use super::atoms::{self, ATOMS, AtomKind, RdfForm, SDLE, Sort, variable_name};
use super::checks::check;
use super::selection::Branch;
use super::text::Source;
use super::{BlankNodes, ConjunctiveQuery, Operand, Predicate, QueryAtom};
use crate::model::vocabulary::{OWL, OWL_NAMED_INDIVIDUAL, RDF, RDF_TYPE, RDFS};
use crate::model::{EntityKind, NameId, Term, Terms};
use crate::syntax::{Names, did_you_mean, local_name};
use crate::{Control, Diagnostic, Warning};

/// What the patterns of one query have in common.
#[derive(Clone, Copy)]
pub(super) struct Translator<'a> {
    pub(super) names: &'a Names,
    pub(super) source: &'a Source,
    pub(super) control: &'a Control,
    pub(super) blank_nodes: BlankNodes,
    /// The blank nodes that link several patterns, and so have to be columns of each.
    pub(super) shared: &'a HashSet<String>,
}

impl<'a> Translator<'a> {
    pub(super) fn terms(self) -> &'a Terms {
        self.names.ontology().terms()
    }

    /// The pattern as a union whose branches all bind the same variables. Warns of unknown names.
    pub(super) fn translate(self, triples: &[[Term; 3]]) -> Result<Vec<Branch>, Diagnostic> {
        let variants = open::variants(self.terms(), self.names.ontology(), triples);
        let is_open = variants.len() > 1;
        let mut branches = Vec::new();
        for (position, variant) in variants.into_iter().enumerate() {
            let atoms = match reader::atoms(self.names, &variant.triples) {
                Ok(atoms) => atoms,
                // The first variant is the pattern as written; the others need not make sense.
                Err(_) if position > 0 => continue,
                Err(Refusal { about, message }) => {
                    let offset = self.source.find(self.terms().name(about));
                    return Err(self.source.error(offset, message));
                }
            };
            if position == 0 {
                atoms.iter().for_each(|atom| self.check_atom(atom, is_open));
            } else if !atoms.iter().all(|atom| self.is_well_sorted(atom)) {
                // Any name is a subclass of `owl:Thing` if it is read as a class.
                continue;
            }
            let query = ConjunctiveQuery::from_atoms(self.terms(), atoms, |name| {
                !atoms::is_blank_variable(name)
                    || self.blank_nodes == BlankNodes::Named
                    || self.shared.contains(name)
            });
            if position == 0 {
                check(&query, self.names, self.source, self.control)?;
            }
            let iris = self.named_individuals(&variant.triples);
            branches.push(Branch { query, constants: variant.constants, iris });
        }
        Ok(branches)
    }

    fn named_individuals(self, triples: &[[Term; 3]]) -> Vec<String> {
        let declaration = [RDF_TYPE, OWL_NAMED_INDIVIDUAL].map(Term::Name);
        let declared = triples.iter().filter(|triple| triple[1..] == declaration);
        declared
            .filter_map(|triple| variable_name(self.terms(), triple[0]))
            .map(str::to_owned)
            .collect()
    }

    fn is_well_sorted(self, atom: &QueryAtom) -> bool {
        let sorts = AtomKind::of(atom.predicate).map_or(&[][..], |kind| kind.sorts);
        atom.operands.iter().zip(sorts).all(|(&operand, &sort)| match operand {
            Operand::Term(Term::Name(name))
                if sort != Sort::Any && variable_name(self.terms(), Term::Name(name)).is_none() =>
            {
                sort.kinds().iter().any(|&kind| self.names.has_kind(name, kind))
            }
            _ => true,
        })
    }

    fn check_atom(self, atom: &QueryAtom, is_open: bool) {
        let Some(kind) = AtomKind::of(atom.predicate) else { return };
        if let Some((property, message)) = atoms::wrong_value(self.names, atom) {
            self.control.warn([self.source.note(
                "wrong kind of value",
                self.terms().name(property),
                message,
            )]);
        }
        // The value of an annotation may be any IRI at all.
        let checked = if atom.predicate == Predicate::Annotation { 2 } else { kind.sorts.len() };
        for (&operand, &sort) in atom.operands.iter().zip(kind.sorts).take(checked) {
            match operand {
                Operand::Term(Term::Name(name)) => {
                    self.check_name(name, if is_open { Sort::Any } else { sort }.kinds());
                }
                Operand::Role(role) => self.check_name(role.property().0, Sort::Property.kinds()),
                Operand::Concept(concept) => self.terms().concept_entities(concept, |entity| {
                    self.check_name(entity.name, &[entity.kind]);
                }),
                _ => {}
            }
        }
    }

    /// Warns if the ontology has no entity of these kinds with this IRI.
    pub(super) fn check_name(self, name: NameId, kinds: &[EntityKind]) {
        if self.terms().is_blank(name) || kinds.iter().any(|&kind| self.names.has_kind(name, kind))
        {
            return;
        }
        let iri = self.terms().name(name);
        if let Some(local) = [OWL, RDF, RDFS, SDLE].iter().find_map(|space| iri.strip_prefix(space))
        {
            let known = ATOMS.iter().filter_map(|atom| match atom.rdf {
                RdfForm::Link(name) | RdfForm::Member(name) => {
                    Some(local_name(self.terms().name(name)))
                }
                RdfForm::Pellet(name) => Some(name),
                RdfForm::Triple | RdfForm::Reified => None,
            });
            let hint = did_you_mean(
                local,
                known
                    .chain(["Thing", "Nothing", "label", "comment"])
                    .filter(|&known| known != local),
            );
            let message = format!("{} matches nothing here{hint}", self.names.prefixed(name));
            return self.control.warn([self.source.note("unknown name", iri, message)]);
        }
        let mut warnings = Vec::new();
        let error = self.names.resolve(&format!("<{iri}>"), kinds, &mut warnings).err();
        warnings.extend(error.map(|error| Warning::note("unknown name", error)));
        let place = |found: Warning| self.source.note(found.kind, iri, found.diagnostic.message);
        self.control.warn(warnings.into_iter().map(place));
    }
}
