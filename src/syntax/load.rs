//! Reads files and their imports into one ontology.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hashbrown::HashMap;

use super::document::{self, Draft, Origin, Pending, in_file};
use super::imports::{Locator, is_same_ontology};
use super::input::{Input, display_path};
use super::rdf::{Kinds, map_graph};
use super::{Interner, iri, manchester};
use crate::model::{Document, DocumentId, NameId, Ontology, Signature, Source, Terms};
use crate::{Control, Diagnostic, Error, Warning};

#[derive(Clone, Debug, Default)]
pub(crate) struct LoadOptions {
    /// XML catalogs that are asked before those beside the files.
    pub(crate) catalogs: Vec<PathBuf>,
}

pub(crate) struct Loaded {
    pub(crate) ontology: Ontology,
    pub(crate) warnings: Vec<Warning>,
}

/// Loads and merges files and their imports; `-` is standard input.
pub(crate) fn load(
    paths: &[PathBuf],
    options: &LoadOptions,
    control: &Control,
) -> Result<Loaded, Error> {
    load_fresh(options, control, |loader| {
        paths.iter().try_for_each(|path| loader.file(path).map(drop))
    })
}

/// Loads one document in any syntax from memory; `name` stands for its path. Its imports are not
/// looked for.
pub(crate) fn load_text(name: &str, text: &str) -> Result<Loaded, Error> {
    load_fresh(&LoadOptions::default(), &Control::new(), |loader| {
        loader.read(Input::new(text.as_bytes(), text.len())?, Path::new(name), false).map(drop)
    })
}

/// Loads a file over the terms of `premise`, whose declarations apply to it and whose blank nodes
/// it does not share. The result has only the new axioms; its documents follow those of `premise`.
pub(crate) fn load_beside(
    path: &Path,
    premise: &Ontology,
    options: &LoadOptions,
    control: &Control,
) -> Result<Loaded, Error> {
    let mut loader = Loader::new(Interner::Shared(premise.terms()), &premise.documents, control);
    loader.file(path)?;
    let drafts = loader.finish(options, premise.signature().clone())?;
    let mut ontology = Ontology::new(Arc::clone(premise.terms()));
    ontology.documents.clone_from(&premise.documents);
    assemble(drafts, ontology, control)
}

fn load_fresh(
    options: &LoadOptions,
    control: &Control,
    read: impl FnOnce(&mut Loader<'_>) -> Result<(), Error>,
) -> Result<Loaded, Error> {
    let mut terms = Terms::default();
    let mut loader = Loader::new(Interner::Own(&mut terms), &[], control);
    read(&mut loader)?;
    let drafts = loader.finish(options, Signature::default())?;
    assemble(drafts, Ontology::new(Arc::new(terms)), control)
}

struct Loader<'a> {
    terms: Interner<'a>,
    control: &'a Control,
    /// Documents that were loaded before, and come first in the numbering.
    earlier: &'a [Document],
    drafts: Vec<Draft>,
    /// The folder in which each draft's imports are looked for.
    folders: Vec<Option<PathBuf>>,
    by_path: HashMap<PathBuf, DocumentId>,
}

impl<'a> Loader<'a> {
    fn new(terms: Interner<'a>, earlier: &'a [Document], control: &'a Control) -> Self {
        Self {
            terms,
            control,
            earlier,
            drafts: Vec::new(),
            folders: Vec::new(),
            by_path: HashMap::new(),
        }
    }

    /// Reads a file, unless it has been reached before by any path.
    fn file(&mut self, path: &Path) -> Result<DocumentId, Error> {
        let key = path.canonicalize().unwrap_or_else(|_| path.into());
        if let Some(&known) = self.by_path.get(&key) {
            return Ok(known);
        }
        let input = Input::open(path).map_err(|problem| problem.in_file(display_path(path)))?;
        let id = self.read(input, path, true)?;
        self.by_path.insert(key, id);
        Ok(id)
    }

    fn read(
        &mut self,
        input: Input<'_>,
        path: &Path,
        is_on_disk: bool,
    ) -> Result<DocumentId, Error> {
        self.control.check()?;
        let id = self.id(self.drafts.len());
        let origin = Origin { path: &display_path(path), base: &iri::of_path(path), id };
        self.drafts.push(document::read(input, &origin, self.terms.reborrow(), self.control)?);
        self.folders.push(path.parent().filter(|_| is_on_disk).map(Path::to_owned));
        Ok(id)
    }

    fn id(&self, draft: usize) -> DocumentId {
        DocumentId((self.earlier.len() + draft) as u32)
    }

    /// Follows the imports, settles the kinds of all names, and reads the Manchester documents.
    fn finish(
        mut self,
        options: &LoadOptions,
        mut signature: Signature,
    ) -> Result<(Vec<Draft>, Option<Kinds>), Error> {
        self.follow_imports(options)?;
        if self.drafts.iter().all(|draft| matches!(draft.pending, Pending::Nothing)) {
            return Ok((self.drafts, None));
        }
        let mut graphs = Vec::new();
        for draft in &self.drafts {
            for (axiom, ..) in &draft.parsed.axioms {
                self.terms.axiom_entities(axiom, |entity| signature.insert(entity));
            }
            if let Pending::Graph(triples) = &draft.pending {
                graphs.push(triples.as_slice());
            }
        }
        let mut kinds = Kinds::new(&self.terms, &signature);
        kinds.infer(&self.terms, &graphs);
        let mut declared = None;
        for (id, Draft { parsed, pending }) in
            (self.id(0).0..).map(DocumentId).zip(&mut self.drafts)
        {
            let Pending::Manchester(text) = pending else { continue };
            let declared = declared.get_or_insert_with(|| kinds.signature());
            let whole = manchester::parse(
                text,
                &parsed.document.path,
                id,
                self.terms.reborrow(),
                declared,
                self.control,
            )?;
            parsed.axioms = whole.axioms;
            parsed.document.annotations = whole.document.annotations;
            let new: Vec<_> =
                whole.warnings.into_iter().filter(|w| !parsed.warnings.contains(w)).collect();
            parsed.warnings.extend(new);
            *pending = Pending::Nothing;
        }
        Ok((self.drafts, Some(kinds)))
    }

    fn follow_imports(&mut self, options: &LoadOptions) -> Result<(), Error> {
        let mut locator = Locator::new(&options.catalogs, self.control)?;
        let mut missing = Vec::new();
        let mut draft = 0;
        while draft < self.drafts.len() {
            for position in 0..self.drafts[draft].parsed.document.imports.len() {
                let name = self.drafts[draft].parsed.document.imports[position].0;
                let mut target = self.loaded(name);
                if target.is_none() {
                    let warnings = &mut self.drafts[draft].parsed.warnings;
                    let path = locator.find(
                        self.terms.name(name),
                        self.folders[draft].as_deref(),
                        warnings,
                    )?;
                    target = path.map(|path| self.file(&path)).transpose()?;
                }
                self.drafts[draft].parsed.document.imports[position].1 = target;
                missing.extend(target.is_none().then_some((draft, position, name)));
            }
            draft += 1;
        }
        // Another importer may since have found what one could not.
        for (draft, position, name) in missing {
            let target = self.loaded(name);
            let parsed = &mut self.drafts[draft].parsed;
            parsed.document.imports[position].1 = target;
            if target.is_none() {
                parsed
                    .warnings
                    .push(missing_import(self.terms.name(name), parsed.import_lines[position]));
            }
        }
        Ok(())
    }

    /// The document that has this version IRI or ontology IRI, or that it was resolved to before.
    fn loaded(&self, name: NameId) -> Option<DocumentId> {
        let drafts = self.drafts.iter().map(|draft| &draft.parsed.document);
        let documents = (0..).map(DocumentId).zip(self.earlier.iter().chain(drafts));
        let is_it = |other: Option<NameId>| {
            other.is_some_and(|other| {
                is_same_ontology(self.terms.name(other), self.terms.name(name))
            })
        };
        let by_version = documents.clone().find(|(_, document)| is_it(document.version));
        let by_iri =
            by_version.or_else(|| documents.clone().find(|(_, document)| is_it(document.iri)));
        by_iri.map(|(id, _)| id).or_else(|| {
            let mut imports = documents.flat_map(|(_, document)| &document.imports);
            imports.find_map(|&(other, target)| target.filter(|_| other == name))
        })
    }
}

fn missing_import(iri: &str, line: u32) -> Warning {
    let message = format!(
        "the import <{iri}> was not found, and the network is never used; save it beside this file, \
         give it as another file, or map it in catalog-v001.xml"
    );
    Warning::left_out(super::MISSING_IMPORT, Diagnostic::new(message).on_line(line))
}

/// Adds the documents and their axioms, in the order of the files.
fn assemble(
    (drafts, mut kinds): (Vec<Draft>, Option<Kinds>),
    mut ontology: Ontology,
    control: &Control,
) -> Result<Loaded, Error> {
    let mut warnings = Vec::new();
    for Draft { mut parsed, pending } in drafts {
        let document = DocumentId(ontology.documents.len() as u32);
        let path = parsed.document.path.clone();
        ontology.documents.push(parsed.document);
        ontology.reserve(parsed.axioms.len());
        let placed = |(axiom, annotations, line)| (axiom, annotations, Source { document, line });
        ontology.add_all(parsed.axioms.into_iter().map(placed));
        if let (Pending::Graph(triples), Some(kinds)) = (pending, &mut kinds) {
            let mapped = map_graph(&triples, kinds, document, &mut ontology, control);
            parsed.warnings.extend(mapped.map_err(|error| in_file(error, &path))?);
            parsed.warnings.extend(kinds.report(ontology.terms(), &triples));
            parsed.warnings.sort_by_key(|warning| warning.diagnostic.line);
        }
        for warning in &mut parsed.warnings {
            warning.diagnostic.file.get_or_insert_with(|| path.clone());
        }
        warnings.append(&mut parsed.warnings);
        control.check()?;
    }
    Ok(Loaded { ontology, warnings })
}
