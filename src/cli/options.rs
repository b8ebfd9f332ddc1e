//! The options that every command takes.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};
use owlq::{Control, KnowledgeBase, Loader};

use super::{Failure, STACK_SIZE, terminal};

#[derive(Args)]
#[command(next_help_heading = "Common options")]
pub(super) struct Common {
    /// Ontology and data files in any syntax, which are merged; - is standard input
    #[arg(value_name = "FILE", required = true, help_heading = None)]
    pub(super) files: Vec<PathBuf>,
    /// The output format; xml, csv and tsv are for queries, turtle for classify and CONSTRUCT, markdown
    /// and html for debug
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    pub(super) format: Format,
    /// Print labels instead of IRIs
    #[arg(long)]
    pub(super) labels: bool,
    /// Refuse input of which a part would be left out
    #[arg(long)]
    strict: bool,
    /// An XML catalog that maps imported IRIs to files
    #[arg(long, value_name = "FILE")]
    catalog: Vec<PathBuf>,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Stop after this time, loading included, with what was found so far
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub(super) timeout: Option<Duration>,
    /// Stop when the process needs more memory, such as 800M or 4G
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub(super) max_memory: Option<u64>,
    /// Print the time of each phase and the number of tableau calls on standard error
    #[arg(long)]
    pub(super) stats: bool,
    /// Whether the command's own output has the warnings about the files.
    #[arg(skip)]
    pub(super) lists_warnings: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    #[default]
    Table,
    Json,
    Xml,
    Csv,
    Tsv,
    #[value(alias = "ttl")]
    Turtle,
    #[value(alias = "md")]
    Markdown,
    Html,
}

impl Common {
    pub(super) fn start_threads(&self) -> Result<(), Failure> {
        rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, NonZeroUsize::get))
            .stack_size(STACK_SIZE)
            .build_global()
            .map_err(|error| Failure::Usage(format!("cannot start the threads: {error}")))
    }

    /// Loads the files, and prints the warnings about them.
    pub(super) fn load(
        &self,
        files: &[PathBuf],
        control: &Control,
    ) -> Result<KnowledgeBase, Failure> {
        let loader = self.catalog.iter().fold(Loader::new(), Loader::catalog).strict(self.strict);
        let kb = loader.load(files, control)?;
        if !self.lists_warnings {
            terminal::warnings(kb.warnings());
        }
        Ok(kb)
    }
}

impl Format {
    pub(super) fn extension(self) -> &'static str {
        match self {
            Self::Table => "txt",
            Self::Json => "srj",
            Self::Xml => "srx",
            Self::Csv => "csv",
            Self::Tsv => "tsv",
            Self::Turtle => "ttl",
            Self::Markdown => "md",
            Self::Html => "html",
        }
    }

    pub(super) fn require(self, allowed: &[Self]) -> Result<(), Failure> {
        if allowed.contains(&self) {
            return Ok(());
        }
        let allowed: Vec<_> = allowed.iter().map(value_name).collect();
        let (name, allowed) = (value_name(&self), allowed.join(", "));
        Err(Failure::Usage(format!("this result has no {name} format; choose from {allowed}")))
    }
}

/// A choice as the user types it.
pub(super) fn value_name(value: &impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

pub(super) fn parse_seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.trim_end_matches('s').parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or_else(|| "expected a positive number of seconds, such as 30 or 0.5".to_owned())
}

/// A size in bytes. A bare number counts mebibytes.
fn parse_size(text: &str) -> Result<u64, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let shift = match unit.to_ascii_uppercase().as_str() {
        "K" | "KB" | "KIB" => Some(10),
        "" | "M" | "MB" | "MIB" => Some(20),
        "G" | "GB" | "GIB" => Some(30),
        "T" | "TB" | "TIB" => Some(40),
        _ => None,
    };
    match (number.trim().parse::<f64>(), shift) {
        (Ok(number), Some(shift)) if number > 0.0 => Ok((number * (1u64 << shift) as f64) as u64),
        _ => Err("expected a size such as 800M or 4G".to_owned()),
    }
}
