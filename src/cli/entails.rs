//! `owlq entails`

use std::path::PathBuf;

use clap::{ArgGroup, Args};
use serde_json::json;

use super::output::Style;
use super::{Context, Format, Outcome, Status};

#[derive(Args)]
#[command(group = ArgGroup::new("claim").required(true), after_help = "Examples:
  owlq entails zoo.ttl --axiom 'Lion SubClassOf eats some Herbivore'
  owlq entails premise.owl --conclusion conclusion.owl")]
pub(super) struct Arguments {
    /// An axiom in Manchester or functional syntax
    #[arg(long, value_name = "TEXT", group = "claim")]
    axiom: Option<String>,
    /// A file all of whose axioms must follow; its blank nodes may match any element
    #[arg(long, value_name = "FILE", group = "claim")]
    conclusion: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments, cx: &mut Context) -> Outcome {
    let entailed = match &arguments.conclusion {
        Some(path) => cx.kb.entails_document(path, cx.control)?,
        None => cx.kb.entails(arguments.axiom.as_deref().unwrap_or_default(), cx.control)?,
    };
    match (cx.format, entailed) {
        (Format::Json, _) => cx.out.json(&json!({ "entailed": entailed }))?,
        (_, true) => cx.out.line(Style::Good, "Entailed.")?,
        (_, false) => cx.out.line(Style::Bad, "Not entailed.")?,
    }
    if entailed && cx.format == Format::Table && cx.kb.is_consistent(cx.control) == Ok(false) {
        cx.hint("everything is entailed, because the ontology is inconsistent")?;
    }
    Ok(Status::verdict(entailed))
}
