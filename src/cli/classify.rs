//! `owlq classify`

use std::io::{self, Write};

use clap::Args;
use hashbrown::{HashMap, HashSet};
use owlq::oxrdf::vocab::{rdf, rdfs};
use owlq::oxrdf::{NamedNodeRef, NamedOrBlankNodeRef, TermRef, TripleRef};
use owlq::{Answers, Hierarchy};

use super::output::Style;
use super::query::explain_inconsistency;
use super::results::{json_string, write_turtle};
use super::{Context, Format, Outcome, Status};

pub(super) const FORMATS: &[Format] = &[Format::Table, Format::Json, Format::Turtle];

/// Below this depth a line gives its depth as a number, or the output would grow quadratically.
const DEEPEST_INDENT: usize = 40;
const EQUIVALENT_CLASS: NamedNodeRef<'_> =
    NamedNodeRef::new_unchecked("http://www.w3.org/2002/07/owl#equivalentClass");

#[derive(Args)]
#[command(after_help = "Examples:
  owlq classify pizza.owl
  owlq classify schema.owl data.ttl --individuals --format turtle > inferred.ttl")]
pub(super) struct Arguments {
    /// Add the most specific classes of each individual
    #[arg(long, visible_alias = "types")]
    individuals: bool,
}

/// An individual and one of its most specific classes.
type Membership<'a> = (NamedOrBlankNodeRef<'a>, NamedNodeRef<'a>);

pub(super) fn run(arguments: &Arguments, cx: &mut Context) -> Outcome {
    if !cx.kb.is_consistent(cx.control)? {
        return explain_inconsistency(cx);
    }
    let hierarchy = cx.kb.classify(cx.control)?;
    let query = "Q(?individual, ?class) <- DirectType(?individual, ?class)";
    let types = arguments.individuals.then(|| cx.kb.query(query, cx.control)).transpose()?;
    let members = types.as_ref().map(memberships);
    match cx.format {
        Format::Json => write_json(hierarchy, members.as_deref(), &mut cx.out)?,
        Format::Turtle => {
            let triples = triples(hierarchy, members.as_deref().unwrap_or_default());
            write_turtle(cx.kb, triples.into_iter(), &mut cx.out)?;
        }
        _ => write_tree(hierarchy, Hierarchy::TOP, members.as_deref().unwrap_or_default(), cx)?,
    }
    Ok(match types.as_ref().and_then(Answers::halt) {
        Some(halt) => Status::incomplete("classes of individuals may be missing", halt),
        None => Status::Done,
    })
}

fn memberships(types: &Answers) -> Vec<Membership<'_>> {
    let pairs = types.rows().filter_map(|row| match (row.get("individual")?, row.get("class")?) {
        (TermRef::NamedNode(iri), TermRef::NamedNode(class)) => Some((iri.into(), class)),
        (TermRef::BlankNode(node), TermRef::NamedNode(class)) => Some((node.into(), class)),
        _ => None,
    });
    let mut pairs: Vec<_> = pairs.collect();
    pairs.sort_by_cached_key(|&(individual, class)| (identifier(individual), class));
    pairs
}

fn identifier(individual: NamedOrBlankNodeRef<'_>) -> String {
    match individual {
        NamedOrBlankNodeRef::NamedNode(iri) => iri.as_str().to_owned(),
        NamedOrBlankNodeRef::BlankNode(node) => node.to_string(),
    }
}

/// Each class of the ontology with its equivalents and its parents. An unsatisfiable class gets
/// only `owl:Nothing`, since every other class would do.
fn entries(
    hierarchy: Hierarchy<'_>,
) -> impl Iterator<Item = (NamedNodeRef<'_>, Vec<NamedNodeRef<'_>>, Vec<NamedNodeRef<'_>>)> {
    let unsatisfiable = hierarchy.equivalents(Hierarchy::BOTTOM);
    let is_own = |class: &NamedNodeRef| ![Hierarchy::TOP, Hierarchy::BOTTOM].contains(class);
    hierarchy.classes().into_iter().filter(is_own).map(move |class| {
        match unsatisfiable.binary_search(&class) {
            Ok(_) => (class, vec![Hierarchy::BOTTOM], Vec::new()),
            Err(_) => (class, hierarchy.equivalents(class), hierarchy.parents(class)),
        }
    })
}

fn triples<'a>(hierarchy: Hierarchy<'a>, members: &[Membership<'a>]) -> Vec<TripleRef<'a>> {
    let owl_class = NamedNodeRef::new_unchecked("http://www.w3.org/2002/07/owl#Class");
    let mut triples = Vec::new();
    for (class, equivalents, parents) in entries(hierarchy) {
        triples.push(TripleRef::new(class, rdf::TYPE, owl_class));
        triples.extend(equivalents.iter().map(|&c| TripleRef::new(class, EQUIVALENT_CLASS, c)));
        triples.extend(parents.iter().map(|&c| TripleRef::new(class, rdfs::SUB_CLASS_OF, c)));
    }
    triples.extend(members.iter().map(|&(member, class)| TripleRef::new(member, rdf::TYPE, class)));
    triples
}

fn write_json(
    hierarchy: Hierarchy,
    members: Option<&[Membership]>,
    out: &mut impl Write,
) -> io::Result<()> {
    out.write_all(b"{\"classes\":[")?;
    for (position, (class, equivalents, parents)) in entries(hierarchy).enumerate() {
        open_entry(position, class.as_str(), out)?;
        write_list("equivalents", equivalents, out)?;
        write_list("parents", parents, out)?;
        out.write_all(b"}")?;
    }
    if let Some(members) = members {
        out.write_all(b"\n],\"individuals\":[")?;
        for (position, group) in members.chunk_by(|a, b| a.0 == b.0).enumerate() {
            open_entry(position, &identifier(group[0].0), out)?;
            write_list("types", group.iter().map(|&(_, class)| class), out)?;
            out.write_all(b"}")?;
        }
    }
    out.write_all(b"\n]")?;
    write_list("unsatisfiable", hierarchy.equivalents(Hierarchy::BOTTOM), out)?;
    out.write_all(b"}\n")
}

fn open_entry(position: usize, iri: &str, out: &mut impl Write) -> io::Result<()> {
    out.write_all(if position == 0 { b"\n{\"iri\":" } else { b",\n{\"iri\":" })?;
    json_string(iri, out)
}

fn write_list<'a>(
    key: &str,
    iris: impl IntoIterator<Item = NamedNodeRef<'a>>,
    out: &mut impl Write,
) -> io::Result<()> {
    write!(out, ",\"{key}\":[")?;
    for (position, iri) in iris.into_iter().enumerate() {
        out.write_all(if position == 0 { b"" } else { b"," })?;
        json_string(iri.as_str(), out)?;
    }
    out.write_all(b"]")
}

/// Prints the classes from `root` down. A class with several parents appears under each, but its
/// own subclasses only once, so there is one line for each edge.
pub(super) fn write_tree<'a>(
    hierarchy: Hierarchy<'a>,
    root: NamedNodeRef<'a>,
    members: &[Membership],
    cx: &mut Context,
) -> io::Result<()> {
    let mut instances: HashMap<_, Vec<_>> = HashMap::new();
    for &(individual, class) in members {
        instances.entry(class).or_default().push(individual);
    }
    let mut expanded = HashSet::new();
    let mut pending = vec![(root, 0)];
    while let Some((class, depth)) = pending.pop() {
        let node = std::iter::once(class).chain(hierarchy.equivalents(class));
        let names = node.map(|class| cx.name(class)).collect::<Vec<_>>().join(" = ");
        let mut children = hierarchy.children(class);
        let instances = instances.get(&class).map_or(&[][..], Vec::as_slice);
        let has_more = !children.is_empty() || !instances.is_empty();
        if has_more && !expanded.insert(class) {
            let note = cx.out.paint(Style::Faint, "(see above)");
            writeln!(cx.out, "{}{names} {note}", indent(depth))?;
            continue;
        }
        writeln!(cx.out, "{}{names}", indent(depth))?;
        for &individual in instances {
            let name = cx.term(individual.into());
            writeln!(cx.out, "{}* {name}", indent(depth + 1))?;
        }
        children.retain(|&child| hierarchy.equivalents(child).first().is_none_or(|&c| child < c));
        pending.extend(children.into_iter().rev().map(|child| (child, depth + 1)));
    }
    let unsatisfiable = hierarchy.equivalents(Hierarchy::BOTTOM);
    if root == Hierarchy::TOP && !unsatisfiable.is_empty() {
        cx.out.line(Style::Bad, "unsatisfiable")?;
        for class in unsatisfiable {
            cx.out.line(Style::Bad, &format!("  {}", cx.name(class)))?;
        }
    }
    Ok(())
}

fn indent(depth: usize) -> String {
    let spaces = "  ".repeat(depth.min(DEEPEST_INDENT));
    if depth > DEEPEST_INDENT { format!("{spaces}[{depth}] ") } else { spaces }
}
