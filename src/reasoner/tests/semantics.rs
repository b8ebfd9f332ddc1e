//! The direct semantics (<https://www.w3.org/TR/owl2-direct-semantics/>), written out naively for a
//! finite domain, and sharing no code with the reasoner. What an interpretation leaves open is for
//! a SAT solver to choose, so this both checks a given model and searches all small ones.

use std::cell::RefCell;

use batsat::Lit;
use hashbrown::HashMap;

use super::circuit::Circuit;
use crate::model::vocabulary::XSD;
use crate::model::*;
use crate::reasoner::Goal;

/// A data value. A model may use only some of the values that there are.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Datum {
    Integer(i64),
    Boolean(bool),
    String(u8),
    Other,
}

/// All values that the generator mentions, and a few more of each kind.
const DATA: [Datum; 18] = {
    use Datum::*;
    [
        Integer(0),
        Integer(1),
        Integer(2),
        Integer(3),
        Integer(4),
        Integer(5),
        Integer(6),
        Integer(7),
        Integer(-1),
        Boolean(false),
        Boolean(true),
        String(b'a'),
        String(b'b'),
        String(b'c'),
        String(b'd'),
        Other,
        Other,
        Other,
    ]
};

/// What an interpretation decides. Elements and data values are numbers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Choice {
    Member(ConceptId, usize),
    Edge(ObjectPropertyId, usize, usize),
    Value(DataPropertyId, usize, usize),
    Denotes(IndividualId, usize),
}

pub(super) struct Interpretation<'a> {
    pub(super) c: Circuit,
    terms: &'a Terms,
    size: usize,
    individuals: Vec<IndividualId>,
    bits: RefCell<HashMap<Choice, Lit>>,
}

impl<'a> Interpretation<'a> {
    /// The models of the ontology with this many elements in which `fixed` holds.
    pub(super) fn new(ontology: &'a Ontology, size: usize, fixed: &[(Choice, bool)]) -> Self {
        let c = Circuit::new();
        let bits = fixed.iter().map(|&(choice, value)| (choice, c.constant(value))).collect();
        let individuals = ontology.signature().individuals().collect();
        let own = Self { c, terms: ontology.terms(), size, individuals, bits: RefCell::new(bits) };
        for &individual in &own.individuals {
            let denoted = (0..size).map(|x| own.bit(Choice::Denotes(individual, x)));
            own.c.require(own.c.all([own.c.any(denoted.clone()), !own.c.at_least(2, denoted)]));
        }
        ontology.logical_axioms().for_each(|(_, axiom)| own.c.require(own.axiom(axiom)));
        own
    }

    pub(super) fn goal(&self, goal: &Goal) -> Lit {
        match goal {
            Goal::Inconsistent => self.c.constant(false),
            Goal::Axiom(axiom) => self.axiom(axiom),
            Goal::NonEmpty(concept) => self.some(|x| self.member(*concept, x)),
            Goal::Match(atoms) => !self.rule(atoms, &[], false, &[]),
            Goal::All(goals) => self.c.all(goals.iter().map(|goal| self.goal(goal))),
        }
    }

    fn bit(&self, choice: Choice) -> Lit {
        *self.bits.borrow_mut().entry(choice).or_insert_with(|| self.c.unknown())
    }

    fn every(&self, holds: impl FnMut(usize) -> Lit) -> Lit {
        self.c.all((0..self.size).map(holds))
    }

    fn some(&self, holds: impl FnMut(usize) -> Lit) -> Lit {
        self.c.any((0..self.size).map(holds))
    }

    fn every_pair(&self, holds: impl Fn(usize, usize) -> Lit) -> Lit {
        self.every(|x| self.every(|y| holds(x, y)))
    }

    fn every_value(&self, holds: impl Fn(usize, usize) -> Lit) -> Lit {
        self.every(|x| self.c.all((0..DATA.len()).map(|v| holds(x, v))))
    }

    fn at(&self, individual: IndividualId, holds: impl Fn(usize) -> Lit) -> Lit {
        self.some(|x| self.c.all([self.bit(Choice::Denotes(individual, x)), holds(x)]))
    }

    fn is_one_of(&self, individuals: &[IndividualId], x: usize) -> Lit {
        self.c.any(individuals.iter().map(|&own| self.bit(Choice::Denotes(own, x))))
    }

    fn edge(&self, role: Role, x: usize, y: usize) -> Lit {
        match role.property() {
            ObjectPropertyId::TOP => self.c.constant(true),
            ObjectPropertyId::BOTTOM => self.c.constant(false),
            property if role.is_inverse() => self.bit(Choice::Edge(property, y, x)),
            property => self.bit(Choice::Edge(property, x, y)),
        }
    }

    fn path(&self, chain: &[Role], x: usize, z: usize) -> Lit {
        match chain {
            [first, rest @ ..] if !rest.is_empty() => {
                self.some(|y| self.c.all([self.edge(*first, x, y), self.path(rest, y, z)]))
            }
            _ => self.edge(chain[0], x, z),
        }
    }

    fn value(&self, property: DataPropertyId, x: usize, v: usize) -> Lit {
        self.bit(Choice::Value(property, x, v))
    }

    fn datum(&self, literal: LiteralId) -> usize {
        let datum = match self.terms.literal(literal).lexical {
            text @ ("true" | "false") => Datum::Boolean(text == "true"),
            text => text.parse().map_or(Datum::String(text.as_bytes()[0]), Datum::Integer),
        };
        DATA.iter().position(|&known| known == datum).unwrap()
    }

    fn is_less(&self, v: usize, w: usize) -> bool {
        matches!((DATA[v], DATA[w]), (Datum::Integer(a), Datum::Integer(b)) if a < b)
    }

    fn is_in(&self, range: RangeId, v: usize) -> bool {
        let local = |name| self.terms.name(name).trim_start_matches(XSD);
        match &self.terms[range] {
            _ if range == RangeId::LITERAL => true,
            Range::Datatype(datatype) => matches!(
                (local(datatype.0), DATA[v]),
                ("integer", Datum::Integer(_))
                    | ("boolean", Datum::Boolean(_))
                    | ("string", Datum::String(_))
            ),
            Range::And(all) => all.iter().all(|&own| self.is_in(own, v)),
            Range::Or(all) => all.iter().any(|&own| self.is_in(own, v)),
            Range::Not(inner) => !self.is_in(*inner, v),
            Range::OneOf(literals) => literals.iter().any(|&own| self.datum(own) == v),
            Range::Restriction(_, facets) => facets.iter().all(|&(facet, bound)| {
                let (w, is_lower) = (self.datum(bound), local(facet) == "minInclusive");
                v == w || if is_lower { self.is_less(w, v) } else { self.is_less(v, w) }
            }),
        }
    }

    fn member(&self, concept: ConceptId, x: usize) -> Lit {
        if let Some(&known) = self.bits.borrow().get(&Choice::Member(concept, x)) {
            return known;
        }
        let c = &self.c;
        let successors = |n, r, filler| {
            c.at_least(
                n,
                (0..self.size).map(|y| c.all([self.edge(r, x, y), self.member(filler, y)])),
            )
        };
        let values = |n, p, range| {
            let members = (0..DATA.len()).filter(|&v| self.is_in(range, v));
            c.at_least(n, members.map(|v| self.value(p, x, v)))
        };
        let bit = match self.terms[concept] {
            Concept::Class(ClassId::THING) => c.constant(true),
            Concept::Class(ClassId::NOTHING) => c.constant(false),
            Concept::Class(_) => c.unknown(),
            Concept::And(ref all) => c.all(all.iter().map(|&own| self.member(own, x))),
            Concept::Or(ref all) => c.any(all.iter().map(|&own| self.member(own, x))),
            Concept::Not(inner) => !self.member(inner, x),
            Concept::OneOf(ref individuals) => self.is_one_of(individuals, x),
            Concept::Some(r, filler) => successors(1, r, filler),
            Concept::All(r, filler) => !successors(1, r, self.terms.not(filler)),
            Concept::HasValue(r, individual) => self.at(individual, |y| self.edge(r, x, y)),
            Concept::HasSelf(r) => self.edge(r, x, x),
            Concept::Min(n, r, filler) => successors(n, r, filler),
            Concept::Max(n, r, filler) => !successors(n + 1, r, filler),
            Concept::Exact(n, r, d) => c.all([successors(n, r, d), !successors(n + 1, r, d)]),
            Concept::DataSome(p, range) => values(1, p, range),
            Concept::DataAll(p, range) => !values(1, p, self.terms.range(Range::Not(range))),
            Concept::DataHasValue(p, literal) => self.value(p, x, self.datum(literal)),
            Concept::DataMin(n, p, range) => values(n, p, range),
            Concept::DataMax(n, p, range) => !values(n + 1, p, range),
            Concept::DataExact(n, p, d) => c.all([values(n, p, d), !values(n + 1, p, d)]),
        };
        self.bits.borrow_mut().insert(Choice::Member(concept, x), bit);
        bit
    }

    fn axiom(&self, axiom: &Axiom) -> Lit {
        use Axiom::*;
        let c = &self.c;
        let members =
            |all: &[ConceptId], x| all.iter().map(|&own| self.member(own, x)).collect::<Vec<_>>();
        let edges =
            |all: &[Role], x, y| all.iter().map(|&r| self.edge(r, x, y)).collect::<Vec<_>>();
        let values = |all: &[_], x, v| all.iter().map(|&p| self.value(p, x, v)).collect::<Vec<_>>();
        let names = |all: &[_], x| all.iter().map(|&a| self.is_one_of(&[a], x)).collect::<Vec<_>>();
        let related = |r, a, b| self.at(a, |x| self.at(b, |y| self.edge(r, x, y)));
        let has = |p, a, literal| self.at(a, |x| self.value(p, x, self.datum(literal)));
        let includes = |chain: &[Role], r| {
            self.every_pair(|x, y| c.implies(self.path(chain, x, y), self.edge(r, x, y)))
        };
        let everything =
            |concept| self.every(|x| self.member(self.terms.concept(Concept::clone(&concept)), x));
        match *axiom {
            SubClassOf(sub, sup) => {
                self.every(|x| c.implies(self.member(sub, x), self.member(sup, x)))
            }
            EquivalentClasses(ref all) => self.every(|x| c.alike(members(all, x))),
            DisjointClasses(ref all) => self.every(|x| !c.at_least(2, members(all, x))),
            DisjointUnion(class, ref all) => self.every(|x| {
                let union = [self.member(self.terms.class(class), x), c.any(members(all, x))];
                c.all([c.alike(union), !c.at_least(2, members(all, x))])
            }),
            SubObjectPropertyOf(sub, sup) => includes(&[sub], sup),
            SubPropertyChainOf(ref chain, sup) => includes(chain, sup),
            EquivalentObjectProperties(ref all) => {
                self.every_pair(|x, y| c.alike(edges(all, x, y)))
            }
            DisjointObjectProperties(ref all) => {
                self.every_pair(|x, y| !c.at_least(2, edges(all, x, y)))
            }
            InverseObjectProperties(r, s) => {
                self.every_pair(|x, y| c.alike(edges(&[r, s.inverse()], x, y)))
            }
            ObjectPropertyDomain(r, concept) => everything(Concept::All(r.inverse(), concept)),
            ObjectPropertyRange(r, concept) => everything(Concept::All(r, concept)),
            Characteristic(kind, r) => {
                use crate::model::Characteristic::*;
                match kind {
                    Functional => everything(Concept::Max(1, r, ConceptId::THING)),
                    InverseFunctional => everything(Concept::Max(1, r.inverse(), ConceptId::THING)),
                    Reflexive => self.every(|x| self.edge(r, x, x)),
                    Irreflexive => self.every(|x| !self.edge(r, x, x)),
                    Symmetric => includes(&[r], r.inverse()),
                    Asymmetric => self.every_pair(|x, y| !c.all(edges(&[r, r.inverse()], x, y))),
                    Transitive => includes(&[r, r], r),
                }
            }
            SubDataPropertyOf(p, q) => {
                self.every_value(|x, v| c.implies(self.value(p, x, v), self.value(q, x, v)))
            }
            EquivalentDataProperties(ref all) => {
                self.every_value(|x, v| c.alike(values(all, x, v)))
            }
            DisjointDataProperties(ref all) => {
                self.every_value(|x, v| !c.at_least(2, values(all, x, v)))
            }
            DataPropertyDomain(p, d) => {
                self.every_value(|x, v| c.implies(self.value(p, x, v), self.member(d, x)))
            }
            DataPropertyRange(p, range) => everything(Concept::DataAll(p, range)),
            FunctionalDataProperty(p) => everything(Concept::DataMax(1, p, RangeId::LITERAL)),
            HasKey(concept, ref key) => self.key(concept, &key.0, &key.1),
            Rule(ref rule) => self.rule(&rule.body, &rule.head, true, &[]),
            SameIndividual(ref all) => self.every(|x| c.alike(names(all, x))),
            DifferentIndividuals(ref all) => self.every(|x| !c.at_least(2, names(all, x))),
            ClassAssertion(concept, a) => self.at(a, |x| self.member(concept, x)),
            ObjectPropertyAssertion(r, a, b) => related(r, a, b),
            NegativeObjectPropertyAssertion(r, a, b) => !related(r, a, b),
            DataPropertyAssertion(p, a, literal) => has(p, a, literal),
            NegativeDataPropertyAssertion(p, a, literal) => !has(p, a, literal),
            _ => unreachable!("the generator makes no {axiom:?}"),
        }
    }

    fn key(&self, concept: ConceptId, roles: &[Role], properties: &[DataPropertyId]) -> Lit {
        let (c, named) = (&self.c, |x| self.is_one_of(&self.individuals, x));
        self.every_pair(|x, y| {
            let members = [x, y].map(|own| c.all([named(own), self.member(concept, own)]));
            let objects = roles
                .iter()
                .map(|&r| self.some(|z| c.all([named(z), self.edge(r, x, z), self.edge(r, y, z)])));
            let values = properties.iter().map(|&p| {
                c.any((0..DATA.len()).map(|v| c.all([self.value(p, x, v), self.value(p, y, v)])))
            });
            c.implies(c.all(members.into_iter().chain(objects).chain(values)), c.constant(x == y))
        })
    }

    /// Whether the body implies the head for every way to extend the binding. A variable in the
    /// place of a data value takes any; the others take only named elements if `is_safe`.
    fn rule(
        &self,
        body: &[RuleAtom],
        head: &[RuleAtom],
        is_safe: bool,
        binding: &[(Argument, usize)],
    ) -> Lit {
        let c = &self.c;
        let lookup = |argument| match argument {
            Argument::Literal(literal) => Some(self.datum(literal)),
            _ => binding.iter().find(|bound| bound.0 == argument).map(|bound| bound.1),
        };
        let mut arguments = body.iter().chain(head).flat_map(RuleAtom::arguments);
        if let Some(free) = arguments.find(|&argument| lookup(argument).is_none()) {
            let with = |x| self.rule(body, head, is_safe, &[binding, &[(free, x)]].concat());
            let is_data =
                body.iter().any(|atom| matches!(atom, RuleAtom::DataProperty(.., v) if *v == free));
            return match free {
                Argument::Individual(individual) => self.at(individual, with),
                _ if is_data => c.all((0..DATA.len()).map(with)),
                _ if is_safe => {
                    self.every(|x| c.implies(self.is_one_of(&self.individuals, x), with(x)))
                }
                _ => self.every(with),
            };
        }
        let atom = |atom: &RuleAtom| {
            let at: Vec<_> = atom.arguments().into_iter().filter_map(lookup).collect();
            match *atom {
                RuleAtom::Class(concept, _) => self.member(concept, at[0]),
                RuleAtom::DataRange(range, _) => c.constant(self.is_in(range, at[0])),
                RuleAtom::ObjectProperty(role, ..) => self.edge(role, at[0], at[1]),
                RuleAtom::DataProperty(property, ..) => self.value(property, at[0], at[1]),
                RuleAtom::Same(..) => c.constant(at[0] == at[1]),
                RuleAtom::Different(..) => c.constant(at[0] != at[1]),
                RuleAtom::BuiltIn(..) => c.constant(self.is_less(at[0], at[1])),
            }
        };
        let conclusion =
            if head.is_empty() { c.constant(false) } else { c.all(head.iter().map(atom)) };
        c.implies(c.all(body.iter().map(atom)), conclusion)
    }
}
