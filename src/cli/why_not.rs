//! `owlq why-not`

use std::io::{self, Write};

use clap::Args;
use owlq::{AnswerStatus, Error, Gap, ModelElement, NonAnswer, SuggestedFact};
use serde_json::{Value, json};

use super::axioms::print_justification;
use super::explain::{conclude, explanation_json};
use super::output::Style;
use super::query::explain_inconsistency;
use super::why::Question;
use super::{Context, Format, Outcome, Status};

#[derive(Args)]
#[command(after_help = "Examples:
  owlq why-not zoo.ttl -e 'Q(?k) <- caresFor(?k, ?a), Carnivore(?a)' --bind k=noor
  owlq why-not zoo.ttl -e 'Q(?a) <- Lion(?a), Herbivore(?a)'")]
pub(super) struct Arguments {
    #[command(flatten)]
    question: Question,
}

pub(super) fn run(arguments: &Arguments, cx: &mut Context) -> Outcome {
    let (query, options) = arguments.question.read()?;
    let found = match cx.kb.why_not(&query, &options, cx.control) {
        Err(Error::Inconsistent) => return explain_inconsistency(cx),
        found => found?,
    };
    match cx.format {
        Format::Json => cx.out.json(&to_json(&found))?,
        _ => print(&found, cx)?,
    }
    cx.out.flush()?;
    match (&found.status, &found.halt) {
        (_, Some(halt)) => {
            Ok(Status::incomplete("the status is certain, the rest is not whole", halt))
        }
        (AnswerStatus::Impossible(why), _) => {
            conclude(cx, (why.justifications.len(), "justification"), why.complete, None)
        }
        (status, _) => Ok(Status::verdict(*status != AnswerStatus::Holds)),
    }
}

fn print(found: &NonAnswer, cx: &mut Context) -> io::Result<()> {
    match &found.status {
        AnswerStatus::Holds => {
            cx.out.line(Style::Good, "There is such an answer, so there is nothing to explain.")?;
            cx.hint(&format!("{} shows what it rests on", cx.command("why")))
        }
        AnswerStatus::Impossible(why) => {
            cx.out.line(Style::Bad, "Impossible: the ontology rules this answer out.")?;
            print_failing(&found.failing, cx)?;
            writeln!(cx.out)?;
            let mut numbered = (1..).zip(&why.justifications);
            numbered.try_for_each(|(number, one)| print_justification(cx, number, one))
        }
        AnswerStatus::Unknown(gap) => {
            cx.out.line(
                Style::Caution,
                "Not known: this answer does not follow from the ontology.",
            )?;
            print_failing(&found.failing, cx)?;
            print_gap(gap, cx)
        }
    }
}

/// A heading and its indented lines, if there are any.
fn section(cx: &mut Context, heading: &str, lines: Vec<String>) -> io::Result<()> {
    if !lines.is_empty() {
        writeln!(cx.out)?;
        cx.out.line(Style::Heading, heading)?;
    }
    cx.list(Style::Plain, lines.into_iter())
}

fn print_failing(failing: &[Vec<String>], cx: &mut Context) -> io::Result<()> {
    let lines = failing.iter().map(|atoms| atoms.join(", ")).collect();
    section(cx, "Minimal sets of atoms that fail", lines)
}

fn print_gap(gap: &Gap, cx: &mut Context) -> io::Result<()> {
    if gap.matches_unnamed {
        let lines = [
            "The atoms do have a match, but it is unnamed or differs from case to case.",
            "Leave such a variable out of the head, or in SPARQL make it a blank node.",
        ];
        section(cx, "Only names are missing", lines.map(str::to_owned).into())?;
    }
    let model = gap.countermodel.iter().flat_map(element_lines).collect();
    section(cx, "Part of a model without it", model)?;
    for (number, facts) in (1..).zip(&gap.suggestions) {
        let heading = if number == 1 { "It would be an answer with" } else { "Or with" };
        section(cx, heading, facts.iter().map(|fact| fact.text.clone()).collect())?;
    }
    Ok(())
}

fn element_lines(element: &ModelElement) -> Vec<String> {
    let ModelElement { name, classes, lacks, edges, omitted, .. } = element;
    let lacks = lacks.iter().map(|class| format!("not {class}"));
    let types: Vec<_> = classes.iter().cloned().chain(lacks).collect();
    let colon = if types.is_empty() { "" } else { ": " };
    let mut lines = vec![format!("{name}{colon}{}", types.join(", "))];
    lines.extend(edges.iter().map(|(property, value)| format!("  {property} {value}")));
    lines.extend((*omitted > 0).then(|| format!("  and {omitted} more")));
    lines
}

fn to_json(found: &NonAnswer) -> Value {
    let (status, mut value) = match &found.status {
        AnswerStatus::Holds => ("holds", json!({})),
        AnswerStatus::Impossible(why) => ("impossible", explanation_json(why)),
        AnswerStatus::Unknown(gap) => ("unknown", gap_json(gap)),
    };
    value["status"] = status.into();
    value["failing"] = json!(found.failing);
    value
}

fn gap_json(gap: &Gap) -> Value {
    let edge =
        |(property, value): &(String, String)| json!({ "property": property, "value": value });
    let element = |one: &ModelElement| {
        let edges = Value::from_iter(one.edges.iter().map(edge));
        json!({
            "name": one.name, "classes": one.classes, "lacks": one.lacks,
            "edges": edges, "omitted": one.omitted,
        })
    };
    let fact = |fact: &SuggestedFact| json!({ "ofn": fact.ofn, "text": fact.text });
    let suggestion = |facts: &Vec<_>| json!({ "axioms": Value::from_iter(facts.iter().map(fact)) });
    json!({
        "matches_unnamed": gap.matches_unnamed,
        "countermodel": Value::from_iter(gap.countermodel.iter().map(element)),
        "suggestions": Value::from_iter(gap.suggestions.iter().map(suggestion)),
    })
}
