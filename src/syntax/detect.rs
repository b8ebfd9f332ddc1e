//! Tells a document's syntax from its first words.

use super::decode::UTF8_MARK;
use super::xml;
use crate::Diagnostic;
use crate::model::vocabulary::RDF;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Syntax {
    /// Also N-Triples, N-Quads and TriG.
    Turtle,
    RdfXml,
    JsonLd,
    Functional,
    Manchester,
    OwlXml,
    Obo,
}

impl Syntax {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Turtle => "Turtle family",
            Self::RdfXml => "RDF/XML",
            Self::JsonLd => "JSON-LD",
            Self::Functional => "functional syntax",
            Self::Manchester => "Manchester syntax",
            Self::OwlXml => "OWL/XML",
            Self::Obo => "OBO",
        }
    }
}

const MANCHESTER_FRAMES: &[&str] = &[
    "Prefix",
    "Ontology",
    "Import",
    "Class",
    "ObjectProperty",
    "DataProperty",
    "AnnotationProperty",
    "Datatype",
    "Individual",
];

pub(super) fn detect(text: &str) -> Result<Syntax, Diagnostic> {
    let start = after_comments(text);
    if is_markup(start) {
        return xml_syntax(start);
    }
    if start.starts_with("version https://git-lfs") {
        return Err(Diagnostic::new(
            "this is a Git LFS pointer; fetch the file with `git lfs pull`",
        ));
    }
    let is_word = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
    let (word, rest) = start.split_at(start.find(|c| !is_word(c)).unwrap_or(start.len()));
    if word.parse().is_ok_and(|status: u16| (400..600).contains(&status)) {
        let message =
            format!("this is the message of HTTP status {word}, which a failed download saved");
        return Err(Diagnostic::new(message));
    }
    let second = after_comments(rest.get(1..).unwrap_or_default());
    let is_stanza = ["[Term]", "[Typedef]", "[Instance]", "!"].iter().any(|s| start.starts_with(s));
    Ok(match (word, after_comments(rest).chars().next()) {
        _ if is_stanza => Syntax::Obo,
        ("", Some('{')) if second.starts_with(['"', '}']) => Syntax::JsonLd,
        ("", Some('[')) if second.starts_with('{') || second.trim_end() == "]" => Syntax::JsonLd,
        ("" | "_", _) => Syntax::Turtle,
        (_, Some('(')) => Syntax::Functional,
        _ if rest.starts_with(':') && MANCHESTER_FRAMES.contains(&word) => Syntax::Manchester,
        _ if rest.starts_with(':') && is_obo_header(word, rest) => Syntax::Obo,
        _ => Syntax::Turtle,
    })
}

fn is_obo_header(tag: &str, rest: &str) -> bool {
    matches!(tag, "format-version" | "data-version" | "ontology")
        || rest.contains("\n[Term]")
        || rest.contains("\n[Typedef]")
}

/// Whether these first bytes of a file are UTF-8 lines that start like N-Triples.
pub(super) fn starts_with_triple(head: &[u8]) -> bool {
    let head = String::from_utf8_lossy(head.strip_prefix(UTF8_MARK).unwrap_or(head));
    let start = after_comments(&head);
    (start.starts_with('<') && !is_markup(start) || start.starts_with("_:"))
        && head.contains('\n')
        && !head.contains('\0')
}

/// The text from its first character that is neither white space nor in a `#` comment.
pub(super) fn after_comments(text: &str) -> &str {
    let mut rest = text.trim_start();
    while rest.starts_with('#') {
        rest = rest.split_once('\n').map_or("", |(_, next)| next).trim_start();
    }
    rest
}

/// Whether the text starts with a tag, and not with an IRI in angle brackets.
fn is_markup(start: &str) -> bool {
    let Some(rest) = start.strip_prefix('<') else { return false };
    let tag = rest.split_once('>').map_or(rest, |(tag, _)| tag);
    let name = tag.split(char::is_whitespace).next().unwrap_or_default();
    let is_name = name.chars().all(|c| c.is_alphanumeric() || matches!(c, ':' | '-' | '_' | '.'));
    rest.starts_with(['?', '!'])
        || name.eq_ignore_ascii_case("html")
        || is_name
            && !name.is_empty()
            && (tag.contains('=') || rest.contains(&format!("</{name}>")))
}

fn xml_syntax(start: &str) -> Result<Syntax, Diagnostic> {
    let (prolog, root) = start.split_at(xml::prolog_length(start));
    let tag = root.split_once('>').map_or(root, |(tag, _)| tag);
    let name = tag.split(|c: char| c.is_whitespace() || c == '/').next().unwrap_or_default();
    let local = name.rsplit([':', '<']).next().unwrap_or_default();
    let is_html = ["html", "head", "body", "meta", "title", "script", "div", "h1"]
        .contains(&name.trim_start_matches('<').to_ascii_lowercase().as_str());
    if is_html || prolog.to_ascii_lowercase().contains("<!doctype html") {
        return Err(Diagnostic::new(
            "this is an HTML page, not an ontology; a download may have saved an error page, \
             or the page that shows the file",
        ));
    }
    match local {
        "RDF" => Ok(Syntax::RdfXml),
        "Ontology" if !tag.contains(":about") => Ok(Syntax::OwlXml),
        _ if tag.contains(RDF) || tag.contains("xmlns:rdf") => Ok(Syntax::RdfXml),
        _ if !root.starts_with('<') || !root.contains('>') => {
            Err(Diagnostic::new("the XML has no root element: the file is truncated or damaged"))
        }
        _ => Err(Diagnostic::new(format!(
            "this XML is neither RDF/XML nor OWL/XML: its root is `{local}`, not `RDF` or `Ontology`"
        ))),
    }
}
