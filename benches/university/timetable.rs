//! A workload in which nearly all the time goes to tableau calls.
//!
//! Each programme has as many exams as there are slots, and exams that clash need different slots.
//! If all of a programme's exams clash, one must be in the last slot; no single model shows that,
//! and proving it takes a search of its own for each programme.

use crate::generator::NAMESPACE;

const SLOTS: usize = 5;

pub const QUERY: &str = "Q(?x) <- hasExam(?x, ?e), Evening(?e)";

/// The ontology, and how many answers the query has.
pub fn ontology(programmes: usize) -> (String, usize) {
    let slots: Vec<_> =
        (1..SLOTS).map(|n| format!(":Slot{n}")).chain([":Evening".into()]).collect();
    let mut axioms = vec![
        format!("ObjectPropertyRange(:hasExam ObjectUnionOf({}))", slots.join(" ")),
        "SymmetricObjectProperty(:clashesWith)".into(),
    ];
    axioms.extend(slots.iter().map(|slot| {
        format!("SubClassOf({slot} ObjectAllValuesFrom(:clashesWith ObjectComplementOf({slot})))")
    }));
    // In every fourth programme the first two exams may share a slot.
    let is_tight = |programme: &usize| !programme.is_multiple_of(4);
    for programme in 0..programmes {
        let exam = |number| format!(":p{programme}e{number}");
        for later in 0..SLOTS {
            axioms.push(format!("ObjectPropertyAssertion(:hasExam :p{programme} {})", exam(later)));
            let clashing = (0..later).filter(|_| later > 1 || is_tight(&programme));
            axioms.extend(clashing.map(|earlier| {
                format!("ObjectPropertyAssertion(:clashesWith {} {})", exam(earlier), exam(later))
            }));
        }
    }
    let text = format!("Prefix(:=<{NAMESPACE}>)\nOntology(\n{}\n)", axioms.join("\n"));
    (text, (0..programmes).filter(is_tight).count())
}
