//! Safe experiments: every change makes a new version, and no file is touched before `:save`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use owlq::oxrdf::NamedNode;
use owlq::{Error, Syntax};

use super::versions::{Edit, Version, Versions};
use super::{Turn, text};
use crate::cli::output::{Style, count, is_input, losses, replace_file, syntax_of};
use crate::cli::{Context, Failure, Outcome, Status, terminal};

/// How long the check at the start and after a change may keep the user waiting.
pub(super) const QUICK_CHECK: Duration = Duration::from_secs(2);

pub(super) fn add(turn: &mut Turn, text: &str) -> Outcome {
    change(turn, true, &[text.to_owned()])
}

pub(super) fn remove(turn: &mut Turn, text: &str) -> Outcome {
    let numbers = text.split([' ', ',']).filter(|word| !word.is_empty()).map(str::parse::<usize>);
    let Ok(mut numbers) = numbers.collect::<Result<Vec<_>, _>>() else {
        return change(turn, false, &[text.to_owned()]);
    };
    numbers.sort_unstable();
    numbers.dedup();
    let listed = &turn.state.listed;
    let axiom = |&number: &usize| {
        let found = listed.iter().find(|(_, own)| **own == number);
        found.map(|(axiom, _)| axiom.clone()).ok_or_else(|| {
            let length = count(listed.len(), "axiom");
            Failure::Usage(format!("there is no number {number}: the last list had {length}"))
        })
    };
    let axioms = numbers.iter().map(axiom).collect::<Result<Vec<_>, _>>()?;
    change(turn, false, &axioms)
}

/// Adds or removes all the axioms as one step, or none of them.
fn change(turn: &mut Turn, adds: bool, axioms: &[String]) -> Outcome {
    let mut version = Version { kb: turn.cx.kb.clone(), ..turn.state.versions.current().clone() };
    let mut texts = Vec::new();
    for axiom in axioms {
        let (kb, axiom) = match adds {
            true => version.kb.with_axiom(axiom, turn.cx.control)?,
            false => version.kb.without_axiom(axiom, turn.cx.control)?,
        };
        version.kb = kb;
        version.record(Edit { adds, axiom: axiom.ofn().to_owned() });
        texts.push(axiom.text().to_owned());
    }
    version.change = format!("{} {}", if adds { "Added" } else { "Removed" }, texts.join("; "));
    terminal::warnings(&turn.cx.control.take_warnings());
    let known = turn.cx.kb.warnings();
    let new = version.kb.warnings().iter().filter(|warning| !known.contains(warning));
    terminal::warnings(&new.cloned().collect::<Vec<_>>());
    advance(turn, version)
}

fn advance(turn: &mut Turn, version: Version) -> Outcome {
    let change = version.change.clone();
    turn.state.versions.push(version);
    announce(turn, &change)
}

/// Says what changed, which classes that has saved, and how the ontology stands now.
fn announce(turn: &mut Turn, change: &str) -> Outcome {
    let (old, new, cx) = (turn.cx.kb, turn.state.kb(), &mut turn.cx);
    cx.out.line(Style::Plain, change)?;
    cx.out.flush()?;
    let control = cx.control.clone().with_timeout(QUICK_CHECK);
    let after = new.unsatisfiable_classes(&control);
    if let Ok(after) = &after
        && let Ok(mut recovered) = old.unsatisfiable_classes(&control)
    {
        recovered.retain(|class| after.binary_search(class).is_err());
        if !recovered.is_empty() {
            cx.out.line(Style::Good, "No longer unsatisfiable:")?;
            let names: Vec<_> = recovered.iter().map(|class| cx.name(class.as_ref())).collect();
            cx.list(Style::Good, names.into_iter())?;
        }
    }
    let (style, standing) = standing(after);
    cx.out.line(style, &format!("Now: {standing}"))?;
    Ok(Status::Done)
}

pub(super) fn standing(unsatisfiable: Result<Vec<NamedNode>, Error>) -> (Style, String) {
    match unsatisfiable {
        Ok(classes) if classes.is_empty() => (Style::Good, "every class is satisfiable".into()),
        Ok(classes) => (Style::Bad, count(classes.len(), "unsatisfiable class")),
        Err(Error::Inconsistent) => (Style::Bad, "the ontology is inconsistent".into()),
        Err(_) => (Style::Faint, "not checked yet, which `:check` does".into()),
    }
}

pub(super) fn undo(turn: &mut Turn, _: &str) -> Outcome {
    let change = turn.state.versions.undo().map(|change| format!("Undone: {change}"));
    announce(turn, &change.ok_or_else(|| Failure::Usage("there is nothing to undo".into()))?)
}

pub(super) fn redo(turn: &mut Turn, _: &str) -> Outcome {
    let change = turn.state.versions.redo().map(|change| format!("Redone: {change}"));
    announce(turn, &change.ok_or_else(|| Failure::Usage("there is nothing to redo".into()))?)
}

pub(super) fn checkpoint(turn: &mut Turn, name: &str) -> Outcome {
    let versions = &mut turn.state.versions;
    let unused = (1..).map(|n: u32| n.to_string()).find(|n| find_checkpoint(versions, n).is_err());
    let name = unused.filter(|_| name.is_empty()).unwrap_or_else(|| name.to_owned());
    versions.set_checkpoint(&name);
    turn.cx.out.line(Style::Plain, &format!("Checkpoint {name}"))?;
    Ok(Status::Done)
}

/// The checkpoint of this name, or with no name the latest.
pub(super) fn find_checkpoint<'a>(
    versions: &'a Versions,
    name: &str,
) -> Result<&'a (String, Version), Failure> {
    let found = versions.checkpoints().iter().rfind(|(other, _)| name.is_empty() || other == name);
    found.ok_or_else(|| {
        let names = checkpoint_names(versions);
        Failure::Usage(format!("there is no checkpoint {name}; choose from {names}"))
    })
}

fn checkpoint_names(versions: &Versions) -> String {
    versions.checkpoints().iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>().join(", ")
}

pub(super) fn restore(turn: &mut Turn, name: &str) -> Outcome {
    let (_, version) = find_checkpoint(&turn.state.versions, name)?;
    let version = Version { change: format!("Restored checkpoint {name}"), ..version.clone() };
    advance(turn, version)
}

pub(super) fn log(turn: &mut Turn, _: &str) -> Outcome {
    let versions = &turn.state.versions;
    for change in versions.changes() {
        turn.cx.out.line(Style::Plain, change)?;
    }
    turn.cx.out.line(Style::Faint, &format!("Checkpoints: {}", checkpoint_names(versions)))?;
    Ok(Status::Done)
}

pub(super) fn load(turn: &mut Turn, text: &str) -> Outcome {
    let mut files = turn.state.versions.current().files.clone();
    let more = if Path::new(text).exists() { vec![text.into()] } else { text::paths(text) };
    for path in more {
        if !files.contains(&path) {
            files.push(path);
        }
    }
    read_files(turn, files, format!("Loaded {text}"))
}

pub(super) fn reload(turn: &mut Turn, _: &str) -> Outcome {
    read_files(turn, turn.state.versions.current().files.clone(), "Reloaded".to_owned())
}

/// Loads the files afresh and makes the edits again, except those that the files now agree with.
fn read_files(turn: &mut Turn, files: Vec<PathBuf>, change: String) -> Outcome {
    super::refuse_stdin(&files)?;
    let mut kb = turn.state.common.load(&files, turn.cx.control)?;
    let mut edits = turn.state.versions.current().edits.clone();
    let made = edits.len();
    let were_saved = !turn.state.versions.has_unsaved_edits();
    edits.retain(|Edit { adds, axiom }| {
        let quiet = owlq::Control::new();
        let edited =
            if *adds { kb.with_axiom(axiom, &quiet) } else { kb.without_axiom(axiom, &quiet) };
        edited.map(|(edited, _)| kb = edited).is_ok()
    });
    if let Some((_, saved)) = turn.state.versions.saved.as_mut().filter(|_| were_saved) {
        saved.clone_from(&edits);
    }
    let mut change = format!("{change}: {}", count(kb.axiom_count(), "axiom"));
    if !edits.is_empty() {
        change = format!("{change}, with {} kept", count(edits.len(), "edit"));
    }
    if edits.len() < made {
        change =
            format!("{change}; the files have overtaken {}", count(made - edits.len(), "edit"));
    }
    advance(turn, Version { kb, files, edits, change })
}

pub(super) fn save(turn: &mut Turn, text: &str) -> Outcome {
    let Turn { cx, state } = turn;
    let earlier = state.versions.saved.as_ref().map(|(path, _)| path.clone());
    let path = (!text.is_empty()).then(|| text::path(text)).or(earlier.clone());
    let path = path.ok_or_else(|| Failure::Usage("name a file, as in `:save fixed.ofn`".into()))?;
    let syntax = syntax_of(&path)?;
    if let Some(losses) = losses(cx.kb).filter(|_| is_input(cx.kb, &path)) {
        return Err(Failure::Usage(format!("{losses}; name another file than the input")));
    }
    let is_new = Some(&path) == earlier.as_ref() || !path.exists();
    if is_new || state.input.confirms(&format!("Replace {}?", path.display())) {
        write(&path, syntax, cx)?;
        state.versions.saved = Some((path, state.versions.current().edits.clone()));
    }
    Ok(Status::Done)
}

fn write(path: &Path, syntax: Syntax, cx: &mut Context) -> Result<(), Failure> {
    replace_file(path, |out| cx.kb.write(syntax, out))?;
    if let Some(losses) = losses(cx.kb) {
        terminal::warning(&losses);
    }
    let axioms = count(cx.kb.axiom_count(), "axiom");
    Ok(cx.out.line(Style::Plain, &format!("Saved {axioms} in {}", path.display()))?)
}
