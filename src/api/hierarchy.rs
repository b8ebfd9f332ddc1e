//! The class hierarchy.

use std::fmt;

use oxrdf::NamedNodeRef;
use rayon::slice::ParallelSliceMut;

use super::KnowledgeBase;
use crate::model::ClassId;
use crate::reasoner::Taxonomy;
use crate::{Control, Error};

/// The entailed hierarchy of the named classes, from `owl:Thing` down to `owl:Nothing`.
///
/// Every list is sorted by IRI, and is empty for a class that the ontology lacks.
#[derive(Clone, Copy)]
pub struct Hierarchy<'a> {
    kb: &'a KnowledgeBase,
    taxonomy: &'a Taxonomy<ClassId>,
}

impl KnowledgeBase {
    /// The class hierarchy, which is computed once.
    ///
    /// ```
    /// use owlq::oxrdf::NamedNodeRef;
    /// use owlq::{Control, KnowledgeBase};
    ///
    /// let kb = KnowledgeBase::load(["data/zoo.ttl"])?;
    /// let lion = NamedNodeRef::new("http://example.org/zoo#Lion")?;
    /// let parents = kb.classify(&Control::new())?.parents(lion);
    /// assert_eq!(parents[0].as_str(), "http://example.org/zoo#Carnivore");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn classify(&self, control: &Control) -> Result<Hierarchy<'_>, Error> {
        self.require_consistent(control)?;
        Ok(Hierarchy { kb: self, taxonomy: self.reasoner.classes(control)? })
    }
}

impl<'a> Hierarchy<'a> {
    /// `owl:Thing`
    pub const TOP: NamedNodeRef<'static> =
        NamedNodeRef::new_unchecked("http://www.w3.org/2002/07/owl#Thing");
    /// `owl:Nothing`
    pub const BOTTOM: NamedNodeRef<'static> =
        NamedNodeRef::new_unchecked("http://www.w3.org/2002/07/owl#Nothing");

    /// Every class, with the top and the bottom.
    pub fn classes(self) -> Vec<NamedNodeRef<'a>> {
        let mut iris: Vec<_> = self.taxonomy.members().iter().map(|c| self.kb.iri(c.0)).collect();
        iris.par_sort_unstable();
        iris
    }

    /// The other classes that are equivalent to this one.
    pub fn equivalents(self, class: NamedNodeRef<'_>) -> Vec<NamedNodeRef<'a>> {
        self.related(class, |class| {
            self.taxonomy.equivalents(class).iter().copied().filter(|&c| c != class).collect()
        })
    }

    /// The classes directly above.
    pub fn parents(self, class: NamedNodeRef<'_>) -> Vec<NamedNodeRef<'a>> {
        self.related(class, |class| self.taxonomy.parents(class))
    }

    /// The satisfiable classes directly below.
    pub fn children(self, class: NamedNodeRef<'_>) -> Vec<NamedNodeRef<'a>> {
        self.related(class, |class| {
            let children = self.taxonomy.children(class);
            if children.contains(&ClassId::NOTHING) { Vec::new() } else { children }
        })
    }

    /// Whether the first class is below the second or equivalent to it.
    pub fn is_subclass(self, sub: NamedNodeRef<'_>, sup: NamedNodeRef<'_>) -> bool {
        let known = self.find(sub).zip(self.find(sup));
        known.is_some_and(|(sub, sup)| self.taxonomy.is_below(sub, sup))
    }

    fn find(self, class: NamedNodeRef<'_>) -> Option<ClassId> {
        self.kb.ontology.terms().find_iri(class.as_str()).map(ClassId)
    }

    fn related(
        self,
        class: NamedNodeRef<'_>,
        relatives: impl FnOnce(ClassId) -> Vec<ClassId>,
    ) -> Vec<NamedNodeRef<'a>> {
        let classes = self.find(class).map(relatives).unwrap_or_default();
        let mut iris: Vec<_> = classes.iter().map(|class| self.kb.iri(class.0)).collect();
        iris.sort_unstable();
        iris
    }
}

impl fmt::Debug for Hierarchy<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Hierarchy").finish_non_exhaustive()
    }
}
