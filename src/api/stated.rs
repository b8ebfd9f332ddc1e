//! Axioms as the files state them, ready to be shown.

use std::cell::RefCell;
use std::fmt;
use std::ops::Range;

use hashbrown::HashMap;
use oxrdf::NamedNode;

use super::KnowledgeBase;
use crate::Control;
use crate::explain::reading::Essence;
use crate::explain::sets;
use crate::model::{AxiomId, ConceptId, IndividualId};
use crate::syntax::functional;
use crate::syntax::manchester::{self, Part, Span};

/// An axiom of a knowledge base, with the place that states it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StatedAxiom {
    pub(super) id: AxiomId,
    ofn: String,
    text: String,
    source: String,
    fragments: Vec<Fragment>,
}

/// A stretch of an axiom's text, for linking and highlighting.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fragment {
    /// The text.
    pub text: String,
    /// The entity, if the text is its name.
    pub entity: Option<NamedNode>,
    /// Whether it plays no part in the justification that the axiom belongs to.
    pub idle: bool,
    /// Whether it lies in a class expression that was found to be unsatisfiable.
    pub unsatisfiable: bool,
}

impl StatedAxiom {
    /// The axiom in functional syntax, with full IRIs and without annotations.
    pub fn ofn(&self) -> &str {
        &self.ofn
    }

    /// The axiom in Manchester syntax, with labels.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// `file:line`
    pub fn source(&self) -> &str {
        &self.source
    }

    /// The [`text`](Self::text) in pieces.
    pub fn fragments(&self) -> &[Fragment] {
        &self.fragments
    }
}

impl fmt::Display for StatedAxiom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl KnowledgeBase {
    pub(crate) fn stated(&self, id: AxiomId) -> StatedAxiom {
        Presenter::new(self, &Control::new()).axiom(id, None)
    }
}

/// Turns axiom ids into what the API hands out.
pub(super) struct Presenter<'a> {
    pub(super) kb: &'a KnowledgeBase,
    pub(super) control: &'a Control,
    /// Which class expressions are unsatisfiable, if those are to be marked.
    verdicts: Option<RefCell<HashMap<ConceptId, bool>>>,
}

impl<'a> Presenter<'a> {
    pub(super) fn new(kb: &'a KnowledgeBase, control: &'a Control) -> Self {
        Self { kb, control, verdicts: None }
    }

    /// Also marks unsatisfiable class expressions. The knowledge base must be consistent.
    pub(super) fn tinting(self) -> Self {
        let terms = self.kb.ontology.terms();
        let mut known = HashMap::new();
        if let Ok(empty) = self.kb.reasoner.unsatisfiable_classes(self.control) {
            known.extend(self.kb.ontology.signature().classes().map(|c| (terms.class(c), false)));
            known.extend(empty.iter().map(|&class| (terms.class(class), true)));
        }
        Self { verdicts: Some(RefCell::new(known)), ..self }
    }

    fn is_tinted(&self, concept: ConceptId) -> bool {
        let decide = || self.kb.reasoner.is_satisfiable(concept, self.control) == Ok(false);
        let verdicts = self.verdicts.as_ref();
        verdicts.is_some_and(|known| *known.borrow_mut().entry(concept).or_insert_with(decide))
    }

    pub(super) fn axioms(&self, ids: &[AxiomId]) -> Vec<StatedAxiom> {
        ids.iter().map(|&id| self.axiom(id, None)).collect()
    }

    pub(super) fn axiom(&self, id: AxiomId, essence: Option<&Essence>) -> StatedAxiom {
        let ontology = &self.kb.ontology;
        let (text, spans) = manchester::write_axiom_spans(&self.kb.names, &ontology[id]);
        StatedAxiom {
            id,
            ofn: functional::write_axiom(ontology.terms(), &ontology[id]),
            source: ontology.place(ontology.source(id)),
            fragments: self.fragments(&text, &spans, essence),
            text,
        }
    }

    /// Cuts the text wherever a span starts or ends.
    fn fragments(&self, text: &str, spans: &[Span], essence: Option<&Essence>) -> Vec<Fragment> {
        let ends = spans.iter().flat_map(|span| [span.range.start, span.range.end]);
        let cuts = sets::from(ends.chain([0, text.len()]));
        let mut spans = spans.iter().peekable();
        let mut around: Vec<&Span> = Vec::new();
        let fragment = |range: Range<usize>| {
            around.retain(|span| span.range.end > range.start);
            around.extend(std::iter::from_fn(|| spans.next_if(|s| s.range.start <= range.start)));
            self.fragment(&text[range], &around, essence)
        };
        cuts.windows(2).map(|cut| cut[0]..cut[1]).map(fragment).collect()
    }

    fn fragment(&self, text: &str, around: &[&Span], essence: Option<&Essence>) -> Fragment {
        let (mut path, mut name) = (Vec::new(), None);
        for span in around {
            match span.part {
                Part::Concept(concept) => path.push(concept),
                Part::Name(own) => name = Some(own),
            }
        }
        let is_idle = |essence: &Essence| match name {
            _ if !path.is_empty() => essence.is_idle(&path),
            name => name.is_some_and(|name| essence.is_idle_individual(IndividualId(name))),
        };
        let iri = name.filter(|&name| !self.kb.ontology.terms().is_blank(name));
        Fragment {
            text: text.to_owned(),
            entity: iri.map(|name| self.kb.iri(name).into_owned()),
            idle: essence.is_some_and(is_idle),
            unsatisfiable: path.iter().any(|&concept| self.is_tinted(concept)),
        }
    }
}
