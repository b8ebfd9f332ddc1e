//! The nearest words to a misspelt one.

/// How many words a message offers.
const OFFERED: usize = 3;

/// The values of the few words that are nearest to `typed`, the nearest first. Case counts for
/// nothing; a word is near if a few edits reach it, or if it holds all that was typed.
pub(super) fn nearest<'a, T: PartialEq>(
    typed: &str,
    words: impl Iterator<Item = (&'a str, T)>,
) -> Vec<T> {
    let typed: String = typed.to_lowercase().chars().take(200).collect();
    let allowed = typed.chars().count().div_ceil(3).min(4);
    let mut near = Vec::new();
    for (word, value) in words {
        let lower = word.to_lowercase();
        let gap = lower.len().abs_diff(typed.len());
        let edits = if gap <= 2 * allowed { strsim::osa_distance(&typed, &lower) } else { gap };
        if edits <= allowed || (typed.len() > 3 && lower.contains(&typed)) {
            near.push((edits, word, value));
        }
    }
    near.sort_by_key(|&(edits, word, _)| (edits, word));
    let best = near.first().map_or(0, |&(edits, ..)| edits);
    near.retain(|&(edits, ..)| edits == best || best > allowed);
    let mut values = Vec::new();
    for (_, _, value) in near {
        if values.len() < OFFERED && !values.contains(&value) {
            values.push(value);
        }
    }
    values
}

/// ``; did you mean `a` or `b`?``, or nothing if there are no choices.
pub(super) fn offer(choices: &[impl AsRef<str>]) -> String {
    let choices: Vec<_> = choices.iter().map(|choice| format!("`{}`", choice.as_ref())).collect();
    match choices.split_last() {
        None => String::new(),
        Some((only, [])) => format!("; did you mean {only}?"),
        Some((last, others)) => format!("; did you mean {} or {last}?", others.join(", ")),
    }
}

/// The end of a message that offers the words nearest to `typed`; empty if none is near.
pub(crate) fn did_you_mean<'a>(typed: &str, words: impl Iterator<Item = &'a str>) -> String {
    offer(&nearest(typed, words.map(|word| (word, word))))
}
