//! `owlq entails`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{ArgGroup, Args};
use owlq::Error;
use serde_json::json;

use super::output::{Style, count};
use super::tolerance::{self, Tolerance};
use super::{Context, Format, Outcome, Status};

#[derive(Args)]
#[command(group = ArgGroup::new("claim").required(true), after_help = "Examples:
  owlq entails zoo.ttl --axiom 'Lion SubClassOf eats some Herbivore'
  owlq entails zoo-broken.ofn --axiom 'Panda SubClassOf Animal' \\
    --unwanted 'Panda SubClassOf Nothing' --semantics cautious
  owlq entails premise.owl --conclusion conclusion.owl")]
pub(super) struct Arguments {
    /// An axiom in Manchester or functional syntax
    #[arg(long, value_name = "TEXT", group = "claim")]
    axiom: Option<String>,
    /// A file all of whose axioms must follow; its blank nodes may match any element
    #[arg(long, value_name = "FILE", group = "claim")]
    conclusion: Option<PathBuf>,
    #[command(flatten)]
    pub(super) tolerance: Tolerance,
    /// Say in how many repairs the axiom follows, if there are at most 10,000
    #[arg(long, requires = "semantics", conflicts_with = "conclusion")]
    support: bool,
}

pub(super) fn run(arguments: &Arguments, cx: &mut Context) -> Outcome {
    let (axiom, control) = (arguments.axiom.as_deref().unwrap_or_default(), cx.control);
    let tolerant = arguments.tolerance.open(cx)?;
    let entailed = match (&tolerant, &arguments.conclusion) {
        (None, None) => cx.kb.entails(axiom, control),
        (None, Some(path)) => cx.kb.entails_document(path, control),
        (Some(tolerant), None) => tolerant.entails(axiom, control),
        (Some(tolerant), Some(path)) => tolerant.entails_document(path, control),
    }?;
    let counts = (tolerant.as_ref().filter(|_| arguments.support))
        .map(|tolerant| Ok((tolerant.support(axiom, control)?, tolerant.repair_count(control)?)));
    print(entailed, counts.clone().and_then(Result::ok), cx)?;
    let is_plain = tolerant.is_none() && cx.format == Format::Table;
    if entailed && is_plain && cx.kb.is_consistent(control) == Ok(false) {
        cx.hint("everything is entailed, because the ontology is inconsistent")?;
        tolerance::advertise(cx)?;
    }
    match counts {
        Some(Err(Error::Halted(halt))) => Ok(Status::incomplete("the support is missing", &halt)),
        Some(Err(error)) => Err(error.into()),
        _ => Ok(Status::verdict(entailed)),
    }
}

fn print(entailed: bool, counts: Option<(usize, usize)>, cx: &mut Context) -> io::Result<()> {
    let mut value = json!({ "entailed": entailed });
    let mut text = if entailed { "Entailed." } else { "Not entailed." }.to_owned();
    if let Some((support, repairs)) = counts {
        (value["support"], value["repairs"]) = (support.into(), repairs.into());
        text += &format!(" It follows in {support} of {}.", count(repairs, "repair"));
    }
    match cx.format {
        Format::Json => cx.out.json(&value)?,
        _ => cx.out.line(if entailed { Style::Good } else { Style::Bad }, &text)?,
    }
    cx.out.flush()
}
