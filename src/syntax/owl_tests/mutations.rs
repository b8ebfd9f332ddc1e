//! Damaged input must give a result or an error with a place, and never a panic.

use fastrand::Rng;

use super::*;

const PIECES: [&str; 30] = [
    "(",
    ")",
    "<",
    ">",
    "\"",
    "'",
    "\\",
    "[",
    "]",
    "{",
    "}",
    ",",
    ":",
    "#",
    "!",
    "?",
    "@",
    "^^",
    "&",
    "=",
    "/",
    "\n",
    " ",
    "é",
    "\u{A0}",
    "_:",
    "->",
    "99999999999",
    "<![CDATA[",
    "\\u00",
];

fn mutate(text: &str, random: &mut Rng) -> String {
    let mut characters: Vec<char> = text.chars().collect();
    for _ in 0..random.usize(1..4) {
        let start = random.usize(..=characters.len());
        let end = characters.len().min(start + random.usize(..12));
        match random.u8(..8) {
            0 => characters.truncate(start),
            1 | 2 => drop(characters.drain(start..end)),
            3 => {
                let (copy, place) =
                    (characters[start..end].to_vec(), random.usize(..=characters.len()));
                characters.splice(place..place, copy);
            }
            _ => drop(characters.splice(start..start, random.choice(PIECES).unwrap().chars())),
        }
    }
    characters.into_iter().collect()
}

fn survives_mutations(parse: Parse, sample: &str) {
    let (mut random, terms) = (Rng::with_seed(7), Terms::default());
    let mut refused = 0;
    for _ in 0..3000 {
        if let Err(Error::Input(error)) = parse(&mutate(sample, &mut random), &terms) {
            assert!(
                error.file.is_some() && error.line.is_some() && error.column.is_some(),
                "{error}"
            );
            refused += 1;
        }
    }
    assert!((100..3000).contains(&refused), "{refused}");
}

#[test]
fn damaged_functional_syntax_is_read_or_refused() {
    survives_mutations(read_functional, FUNCTIONAL);
}

#[test]
fn damaged_manchester_syntax_is_read_or_refused() {
    survives_mutations(read_manchester, MANCHESTER);
}

#[test]
fn damaged_owl_xml_is_read_or_refused() {
    survives_mutations(read_owl_xml, OWL_XML);
}

#[test]
fn damaged_obo_is_read_or_refused() {
    survives_mutations(read_obo, OBO);
}

#[test]
fn a_damaged_typed_axiom_is_read_or_refused() {
    let (mut random, names) = (Rng::with_seed(7), names_of(FUNCTIONAL));
    for (_, axiom) in names.ontology().axioms() {
        let terms = names.ontology().terms();
        for text in [manchester::write_axiom(&names, axiom), functional::write_axiom(terms, axiom)]
        {
            for _ in 0..100 {
                match typed(&mutate(&text, &mut random), &names) {
                    Ok(axiom) => assert!(!manchester::write_axiom(&names, &axiom).contains('\n')),
                    Err(error) => assert!(error.column.is_some(), "{error}"),
                }
            }
        }
    }
}

#[test]
fn a_document_that_is_cut_short_is_refused() {
    for (parse, sample) in [(read_functional as Parse, FUNCTIONAL), (read_owl_xml, OWL_XML)] {
        let terms = Terms::default();
        assert!((0..sample.trim_end().len()).all(|end| parse(&sample[..end], &terms).is_err()));
    }
}
