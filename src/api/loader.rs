//! Loading with options.

use std::path::{Path, PathBuf};

use super::KnowledgeBase;
use crate::syntax::{self, LoadOptions, Loaded};
use crate::{Control, Diagnostic, Error, Warning};

/// Loads a [`KnowledgeBase`] with other options than [`KnowledgeBase::load`] has.
#[derive(Clone, Debug, Default)]
pub struct Loader {
    pub(super) options: LoadOptions,
    strict: bool,
}

impl Loader {
    /// A loader that leaves out what it cannot use, with a warning.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether it is an error to leave out a part of the input.
    #[must_use]
    pub fn strict(mut self, strict: bool) -> Self {
        self.strict = strict;
        self
    }

    /// Adds an XML catalog that maps imported IRIs to files.
    #[must_use]
    pub fn catalog(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.catalogs.push(path.into());
        self
    }

    /// Loads and merges files in any syntax, with their imports. The path `-` is standard input.
    pub fn load(
        &self,
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
        control: &Control,
    ) -> Result<KnowledgeBase, Error> {
        let paths: Vec<_> = paths.into_iter().map(|path| path.as_ref().to_owned()).collect();
        control.timed("load", || self.finish(syntax::load(&paths, &self.options, control)?))
    }

    /// Loads one document in any syntax from memory. Messages call it `name`.
    pub fn load_text(&self, name: &str, text: &str) -> Result<KnowledgeBase, Error> {
        self.finish(syntax::load_text(name, text)?)
    }

    fn finish(&self, Loaded { ontology, warnings }: Loaded) -> Result<KnowledgeBase, Error> {
        let kb = KnowledgeBase::new(ontology, warnings, self.clone());
        self.check(kb.warnings())?;
        Ok(kb)
    }

    /// Fails if loading is strict and something was left out.
    pub(super) fn check(&self, warnings: &[Warning]) -> Result<(), Diagnostic> {
        let refused = warnings.iter().find(|warning| self.strict && warning.left_out);
        refused.map_or(Ok(()), |Warning { diagnostic, .. }| {
            let message = format!("{} (an error, because loading is strict)", diagnostic.message);
            Err(Diagnostic { message, ..diagnostic.clone() })
        })
    }
}
