//! The result formats of SPARQL 1.1: <https://www.w3.org/TR/sparql11-results-json/>,
//! <https://www.w3.org/TR/rdf-sparql-XMLres/> and <https://www.w3.org/TR/sparql11-results-csv-tsv/>.
//!
//! They are written here, not by `sparesults`, to put each row on a line of its own and to escape
//! every character that could steer a terminal.

use std::borrow::Cow;
use std::io::{self, Write};

use owlq::oxrdf::vocab::xsd;
use owlq::oxrdf::{LiteralRef, TermRef};

use super::Grid;
use crate::cli::Format;
use crate::cli::output::{Output, escape, is_unsafe, safe};

const XML_START: &str =
    "<?xml version=\"1.0\"?>\n<sparql xmlns=\"http://www.w3.org/2005/sparql-results#\">\n";

/// An open verdict has no spelling in these formats, so it is left out.
pub(super) fn boolean(value: Option<bool>, format: Format, out: &mut Output) -> io::Result<()> {
    match (format, value) {
        (Format::Json, Some(value)) => writeln!(out, "{{\"head\":{{}},\"boolean\":{value}}}"),
        (Format::Json, None) => writeln!(out, "{{\"head\":{{}}}}"),
        (Format::Xml, Some(value)) => {
            writeln!(out, "{XML_START}<head/>\n<boolean>{value}</boolean>\n</sparql>")
        }
        (_, Some(value)) => writeln!(out, "{value}"),
        (_, None) => Ok(()),
    }
}

/// Whether the text is printable ASCII without these bytes. It has no early exit, so it vectorises.
fn is_plain<const N: usize>(text: &str, special: [u8; N]) -> bool {
    let is_special = |byte: u8| special.iter().fold(false, |found, &other| found | (other == byte));
    text.bytes().fold(true, |plain, byte| plain & (b' '..=b'~').contains(&byte) & !is_special(byte))
}

fn write_parts<const N: usize>(parts: [&str; N], out: &mut impl Write) -> io::Result<()> {
    parts.iter().try_for_each(|part| out.write_all(part.as_bytes()))
}

/// The datatype, unless it goes without saying.
fn explicit_datatype(literal: LiteralRef<'_>) -> Option<&str> {
    let datatype = literal.datatype();
    (literal.language().is_none() && datatype != xsd::STRING).then_some(datatype.as_str())
}

pub(in crate::cli) fn json_string(text: &str, out: &mut impl Write) -> io::Result<()> {
    if is_plain(text, *b"\"\\") {
        return write_parts(["\"", text, "\""], out);
    }
    out.write_all(safe(&serde_json::Value::from(text).to_string()).as_bytes())
}

pub(super) fn json(grid: Grid, out: &mut Output) -> io::Result<()> {
    let columns: Vec<_> = grid.columns().into_iter().map(serde_json::Value::from).collect();
    let keys: Vec<_> = columns.iter().map(|name| format!("{name}:")).collect();
    let variables = serde_json::Value::from(columns);
    write!(out, "{{\"head\":{{\"vars\":{variables}}},\"results\":{{\"bindings\":[")?;
    let mut before_row = "\n{";
    grid.for_each_row(|cells| {
        out.write_all(std::mem::replace(&mut before_row, ",\n{").as_bytes())?;
        let mut before_value = "";
        for (key, term) in keys.iter().zip(cells).filter_map(|(key, cell)| Some((key, (*cell)?))) {
            write_parts([std::mem::replace(&mut before_value, ","), key], out)?;
            json_term(term, out)?;
        }
        out.write_all(b"}")
    })?;
    out.write_all(b"\n]}}\n")
}

fn json_term(term: TermRef, out: &mut Output) -> io::Result<()> {
    let (kind, value) = match term {
        TermRef::NamedNode(iri) => ("uri", iri.as_str()),
        TermRef::BlankNode(node) => ("bnode", node.as_str()),
        TermRef::Literal(literal) => ("literal", literal.value()),
    };
    write_parts(["{\"type\":\"", kind, "\",\"value\":"], out)?;
    json_string(value, out)?;
    if let TermRef::Literal(literal) = term {
        if let Some(language) = literal.language() {
            out.write_all(b",\"xml:lang\":")?;
            json_string(language, out)?;
        } else if let Some(datatype) = explicit_datatype(literal) {
            out.write_all(b",\"datatype\":")?;
            json_string(datatype, out)?;
        }
    }
    out.write_all(b"}")
}

fn xml_text(text: &str) -> Cow<'_, str> {
    if is_plain(text, *b"<>&\"") {
        return text.into();
    }
    let escaped = text.chars().map(|c| match c {
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '&' => "&amp;".to_owned(),
        '"' => "&quot;".to_owned(),
        c if is_unsafe(c) => format!("&#{};", c as u32),
        c => c.to_string(),
    });
    escaped.collect::<String>().into()
}

pub(super) fn xml(grid: Grid, out: &mut Output) -> io::Result<()> {
    let columns: Vec<_> = grid.columns().into_iter().map(xml_text).collect();
    write!(out, "{XML_START}<head>")?;
    columns.iter().try_for_each(|name| write!(out, "<variable name=\"{name}\"/>"))?;
    out.write_all(b"</head>\n<results>\n")?;
    grid.for_each_row(|cells| {
        out.write_all(b"<result>")?;
        for (name, term) in columns.iter().zip(cells) {
            if let Some(term) = term {
                write_parts(["<binding name=\"", name, "\">"], out)?;
                xml_term(*term, out)?;
                out.write_all(b"</binding>")?;
            }
        }
        out.write_all(b"</result>\n")
    })?;
    out.write_all(b"</results>\n</sparql>\n")
}

fn xml_term(term: TermRef, out: &mut Output) -> io::Result<()> {
    let literal = match term {
        TermRef::NamedNode(iri) => {
            return write_parts(["<uri>", &xml_text(iri.as_str()), "</uri>"], out);
        }
        TermRef::BlankNode(node) => {
            return write_parts(["<bnode>", &xml_text(node.as_str()), "</bnode>"], out);
        }
        TermRef::Literal(literal) => literal,
    };
    out.write_all(b"<literal")?;
    if let Some(language) = literal.language() {
        write_parts([" xml:lang=\"", &xml_text(language), "\""], out)?;
    } else if let Some(datatype) = explicit_datatype(literal) {
        write_parts([" datatype=\"", &xml_text(datatype), "\""], out)?;
    }
    write_parts([">", &xml_text(literal.value()), "</literal>"], out)
}

/// What is left of a term in CSV.
pub(in crate::cli) fn csv_value(term: TermRef<'_>) -> Cow<'_, str> {
    match term {
        TermRef::NamedNode(iri) => iri.as_str().into(),
        TermRef::BlankNode(node) => node.to_string().into(),
        TermRef::Literal(literal) => literal.value().into(),
    }
}

/// CSV has no escapes, so control characters are changed only on their way to a terminal.
pub(super) fn csv(grid: Grid, out: &mut Output) -> io::Result<()> {
    let terminal = out.is_terminal();
    write!(out, "{}\r\n", grid.columns().join(","))?;
    separated(grid, ",", "\r\n", out, |term, out| {
        let value = csv_value(term);
        if is_plain(&value, *b"\",") {
            return out.write_all(value.as_bytes());
        }
        let value = escape(&value, |c| terminal && c != '\n' && is_unsafe(c));
        if value.contains(['"', ',', '\n', '\r']) {
            write_parts(["\"", &value.replace('"', "\"\""), "\""], out)
        } else {
            out.write_all(value.as_bytes())
        }
    })
}

pub(super) fn tsv(grid: Grid, out: &mut Output) -> io::Result<()> {
    let header: Vec<_> = grid.columns().iter().map(|name| format!("?{name}")).collect();
    writeln!(out, "{}", header.join("\t"))?;
    separated(grid, "\t", "\n", out, |term, out| match term {
        TermRef::NamedNode(iri) if is_plain(iri.as_str(), *b"<>\\") => {
            write_parts(["<", iri.as_str(), ">"], out)
        }
        TermRef::NamedNode(iri) => {
            let is_escaped = |c| is_unsafe(c) || "<>\\".contains(c);
            write_parts(["<", &escape(iri.as_str(), is_escaped), ">"], out)
        }
        _ => out.write_all(safe(&term.to_string()).as_bytes()),
    })
}

fn separated(
    grid: Grid,
    separator: &str,
    line_end: &str,
    out: &mut Output,
    write_term: impl Fn(TermRef, &mut Output) -> io::Result<()>,
) -> io::Result<()> {
    grid.for_each_row(|cells| {
        for (position, cell) in cells.iter().enumerate() {
            if position > 0 {
                out.write_all(separator.as_bytes())?;
            }
            cell.map_or(Ok(()), |term| write_term(term, out))?;
        }
        out.write_all(line_end.as_bytes())
    })
}
