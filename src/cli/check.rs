//! `owlq check`

use std::io::Write;

use clap::Args;
use serde_json::json;

use super::output::{Style, count};
use super::{Context, Format, Outcome, Status};

#[derive(Args, Default)]
#[command(after_help = "Example:\n  owlq check schema.owl data.ttl")]
pub(super) struct Arguments {
    /// Do not look for unsatisfiable classes
    #[arg(long)]
    consistency_only: bool,
}

pub(super) fn run(arguments: &Arguments, cx: &mut Context) -> Outcome {
    let consistent = cx.kb.is_consistent(cx.control)?;
    if cx.format != Format::Json {
        match consistent {
            true => cx.out.line(Style::Good, "The ontology is consistent.")?,
            false => cx.out.line(Style::Bad, "The ontology is inconsistent.")?,
        }
        cx.out.flush()?;
    }
    if consistent && !arguments.consistency_only {
        return check_classes(cx);
    }
    if cx.format == Format::Json {
        cx.out.json(&json!({ "consistent": consistent }))?;
    } else if !consistent {
        cx.hint(&format!("{} shows why", cx.command("explain")))?;
    }
    Ok(Status::verdict(consistent))
}

fn check_classes(cx: &mut Context) -> Outcome {
    let classes = match cx.kb.unsatisfiable_classes(cx.control) {
        Err(owlq::Error::Halted(halt)) => {
            if cx.format == Format::Json {
                cx.out.json(&json!({ "consistent": true, "complete": false }))?;
            }
            return Ok(Status::incomplete("the classes were not checked", &halt));
        }
        classes => classes?,
    };
    if cx.format == Format::Json {
        let iris: Vec<_> = classes.iter().map(|class| class.as_str()).collect();
        cx.out.json(&json!({ "consistent": true, "unsatisfiable": iris }))?;
    } else if classes.is_empty() {
        cx.out.line(Style::Good, "Every class is satisfiable.")?;
    } else {
        cx.out.line(Style::Bad, &format!("{}:", count(classes.len(), "unsatisfiable class")))?;
        for class in &classes {
            let name = cx.name(class.as_ref());
            writeln!(cx.out, "  {name}")?;
        }
        cx.hint(&format!("{} finds the root causes", cx.command("debug")))?;
    }
    Ok(Status::verdict(classes.is_empty()))
}
