//! The entailment rules of RDF and RDF Schema:
//! <https://www.w3.org/TR/rdf11-mt/#patterns-of-rdfs-entailment-informative>.

use hashbrown::{HashMap, HashSet};

use crate::model::vocabulary::*;
use crate::model::{NameId, Term, Terms};
use crate::{Control, Halt};

type Triple = [Term; 3];

const TYPE: Term = Term::Name(RDF_TYPE);
const SUBCLASS: Term = Term::Name(RDFS_SUB_CLASS_OF);
const SUBPROPERTY: Term = Term::Name(RDFS_SUB_PROPERTY_OF);
const DOMAIN: Term = Term::Name(RDFS_DOMAIN);
const RANGE: Term = Term::Name(RDFS_RANGE);
const PROPERTY: Term = Term::Name(RDF_PROPERTY);
const RESOURCE: Term = Term::Name(RDFS_RESOURCE);

/// The properties of RDF and RDF Schema, each with its domain and range.
const SIGNATURES: &[[&str; 3]] = &[
    ["rdf:type", "Resource", "Class"],
    ["rdf:subject", "rdf:Statement", "Resource"],
    ["rdf:predicate", "rdf:Statement", "Resource"],
    ["rdf:object", "rdf:Statement", "Resource"],
    ["rdf:first", "rdf:List", "Resource"],
    ["rdf:rest", "rdf:List", "rdf:List"],
    ["rdf:value", "Resource", "Resource"],
    ["domain", "rdf:Property", "Class"],
    ["range", "rdf:Property", "Class"],
    ["subPropertyOf", "rdf:Property", "rdf:Property"],
    ["subClassOf", "Class", "Class"],
    ["member", "Resource", "Resource"],
    ["seeAlso", "Resource", "Resource"],
    ["isDefinedBy", "Resource", "Resource"],
    ["comment", "Resource", "Literal"],
    ["label", "Resource", "Literal"],
];

const OTHER_AXIOMS: &[[&str; 3]] = &[
    ["rdf:Alt", "subClassOf", "Container"],
    ["rdf:Bag", "subClassOf", "Container"],
    ["rdf:Seq", "subClassOf", "Container"],
    ["ContainerMembershipProperty", "subClassOf", "rdf:Property"],
    ["Datatype", "subClassOf", "Class"],
    ["isDefinedBy", "subPropertyOf", "seeAlso"],
];

/// A name from the tables above, where the prefix `rdfs:` is left out.
fn reserved(terms: &Terms, name: &str) -> Term {
    let (namespace, local) = name.strip_prefix("rdf:").map_or((RDFS, name), |local| (RDF, local));
    Term::Name(terms.iri(&format!("{namespace}{local}")))
}

/// Adds the axiomatic triples of RDF, and rdfD2: `s p o ⊢ p rdf:type rdf:Property`.
pub(super) fn rdf(terms: &Terms, mut triples: Vec<Triple>) -> Vec<Triple> {
    let built_in = SIGNATURES.iter().filter(|[name, ..]| name.starts_with("rdf:"));
    let mut properties: Vec<_> = built_in.map(|[name, ..]| reserved(terms, name)).collect();
    properties.extend(triples.iter().map(|&[_, predicate, _]| predicate));
    properties.sort_unstable();
    properties.dedup();
    triples.extend(properties.into_iter().map(|property| [property, TYPE, PROPERTY]));
    triples.push([Term::Name(RDF_NIL), TYPE, Term::Name(RDF_LIST)]);
    triples
}

/// The closure under the rules rdfs2 to rdfs13, without what is not a well-formed triple. Of the
/// infinitely many `rdf:_n` it has those that the graph uses.
pub(super) fn rdfs(
    terms: &Terms,
    mut pending: Vec<Triple>,
    control: &Control,
) -> Result<Vec<Triple>, Halt> {
    for signature in SIGNATURES {
        let [property, domain, range] = signature.map(|name| reserved(terms, name));
        pending.extend([[property, DOMAIN, domain], [property, RANGE, range]]);
    }
    pending.extend(OTHER_AXIOMS.iter().map(|triple| triple.map(|name| reserved(terms, name))));
    let mut closure = Closure {
        terms,
        pending,
        seen: HashSet::new(),
        pairs: HashMap::new(),
        objects: HashMap::new(),
        subjects: HashMap::new(),
    };
    while let Some(triple) = closure.pending.pop() {
        if closure.seen.insert(triple) {
            if closure.seen.len().is_multiple_of(4096) {
                control.check()?;
            }
            closure.add(triple);
        }
    }
    let is_iri = |name: NameId| !terms.is_blank(name);
    let well_formed =
        |triple: &Triple| matches!(triple, [Term::Name(_), Term::Name(p), _] if is_iri(*p));
    Ok(closure.seen.into_iter().filter(well_formed).collect())
}

struct Closure<'a> {
    terms: &'a Terms,
    pending: Vec<Triple>,
    seen: HashSet<Triple>,
    /// Subject and object, by predicate.
    pairs: HashMap<Term, Vec<(Term, Term)>>,
    /// The objects by subject and predicate, for the schema's predicates.
    objects: HashMap<(Term, Term), Vec<Term>>,
    /// The subjects by predicate and object, for those and for `rdf:type`.
    subjects: HashMap<(Term, Term), Vec<Term>>,
}

fn lookup<K: Eq + std::hash::Hash, V: Copy>(
    index: &HashMap<K, Vec<V>>,
    key: K,
) -> impl Iterator<Item = V> {
    index.get(&key).into_iter().flatten().copied()
}

impl Closure<'_> {
    /// Indexes a new triple, and joins it with all those before it.
    fn add(&mut self, triple @ [s, p, o]: Triple) {
        if !self.pairs.contains_key(&p) {
            self.pending.push([p, TYPE, PROPERTY]);
        }
        self.pairs.entry(p).or_default().push((s, o));
        if matches!(p, SUBCLASS | SUBPROPERTY | DOMAIN | RANGE) {
            self.objects.entry((s, p)).or_default().push(o);
        }
        if matches!(p, SUBCLASS | SUBPROPERTY | TYPE) {
            self.subjects.entry((p, o)).or_default().push(s);
        }
        self.as_fact(triple);
        self.as_schema(triple);
        if let (TYPE, Term::Name(class)) = (p, o) {
            self.as_member(s, class);
        }
    }

    fn as_fact(&mut self, [s, p, o]: Triple) {
        let Self { pending, objects, .. } = self;
        pending.extend([[s, TYPE, RESOURCE], [o, TYPE, RESOURCE]]); // rdfs4
        pending.extend(lookup(objects, (p, DOMAIN)).map(|class| [s, TYPE, class])); // rdfs2
        pending.extend(lookup(objects, (p, RANGE)).map(|class| [o, TYPE, class])); // rdfs3
        pending.extend(lookup(objects, (p, SUBPROPERTY)).map(|above| [s, above, o])); // rdfs7
        if p == TYPE {
            pending.extend(lookup(objects, (o, SUBCLASS)).map(|above| [s, TYPE, above])); // rdfs9
        }
    }

    /// The rules of [`Self::as_fact`] from their other premise, and transitivity (rdfs5, rdfs11).
    fn as_schema(&mut self, [s, p, o]: Triple) {
        let Self { pending, pairs, objects, subjects, .. } = self;
        match p {
            DOMAIN => pending.extend(lookup(pairs, s).map(|(subject, _)| [subject, TYPE, o])),
            RANGE => pending.extend(lookup(pairs, s).map(|(_, object)| [object, TYPE, o])),
            SUBPROPERTY => pending.extend(lookup(pairs, s).map(|(from, to)| [from, o, to])),
            SUBCLASS => pending.extend(lookup(subjects, (TYPE, s)).map(|member| [member, TYPE, o])),
            _ => {}
        }
        if matches!(p, SUBCLASS | SUBPROPERTY) {
            pending.extend(lookup(objects, (o, p)).map(|above| [s, p, above]));
            pending.extend(lookup(subjects, (p, s)).map(|below| [below, p, o]));
        }
    }

    /// rdfs6, rdfs8, rdfs10, rdfs12 and rdfs13.
    fn as_member(&mut self, member: Term, class: NameId) {
        let container_property = "ContainerMembershipProperty";
        match class {
            RDF_PROPERTY => {
                self.pending.push([member, SUBPROPERTY, member]);
                if self.is_container_position(member) {
                    self.pending.push([member, TYPE, reserved(self.terms, container_property)]);
                }
            }
            RDFS_CLASS => {
                self.pending.extend([[member, SUBCLASS, member], [member, SUBCLASS, RESOURCE]])
            }
            RDFS_DATATYPE => self.pending.push([member, SUBCLASS, Term::Name(RDFS_LITERAL)]),
            _ if self.terms.name(class).strip_prefix(RDFS) == Some(container_property) => {
                self.pending.push([member, SUBPROPERTY, reserved(self.terms, "member")]);
            }
            _ => {}
        }
    }

    /// Whether the term is one of `rdf:_1`, `rdf:_2` and so on.
    fn is_container_position(&self, term: Term) -> bool {
        let Term::Name(name) = term else { return false };
        let number =
            self.terms.name(name).strip_prefix(RDF).and_then(|local| local.strip_prefix('_'));
        number.is_some_and(|number| number.parse::<u64>().is_ok())
    }
}
