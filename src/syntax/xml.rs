//! The part of XML that comes before parsing: the document type, and the entities that it declares
//! (<https://www.w3.org/TR/xml/#sec-entity-decl>). Nothing external is ever read.

use hashbrown::HashMap;

use super::limits::{MAX_ENTITY_NESTING, max_expanded_size};
use crate::Diagnostic;

/// The text with its declared entities written out, and only line ends in place of all that stood
/// before the root element. Every line keeps its number.
pub(super) fn expand_entities(text: String) -> Result<String, Diagnostic> {
    let (root, entities) = prolog(&text);
    let lines = "\n".repeat(text[..root].matches('\n').count());
    if entities.is_empty() {
        drop(entities);
        let mut text = text;
        text.replace_range(..root, &lines);
        return Ok(text);
    }
    let budget = max_expanded_size(text.len());
    let mut expansion = Expansion { entities, expanded: HashMap::new(), budget };
    let mut output = lines;
    output.reserve(text.len());
    match expansion.write(&text[root..], 0, &mut output) {
        Ok(()) => Ok(output),
        Err((offset, message)) => Err(Diagnostic::new(message).at_offset(&text, root + offset)),
    }
}

/// The number of bytes before the root element.
pub(super) fn prolog_length(text: &str) -> usize {
    prolog(text).0
}

/// The value of each general entity; an external one has none.
type Entities<'a> = HashMap<&'a str, Option<&'a str>>;

fn prolog(text: &str) -> (usize, Entities<'_>) {
    let mut entities = Entities::new();
    let mut rest = text;
    loop {
        // The brackets of the internal subset need no matching: only declarations stand between.
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || matches!(c, ']' | '>'));
        rest = if rest.starts_with("<!--") {
            after(rest, "-->")
        } else if rest.starts_with("<?") {
            after(rest, "?>")
        } else if rest.starts_with('%') {
            after(rest, ";")
        } else if let Some(inside) = rest.strip_prefix("<!") {
            let (declaration, next) = inside.split_at(declaration_length(inside));
            if let Some((name, value)) = general_entity(declaration) {
                entities.entry(name).or_insert(value);
            }
            next
        } else {
            return (text.len() - rest.len(), entities);
        };
    }
}

fn after<'a>(text: &'a str, end: &str) -> &'a str {
    text.split_once(end).map_or("", |(_, rest)| rest)
}

/// The length up to and with the first `>` or `[` that is not in quotes.
fn declaration_length(text: &str) -> usize {
    let mut quote = None;
    for (offset, byte) in text.bytes().enumerate() {
        match (quote, byte) {
            (None, b'>' | b'[') => return offset + 1,
            (None, b'"' | b'\'') => quote = Some(byte),
            _ if quote == Some(byte) => quote = None,
            _ => {}
        }
    }
    text.len()
}

fn general_entity(declaration: &str) -> Option<(&str, Option<&str>)> {
    let rest = declaration.strip_prefix("ENTITY")?.trim_start();
    let (name, rest) = rest.split_at(rest.find(|c: char| c.is_whitespace() || "\"'".contains(c))?);
    if matches!(name, "%" | "lt" | "gt" | "amp" | "quot" | "apos") {
        return None;
    }
    let rest = rest.trim_start();
    let quote = rest.chars().next().filter(|c| matches!(c, '"' | '\''));
    Some((name, quote.and_then(|quote| rest.split(quote).nth(1))))
}

struct Expansion<'a> {
    entities: Entities<'a>,
    expanded: HashMap<&'a str, String>,
    /// How many more bytes references may produce.
    budget: usize,
}

impl<'a> Expansion<'a> {
    /// Copies `text` with its references replaced. An error has the offset of the reference.
    fn write(
        &mut self,
        text: &'a str,
        depth: usize,
        output: &mut String,
    ) -> Result<(), (usize, String)> {
        let (mut copied, mut position) = (0, 0);
        while let Some(found) = memchr::memchr2(b'&', b'!', &text.as_bytes()[position..]) {
            let start = position + found;
            position = start + 1;
            if text.as_bytes()[start] == b'!' {
                position += verbatim_length(text, start);
                continue;
            }
            let rest = &text[position..];
            let name = &rest[..rest.find([';', '&', '<']).unwrap_or(0)];
            if rest[name.len()..].starts_with(';') && self.entities.contains_key(name) {
                output.push_str(&text[copied..start]);
                output.push_str(self.value(name, depth).map_err(|message| (start, message))?);
                position += name.len() + 1;
                copied = position;
            }
        }
        output.push_str(&text[copied..]);
        Ok(())
    }

    fn value(&mut self, name: &'a str, depth: usize) -> Result<&str, String> {
        if !self.expanded.contains_key(name) {
            let declared = self.entities[name].ok_or_else(|| {
                format!(
                    "&{name}; is an external entity, and those are never read; put its text here"
                )
            })?;
            if depth == MAX_ENTITY_NESTING {
                return Err(format!(
                    "the entity &{name}; refers to itself, or entities nest more than \
                     {MAX_ENTITY_NESTING} deep"
                ));
            }
            let mut value = String::new();
            self.write(declared, depth + 1, &mut value).map_err(|(_, message)| message)?;
            self.expanded.insert(name, fit_for_any_place(&value));
        }
        let value = &self.expanded[name];
        self.budget = self.budget.checked_sub(value.len()).ok_or_else(|| {
            format!("entity expansion is over the limit at &{name};: the text grows out of all proportion")
        })?;
        Ok(value)
    }
}

/// How much of a comment or CDATA section follows the `!` at this offset, if it opens one.
fn verbatim_length(text: &str, mark: usize) -> usize {
    let rest = &text[mark + 1..];
    match text[..mark].ends_with('<') {
        true if rest.starts_with("--") => rest.len() - after(rest, "-->").len(),
        true if rest.starts_with("[CDATA[") => rest.len() - after(rest, "]]>").len(),
        _ => 0,
    }
}

/// An entity's text on one line and, unless it is markup, safe inside either kind of quotes.
fn fit_for_any_place(value: &str) -> String {
    if value.contains('<') {
        value.replace('\n', " ")
    } else {
        value.replace('\n', "&#10;").replace('"', "&quot;").replace('\'', "&apos;")
    }
}
