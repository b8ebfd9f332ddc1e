//! Turns the errors of `spargebra`, which list grammar fragments, into a place and a sentence.

use super::lexer::Lexer;

/// The offset and the message for an error that reads `error at LINE:COLUMN: expected …`.
pub(super) fn explain(text: &str, error: &str) -> (usize, String) {
    let Some((offset, expected)) = parts(text, error) else { return (0, error.to_owned()) };
    let items: Vec<_> = expected.trim_start_matches("one of ").split(", ").collect();
    let token_at = |offset| {
        let mut lexer = Lexer::new(text);
        while lexer.peek().end() <= offset && lexer.position < text.len() {
            lexer.advance();
        }
        lexer.peek()
    };
    if let Some(sentence) = items.iter().find(|item| is_sentence(item)) {
        return (token_at(offset.saturating_sub(1)).start, (*sentence).to_owned());
    }
    // The parser reads as many characters as a keyword has before it compares them, and reports
    // the place after those.
    let keyword =
        items.iter().find(|item| item.chars().all(|c| c.is_ascii_alphanumeric() || c == '_'));
    let overshoot = keyword.map_or(0, |keyword| keyword.len());
    let start =
        text[..offset].char_indices().rev().take(overshoot).last().map_or(offset, |(at, _)| at);
    let token = token_at(start);
    (token.start, format!("SPARQL syntax error at or after {}", token.shown()))
}

fn is_sentence(item: &str) -> bool {
    item.starts_with(char::is_alphabetic) && item.contains(' ') && !item.contains("SPARQL 1.2")
}

fn parts<'a>(text: &str, error: &'a str) -> Option<(usize, &'a str)> {
    let (place, expected) = error.strip_prefix("error at ")?.split_once(": expected ")?;
    let (line, column) = place.split_once(':')?;
    let (line, column) = (line.parse::<usize>().ok()?, column.parse::<usize>().ok()?);
    let start: usize = text.split_inclusive('\n').take(line - 1).map(str::len).sum();
    let within = text[start..].char_indices().nth(column - 1);
    Some((within.map_or(text.len(), |(offset, _)| start + offset), expected))
}
