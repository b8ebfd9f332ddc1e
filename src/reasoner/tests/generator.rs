//! Small random ontologies over so few names that their axioms interact.

use std::sync::Arc;

use fastrand::Rng;

use crate::model::vocabulary::XSD;
use crate::model::*;
use crate::reasoner::validate;

pub(super) const NAMESPACE: &str = "http://example.org/test#";
pub(super) const SWRLB: &str = "http://www.w3.org/2003/11/swrlb#";

/// What may be generated. From `Alc` on, each logic includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Logic {
    /// With disjointness, a role hierarchy, transitivity and chains.
    El,
    Alc,
    Shiq,
    Sroiq,
    SroiqD,
    /// With DL-safe rules and keys.
    Rules,
}

impl Logic {
    pub(crate) const ALL: [Self; 6] =
        [Self::El, Self::Alc, Self::Shiq, Self::Sroiq, Self::SroiqD, Self::Rules];
}

/// The same seed gives the same axioms.
pub(crate) struct Generator {
    pub(crate) rng: Rng,
    pub(crate) terms: Arc<Terms>,
    pub(crate) classes: Vec<ClassId>,
    pub(crate) roles: Vec<Role>,
    pub(crate) data_properties: Vec<DataPropertyId>,
    pub(crate) individuals: Vec<IndividualId>,
    pub(super) logic: Logic,
}

impl Generator {
    pub(crate) fn new(seed: u64, logic: Logic) -> Self {
        Self::renamed(seed, logic, false)
    }

    /// If `is_renamed`, the names of each kind, and so their ids, are used in the opposite order.
    pub(crate) fn renamed(seed: u64, logic: Logic, is_renamed: bool) -> Self {
        let (mut rng, terms) = (Rng::with_seed(seed), Arc::<Terms>::default());
        let mut names = |letters: &str, fewest: usize| {
            let letters = letters.chars().take(rng.usize(fewest..=letters.len()));
            let mut names: Vec<_> =
                letters.map(|c| terms.iri(&format!("{NAMESPACE}{c}"))).collect();
            if is_renamed {
                names.reverse();
            }
            names.into_iter()
        };
        Self {
            classes: names("ABCDE", 2).map(ClassId).collect(),
            roles: names("rstu", 1).map(ObjectPropertyId).map(Role::new).collect(),
            data_properties: names("mno", 1).map(DataPropertyId).collect(),
            individuals: names("abcd", 2).map(IndividualId).collect(),
            rng,
            terms,
            logic,
        }
    }

    /// An ontology within OWL 2 DL, with about this many axioms and every name declared.
    pub(crate) fn ontology(&mut self, size: usize) -> Ontology {
        let axioms: Vec<_> = (0..size).map(|_| self.axiom()).collect();
        self.ontology_of(axioms)
    }

    /// The ontology of these axioms, less those that break the global restrictions.
    pub(crate) fn ontology_of(&self, axioms: impl IntoIterator<Item = Axiom>) -> Ontology {
        let declare = |kind, name| Axiom::Declaration(Entity { kind, name });
        let roles = self.roles.iter().map(|role| role.property().0);
        let declarations = (self.classes.iter().map(|class| declare(EntityKind::Class, class.0)))
            .chain(roles.map(|name| declare(EntityKind::ObjectProperty, name)))
            .chain(self.data_properties.iter().map(|p| declare(EntityKind::DataProperty, p.0)))
            .chain(self.individuals.iter().map(|own| declare(EntityKind::Individual, own.0)));
        let mut ontology = Ontology::new(self.terms.clone());
        ontology.documents.push(Document { path: "random".into(), ..Document::default() });
        for (line, axiom) in (1..).zip(axioms.into_iter().chain(declarations)) {
            ontology.add(axiom, Vec::new(), Source { document: DocumentId(0), line });
        }
        validate(&mut ontology);
        let kept: Vec<_> = ontology.logical_axioms().map(|(id, _)| id).collect();
        let logical = ontology.axioms().filter(|(_, axiom)| axiom.is_logical()).map(|(id, _)| id);
        for id in logical.filter(|id| !kept.contains(id)).collect::<Vec<_>>() {
            ontology.remove(id);
        }
        ontology
    }

    pub(crate) fn axiom(&mut self) -> Axiom {
        match self.rng.u8(..20) {
            0..3 if self.logic != Logic::Alc => self.role_axiom(),
            3..5 if self.logic >= Logic::SroiqD => self.data_axiom(),
            5..8 if self.logic == Logic::Rules => self.rule(),
            0..13 => self.class_axiom(),
            _ => self.fact(),
        }
    }

    pub(crate) fn class_axiom(&mut self) -> Axiom {
        match self.rng.u8(..16) {
            0..5 => Axiom::SubClassOf(self.concept(0), self.concept(2)),
            5..8 => Axiom::SubClassOf(self.concept(2), self.concept(1)),
            8..11 => Axiom::EquivalentClasses([self.concept(0), self.concept(2)].into()),
            11 => Axiom::DisjointClasses(self.several(|own| own.concept(1))),
            12 => Axiom::ObjectPropertyDomain(self.role(), self.concept(1)),
            13 if self.logic > Logic::El => {
                Axiom::ObjectPropertyRange(self.role(), self.concept(1))
            }
            14 if self.logic > Logic::El => {
                Axiom::DisjointUnion(self.class(), self.several(|own| own.concept(1)))
            }
            _ => Axiom::SubClassOf(ConceptId::THING, self.concept(2)),
        }
    }

    pub(crate) fn role_axiom(&mut self) -> Axiom {
        use Characteristic::*;
        let kinds = [
            Transitive,
            Functional,
            InverseFunctional,
            Symmetric,
            Reflexive,
            Irreflexive,
            Asymmetric,
        ];
        let allowed = match self.logic {
            Logic::El | Logic::Alc => 1,
            Logic::Shiq => 4,
            _ => kinds.len(),
        };
        let (kind, role) = (kinds[self.rng.usize(..allowed)], self.role());
        match self.rng.u8(..12) {
            0..3 => Axiom::SubObjectPropertyOf(self.role(), role),
            3 => Axiom::EquivalentObjectProperties([self.role(), role].into()),
            4 if self.logic >= Logic::Shiq => Axiom::InverseObjectProperties(self.role(), role),
            5 if self.logic >= Logic::Sroiq => {
                Axiom::DisjointObjectProperties([self.role(), role].into())
            }
            6 | 7 if self.logic != Logic::Shiq => {
                Axiom::SubPropertyChainOf(self.several(Self::role), role)
            }
            _ => Axiom::Characteristic(kind, role),
        }
    }

    pub(crate) fn data_axiom(&mut self) -> Axiom {
        let (first, second) = (self.data_property(), self.data_property());
        match self.rng.u8(..8) {
            0 | 1 => Axiom::SubDataPropertyOf(first, second),
            2 if first != second => Axiom::DisjointDataProperties([first, second].into()),
            3 => Axiom::DataPropertyDomain(first, self.concept(1)),
            4 | 5 => Axiom::DataPropertyRange(first, self.range(1)),
            _ => Axiom::FunctionalDataProperty(first),
        }
    }

    pub(crate) fn fact(&mut self) -> Axiom {
        let (a, b) = (self.individual(), self.individual());
        match self.rng.u8(..20) {
            0 if self.logic >= Logic::Shiq => Axiom::SameIndividual([a, b].into()),
            1 | 2 if self.logic >= Logic::Shiq && a != b => {
                Axiom::DifferentIndividuals([a, b].into())
            }
            3 if self.logic >= Logic::Sroiq => {
                Axiom::NegativeObjectPropertyAssertion(self.role(), a, b)
            }
            4..8 if self.logic >= Logic::SroiqD => {
                Axiom::DataPropertyAssertion(self.data_property(), a, self.literal())
            }
            8 if self.logic >= Logic::SroiqD => {
                Axiom::NegativeDataPropertyAssertion(self.data_property(), a, self.literal())
            }
            6..14 => Axiom::ObjectPropertyAssertion(self.role(), a, b),
            14..17 => Axiom::ClassAssertion(self.concept(2), a),
            _ => Axiom::ClassAssertion(self.concept(0), a),
        }
    }

    /// A class expression nested at most this deeply.
    pub(crate) fn concept(&mut self, depth: u32) -> ConceptId {
        let kinds = [4, 8, 11, 15, 20, 20][self.logic as usize];
        let kind = if depth == 0 { 0 } else { self.rng.u8(..kinds) };
        let filler = |own: &mut Self| match own.rng.u8(..40) {
            0..5 => ConceptId::THING,
            5 => ConceptId::NOTHING,
            _ => own.concept(depth - 1),
        };
        let concept = match kind {
            0 => Concept::Class(self.class()),
            1 => Concept::And(self.several(|own| own.concept(depth - 1))),
            2 | 3 => Concept::Some(self.any_role(), filler(self)),
            4 => Concept::Or(self.several(|own| own.concept(depth - 1))),
            5 => Concept::Not(self.concept(depth - 1)),
            6 | 7 => Concept::All(self.any_role(), filler(self)),
            8 => Concept::Min(self.rng.u32(1..4), self.role(), filler(self)),
            9 => Concept::Max(self.rng.u32(..3), self.role(), filler(self)),
            10 => Concept::Exact(self.rng.u32(1..3), self.role(), filler(self)),
            11 => Concept::OneOf([self.individual()].into()),
            12 => Concept::OneOf(self.several(Self::individual)),
            13 => Concept::HasValue(self.role(), self.individual()),
            14 => Concept::HasSelf(self.role()),
            15 => Concept::DataSome(self.data_property(), self.range(1)),
            16 => Concept::DataAll(self.data_property(), self.range(1)),
            17 => Concept::DataHasValue(self.data_property(), self.literal()),
            18 => Concept::DataMin(self.rng.u32(1..4), self.data_property(), self.range(1)),
            _ => Concept::DataMax(self.rng.u32(..3), self.data_property(), self.range(1)),
        };
        self.terms.concept(concept)
    }

    fn range(&mut self, depth: u32) -> RangeId {
        let range = match self.rng.u8(..if depth == 0 { 7 } else { 10 }) {
            0 => return RangeId::LITERAL,
            1 | 2 => {
                let name = ["integer", "boolean", "string"][self.rng.usize(..3)];
                Range::Datatype(self.datatype(name))
            }
            3 | 4 => Range::OneOf(self.several(Self::literal)),
            5 | 6 => {
                let least = self.rng.u8(..3);
                let bounds = [("minInclusive", least), ("maxInclusive", least + self.rng.u8(..3))];
                let facets = bounds.map(|(name, n)| (self.datatype(name).0, self.integer(n)));
                Range::Restriction(self.datatype("integer"), facets.into())
            }
            7 => Range::Not(self.range(depth - 1)),
            8 => Range::And(self.several(|own| own.range(depth - 1))),
            _ => Range::Or(self.several(|own| own.range(depth - 1))),
        };
        self.terms.range(range)
    }

    fn rule(&mut self) -> Axiom {
        if self.rng.u8(..4) == 0 {
            let (role, property) = (self.role(), self.data_property());
            let keys =
                [(vec![role], vec![]), (vec![], vec![property]), (vec![role], vec![property])];
            let key = keys[self.rng.usize(..3)].clone();
            return Axiom::HasKey(self.concept(1), Box::new(key));
        }
        let mut body: Vec<_> = (0..self.rng.u8(1..4)).map(|_| self.atom()).collect();
        if self.rng.u8(..4) == 0 {
            let (value, bound) = (self.variable('v'), self.rng.u8(1..4));
            let arguments = vec![value, Argument::Literal(self.integer(bound))];
            body.push(RuleAtom::DataProperty(self.data_property(), self.variable('x'), value));
            body.push(RuleAtom::BuiltIn(self.terms.iri(&format!("{SWRLB}lessThan")), arguments));
        }
        let bound: Vec<_> = body.iter().flat_map(RuleAtom::arguments).collect();
        let is_bound =
            |own: &Argument| !matches!(own, Argument::Variable(_)) || bound.contains(own);
        let heads = (0..8).map(|_| self.atom());
        let head = heads.filter(|atom| atom.arguments().iter().all(is_bound)).take(1).collect();
        Axiom::Rule(Box::new(Rule { body, head }))
    }

    /// An atom for a rule or a query, over three variables for elements and one for a value.
    pub(crate) fn atom(&mut self) -> RuleAtom {
        let [a, b] = [(); 2].map(|()| match self.rng.usize(..8) {
            0 => Argument::Individual(self.individual()),
            n => self.variable(['x', 'y', 'z'][n % 5 % 3]),
        });
        match self.rng.u8(..if self.logic == Logic::Rules { 12 } else { 8 }) {
            0..2 => RuleAtom::Class(self.concept(0), a),
            2 => RuleAtom::Class(self.concept(1), a),
            3..8 => RuleAtom::ObjectProperty(self.role(), a, b),
            8 => RuleAtom::Same(a, b),
            9 => RuleAtom::Different(a, b),
            10 => RuleAtom::DataProperty(self.data_property(), a, self.variable('v')),
            _ => RuleAtom::DataProperty(self.data_property(), a, Argument::Literal(self.literal())),
        }
    }

    pub(crate) fn class(&mut self) -> ClassId {
        self.classes[self.rng.usize(..self.classes.len())]
    }

    pub(crate) fn role(&mut self) -> Role {
        let role = self.roles[self.rng.usize(..self.roles.len())];
        if self.logic >= Logic::Shiq && self.rng.u8(..4) == 0 { role.inverse() } else { role }
    }

    pub(crate) fn individual(&mut self) -> IndividualId {
        self.individuals[self.rng.usize(..self.individuals.len())]
    }

    fn any_role(&mut self) -> Role {
        match self.rng.u8(..60) {
            0 | 1 if self.logic >= Logic::Sroiq => Role::new(ObjectPropertyId::TOP),
            2 if self.logic >= Logic::Sroiq => Role::new(ObjectPropertyId::BOTTOM),
            _ => self.role(),
        }
    }

    pub(crate) fn data_property(&mut self) -> DataPropertyId {
        self.data_properties[self.rng.usize(..self.data_properties.len())]
    }

    /// Every value that the axioms can mention; one of them is spelled in two ways.
    pub(super) fn literals(&self) -> Vec<LiteralId> {
        let others = [("true", "boolean"), ("false", "boolean"), ("a", "string"), ("01", "int")];
        let others = others.map(|(text, datatype)| self.terms.typed(text, self.datatype(datatype)));
        (0..4).map(|value| self.integer(value)).chain(others).collect()
    }

    pub(crate) fn literal(&mut self) -> LiteralId {
        self.literals()[self.rng.usize(..12) % 8]
    }

    fn integer(&self, value: u8) -> LiteralId {
        self.terms.typed(&value.to_string(), self.datatype("integer"))
    }

    fn datatype(&self, name: &str) -> DatatypeId {
        DatatypeId(self.terms.iri(&format!("{XSD}{name}")))
    }

    fn variable(&self, name: char) -> Argument {
        Argument::Variable(self.terms.iri(&format!("{NAMESPACE}{name}")))
    }

    /// Two things, or now and then three.
    fn several<T>(&mut self, mut make: impl FnMut(&mut Self) -> T) -> Box<[T]> {
        (0..2 + usize::from(self.rng.u8(..5) == 0)).map(|_| make(self)).collect()
    }
}
