//! Measures how owlq scales with the data and with threads. Each figure is a ratio of two runs made
//! side by side, so it depends little on the machine.
//!
//! ```text
//! cargo bench --bench university                      # everything
//! cargo bench --bench university -- scaling [SIZE]    # SIZE and ten times as many universities
//! cargo bench --bench university -- threads
//! cargo bench --bench university -- write horn|disjunctive SIZE FOLDER
//! ```

mod generator;
mod timetable;

use std::error::Error;
use std::path::Path;
use std::time::Instant;

use generator::Variant;
use owlq::{Control, KnowledgeBase};

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

/// Each time is the best of this many runs.
const ROUNDS: usize = 3;
const PROGRAMMES: usize = 2000;

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [] => scaling(1).and_then(|()| threads()),
        ["scaling"] => scaling(1),
        ["scaling", size] => scaling(size.parse()?),
        ["threads"] => threads(),
        ["write", name @ ("horn" | "disjunctive"), size, folder] => {
            let variant = if name == "horn" { Variant::Horn } else { Variant::Disjunctive };
            let (_, triples) = generator::write(Path::new(folder), variant, size.parse()?)?;
            println!("wrote {triples} triples to {folder}");
            Ok(())
        }
        _ => Err("expected `scaling [SIZE]`, `threads` or `write VARIANT SIZE FOLDER`".into()),
    }
}

/// One step of a run: its name, its seconds, and how many triples or answers it had.
type Step = (&'static str, f64, usize);

fn timed(name: &'static str, work: impl FnOnce() -> Result<usize>) -> Result<Step> {
    let started = Instant::now();
    let count = work()?;
    Ok((name, started.elapsed().as_secs_f64(), count))
}

fn answer(kb: &KnowledgeBase, query: &str, control: &Control) -> Result<usize> {
    let answers = kb.query(query, control)?;
    answers.halt().map_or(Ok(answers.len()), |halt| Err(halt.clone().into()))
}

/// Runs the two settings in turn, and prints the best time of each step with their ratio.
fn compare(titles: [String; 2], run: impl Fn(usize) -> Result<Vec<Step>>) -> Result<[f64; 2]> {
    let mut best = [run(0)?, run(1)?];
    for side in (1..ROUNDS).flat_map(|_| [0, 1]) {
        best[side].iter_mut().zip(run(side)?).for_each(|(best, new)| best.1 = best.1.min(new.1));
    }
    println!("\n{:18}{:>24}{:>24}{:>8}", "", titles[0], titles[1], "ratio");
    let totals = best.each_ref().map(|steps| steps.iter().map(|step| step.1).sum::<f64>());
    for (&(name, first, first_count), &(_, second, second_count)) in best[0].iter().zip(&best[1]) {
        let cell = |seconds: f64, count| format!("{count:>12}{:>9.1} ms", seconds * 1e3);
        let ratio = second / first;
        println!("{name:18}{}{}{ratio:>8.2}", cell(first, first_count), cell(second, second_count));
    }
    Ok(totals)
}

fn scaling(size: u32) -> Result<()> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("university");
    for variant in [Variant::Horn, Variant::Disjunctive] {
        let sizes = [size, 10 * size];
        let write = |size: u32| generator::write(&folder.join(size.to_string()), variant, size);
        let data = [write(sizes[0])?, write(sizes[1])?];
        let [small, large] =
            compare(sizes.map(|size| format!("{variant:?}, size {size}")), |side| {
                let ((files, triples), control) = (&data[side], Control::new());
                let started = Instant::now();
                let kb = KnowledgeBase::load(files)?;
                let mut steps = vec![("load", started.elapsed().as_secs_f64(), *triples as usize)];
                steps.push(timed("consistency", || Ok(kb.is_consistent(&control)?.into()))?);
                for (name, query) in variant.queries() {
                    steps.push(timed(name, || answer(&kb, query, &control))?);
                }
                Ok(steps)
            })?;
        println!("ten times the data takes {:.1} times as long", large / small);
    }
    Ok(std::fs::remove_dir_all(folder)?)
}

fn threads() -> Result<()> {
    let (text, expected) = timetable::ontology(PROGRAMMES);
    let [one, two] = compare(["1 thread".into(), "2 threads".into()], |side| {
        rayon::ThreadPoolBuilder::new().num_threads(side + 1).build()?.install(|| {
            let (kb, control) = (KnowledgeBase::from_text(&text)?, Control::new());
            let consistency = timed("consistency", || Ok(kb.is_consistent(&control)?.into()))?;
            let query = timed("timetable", || answer(&kb, timetable::QUERY, &control))?;
            if query.2 != expected {
                return Err(format!("{} answers instead of {expected}", query.2).into());
            }
            Ok(vec![consistency, query])
        })
    })?;
    println!("two threads are {:.2} times as fast as one", one / two);
    Ok(())
}
