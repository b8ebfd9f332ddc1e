//! Where statements come from: a person with a line editor, or a script on standard input.

use std::env;
use std::io::{self, BufRead, BufReader, IsTerminal, Stdin};
use std::path::PathBuf;

use owlq::KnowledgeBase;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use super::completion::Assistant;
use super::text;
use crate::cli::terminal;

const HISTORY_SIZE: usize = 5000;

pub(super) enum Input {
    Person { editor: Box<Editor<Assistant, FileHistory>>, history: Option<PathBuf> },
    Script(Script),
}

pub(super) struct Script {
    reader: BufReader<Stdin>,
    /// A line that was read to see whether it belongs to the statement before it.
    peeked: Option<String>,
}

impl Input {
    pub(super) fn open() -> io::Result<Self> {
        if !io::stdin().is_terminal() {
            return Ok(Self::Script(Script { reader: BufReader::new(io::stdin()), peeked: None }));
        }
        let config = Config::builder().max_history_size(HISTORY_SIZE).map_err(io::Error::other)?;
        let config = config.completion_type(CompletionType::List).build();
        let mut editor = Box::new(Editor::with_config(config).map_err(io::Error::other)?);
        let history = history_file();
        if let Some(path) = &history {
            // On the first run there is none.
            let _ = editor.load_history(path);
        }
        Ok(Self::Person { editor, history })
    }

    pub(super) fn is_person(&self) -> bool {
        matches!(self, Self::Person { .. })
    }

    /// The next statement, of one line or several; `None` at the end of the input.
    pub(super) fn next(&mut self, prompt: &str, kb: &KnowledgeBase) -> io::Result<Option<String>> {
        let statement = match self {
            Self::Script(script) => script.statement()?,
            Self::Person { editor, history } => {
                editor.set_helper(Some(Assistant::new(kb.clone())));
                match editor.readline(prompt) {
                    Ok(statement) => {
                        remember(editor, history, statement.trim_end());
                        Some(statement)
                    }
                    Err(ReadlineError::Interrupted) => Some(String::new()),
                    Err(ReadlineError::Eof) => None,
                    Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                        terminal::error("the input is not UTF-8");
                        Some(String::new())
                    }
                    Err(error) => return Err(io::Error::other(error)),
                }
            }
        };
        Ok(statement.map(|statement| statement.replace("\\\n", "\n").trim().to_owned()))
    }

    /// Asks a person for a yes or a no. A script means what it says.
    pub(super) fn confirms(&mut self, question: &str) -> bool {
        let Self::Person { editor, .. } = self else { return true };
        terminal::hide_progress();
        editor.set_helper(None);
        match editor.readline(&format!("{question} [y/N] ")) {
            Ok(answer) => ["y", "yes"].contains(&answer.trim().to_lowercase().as_str()),
            Err(ReadlineError::Interrupted | ReadlineError::Eof) => false,
            Err(_) => true,
        }
    }
}

/// Saves at once, so that the history outlives a killed process.
fn remember(editor: &mut Editor<Assistant, FileHistory>, file: &mut Option<PathBuf>, entry: &str) {
    if editor.add_history_entry(entry).unwrap_or(false)
        && let Some(path) = file
    {
        let folder = path.parent().map_or(Ok(()), std::fs::create_dir_all);
        if let Err(error) = folder.map_err(Into::into).and_then(|()| editor.append_history(path)) {
            terminal::warning(&format!("cannot save the history in {}: {error}", path.display()));
            *file = None;
        }
    }
}

fn history_file() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let state = variable("XDG_STATE_HOME").or_else(|| variable("LOCALAPPDATA"));
    Some(state.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("owlq/history"))
}

impl Script {
    fn line(&mut self) -> io::Result<Option<String>> {
        if self.peeked.is_some() {
            return Ok(self.peeked.take());
        }
        let mut bytes = Vec::new();
        self.reader.read_until(b'\n', &mut bytes)?;
        let line = String::from_utf8_lossy(&bytes);
        Ok((!bytes.is_empty()).then(|| line.trim_start_matches('\u{FEFF}').trim_end().to_owned()))
    }

    fn statement(&mut self) -> io::Result<Option<String>> {
        let Some(mut statement) = self.line()? else { return Ok(None) };
        loop {
            let is_unfinished = text::is_unfinished(&statement);
            // A program that sends one line and waits for its answer must get it.
            let has_more = statement.contains('\n') || !self.reader.buffer().is_empty();
            if !(is_unfinished || has_more && text::may_go_on(&statement)) {
                return Ok(Some(statement));
            }
            match self.line()? {
                Some(line) if belongs(&line, &statement, is_unfinished) => {
                    statement.push('\n');
                    statement.push_str(&line);
                }
                other => {
                    self.peeked = other;
                    return Ok(Some(statement));
                }
            }
        }
    }
}

/// A bracket that was left open must not swallow the rest of the script, so a command ends a
/// statement, and so does an empty line outside the braces of a query.
fn belongs(line: &str, statement: &str, is_unfinished: bool) -> bool {
    match is_unfinished {
        false => text::is_trailing_clause(line),
        true if line.is_empty() => statement.contains('{'),
        true => super::command::find(line).is_none(),
    }
}
