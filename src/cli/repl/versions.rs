//! The versions of the ontology in one run. Each is a whole knowledge base with what has been
//! worked out about it, so going back costs nothing.

use std::path::PathBuf;

use owlq::KnowledgeBase;

/// The checkpoint that every run has.
pub(super) const START: &str = "start";

/// A difference from the files.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Edit {
    pub(super) adds: bool,
    /// The axiom in functional syntax with full IRIs, which means the same after a reload.
    pub(super) axiom: String,
}

#[derive(Clone)]
pub(super) struct Version {
    pub(super) kb: KnowledgeBase,
    pub(super) files: Vec<PathBuf>,
    pub(super) edits: Vec<Edit>,
    /// The change that led here.
    pub(super) change: String,
}

pub(super) struct Versions {
    /// Never empty.
    timeline: Vec<Version>,
    position: usize,
    checkpoints: Vec<(String, Version)>,
    /// The file of the last `:save`, and the edits that it holds.
    pub(super) saved: Option<(PathBuf, Vec<Edit>)>,
}

impl Version {
    /// Notes an edit. One that reverses an earlier edit leaves neither.
    pub(super) fn record(&mut self, edit: Edit) {
        match self.edits.iter().position(|earlier| earlier.axiom == edit.axiom) {
            Some(earlier) => drop(self.edits.remove(earlier)),
            None => self.edits.push(edit),
        }
    }
}

impl Versions {
    pub(super) fn new(kb: KnowledgeBase, files: Vec<PathBuf>) -> Self {
        let first = Version { kb, files, edits: Vec::new(), change: String::new() };
        let checkpoints = vec![(START.to_owned(), first.clone())];
        Self { timeline: vec![first], position: 0, checkpoints, saved: None }
    }

    pub(super) fn current(&self) -> &Version {
        &self.timeline[self.position]
    }

    pub(super) fn push(&mut self, version: Version) {
        self.position += 1;
        self.timeline.truncate(self.position);
        self.timeline.push(version);
    }

    /// Steps back, and returns the change that was taken back.
    pub(super) fn undo(&mut self) -> Option<&str> {
        self.position = self.position.checked_sub(1)?;
        Some(&self.timeline[self.position + 1].change)
    }

    pub(super) fn redo(&mut self) -> Option<&str> {
        let next = self.timeline.get(self.position + 1)?;
        self.position += 1;
        Some(&next.change)
    }

    /// The changes that led to the current version, oldest first.
    pub(super) fn changes(&self) -> impl Iterator<Item = &str> {
        self.timeline[1..=self.position].iter().map(|version| version.change.as_str())
    }

    pub(super) fn set_checkpoint(&mut self, name: &str) {
        self.checkpoints.retain(|(other, _)| other != name);
        self.checkpoints.push((name.to_owned(), self.current().clone()));
    }

    /// Oldest first.
    pub(super) fn checkpoints(&self) -> &[(String, Version)] {
        &self.checkpoints
    }

    pub(super) fn has_unsaved_edits(&self) -> bool {
        let edits = &self.current().edits;
        match &self.saved {
            // Saving over a loaded file makes going back to no edits a change too.
            Some((path, saved)) if self.current().files.contains(path) => edits != saved,
            Some((_, saved)) => !edits.is_empty() && edits != saved,
            None => !edits.is_empty(),
        }
    }
}
