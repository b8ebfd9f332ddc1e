//! One pass over a JSON-LD text, for what its parser does not tell: how deep it nests, and where
//! its nodes are.

use hashbrown::HashMap;

use super::n_triples::string_length;
use crate::Diagnostic;
use crate::syntax::limits::MAX_NESTING;

/// One level of a class expression takes up to four of JSON.
const MAX_DEPTH: usize = 4 * MAX_NESTING;

#[derive(Default)]
pub(super) struct Outline<'a> {
    /// The line of the first `@id` with this last segment in an object that has other keys too.
    nodes: HashMap<&'a str, u32>,
}

impl<'a> Outline<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self, Diagnostic> {
        let mut outline = Self::default();
        let (mut depth, mut line, mut offset) = (0_usize, 1, 0);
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
                    if let Some(value) = rest.trim_start().strip_prefix(':') {
                        outline.key(&text[..offset], string, value, line);
                    }
                    offset += string.len() + 1;
                }
                _ => {}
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
}

/// The string that starts the text, without its quotes, and what follows it.
fn string(text: &str) -> Option<(&str, &str)> {
    let (quoted, rest) = text.split_at(text.starts_with('"').then(|| string_length(text))??);
    Some((&quoted[1..quoted.len() - 1], rest))
}

fn last_segment(iri: &str) -> &str {
    iri.rsplit(['#', '/', ':']).next().unwrap_or(iri)
}
