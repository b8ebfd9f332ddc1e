//! Where results go: standard output, or a file that is replaced only when it is complete.

use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use owlq::{KnowledgeBase, Syntax};

use super::{Failure, terminal};

const BUFFER_SIZE: usize = 1 << 16;

#[derive(Clone, Copy)]
pub(super) enum Style {
    Plain,
    Heading,
    Good,
    Bad,
    Caution,
    Faint,
}

impl Style {
    /// The text, made [`safe`], and in this style if there is colour.
    pub(super) fn paint(self, text: &str, colour: bool) -> String {
        let code = match self {
            Self::Plain => "0",
            Self::Heading => "1",
            Self::Good => "32",
            Self::Bad => "31",
            Self::Caution => "33",
            Self::Faint => "2",
        };
        if colour { format!("\x1b[{code}m{}\x1b[0m", safe(text)) } else { safe(text).into_owned() }
    }
}

/// Whether a character could steer a terminal or reorder the text around it.
pub(super) fn is_unsafe(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// One line of text with its control characters spelled out.
pub(super) fn safe(text: &str) -> Cow<'_, str> {
    escape(text, is_unsafe)
}

/// Spells some characters as `\uXXXX`, which JSON and Turtle read back as they were.
pub(super) fn escape(text: &str, is_escaped: impl Fn(char) -> bool) -> Cow<'_, str> {
    if !text.contains(&is_escaped) {
        return text.into();
    }
    let mut escaped = String::with_capacity(text.len() + 8);
    for c in text.chars() {
        if is_escaped(c) {
            escaped.push_str(&format!("\\u{:04X}", c as u32));
        } else {
            escaped.push(c);
        }
    }
    escaped.into()
}

/// `1 row`, `2,000 rows`, `3 classes`.
pub(super) fn count(number: usize, noun: &str) -> String {
    let mut digits = number.to_string();
    for position in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(position, ',');
    }
    match noun.strip_suffix('y') {
        _ if number == 1 => format!("1 {noun}"),
        Some(stem) => format!("{digits} {stem}ies"),
        None if noun.ends_with("is") => format!("{digits} {}es", &noun[..noun.len() - 2]),
        None if noun.ends_with('s') => format!("{digits} {noun}es"),
        None => format!("{digits} {noun}s"),
    }
}

/// A buffered stream of results.
pub(super) struct Output {
    writer: BufWriter<Box<dyn Write + Send>>,
    terminal: bool,
    colour: bool,
}

impl Output {
    pub(super) fn stdout() -> Self {
        let terminal = io::stdout().is_terminal();
        let colour = terminal && terminal::wants_colour();
        Self { terminal, colour, ..Self::new(terminal::Stdout) }
    }

    pub(super) fn stderr() -> Self {
        Self::new(io::stderr())
    }

    fn new(writer: impl Write + Send + 'static) -> Self {
        let writer = BufWriter::with_capacity(BUFFER_SIZE, Box::new(writer) as Box<_>);
        Self { writer, terminal: false, colour: false }
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.terminal
    }

    /// The text, made [`safe`], and in this style if the stream has colour.
    pub(super) fn paint(&self, style: Style, text: &str) -> String {
        style.paint(text, self.colour)
    }

    /// Writes one line, made [`safe`], in a style.
    pub(super) fn line(&mut self, style: Style, text: &str) -> io::Result<()> {
        let text = self.paint(style, text);
        writeln!(self, "{text}")
    }

    pub(super) fn json(&mut self, value: &serde_json::Value) -> io::Result<()> {
        writeln!(self, "{}", escape(&format!("{value:#}"), |c| c != '\n' && is_unsafe(c)))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writer.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// Writes a file under another name, and gives it its own only when all went well.
pub(super) fn replace_file(
    path: &Path,
    write: impl FnOnce(&mut Output) -> io::Result<()>,
) -> Result<(), Failure> {
    let fill = |file: File| {
        let mut out = Output::new(file);
        write(&mut out).and_then(|()| out.flush())
    };
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let old = fs::metadata(&target).ok();
    let result = if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe must not be renamed over.
        File::create(&target).and_then(fill)
    } else {
        let mut draft = target.clone().into_os_string();
        draft.push(format!(".{}.part", std::process::id()));
        let _unfinished = terminal::Unfinished::new(draft.as_ref());
        File::create_new(&draft)
            .and_then(fill)
            .and_then(|()| old.map_or(Ok(()), |old| fs::set_permissions(&draft, old.permissions())))
            .and_then(|()| fs::rename(&draft, &target))
    };
    result.map_err(|error| Failure::Usage(format!("cannot write {}: {error}", path.display())))
}

/// Whether the path leads to one of the files that were loaded.
pub(super) fn is_input(kb: &KnowledgeBase, path: &Path) -> bool {
    let Ok(output) = fs::canonicalize(path) else { return false };
    kb.files().any(|input| fs::canonicalize(input).is_ok_and(|input| input == output))
}

/// What a saved copy lacks of the loaded files, if anything.
pub(super) fn losses(kb: &KnowledgeBase) -> Option<String> {
    let parts = kb.unread().count();
    (parts > 0).then(|| {
        let parts = count(parts, "part");
        format!("the copy lacks {parts} of the input that could not be read (see `owlq info`)")
    })
}

/// The syntax in which an ontology is saved under this name.
pub(super) fn syntax_of(path: &Path) -> Result<Syntax, Failure> {
    match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        "ttl" => Ok(Syntax::Turtle),
        "ofn" | "owl" => Ok(Syntax::Functional),
        _ => Err(Failure::Usage(
            "the file name must end in .ofn or .owl for functional syntax, or in .ttl".to_owned(),
        )),
    }
}
