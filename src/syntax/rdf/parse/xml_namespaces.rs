//! Attributes, and the namespaces in scope: <https://www.w3.org/TR/xml-names/>.

use std::borrow::Cow;

use quick_xml::events::BytesStart;
use smallvec::SmallVec;

/// Qualified names with their unescaped values.
pub(super) type Attributes<'a> = SmallVec<[(&'a str, Cow<'a, str>); 4]>;

pub(super) fn as_text(bytes: &[u8]) -> Result<&str, String> {
    std::str::from_utf8(bytes).map_err(|error| error.to_string())
}

pub(super) fn attributes<'a>(element: &'a BytesStart<'_>) -> Result<Attributes<'a>, String> {
    let mut all = Attributes::new();
    for attribute in element.attributes().with_checks(false) {
        let attribute = attribute.map_err(|error| error.to_string())?;
        let value = attribute.unescape_value().map_err(|error| error.to_string())?;
        all.push((as_text(attribute.key.into_inner())?, value));
    }
    Ok(all)
}

/// The prefix that an attribute declares, if it is `xmlns` or `xmlns:prefix`.
pub(super) fn declared_prefix(attribute: &str) -> Option<&str> {
    let rest = attribute.strip_prefix("xmlns")?;
    if rest.is_empty() { Some(rest) } else { rest.strip_prefix(':') }
}

/// Prefix and local name.
pub(super) fn split(name: &str) -> (&str, &str) {
    name.split_once(':').unwrap_or(("", name))
}

/// Prefixes with their namespaces; later ones hide earlier ones.
pub(super) type Namespaces = Vec<(String, String)>;

/// The namespace of a prefix; that of the empty prefix is empty unless it is declared.
pub(super) fn namespace<'a>(scope: &'a Namespaces, prefix: &str) -> Result<&'a str, String> {
    match scope.iter().rfind(|(known, _)| known == prefix) {
        Some((_, namespace)) => Ok(namespace),
        None if prefix.is_empty() => Ok(""),
        None => Err(format!("the prefix `{prefix}` is not declared; add xmlns:{prefix}=\"…\"")),
    }
}

pub(super) fn declare(scope: &mut Namespaces, attributes: &Attributes<'_>) {
    for (name, value) in attributes {
        scope.extend(declared_prefix(name).map(|prefix| (prefix.into(), value.trim().into())));
    }
}
