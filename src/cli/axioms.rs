//! Axioms and justifications, for people and as JSON.

use std::io::{self, Write};

use owlq::{ClashKind, Justification, StatedAxiom, Step, Witness};
use serde_json::{Value, json};

use super::Context;
use super::output::{Style, safe};

/// Sources line up in a column, unless an axiom is wider than this.
const SOURCE_COLUMN: usize = 72;
/// Deeper steps are not indented further.
const MAX_DEPTH: usize = 12;

/// An axiom on a line of its own.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub(super) axiom: &'a StatedAxiom,
    pub(super) depth: usize,
    pub(super) generalised: &'a [String],
}

impl<'a> Line<'a> {
    pub(super) fn list(axioms: &'a [StatedAxiom]) -> Vec<Self> {
        axioms.iter().map(|axiom| Self { axiom, depth: 0, generalised: &[] }).collect()
    }

    pub(super) fn chain(justification: &'a Justification) -> Vec<Self> {
        let line = |Step { axiom, depth, generalised, .. }: &'a Step| Self {
            axiom,
            depth: MAX_DEPTH.min(*depth),
            generalised,
        };
        justification.steps.iter().map(line).collect()
    }

    /// The line that says what matters of the axiom, if not all of it does.
    pub(super) fn remark(&self) -> Option<String> {
        (!self.generalised.is_empty()).then(|| format!("needed: {}", self.generalised.join("; ")))
    }

    fn width(&self) -> usize {
        2 * self.depth + unicode_width::UnicodeWidthStr::width(&*safe(self.axiom.text()))
    }
}

/// Prints each axiom with its source, `indent` columns in.
pub(super) fn print_lines(cx: &mut Context, lines: &[Line], indent: usize) -> io::Result<()> {
    let column = lines.iter().map(Line::width).filter(|&width| width <= SOURCE_COLUMN).max();
    let unnumbered = if cx.interactive { "   " } else { "" };
    for line in lines {
        let margin = " ".repeat(indent + 2 * line.depth);
        let number = cx.number(line.axiom);
        write!(cx.out, "{number}{margin}")?;
        for fragment in line.axiom.fragments() {
            let text = match (fragment.idle, fragment.unsatisfiable) {
                (true, _) => cx.out.paint(Style::Faint, &fragment.text),
                (_, true) => cx.out.paint(Style::Bad, &fragment.text),
                _ => safe(&fragment.text).into_owned(),
            };
            write!(cx.out, "{text}")?;
        }
        let gap = " ".repeat(2 + column.unwrap_or(0).saturating_sub(line.width()));
        cx.out.line(Style::Faint, &format!("{gap}{}", line.axiom.source()))?;
        if let Some(remark) = line.remark() {
            cx.out.line(Style::Caution, &format!("{unnumbered}{margin}↳ {remark}"))?;
        }
    }
    Ok(())
}

/// Prints a numbered justification with its clash, and flushes.
pub(super) fn print_justification(
    cx: &mut Context,
    number: usize,
    justification: &Justification,
) -> io::Result<()> {
    if number > 1 {
        writeln!(cx.out)?;
    }
    cx.out.line(Style::Heading, &format!("Justification {number}"))?;
    print_lines(cx, &Line::chain(justification), 2)?;
    if justification.steps.is_empty() {
        writeln!(cx.out, "  No axiom is needed: it holds in every ontology.")?;
    }
    if let Some(clash) = &justification.clash {
        cx.out.line(Style::Bad, &format!("  Clash: {}", clash.sentence))?;
    }
    for Witness { variable, values, .. } in &justification.witnesses {
        let sentence = match &values[..] {
            [] => format!("  {variable} exists, but these axioms do not name it."),
            [only] => format!("  {variable} is {only}."),
            cases => format!("  {variable} is {}, depending on the case.", cases.join(" or ")),
        };
        cx.out.line(Style::Good, &sentence)?;
    }
    cx.out.flush()
}

fn axiom_json(axiom: &StatedAxiom) -> Value {
    json!({ "ofn": axiom.ofn(), "text": axiom.text(), "source": axiom.source() })
}

pub(super) fn axioms_json(axioms: &[StatedAxiom]) -> Value {
    axioms.iter().map(axiom_json).collect()
}

pub(super) fn justification_json(justification: &Justification) -> Value {
    let step = |step: &Step| {
        let mut value = axiom_json(&step.axiom);
        value["depth"] = step.depth.into();
        if !step.generalised.is_empty() {
            value["generalised"] = json!(step.generalised);
        }
        value
    };
    let mut value = json!({ "axioms": Value::from_iter(justification.steps.iter().map(step)) });
    if let Some(clash) = &justification.clash {
        let kind = match clash.kind {
            ClashKind::Cardinality => "cardinality",
            ClashKind::Datatype => "datatype",
            _ => "complement",
        };
        value["clash"] = json!({ "kind": kind, "path": clash.path, "sentence": clash.sentence });
    }
    for Witness { variable, values, .. } in &justification.witnesses {
        value["witnesses"][variable] = json!(values);
    }
    value
}
