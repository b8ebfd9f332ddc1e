//! Resolves what a user typed, or says why it cannot be.

use std::borrow::Cow;

use super::builtin::builtins;
use super::index::Group;
use super::suggest::{did_you_mean, nearest, offer};
use super::{Names, local_name};
use crate::model::{EntityKind, NameId};
use crate::syntax::lexical::{Escapes, OBO, excerpt, unescape};
use crate::{Diagnostic, Warning};

/// How many meanings of an ambiguous word a message lists.
const LISTED: usize = 5;

/// The kind with its article, for messages.
pub(in crate::syntax) fn a_kind(kind: EntityKind) -> &'static str {
    match kind {
        EntityKind::Class => "a class",
        EntityKind::ObjectProperty => "an object property",
        EntityKind::DataProperty => "a data property",
        EntityKind::AnnotationProperty => "an annotation property",
        EntityKind::Individual => "an individual",
        EntityKind::Datatype => "a datatype",
    }
}

fn any_of(kinds: &[EntityKind]) -> String {
    if kinds.len() >= Group::Schema.kinds().len() {
        return "a name".into();
    }
    kinds.iter().map(|&kind| a_kind(kind)).collect::<Vec<_>>().join(" or ")
}

/// The ways to write a name.
enum Spelling<'t> {
    Iri(&'t str),
    Blank(&'t str),
    Prefixed(&'t str, &'t str),
    Word { word: Cow<'t, str>, quoted: bool },
}

impl<'t> Spelling<'t> {
    fn of(text: &'t str) -> Self {
        let between = |open, close| text.strip_prefix(open)?.strip_suffix(close);
        if let Some(iri) = between('<', '>') {
            return Self::Iri(iri);
        }
        if let Some(label) = between('\'', '\'') {
            return Self::Word { word: unescape(label, Escapes::Controls), quoted: true };
        }
        match text.split_once(':') {
            Some(("_", label)) => Self::Blank(label),
            Some((_, rest)) if rest.starts_with("//") => Self::Iri(text),
            Some((prefix, local)) => Self::Prefixed(prefix, local),
            None => Self::Word { word: text.into(), quoted: false },
        }
    }
}

impl Names {
    /// Resolves `<iri>`, `prefix:name`, a bare local name or a `'label'` among entities of these
    /// kinds. An unknown IRI is a warning; an unknown or ambiguous bare name or label is an error.
    /// Both list the nearest names. Without `kinds`, any entity will do, and any IRI.
    pub(crate) fn resolve(
        &self,
        text: &str,
        kinds: &[EntityKind],
        warnings: &mut Vec<Warning>,
    ) -> Result<NameId, Diagnostic> {
        let text = text.trim();
        let wanted = if kinds.is_empty() { Group::ALL_KINDS } else { kinds };
        let name = match Spelling::of(text) {
            Spelling::Word { word, quoted } => {
                return self.only_meaning(text, &word, quoted, wanted);
            }
            Spelling::Blank(label) => return Ok(self.terms().blank(label)),
            Spelling::Iri(iri) => self.terms().iri(iri),
            Spelling::Prefixed(prefix, local) => match self.expand(prefix, local, wanted) {
                Some(name) => name,
                None => return Err(self.unknown_prefix(text, prefix)),
            },
        };
        if !kinds.is_empty() && !kinds.iter().any(|&kind| self.has_kind(name, kind)) {
            let local = local_name(self.terms().name(name));
            let message = self.unknown(text, local, Some(name), kinds);
            warnings.push(Warning::note("unknown name", message));
        }
        Ok(name)
    }

    /// Whether the text can mean an entity of this kind that the ontology has.
    pub(crate) fn is(&self, text: &str, kind: EntityKind) -> bool {
        let name = match Spelling::of(text) {
            Spelling::Word { word, quoted } => {
                return !self.meanings(&word, quoted, &[kind]).is_empty();
            }
            Spelling::Blank(_) => return kind == EntityKind::Individual,
            Spelling::Iri(iri) => Some(self.terms().iri(iri)),
            Spelling::Prefixed(prefix, local) => self.expand(prefix, local, &[kind]),
        };
        name.is_some_and(|name| self.has_kind(name, kind))
    }

    /// Like [`Self::is`], but a word does not count if it fits an entity of another kind better, as
    /// a bare word fits a local name better than a label. Individuals are no rivals of the others.
    pub(in crate::syntax) fn is_foremost(&self, text: &str, kind: EntityKind) -> bool {
        match Spelling::of(text) {
            Spelling::Word { word, quoted } if kind != EntityKind::Individual => {
                let meanings = self.meanings(&word, quoted, Group::Schema.kinds());
                meanings.into_iter().any(|name| self.has_kind(name, kind))
            }
            _ => self.is(text, kind),
        }
    }

    /// Where files bind a prefix differently, the first binding that gives a known entity counts.
    /// An OBO identifier such as `GO:0008150`, and an IRI such as `urn:a`, need no declaration.
    fn expand(&self, prefix: &str, local: &str, kinds: &[EntityKind]) -> Option<NameId> {
        let local = local.replace('\\', "");
        let bindings = self.prefixes.iter().chain(self.shadowed.iter());
        let bindings = bindings.filter(|(other, _)| other == prefix);
        let iris: Vec<_> = bindings.map(|(_, namespace)| format!("{namespace}{local}")).collect();
        let find = |iri: &String| self.terms().find_iri(iri);
        let Some(first) = iris.first() else {
            return [format!("{OBO}{prefix}_{local}"), format!("{prefix}:{local}")]
                .iter()
                .find_map(find);
        };
        let is_known = |&name: &NameId| kinds.iter().any(|&kind| self.has_kind(name, kind));
        iris.iter().filter_map(find).find(is_known).or_else(|| Some(self.terms().iri(first)))
    }

    fn meanings(&self, word: &str, quoted: bool, kinds: &[EntityKind]) -> Vec<NameId> {
        let mut found = self.index.lookup(word, quoted, kinds, LISTED + 1);
        if found.is_empty() {
            let builtin = builtins(kinds).find(|&(_, local)| local == word);
            found.extend(
                builtin.map(|(namespace, _)| self.terms().iri(&format!("{namespace}{word}"))),
            );
        }
        found
    }

    fn only_meaning(
        &self,
        text: &str,
        word: &str,
        quoted: bool,
        kinds: &[EntityKind],
    ) -> Result<NameId, Diagnostic> {
        match self.meanings(word, quoted, kinds)[..] {
            [only] => Ok(only),
            [] => {
                let other = self.meanings(word, quoted, Group::ALL_KINDS).first().copied();
                Err(self.unknown(text, word, other, kinds))
            }
            ref several => {
                let mut choices: Vec<_> = several.iter().map(|&name| self.prefixed(name)).collect();
                let more = if choices.len() > LISTED { " There are more." } else { "" };
                choices.truncate(LISTED);
                choices.sort_unstable();
                let message = format!("`{}` is ambiguous{}{more}", excerpt(text), offer(&choices));
                Err(Diagnostic::new(message))
            }
        }
    }

    /// `meant` is what the text means, if that is of another kind or of none.
    fn unknown(
        &self,
        text: &str,
        word: &str,
        meant: Option<NameId>,
        kinds: &[EntityKind],
    ) -> Diagnostic {
        let mut all_kinds = Group::ALL_KINDS.iter();
        let actual = meant.and_then(|name| all_kinds.find(|&&kind| self.has_kind(name, kind)));
        let (text, wanted) = (excerpt(text), any_of(kinds));
        let problem = match actual {
            Some(&kind) => format!("`{text}` is {}, not {wanted}", a_kind(kind)),
            None => format!("`{text}` is not {wanted} in this ontology"),
        };
        Diagnostic::new(problem + &offer(&self.nearest_names(word, kinds)))
    }

    fn nearest_names(&self, typed: &str, kinds: &[EntityKind]) -> Vec<String> {
        let builtin = builtins(kinds)
            .map(|(namespace, local)| (local, self.terms().iri(&format!("{namespace}{local}"))));
        let near = nearest(typed, self.index.words(kinds).chain(builtin));
        let spell = |name| {
            // The same local name under another namespace is only told apart by that namespace.
            let differs = local_name(self.terms().name(name)) != typed;
            let spellings = self.spellings(name).filter(|_| differs);
            let closest = spellings.min_by_key(|spelling| strsim::osa_distance(typed, spelling));
            closest.unwrap_or_else(|| self.prefixed(name))
        };
        near.into_iter().map(spell).collect()
    }

    fn unknown_prefix(&self, text: &str, prefix: &str) -> Diagnostic {
        let known = self.prefixes.iter().map(|(known, _)| known.as_str());
        let hint = did_you_mean(prefix, known.filter(|known| !known.is_empty()));
        let (prefix, text) = (excerpt(prefix), excerpt(text));
        Diagnostic::new(format!("the prefix `{prefix}:` of `{text}` is not declared{hint}"))
    }
}
