//! Runs the examples of the README and of every page in `docs/`.
//!
//! In a `console` block, a line that starts with `$ ` is a command for `sh`, and what follows is its
//! output on both streams; a line `...` stands for any lines. A block whose first line has
//! `file=NAME` is saved under that name. Lines after the prompt `owlq> ` are typed into the command.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::{BINARY, Folder, PROJECT, run};

struct Block<'a> {
    info: &'a str,
    lines: Vec<&'a str>,
}

fn blocks(page: &str) -> Vec<Block<'_>> {
    let mut lines = page.lines();
    let mut blocks = Vec::new();
    while let Some(info) = lines.find_map(|line| line.strip_prefix("```")) {
        let lines = lines.by_ref().take_while(|line| !line.starts_with("```")).collect();
        blocks.push(Block { info, lines });
    }
    blocks
}

/// A command, what is typed into it, and what it prints.
#[derive(Default)]
struct Example<'a> {
    command: String,
    input: String,
    output: Vec<&'a str>,
}

fn examples<'a>(lines: &[&'a str]) -> Vec<Example<'a>> {
    let mut examples: Vec<Example> = Vec::new();
    for line in lines {
        let typed = line.strip_prefix("owlq> ").or_else(|| line.strip_prefix("owlq*> "));
        match (examples.last_mut(), line.strip_prefix("$ "), typed) {
            (_, Some(command), _) => {
                examples.push(Example { command: command.to_owned(), ..Example::default() });
            }
            (Some(last), ..) if goes_on(&last.command) => last.command += &format!("\n{line}"),
            (Some(last), _, Some(typed)) => last.input += &format!("{typed}\n"),
            (Some(last), ..) => last.output.push(line.trim_end()),
            (None, ..) => panic!("a console block starts with a command, not with {line:?}"),
        }
    }
    examples
}

/// Whether a command ends in a backslash or inside quotes.
fn goes_on(command: &str) -> bool {
    let step = |open: Option<char>, c| match open {
        None => Some(c).filter(|c| "'\"".contains(*c)),
        Some(quote) => open.filter(|_| c != quote),
    };
    command.ends_with('\\') || command.chars().fold(None, step).is_some()
}

fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match expected {
        [] => actual.is_empty(),
        [first, rest @ ..] if first.trim() == "..." => {
            (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..]))
        }
        [first, rest @ ..] => actual.first() == Some(first) && matches(rest, &actual[1..]),
    }
}

/// Runs an example, and describes how it failed.
fn failure(example: &Example, folder: &Folder) -> Option<String> {
    let command = example.command.replace("cargo run --release --quiet --", "owlq");
    let binaries = Path::new(BINARY).parent().unwrap();
    let script = format!("exec 2>&1; PATH='{}':$PATH; {command}", binaries.display());
    let mut shell = Command::new("sh");
    let printed =
        run(shell.args(["-c", &script]).current_dir(folder.path("")), &example.input).stdout;
    let is_text = |line: &&str| !line.is_empty();
    let actual: Vec<_> = printed.lines().map(str::trim_end).filter(is_text).collect();
    let expected: Vec<_> = example.output.iter().copied().filter(is_text).collect();
    (!matches(&expected, &actual)).then(|| {
        format!("$ {command}\n-- expected:\n{}\n-- printed:\n{printed}", example.output.join("\n"))
    })
}

fn failures(page: &Path) -> Vec<String> {
    let folder = Folder::with(&[]);
    for name in ["data", "queries"] {
        for file in fs::read_dir(Path::new(PROJECT).join(name)).unwrap().map(Result::unwrap) {
            let copy = format!("{name}/{}", file.file_name().display());
            folder.write(&copy, fs::read(file.path()).unwrap());
        }
    }
    let text = fs::read_to_string(page).unwrap();
    let mut failures = Vec::new();
    for Block { info, lines } in blocks(&text) {
        if let Some((_, name)) = info.split_once("file=") {
            folder.write(name.trim(), lines.join("\n") + "\n");
        } else if info == "console" {
            let failed = examples(&lines).into_iter().filter_map(|one| failure(&one, &folder));
            failures.extend(failed.map(|failure| format!("{}: {failure}", page.display())));
        }
    }
    failures
}

fn pages() -> Vec<std::path::PathBuf> {
    let docs = fs::read_dir(Path::new(PROJECT).join("docs")).unwrap();
    docs.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()).collect()
}

#[test]
fn every_example_in_the_manual_prints_what_the_manual_says() {
    let pages = pages().into_iter().chain([Path::new(PROJECT).join("README.md")]);
    let failures: Vec<_> = pages.flat_map(|page| failures(&page)).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn the_readme_links_to_every_page() {
    let readme = fs::read_to_string(Path::new(PROJECT).join("README.md")).unwrap();
    for page in pages() {
        let link = format!("(docs/{})", page.file_name().unwrap().display());
        assert!(readme.contains(&link), "the README lacks {link}");
    }
}
