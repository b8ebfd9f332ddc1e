//! What a command works with.

use std::io::{self, Write};

use hashbrown::HashMap;
use owlq::oxrdf::vocab::xsd;
use owlq::oxrdf::{NamedNodeRef, TermRef};
use owlq::{Control, KnowledgeBase, StatedAxiom};

use super::output::{Output, Style, safe};
use super::{Format, Outcome, terminal, watch};

pub(super) struct Context<'a> {
    pub(super) kb: &'a KnowledgeBase,
    pub(super) control: &'a Control,
    pub(super) format: Format,
    pub(super) labels: bool,
    /// Whether this is the REPL, whose commands hints should name.
    pub(super) interactive: bool,
    /// How many rows of a result or lines of a list are shown.
    pub(super) max_rows: usize,
    /// The number that the REPL has shown beside each axiom, by its functional syntax.
    pub(super) listed: HashMap<String, usize>,
    pub(super) out: Output,
}

impl<'a> Context<'a> {
    pub(super) fn new(
        kb: &'a KnowledgeBase,
        control: &'a Control,
        format: Format,
        labels: bool,
    ) -> Self {
        let (out, listed) = (Output::stdout(), HashMap::new());
        Self { kb, control, format, labels, interactive: false, max_rows: usize::MAX, listed, out }
    }

    /// An entity for people to read, safe for a terminal.
    pub(super) fn name(&self, iri: NamedNodeRef<'_>) -> String {
        let name = match self.kb.label(iri) {
            Some(_) if self.labels => self.kb.labelled_name(iri),
            _ => self.kb.prefixed_name(iri),
        };
        safe(&name).into_owned()
    }

    /// A term for people to read, safe for a terminal.
    pub(super) fn term(&self, term: TermRef<'_>) -> String {
        let text = match term {
            TermRef::NamedNode(iri) => return self.name(iri),
            TermRef::Literal(literal) => match literal.datatype() {
                xsd::INTEGER | xsd::DECIMAL | xsd::BOOLEAN => literal.value().to_owned(),
                xsd::STRING => literal.to_string(),
                _ if literal.language().is_some() => literal.to_string(),
                datatype => format!("{:?}^^{}", literal.value(), self.kb.prefixed_name(datatype)),
            },
            TermRef::BlankNode(node) => node.to_string(),
        };
        safe(&text).into_owned()
    }

    /// In the REPL, the number by which `:remove` will know an axiom, as the start of a line.
    pub(super) fn number(&mut self, axiom: &StatedAxiom) -> String {
        if !self.interactive {
            return String::new();
        }
        let next = self.listed.len() + 1;
        let number = *self.listed.entry(axiom.ofn().to_owned()).or_insert(next);
        self.out.paint(Style::Faint, &format!("{number:>3}"))
    }

    /// Prints indented lines, as many as may be shown.
    pub(super) fn list(
        &mut self,
        style: Style,
        lines: impl ExactSizeIterator<Item = String>,
    ) -> io::Result<()> {
        let total = lines.len();
        lines
            .take(self.max_rows)
            .try_for_each(|line| self.out.line(style, &format!("  {line}")))?;
        self.count_hidden(total)
    }

    /// Ends a list of this length of which only [`Self::max_rows`] lines were shown.
    pub(super) fn count_hidden(&mut self, total: usize) -> io::Result<()> {
        match total.saturating_sub(self.max_rows) {
            0 => Ok(()),
            more => self.out.line(Style::Faint, &format!("  and {more} more")),
        }
    }

    /// Says on standard error what to try next, after the output so far.
    pub(super) fn hint(&mut self, text: &str) -> io::Result<()> {
        self.out.flush()?;
        terminal::hint(text);
        Ok(())
    }

    /// How a hint names another command.
    pub(super) fn command(&self, name: &str) -> String {
        if self.interactive { format!("`:{name}`") } else { format!("`owlq {name}`") }
    }

    /// Prints what is left to print after a command.
    pub(super) fn finish(mut self, outcome: Outcome, stats: bool) -> Outcome {
        let flushed = self.out.flush();
        // Queries that ran side by side have warned in no fixed order.
        let mut warnings = self.control.take_warnings();
        warnings.sort_by_cached_key(|warning| {
            (warning.diagnostic.file.clone(), warning.diagnostic.line, warning.to_string())
        });
        terminal::warnings(&warnings);
        if stats {
            print_stats(self.control);
        }
        outcome.and_then(|status| Ok(flushed.map(|()| status)?))
    }
}

fn print_stats(control: &Control) {
    for (phase, time) in control.phases() {
        terminal::plain(&format!("{phase:<16}{:>10.3} s", time.as_secs_f64()));
    }
    terminal::plain(&format!("{:<16}{:>10}", "tableau calls", control.tableau_calls()));
    if let Some(bytes) = watch::resident_memory() {
        terminal::plain(&format!("{:<16}{:>10} MiB", "memory", bytes >> 20));
    }
}
