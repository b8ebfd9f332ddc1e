//! `owlq explain`, and what it shares with the other commands that list minimal sets of axioms.

use std::io::{self, Write};
use std::num::NonZeroUsize;

use clap::{Args, ValueEnum};
use owlq::{Error, ExplainOptions, Explanation, Halt, Method, Target};
use serde_json::{Value, json};

use super::axioms::{justification_json, print_justification};
use super::output::{Style, count};
use super::{Context, Failure, Format, Outcome, Status};

#[derive(Args)]
#[command(after_help = "Examples:
  owlq explain pizza.owl --class IceCream --all
  owlq explain family.ttl --axiom 'ann Type Grandmother'
  owlq explain schema.owl data.nt")]
pub(super) struct Arguments {
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    amount: Amount,
    /// How to search
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    method: MethodName,
}

#[derive(Args)]
pub(super) struct Subject {
    /// An unsatisfiable class or class expression
    #[arg(long, value_name = "NAME", conflicts_with = "axiom")]
    class: Option<String>,
    /// An axiom that follows, in Manchester or functional syntax
    #[arg(long, value_name = "TEXT")]
    axiom: Option<String>,
}

#[derive(Args)]
pub(super) struct Amount {
    /// Give up to this many results [default: 1]
    #[arg(long, value_name = "N", conflicts_with = "all")]
    max: Option<NonZeroUsize>,
    /// Give all results
    #[arg(long)]
    all: bool,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum MethodName {
    /// The fastest
    #[default]
    Auto,
    /// Reiter's hitting-set tree
    Reiter,
    /// Conflict-set trees
    CsTree,
    /// Selection by syntactic relevance (DION)
    Relevance,
    /// The labelled tableau (MUPSter), for unfoldable ALC only
    Pinpoint,
}

impl Subject {
    pub(super) fn target(&self) -> Target<'_> {
        match (&self.class, &self.axiom) {
            (Some(class), _) => Target::Class(class),
            (_, Some(axiom)) => Target::Axiom(axiom),
            _ => Target::Ontology,
        }
    }

    /// Says that the target does not hold.
    pub(super) fn denial(&self, of_ontology: &str) -> String {
        match self.target() {
            Target::Class(class) => format!("{class} is satisfiable"),
            Target::Axiom(_) => "The axiom does not follow".to_owned(),
            _ => of_ontology.to_owned(),
        }
    }
}

impl Amount {
    /// `None` for all.
    pub(super) fn max(&self) -> Option<usize> {
        (!self.all).then(|| self.max.map_or(1, NonZeroUsize::get))
    }
}

pub(super) fn run(arguments: &Arguments, cx: &mut Context) -> Outcome {
    let mut options = ExplainOptions::default();
    options.max = arguments.amount.max();
    options.method = match arguments.method {
        MethodName::Auto => Method::Auto,
        MethodName::Reiter => Method::Reiter,
        MethodName::CsTree => Method::CsTree,
        MethodName::Relevance => Method::Relevance,
        MethodName::Pinpoint => Method::Pinpoint,
    };
    let (kb, control, target) = (cx.kb, cx.control, arguments.subject.target());
    let found = stream(cx, print_justification, |report| {
        kb.explain_each(target, &options, control, report)
    })?;
    let is_groundless = found.justifications.is_empty() && found.complete;
    if cx.format == Format::Json {
        cx.out.json(&explanation_json(&found))?;
    } else if is_groundless {
        let denial = arguments.subject.denial("The ontology is consistent");
        cx.out.line(Style::Caution, &format!("{denial}, so there is nothing to explain."))?;
        if target == Target::Ontology {
            cx.hint(&format!("{} looks for unsatisfiable classes", cx.command("debug")))?;
        }
    }
    let Explanation { justifications, complete, halt, .. } = found;
    conclude(cx, (justifications.len(), "justification"), complete, halt.as_ref())
}

/// Explains why the ontology is inconsistent, in place of an answer.
pub(super) fn inconsistency(cx: &mut Context) -> Outcome {
    if cx.format == Format::Table {
        cx.out.line(Style::Bad, "The ontology is inconsistent, so everything would follow.")?;
    }
    let (kb, control, options) = (cx.kb, cx.control, ExplainOptions::default());
    let found = stream(cx, print_justification, |report| {
        kb.explain_each(Target::Ontology, &options, control, report)
    })?;
    if cx.format == Format::Json {
        let mut value = explanation_json(&found);
        value["consistent"] = false.into();
        cx.out.json(&value)?;
    }
    Ok(found.halt.map_or(Status::Negative, |halt| Status::incomplete("no justification", &halt)))
}

/// Runs a search, and unless the format is JSON prints each result with its number as it comes.
pub(super) fn stream<T, R>(
    cx: &mut Context,
    print: fn(&mut Context, usize, &T) -> io::Result<()>,
    search: impl FnOnce(&mut dyn FnMut(&T)) -> Result<R, Error>,
) -> Result<R, Failure> {
    let (mut number, mut printed) = (0, Ok(()));
    let result = search(&mut |item| {
        number += 1;
        if cx.format != Format::Json && printed.is_ok() {
            printed = print(cx, number, item);
            if printed.is_err() {
                cx.control.cancel();
            }
        }
    });
    printed?;
    Ok(result?)
}

/// Says whether the results, counted with their noun, are all; and gives the status.
pub(super) fn conclude(
    cx: &mut Context,
    (number, noun): (usize, &str),
    complete: bool,
    halt: Option<&Halt>,
) -> Outcome {
    if let Some(halt) = halt {
        cx.out.flush()?;
        return Ok(Status::incomplete(&format!("{} found so far", count(number, noun)), halt));
    }
    if cx.format != Format::Json && number > 0 {
        match complete {
            true => cx.out.line(Style::Faint, &format!("There is no other {noun}."))?,
            false => cx.hint("there may be more; --max N and --all look for them")?,
        }
    }
    Ok(Status::verdict(number > 0))
}

pub(super) fn explanation_json(found: &Explanation) -> Value {
    let justifications = Value::from_iter(found.justifications.iter().map(justification_json));
    json!({ "justifications": justifications, "complete": found.complete })
}
