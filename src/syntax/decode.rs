//! From bytes to text. An encoding is never guessed: without a byte-order mark, the zero bytes of
//! UTF-16 or UTF-32, or an XML declaration, the bytes must be UTF-8.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::{Diagnostic, Warning};

pub(super) const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";

/// The first bytes of files that are taken for ontologies by mistake.
const BINARY_FORMATS: &[(&[u8], &str)] = &[
    (b"PK\x03\x04", "a zip archive; unpack it first"),
    (b"BZh9", "bzip2 data; unpack it first"),
    (b"\xfd7zXZ", "xz data; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "zstd data; unpack it first"),
    (b"\x1f\x8b", "gzip data inside gzip data; unpack it first"),
    (b"%PDF-", "a PDF document"),
];

/// The text without a byte-order mark, and with `\n` for every line end.
pub(super) fn decode(bytes: Vec<u8>, warnings: &mut Vec<Warning>) -> Result<String, Diagnostic> {
    if let Some((_, what)) = BINARY_FORMATS.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(Diagnostic::new(format!("this is not text but {what}")));
    }
    let mut text = match *bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes)?,
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => utf32(&bytes, u32::from_be_bytes)?,
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => transcode(&bytes, UTF_16LE)?,
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => transcode(&bytes, UTF_16BE)?,
        _ => ascii_compatible(bytes, warnings)?,
    };
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    Ok(unify_line_ends(text))
}

pub(super) fn unify_line_ends(text: String) -> String {
    if memchr::memchr(b'\r', text.as_bytes()).is_none() {
        return text;
    }
    let mut unified = String::with_capacity(text.len());
    for (index, piece) in text.split('\r').enumerate() {
        if index > 0 && !piece.starts_with('\n') {
            unified.push('\n');
        }
        unified.push_str(piece);
    }
    unified
}

fn ascii_compatible(bytes: Vec<u8>, warnings: &mut Vec<Warning>) -> Result<String, Diagnostic> {
    let Some(label) = declared_encoding(&bytes) else { return utf8(bytes) };
    // A file that says UTF-16 in single bytes was saved again as UTF-8.
    let encoding = match Encoding::for_label(label.as_bytes()).map(Encoding::output_encoding) {
        Some(encoding) if encoding != UTF_8 => encoding,
        None if std::str::from_utf8(&bytes).is_err() => {
            let message = format!("the encoding `{label}` is unknown; save the file as UTF-8");
            return Err(Diagnostic::new(message).on_line(1));
        }
        _ => return utf8(bytes),
    };
    // Text in a single-byte encoding is practically never valid UTF-8 by chance.
    if encoding.is_single_byte() && std::str::from_utf8(&bytes).is_ok() {
        if !bytes.is_ascii() {
            let message =
                format!("the file declares {label} but holds UTF-8, and is read as UTF-8");
            warnings.push(Warning::note("wrong encoding", Diagnostic::new(message).on_line(1)));
        }
        return utf8(bytes);
    }
    transcode(&bytes, encoding)
}

/// The `encoding` of the XML declaration.
fn declared_encoding(bytes: &[u8]) -> Option<String> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(512)]);
    let (declaration, _) = start.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
    let (_, value) = declaration.split_once("encoding")?;
    value.split(['"', '\'']).nth(1).map(str::to_owned)
}

pub(super) fn utf8(bytes: Vec<u8>) -> Result<String, Diagnostic> {
    String::from_utf8(bytes).map_err(|error| {
        let (bytes, cause) = (error.as_bytes(), error.utf8_error());
        let before = String::from_utf8_lossy(&bytes[..cause.valid_up_to()]);
        let message = if cause.error_len().is_none() {
            "the file ends inside a UTF-8 character: it is truncated".into()
        } else {
            format!(
                "the byte 0x{:02X} is not UTF-8, and the file declares no other encoding; \
                 save it as UTF-8",
                bytes[cause.valid_up_to()]
            )
        };
        Diagnostic::new(message).at_offset(&before, before.len())
    })
}

fn transcode(bytes: &[u8], encoding: &'static Encoding) -> Result<String, Diagnostic> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or_default());
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true).0 {
        DecoderResult::InputEmpty => Ok(text),
        _ => Err(invalid(encoding.name(), &text)),
    }
}

fn utf32(bytes: &[u8], number: fn([u8; 4]) -> u32) -> Result<String, Diagnostic> {
    let mut text = String::with_capacity(bytes.len() / 4);
    for unit in bytes.chunks(4) {
        let character = unit.try_into().ok().map(number).and_then(char::from_u32);
        text.push(character.ok_or_else(|| invalid("UTF-32", &text))?);
    }
    Ok(text)
}

fn invalid(encoding: &str, before: &str) -> Diagnostic {
    let message =
        format!("the text is not valid {encoding}: it is truncated, or in another encoding");
    Diagnostic::new(message).at_offset(before, before.len())
}
