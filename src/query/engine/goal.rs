//! Queries and whole ontologies as goals for the reasoner.

use rayon::prelude::*;

use super::atom::Atom;
use super::context::Context;
use super::domain::{domain, is_of_sort};
use super::existential::Body;
use super::lecture::subquery;
use super::plain;
use super::reading::{Reading, readings};
use crate::model::*;
use crate::query::{ConjunctiveQuery, VariableId};
use crate::reasoner::{Goal, Reasoner};
use crate::{Control, Halt};

/// The goals of which one must follow for `binding`, one term for each distinguished variable, to
/// be an answer. There is nearly always just one; an undistinguished variable that ranges over
/// names makes one for each name.
///
/// What no axiom can prove (comparisons, annotations, the *strict* and *direct* in an atom) is
/// checked here against the whole ontology, and leaves no goal if it fails. A variable may be
/// missing from the atoms, so any subset of a query's atoms will do.
pub(crate) fn goals(
    reasoner: &Reasoner,
    query: &ConjunctiveQuery,
    binding: &[Term],
    control: &Control,
) -> Result<Vec<Goal>, Halt> {
    let cx = &Context::of(reasoner, query, control);
    let distinguished = query.distinguished();
    let mut row = cx.scope.unbound();
    distinguished.iter().zip(binding).for_each(|(variable, &term)| row[variable.index()] = term);
    let mut goals = Vec::new();
    for reading in readings(cx, &query.atoms)? {
        let body = Body::new(cx, reading, &distinguished)?;
        let atoms = subquery(cx, &body, &body.named);
        for row in completions(cx, &body, &row, &distinguished)? {
            control.check()?;
            let goal = goal(cx, atoms.iter().map(|atom| cx.scope.bind(atom, &row)))?;
            goals.extend(goal.filter(|goal| goals.last() != Some(goal)));
        }
    }
    Ok(goals)
}

/// The row with the other named variables bound in every way; none if it does not fit the sorts.
fn completions(
    cx: &Context,
    body: &Body,
    row: &[Term],
    distinguished: &[VariableId],
) -> Result<Vec<Vec<Term>>, Halt> {
    let mut rows = vec![row.to_vec()];
    for variable in &body.named {
        let at = variable.index();
        let sorts = &body.sorts[at];
        if distinguished.contains(variable) {
            if !sorts.iter().all(|&sort| is_of_sort(cx, sort, row[at])) {
                return Ok(Vec::new());
            }
            continue;
        }
        let terms = domain(cx, sorts);
        for mut row in std::mem::take(&mut rows) {
            cx.control.check()?;
            rows.extend(terms.iter().map(|&term| {
                row[at] = term;
                row.clone()
            }));
        }
    }
    Ok(rows)
}

fn goal(cx: &Context, atoms: impl Iterator<Item = Atom>) -> Result<Option<Goal>, Halt> {
    let mut parts = Vec::new();
    for atom in atoms {
        match atom {
            Atom::Entailed(axiom) => parts.push(Goal::Axiom(axiom)),
            Atom::Pattern(pattern) => parts.push(pattern.goal(cx)),
            _ if plain::holds(cx, &atom)? => {}
            _ => return Ok(None),
        }
    }
    Ok(Some(if parts.len() == 1 { parts.remove(0) } else { Goal::All(parts) }))
}

/// Whether every logical axiom of the conclusion follows, with its anonymous individuals read as
/// existential variables. It must share its terms with the reasoner's ontology.
pub(crate) fn entails_conclusion(
    reasoner: &Reasoner,
    conclusion: &Ontology,
    control: &Control,
) -> Result<bool, Halt> {
    if !reasoner.is_consistent(control)? {
        return Ok(true);
    }
    let terms = conclusion.terms();
    let individuals = conclusion.signature().individuals().map(|individual| individual.0);
    let cx = &Context::new(reasoner, individuals.filter(|&a| terms.is_blank(a)).collect(), control);
    let atoms = conclusion.logical_axioms().flat_map(|(_, axiom)| in_pairs(axiom));
    let reading = Reading {
        atoms: atoms.map(Atom::Entailed).collect(),
        sorts: vec![Vec::new(); cx.scope.len()],
    };
    let body = Body::new(cx, reading, &[])?;
    let atoms = subquery(cx, &body, &cx.scope.all().collect::<Vec<_>>());
    let holds = |atom: &Atom| match plain::holds(cx, atom) {
        // The blank node was read as a fresh name, and what holds of that holds of some element.
        Ok(false) if !cx.scope.variables(atom).is_empty() => Err(Halt::Undecided(
            "the conclusion has an anonymous individual inside a class expression".into(),
        )),
        verdict => verdict,
    };
    let mut verdict = Ok(true);
    for chunk in atoms.chunks(64) {
        let verdicts: Vec<_> = chunk.par_iter().map(holds).collect();
        verdict = plain::all(std::iter::once(verdict).chain(verdicts));
        if !matches!(verdict, Ok(true) | Err(Halt::Undecided(_))) {
            break;
        }
    }
    verdict
}

/// Equality and inequality of many individuals as statements about two.
fn in_pairs(axiom: &Axiom) -> Vec<Axiom> {
    match axiom {
        Axiom::SameIndividual(all) => {
            all.windows(2).map(|pair| Axiom::SameIndividual(pair.into())).collect()
        }
        Axiom::DifferentIndividuals(all) => (0..all.len())
            .flat_map(|second| (0..second).map(move |first| [all[first], all[second]]))
            .map(|pair| Axiom::DifferentIndividuals(pair.into()))
            .collect(),
        _ => vec![axiom.clone()],
    }
}
