//! `:set`. Each setting is the command-line option of the same name, and is read by its parser.

use std::collections::BTreeMap;
use std::time::Duration;

use clap::{CommandFactory, Parser, ValueEnum};

use super::{Turn, parse_options};
use crate::cli::options::{Common, parse_seconds, value_name};
use crate::cli::output::Style;
use crate::cli::query::Evaluation;
use crate::cli::{Context, Failure, Format, Outcome, Status};

/// The value that takes a setting back to its default, or lifts a limit.
const OFF: &str = "off";

#[derive(Parser, Clone)]
#[command(disable_help_flag = true)]
pub(super) struct Values {
    /// The format of results
    #[arg(long, value_enum, default_value = "table")]
    pub(super) format: Format,
    /// Print labels instead of IRIs
    #[arg(long, value_enum, default_value = OFF)]
    pub(super) labels: Switch,
    /// How many rows of a table are shown; 0 for all
    #[arg(long, default_value = "40")]
    pub(super) rows: usize,
    /// The seconds that one statement may take
    #[arg(long, value_parser = parse_seconds)]
    pub(super) timeout: Option<Duration>,
    /// Print times and tableau calls after each statement
    #[arg(long, value_enum, default_value = OFF)]
    pub(super) stats: Switch,
    #[command(flatten)]
    pub(super) evaluation: Evaluation,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Switch {
    #[value(alias = "true", alias = "yes")]
    On,
    #[value(alias = "false", alias = "no")]
    Off,
}

type Given = BTreeMap<String, Vec<String>>;

pub(super) struct Settings {
    given: Given,
    pub(super) values: Values,
}

impl Settings {
    pub(super) fn new(common: &Common) -> Result<Self, Failure> {
        let given = [
            ("format", Some(value_name(&common.format))),
            ("labels", common.labels.then(|| "on".to_owned())),
            ("stats", common.stats.then(|| "on".to_owned())),
            ("timeout", common.timeout.map(|time| time.as_secs_f64().to_string())),
        ];
        let given = given.into_iter().filter_map(|(name, value)| Some((name.into(), vec![value?])));
        Self::read(given.collect())
    }

    fn read(given: Given) -> Result<Self, Failure> {
        let options = given
            .iter()
            .flat_map(|(name, values)| values.iter().map(move |value| format!("--{name}={value}")));
        let values = parse_options(options.collect())?;
        Ok(Self { given, values })
    }

    fn with(&self, name: &str, value: &str) -> Result<Self, Failure> {
        let Some(option) = find(name) else {
            let names = choices("").join(", ");
            return Err(Failure::Usage(format!("there is no setting {name}; choose from {names}")));
        };
        let mut given = self.given.clone();
        let values = given.entry(long_name(&option)).or_default();
        if value == OFF || !matches!(option.get_action(), clap::ArgAction::Append) {
            values.clear();
        }
        match value {
            OFF | "all" if name == "rows" => values.push("0".to_owned()),
            OFF => {}
            _ => values.push(value.to_owned()),
        }
        Self::read(given)
    }

    fn print(&self, only: Option<&str>, cx: &mut Context) -> Outcome {
        for option in Values::command().get_arguments() {
            let name = long_name(option);
            if only.is_some_and(|only| only != name) {
                continue;
            }
            let default = option.get_default_values().first().map(|value| value.to_string_lossy());
            let value = match self.given.get(&name).filter(|values| !values.is_empty()) {
                Some(values) => values.join("; "),
                None => default.unwrap_or(OFF.into()).into_owned(),
            };
            let help = option.get_help().map(ToString::to_string).unwrap_or_default();
            cx.out.line(Style::Plain, &format!("{name:<11} {value:<16} {help}"))?;
        }
        Ok(Status::Done)
    }
}

fn long_name(option: &clap::Arg) -> String {
    option.get_long().unwrap_or_default().to_owned()
}

fn find(name: &str) -> Option<clap::Arg> {
    let name = name.replace('-', "");
    Values::command().get_arguments().find(|option| long_name(option) == name).cloned()
}

/// The values of a setting, or with no name the names of all.
pub(super) fn choices(name: &str) -> Vec<String> {
    if name.is_empty() {
        return Values::command().get_arguments().map(long_name).collect();
    }
    let values = find(name).map(|option| option.get_possible_values()).unwrap_or_default();
    values.iter().map(|value| value.get_name().to_owned()).collect()
}

pub(super) fn set(turn: &mut Turn, text: &str) -> Outcome {
    let settings = &mut turn.state.settings;
    match text.split_once([' ', '=']) {
        Some((name, value)) => {
            *settings = settings.with(name, value.trim_start_matches([' ', '=']))?;
            Ok(Status::Done)
        }
        None if text.is_empty() => settings.print(None, &mut turn.cx),
        None => settings.with(text, OFF).and_then(|_| settings.print(Some(text), &mut turn.cx)),
    }
}
