//! The values of `rdf:XMLLiteral`.

use quick_xml::Reader;
use quick_xml::escape::{escape, partial_escape};
use quick_xml::events::{BytesStart, Event};

/// One spelling for all fragments with the same tree, or `None` if the text is not well balanced.
pub(super) fn canonical(fragment: &str) -> Option<String> {
    let mut reader = Reader::from_str(fragment);
    reader.config_mut().expand_empty_elements = true;
    let (mut out, mut depth) = (String::new(), 0_usize);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) => {
                depth += 1;
                out += &start_tag(&tag)?;
            }
            Event::End(tag) => {
                depth = depth.checked_sub(1)?;
                out += &format!("</{}>", str::from_utf8(tag.name().0).ok()?);
            }
            Event::Text(text) => out += &partial_escape(text.unescape().ok()?),
            Event::CData(text) => out += &partial_escape(str::from_utf8(&text).ok()?),
            Event::Comment(text) => out += &format!("<!--{}-->", str::from_utf8(&text).ok()?),
            Event::PI(text) => out += &format!("<?{}?>", str::from_utf8(&text).ok()?),
            Event::Eof => return (depth == 0).then_some(out),
            Event::Empty(_) | Event::Decl(_) | Event::DocType(_) => return None,
        }
    }
}

/// The tag with its namespaces and then its other attributes in alphabetical order.
fn start_tag(tag: &BytesStart<'_>) -> Option<String> {
    let mut attributes = Vec::new();
    for attribute in tag.attributes() {
        let attribute = attribute.ok()?;
        let name = str::from_utf8(attribute.key.0).ok()?;
        let text = format!(" {name}=\"{}\"", escape(attribute.unescape_value().ok()?));
        attributes.push((attribute.key.as_namespace_binding().is_none(), name, text));
    }
    attributes.sort_unstable();
    let attributes: String = attributes.into_iter().map(|(_, _, text)| text).collect();
    Some(format!("<{}{attributes}>", str::from_utf8(tag.name().0).ok()?))
}
