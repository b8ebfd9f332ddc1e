//! Reasoning from scratch over any set of axioms, with or without a trace.

use hashbrown::HashSet;

use super::goal::{Goal, Prover, decide};
use super::normalize::{Normalized, Normalizer, Origin, inclusions, with_origins};
use super::tableau::Tableau;
use crate::model::{Axiom, AxiomId, IndividualId, NameId, RuleAtom, Terms, vocabulary};
use crate::{Control, Halt};

/// How often the search for a match is repeated with more of the model built.
const DEEPENINGS: u32 = 3;

/// Whether the goal follows from just these axioms. The cost depends on them alone, and not on
/// the size of the ontology that they come from.
pub(crate) fn follows<'a>(
    terms: &Terms,
    axioms: impl Iterator<Item = (AxiomId, &'a Axiom)> + Clone,
    goal: &Goal,
    control: &Control,
) -> Result<bool, Halt> {
    let axioms: Vec<_> = with_origins(axioms).collect();
    decide(terms, goal, &mut Scratch::new(terms, &axioms, control))
}

/// Like [`follows`], but if the goal follows it names, in sorted order, a subset of the axioms
/// that suffices: usually a small one, not always a minimal one.
pub(crate) fn trace<'a>(
    terms: &Terms,
    axioms: impl Iterator<Item = (AxiomId, &'a Axiom)> + Clone,
    goal: &Goal,
    control: &Control,
) -> Result<Option<Vec<AxiomId>>, Halt> {
    let stated: Vec<_> = with_origins(axioms.clone()).collect();
    let mut scratch = Scratch { used: Some(Vec::new()), ..Scratch::new(terms, &stated, control) };
    if !decide(terms, goal, &mut scratch)? {
        return Ok(None);
    }
    let mut used = scratch.used.unwrap_or_default();
    used.sort_unstable();
    used.dedup();
    // A rule may have fired on an individual that only some other axiom names.
    let kept = axioms.clone().filter(|(id, _)| used.binary_search(id).is_ok());
    let has_rules =
        kept.clone().any(|(_, axiom)| matches!(axiom, Axiom::Rule(_) | Axiom::HasKey(..)));
    if has_rules && !follows(terms, kept, goal, control)? {
        used = axioms.map(|(id, _)| id).collect();
        used.sort_unstable();
    }
    Ok(Some(used))
}

pub(super) struct Scratch<'a> {
    terms: &'a Terms,
    axioms: &'a [(Origin, &'a Axiom)],
    /// Individuals to which rules apply although no axiom mentions them.
    pub(super) declared: Vec<IndividualId>,
    control: &'a Control,
    /// When tracing, the axioms of the proofs so far.
    used: Option<Vec<AxiomId>>,
}

impl<'a> Scratch<'a> {
    pub(super) fn new(
        terms: &'a Terms,
        axioms: &'a [(Origin, &'a Axiom)],
        control: &'a Control,
    ) -> Self {
        Self { terms, axioms, declared: Vec::new(), control, used: None }
    }

    fn normalizer(&self, more: &[Axiom]) -> Result<Normalizer<'a>, Halt> {
        let all = self.axioms.iter().copied().chain(more.iter().map(|axiom| (Origin::NONE, axiom)));
        let mut normalizer = Normalizer::new(self.terms, all, self.control)?;
        self.declared.iter().for_each(|&individual| normalizer.individual(individual));
        Ok(normalizer)
    }

    /// Runs the tableau, and returns it if it stays open.
    fn search<'p>(
        &mut self,
        problem: &'p Normalized,
        asked: &[Axiom],
        unblocked: u32,
    ) -> Result<Option<Tableau<'p>>, Halt>
    where
        'a: 'p,
    {
        let mut tableau =
            Tableau::new(&problem.program, self.terms, self.control).unblocked_to(unblocked);
        if self.used.is_some() {
            tableau = tableau.tracing();
        }
        if tableau.run(&problem.facts)? {
            return Ok(Some(tableau));
        }
        if self.used.is_some() {
            let traced = self.with_hierarchy(tableau.used_axioms(), asked);
            self.used.get_or_insert_default().extend(traced);
        }
        Ok(None)
    }

    /// Adds the axioms that are compiled into the program and so leave no trace: the inclusions
    /// and definitions that lead on from the properties and datatypes of the proof.
    fn with_hierarchy(&self, mut used: Vec<AxiomId>, asked: &[Axiom]) -> Vec<AxiomId> {
        let mut reached: HashSet<NameId> = HashSet::new();
        reached.extend([vocabulary::OWL_TOP_OBJECT_PROPERTY, vocabulary::OWL_TOP_DATA_PROPERTY]);
        let mut fresh: Vec<_> = asked.iter().collect();
        let mut waiting = Vec::new();
        for &(origin, axiom) in self.axioms {
            let Some(id) = origin.axiom() else { continue };
            if used.binary_search(&id).is_ok() {
                fresh.push(axiom);
            } else if !axiom.is_fact() {
                waiting.extend(Some((id, axiom, premises(axiom))).filter(|w| !w.2.is_empty()));
            }
        }
        loop {
            for axiom in fresh.drain(..) {
                self.terms.axiom_entities(axiom, |entity| reached.extend([entity.name]));
            }
            let is_reached = |names: &Vec<NameId>| names.iter().all(|name| reached.contains(name));
            for (id, axiom, _) in waiting.extract_if(.., |w| w.2.iter().any(is_reached)) {
                used.push(id);
                fresh.push(axiom);
            }
            if fresh.is_empty() {
                return used;
            }
        }
    }
}

/// For an axiom that is compiled in, the sets of names that it says something about.
fn premises(axiom: &Axiom) -> Vec<Vec<NameId>> {
    match axiom {
        Axiom::SubDataPropertyOf(sub, _) => vec![vec![sub.0]],
        Axiom::EquivalentDataProperties(all) | Axiom::DisjointDataProperties(all) => {
            all.iter().map(|property| vec![property.0]).collect()
        }
        Axiom::DatatypeDefinition(datatype, _) => vec![vec![datatype.0]],
        _ => {
            let chains = inclusions(axiom).into_iter();
            chains.map(|(chain, _)| chain.iter().map(|role| role.property().0).collect()).collect()
        }
    }
}

impl Prover for Scratch<'_> {
    fn refutes(&mut self, denial: &[Axiom]) -> Result<bool, Halt> {
        self.refutes_globally(denial)
    }

    fn refutes_globally(&mut self, denial: &[Axiom]) -> Result<bool, Halt> {
        let problem = self.normalizer(denial)?.finish()?;
        Ok(self.search(&problem, denial, 0)?.is_none())
    }

    /// With the match forbidden, a closed tableau proves that there always is one, and a model
    /// without one refutes that. If the match lies beyond a blocked node, more is built.
    fn must_match(&mut self, atoms: &[RuleAtom]) -> Result<bool, Halt> {
        let mut normalizer = self.normalizer(&[])?;
        let rule = normalizer.forbid(atoms)?;
        let problem = normalizer.finish()?;
        let asked =
            Axiom::Rule(Box::new(crate::model::Rule { body: atoms.to_vec(), head: Vec::new() }));
        for round in 0..=DEEPENINGS {
            let unblocked = round * (1 + atoms.len().min(4) as u32 / 2);
            let Some(open) = self.search(&problem, std::slice::from_ref(&asked), unblocked)? else {
                return Ok(true);
            };
            if open.avoids(&problem.program.join_rules()[rule])? {
                return Ok(false);
            }
        }
        Err(Halt::Undecided(
            "a cycle of the query may or may not close among unnamed elements".into(),
        ))
    }

    fn states(&mut self, axiom: &Axiom) -> bool {
        let axiom = axiom.clone().canonical();
        let found = self.axioms.iter().find(|(_, stated)| **stated == axiom);
        if let (Some(used), Some((origin, _))) = (&mut self.used, found) {
            used.extend(origin.axiom());
        }
        found.is_some()
    }
}
