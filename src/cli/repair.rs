//! `owlq repair`

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::Args;
use owlq::{
    Control, Diagnosis, Error, ExplainOptions, KnowledgeBase, Loader, RepairOptions, Target,
};
use serde_json::{Value, json};

use super::axioms::{Line, axioms_json, print_lines};
use super::explain::{Amount, Subject, conclude, stream};
use super::output::{Style, count, is_input, losses, replace_file, syntax_of};
use super::{Context, Failure, Format, Outcome, terminal};

#[derive(Args)]
#[command(after_help = "Examples:
  owlq repair pizza.owl --max 5
  owlq repair pizza.owl --class IceCream --apply 2 --output fixed.ofn")]
pub(super) struct Arguments {
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    amount: Amount,
    /// Write a copy without the axioms of this diagnosis, counted from 1
    #[arg(long, value_name = "N", requires = "output")]
    apply: Option<NonZeroUsize>,
    /// Where to write the copy: a .ofn, .owl or .ttl file that is none of the input
    #[arg(long, value_name = "FILE", requires = "apply")]
    output: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments, cx: &mut Context) -> Outcome {
    let wanted = arguments.apply.map(NonZeroUsize::get).zip(arguments.output.as_deref());
    if let Some((_, path)) = wanted {
        syntax_of(path)?;
        if is_input(cx.kb, path) {
            let message = format!("{} is part of the input; name another file", path.display());
            return Err(Failure::Usage(message));
        }
    }
    let mut options = RepairOptions::default();
    options.max = arguments.amount.max().map(|max| max.max(wanted.map_or(0, |(n, _)| n)));
    let (kb, control, target) = (cx.kb, cx.control, arguments.subject.target());
    let mut found = stream(cx, print, |report| kb.repair_each(target, &options, control, report))?;
    let is_sound = found.diagnoses.pop_if(|diagnosis| diagnosis.axioms.is_empty()).is_some();
    if !found.smallest_first {
        terminal::warning("each diagnosis is minimal, but smaller ones may exist");
    }
    let applied = match wanted.filter(|_| !found.diagnoses.is_empty() && found.halt.is_none()) {
        Some((number, path)) => Some(apply(cx, target, &found.diagnoses, number, path)?),
        None => None,
    };
    if cx.format == Format::Json {
        let diagnoses =
            found.diagnoses.iter().map(|one| json!({ "axioms": axioms_json(&one.axioms) }));
        cx.out.json(&json!({
            "diagnoses": Value::from_iter(diagnoses),
            "complete": found.complete,
            "smallest_first": found.smallest_first,
            "written": applied,
        }))?;
    } else if is_sound {
        let denial = arguments.subject.denial("The ontology is consistent and coherent");
        cx.out.line(Style::Caution, &format!("{denial}, so there is nothing to repair."))?;
    } else if found.diagnoses.is_empty() && found.complete {
        cx.out.line(Style::Caution, "It holds in every ontology, so no removal can help.")?;
    }
    conclude(cx, (found.diagnoses.len(), "diagnosis"), found.complete, found.halt.as_ref())
}

fn print(cx: &mut Context, number: usize, diagnosis: &Diagnosis) -> io::Result<()> {
    if diagnosis.axioms.is_empty() {
        return Ok(());
    }
    if number > 1 {
        writeln!(cx.out)?;
    }
    let size = count(diagnosis.axioms.len(), "axiom");
    cx.out.line(Style::Heading, &format!("Diagnosis {number}: remove {size}"))?;
    print_lines(cx, &Line::list(&diagnosis.axioms), 2)?;
    cx.out.flush()
}

/// Writes the repaired copy once it has been read back and checked, and returns its path.
fn apply(
    cx: &mut Context,
    target: Target,
    diagnoses: &[Diagnosis],
    number: usize,
    path: &Path,
) -> Result<String, Failure> {
    let known = count(diagnoses.len(), "diagnosis");
    let missing = || Failure::Usage(format!("cannot apply diagnosis {number}: found only {known}"));
    let repaired = cx.kb.repaired(diagnoses.get(number - 1).ok_or_else(missing)?);
    let mut bytes = Vec::new();
    repaired.write(syntax_of(path)?, &mut bytes)?;
    let name = path.display().to_string();
    let copy = Loader::new().load_text(&name, &String::from_utf8_lossy(&bytes))?;
    let (consistent, unsatisfiable) = match copy.unsatisfiable_classes(cx.control) {
        Err(Error::Inconsistent) => (false, 0),
        classes => (true, classes?.len()),
    };
    let still_broken = match target {
        Target::Ontology => !consistent || unsatisfiable > 0 && cx.kb.is_consistent(cx.control)?,
        _ => still_holds(&repaired, target, cx.control)?,
    };
    if still_broken {
        return Err(Failure::Usage(format!(
            "the copy failed its check, so {name} was not written"
        )));
    }
    replace_file(path, |out| out.write_all(&bytes))?;
    if let Some(losses) = losses(cx.kb) {
        terminal::warning(&losses);
    }
    if cx.format != Format::Json {
        let left = count(unsatisfiable, "unsatisfiable class");
        let report =
            format!("Wrote {name} without diagnosis {number}. It is consistent, with {left}.");
        writeln!(cx.out)?;
        cx.out.line(Style::Good, &report)?;
    }
    Ok(name)
}

fn still_holds(kb: &KnowledgeBase, target: Target, control: &Control) -> Result<bool, Error> {
    let found = kb.explain(target, &ExplainOptions::default(), control)?;
    found.halt.map_or(Ok(!found.justifications.is_empty()), |halt| Err(halt.into()))
}
