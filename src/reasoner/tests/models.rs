//! The reasoner against the semantics itself.

use super::cases::{Case, Checked, Failure, agree, for_random_cases};
use super::semantics::Interpretation;
use crate::Halt;
use crate::reasoner::Goal;

/// Up to this size, no model may contradict an entailment.
const SMALL: usize = 4;
/// Up to this size, some model must refute what is not entailed. SROIQ can force larger and even
/// infinite models, but the seeds of the tests do not.
const LARGE: usize = 12;

fn has_countermodel(case: &Case, goal: &Goal, size: usize) -> bool {
    let models = Interpretation::new(&case.ontology, size, &[]);
    models.c.can_be(!models.goal(goal))
}

fn check_entailments(case: &mut Case) -> Checked {
    let goals = case.goals(12);
    let small: Vec<_> = (1..=SMALL).map(|n| Interpretation::new(&case.ontology, n, &[])).collect();
    for goal in &goals {
        let is_entailed = match case.reasoner.entails(goal, &case.control) {
            Err(Halt::Undecided(_)) if matches!(goal, Goal::Match(_)) => continue,
            Err(halt) => return Err(Failure(halt.to_string())),
            Ok(verdict) => verdict,
        };
        let is_refuted = small.iter().any(|models| models.c.can_be(!models.goal(goal)))
            || !is_entailed && (SMALL + 1..=LARGE).any(|size| has_countermodel(case, goal, size));
        agree(is_entailed, !is_refuted, || format!("entailment of {}", case.show_goal(goal)))?;
        if is_entailed && *goal == Goal::Inconsistent {
            break;
        }
    }
    Ok(())
}

#[test]
fn a_goal_is_entailed_exactly_if_a_search_of_small_models_cannot_refute_it() {
    for_random_cases(300, check_entailments);
}
