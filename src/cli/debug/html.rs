//! The report as one page that needs no script and no network. A name links to its glossary entry,
//! which the style sheet shows in a side panel while it is the link's target.

use std::io::{self, Write};

use hashbrown::{HashMap, HashSet};
use owlq::oxrdf::NamedNodeRef;
use owlq::{DebugReport, Fragment, GlossaryEntry, KnowledgeBase};

use super::graph;
use super::outline::{Item, Outline, Section, Word};
use crate::cli::Context;
use crate::cli::axioms::Line;
use crate::cli::output::safe;

const HEAD: &str = concat!(
    "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n",
    "<meta http-equiv=\"Content-Security-Policy\" ",
    "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n",
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n",
    "<title>Ontology report</title>\n<style>\n",
    include_str!("report.css"),
    "</style>",
);

/// Text that stays text, in an element or a quoted attribute.
pub(super) fn escaped(text: &str) -> String {
    safe(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

pub(super) struct Page<'a> {
    pub(super) kb: &'a KnowledgeBase,
    entries: HashMap<NamedNodeRef<'a>, usize>,
    unsatisfiable: HashSet<NamedNodeRef<'a>>,
    shown_mips: usize,
}

pub(super) fn page(cx: &mut Context, report: &DebugReport, outline: &Outline) -> io::Result<()> {
    let items = outline.sections.iter().flat_map(|section| &section.items);
    let page = Page {
        kb: cx.kb,
        entries: report.glossary.iter().map(|entry| entry.iri.as_ref()).zip(0..).collect(),
        unsatisfiable: report.classes.iter().map(|class| class.iri.as_ref()).collect(),
        shown_mips: items.filter_map(|item| item.mips).max().unwrap_or(0),
    };
    let files = escaped(&Vec::from_iter(cx.kb.files().map(|f| f.display().to_string())).join(", "));
    let out = &mut cx.out;
    writeln!(out, "{HEAD}\n<main>\n<h1>Ontology report</h1>\n<p class=\"faint\">{files}</p>")?;
    writeln!(out, "<p class=\"summary\">{}</p>", escaped(&outline.summary))?;
    if !outline.sections.is_empty() {
        writeln!(out, "{}", navigation(outline, !report.classes.is_empty()))?;
    }
    for (number, section) in outline.sections.iter().enumerate() {
        writeln!(out, "{}", page.section(number, section))?;
    }
    if !report.classes.is_empty() {
        writeln!(out, "<h2 id=\"graph\">Graph</h2>\n{}", graph::draw(&page, &report.classes))?;
    }
    writeln!(out, "</main>")?;
    for (number, entry) in report.glossary.iter().enumerate() {
        writeln!(out, "{}", page.entry(number, entry))?;
    }
    writeln!(out, "</html>")
}

fn navigation(outline: &Outline, has_graph: bool) -> String {
    let link =
        |(n, section): (usize, &Section)| format!("<a href=\"#s{n}\">{}</a> ", section.title);
    let links: String = outline.sections.iter().enumerate().map(link).collect();
    let graph = if has_graph { "<a href=\"#graph\">Graph</a>" } else { "" };
    format!(
        "<nav>{links}{graph}</nav>\n<p class=\"faint\">Click a name for its axioms and uses. \
         <span class=\"empty\">Tinted</span> classes and expressions are unsatisfiable; \
         <span class=\"idle\">faded</span> parts play no role in their cause.</p>"
    )
}

impl Page<'_> {
    fn section(&self, number: usize, Section { title, meaning, items, rest }: &Section) -> String {
        let items: String = items.iter().map(|item| self.item(item)).collect();
        let rest = rest.as_deref().unwrap_or_default();
        format!(
            "<h2 id=\"s{number}\">{title}</h2>\n<p class=\"faint\">{meaning}</p>\n{items}\
             <p class=\"faint\">{rest}</p>"
        )
    }

    fn item(&self, item: &Item) -> String {
        let word = |word: &Word| match *word {
            Word::Text(ref text) => escaped(text),
            Word::Name(iri) => self.name(iri),
            Word::Mips(n) if n <= self.shown_mips => format!("<a href=\"#m{n}\">{n}</a>"),
            Word::Mips(n) => n.to_string(),
        };
        let id = item.mips.map(|number| format!(" id=\"m{number}\"")).unwrap_or_default();
        let heading: String = item.heading.iter().map(word).collect();
        let clash = item.clash.map(|clash| format!("<p class=\"clash\">{}</p>", escaped(clash)));
        let (lines, clash) = (self.lines(&item.lines), clash.unwrap_or_default());
        format!("<article{id}><header>{heading}</header>{lines}{clash}</article>\n")
    }

    fn lines(&self, lines: &[Line]) -> String {
        let line = |line: &Line| {
            let text: String = line.axiom.fragments().iter().map(|f| self.fragment(f)).collect();
            let remark = line.remark().map(|remark| format!("<i>{}</i>", escaped(&remark)));
            format!(
                "<div style=\"--depth:{}\"><code>{text}{}</code><small>{}</small></div>",
                line.depth,
                remark.unwrap_or_default(),
                escaped(line.axiom.source()),
            )
        };
        lines.iter().map(line).collect()
    }

    fn fragment(&self, fragment: &Fragment) -> String {
        let entity = fragment.entity.as_ref().map(|iri| iri.as_ref());
        let mut html = escaped(&fragment.text);
        if let Some(iri) = entity {
            html = self.link(iri, &html);
        }
        if fragment.unsatisfiable || entity.is_some_and(|iri| self.unsatisfiable.contains(&iri)) {
            html = format!("<span class=\"empty\">{html}</span>");
        }
        if fragment.idle { format!("<span class=\"idle\">{html}</span>") } else { html }
    }

    pub(super) fn link(&self, iri: NamedNodeRef, html: &str) -> String {
        match self.entries.get(&iri) {
            Some(number) => format!("<a href=\"#e{number}\">{html}</a>"),
            None => html.to_owned(),
        }
    }

    fn name(&self, iri: NamedNodeRef) -> String {
        let link = self.link(iri, &escaped(&self.kb.display_name(iri)));
        match self.unsatisfiable.contains(&iri) {
            true => format!("<span class=\"empty\">{link}</span>"),
            false => link,
        }
    }

    fn entry(&self, number: usize, entry: &GlossaryEntry) -> String {
        let (name, iri) = (self.name(entry.iri.as_ref()), escaped(entry.iri.as_str()));
        let mut html = format!(
            "<aside id=\"e{number}\"><a class=\"close\" href=\"#closed\">Close</a>\
             <h2>{name}</h2><p class=\"faint\">{iri}</p>"
        );
        if !entry.axioms.is_empty() {
            html += &format!("<h3>Axioms</h3>{}", self.lines(&Line::list(&entry.axioms)));
        }
        if !entry.used_by.is_empty() {
            let users: Vec<_> = entry.used_by.iter().map(|user| self.name(user.as_ref())).collect();
            html += &format!("<h3>Used in the axioms of</h3><p>{}</p>", users.join(", "));
        }
        if entry.omitted > 0 {
            html += &format!("<p class=\"faint\">… and {} more</p>", entry.omitted);
        }
        html + "</aside>"
    }
}
