//! Finds the subclasses of many class expressions with one classification.

use crate::model::{Axiom, ClassId, ConceptId};
use crate::reasoner::Reasoner;
use crate::{Control, Halt};

impl Reasoner {
    /// [`Self::subclasses`] for each expression. With a fresh class `Mark` and the axiom
    /// `expression ⊑ Mark`, a class is below the expression exactly if it is below `Mark`.
    pub(crate) fn subclasses_of_each(
        &self,
        concepts: &[ConceptId],
        control: &Control,
    ) -> Result<Vec<Vec<ClassId>>, Halt> {
        let terms = self.ontology().terms();
        let mark = |number| ClassId(terms.blank(&format!("?mark {number}")));
        let marks: Vec<_> = (0..concepts.len()).map(mark).collect();
        let marking =
            concepts.iter().zip(&marks).map(|(&c, &m)| Axiom::SubClassOf(c, terms.class(m)));
        // These say nothing, but keep the classes that only facts or declarations mention.
        let mention = |class| Axiom::SubClassOf(terms.class(class), ConceptId::THING);
        let added = marking.chain(self.class_names().into_iter().map(mention));
        let marked = self.with_schema_axioms(added, control)?;
        let taxonomy = marked.classes(control)?;
        let below = |&mark| taxonomy.descendants(mark).into_iter().filter(|&c| self.has_class(c));
        Ok(marks.iter().map(|mark| below(mark).collect()).collect())
    }
}
