//! Resolving IRI references, and going between IRIs and paths. Nothing here validates: real files
//! have IRIs that are not quite legal.

use std::borrow::Cow;
use std::fmt::Write;
use std::path::{Path, PathBuf};

use oxiri::Iri;

pub(super) fn has_scheme(reference: &str) -> bool {
    let is_scheme = |byte: &u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
    let length = reference.bytes().take_while(is_scheme).count();
    reference.starts_with(|c: char| c.is_ascii_alphabetic()) && reference[length..].starts_with(':')
}

pub(super) fn resolve<'a>(base: &str, reference: &'a str) -> Cow<'a, str> {
    if has_scheme(reference) {
        reference.into()
    } else if reference.is_empty() || reference.starts_with('#') {
        [base.split_once('#').map_or(base, |(document, _)| document), reference].concat().into()
    } else {
        Iri::parse_unchecked(base).resolve_unchecked(reference).into_inner().into()
    }
}

/// The `file:` IRI of a path, which is the base of a document that states none.
pub(super) fn of_path(path: &Path) -> String {
    let absolute = path.canonicalize().or_else(|_| std::path::absolute(path));
    let absolute = absolute.as_deref().unwrap_or(path).to_string_lossy().replace('\\', "/");
    let mut iri = String::from("file:///");
    for byte in absolute.trim_start_matches(['/', '?']).bytes() {
        if byte.is_ascii_alphanumeric() || b"/-._~:".contains(&byte) {
            iri.push(byte.into());
        } else {
            let _ = write!(iri, "%{byte:02X}");
        }
    }
    iri
}

/// The path that a `file:` IRI names on this machine. An IRI with another host names none.
pub(super) fn to_path(iri: &str) -> Option<PathBuf> {
    let rest = iri.strip_prefix("file:")?;
    let path = match rest.strip_prefix("//") {
        Some(rest) => rest.strip_prefix("localhost").unwrap_or(rest),
        None => rest,
    };
    let path = percent_decoded(path).replace('\\', "/");
    if rest.starts_with("//") && !path.starts_with('/') || path.starts_with("//") {
        return None;
    }
    let has_drive = cfg!(windows) && path.get(2..3) == Some(":");
    Some(path[usize::from(has_drive)..].into())
}

fn percent_decoded(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let byte = piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(byte.unwrap_or(b'%'));
        bytes.extend(piece.bytes().skip(if byte.is_some() { 2 } else { 0 }));
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
