//! `:diff`: what two versions state and entail differently.

use std::collections::BTreeSet;
use std::io::{self, Write};

use hashbrown::HashSet;
use owlq::oxrdf::{NamedNodeRef, TermRef};
use owlq::{Answers, Error, Hierarchy, KnowledgeBase};

use super::{Turn, edit};
use crate::cli::output::Style;
use crate::cli::{Context, Failure, Outcome, Status};

const DIRECT_TYPES: &str = "Q(?x, ?c) <- DirectType(?x, ?c)";
const TYPES: &str = "Q(?x, ?c) <- Type(?x, ?c)";
const VALUES: &str = "SELECT ?x ?p ?y WHERE { ObjectProperty(?p), PropertyValue(?x, ?p, ?y) }
    OR WHERE { DataProperty(?p), PropertyValue(?x, ?p, ?y) }";

pub(super) fn diff(turn: &mut Turn, name: &str) -> Outcome {
    let (name, version) = edit::find_checkpoint(&turn.state.versions, name)?;
    let cx = &mut turn.cx;
    let (old, new) = (&version.kb, cx.kb);
    let stated = |one: &KnowledgeBase, other| -> BTreeSet<_> {
        one.axioms_not_in(other).iter().map(|axiom| axiom.text().to_owned()).collect()
    };
    let (added, removed) = (stated(new, old), stated(old, new));
    if added.is_empty() && removed.is_empty() {
        cx.out.line(Style::Plain, &format!("No axiom has changed since checkpoint {name}."))?;
        return Ok(Status::Done);
    }
    section(&format!("Axioms since checkpoint {name}"), &added, &removed, cx)?;
    let (gained, lost) = match (old.is_consistent(cx.control)?, new.is_consistent(cx.control)?) {
        (true, true) => (entailments(new, old, cx)?, entailments(old, new, cx)?),
        (was, is) => {
            let only_if = |holds: bool| holds.then(|| "the ontology is inconsistent".to_owned());
            (only_if(was && !is).into_iter().collect(), only_if(is && !was).into_iter().collect())
        }
    };
    section("Entailments gained (+) and lost (-)", &gained, &lost, cx)?;
    Ok(Status::Done)
}

fn section(
    title: &str,
    plus: &BTreeSet<String>,
    minus: &BTreeSet<String>,
    cx: &mut Context,
) -> io::Result<()> {
    cx.out.line(Style::Heading, title)?;
    if plus.is_empty() && minus.is_empty() {
        cx.out.line(
            Style::Faint,
            "  none in the class hierarchy, the types or the property values",
        )?;
    }
    cx.list(Style::Good, plus.iter().map(|line| format!("+ {line}")))?;
    cx.list(Style::Bad, minus.iter().map(|line| format!("- {line}")))?;
    cx.out.flush()
}

/// The most specific things that follow from `one` and not from `other`.
fn entailments(
    one: &KnowledgeBase,
    other: &KnowledgeBase,
    cx: &Context,
) -> Result<BTreeSet<String>, Failure> {
    let mut lines = subsumptions(one.classify(cx.control)?, other.classify(cx.control)?, cx);
    for (own, theirs, between) in [(DIRECT_TYPES, TYPES, " Type "), (VALUES, VALUES, " ")] {
        let (own, theirs) = (exact(one, own, cx)?, exact(other, theirs, cx)?);
        let theirs: HashSet<_> = tuples(&theirs).collect();
        let is_news = |row: &Vec<_>| !theirs.contains(row) && !row.contains(&Hierarchy::TOP.into());
        lines.extend(tuples(&own).filter(is_news).map(|row| {
            row.into_iter().map(|term| cx.term(term)).collect::<Vec<_>>().join(between)
        }));
    }
    Ok(lines)
}

fn subsumptions(one: Hierarchy, other: Hierarchy, cx: &Context) -> BTreeSet<String> {
    let mut lines = BTreeSet::new();
    let is_news = |sub: NamedNodeRef, sup| sup != Hierarchy::TOP && !other.is_subclass(sub, sup);
    for class in one.classes() {
        if one.is_subclass(class, Hierarchy::BOTTOM) {
            if is_news(class, Hierarchy::BOTTOM) {
                lines.insert(format!("{} is unsatisfiable", cx.name(class)));
            }
            continue;
        }
        let above = one.equivalents(class).into_iter().chain(one.parents(class));
        let line = |sup| format!("{} SubClassOf {}", cx.name(class), cx.name(sup));
        lines.extend(above.filter(|&sup| is_news(class, sup)).map(line));
    }
    lines
}

/// A difference between partial results would not be true, so anything less than all is a halt.
fn exact(kb: &KnowledgeBase, query: &str, cx: &Context) -> Result<Answers, Error> {
    let answers = kb.query(query, cx.control)?;
    answers.halt().cloned().map_or(Ok(answers), |halt| Err(halt.into()))
}

fn tuples(answers: &Answers) -> impl Iterator<Item = Vec<TermRef<'_>>> {
    answers.rows().map(|row| row.values().flatten().collect())
}
