//! Asking queries.

use std::path::Path;

use super::{Answers, KnowledgeBase};
use crate::query::{self, Context, Entailed, Semantics, Source};
pub use crate::query::{BlankNodes, QueryOptions, Regime, engine::Strategy};
use crate::{Control, Error, syntax};

/// The text of one query, in rule form, atom form or SPARQL, and where it came from. Its names
/// are resolved when it is evaluated, so one query serves any knowledge base.
#[derive(Clone, Debug)]
pub struct Query {
    pub(crate) source: Source,
}

impl Query {
    /// One query. Errors give `origin` as its file.
    pub fn new(text: &str, origin: &str) -> Self {
        Self { source: Source::new(text, origin) }
    }

    /// The queries in a text that holds one or more. Each keeps its line numbers, and the prefixes
    /// declared before it.
    pub fn parse_all(text: &str, origin: &str) -> Result<Vec<Self>, Error> {
        let sources = Source::new(text, origin).split()?;
        Ok(sources.into_iter().map(|source| Self { source }).collect())
    }

    /// The queries in a file.
    pub fn read(path: impl AsRef<Path>) -> Result<Vec<Self>, Error> {
        let path = path.as_ref();
        Self::parse_all(&syntax::read_text(path)?, &path.display().to_string())
    }

    /// The names of the SPARQL-DL atoms.
    pub fn atom_names() -> impl Iterator<Item = &'static str> {
        query::atom_names()
    }
}

impl KnowledgeBase {
    /// Answers one query with the default options.
    ///
    /// ```
    /// use owlq::{Control, KnowledgeBase};
    ///
    /// let kb = KnowledgeBase::from_text(
    ///     "Prefix(:=<http://example.org/>)
    ///      Ontology(SubClassOf(:Cat :Pet) ClassAssertion(:Cat :tom))",
    /// )?;
    /// let answers = kb.query("Q(?x) <- Pet(?x)", &Control::new())?;
    /// let row = answers.rows().next().unwrap();
    /// assert_eq!(row.get("x").unwrap().to_string(), "<http://example.org/tom>");
    /// # Ok::<(), owlq::Error>(())
    /// ```
    pub fn query(&self, text: &str, control: &Control) -> Result<Answers, Error> {
        self.evaluate(&Query::new(text, "query"), &QueryOptions::default(), control)
    }

    /// Answers a query. If time runs out or candidates stay undecided, the answers that were found
    /// are returned with [`Answers::halt`] set. Warnings go to [`Control::take_warnings`].
    pub fn evaluate(
        &self,
        query: &Query,
        options: &QueryOptions,
        control: &Control,
    ) -> Result<Answers, Error> {
        let entailed = Entailed { reasoner: &self.reasoner, names: &self.names };
        self.evaluate_under(&entailed, query, options, control)
    }

    pub(crate) fn evaluate_under(
        &self,
        semantics: &dyn Semantics,
        query: &Query,
        options: &QueryOptions,
        control: &Control,
    ) -> Result<Answers, Error> {
        let (names, graphs) = (&self.names, &*self.graphs);
        let context = Context { names, semantics, graphs, options, control };
        let outcome = query::answer(&query.source, context)?;
        Ok(Answers::new(self.ontology.terms().clone(), outcome))
    }
}
