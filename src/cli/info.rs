//! `owlq info`

use std::io::{self, Write};

use clap::Args;
use owlq::oxrdf::NamedNode;
use owlq::{FileInfo, Info, Warning};
use serde_json::{Value, json};

use super::output::{Output, Style, count, safe};
use super::{Context, Format, Outcome, Status};

const WARNINGS_OF_A_KIND: usize = 20;

/// Deeper imports are not indented further.
const DEEPEST_INDENT: usize = 20;

#[derive(Args, Default)]
#[command(after_help = "Example:\n  owlq info schema.owl data.nt.gz")]
pub(super) struct Arguments {
    /// List every warning, not only the first 20 of each kind
    #[arg(long)]
    all: bool,
}

pub(super) fn run(arguments: &Arguments, cx: &mut Context) -> Outcome {
    let (info, warnings) = (cx.kb.info(), cx.kb.warnings());
    if cx.format == Format::Json {
        cx.out.json(&as_json(&info, warnings))?;
        return Ok(Status::Done);
    }
    let out = &mut cx.out;
    print_files(out, &info.files)?;
    print_counts(out, &info)?;
    print_language(out, &info)?;
    let most = if arguments.all { usize::MAX } else { WARNINGS_OF_A_KIND };
    let (left_out, notes): (Vec<_>, Vec<_>) = warnings.iter().partition(|warning| warning.left_out);
    print_warnings(out, "Left out", &left_out, most)?;
    print_warnings(out, "Guessed or noted", &notes, most)?;
    Ok(Status::Done)
}

fn heading(out: &mut Output, text: &str) -> io::Result<()> {
    writeln!(out)?;
    out.line(Style::Heading, text)
}

/// Prints each file once, under the first that imports it.
fn print_files(out: &mut Output, files: &[FileInfo]) -> io::Result<()> {
    out.line(Style::Heading, "Files")?;
    let mut shown = vec![false; files.len()];
    for root in 0..files.len() {
        let mut pending: Vec<(Result<usize, &NamedNode>, usize)> = Vec::new();
        pending.extend((!shown[root]).then_some((Ok(root), 0)));
        while let Some((target, depth)) = pending.pop() {
            let lead = if depth == 0 { "" } else { "imports " };
            write!(out, "{:1$}{lead}", "", 2 + 2 * depth.min(DEEPEST_INDENT))?;
            match target {
                Err(iri) => out.line(Style::Bad, &format!("{iri} (not found)"))?,
                Ok(file) if shown[file] => {
                    out.line(Style::Faint, &format!("{} (see above)", files[file].path))?
                }
                Ok(file) => {
                    shown[file] = true;
                    writeln!(out, "{}", safe(&describe(&files[file])))?;
                    let imports = files[file].imports.iter().rev();
                    pending.extend(imports.map(|(iri, found)| (found.ok_or(iri), depth + 1)));
                }
            }
        }
    }
    Ok(())
}

fn describe(file: &FileInfo) -> String {
    let iri = file.iri.iter().map(|iri| format!(" {iri}"));
    let version = file.version.iter().map(|version| format!(" version {version}"));
    let name: String = iri.chain(version).collect();
    format!("{} ({}, {}){name}", file.path, file.syntax, count(file.axioms, "axiom"))
}

fn print_counts(out: &mut Output, info: &Info) -> io::Result<()> {
    heading(out, "Entities")?;
    for (kind, number) in entities(info) {
        writeln!(out, "  {:<34}{number:>10}", kind.replace('_', " "))?;
    }
    heading(out, "Axioms")?;
    for (kind, number) in &info.axioms {
        writeln!(out, "  {kind:<34}{number:>10}")?;
    }
    writeln!(out, "  {:<34}{:>10}", "used in reasoning", info.logical_axioms)
}

fn entities(info: &Info) -> [(&'static str, usize); 5] {
    [
        ("classes", info.classes),
        ("object_properties", info.object_properties),
        ("data_properties", info.data_properties),
        ("annotation_properties", info.annotation_properties),
        ("individuals", info.individuals),
    ]
}

fn print_language(out: &mut Output, info: &Info) -> io::Result<()> {
    heading(out, "Language")?;
    writeln!(out, "  expressivity  {}", info.expressivity)?;
    for profile in &info.profiles {
        let verdict =
            profile.violation.as_ref().map_or("yes".into(), |cause| format!("no, {cause}"));
        writeln!(out, "  OWL 2 {}      {}", profile.name, safe(&verdict))?;
    }
    Ok(())
}

fn print_warnings(
    out: &mut Output,
    title: &str,
    warnings: &[&Warning],
    most: usize,
) -> io::Result<()> {
    heading(out, title)?;
    if warnings.is_empty() {
        return writeln!(out, "  nothing");
    }
    let mut sorted = warnings.to_vec();
    sorted.sort_by_key(|warning| warning.kind);
    for group in sorted.chunk_by(|first, second| first.kind == second.kind) {
        out.line(Style::Caution, &format!("  {} ({})", group[0].kind, group.len()))?;
        for warning in group.iter().take(most) {
            writeln!(out, "    {}", safe(&warning.to_string()))?;
        }
        if group.len() > most {
            out.line(
                Style::Faint,
                &format!("    and {} more; --all lists them", group.len() - most),
            )?;
        }
    }
    Ok(())
}

fn as_json(info: &Info, warnings: &[Warning]) -> Value {
    let file = |file: &FileInfo| {
        let imports = file.imports.iter().map(|(iri, found)| {
            json!({ "iri": iri.as_str(), "path": found.map(|index| &info.files[index].path) })
        });
        json!({
            "path": file.path,
            "syntax": file.syntax,
            "iri": file.iri.as_ref().map(NamedNode::as_str),
            "version": file.version.as_ref().map(NamedNode::as_str),
            "axioms": file.axioms,
            "imports": Value::from_iter(imports),
        })
    };
    let warnings = warnings.iter().map(|Warning { kind, left_out, diagnostic, .. }| {
        json!({
            "kind": kind,
            "left_out": left_out,
            "file": diagnostic.file,
            "line": diagnostic.line,
            "message": diagnostic.message,
        })
    });
    let within = info.profiles.iter().filter(|profile| profile.violation.is_none());
    let outside =
        info.profiles.iter().filter_map(|p| Some((p.name, p.violation.as_ref()?.to_string())));
    json!({
        "files": Value::from_iter(info.files.iter().map(file)),
        "entities": Value::from_iter(entities(info)),
        "axioms": info.axioms,
        "logical_axioms": info.logical_axioms,
        "expressivity": info.expressivity,
        "profiles": Value::from_iter(within.map(|profile| profile.name)),
        "violations": Value::from_iter(outside),
        "warnings": Value::from_iter(warnings),
    })
}
