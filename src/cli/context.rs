//! What a command works with.

use std::io::Write;

use owlq::oxrdf::vocab::xsd;
use owlq::oxrdf::{NamedNodeRef, TermRef};
use owlq::{Control, KnowledgeBase};

use super::output::{Output, safe};
use super::{Format, Outcome, terminal, watch};

pub(super) struct Context<'a> {
    pub(super) kb: &'a KnowledgeBase,
    pub(super) control: &'a Control,
    pub(super) format: Format,
    pub(super) labels: bool,
    /// Whether this is the REPL, whose commands hints should name.
    pub(super) interactive: bool,
    pub(super) out: Output,
}

impl<'a> Context<'a> {
    pub(super) fn new(
        kb: &'a KnowledgeBase,
        control: &'a Control,
        format: Format,
        labels: bool,
    ) -> Self {
        Self { kb, control, format, labels, interactive: false, out: Output::stdout() }
    }

    /// An entity for people to read, safe for a terminal.
    pub(super) fn name(&self, iri: NamedNodeRef<'_>) -> String {
        let name = match self.kb.label(iri) {
            Some(_) if self.labels => self.kb.display_name(iri),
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

    /// Says on standard error what to try next, after the output so far.
    pub(super) fn hint(&mut self, text: &str) -> std::io::Result<()> {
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
        terminal::warnings(&self.control.take_warnings());
        let flushed = self.out.flush();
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
