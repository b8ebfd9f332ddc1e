//! `owlq repl`: loads once, then takes queries and commands. No statement can end it or harm what
//! is loaded: each runs on an immutable knowledge base, under a control of its own.

mod ask;
mod browse;
mod command;
mod completion;
mod diff;
mod edit;
mod input;
mod reasons;
mod settings;
mod text;
mod versions;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use clap::{Args, FromArgMatches};
use hashbrown::HashMap;
use owlq::KnowledgeBase;

use super::options::Common;
use super::output::count;
use super::watch::{Overrun, Watch};
use super::{Context, Failure, Outcome, Status, terminal};
use input::Input;
use settings::{Settings, Switch};
use versions::Versions;

pub(super) const EXAMPLES: &str = "\
Examples:
  owlq repl pizza.owl
  owlq repl pizza.owl < script.txt";

/// What lasts from one statement to the next.
struct State<'a> {
    common: &'a Common,
    input: Input,
    versions: Versions,
    settings: Settings,
    prefixes: Vec<(String, String)>,
    last: Option<ask::Asked>,
    /// The axioms of the last listing with their numbers, for `:remove N`.
    listed: HashMap<String, usize>,
    leaving: bool,
}

/// One statement at work.
struct Turn<'a, 'b> {
    cx: Context<'a>,
    state: &'a mut State<'b>,
}

pub(super) fn run(common: &Common) -> Outcome {
    refuse_stdin(&common.files)?;
    common.start_threads()?;
    let watch = Watch::start(None, common.max_memory, Overrun::Exit);
    let kb = common.load(&common.files, watch.control())?;
    drop(watch);
    let mut state = State {
        common,
        input: Input::open()?,
        versions: Versions::new(kb, common.files.clone()),
        settings: Settings::new(common)?,
        prefixes: Vec::new(),
        last: None,
        listed: HashMap::new(),
        leaving: false,
    };
    state.greet();
    let status = state.converse();
    std::mem::forget(state.versions);
    status
}

fn refuse_stdin(files: &[PathBuf]) -> Result<(), Failure> {
    if files.iter().any(|path| path.as_os_str() == "-") {
        let message = "the REPL reads its statements from standard input; name a file, not `-`";
        return Err(Failure::Usage(message.to_owned()));
    }
    Ok(())
}

impl State<'_> {
    fn kb(&self) -> KnowledgeBase {
        let declare = |kb: KnowledgeBase, (prefix, namespace): &(String, String)| {
            kb.with_prefix(prefix, namespace)
        };
        self.prefixes.iter().fold(self.versions.current().kb.clone(), declare)
    }

    /// Builds the model ahead of the first query, and tells a person what there is.
    fn greet(&self) {
        let (kb, watch) = (self.kb(), Watch::start(Some(edit::QUICK_CHECK), None, Overrun::Wait));
        if !self.input.is_person() {
            // The first statement that needs the verdict asks for it again.
            let _ = kb.is_consistent(watch.control());
        } else {
            let (_, standing) = edit::standing(kb.unsatisfiable_classes(watch.control()));
            terminal::plain(&format!("Loaded {}; {standing}.", count(kb.axiom_count(), "axiom")));
            terminal::plain("Type a query or a class; :help lists the commands.");
        }
    }

    /// A script fails if one of its statements did. A negative verdict is a result like any other.
    fn converse(&mut self) -> Outcome {
        let mut status = Status::Done;
        while !self.leaving && !terminal::is_closed() {
            let prompt = if self.versions.has_unsaved_edits() { "owlq*> " } else { "owlq> " };
            let statement = self.input.next(prompt, &self.kb())?;
            let result = self.execute(statement.as_deref().unwrap_or(":quit"));
            if result != Status::Negative && !self.input.is_person() {
                status = status.and(result);
            }
        }
        Ok(status)
    }

    fn execute(&mut self, statement: &str) -> Status {
        let (kb, values) = (self.kb(), self.settings.values.clone());
        let watch = Watch::start(values.timeout, self.common.max_memory, Overrun::Wait);
        let mut cx = Context::new(&kb, watch.control(), values.format, values.labels == Switch::On);
        cx.interactive = true;
        cx.max_rows = if values.rows == 0 { usize::MAX } else { values.rows };
        let mut turn = Turn { cx, state: self };
        let outcome = catch_unwind(AssertUnwindSafe(|| command::run(&mut turn, statement)));
        let outcome = outcome.unwrap_or_else(|_| {
            Err(Failure::Usage("owlq has a bug here; the ontology and the edits are intact".into()))
        });
        if !turn.cx.listed.is_empty() {
            turn.state.listed = std::mem::take(&mut turn.cx.listed);
        }
        let stats = values.stats == Switch::On && !statement.is_empty();
        turn.cx.finish(outcome, stats).unwrap_or_else(Failure::report)
    }
}

/// Reads words as the options of a command of the command line.
fn parse_options<T: Args + FromArgMatches>(words: Vec<String>) -> Result<T, Failure> {
    let command = T::augment_args(clap::Command::new("").no_binary_name(true));
    let matches = command.disable_help_flag(true).try_get_matches_from(words);
    matches.and_then(|matches| T::from_arg_matches(&matches)).map_err(|error| {
        let message = error.to_string();
        let cause = message.split("\n\n").next().unwrap_or_default();
        Failure::Usage(cause.trim_start_matches("error: ").to_owned())
    })
}
