//! What the line editor asks for: completions, and whether a statement is finished.

use owlq::{KnowledgeBase, Query};
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper};

use super::command::{self, Argument, COMMANDS};
use super::{settings, text};
use crate::cli::output::is_unsafe;

const SPARQL_WORDS: &[&str] = &[
    "SELECT",
    "ASK",
    "CONSTRUCT",
    "DESCRIBE",
    "DISTINCT",
    "WHERE",
    "FILTER",
    "OPTIONAL",
    "UNION",
    "MINUS",
    "EXISTS",
    "ORDER",
    "GROUP",
    "LIMIT",
    "PREFIX",
];

pub(super) struct Assistant {
    kb: KnowledgeBase,
}

impl Assistant {
    pub(super) fn new(kb: KnowledgeBase) -> Self {
        Self { kb }
    }

    /// Names, labels and keywords. A keyword is offered only once its first letter is there.
    fn words(&self, start: &str) -> Vec<String> {
        let lists = [text::EXPRESSION_WORDS, text::AXIOM_WORDS, SPARQL_WORDS];
        let keywords = lists.into_iter().flatten().copied().chain(Query::atom_names());
        let mut words = starting(start, keywords.filter(|_| !start.is_empty()));
        words.extend(self.kb.completions(start));
        words
    }
}

fn starting<T: Into<String>>(start: &str, words: impl IntoIterator<Item = T>) -> Vec<String> {
    words.into_iter().map(Into::into).filter(|word: &String| word.starts_with(start)).collect()
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let start = text::last_word_start(&line[..cursor]);
        let (before, word) = line[..cursor].split_at(start);
        let commands =
            || starting(word, COMMANDS.iter().map(|command| format!(":{}", command.name)));
        let mut words = match command::find(before).map(|(command, rest)| (command.argument, rest))
        {
            Some((Argument::Files, _)) => {
                let (start, mut paths) = FilenameCompleter::new().complete_path(line, cursor)?;
                paths.retain(|path| !path.display.contains(is_unsafe));
                return Ok((start, paths));
            }
            Some((Argument::Setting, rest)) => starting(word, settings::choices(rest)),
            Some((Argument::Command, _)) => starting(word, COMMANDS.iter().map(|c| c.name)),
            Some((Argument::Other, _)) => Vec::new(),
            None if start == 0 && word.starts_with(':') && !commands().is_empty() => commands(),
            _ => self.words(word),
        };
        words.retain(|word| !word.contains(is_unsafe));
        words.sort();
        words.dedup();
        let pair = |word: String| Pair { display: word.clone(), replacement: word };
        Ok((start, words.into_iter().map(pair).collect()))
    }
}

impl Validator for Assistant {
    /// An empty line ends a statement, whatever it lacks.
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let input = context.input();
        Ok(match text::is_unfinished(input) && !input.ends_with('\n') {
            true => ValidationResult::Incomplete,
            false => ValidationResult::Valid(None),
        })
    }
}

impl Hinter for Assistant {
    type Hint = String;
}

impl Highlighter for Assistant {}

impl Helper for Assistant {}
