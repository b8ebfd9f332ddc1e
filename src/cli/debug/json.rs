//! The report as JSON.

use owlq::oxrdf::{NamedNode, Term};
use owlq::{DebugReport, Inconsistency, InconsistencyKind, Mips, Parent, UnsatisfiableClass};
use serde_json::{Value, json};

use crate::cli::axioms::{axioms_json, justification_json};

pub(super) fn report(report: &DebugReport) -> Value {
    let mut unsatisfiable: Vec<_> = report.classes.iter().map(|class| &class.iri).collect();
    unsatisfiable.sort_unstable();
    let roots = report.classes.iter().filter(|class| class.is_root()).map(|class| &class.iri);
    let cores = report.cores.iter();
    let cores =
        cores.map(|core| json!({ "axioms": axioms_json(&core.axioms), "arity": core.arity }));
    let mut value = json!({ "consistent": report.consistent, "complete": report.complete });
    let lists = [
        ("justifications", report.inconsistencies.iter().map(inconsistency).collect()),
        ("unsatisfiable", iris(unsatisfiable)),
        ("roots", iris(roots)),
        ("classes", report.classes.iter().map(class).collect()),
        ("mips", report.mips.iter().map(mips).collect()),
        ("cores", cores.collect()),
        ("pinpoint", axioms_json(&report.pinpoint)),
    ];
    lists.into_iter().for_each(|(key, list)| value[key] = list);
    value
}

fn iris<'a>(all: impl IntoIterator<Item = &'a NamedNode>) -> Value {
    all.into_iter().map(NamedNode::as_str).collect()
}

fn inconsistency(inconsistency: &Inconsistency) -> Value {
    let individual = |term: &Term| match term {
        Term::NamedNode(iri) => iri.as_str().to_owned(),
        other => other.to_string(),
    };
    let mut value = justification_json(&inconsistency.justification);
    value["kind"] = json!(match inconsistency.kind {
        InconsistencyKind::UnsatisfiableClass => "unsatisfiable-class",
        InconsistencyKind::ClassAxioms => "class-axioms",
        _ => "assertions",
    });
    value["individuals"] = inconsistency.individuals.iter().map(individual).collect();
    value["classes"] = iris(&inconsistency.classes);
    value
}

fn class(class: &UnsatisfiableClass) -> Value {
    let parent = |Parent { iri, axioms, hidden, .. }: &Parent| json!({ "iri": iri.as_str(), "hidden": hidden, "axioms": axioms_json(axioms) });
    let mut value =
        json!({ "iri": class.iri.as_str(), "root": class.is_root(), "mups": class.mups });
    value["parents"] = class.parents.iter().map(parent).collect();
    if class.is_root() {
        value["mips"] = json!(class.mips);
        value["dependants"] = json!(class.dependants);
    }
    value
}

fn mips(mips: &Mips) -> Value {
    let mut value = justification_json(&mips.justification);
    value["weight"] = json!(mips.weight);
    value["classes"] = iris(&mips.classes);
    value
}
