//! Places a class expression among the classes.

use hashbrown::HashMap;
use rayon::prelude::*;

use super::Taxonomy;
use crate::model::{Axiom, ClassId, ConceptId, NameId};
use crate::reasoner::{Goal, Reasoner};
use crate::{Control, Halt};

/// Stands for the expression in `expression ⊑ MARKER`.
const MARKER: ClassId = ClassId(NameId::fresh(0));

impl Reasoner {
    pub(super) fn find_superclasses(
        &self,
        concept: ConceptId,
        control: &Control,
    ) -> Result<Vec<ClassId>, Halt> {
        let mut classes = match self.is_consistent(control)? {
            true => self.subsumers_of(concept, control)?,
            false => vec![ClassId::NOTHING],
        };
        if classes.contains(&ClassId::NOTHING) {
            return Ok(self.class_names());
        }
        classes.push(ClassId::THING);
        classes.retain(|&class| self.has_class(class));
        classes.sort_unstable();
        classes.dedup();
        Ok(classes)
    }

    pub(super) fn find_subclasses(
        &self,
        concept: ConceptId,
        control: &Control,
    ) -> Result<Vec<ClassId>, Halt> {
        let mut classes = self.class_names();
        if !self.is_consistent(control)? {
            return Ok(classes);
        }
        let mut verdicts = self.verdicts_of_saturation(concept, &classes, control)?;
        if verdicts.len() < classes.len() {
            let taxonomy = self.classes(control)?;
            let superclasses = self.superclasses(concept, control)?;
            let mut search = Search { taxonomy, verdicts };
            search.require(&superclasses);
            search.run(control, |class| {
                let sub = self.ontology().terms().class(class);
                self.entails(&Goal::Axiom(Axiom::SubClassOf(sub, concept)), control)
            })?;
            verdicts = search.verdicts;
        }
        classes.retain(|class| verdicts.get(class) == Some(&true));
        Ok(classes)
    }

    /// Saturates with `concept ⊑ MARKER`, which decides most classes in one pass.
    fn verdicts_of_saturation(
        &self,
        concept: ConceptId,
        classes: &[ClassId],
        control: &Control,
    ) -> Result<HashMap<ClassId, bool>, Halt> {
        let marking = Axiom::SubClassOf(concept, self.ontology().terms().class(MARKER));
        let estimates = self.estimate_under(&[marking], classes, control)?;
        let verdicts = estimates.iter().map(|estimate| estimate.is_below(MARKER));
        Ok(classes.iter().zip(verdicts).filter_map(|(&class, v)| Some((class, v?))).collect())
    }
}

/// Finds the classes with a property that subclasses inherit.
struct Search<'a> {
    taxonomy: &'a Taxonomy<ClassId>,
    verdicts: HashMap<ClassId, bool>,
}

impl Search<'_> {
    /// Rules out the classes that are not below all of these.
    fn require(&mut self, superclasses: &[ClassId]) {
        for &class in self.taxonomy.members() {
            if !superclasses.iter().all(|&above| self.taxonomy.is_below(class, above)) {
                self.verdicts.insert(class, false);
            }
        }
    }

    /// Tests from the bottom up, in parallel batches: a class that fails takes its ancestors along.
    fn run(
        &mut self,
        control: &Control,
        test: impl Fn(ClassId) -> Result<bool, Halt> + Sync,
    ) -> Result<(), Halt> {
        self.verdicts.insert(ClassId::NOTHING, true);
        for (class, verdict) in std::mem::take(&mut self.verdicts) {
            self.record(class, verdict);
        }
        let mut order = self.taxonomy.top_down().rev();
        loop {
            control.check()?;
            let open = order.by_ref().filter(|class| !self.verdicts.contains_key(class));
            let batch: Vec<_> = open.take(32).collect();
            if batch.is_empty() {
                return Ok(());
            }
            let verdicts = batch.par_iter().map(|&c| test(c)).collect::<Result<Vec<_>, _>>()?;
            batch
                .into_iter()
                .zip(verdicts)
                .for_each(|(class, verdict)| self.record(class, verdict));
        }
    }

    /// Notes a verdict for the class, and for all that it carries over to.
    fn record(&mut self, class: ClassId, verdict: bool) {
        let taxonomy = self.taxonomy;
        let mut open = vec![class];
        while let Some(class) = open.pop() {
            if !self.verdicts.contains_key(&class) {
                self.verdicts.extend(taxonomy.equivalents(class).iter().map(|&c| (c, verdict)));
                open.extend(if verdict {
                    taxonomy.children(class)
                } else {
                    taxonomy.parents(class)
                });
            }
        }
    }
}
