//! Finds the mistakes that would leave a well-formed conjunction without answers.

use super::text::Source;
use super::{Comparison, ConjunctiveQuery, Operand, Predicate, QueryAtom, VariableId};
use crate::model::{Axiom, Concept, ConceptId, DataPropertyId, EntityKind, Term, Terms};
use crate::reasoner::data_fault;
use crate::syntax::Names;
use crate::{Control, Diagnostic};

/// Fails on an ill-typed literal or a bad facet, and warns of a variable that can have no value.
pub(super) fn check(
    query: &ConjunctiveQuery,
    names: &Names,
    source: &Source,
    control: &Control,
) -> Result<(), Diagnostic> {
    let terms = names.ontology().terms();
    if let Some(cause) = query.atoms.iter().find_map(|atom| bad_data(terms, atom)) {
        return Err(source.error(source.find_quoted_by(&cause), cause));
    }
    let uses: Vec<_> = query.atoms.iter().flat_map(|atom| uses(names, atom)).collect();
    for (id, variable) in (0..).map(VariableId).zip(&query.variables) {
        let is_used_as = |kind| uses.contains(&(Operand::Variable(id), kind));
        if is_used_as(Use::Individual) && is_used_as(Use::Literal) {
            let shown = variable.to_string();
            let message = format!("{shown} would have to be both an individual and a literal");
            control.warn([source.note("wrong kind of value", &shown, message)]);
        }
    }
    Ok(())
}

fn bad_data(terms: &Terms, atom: &QueryAtom) -> Option<String> {
    // An annotation may have any literal, and a variable predicate may stand for one.
    if matches!(
        (atom.predicate, &atom.operands[..]),
        (Predicate::Annotation, _) | (Predicate::PropertyValue, [_, Operand::Variable(_), _])
    ) {
        return None;
    }
    let any = DataPropertyId::TOP;
    let as_class = |operand: &Operand| match *operand {
        Operand::Concept(concept) => Some(concept),
        Operand::Range(range) => Some(terms.concept(Concept::DataSome(any, range))),
        Operand::Term(Term::Literal(v)) => Some(terms.concept(Concept::DataHasValue(any, v))),
        _ => None,
    };
    let mut classes = atom.operands.iter().filter_map(as_class);
    classes.find_map(|class| data_fault(terms, &Axiom::SubClassOf(class, ConceptId::THING)))
}

#[derive(PartialEq, Eq)]
enum Use {
    Individual,
    Literal,
}

/// What a property atom or a comparison needs its operands to be.
fn uses(names: &Names, atom: &QueryAtom) -> Vec<(Operand, Use)> {
    let is_literal = |operand| matches!(operand, Operand::Term(Term::Literal(_)));
    match (atom.predicate, &atom.operands[..]) {
        (Predicate::PropertyValue, &[subject, Operand::Term(Term::Name(property)), value]) => {
            let is = |kind| names.has_kind(property, kind);
            match (is(EntityKind::ObjectProperty), is(EntityKind::DataProperty)) {
                (true, false) => vec![(subject, Use::Individual), (value, Use::Individual)],
                (false, true) => vec![(subject, Use::Individual), (value, Use::Literal)],
                _ => Vec::new(),
            }
        }
        (Predicate::Compare(Comparison::NotEqual), _) => Vec::new(),
        (Predicate::Compare(how), &[left, right])
            if how != Comparison::Equal || is_literal(left) || is_literal(right) =>
        {
            vec![(left, Use::Literal), (right, Use::Literal)]
        }
        _ => Vec::new(),
    }
}
