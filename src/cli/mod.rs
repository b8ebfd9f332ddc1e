//! The command line: one file a command, and the rendering that they share. It belongs to the
//! binary, uses only the library's public API, and does no reasoning.
//!
//! A command is its `Arguments` and a `run` function over a [`Context`], so the REPL can run it
//! too. Whatever comes from a file goes through [`output::safe`] before it reaches a terminal.

mod axioms;
mod check;
mod classify;
mod context;
mod debug;
mod entails;
mod explain;
mod info;
mod options;
mod output;
mod query;
mod repair;
mod repl;
mod results;
mod status;
mod terminal;
mod tolerance;
mod watch;
mod why;
mod why_not;

use std::process::ExitCode;
use std::thread;

use clap::{Args, CommandFactory, Parser, Subcommand};

use context::Context;
use options::{Common, Format};
use status::{Failure, Outcome, Status};
use watch::Watch;

/// Parsing and reasoning recurse on nested expressions. Untouched stack costs no memory.
const STACK_SIZE: usize = 128 << 20;

const EXAMPLES: &str = "\
Examples:
  owlq query zoo.ttl -e 'Q(?k) <- caresFor(?k, ?a), Carnivore(?a)'
  owlq query schema.owl data.nt.gz -q queries/ --out-dir results --format csv
  owlq debug broken.owl
  owlq repl pizza.owl

Exit codes:
  0  done and exact
  1  a negative verdict: inconsistent, incoherent, not entailed, nothing to explain
  2  bad usage or input
  3  incomplete: what is printed is true, and standard error says what is missing";

/// Answers queries over OWL 2 DL ontologies, and explains answers, non-answers and errors
#[derive(Parser)]
#[command(name = "owlq", version, after_help = EXAMPLES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Answer queries in rule form, SPARQL or atom form
    Query(With<query::Arguments>),
    /// Load once, then take queries and commands
    #[command(after_help = repl::EXAMPLES, mut_arg("files", |files| files.required(false)))]
    Repl(Common),
    /// Check consistency, and list the unsatisfiable classes
    Check(With<check::Arguments>),
    /// Print the class hierarchy
    Classify(With<classify::Arguments>),
    /// Test whether an axiom or a document follows
    Entails(With<entails::Arguments>),
    /// Show why a class is unsatisfiable, an axiom follows, or the ontology is inconsistent
    Explain(With<explain::Arguments>),
    /// Show why something is an answer to a query
    Why(With<why::Arguments>),
    /// Show why something is no answer to a query, or why there is none
    WhyNot(With<why_not::Arguments>),
    /// Find the root causes of all unsatisfiable classes, or of an inconsistency
    Debug(With<debug::Arguments>),
    /// List the smallest sets of axioms whose removal repairs the ontology, and write a copy
    Repair(With<repair::Arguments>),
    /// Show counts, expressivity, profiles, imports, and what was left out or guessed
    Info(With<info::Arguments>),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(owlq completions bash)")]
    Completions { shell: clap_complete::Shell },
}

// A command's own arguments, with those that all commands share.
#[derive(Args)]
struct With<T: Args> {
    #[command(flatten)]
    own: T,
    #[command(flatten)]
    common: Common,
}

impl Command {
    fn run(self) -> Outcome {
        match self {
            Self::Query(with) => {
                let queries = with.own.queries()?;
                with.run_in(results::FORMATS, |own, cx| query::run(own, &queries, cx))
            }
            Self::Repl(common) => repl::run(&common),
            Self::Classify(with) => with.run_in(classify::FORMATS, classify::run),
            Self::Check(with) => with.run(check::run),
            Self::Entails(with) => with.run(entails::run),
            Self::Explain(with) => with.run(explain::run),
            Self::Why(with) => with.run(why::run),
            Self::WhyNot(with) => with.run(why_not::run),
            Self::Debug(with) => with.run_in(debug::FORMATS, debug::run),
            Self::Repair(with) => with.run(repair::run),
            Self::Info(mut with) => {
                with.common.lists_warnings = true;
                with.run(info::run)
            }
            Self::Completions { shell } => print_completions(shell),
        }
    }
}

impl<T: Args> With<T> {
    /// Loads the files and runs a command that prints a table or JSON.
    fn run(&self, command: fn(&T, &mut Context) -> Outcome) -> Outcome {
        self.run_in(&[Format::Table, Format::Json], command)
    }

    fn run_in(
        &self,
        formats: &[Format],
        command: impl FnOnce(&T, &mut Context) -> Outcome,
    ) -> Outcome {
        let common = &self.common;
        common.format.require(formats)?;
        common.start_threads()?;
        let watch = Watch::start(common.timeout, common.max_memory, watch::Overrun::Exit);
        let kb = common.load(&common.files, watch.control())?;
        let mut context = Context::new(&kb, watch.control(), common.format, common.labels);
        let outcome = command(&self.own, &mut context);
        let outcome = context.finish(outcome, common.stats);
        // Freeing millions of facts one by one takes longer than many queries do.
        std::mem::forget(kb);
        outcome
    }
}

fn print_completions(shell: clap_complete::Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "owlq", &mut script);
    std::io::Write::write_all(&mut terminal::Stdout, &script)?;
    Ok(Status::Done)
}

pub(crate) fn main() -> ExitCode {
    let Cli { command } = Cli::parse();
    let work = move || command.run().unwrap_or_else(Failure::report);
    let status = match thread::Builder::new().stack_size(STACK_SIZE).spawn(work) {
        Ok(worker) => worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => Failure::from(error).report(),
    };
    ExitCode::from(status as u8)
}
