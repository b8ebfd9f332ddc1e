//! XML catalogs, as Protégé and ROBOT write them:
//! <https://www.oasis-open.org/committees/download.php/14809/xml-catalogs.html>.

use std::path::{Path, PathBuf};

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::imports::is_same_ontology;
use super::input::read_text;
use super::iri::{self, resolve};
use super::xml::expand_entities;
use crate::Diagnostic;

/// Maps the IRIs of ontologies to other, absolute IRIs.
#[derive(Default)]
pub(super) struct Catalog {
    exact: Vec<(String, String)>,
    /// The start of an IRI, and what replaces it.
    rewrites: Vec<(String, String)>,
}

impl Catalog {
    /// Reads a catalog and those that it chains to.
    pub(super) fn read(path: &Path) -> Result<Self, Diagnostic> {
        let mut catalog = Self::default();
        let mut paths = vec![path.to_owned()];
        let mut done = 0;
        while let Some(path) = paths.get(done).cloned() {
            let text = read_text(&path)?;
            let next =
                expand_entities(text).and_then(|text| catalog.add(&text, iri::of_path(&path)));
            let next = next.map_err(|problem| problem.in_file(path.display().to_string()))?;
            for path in next.iter().filter_map(|iri| iri::to_path(iri)?.canonicalize().ok()) {
                if path.is_file() && !paths.contains(&path) {
                    paths.push(path);
                }
            }
            done += 1;
        }
        catalog.rewrites.sort_by_key(|(start, _)| std::cmp::Reverse(start.len()));
        Ok(catalog)
    }

    /// The local paths that the IRI is mapped to, best first.
    pub(super) fn paths(&self, name: &str) -> impl Iterator<Item = PathBuf> {
        let exact = self.exact.iter().filter(move |(known, _)| is_same_ontology(known, name));
        let rewritten = self.rewrites.iter().filter_map(move |(start, replacement)| {
            Some(format!("{replacement}{}", name.strip_prefix(start)?))
        });
        exact
            .map(|(_, target)| target.clone())
            .chain(rewritten)
            .filter_map(|target| iri::to_path(&target))
    }

    /// Adds the entries of one file, and returns the catalogs that it chains to.
    fn add(&mut self, text: &str, base: String) -> Result<Vec<String>, Diagnostic> {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        let (mut bases, mut next) = (Vec::new(), Vec::new());
        let cause = loop {
            match reader.read_event() {
                Ok(Event::Start(root))
                    if bases.is_empty() && root.local_name().as_ref() != b"catalog" =>
                {
                    break "its root is not <catalog>".into();
                }
                Ok(Event::Start(element)) => {
                    let outer = bases.last().unwrap_or(&base);
                    let inner =
                        resolve(outer, &attribute(&element, "xml:base").unwrap_or_default())
                            .into_owned();
                    self.entry(&element, &inner, &mut next);
                    bases.push(inner);
                }
                Ok(Event::End(_)) if bases.pop().is_some() && bases.is_empty() => return Ok(next),
                Ok(Event::Eof) => break "it has no complete <catalog> element".into(),
                Ok(_) => {}
                Err(error) => break error.to_string(),
            }
        };
        let problem = Diagnostic::new(format!("this is no XML catalog: {cause}"));
        Err(problem.at_offset(text, reader.buffer_position() as usize))
    }

    fn entry(&mut self, element: &BytesStart<'_>, base: &str, next: &mut Vec<String>) {
        let target = |key| {
            let reference = attribute(element, key)?.replace('\\', "/");
            // Protégé writes relative paths as `file:name` too.
            let relative = reference.strip_prefix("file:").filter(|path| !path.starts_with('/'));
            Some(resolve(base, relative.unwrap_or(&reference)).into_owned())
        };
        let pair = |from, to| attribute(element, from).zip(target(to));
        match element.local_name().as_ref() {
            b"uri" => self.exact.extend(pair("name", "uri")),
            b"system" => self.exact.extend(pair("systemId", "uri")),
            b"rewriteURI" => self.rewrites.extend(pair("uriStartString", "rewritePrefix")),
            b"rewriteSystem" => self.rewrites.extend(pair("systemIdStartString", "rewritePrefix")),
            b"nextCatalog" => next.extend(target("catalog")),
            _ => {}
        }
    }
}

fn attribute(element: &BytesStart<'_>, key: &str) -> Option<String> {
    Some(element.try_get_attribute(key).ok()??.unescape_value().ok()?.trim().into())
}
