//! The lines of a file: `tag: value {qualifier="value"} ! comment`, under stanza headings.

use std::borrow::Cow;

use hashbrown::HashMap;

use crate::syntax::lexical::{Fault, quoted_end};

/// Tags whose value is running text, in which a quote is just a character.
const TEXT_TAGS: [&str; 5] = ["name", "comment", "remark", "created_by", "saved-by"];

pub(super) struct Clause<'t> {
    pub(super) tag: &'t str,
    pub(super) line: u32,
    value: &'t str,
    /// The text between the braces.
    qualifiers: &'t str,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum StanzaKind {
    Term,
    Typedef,
    Instance,
    Unknown,
}

/// All clauses about one identifier.
pub(super) struct Stanza<'t> {
    pub(super) kind: StanzaKind,
    pub(super) id: Cow<'t, str>,
    pub(super) line: u32,
    pub(super) clauses: Vec<Clause<'t>>,
}

pub(super) type Qualifiers<'t> = Vec<(&'t str, Cow<'t, str>)>;

impl<'t> Stanza<'t> {
    pub(super) fn with_tag(&self, tag: &str) -> impl Iterator<Item = &Clause<'t>> {
        self.clauses.iter().filter(move |clause| clause.tag == tag)
    }
}

/// The header and the stanzas. Stanzas with the same identifier become one.
pub(super) fn read(text: &str) -> Result<(Vec<Clause<'_>>, Vec<Stanza<'_>>), Fault> {
    let (mut header, mut blocks) = (Vec::new(), Vec::<(usize, Stanza<'_>)>::new());
    let mut end = 0;
    for (line, whole) in (1..).zip(text.split_inclusive('\n')) {
        let (offset, content) = (end, whole.trim());
        end += whole.len();
        if content.starts_with('[') {
            let stanza = Stanza {
                kind: heading(content, offset)?,
                id: "".into(),
                line,
                clauses: Vec::new(),
            };
            blocks.push((offset, stanza));
        } else if !content.is_empty() && !content.starts_with('!') {
            let clause = Clause::new(content, line)
                .ok_or_else(|| Fault::expected(offset, "`tag: value`", content))?;
            blocks.last_mut().map_or(&mut header, |(_, stanza)| &mut stanza.clauses).push(clause);
        }
    }
    Ok((header, merge(blocks)?))
}

fn heading(content: &str, offset: usize) -> Result<StanzaKind, Fault> {
    match content[1..].split_once(']').ok_or_else(|| Fault::unclosed(offset, '['))?.0 {
        "Term" => Ok(StanzaKind::Term),
        "Typedef" => Ok(StanzaKind::Typedef),
        "Instance" => Ok(StanzaKind::Instance),
        _ => Ok(StanzaKind::Unknown),
    }
}

fn merge(blocks: Vec<(usize, Stanza<'_>)>) -> Result<Vec<Stanza<'_>>, Fault> {
    let (mut stanzas, mut places) = (Vec::<Stanza<'_>>::new(), HashMap::new());
    for (offset, mut stanza) in blocks {
        if stanza.kind != StanzaKind::Unknown {
            let id = stanza.with_tag("id").next().and_then(|clause| clause.value().word().ok());
            stanza.id = id.ok_or_else(|| Fault::new(offset, "this stanza has no `id`"))?;
        }
        match *places.entry((stanza.kind, stanza.id.clone())).or_insert(stanzas.len()) {
            place if place < stanzas.len() => stanzas[place].clauses.append(&mut stanza.clauses),
            _ => stanzas.push(stanza),
        }
    }
    Ok(stanzas)
}

impl<'t> Clause<'t> {
    fn new(content: &'t str, line: u32) -> Option<Self> {
        let (tag, rest) = content.split_once(':')?;
        let tag = Some(tag.trim_end())
            .filter(|tag| !tag.is_empty() && !tag.contains(char::is_whitespace))?;
        let (value, qualifiers) = if tag == "owl-axioms" {
            (rest, "")
        } else {
            split_trailer(rest, TEXT_TAGS.contains(&tag))
        };
        Some(Self { tag, line, value: value.trim(), qualifiers })
    }

    pub(super) fn value(&self) -> Value<'t> {
        Value(self.value)
    }

    pub(super) fn is_true(&self) -> bool {
        self.value == "true"
    }

    pub(super) fn qualifiers(&self) -> Result<Qualifiers<'t>, Fault> {
        let (mut rest, mut all) = (Value(self.qualifiers), Vec::new());
        while !rest.is_empty() {
            let (key, after) =
                rest.0.split_once('=').ok_or_else(|| rest.expected("`name=\"value\"`"))?;
            rest = Value(after.trim_start());
            let value =
                if rest.is_quoted() { rest.quoted()? } else { rest.until(|byte| byte == b',') };
            all.push((key.trim(), value));
            rest.eat(',');
        }
        Ok(all)
    }
}

/// Cuts off the comment, and splits the rest into the value and the text between closing braces.
fn split_trailer(text: &str, is_running_text: bool) -> (&str, &str) {
    let bytes = text.as_bytes();
    let (mut offset, mut brace) = (0, None);
    while let Some(&byte) = bytes.get(offset) {
        let follows_space = offset == 0 || bytes[offset - 1].is_ascii_whitespace();
        match byte {
            b'\\' => offset += 1,
            b'"' if !is_running_text || brace.is_some() => {
                offset = quoted_end(text, offset).unwrap_or(text.len()) - 1
            }
            b'!' if follows_space || !is_running_text && !text[..offset].contains("://") => break,
            b'{' => brace = Some(offset),
            _ => {}
        }
        offset += 1;
    }
    let text = text.get(..offset).unwrap_or(text).trim_end();
    match brace.zip(text.strip_suffix('}')) {
        Some((brace, open)) if !is_running_text || open[brace..].contains("=\"") => {
            (&text[..brace], &open[brace + 1..])
        }
        _ => (text, ""),
    }
}

/// What is left to read of a value.
pub(super) struct Value<'t>(&'t str);

/// A cross-reference: an identifier, and perhaps a description.
pub(super) type Reference<'t> = (Cow<'t, str>, Option<Cow<'t, str>>);

impl<'t> Value<'t> {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn is_quoted(&self) -> bool {
        self.0.starts_with('"')
    }

    pub(super) fn at_word(&self) -> bool {
        !self.is_empty() && !self.0.starts_with(['"', '['])
    }

    fn expected(&self, wanted: &str) -> Fault {
        Fault::expected(0, wanted, self.0)
    }

    /// Fails unless all was read.
    pub(super) fn end(&self) -> Result<(), Fault> {
        if self.is_empty() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    fn eat(&mut self, symbol: char) -> bool {
        let rest = self.0.strip_prefix(symbol);
        self.0 = rest.map_or(self.0, str::trim_start);
        rest.is_some()
    }

    /// The text before the first ASCII byte that `ends` it and has no backslash.
    fn until(&mut self, ends: impl Fn(u8) -> bool) -> Cow<'t, str> {
        let mut escaped = false;
        let length = self.0.bytes().position(|byte| {
            let found = !escaped && ends(byte);
            escaped = !escaped && byte == b'\\';
            found
        });
        let (text, rest) = self.0.split_at(length.unwrap_or(self.0.len()));
        self.0 = rest.trim_start();
        unescape(text.trim_end())
    }

    /// All that is left.
    pub(super) fn text(self) -> Cow<'t, str> {
        unescape(self.0)
    }

    pub(super) fn word(&mut self) -> Result<Cow<'t, str>, Fault> {
        if !self.at_word() {
            return Err(self.expected("an identifier"));
        }
        Ok(self.until(|byte| byte.is_ascii_whitespace()))
    }

    pub(super) fn quoted(&mut self) -> Result<Cow<'t, str>, Fault> {
        if !self.is_quoted() {
            return Err(self.expected("a text in quotes"));
        }
        let (quoted, rest) =
            self.0.split_at(quoted_end(self.0, 0).ok_or_else(|| Fault::unclosed(0, '"'))?);
        self.0 = rest.trim_start();
        Ok(unescape(&quoted[1..quoted.len() - 1]))
    }

    /// A cross-reference that ends at a quote or at one of the bytes.
    pub(super) fn reference(&mut self, ends: &[u8]) -> Result<Reference<'t>, Fault> {
        let id = self.until(|byte| byte == b'"' || ends.contains(&byte));
        Ok((id, self.is_quoted().then(|| self.quoted()).transpose()?))
    }

    /// The list in square brackets, if there is one.
    pub(super) fn references(&mut self) -> Result<Vec<Reference<'t>>, Fault> {
        let mut all = Vec::new();
        if self.eat('[') {
            while !self.eat(']') {
                if self.is_empty() {
                    return Err(Fault::unclosed(0, '['));
                }
                all.push(self.reference(b",]")?);
                self.eat(',');
            }
        }
        all.retain(|(id, _)| !id.is_empty());
        Ok(all)
    }
}

fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let (mut characters, mut content) = (text.chars(), String::new());
    while let Some(character) = characters.next() {
        content.push(match (character == '\\').then(|| characters.next()).flatten() {
            Some('n') => '\n',
            Some('t') => '\t',
            Some('W') => ' ',
            other => other.unwrap_or(character),
        });
    }
    content.into()
}
