//! What can go wrong, and what is worth a warning.

use std::fmt;

use crate::Halt;

/// A problem with the input: where it is, and what it is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The file, or a word such as `query` for text that came from none.
    pub file: Option<String>,
    /// The line, counted from 1.
    pub line: Option<u32>,
    /// The column in characters, counted from 1.
    pub column: Option<u32>,
    /// The cause, and what to do about it.
    pub message: String,
}

impl Diagnostic {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { file: None, line: None, column: None, message: message.into() }
    }

    pub(crate) fn in_file(self, file: impl Into<String>) -> Self {
        Self { file: Some(file.into()), ..self }
    }

    pub(crate) fn on_line(self, line: u32) -> Self {
        Self { line: Some(line), ..self }
    }

    /// Places the problem at a byte offset of the text that it is about.
    pub(crate) fn at_offset(self, text: &str, offset: usize) -> Self {
        let before = &text.as_bytes()[..offset.min(text.len())];
        let start = memchr::memrchr(b'\n', before).map_or(0, |newline| newline + 1);
        let line = memchr::memchr_iter(b'\n', before).count() + 1;
        let column = String::from_utf8_lossy(&before[start..]).chars().count() + 1;
        Self { line: Some(line as u32), column: Some(column as u32), ..self }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let numbers = [self.line, self.column].into_iter().flatten().map(|n| n.to_string());
        let place: Vec<_> = self.file.iter().cloned().chain(numbers).collect();
        if !place.is_empty() {
            write!(f, "{}: ", place.join(":"))?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for Diagnostic {}

/// Something that was left out or guessed, while the work went on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// A short phrase shared by all warnings of the same kind, for grouping them.
    pub kind: &'static str,
    /// Whether part of the input is missing from the reasoning. Strict loading refuses these.
    pub left_out: bool,
    /// The place and the cause.
    pub diagnostic: Diagnostic,
}

impl Warning {
    pub(crate) fn left_out(kind: &'static str, diagnostic: Diagnostic) -> Self {
        Self { kind, left_out: true, diagnostic }
    }

    pub(crate) fn note(kind: &'static str, diagnostic: Diagnostic) -> Self {
        Self { kind, left_out: false, diagnostic }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.diagnostic.fmt(f)
    }
}

/// Why a call gave no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file, query, name or option cannot be used.
    #[error(transparent)]
    Input(#[from] Diagnostic),
    /// The work stopped before it had a verdict.
    #[error(transparent)]
    Halted(#[from] Halt),
    /// The ontology has no model, so everything would follow from it.
    #[error("the ontology is inconsistent")]
    Inconsistent,
}
