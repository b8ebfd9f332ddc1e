//! One pass over a JSON-LD text, for what its parser does not tell: how deep it nests, where its
//! nodes are, and which keys it will ignore.

use hashbrown::{HashMap, HashSet};

use super::n_triples::string_length;
use crate::Diagnostic;
use crate::syntax::limits::MAX_NESTING;

/// One level of a class expression takes up to four of JSON.
const MAX_DEPTH: usize = 4 * MAX_NESTING;

#[derive(Default)]
pub(super) struct Outline<'a> {
    /// The line of the first `@id` with this last segment in an object that has other keys too.
    nodes: HashMap<&'a str, u32>,
    /// The keys and strings in contexts.
    context: HashSet<&'a str>,
    /// The first line of each other key that is neither a keyword nor an IRI.
    terms: HashMap<&'a str, u32>,
}

impl<'a> Outline<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self, Diagnostic> {
        let mut outline = Self::default();
        let (mut depth, mut context_depth, mut line, mut offset) = (0, usize::MAX, 1, 0);
        while let Some(byte) = text.as_bytes().get(offset) {
            match byte {
                b'\n' => line += 1,
                b'{' | b'[' if depth == MAX_DEPTH => {
                    return Err(Diagnostic::new(format!(
                        "the JSON is nested more than {MAX_DEPTH} deep"
                    ))
                    .on_line(line));
                }
                b'{' | b'[' => depth += 1,
                b'}' | b']' => depth = depth.saturating_sub(1),
                b'"' => {
                    let Some((string, rest)) = string(&text[offset..]) else { break };
                    let value = rest.trim_start().strip_prefix(':');
                    if depth > context_depth {
                        outline.context.insert(string);
                    } else if let Some(value) = value {
                        context_depth = if string == "@context" { depth } else { usize::MAX };
                        outline.key(&text[..offset], string, value, line);
                    }
                    offset += string.len() + 1;
                }
                _ => {}
            }
            if depth < context_depth {
                context_depth = usize::MAX;
            }
            offset += 1;
        }
        if depth > 0 {
            let message = "the JSON ends with open brackets: the file is truncated, or a quote or bracket is missing";
            return Err(Diagnostic::new(message).on_line(line));
        }
        Ok(outline)
    }

    fn key(&mut self, before: &str, key: &'a str, value: &'a str, line: u32) {
        if !key.contains([':', '@']) {
            self.terms.entry(key).or_insert(line);
        }
        if let ("@id" | "id", Some((id, after))) = (key, string(value.trim_start()))
            && (before.trim_end().ends_with(',') || after.trim_start().starts_with(','))
        {
            self.nodes.entry(last_segment(id)).or_insert(line);
        }
    }

    /// Where the node with this IRI or label is described, as far as its last segment tells.
    pub(super) fn line_of(&self, node: &str) -> Option<u32> {
        self.nodes.get(last_segment(node)).copied()
    }

    /// The keys that no context defines, by line; none if the contexts let any key have a meaning.
    pub(super) fn undefined_keys(&self) -> Vec<(u32, &'a str)> {
        let is_open = |keyword| self.context.contains(keyword);
        let has_maps =
            is_open("@container") && ["@language", "@index", "@id"].into_iter().any(is_open);
        if is_open("@vocab") || is_open("@json") || has_maps {
            return Vec::new();
        }
        let undefined = self.terms.iter().filter(|(key, _)| !self.context.contains(*key));
        let mut keys: Vec<_> = undefined.map(|(&key, &line)| (line, key)).collect();
        keys.sort_unstable();
        keys
    }
}

/// The string that starts the text, without its quotes, and what follows it.
fn string(text: &str) -> Option<(&str, &str)> {
    let (quoted, rest) = text.split_at(text.starts_with('"').then(|| string_length(text))??);
    Some((&quoted[1..quoted.len() - 1], rest))
}

fn last_segment(iri: &str) -> &str {
    iri.rsplit(['#', '/', ':']).next().unwrap_or(iri)
}
