//! The value of `rdf:parseType="Literal"`, in exclusive canonical form:
//! <https://www.w3.org/TR/xml-exc-c14n/>.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::xml_namespaces::{
    Namespaces, as_text, attributes, declare, declared_prefix, namespace, split,
};

/// Reads up to and with the end tag of the element that has just been opened.
pub(super) fn read(reader: &mut Reader<&[u8]>, scope: &mut Namespaces) -> Result<String, String> {
    let mut output = String::new();
    let mut written = Namespaces::new();
    let mut open = Vec::new();
    loop {
        match reader.read_event().map_err(|error| error.to_string())? {
            Event::Start(element) => {
                open.push((scope.len(), written.len()));
                start_tag(&element, scope, &mut written, &mut output)?;
            }
            Event::End(element) => {
                let Some((in_scope, declared)) = open.pop() else { return Ok(output) };
                scope.truncate(in_scope);
                written.truncate(declared);
                output.extend(["</", as_text(&element)?, ">"]);
            }
            Event::Text(text) => {
                output += &escape_text(&text.unescape().map_err(|e| e.to_string())?)
            }
            Event::CData(text) => output += &escape_text(as_text(&text)?),
            Event::Comment(text) => output.extend(["<!--", as_text(&text)?, "-->"]),
            Event::PI(text) => output.extend(["<?", as_text(&text)?, "?>"]),
            Event::Eof => return Ok(output),
            _ => {}
        }
    }
}

/// Writes the tag with the namespaces that it uses and that no ancestor in the literal declares.
fn start_tag(
    element: &BytesStart<'_>,
    scope: &mut Namespaces,
    written: &mut Namespaces,
    output: &mut String,
) -> Result<(), String> {
    let name = as_text(element.name().into_inner())?;
    let attributes = attributes(element)?;
    declare(scope, &attributes);
    let mut prefixes = vec![split(name).0];
    let mut sorted = Vec::new();
    for (key, value) in attributes.iter().filter(|(key, _)| declared_prefix(key).is_none()) {
        let (prefix, local) = split(key);
        let space = match prefix {
            "" => "",
            "xml" => "http://www.w3.org/XML/1998/namespace",
            _ => {
                prefixes.push(prefix);
                namespace(scope, prefix)?
            }
        };
        sorted.push((space, local, key, value));
    }
    prefixes.sort_unstable();
    sorted.sort_unstable();
    output.extend(["<", name]);
    for prefix in prefixes {
        let space = namespace(scope, prefix)?;
        if namespace(written, prefix) != Ok(space) {
            let colon = if prefix.is_empty() { "" } else { ":" };
            output.extend([" xmlns", colon, prefix, "=\"", &escape_attribute(space), "\""]);
            written.push((prefix.into(), space.into()));
        }
    }
    for (_, _, key, value) in sorted {
        output.extend([" ", key, "=\"", &escape_attribute(value), "\""]);
    }
    output.push('>');
    Ok(())
}

fn escape_text(text: &str) -> String {
    escape(text).replace('>', "&gt;")
}

fn escape_attribute(text: &str) -> String {
    escape(text).replace('"', "&quot;").replace('\t', "&#x9;").replace('\n', "&#xA;")
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('\r', "&#xD;")
}
