//! The saturation against the tableau.

use fixedbitset::FixedBitSet;

use super::*;
use crate::model::{Axiom, Characteristic, Concept, ConceptId, Ontology};
use crate::reasoner::tests::{Generator, Logic, parse};
use crate::reasoner::{Goal, Reasoner, follows};

/// Checks both bounds of every class by tableau calls, and tells whether all were exact.
fn is_exact_and_agrees(ontology: Ontology, case: &str) -> bool {
    let (reasoner, control) = (Reasoner::new(ontology.into()), &Control::new());
    if !reasoner.is_consistent(control).unwrap() {
        return true;
    }
    let terms = reasoner.ontology().terms();
    let classes =
        reasoner.ontology().signature().classes().chain([ClassId::THING, ClassId::NOTHING]);
    let classes: Vec<_> = classes.collect();
    let estimates = estimate(terms, reasoner.program(control).unwrap(), &classes, control).unwrap();
    for (&sub, estimate) in classes.iter().zip(&estimates) {
        for &sup in &classes {
            let goal = Goal::Axiom(Axiom::SubClassOf(terms.class(sub), terms.class(sup)));
            if let Some(verdict) = estimate.is_below(sup) {
                let pair = [sub, sup].map(|class| terms.name(class.0));
                assert_eq!(Ok(verdict), reasoner.entails(&goal, control), "{case}: {pair:?}");
            }
        }
    }
    estimates.iter().all(Estimate::is_exact)
}

#[test]
fn the_saturation_alone_gives_the_tableaus_hierarchy_in_el() {
    for seed in 0..300 {
        let ontology = Generator::new(seed, Logic::El).ontology(12);
        assert!(is_exact_and_agrees(ontology, &format!("seed {seed}")), "seed {seed}");
    }
}

#[test]
fn the_bounds_hold_in_every_logic() {
    for (logic, seed) in Logic::ALL.into_iter().flat_map(|l| (0..150).map(move |seed| (l, seed))) {
        is_exact_and_agrees(Generator::new(seed, logic).ontology(7), &format!("{logic:?} {seed}"));
    }
}

/// An axiom of Horn-SHIQ, in shapes that make successors and predecessors merge.
fn horn_axiom(generator: &mut Generator) -> Axiom {
    let terms = generator.terms.clone();
    let [a, b, c] = [(); 3].map(|()| terms.class(generator.class()));
    let (role, other) = (generator.role(), generator.role());
    let below = |concept| Axiom::SubClassOf(a, terms.concept(concept));
    match generator.rng.u8(..16) {
        0..6 => below(Concept::Some(role, b)),
        6 | 7 => below(Concept::All(role, b)),
        8 => below(Concept::Max(1, role, b)),
        9 => below(Concept::Max(1, role, ConceptId::THING)),
        10 => Axiom::Characteristic(Characteristic::Functional, role),
        11 | 12 => Axiom::SubObjectPropertyOf(role, other),
        13 => Axiom::SubClassOf(terms.and([a, b]), c),
        14 => Axiom::SubClassOf(terms.concept(Concept::Some(role, b)), a),
        _ => Axiom::DisjointClasses([a, b].into()),
    }
}

#[test]
fn the_saturation_alone_gives_the_tableaus_hierarchy_in_horn_shiq() {
    for seed in 0..500 {
        let mut generator = Generator::new(seed, Logic::Shiq);
        let more = ["F", "G", "H"].map(|name| ClassId(generator.terms.iri(&format!("urn:{name}"))));
        generator.classes.extend(more);
        let axioms: Vec<_> = (0..14).map(|_| horn_axiom(&mut generator)).collect();
        let case = format!("seed {seed}");
        assert!(is_exact_and_agrees(generator.ontology_of(axioms), &case), "{case}");
    }
}

#[test]
fn harmless_disjunctions_counting_and_data_need_no_tableau() {
    let ontology = parse(
        "EquivalentClasses(:Safe ObjectIntersectionOf(:Food ObjectAllValuesFrom(:has :Plant)))
         SubClassOf(:Stew ObjectIntersectionOf(:Food ObjectExactCardinality(2 :has :Meat)))
         SubClassOf(:Meat DataSomeValuesFrom(:grams xsd:integer))
         SubClassOf(:Salad ObjectIntersectionOf(:Food ObjectAllValuesFrom(:has :Herb)))
         SubClassOf(:Herb :Plant)
         FunctionalDataProperty(:grams)
         SubClassOf(:Odd ObjectIntersectionOf(DataHasValue(:grams \"1\"^^xsd:integer)
                                              DataHasValue(:grams \"2\"^^xsd:integer)))",
    );
    assert!(is_exact_and_agrees(ontology, "food"));
}

#[test]
fn the_inference_graph_decides_every_subset_as_the_tableau_does() {
    let (control, mut entailed) = (&Control::new(), 0);
    for seed in 0..300 {
        let mut generator = Generator::new(seed, Logic::El);
        let mut axioms: Vec<_> = (0..12).map(|_| generator.axiom()).collect();
        axioms.retain(|axiom| !axiom.is_fact());
        if seed % 3 == 0 {
            axioms.push(Axiom::ObjectPropertyRange(generator.role(), generator.concept(1)));
        }
        let ontology = generator.ontology_of(axioms);
        let (terms, axioms): (_, Vec<_>) = (ontology.terms(), ontology.logical_axioms().collect());
        let goal = Goal::Axiom(Axiom::SubClassOf(generator.concept(1), generator.concept(1)));
        let graph = InferenceGraph::new(terms, axioms.iter().map(|a| a.1), &goal, control).unwrap();
        let Some(graph) = graph else { continue };
        let holds =
            |set: &FixedBitSet| follows(terms, set.ones().map(|at| axioms[at]), &goal, control);
        for _ in 0..6 {
            let mut within = FixedBitSet::with_capacity(axioms.len());
            within.extend((0..axioms.len()).filter(|_| generator.rng.u8(..4) > 0));
            let support = graph.support(&within);
            assert_eq!(holds(&within), Ok(support.is_some()), "seed {seed}");
            if let Some(support) = support {
                let relevant = graph.relevant(&within);
                assert!(support.is_subset(&relevant) && relevant.is_subset(&within));
                assert_eq!(holds(&support), Ok(true), "seed {seed}");
                entailed += 1;
            }
        }
    }
    assert!(entailed > 100);
}
