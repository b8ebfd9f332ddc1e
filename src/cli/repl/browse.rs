//! Looking around: class expressions, `:show`, `:refs`, `:tree` and `:prefix`.

use std::collections::BTreeSet;
use std::io::{self, Write};

use owlq::oxrdf::{NamedNode, TermRef};
use owlq::{Answers, EntityKind, Fragment, Hierarchy, Row, StatedAxiom};

use super::{Turn, ask};
use crate::cli::axioms::{Line, print_lines};
use crate::cli::output::{Style, count};
use crate::cli::{Context, Failure, Format, Outcome, Status, classify};

/// A heading, and the query that fills it, in which `@` stands for what is shown.
type Section = (&'static str, &'static str);

const CLASS: &[Section] = &[
    ("Equivalent classes", "Q(?x) <- EquivalentClass(?x, @)"),
    ("Direct superclasses", "Q(?x) <- DirectSubClassOf(@, ?x)"),
    ("Direct subclasses", "Q(?x) <- DirectSubClassOf(?x, @)"),
];
const INSTANCES: Section = ("Instances", "Q(?x) <- Type(?x, @)");
const PROPERTY: &[Section] = &[
    ("Equivalent properties", "Q(?x) <- EquivalentProperty(?x, @)"),
    ("Direct superproperties", "Q(?x) <- DirectSubPropertyOf(@, ?x)"),
    ("Direct subproperties", "Q(?x) <- DirectSubPropertyOf(?x, @)"),
    ("Inverses", "Q(?x) <- InverseOf(?x, @)"),
    ("Domains", "Q(?x) <- Domain(@, ?x)"),
    ("Ranges", "Q(?x) <- Range(@, ?x)"),
];
const INDIVIDUAL: &[Section] = &[
    ("Direct types", "Q(?x) <- DirectType(@, ?x)"),
    ("Same as", "Q(?x) <- SameAs(@, ?x)"),
    ("Related to", "Q(?p, ?x) <- ObjectProperty(?p), PropertyValue(@, ?p, ?x)"),
    ("Values", "Q(?p, ?x) <- DataProperty(?p), PropertyValue(@, ?p, ?x)"),
];

const TOPS: &[&str] =
    &["/owl#Thing>", "/owl#topObjectProperty>", "/owl#topDataProperty>", "/rdf-schema#Literal>"];
const BOTTOMS: &[&str] =
    &["/owl#Nothing>", "/owl#bottomObjectProperty>", "/owl#bottomDataProperty>"];

/// What Protégé's DL Query tab shows. The instances become the last result.
pub(super) fn expression(turn: &mut Turn, text: &str) -> Outcome {
    let entity = turn.cx.kb.entity(text).ok();
    if entity.as_ref().is_some_and(|entity| !entity.kinds().contains(&EntityKind::Class)) {
        return show(turn, text);
    }
    // The place in the hierarchy is known only with the error, which a semantics is to avoid.
    let is_tolerant = turn.state.settings.values.evaluation.tolerance.semantics().is_some();
    let is_satisfiable = is_tolerant || turn.cx.kb.is_satisfiable(text, turn.cx.control)?;
    let class = entity.as_ref().map_or_else(|| format!("({text})"), |one| one.iri().to_string());
    let mut status = Status::Done;
    if turn.cx.format == Format::Table && !is_tolerant {
        if !is_satisfiable {
            return unsatisfiable(text, &mut turn.cx);
        }
        status = sections(CLASS, &class, &mut turn.cx)?;
        turn.cx.out.line(Style::Heading, INSTANCES.0)?;
    }
    Ok(status.and(ask::query(turn, &INSTANCES.1.replace('@', &class))?))
}

fn unsatisfiable(class: &str, cx: &mut Context) -> Outcome {
    cx.out.line(Style::Bad, "Unsatisfiable: it can have no instance.")?;
    cx.hint(&format!("`:explain {class}` shows why"))?;
    Ok(Status::Done)
}

/// Prints the sections that have something to say.
fn sections(sections: &[Section], subject: &str, cx: &mut Context) -> Outcome {
    for (title, query) in sections {
        let answers = cx.kb.query(&query.replace('@', subject), cx.control)?;
        let line = |row: Row| row.values().flatten().map(|term| cx.term(term)).collect::<Vec<_>>();
        let mut lines: Vec<_> =
            telling(&answers, title, subject).map(|row| line(row).join(" ")).collect();
        lines.sort();
        if !lines.is_empty() {
            cx.out.line(Style::Heading, title)?;
            cx.list(Style::Plain, lines.into_iter())?;
        }
        cx.out.flush()?;
        if let Some(halt) = answers.halt() {
            return Ok(Status::incomplete("the list stops here", halt));
        }
    }
    Ok(Status::Done)
}

/// The rows that are not true of just anything. Below a leaf there is only the bottom of the
/// hierarchy, with all that is unsatisfiable.
fn telling<'a>(answers: &'a Answers, title: &str, subject: &str) -> impl Iterator<Item = Row<'a>> {
    let is_one_of = |row: Row, iris: &[&str]| {
        let is_it = |term: TermRef| iris.iter().any(|iri| term.to_string().ends_with(iri));
        row.values().len() == 1 && row.values().flatten().any(is_it)
    };
    let is_leaf =
        title.starts_with("Direct sub") && answers.rows().any(|row| is_one_of(row, BOTTOMS));
    let hides_tops = !title.starts_with("Equivalent");
    answers.rows().filter(move |&row| {
        !(is_leaf || is_one_of(row, &[subject]) || hides_tops && is_one_of(row, TOPS))
    })
}

pub(super) fn show(turn: &mut Turn, name: &str) -> Outcome {
    let cx = &mut turn.cx;
    let entity = cx.kb.entity(name)?;
    let kinds: Vec<_> = entity.kinds().iter().map(ToString::to_string).collect();
    let title = cx.kb.display_name(entity.iri());
    cx.out.line(Style::Heading, &format!("{title}: {} {}", kinds.join(" and "), entity.iri()))?;
    let asserted = cx.kb.description(entity.iri(), cx.control);
    if asserted.len() > 0 {
        cx.out.line(Style::Heading, "Asserted")?;
        list_axioms(asserted, cx)?;
    }
    let subject = entity.iri().to_string();
    entity.kinds().iter().try_fold(Status::Done, |status, kind| {
        Ok(status.and(match kind {
            EntityKind::Class if !cx.kb.is_satisfiable(&subject, cx.control)? => {
                unsatisfiable(name, cx)?
            }
            EntityKind::Class => sections(&[CLASS, &[INSTANCES]].concat(), &subject, cx)?,
            EntityKind::ObjectProperty | EntityKind::DataProperty => {
                sections(PROPERTY, &subject, cx)?
            }
            EntityKind::Individual => sections(INDIVIDUAL, &subject, cx)?,
            _ => Status::Done,
        }))
    })
}

pub(super) fn references(turn: &mut Turn, name: &str) -> Outcome {
    let cx = &mut turn.cx;
    let axioms = cx.kb.references(cx.kb.entity(name)?.iri(), cx.control);
    let total = count(axioms.len(), "axiom");
    list_axioms(axioms, cx)?;
    cx.out.line(Style::Faint, &total)?;
    Ok(Status::Done)
}

/// Colour may be off, so the unsatisfiable parts are also named.
fn list_axioms(
    axioms: impl ExactSizeIterator<Item = StatedAxiom>,
    cx: &mut Context,
) -> io::Result<()> {
    let total = axioms.len();
    let shown: Vec<_> = axioms.take(cx.max_rows).collect();
    print_lines(cx, &Line::list(&shown), 2)?;
    cx.count_hidden(total)?;
    let runs = shown.iter().flat_map(|axiom| {
        axiom.fragments().chunk_by(|one, next| one.unsatisfiable == next.unsatisfiable)
    });
    let text = |run: &[Fragment]| run.iter().map(|fragment| &*fragment.text).collect::<String>();
    let parts: BTreeSet<_> = runs.filter(|run| run[0].unsatisfiable).map(text).collect();
    if !parts.is_empty() {
        cx.out.line(Style::Heading, "Unsatisfiable parts")?;
    }
    cx.list(Style::Bad, parts.into_iter())
}

pub(super) fn tree(turn: &mut Turn, name: &str) -> Outcome {
    let cx = &mut turn.cx;
    let entity = (!name.is_empty()).then(|| cx.kb.entity(name)).transpose()?;
    if entity.as_ref().is_some_and(|entity| !entity.kinds().contains(&EntityKind::Class)) {
        return Err(Failure::Usage(format!("{name} is no class")));
    }
    let root = entity.as_ref().map_or(Hierarchy::TOP, |entity| entity.iri());
    let hierarchy = cx.kb.classify(cx.control)?;
    if hierarchy.is_subclass(root, Hierarchy::BOTTOM) {
        return unsatisfiable(name, cx);
    }
    classify::write_tree(hierarchy, root, &[], cx)?;
    Ok(Status::Done)
}

pub(super) fn prefix(turn: &mut Turn, text: &str) -> Outcome {
    if text.is_empty() {
        for (prefix, namespace) in turn.cx.kb.prefixes() {
            turn.cx.out.line(Style::Plain, &format!("{prefix}: <{namespace}>"))?;
        }
        return Ok(Status::Done);
    }
    let expected =
        || Failure::Usage("expected a prefix and an IRI, as in `ex: <http://example.org/>`".into());
    let (prefix, namespace) = text.split_once([' ', '<']).ok_or_else(expected)?;
    let prefix = prefix.strip_suffix(':').unwrap_or(prefix);
    let namespace =
        NamedNode::new(namespace.trim().trim_matches(['<', '>'])).map_err(|_| expected())?;
    if !prefix.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c)) {
        return Err(expected());
    }
    turn.state.prefixes.retain(|(other, _)| other != prefix);
    turn.state.prefixes.push((prefix.to_owned(), namespace.into_string()));
    Ok(Status::Done)
}
