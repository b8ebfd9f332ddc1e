//! Loads the zoo once, asks it from several threads, explains an entailment, and cancels a query.
//!
//! Run it in the project's folder with `cargo run --example embed`.

use std::thread;
use std::time::Duration;

use owlq::{Control, Error, ExplainOptions, KnowledgeBase, Target};

fn main() -> Result<(), Error> {
    let zoo = KnowledgeBase::load(["data/zoo.ttl"])?;
    let control = Control::new().with_timeout(Duration::from_secs(10));

    let queries = ["Q(?x) <- Carnivore(?x)", "SELECT ?x { ?x :caresFor [ a :Lion ] }"];
    let results = thread::scope(|scope| {
        let running = queries.map(|query| scope.spawn(|| zoo.query(query, &control)));
        running.map(|thread| thread.join().expect("a query does not panic"))
    });
    for (query, answers) in queries.into_iter().zip(results) {
        println!("{query}");
        for row in answers?.rows() {
            println!("  {row}");
        }
    }

    let claim = Target::Axiom("leo Type Carnivore");
    println!("Why is leo a carnivore?");
    for justification in zoo.explain(claim, &ExplainOptions::default(), &control)?.justifications {
        for axiom in justification.axioms() {
            println!("  {axiom}  ({})", axiom.source());
        }
    }

    // A clone of a control can stop the work from any thread. What was found is still true.
    control.cancel();
    match zoo.query("Q(?x, ?c) <- Type(?x, ?c)", &control) {
        Ok(answers) => println!("{} rows before the stop: {:?}", answers.len(), answers.halt()),
        Err(error) => println!("stopped: {error}"),
    }
    Ok(())
}
