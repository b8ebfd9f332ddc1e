//! The table of commands, and `:help`.

use super::{Turn, ask, browse, diff, edit, reasons, settings, text};
use crate::cli::output::Style;
use crate::cli::{Failure, Outcome, Status, terminal};

pub(super) struct Command {
    pub(super) name: &'static str,
    /// What follows the name. It may be left out if it is empty or starts with `[`.
    usage: &'static str,
    pub(super) argument: Argument,
    run: fn(&mut Turn, &str) -> Outcome,
    help: &'static str,
}

/// What Tab completes after a command.
#[derive(Clone, Copy)]
pub(super) enum Argument {
    Names,
    Files,
    Setting,
    Command,
    Other,
}

macro_rules! commands {
    ($($name:literal $usage:literal $argument:ident $run:path, $help:literal;)*) => {
        pub(super) const COMMANDS: &[Command] = &[$(Command {
            name: $name, usage: $usage, argument: Argument::$argument, run: $run, help: $help,
        }),*];
    };
}

commands! {
    "show" "NAME" Names browse::show, "what is asserted and inferred about an entity";
    "refs" "NAME" Names browse::references, "every axiom that mentions an entity";
    "tree" "[CLASS]" Names browse::tree, "the class hierarchy, or the part below a class";
    "plan" "[QUERY]" Names ask::plan, "how a query is evaluated; by default the last one";
    "export" "FILE" Files ask::export, "write the last result as .srj, .srx, .csv, .tsv or .ttl";
    "check" "" Other reasons::check, "consistency, and the unsatisfiable classes";
    "debug" "[--all]" Other reasons::debug, "the root causes of the unsatisfiable classes";
    "explain" "[CLASS | AXIOM]" Names reasons::explain, "why it is unsatisfiable or follows; add --all or --max N";
    "repair" "[CLASS | AXIOM]" Names reasons::repair, "the fewest axioms whose removal helps";
    "why" "[N | x=NAME...]" Names reasons::why, "why row N of the last result is an answer, or these values are";
    "why-not" "[x=NAME...]" Names reasons::why_not, "why these values are no answer to the last query, or it has none";
    "add" "AXIOM" Names edit::add, "add an axiom; a new name needs a prefix, as in :Panda";
    "remove" "AXIOM | N..." Names edit::remove, "remove an axiom, or those numbered N in the last list";
    "undo" "" Other edit::undo, "take back the last change";
    "redo" "" Other edit::redo, "make it again";
    "checkpoint" "[NAME]" Other edit::checkpoint, "name the present version";
    "restore" "NAME" Other edit::restore, "go back to a checkpoint";
    "log" "" Other edit::log, "the changes so far, and the checkpoints";
    "diff" "[NAME]" Other diff::diff, "axioms and entailments gained and lost since a checkpoint";
    "save" "[FILE]" Files edit::save, "write the merged ontology as .ofn or .ttl";
    "load" "FILE..." Files edit::load, "merge more files";
    "reload" "" Other edit::reload, "read the files again, and keep the edits";
    "prefix" "[NAME: <IRI>]" Other browse::prefix, "declare a prefix, or list them";
    "set" "[NAME VALUE]" Setting settings::set, "change format, labels, timeout, semantics and more";
    "help" "[COMMAND]" Command help, "this list, or one line of it";
    "quit" "" Other quit, "leave; so does Ctrl-D";
}

const INTRODUCTION: &str = "\
Type one of these. Tab completes names, and Ctrl-C stops what is running.
  Q(?x) <- Keeper(?x), caresFor(?x, ?y)      a query in rule form
  SELECT ?x { ?x a :Keeper }                 SPARQL
  SELECT ?x WHERE { Type(?x, Keeper) }       atom form
  Keeper and caresFor some Lion              a class: its instances and its place in the hierarchy
  Lion SubClassOf Carnivore                  an axiom: does it follow?
";

fn named(name: &str) -> Option<&'static Command> {
    let name = match name {
        "q" | "exit" => "quit",
        "h" | "?" => "help",
        name => name,
    };
    COMMANDS.iter().find(|command| command.name == name)
}

/// The command that a statement starts with, and the rest of it.
pub(super) fn find(statement: &str) -> Option<(&'static Command, &str)> {
    let text = statement.strip_prefix(':')?;
    let (name, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    Some((named(name)?, rest.trim()))
}

pub(super) fn run(turn: &mut Turn, statement: &str) -> Outcome {
    let is_known = |word| turn.cx.kb.entity(word).is_ok();
    let first = statement.split_whitespace().next().unwrap_or_default();
    if let Some((command, rest)) = find(statement) {
        command.call(turn, rest)
    } else if ["help", "quit", "exit", "?"].contains(&statement) && !is_known(statement) {
        run(turn, &format!(":{statement}"))
    } else if first.starts_with(':')
        && !is_known(first)
        && !first[1..].starts_with(char::is_uppercase)
    {
        Err(unknown(&first[1..]))
    } else {
        ask::statement(turn, statement)
    }
}

impl Command {
    fn call(&self, turn: &mut Turn, rest: &str) -> Outcome {
        let lacks = text::pieces(rest).is_empty();
        let fits =
            if self.usage.is_empty() { lacks } else { !lacks || self.usage.starts_with('[') };
        if !fits {
            return Err(Failure::Usage(format!("expected `{}`: {}", self.synopsis(), self.help)));
        }
        (self.run)(turn, text::without_comment(rest))
    }

    fn synopsis(&self) -> String {
        format!(":{} {}", self.name, self.usage).trim_end().to_owned()
    }
}

fn unknown(name: &str) -> Failure {
    let near = |command: &&Command| {
        command.name.starts_with(name) || strsim::damerau_levenshtein(command.name, name) <= 2
    };
    let nearest =
        COMMANDS.iter().filter(near).min_by_key(|c| strsim::damerau_levenshtein(c.name, name));
    let advice =
        nearest.map_or(":help lists the commands".into(), |c| format!("did you mean :{}?", c.name));
    Failure::Usage(format!("there is no command or name :{name}; {advice}"))
}

fn help(turn: &mut Turn, topic: &str) -> Outcome {
    let topic = topic.trim_start_matches(':');
    let commands = if topic.is_empty() {
        std::io::Write::write_all(&mut turn.cx.out, format!("{INTRODUCTION}\n").as_bytes())?;
        COMMANDS
    } else {
        std::slice::from_ref(named(topic).ok_or_else(|| unknown(topic))?)
    };
    for command in commands {
        turn.cx
            .out
            .line(Style::Plain, &format!("  {:<26} {}", command.synopsis(), command.help))?;
    }
    Ok(Status::Done)
}

fn quit(turn: &mut Turn, _: &str) -> Outcome {
    let state = &mut *turn.state;
    let has_edits = state.versions.has_unsaved_edits();
    state.leaving = !has_edits || state.input.confirms("There are unsaved edits. Leave anyway?");
    if !state.leaving {
        turn.cx.hint("`:save FILE` keeps the edits")?;
    } else if has_edits && !state.input.is_person() {
        terminal::warning("the edits were not saved");
    }
    Ok(Status::Done)
}
