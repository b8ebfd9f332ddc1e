//! The built-ins for strings and IRIs, after the XPath functions of the same names.

use std::cell::RefCell;

use regex_automata::meta::Regex;
use regex_automata::util::syntax;

use super::math::round;
use super::{ANY, Kind};
use crate::datatypes::value::{Number, Value};

pub(super) fn built_in(name: &str) -> Option<(usize, usize, Kind)> {
    let test = |test| (2, 2, Kind::Test(test));
    let of = |operands: usize, results| (operands + 1, operands + 1, Kind::Text(results));
    Some(match name {
        "stringEqualIgnoreCase" => test(|v| Some(lower(&v[0])? == lower(&v[1])?)),
        "contains" => test(|v| Some(text(&v[0])?.contains(text(&v[1])?))),
        "containsIgnoreCase" => test(|v| Some(lower(&v[0])?.contains(&lower(&v[1])?))),
        "startsWith" => test(|v| Some(text(&v[0])?.starts_with(text(&v[1])?))),
        "endsWith" => test(|v| Some(text(&v[0])?.ends_with(text(&v[1])?))),
        "matches" => (2, 3, Kind::Test(matches)),
        "stringConcat" => (1, ANY, Kind::Text(|texts| one(texts.concat()))),
        "substring" => (3, 4, Kind::Text(substring)),
        "stringLength" => {
            of(1, |t| Some(vec![Value::Number(Number::Small(t[0].chars().count() as i64))]))
        }
        "normalizeSpace" => {
            of(1, |t| one(t[0].split_ascii_whitespace().collect::<Vec<_>>().join(" ")))
        }
        "upperCase" => of(1, |t| one(t[0].to_uppercase())),
        "lowerCase" => of(1, |t| one(t[0].to_lowercase())),
        "translate" => of(3, translate),
        "substringBefore" => of(2, |t| one(t[0].split_once(&t[1]).unwrap_or_default().0)),
        "substringAfter" => of(2, |t| one(t[0].split_once(&t[1]).unwrap_or_default().1)),
        "replace" => (4, 5, Kind::Text(replace)),
        "tokenize" => (3, 4, Kind::Text(tokenize)),
        "resolveURI" => of(2, |t| {
            let resolved = oxiri::Iri::parse(t[1].as_str()).ok()?.resolve(&t[0]).ok()?;
            Some(vec![Value::AnyUri(resolved.as_str().into())])
        }),
        _ => return None,
    })
}

pub(super) fn text(value: &Value) -> Option<&str> {
    match value {
        Value::String(text) | Value::AnyUri(text) => Some(text),
        Value::Tagged(pair) => Some(&pair.0),
        _ => None,
    }
}

fn lower(value: &Value) -> Option<String> {
    text(value).map(str::to_lowercase)
}

fn one(text: impl AsRef<str>) -> Option<Vec<Value>> {
    Some(vec![Value::String(text.as_ref().into())])
}

/// Positions count from 1.
fn substring(texts: &[String]) -> Option<Vec<Value>> {
    let number = |text: &String| Some(round(&Number::from_f64(text.trim().parse().ok()?)?));
    let start = number(&texts[1])?;
    let end = match texts.get(2) {
        Some(length) => Some(&start + &number(length)?),
        None => None,
    };
    let is_inside =
        |position: Number| position >= start && end.as_ref().is_none_or(|e| position < *e);
    let kept = (1_i64..).zip(texts[0].chars()).filter(|&(position, _)| is_inside(position.into()));
    one(kept.map(|(_, character)| character).collect::<String>())
}

fn translate(texts: &[String]) -> Option<Vec<Value>> {
    let image = |character| match texts[1].chars().position(|from| from == character) {
        Some(position) => texts[2].chars().nth(position),
        None => Some(character),
    };
    one(texts[0].chars().filter_map(image).collect::<String>())
}

/// A rule applies one pattern to many values, so each thread keeps the last few that it compiled.
fn regex(pattern: &str, flags: Option<&str>) -> Option<Regex> {
    const KEPT: usize = 16;
    thread_local!(static RECENT: RefCell<Vec<(String, Regex)>> = RefCell::default());
    let flags = flags.unwrap_or_default();
    let key = format!("{flags}/{pattern}");
    RECENT.with_borrow_mut(|recent| {
        if let Some((_, regex)) = recent.iter().find(|(known, _)| *known == key) {
            return Some(regex.clone());
        }
        let config = syntax::Config::new()
            .case_insensitive(flags.contains('i'))
            .multi_line(flags.contains('m'))
            .dot_matches_new_line(flags.contains('s'))
            .ignore_whitespace(flags.contains('x'));
        let regex = Regex::builder().syntax(config).build(pattern).ok()?;
        recent.truncate(KEPT);
        recent.insert(0, (key, regex.clone()));
        Some(regex)
    })
}

fn matches(values: &[Value]) -> Option<bool> {
    Some(regex(text(&values[1])?, values.get(2).and_then(text))?.is_match(text(&values[0])?))
}

fn tokenize(texts: &[String]) -> Option<Vec<Value>> {
    let regex = regex(&texts[1], texts.get(2).map(String::as_str))?;
    let spans = regex.split(&texts[0]).filter(|_| !texts[0].is_empty());
    let mut tokens: Vec<_> =
        spans.map(|span| Value::String(texts[0][span.range()].into())).collect();
    tokens.sort_unstable();
    tokens.dedup();
    Some(tokens)
}

/// In the replacement, `$1` is the first group and a backslash protects the next character.
fn replace(texts: &[String]) -> Option<Vec<Value>> {
    let input = &texts[0];
    let regex = regex(&texts[1], texts.get(3).map(String::as_str))?;
    let (mut result, mut copied) = (String::new(), 0);
    for groups in regex.captures_iter(input) {
        let whole = groups.get_match()?;
        result += &input[copied..whole.start()];
        copied = whole.end();
        let mut replacement = texts[2].chars();
        while let Some(character) = replacement.next() {
            match character {
                '\\' => result.push(replacement.next()?),
                '$' => {
                    let group = groups.get_group(replacement.next()?.to_digit(10)? as usize);
                    result += group.map_or("", |span| &input[span.range()]);
                }
                _ => result.push(character),
            }
        }
    }
    one(result + &input[copied..])
}
