//! Reads files and their imports into one ontology.
#![allow(unused_variables)]

use std::path::PathBuf;

use crate::model::Ontology;
use crate::{Control, Error, Warning};

#[derive(Clone, Debug, Default)]
pub(crate) struct LoadOptions {
    pub(crate) catalogs: Vec<PathBuf>,
}

pub(crate) struct Loaded {
    pub(crate) ontology: Ontology,
    pub(crate) warnings: Vec<Warning>,
}

pub(crate) fn load(
    paths: &[PathBuf],
    options: &LoadOptions,
    control: &Control,
) -> Result<Loaded, Error> {
    todo!()
}

/// Loads one document in any syntax from memory; `name` stands for its path.
pub(crate) fn load_text(name: &str, text: &str) -> Result<Loaded, Error> {
    todo!()
}
