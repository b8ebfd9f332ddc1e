//! `owlq entails`

use clap::Args;
use serde_json::json;

use super::output::Style;
use super::{Context, Format, Outcome, Status};

#[derive(Args)]
#[command(after_help = "Examples:
  owlq entails family.ttl --axiom 'Mother SubClassOf hasChild some Person'
  owlq entails premise.owl --conclusion conclusion.owl")]
pub(super) struct Arguments {
    /// An axiom in Manchester or functional syntax
    #[arg(long, value_name = "TEXT")]
    axiom: String,
}

pub(super) fn run(arguments: &Arguments, cx: &mut Context) -> Outcome {
    let entailed = cx.kb.entails(&arguments.axiom, cx.control)?;
    match (cx.format, entailed) {
        (Format::Json, _) => cx.out.json(&json!({ "entailed": entailed }))?,
        (_, true) => cx.out.line(Style::Good, "Entailed.")?,
        (_, false) => cx.out.line(Style::Bad, "Not entailed.")?,
    }
    Ok(Status::verdict(entailed))
}
