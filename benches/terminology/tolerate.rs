//! Brave and cautious questions about subsumptions near an unwanted one.

use std::time::{Duration, Instant};

use fastrand::Rng;
use owlq::{Control, Doubt, KnowledgeBase, Semantics};

use super::Result;

const ERRORS: usize = 20;
/// For each error.
const QUESTIONS: usize = 5;

/// The error is that a random class is below its grandparent. The questions ask whether that class
/// is below its ancestors, so the error touches them all.
pub fn run(kb: &KnowledgeBase) -> Result<()> {
    let (control, mut random) = (&Control::new(), Rng::with_seed(1));
    let hierarchy = kb.classify(control)?;
    let (mut preparing, mut brave, mut cautious) = (Vec::new(), Vec::new(), Vec::new());
    let mut classes = hierarchy.classes();
    random.shuffle(&mut classes);
    let ancestors = |&class: &_| {
        let line =
            std::iter::successors(Some(class), |&own| hierarchy.parents(own).first().copied());
        Vec::from_iter(line.skip(1).map(|ancestor| format!("SubClassOf({class} {ancestor})")))
    };
    for axioms in classes.iter().map(ancestors).filter(|line| line.len() > QUESTIONS).take(ERRORS) {
        let tolerating = |semantics| kb.tolerating(semantics, &[&axioms[1]], Doubt::All, control);
        timed(&mut preparing, || tolerating(Semantics::Brave))?;
        for axiom in &axioms[..QUESTIONS] {
            timed(&mut brave, || tolerating(Semantics::Brave)?.entails(axiom, control))?;
            timed(&mut cautious, || tolerating(Semantics::Cautious)?.entails(axiom, control))?;
        }
    }
    for (name, mut times) in [("conflicts", preparing), ("brave", brave), ("cautious", cautious)] {
        times.sort_unstable();
        let (count, slowest) = (times.len(), times.last().ok_or("the terminology is too shallow")?);
        println!(
            "{name:9} {:8.2?}  median of {count}, the slowest {slowest:.2?}",
            times[count / 2]
        );
    }
    Ok(())
}

fn timed<T>(times: &mut Vec<Duration>, work: impl FnOnce() -> T) -> T {
    let started = Instant::now();
    let result = work();
    times.push(started.elapsed());
    result
}
