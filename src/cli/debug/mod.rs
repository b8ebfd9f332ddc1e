//! `owlq debug`. One [`outline`] of the report is shown as a table, Markdown or HTML.

mod graph;
mod html;
mod json;
mod outline;
mod text;

use std::io::Write;

use clap::Args;
use owlq::DebugOptions;

use self::outline::Outline;
use super::{Context, Format, Outcome, Status, terminal};

pub(super) const FORMATS: &[Format] =
    &[Format::Table, Format::Json, Format::Markdown, Format::Html];

/// How many items of a section a terminal or a comment gets.
const BRIEF: usize = 20;
/// How many a page gets.
const AMPLE: usize = 500;

#[derive(Args)]
#[command(after_help = "Examples:
  owlq debug broken.owl
  owlq debug broken.owl --format html > report.html")]
pub(super) struct Arguments {
    /// Find every justification however long it takes, and shorten no list
    #[arg(long)]
    all: bool,
}

pub(super) fn run(arguments: &Arguments, cx: &mut Context) -> Outcome {
    let mut options = DebugOptions::default();
    options.exhaustive = arguments.all;
    options.glossary = cx.format == Format::Html;
    let report = cx.kb.debug(&options, cx.control)?;
    let outline = |limit| Outline::new(&report, if arguments.all { usize::MAX } else { limit });
    match cx.format {
        Format::Json => cx.out.json(&json::report(&report))?,
        Format::Markdown => text::markdown(cx, &outline(BRIEF))?,
        Format::Html => html::page(cx, &report, &outline(AMPLE))?,
        _ => text::table(cx, &outline(BRIEF))?,
    }
    cx.out.flush()?;
    const MISSING: &str = "causes, roots and parents may be missing";
    Ok(match &report.halt {
        Some(halt) => Status::incomplete(MISSING, halt),
        None if report.complete => Status::verdict(report.consistent && report.classes.is_empty()),
        None => {
            terminal::incomplete(&format!("{MISSING}: this is a first report, and --all goes on"));
            Status::Incomplete
        }
    })
}
