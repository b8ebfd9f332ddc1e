//! Tells which kinds were guessed, and which declarations clash.

use super::*;
use crate::syntax::rdf::{Triple, show};
use crate::{Diagnostic, Warning};

impl Kinds {
    /// A note on each such name at its first place in the graph, unless an earlier graph had it.
    pub(in crate::syntax) fn report(&mut self, terms: &Terms, triples: &[Triple]) -> Vec<Warning> {
        let mut notes = Vec::new();
        for triple in triples {
            for name in
                [triple.subject, triple.predicate].into_iter().chain(triple.object.as_name())
            {
                if !self.any(name, ANY_PROPERTY | DATATYPE | GUESSED) || self.any(name, REPORTED) {
                    continue;
                }
                self.set(name, REPORTED);
                if let Some((kind, remark)) = self.remark(name).filter(|_| is_named(terms, name)) {
                    let message = format!("{} {remark}", show(terms, Term::Name(name)));
                    notes.push(Warning::note(kind, Diagnostic::new(message).on_line(triple.line)));
                }
            }
        }
        notes
    }

    fn remark(&self, name: NameId) -> Option<(&'static str, String)> {
        let nouns = |kinds: &[(Flags, &'static str)]| {
            let held = kinds.iter().filter(|(flag, _)| self.any(name, *flag));
            held.map(|&(_, noun)| noun).collect::<Vec<_>>()
        };
        let properties = nouns(&[
            (OBJECT, "an object property"),
            (DATA, "a data property"),
            (ANNOTATION, "an annotation property"),
        ]);
        if self.is_guessed(name) && properties.is_empty() {
            return Some((
                "undeclared variable",
                "is not declared, and is read as a variable".into(),
            ));
        }
        if self.is_guessed(name) {
            let remark = format!("is not declared, and is read as {}", properties.join(" and "));
            return Some(("undeclared property", remark));
        }
        let types = nouns(&[(CLASS, "a class"), (DATATYPE, "a datatype")]);
        let clash = [properties, types].into_iter().find(|kinds| kinds.len() > 1)?.join(" and ");
        Some((
            "illegal punning",
            format!("is {clash}, which OWL 2 DL forbids; each use is read as what fits it"),
        ))
    }
}
