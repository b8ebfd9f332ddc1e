//! Times classification and error-tolerant questions on a generated EL terminology, by default of
//! SNOMED CT's size.
//!
//! ```text
//! cargo bench --bench terminology                       # 300,000 classes
//! cargo bench --bench terminology -- classify CLASSES
//! cargo bench --bench terminology -- tolerate CLASSES
//! cargo bench --bench terminology -- write CLASSES FILE
//! ```

mod generator;
mod tolerate;

use std::error::Error;
use std::time::Instant;

use owlq::{Control, KnowledgeBase, Loader};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const CLASSES: usize = 300_000;

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [] => load(CLASSES).and_then(|kb| classify(&kb).and_then(|()| tolerate::run(&kb))),
        ["tolerate", classes] => tolerate::run(&load(classes.parse()?)?),
        ["classify", classes] => classify(&load(classes.parse()?)?),
        ["write", classes, file] => {
            Ok(std::fs::write(file, generator::terminology(classes.parse()?)?)?)
        }
        _ => Err("expected `classify CLASSES`, `tolerate CLASSES` or `write CLASSES FILE`".into()),
    }
}

fn load(classes: usize) -> Result<KnowledgeBase> {
    let text = generator::terminology(classes)?;
    let started = Instant::now();
    let kb = Loader::new().load_text("terminology.ofn", &text)?;
    println!("load      {:8.2?}  {} MB", started.elapsed(), text.len() / 1_000_000);
    Ok(kb)
}

fn classify(kb: &KnowledgeBase) -> Result<()> {
    let (control, started) = (Control::new(), Instant::now());
    let hierarchy = kb.classify(&control)?;
    let time = started.elapsed();
    let classes = hierarchy.classes();
    let links: usize = classes.iter().map(|&class| hierarchy.parents(class).len()).sum();
    let (count, calls) = (classes.len(), control.tableau_calls());
    println!("classify  {time:8.2?}  {count} classes, {links} direct links, {calls} tableau calls");
    for (phase, time) in control.phases() {
        println!("  {phase:12} {time:8.2?}");
    }
    Ok(())
}
