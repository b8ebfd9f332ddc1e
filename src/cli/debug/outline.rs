//! What the report says to people, apart from how it looks.

use owlq::oxrdf::{NamedNodeRef, Term};
use owlq::{
    DebugReport, Inconsistency, InconsistencyKind, Justification, Mips, Parent, UnsatisfiableClass,
};

use crate::cli::axioms::Line;
use crate::cli::output::count;

/// How many of its MIPS are named beside a root.
const NAMED_MIPS: usize = 8;

pub(super) struct Outline<'a> {
    pub(super) summary: String,
    pub(super) sections: Vec<Section<'a>>,
}

pub(super) struct Section<'a> {
    pub(super) title: &'static str,
    pub(super) meaning: &'static str,
    pub(super) items: Vec<Item<'a>>,
    /// Says how many items are left out, if any are.
    pub(super) rest: Option<String>,
}

#[derive(Default)]
pub(super) struct Item<'a> {
    /// The number of the MIPS that this item shows.
    pub(super) mips: Option<usize>,
    pub(super) heading: Vec<Word<'a>>,
    pub(super) lines: Vec<Line<'a>>,
    pub(super) clash: Option<&'a str>,
}

pub(super) enum Word<'a> {
    Text(String),
    Name(NamedNodeRef<'a>),
    /// The number of a MIPS.
    Mips(usize),
}

fn text<'a>(text: impl Into<String>) -> Word<'a> {
    Word::Text(text.into())
}

fn listed<'a>(words: impl IntoIterator<Item = Word<'a>>) -> impl Iterator<Item = Word<'a>> {
    words.into_iter().flat_map(|word| [text(", "), word]).skip(1)
}

impl<'a> Outline<'a> {
    /// Each section gets up to `limit` items.
    pub(super) fn new(report: &'a DebugReport, limit: usize) -> Self {
        let section = |title, meaning, mut items: Vec<Item<'a>>| {
            let more = items.len().saturating_sub(limit);
            items.truncate(limit);
            let rest = (more > 0).then(|| format!("… and {more} more, which --format json lists"));
            (!items.is_empty()).then_some(Section { title, meaning, items, rest })
        };
        let roots = report.classes.iter().filter(|class| class.is_root());
        let cores = report.cores.iter().map(|core| Item {
            heading: vec![text(format!("Arity {}", core.arity))],
            lines: Line::list(&core.axioms),
            ..Item::default()
        });
        let pinpoint = Line::list(&report.pinpoint).into_iter();
        let sections = [
            section(
                "Inconsistencies",
                "Minimal sets of axioms that have no model.",
                report.inconsistencies.iter().map(inconsistency).collect(),
            ),
            section(
                "Root classes",
                "Each has a cause of its own. Fix these first.",
                roots.map(root).collect(),
            ),
            section(
                "Causes (MIPS)",
                "Minimal sets of axioms that leave a class empty. The weight counts the \
                 justifications that contain the set.",
                (1..).zip(&report.mips).map(mips).collect(),
            ),
            section(
                "Derived classes",
                "Each inherits a cause from a parent, through these axioms.",
                report.classes.iter().flat_map(links).collect(),
            ),
            section(
                "Cores",
                "Axioms that several causes share; the arity says how many.",
                cores.collect(),
            ),
            section(
                "Pinpoint",
                "Every cause that was found has one of these axioms.",
                pinpoint.map(|line| Item { lines: vec![line], ..Item::default() }).collect(),
            ),
        ];
        Self { summary: summary(report), sections: sections.into_iter().flatten().collect() }
    }
}

fn summary(report: &DebugReport) -> String {
    let roots = report.classes.iter().filter(|class| class.is_root()).count();
    let others = if report.complete { "derived" } else { "not known to be roots" };
    let classes = format!(
        "{}: {} and {} {others}, with {}.",
        count(report.classes.len(), "unsatisfiable class"),
        count(roots, "root"),
        report.classes.len() - roots,
        count(report.mips.len(), "cause"),
    );
    let verdict = match (report.consistent, report.classes.is_empty()) {
        (true, true) => "The ontology is consistent, and every class is satisfiable.".to_owned(),
        (true, false) => classes,
        (false, true) => "The ontology is inconsistent.".to_owned(),
        (false, false) => {
            format!("The ontology is inconsistent. Without its assertions: {classes}")
        }
    };
    if report.complete { verdict } else { format!("{verdict} This report is incomplete.") }
}

fn chain<'a>(heading: Vec<Word<'a>>, justification: &'a Justification) -> Item<'a> {
    let clash = justification.clash.as_ref().map(|clash| clash.sentence.as_str());
    Item { mips: None, heading, lines: Line::chain(justification), clash }
}

fn inconsistency(inconsistency: &Inconsistency) -> Item<'_> {
    let mut heading = vec![text(match inconsistency.kind {
        InconsistencyKind::UnsatisfiableClass => "An individual needs an unsatisfiable class",
        InconsistencyKind::ClassAxioms => "The class axioms alone have no model",
        _ => "Assertions about individuals contradict each other",
    })];
    let individuals = inconsistency.individuals.iter().map(|term| match term {
        Term::NamedNode(iri) => Word::Name(iri.as_ref()),
        other => text(other.to_string()),
    });
    let classes = inconsistency.classes.iter().map(|class| Word::Name(class.as_ref()));
    let lists: [(_, Vec<_>); 2] = [
        (". Individuals: ", listed(individuals).collect()),
        (". Classes: ", listed(classes).collect()),
    ];
    for (title, names) in lists.into_iter().filter(|(_, names)| !names.is_empty()) {
        heading.push(text(title));
        heading.extend(names);
    }
    chain(heading, &inconsistency.justification)
}

fn root(class: &UnsatisfiableClass) -> Item<'_> {
    let partly = if class.parents.is_empty() { "" } else { ", partly derived" };
    let facts = format!(": {}{partly}; cause ", count(class.dependants, "dependant"));
    let mut heading = vec![Word::Name(class.iri.as_ref()), text(facts)];
    heading.extend(listed(class.mips.iter().take(NAMED_MIPS).map(|index| Word::Mips(index + 1))));
    heading.extend((class.mips.len() > NAMED_MIPS).then(|| text(", …")));
    Item { heading, ..Item::default() }
}

fn mips((number, mips): (usize, &Mips)) -> Item<'_> {
    let mut heading = vec![text(format!("Cause {number}, weight {}: ", mips.weight))];
    heading.extend(listed(mips.classes.iter().map(|class| Word::Name(class.as_ref()))));
    Item { mips: Some(number), ..chain(heading, &mips.justification) }
}

/// Parents with the same link, such as equivalent ones, share an item.
fn links(class: &UnsatisfiableClass) -> Vec<Item<'_>> {
    let mut groups: Vec<Vec<&Parent>> = Vec::new();
    for parent in &class.parents {
        match groups.iter_mut().find(|group| group[0].axioms == parent.axioms) {
            Some(group) => group.push(parent),
            None => groups.push(vec![parent]),
        }
    }
    let items = groups.into_iter().map(|group| {
        let mut heading = vec![Word::Name(class.iri.as_ref()), text(" from ")];
        heading.extend(listed(group.iter().map(|parent| Word::Name(parent.iri.as_ref()))));
        heading.extend(
            group.iter().all(|parent| parent.hidden).then(|| text(" (found by reasoning)")),
        );
        Item { heading, lines: Line::list(&group[0].axioms), ..Item::default() }
    });
    items.collect()
}
