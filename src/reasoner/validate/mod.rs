//! Keeps the reasoner within OWL 2 DL
//! (<https://www.w3.org/TR/owl2-syntax/#Global_Restrictions_on_Axioms_in_OWL_2_DL>) by leaving out
//! as little as it can, always with a warning. Leaving out only loses entailments.
//!
//! A fact costs one look at its class or its literal, and nothing recurses along a hierarchy.

mod cycles;
mod data;
mod parts;
mod roles;
mod rules;
#[cfg(test)]
mod tests;

use crate::model::{Axiom, AxiomId, NameId, ObjectPropertyId, Ontology, Role, Terms};
use crate::{Diagnostic, Warning};
use data::DataCheck;
pub(crate) use data::data_fault;
use parts::{Part, visit_parts};

/// Why an axiom cannot be used: the kind of the warning, and its text.
type Fault = (&'static str, String);

/// Decides afresh which axioms are left out, and says why.
pub(crate) fn validate(ontology: &mut Ontology) -> Vec<Warning> {
    ontology.leave_nothing_out();
    let mut faults = Vec::new();
    let mut data = DataCheck::new(ontology, &mut faults);
    let refused_definitions = faults.len();
    let mut inclusions = Vec::new();
    let mut counted: Vec<(Role, AxiomId)> = Vec::new();
    for (id, axiom) in ontology.logical_axioms() {
        let is_refused = || faults[..refused_definitions].iter().any(|(own, _)| *own == id);
        if matches!(axiom, Axiom::DatatypeDefinition(..)) && is_refused() {
            continue;
        }
        let counted_before = counted.len();
        let mut fault = own_fault(ontology.terms(), axiom);
        visit_parts(ontology.terms(), axiom, &mut |part| {
            let found = match part {
                Part::Counted(role) => {
                    counted.push((role, id));
                    (role.property() == ObjectPropertyId::TOP).then(roles::counting_on_top)
                }
                Part::Range(range) => data.range(range, id),
                Part::Literal(literal) => data.literal(literal, id),
            };
            fault = fault.take().or(found);
        });
        match fault {
            Some(fault) => {
                counted.truncate(counted_before);
                faults.push((id, fault));
            }
            None => inclusions.extend(roles::Inclusion::stated_by(id, axiom)),
        }
    }
    faults.extend(roles::check(ontology, inclusions, &counted));
    faults.sort_by_key(|(id, _)| *id);
    faults.dedup_by_key(|(id, _)| *id);

    let notes = data.notes();
    let mut warnings = Vec::new();
    for (id, (kind, cause)) in faults {
        ontology.leave_out(id);
        let message = format!("{cause}; this axiom is left out");
        warnings.push(Warning::left_out(kind, diagnostic(ontology, id, message)));
    }
    let note = |(id, (kind, text))| Warning::note(kind, diagnostic(ontology, id, text));
    warnings.extend(notes.into_iter().map(note));
    warnings
}

/// What is wrong with the axiom's own shape, whatever the other axioms say.
fn own_fault(terms: &Terms, axiom: &Axiom) -> Option<Fault> {
    match axiom {
        Axiom::Rule(rule) => rules::check(terms, rule).or_else(|| data::misused_top(axiom)),
        _ => data::misused_top(axiom),
    }
}

fn diagnostic(ontology: &Ontology, id: AxiomId, message: String) -> Diagnostic {
    let source = ontology.source(id);
    let path = &ontology.documents[source.document.index()].path;
    Diagnostic::new(message).in_file(path).on_line(source.line)
}

/// The places of some axioms, or of the first few.
fn places(ontology: &Ontology, axioms: &[AxiomId]) -> String {
    const SHOWN: usize = 5;
    let shown = axioms.iter().take(SHOWN).map(|&id| ontology.place(ontology.source(id)));
    let more = (axioms.len() > SHOWN).then(|| format!("{} more", axioms.len() - SHOWN));
    shown.chain(more).collect::<Vec<_>>().join(", ")
}

fn iri(terms: &Terms, name: NameId) -> String {
    format!("<{}>", terms.name(name))
}
