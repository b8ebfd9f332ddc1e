//! Finds the file of an imported ontology, without the network.

use std::fs;
use std::path::{Path, PathBuf};

use hashbrown::HashMap;

use super::catalog::Catalog;
use super::document::{self, Origin};
use super::input::Input;
use super::{Interner, iri};
use crate::model::{DocumentId, Terms};
use crate::{Control, Diagnostic, Error, Warning};

/// Whether two IRIs name one ontology. Importers often add or drop a final `#` or `/`.
pub(super) fn is_same_ontology(first: &str, second: &str) -> bool {
    first.trim_end_matches(['#', '/']) == second.trim_end_matches(['#', '/'])
}

pub(super) struct Locator<'a> {
    control: &'a Control,
    given: Vec<Catalog>,
    /// The folder of each importer so far, with its catalog.
    folders: Vec<(PathBuf, Catalog)>,
    /// The ontology IRI and version IRI of each file that has been looked into.
    identities: HashMap<PathBuf, Vec<String>>,
}

impl<'a> Locator<'a> {
    pub(super) fn new(catalogs: &[PathBuf], control: &'a Control) -> Result<Self, Diagnostic> {
        let given = catalogs.iter().map(|path| Catalog::read(path)).collect::<Result<_, _>>()?;
        Ok(Self { control, given, folders: Vec::new(), identities: HashMap::new() })
    }

    /// Asks the given catalogs, the one in the importer's folder and those of earlier importers;
    /// then tries the IRI as a path; then looks among the files in the importer's folder.
    pub(super) fn find(
        &mut self,
        iri: &str,
        folder: Option<&Path>,
        warnings: &mut Vec<Warning>,
    ) -> Result<Option<PathBuf>, Error> {
        let Some(folder) = folder else { return Ok(None) };
        if !self.folders.iter().any(|(known, _)| known == folder) {
            self.folders.push((folder.into(), catalog_in(folder, warnings)));
        }
        let (own, others): (Vec<_>, Vec<_>) =
            self.folders.iter().partition(|(known, _)| known == folder);
        let catalogs =
            self.given.iter().chain(own.into_iter().chain(others).map(|(_, catalog)| catalog));
        let mut paths = catalogs.flat_map(|catalog| catalog.paths(iri)).chain(iri::to_path(iri));
        if let Some(path) = paths.find(|path| path.is_file()) {
            return Ok(Some(shortest_spelling(path, folder)));
        }
        drop(paths);
        self.find_beside(iri, folder)
    }

    /// Reading a file is the only sure way to learn its IRI, so the likely ones go first, and those
    /// that show no trace of the IRI in their name or near their start are not read at all.
    fn find_beside(&mut self, iri: &str, folder: &Path) -> Result<Option<PathBuf>, Error> {
        let word = last_word(iri);
        let mut files = Vec::new();
        for entry in fs::read_dir(folder.join(".")).into_iter().flatten().flatten() {
            let path = folder.join(entry.file_name());
            let is_named = entry.file_name().to_string_lossy().contains(word);
            if let Some(metadata) = path.metadata().ok().filter(fs::Metadata::is_file) {
                files.push((!is_named, metadata.len(), path));
            }
        }
        files.sort();
        for (has_other_name, _, path) in files {
            self.control.check()?;
            if !self.identities.contains_key(&path) {
                // Joined so that a file called `-` is not taken for standard input.
                let Ok(input) = Input::open(&Path::new(".").join(&path)) else { continue };
                if has_other_name && !mentions(input.head(), word) {
                    continue;
                }
                self.identities.insert(path.clone(), identity(input, &path, self.control)?);
            }
            if self.identities[&path].iter().any(|other| is_same_ontology(other, iri)) {
                return Ok(Some(path));
            }
        }
        Ok(None)
    }
}

fn catalog_in(folder: &Path, warnings: &mut Vec<Warning>) -> Catalog {
    let path = folder.join("catalog-v001.xml");
    let catalog = path.is_file().then(|| Catalog::read(&path)).transpose();
    catalog
        .map_err(|problem| warnings.push(Warning::note("unreadable catalog", problem)))
        .ok()
        .flatten()
        .unwrap_or_default()
}

/// The path from the importer's folder, as the user spelt that, if the file is inside it.
fn shortest_spelling(path: PathBuf, folder: &Path) -> PathBuf {
    let inside = |folder: &Path| {
        Some(folder.join(path.strip_prefix(folder.join(".").canonicalize().ok()?).ok()?))
    };
    folder.ancestors().find_map(inside).unwrap_or(path)
}

/// The longest run of ASCII letters and digits in the IRI's last segment, without its extension:
/// what no prefix, entity or encoding is likely to hide.
fn last_word(iri: &str) -> &str {
    let segment = iri.trim_end_matches(['#', '/']).rsplit(['/', ':']).next().unwrap_or_default();
    let stem = segment.split('.').next().unwrap_or_default();
    stem.split(|c: char| !c.is_ascii_alphanumeric())
        .max_by_key(|word| word.len())
        .unwrap_or_default()
}

/// Looks for an ASCII word in any encoding.
fn mentions(head: &[u8], word: &str) -> bool {
    let narrow: Vec<u8> = head.iter().copied().filter(|&byte| byte != 0).collect();
    memchr::memmem::find(&narrow, word.as_bytes()).is_some()
}

/// The ontology IRI and version IRI of a file; none if it is no ontology.
fn identity(input: Input<'_>, path: &Path, control: &Control) -> Result<Vec<String>, Error> {
    let mut terms = Terms::default();
    let origin = Origin { path: "", base: &iri::of_path(path), id: DocumentId(0) };
    let document = match document::read(input, &origin, Interner::Own(&mut terms), control) {
        Ok(draft) => draft.parsed.document,
        Err(Error::Input(_)) => return Ok(Vec::new()),
        Err(halted) => return Err(halted),
    };
    Ok(document
        .iri
        .into_iter()
        .chain(document.version)
        .map(|name| terms.name(name).into())
        .collect())
}
