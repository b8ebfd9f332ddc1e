//! `owlq query`

mod batch;
mod expect;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args, ValueEnum};
use owlq::{
    AnswerKind, Answers, BlankNodes, Error, KnowledgeBase, Query, QueryOptions, Regime, Strategy,
};

use super::output::{Output, Style, count, replace_file};
use super::tolerance::{self, Tolerance};
use super::{Context, Failure, Format, Outcome, Status, explain, results, terminal};
use batch::Named;

/// How many undecided candidates are listed.
const UNDECIDED_SHOWN: usize = 20;

#[derive(Args)]
#[command(group = ArgGroup::new("queries").required(true).multiple(true), after_help = "Examples:
  owlq query zoo.ttl -e 'Q(?k) <- caresFor(?k, ?a), Carnivore(?a)'
  owlq query zoo.ttl -e 'SELECT ?c { ?c rdfs:subClassOf :Animal }' --format csv
  owlq query zoo.ttl -q queries/ --out-dir saved     save the results
  owlq query zoo.ttl -q queries/ --expect saved      exit 1 if they have changed")]
pub(super) struct Arguments {
    /// A file with one or more queries, or a folder of such files
    #[arg(short = 'q', long = "query", value_name = "PATH", group = "queries")]
    paths: Vec<PathBuf>,
    /// A query in rule form, SPARQL or atom form
    #[arg(short = 'e', long = "expression", value_name = "TEXT", group = "queries")]
    texts: Vec<String>,
    /// Write each result to DIR/NAME.srj, .srx, .csv, .tsv or .ttl
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
    /// Compare with the results saved in DIR, and exit 1 with the difference
    #[arg(long, value_name = "DIR")]
    expect: Option<PathBuf>,
    /// Print the rolled-up concepts, the order, and the candidates left after each step
    #[arg(long)]
    plan: bool,
    #[command(flatten)]
    evaluation: Evaluation,
    /// Add to each answer the number of repairs in which it holds, if there are at most 10,000
    #[arg(long, requires = "semantics")]
    support: bool,
}

// The options that decide what a query means and how it is answered. `:set` changes them too.
#[derive(Args, Clone)]
pub(super) struct Evaluation {
    /// How to evaluate; all strategies give the same answers
    #[arg(long, value_enum, default_value = "auto")]
    strategy: StrategyName,
    /// The entailment regime of SPARQL queries
    #[arg(long, value_enum, default_value = "owl")]
    entailment: RegimeName,
    /// What the blank nodes of a SPARQL query match
    #[arg(long, value_enum, default_value = "undistinguished")]
    pub(super) bnodes: BlankNodesName,
    #[command(flatten)]
    pub(super) tolerance: Tolerance,
}

#[derive(Clone, Copy, ValueEnum)]
enum StrategyName {
    Auto,
    Iterative,
    Naive,
}

#[derive(Clone, Copy, ValueEnum)]
enum RegimeName {
    Owl,
    Rdfs,
    Rdf,
    Simple,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum BlankNodesName {
    Undistinguished,
    Named,
}

impl From<BlankNodesName> for BlankNodes {
    fn from(name: BlankNodesName) -> Self {
        match name {
            BlankNodesName::Undistinguished => Self::Undistinguished,
            BlankNodesName::Named => Self::Named,
        }
    }
}

impl Evaluation {
    pub(super) fn options(&self, plan: bool) -> QueryOptions {
        let mut options = QueryOptions::default();
        options.plan = plan;
        options.strategy = match self.strategy {
            StrategyName::Auto => Strategy::Auto,
            StrategyName::Iterative => Strategy::Iterative,
            StrategyName::Naive => Strategy::Naive,
        };
        options.regime = match self.entailment {
            RegimeName::Owl => Regime::Owl,
            RegimeName::Rdfs => Regime::Rdfs,
            RegimeName::Rdf => Regime::Rdf,
            RegimeName::Simple => Regime::Simple,
        };
        options.blank_nodes = self.bnodes.into();
        options
    }
}

impl Arguments {
    /// Reads the queries, so that a wrong path shows before a long load.
    pub(super) fn queries(&self) -> Result<Vec<Named>, Failure> {
        let unusable =
            |folder: &Path, error| Failure::Usage(format!("{}: {error}", folder.display()));
        let queries = batch::collect(&self.paths, &self.texts)?;
        if let Some(folder) = &self.expect {
            fs::read_dir(folder).map_err(|error| unusable(folder, error))?;
        }
        if let Some(folder) = &self.out_dir {
            fs::create_dir_all(folder).map_err(|error| unusable(folder, error))?;
        }
        Ok(queries)
    }
}

/// One query after all the work that can run beside other queries.
struct Answered {
    answers: Answers,
    comparison: Option<expect::Comparison>,
    saved_as: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments, queries: &[Named], cx: &mut Context) -> Outcome {
    let (kb, control, format, labels) = (cx.kb, cx.control, cx.format, cx.labels);
    let options = arguments.evaluation.options(arguments.plan);
    let tolerant = arguments.evaluation.tolerance.open(cx)?;
    let evaluate = |query: &Query| match &tolerant {
        None => kb.evaluate(query, &options, control),
        Some(tolerant) if arguments.support => {
            tolerant.evaluate_with_support(query, &options, control)
        }
        Some(tolerant) => tolerant.evaluate(query, &options, control),
    };
    let answer = |Named { name, query }: &Named| -> Result<_, Failure> {
        let answers = evaluate(query)?;
        let grid = results::Grid::new(&answers, labels.then_some(kb));
        let compare = |folder: &PathBuf| expect::compare(&answers, grid, folder, name);
        let comparison = arguments.expect.as_ref().map(compare).transpose()?;
        let write = |folder: &PathBuf| save(&answers, folder, name, format, kb, labels);
        let saved_as = arguments.out_dir.as_ref().map(write).transpose()?;
        Ok(Answered { answers, comparison, saved_as })
    };
    // A plan shows what earlier queries have left to test, so it needs them in one order.
    let threads = if arguments.plan { 1 } else { rayon::current_num_threads() };
    let mut status = Status::Done;
    let finished = batch::in_order(queries, threads, answer, |named, answered| {
        let name = (queries.len() > 1).then_some(named.name.as_str());
        status = status.and(match answered {
            Ok(answered) => report(&answered, &named.name, name.is_some(), cx)?,
            Err(Failure::Engine(Error::Halted(halt))) => {
                cx.out.flush()?;
                Status::incomplete(&about(name, "no result"), &halt)
            }
            Err(Failure::Engine(Error::Input(diagnostic))) => {
                cx.out.flush()?;
                Failure::Engine(diagnostic.into()).report()
            }
            Err(failure) => return Err(failure),
        });
        Ok(())
    });
    match finished {
        Err(Failure::Engine(Error::Inconsistent)) => Ok(status.and(explain_inconsistency(cx)?)),
        finished => finished.map(|()| status),
    }
}

/// An incomplete result gets another name, so that it replaces no complete one.
fn save(
    answers: &Answers,
    folder: &Path,
    name: &str,
    format: Format,
    kb: &KnowledgeBase,
    labels: bool,
) -> Result<PathBuf, Failure> {
    let format = match results::fitting(format, answers)? {
        Format::Table => Format::Json,
        format => format,
    };
    let mark = if answers.halt().is_some() { ".incomplete" } else { "" };
    let path = folder.join(format!("{name}{mark}.{}", format.extension()));
    replace_file(&path, |out| results::write(answers, format, kb, labels, out))?;
    Ok(path)
}

fn report(answered: &Answered, name: &str, is_one_of_many: bool, cx: &mut Context) -> Outcome {
    let Answered { answers, comparison, saved_as } = answered;
    let is_printed = comparison.is_none() && saved_as.is_none();
    if is_printed && is_one_of_many && cx.format == Format::Table {
        cx.out.line(Style::Heading, &format!("== {name} =="))?;
    }
    if !is_one_of_many {
        terminal::warnings(&cx.control.take_warnings());
    }
    if !answers.plan().is_empty() {
        cx.out.flush()?;
        terminal::plain(&answers.plan().join("\n"));
    }
    if is_printed {
        print(answers, cx)?;
    }
    if let Some(path) = saved_as.as_ref().filter(|_| cx.format == Format::Table) {
        cx.out.line(Style::Faint, &format!("{}: {}", path.display(), size(answers)))?;
    }
    let verdict = comparison.as_ref().map(|comparison| comparison.print(name, cx)).transpose()?;
    let completeness = completeness(answers, is_one_of_many.then_some(name), cx)?;
    Ok(verdict.unwrap_or(Status::Done).and(completeness))
}

pub(super) fn size(answers: &Answers) -> String {
    match answers.kind() {
        AnswerKind::Boolean => {
            answers.boolean().map_or("unknown".into(), |value| value.to_string())
        }
        AnswerKind::Graph => count(answers.len(), "triple"),
        _ => count(answers.len(), "row"),
    }
}

pub(super) fn print(answers: &Answers, cx: &mut Context) -> Result<(), Failure> {
    results::print(answers, cx)?;
    if answers.is_empty() && answers.halt().is_none() && cx.format == Format::Table {
        cx.hint(&format!("{} shows what is missing for an answer", cx.command("why-not")))?;
    }
    Ok(())
}

/// Says what is missing from the answers, if anything is.
pub(super) fn completeness(answers: &Answers, name: Option<&str>, cx: &mut Context) -> Outcome {
    let Some(halt) = answers.halt() else { return Ok(Status::Done) };
    cx.out.flush()?;
    let missing = match answers.kind() {
        AnswerKind::Boolean => "the query was neither proved nor refuted",
        _ => "answers may be missing",
    };
    let status = Status::incomplete(&about(name, missing), halt);
    let mut undecided = answers.undecided().filter(|row| row.bindings().next().is_some());
    for row in undecided.by_ref().take(UNDECIDED_SHOWN) {
        let values =
            row.bindings().map(|(variable, term)| format!("{variable} = {}", cx.term(term)));
        terminal::plain(&format!("  undecided: {}", values.collect::<Vec<_>>().join(", ")));
    }
    match undecided.count() {
        0 => {}
        more => terminal::plain(&format!("  and {}", count(more, "more undecided candidate"))),
    }
    Ok(status)
}

fn about(name: Option<&str>, text: &str) -> String {
    name.map_or_else(|| text.to_owned(), |name| format!("{name}: {text}"))
}

/// The formats that are only for answers have no room for an explanation, so with them it goes to
/// standard error.
pub(super) fn explain_inconsistency(cx: &mut Context) -> Outcome {
    cx.out.flush()?;
    if !matches!(cx.format, Format::Table | Format::Json) {
        (cx.format, cx.out) = (Format::Table, Output::stderr());
    }
    let status = explain::inconsistency(cx)?;
    tolerance::advertise(cx)?;
    Ok(status)
}
