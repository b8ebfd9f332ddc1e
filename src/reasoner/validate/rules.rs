//! Whether a rule can be evaluated.

use super::{Fault, iri};
use crate::datatypes::BuiltIn;
use crate::model::{Argument, NameId, Rule, RuleAtom, Terms};

const UNSUPPORTED: &str = "unsupported built-in";
const UNSAFE: &str = "unsafe rule";

pub(super) fn check(terms: &Terms, rule: &Rule) -> Option<Fault> {
    let atoms = || rule.body.iter().chain(&rule.head);
    let bad_built_in = atoms().enumerate().find_map(|(position, atom)| {
        let RuleAtom::BuiltIn(name, arguments) = atom else { return None };
        let why = match BuiltIn::from_iri(terms.name(*name)) {
            None => "is not supported".into(),
            Some(_) if position >= rule.body.len() => "cannot be in the head of a rule".into(),
            Some(built_in) if built_in.takes(arguments.len()) => return None,
            Some(_) => format!("does not take {} arguments", arguments.len()),
        };
        Some((UNSUPPORTED, format!("the built-in {} {why}", iri(terms, *name))))
    });
    bad_built_in.or_else(|| mixed_sorts(terms, atoms())).or_else(|| {
        let bound = bound_variables(terms, &rule.body);
        let free = atoms().flat_map(variables).find(|variable| !bound.contains(variable))?;
        let name = iri(terms, free);
        Some((UNSAFE, format!("nothing in the rule's body gives the variable {name} a value")))
    })
}

fn variables(atom: &RuleAtom) -> impl Iterator<Item = NameId> + use<> {
    atom.arguments().into_iter().filter_map(|argument| match argument {
        Argument::Variable(name) => Some(name),
        _ => None,
    })
}

/// An individual in the place of a data value, or the reverse, or a variable in both.
fn mixed_sorts<'a>(terms: &Terms, atoms: impl Iterator<Item = &'a RuleAtom>) -> Option<Fault> {
    let mut seen = Vec::new();
    for atom in atoms {
        for (position, argument) in atom.arguments().into_iter().enumerate() {
            let is_data = match atom {
                RuleAtom::DataProperty(..) => position == 1,
                _ => matches!(atom, RuleAtom::DataRange(..) | RuleAtom::BuiltIn(..)),
            };
            let misplaced = match argument {
                Argument::Variable(name) => {
                    seen.push((name, is_data));
                    seen.contains(&(name, !is_data)).then(|| iri(terms, name))
                }
                Argument::Individual(individual) => is_data.then(|| iri(terms, individual.0)),
                Argument::Literal(literal) => {
                    (!is_data).then(|| format!("{:?}", terms.literal(literal).lexical))
                }
            };
            if let Some(name) = misplaced {
                let cause =
                    format!("the rule needs {name} to be both an individual and a data value");
                return Some((UNSAFE, cause));
            }
        }
    }
    None
}

/// A data range gives no values, and a built-in does once enough of its arguments have one.
fn bound_variables(terms: &Terms, body: &[RuleAtom]) -> Vec<NameId> {
    let mut bound = Vec::new();
    let mut waiting: Vec<_> = body.iter().collect();
    while let Some(position) = waiting.iter().position(|atom| binds(terms, atom, &bound)) {
        bound.extend(variables(waiting.swap_remove(position)));
    }
    bound
}

fn binds(terms: &Terms, atom: &RuleAtom, bound: &[NameId]) -> bool {
    let RuleAtom::BuiltIn(name, arguments) = atom else {
        return !matches!(atom, RuleAtom::DataRange(..));
    };
    let has_value = |own: &Argument| !matches!(own, Argument::Variable(v) if !bound.contains(v));
    let given: Vec<_> = arguments.iter().map(has_value).collect();
    BuiltIn::from_iri(terms.name(*name)).is_some_and(|built_in| built_in.can_evaluate(&given))
}
