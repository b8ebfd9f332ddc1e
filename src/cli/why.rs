//! `owlq why`, and the question that it shares with `owlq why-not`.

use std::path::PathBuf;

use clap::{ArgGroup, Args};
use owlq::{Error, Explanation, Query, Semantics, StatedAxiom, WhyOptions};
use serde_json::json;

use super::axioms::{Line, axioms_json, print_justification, print_lines};
use super::explain::{Amount, conclude, explanation_json, stream};
use super::output::Style;
use super::query::{BlankNodesName, explain_inconsistency};
use super::tolerance::Tolerance;
use super::{Context, Failure, Format, Outcome};

#[derive(Args)]
#[command(after_help = "Examples:
  owlq why zoo.ttl -e 'Q(?k) <- caresFor(?k, ?a), Carnivore(?a)' --bind k=omar
  owlq why zoo-conflict.ttl -e 'Q(?a) <- Animal(?a)' --bind a=zara --semantics cautious")]
pub(super) struct Arguments {
    #[command(flatten)]
    question: Question,
    #[command(flatten)]
    pub(super) tolerance: Tolerance,
}

#[derive(Args)]
#[command(group = ArgGroup::new("one_query").required(true))]
pub(super) struct Question {
    /// A file with one query
    #[arg(short = 'q', long = "query", value_name = "FILE", group = "one_query")]
    path: Option<PathBuf>,
    /// One conjunction of atoms or triples, in rule form, SPARQL or atom form
    #[arg(short = 'e', long = "expression", value_name = "TEXT", group = "one_query")]
    text: Option<String>,
    /// A variable and its value, a name or a literal; may be repeated
    #[arg(long, value_name = "x=NAME", value_parser = parse_binding)]
    bind: Vec<(String, String)>,
    /// What the blank nodes of a SPARQL query match
    #[arg(long, value_enum, default_value = "undistinguished")]
    bnodes: BlankNodesName,
    #[command(flatten)]
    amount: Amount,
}

fn parse_binding(text: &str) -> Result<(String, String), &'static str> {
    let pair = text.split_once('=').filter(|(name, value)| !name.is_empty() && !value.is_empty());
    let (name, value) = pair.ok_or("expected a variable, `=` and a value, as in x=ann")?;
    Ok((name.to_owned(), value.to_owned()))
}

impl Question {
    pub(super) fn read(&self) -> Result<(Query, WhyOptions), Failure> {
        let queries = match &self.path {
            Some(path) => Query::read(path)?,
            None => Query::parse_all(self.text.as_deref().unwrap_or_default(), "query")?,
        };
        let [query] = <[_; 1]>::try_from(queries).map_err(|all| {
            Failure::Usage(format!("expected one query to ask about, found {}", all.len()))
        })?;
        let mut options = WhyOptions::default();
        options.bindings = self.bind.clone();
        options.max = self.amount.max();
        options.blank_nodes = self.bnodes.into();
        Ok((query, options))
    }
}

pub(super) fn run(arguments: &Arguments, cx: &mut Context) -> Outcome {
    let (query, options) = arguments.question.read()?;
    let (kb, control, tolerant) = (cx.kb, cx.control, arguments.tolerance.open(cx)?);
    let found = stream(cx, print_justification, |report| match &tolerant {
        Some(tolerant) => tolerant.why(&query, &options, control, report),
        None => kb.why(&query, &options, control, report),
    });
    let found = match found {
        Err(Failure::Engine(Error::Inconsistent)) => return explain_inconsistency(cx),
        found => found?,
    };
    let is_lost = found.justifications.is_empty() && found.complete;
    let repair = match tolerant.filter(|_| is_lost) {
        Some(tolerant) => tolerant.losing_repair(&query, &options, control)?,
        None => None,
    };
    let semantics = arguments.tolerance.semantics();
    if cx.format == Format::Json {
        let mut value = explanation_json(&found);
        if let Some(dropped) = &repair {
            value["repair"] = json!({ "dropped": axioms_json(dropped) });
        }
        cx.out.json(&value)?;
    } else if is_lost {
        print_loss(cx, semantics, repair.as_deref())?;
    } else if let Some(semantics) = semantics.filter(|_| found.halt.is_none()) {
        cx.out.line(Style::Good, survival(semantics))?;
    }
    let Explanation { justifications, complete, halt, .. } = found;
    let noun = if semantics.is_some() { "surviving justification" } else { "justification" };
    conclude(cx, (justifications.len(), noun), complete, halt.as_ref())
}

fn survival(semantics: Semantics) -> &'static str {
    match semantics {
        Semantics::Brave => "Each justification shown survives in some repair.",
        Semantics::Cautious => "Every repair keeps one of the justifications shown.",
        _ => "No repair drops any of these axioms.",
    }
}

fn print_loss(
    cx: &mut Context,
    semantics: Option<Semantics>,
    repair: Option<&[StatedAxiom]>,
) -> std::io::Result<()> {
    let text = match (semantics, repair) {
        (None, _) | (_, Some([])) => {
            cx.out.line(Style::Caution, "This is no answer, so there is nothing to explain.")?;
            return cx.hint(&format!("{} shows what is missing", cx.command("why-not")));
        }
        (Some(Semantics::Brave), _) => "No repair has this answer. One of them drops:",
        (_, Some(_)) => "This answer is lost in the repair that drops:",
        (Some(Semantics::Iar), None) => {
            "Every repair has such an answer, but each justification has an axiom that one drops."
        }
        (_, None) => "Every repair has an answer, but they have none in common.",
    };
    cx.out.line(Style::Caution, text)?;
    print_lines(cx, &Line::list(repair.unwrap_or_default()), 2)
}
