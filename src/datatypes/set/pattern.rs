//! Reads the regular expressions of XML Schema: <https://www.w3.org/TR/xmlschema11-2/#regexs>.

use regex_syntax::hir::{self, ClassUnicode, ClassUnicodeRange, HirKind};

const MAX_DEPTH: usize = 100;
const NAME_START: &str = ":A-Z_a-z\u{C0}-\u{D6}\u{D8}-\u{F6}\u{F8}-\u{2FF}\u{370}-\u{37D}\
    \u{37F}-\u{1FFF}\u{200C}-\u{200D}\u{2070}-\u{218F}\u{2C00}-\u{2FEF}\u{3001}-\u{D7FF}\
    \u{F900}-\u{FDCF}\u{FDF0}-\u{FFFD}\u{10000}-\u{EFFFF}";
const NAME_REST: &str = "\\-.0-9\u{B7}\u{300}-\u{36F}\u{203F}-\u{2040}";
const BLOCKS: &[(&str, char, char)] = &[
    ("BasicLatin", '\0', '\u{7F}'),
    ("Latin-1Supplement", '\u{80}', '\u{FF}'),
    ("LatinExtended-A", '\u{100}', '\u{17F}'),
    ("LatinExtended-B", '\u{180}', '\u{24F}'),
    ("IPAExtensions", '\u{250}', '\u{2AF}'),
    ("CombiningDiacriticalMarks", '\u{300}', '\u{36F}'),
    ("Greek", '\u{370}', '\u{3FF}'),
    ("GreekandCoptic", '\u{370}', '\u{3FF}'),
    ("Cyrillic", '\u{400}', '\u{4FF}'),
    ("Armenian", '\u{530}', '\u{58F}'),
    ("Hebrew", '\u{590}', '\u{5FF}'),
    ("Arabic", '\u{600}', '\u{6FF}'),
    ("Devanagari", '\u{900}', '\u{97F}'),
    ("Thai", '\u{E00}', '\u{E7F}'),
    ("LatinExtendedAdditional", '\u{1E00}', '\u{1EFF}'),
    ("GreekExtended", '\u{1F00}', '\u{1FFF}'),
    ("GeneralPunctuation", '\u{2000}', '\u{206F}'),
    ("CurrencySymbols", '\u{20A0}', '\u{20CF}'),
    ("Hiragana", '\u{3040}', '\u{309F}'),
    ("Katakana", '\u{30A0}', '\u{30FF}'),
    ("CJKUnifiedIdeographs", '\u{4E00}', '\u{9FFF}'),
    ("HangulSyllables", '\u{AC00}', '\u{D7AF}'),
];

/// A regular expression, which matches whole strings.
#[derive(Debug)]
pub(super) enum Pattern {
    Class(ClassUnicode),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat(Box<Pattern>, u32, Option<u32>),
}

/// What a reader gives, or why it cannot.
type Parsed<T> = Result<T, String>;

impl Pattern {
    pub(super) fn parse(text: &str) -> Parsed<Self> {
        let mut reader = Reader { rest: text };
        let pattern = reader.choice(0)?;
        if reader.rest.is_empty() { Ok(pattern) } else { Err("a `)` closes nothing".into()) }
    }
}

struct Reader<'a> {
    rest: &'a str,
}

impl<'a> Reader<'a> {
    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, prefix: &str) -> Parsed<()> {
        if self.eat(prefix) { Ok(()) } else { Err(format!("a `{prefix}` is missing")) }
    }

    fn character(&mut self) -> Parsed<char> {
        let next = self.rest.chars().next().ok_or("it ends too early")?;
        self.rest = &self.rest[next.len_utf8()..];
        Ok(next)
    }

    fn until_brace(&mut self) -> Parsed<&'a str> {
        let (inside, rest) = self.rest.split_once('}').ok_or("a `}` is missing")?;
        self.rest = rest;
        Ok(inside)
    }

    fn choice(&mut self, depth: usize) -> Parsed<Pattern> {
        let mut branches = Vec::new();
        while branches.is_empty() || self.eat("|") {
            let mut pieces = Vec::new();
            while !self.rest.is_empty() && !self.rest.starts_with(['|', ')']) {
                let atom = self.atom(depth)?;
                pieces.push(match self.quantifier()? {
                    Some((min, max)) => Pattern::Repeat(Box::new(atom), min, max),
                    None => atom,
                });
            }
            branches.push(Pattern::Sequence(pieces));
        }
        Ok(Pattern::Choice(branches))
    }

    fn quantifier(&mut self) -> Parsed<Option<(u32, Option<u32>)>> {
        let short = [("?", (0, Some(1))), ("*", (0, None)), ("+", (1, None))];
        if !self.eat("{") {
            return Ok(short.into_iter().find(|(sign, _)| self.eat(sign)).map(|(_, range)| range));
        }
        let inside = self.until_brace()?;
        let (min, max) = inside.split_once(',').unwrap_or((inside, inside));
        match (min.parse(), max.parse()) {
            (Ok(min), Ok(max)) if min <= max => Ok(Some((min, Some(max)))),
            (Ok(min), _) if max.is_empty() => Ok(Some((min, None))),
            _ => Err(format!("`{{{inside}}}` is not a number of repetitions")),
        }
    }

    fn atom(&mut self, depth: usize) -> Parsed<Pattern> {
        Ok(Pattern::Class(match self.character()? {
            '(' => {
                let inner = self.choice(deeper(depth)?)?;
                return self.expect(")").map(|()| inner);
            }
            '[' => self.class(depth)?,
            '\\' => self.escape()?,
            '.' => named(r"[^\n\r]")?,
            sign @ ('?' | '*' | '+' | '{') => return Err(format!("`{sign}` repeats nothing")),
            other => span(other, other),
        }))
    }

    /// What follows a `[`.
    fn class(&mut self, depth: usize) -> Parsed<ClassUnicode> {
        let is_negated = self.eat("^");
        let mut class = self.class_part()?;
        while !self.rest.starts_with(']') && !self.rest.starts_with("-[") {
            class.union(&self.class_part()?);
        }
        if is_negated {
            class.negate();
        }
        if self.eat("-[") {
            class.difference(&self.class(deeper(depth)?)?);
        }
        self.expect("]").map(|()| class)
    }

    fn class_part(&mut self) -> Parsed<ClassUnicode> {
        let first = self.class_member()?;
        let is_last = self.rest.starts_with("-]") || self.rest.starts_with("-[");
        match single(&first) {
            Some(start) if !is_last && self.eat("-") => single(&self.class_member()?)
                .filter(|&end| start <= end)
                .map(|end| span(start, end))
                .ok_or_else(|| format!("the range from `{start}` has no valid end")),
            _ => Ok(first),
        }
    }

    fn class_member(&mut self) -> Parsed<ClassUnicode> {
        match self.character()? {
            '\\' => self.escape(),
            other => Ok(span(other, other)),
        }
    }

    /// What follows a `\`. A capital letter stands for the complement.
    fn escape(&mut self) -> Parsed<ClassUnicode> {
        let letter = self.character()?;
        let mut class = match letter {
            'n' | 'r' | 't' => named(&format!(r"[\{letter}]"))?,
            's' | 'S' => named(r"[ \t\n\r]")?,
            'd' | 'D' => named(r"\p{Nd}")?,
            'w' | 'W' => named(r"[^\p{P}\p{Z}\p{C}]")?,
            'i' | 'I' => named(&format!("[{NAME_START}]"))?,
            'c' | 'C' => named(&format!("[{NAME_START}{NAME_REST}]"))?,
            'p' | 'P' => self.category()?,
            _ if letter.is_ascii_punctuation() => span(letter, letter),
            _ => return Err(format!(r"`\{letter}` is not an escape of XML Schema")),
        };
        if letter.is_ascii_uppercase() {
            class.negate();
        }
        Ok(class)
    }

    fn category(&mut self) -> Parsed<ClassUnicode> {
        self.expect("{")?;
        let name = self.until_brace()?;
        let class = match name.strip_prefix("Is") {
            Some(block) => BLOCKS.iter().find(|known| known.0 == block).map(|b| span(b.1, b.2)),
            None => named(&format!(r"\p{{gc={name}}}")).ok(),
        };
        class.ok_or_else(|| format!("the character class `{name}` is not supported"))
    }
}

fn deeper(depth: usize) -> Parsed<usize> {
    if depth < MAX_DEPTH { Ok(depth + 1) } else { Err("it is nested too deeply".into()) }
}

fn span(first: char, last: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(first, last)])
}

fn single(class: &ClassUnicode) -> Option<char> {
    match class.ranges() {
        [only] if only.start() == only.end() => Some(only.start()),
        _ => None,
    }
}

/// A class in the syntax of the `regex` crate, which has the Unicode tables.
fn named(class: &str) -> Parsed<ClassUnicode> {
    let only = match regex_syntax::parse(class).map(hir::Hir::into_kind) {
        Ok(HirKind::Class(hir::Class::Unicode(class))) => return Ok(class),
        Ok(HirKind::Literal(literal)) => String::from_utf8_lossy(&literal.0).chars().next(),
        _ => None,
    };
    only.map(|only| span(only, only)).ok_or_else(|| format!("`{class}` is not a class"))
}
