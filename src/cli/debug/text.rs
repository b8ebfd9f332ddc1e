//! The report for a terminal, and as Markdown.

use std::io::{self, Write};

use super::outline::{Item, Outline, Word};
use crate::cli::Context;
use crate::cli::axioms::print_lines;
use crate::cli::output::{Style, safe};

/// The item's heading, with each name passed through `name`.
fn heading(cx: &Context, item: &Item, name: fn(&str) -> String) -> String {
    let word = |word: &Word| match word {
        Word::Text(text) => safe(text).into_owned(),
        Word::Name(iri) => name(&cx.kb.display_name(*iri)),
        Word::Mips(number) => number.to_string(),
    };
    item.heading.iter().map(word).collect()
}

pub(super) fn table(cx: &mut Context, outline: &Outline) -> io::Result<()> {
    let style = if outline.sections.is_empty() { Style::Good } else { Style::Bad };
    cx.out.line(style, &outline.summary)?;
    for section in &outline.sections {
        let title = cx.out.paint(Style::Heading, section.title);
        write!(cx.out, "\n{title}  ")?;
        cx.out.line(Style::Faint, section.meaning)?;
        for item in &section.items {
            let heading = heading(cx, item, |name| safe(name).into_owned());
            if !heading.is_empty() {
                writeln!(cx.out, "  {heading}")?;
            }
            print_lines(cx, &item.lines, if heading.is_empty() { 2 } else { 4 })?;
            if let Some(clash) = item.clash {
                cx.out.line(Style::Bad, &format!("    Clash: {clash}"))?;
            }
        }
        if let Some(rest) = &section.rest {
            cx.out.line(Style::Faint, &format!("  {rest}"))?;
        }
    }
    Ok(())
}

/// Whatever comes from an ontology goes into code spans, where no markup, link or mention works.
pub(super) fn markdown(cx: &mut Context, outline: &Outline) -> io::Result<()> {
    writeln!(cx.out, "## Ontology report\n\n**{}**", outline.summary)?;
    for section in &outline.sections {
        writeln!(cx.out, "\n### {}\n\n{}\n", section.title, section.meaning)?;
        for item in &section.items {
            let heading = heading(cx, item, code);
            let mut depth = 0;
            if !heading.is_empty() {
                writeln!(cx.out, "- {heading}")?;
                depth = 1;
            }
            for line in &item.lines {
                let (text, source) = (code(line.axiom.text()), code(line.axiom.source()));
                let remark = line.remark().map(|remark| format!(" ↳ {}", code(&remark)));
                let margin = "  ".repeat(depth + line.depth);
                writeln!(cx.out, "{margin}- {text} ({source}){}", remark.unwrap_or_default())?;
            }
            if let Some(clash) = item.clash {
                writeln!(cx.out, "  - **Clash:** {}", code(clash))?;
            }
        }
        if let Some(rest) = &section.rest {
            writeln!(cx.out, "\n{rest}")?;
        }
    }
    Ok(())
}

/// A code span, fenced by more backticks than the text has in a row.
fn code(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, pad) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{fence}{pad}{}{pad}{fence}", safe(text))
}
