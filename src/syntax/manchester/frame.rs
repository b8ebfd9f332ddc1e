//! What can be said about a subject: the entries of a frame, which are also the right halves of
//! one-line axioms.

use super::keyword::CHARACTERISTICS;
use super::parser::Parser;
use crate::model::{
    Axiom, Characteristic, ConceptId, DataPropertyId, DatatypeId, Entity, EntityKind, IndividualId,
    NameId, Role, Term, Terms,
};
use crate::syntax::lexical::Fault;
use crate::syntax::names::a_kind;

/// What a frame is about.
#[derive(Clone, Copy)]
pub(super) enum Subject {
    Class(ConceptId),
    ObjectProperty(Role),
    DataProperty(DataPropertyId),
    AnnotationProperty(NameId),
    Individual(IndividualId),
    Datatype(DatatypeId),
}

impl Subject {
    fn kind(self) -> EntityKind {
        match self {
            Self::Class(_) => EntityKind::Class,
            Self::ObjectProperty(_) => EntityKind::ObjectProperty,
            Self::DataProperty(_) => EntityKind::DataProperty,
            Self::AnnotationProperty(_) => EntityKind::AnnotationProperty,
            Self::Individual(_) => EntityKind::Individual,
            Self::Datatype(_) => EntityKind::Datatype,
        }
    }

    /// The name, unless the subject is a compound expression.
    fn name(self, terms: &Terms) -> Option<NameId> {
        match self {
            Self::Class(concept) => terms.as_class(concept).map(|class| class.0),
            Self::ObjectProperty(role) => (!role.is_inverse()).then_some(role.property().0),
            Self::DataProperty(DataPropertyId(name))
            | Self::AnnotationProperty(name)
            | Self::Individual(IndividualId(name))
            | Self::Datatype(DatatypeId(name)) => Some(name),
        }
    }

    /// The declaration that a frame for this subject makes.
    pub(super) fn declaration(self, terms: &Terms) -> Option<Axiom> {
        let name = self.name(terms).filter(|&name| !terms.is_blank(name))?;
        Some(Axiom::Declaration(Entity { kind: self.kind(), name }))
    }
}

/// An entry, or `None` if the subject has no such section.
type Entry = Result<Option<Axiom>, Fault>;

impl Parser<'_, '_> {
    pub(super) fn subject(&mut self, kind: EntityKind) -> Result<Subject, Fault> {
        match kind {
            EntityKind::Class => self.concept().map(Subject::Class),
            EntityKind::ObjectProperty => self.role().map(Subject::ObjectProperty),
            EntityKind::DataProperty => self.data_property().map(Subject::DataProperty),
            EntityKind::AnnotationProperty => {
                self.annotation_property().map(Subject::AnnotationProperty)
            }
            EntityKind::Individual => self.individual().map(Subject::Individual),
            EntityKind::Datatype => self.datatype().map(Subject::Datatype),
        }
    }

    /// One entry of the section whose keyword is at `offset`.
    pub(super) fn entry(
        &mut self,
        subject: Subject,
        section: &str,
        offset: usize,
    ) -> Result<Axiom, Fault> {
        let axiom = match (subject, section) {
            (_, "Annotations") => match subject.name(&self.scope.terms) {
                Some(name) => Some(self.annotation_assertion(name)?),
                None => return Err(Fault::new(offset, "only a name can have annotations")),
            },
            (Subject::Class(concept), _) => self.class_entry(concept, section)?,
            (Subject::ObjectProperty(role), _) => self.role_entry(role, section)?,
            (Subject::DataProperty(property), _) => self.data_property_entry(property, section)?,
            (Subject::AnnotationProperty(name), _) => {
                self.annotation_property_entry(name, section)?
            }
            (Subject::Individual(individual), _) => self.individual_entry(individual, section)?,
            (Subject::Datatype(datatype), "EquivalentTo") => {
                Some(Axiom::DatatypeDefinition(datatype, self.range()?))
            }
            (Subject::Datatype(_), _) => None,
        };
        axiom.ok_or_else(|| {
            Fault::new(
                offset,
                format!("`{section}` cannot be said of {} here", a_kind(subject.kind())),
            )
        })
    }

    pub(super) fn annotation_assertion(&mut self, subject: NameId) -> Result<Axiom, Fault> {
        Ok(Axiom::AnnotationAssertion(
            self.annotation_property()?,
            subject,
            self.annotation_value()?,
        ))
    }

    pub(super) fn annotation_value(&mut self) -> Result<Term, Fault> {
        if self.token.is_literal() {
            self.literal().map(Term::Literal)
        } else {
            self.name(&[]).map(Term::Name)
        }
    }

    fn class_entry(&mut self, subject: ConceptId, section: &str) -> Entry {
        Ok(Some(match (section, self.scope.terms.as_class(subject)) {
            ("SubClassOf", _) => Axiom::SubClassOf(subject, self.concept()?),
            ("SuperClassOf", _) => Axiom::SubClassOf(self.concept()?, subject),
            ("EquivalentTo", _) => Axiom::EquivalentClasses([subject, self.concept()?].into()),
            ("DisjointWith", _) => Axiom::DisjointClasses([subject, self.concept()?].into()),
            ("DisjointUnionOf", Some(class)) => {
                Axiom::DisjointUnion(class, self.list(Self::concept)?)
            }
            ("Individuals", _) => Axiom::ClassAssertion(subject, self.individual()?),
            ("HasKey", _) => self.key(subject)?,
            _ => return Ok(None),
        }))
    }

    /// The specification has spaces between the properties, and Protégé commas.
    fn key(&mut self, concept: ConceptId) -> Result<Axiom, Fault> {
        let (mut roles, mut data) = (Vec::new(), Vec::new());
        while self.token.is_name() {
            if self.is_data_property(self.token) == Some(true) {
                data.push(self.data_property()?);
            } else {
                roles.push(self.role()?);
            }
            self.eat(",");
        }
        if roles.is_empty() && data.is_empty() {
            return Err(self.unexpected("a property"));
        }
        Ok(Axiom::HasKey(concept, Box::new((roles, data))))
    }

    fn role_entry(&mut self, role: Role, section: &str) -> Entry {
        Ok(Some(match section {
            "SubPropertyOf" => Axiom::SubObjectPropertyOf(role, self.role()?),
            "SuperPropertyOf" => Axiom::SubObjectPropertyOf(self.role()?, role),
            "SubPropertyChain" => {
                Axiom::SubPropertyChainOf(self.separated(&["o"], Self::role)?, role)
            }
            "EquivalentTo" => Axiom::EquivalentObjectProperties([role, self.role()?].into()),
            "DisjointWith" => Axiom::DisjointObjectProperties([role, self.role()?].into()),
            "InverseOf" => Axiom::InverseObjectProperties(role, self.role()?),
            "Domain" => Axiom::ObjectPropertyDomain(role, self.concept()?),
            "Range" => Axiom::ObjectPropertyRange(role, self.concept()?),
            "Characteristics" => Axiom::Characteristic(self.characteristic()?, role),
            _ => return Ok(None),
        }))
    }

    fn characteristic(&mut self) -> Result<Characteristic, Fault> {
        let found = CHARACTERISTICS.iter().find(|(keyword, _)| self.eat(keyword));
        found
            .map(|&(_, which)| which)
            .ok_or_else(|| self.unexpected("a characteristic such as `Transitive`"))
    }

    fn data_property_entry(&mut self, property: DataPropertyId, section: &str) -> Entry {
        Ok(Some(match section {
            "SubPropertyOf" => Axiom::SubDataPropertyOf(property, self.data_property()?),
            "SuperPropertyOf" => Axiom::SubDataPropertyOf(self.data_property()?, property),
            "EquivalentTo" => {
                Axiom::EquivalentDataProperties([property, self.data_property()?].into())
            }
            "DisjointWith" => {
                Axiom::DisjointDataProperties([property, self.data_property()?].into())
            }
            "Domain" => Axiom::DataPropertyDomain(property, self.concept()?),
            "Range" => Axiom::DataPropertyRange(property, self.range()?),
            "Characteristics" => {
                self.expect("Functional")?;
                Axiom::FunctionalDataProperty(property)
            }
            _ => return Ok(None),
        }))
    }

    fn annotation_property_entry(&mut self, property: NameId, section: &str) -> Entry {
        Ok(Some(match section {
            "SubPropertyOf" => {
                Axiom::SubAnnotationPropertyOf(property, self.annotation_property()?)
            }
            "Domain" => Axiom::AnnotationPropertyDomain(property, self.name(&[])?),
            "Range" => Axiom::AnnotationPropertyRange(property, self.name(&[])?),
            _ => return Ok(None),
        }))
    }

    fn individual_entry(&mut self, subject: IndividualId, section: &str) -> Entry {
        Ok(Some(match section {
            "Type" | "Types" | "InstanceOf" => Axiom::ClassAssertion(self.concept()?, subject),
            "SameAs" => Axiom::SameIndividual([subject, self.individual()?].into()),
            "DifferentFrom" => Axiom::DifferentIndividuals([subject, self.individual()?].into()),
            "Facts" => {
                let negated = self.eat("not");
                self.fact(subject, negated)?
            }
            _ => return Ok(None),
        }))
    }

    /// A property and its value.
    pub(super) fn fact(&mut self, subject: IndividualId, negated: bool) -> Result<Axiom, Fault> {
        use Axiom::*;
        if self.is_data_property(self.token).unwrap_or(self.token.next().is_literal()) {
            let make = if negated { NegativeDataPropertyAssertion } else { DataPropertyAssertion };
            Ok(make(self.data_property()?, subject, self.literal()?))
        } else {
            let make =
                if negated { NegativeObjectPropertyAssertion } else { ObjectPropertyAssertion };
            Ok(make(self.role()?, subject, self.individual()?))
        }
    }

    /// The operands after one of [`LISTS`](super::keyword::LISTS).
    pub(super) fn list_axiom(&mut self, keyword: &str) -> Result<Axiom, Fault> {
        use Axiom::*;
        let mut names = self.token.onward().take_while(|token| token.heading().is_none());
        let is_data = keyword.ends_with("Properties")
            && names.find_map(|token| self.is_data_property(token)) == Some(true);
        match (keyword, is_data) {
            ("EquivalentClasses", _) => self.list(Self::concept).map(EquivalentClasses),
            ("DisjointClasses", _) => self.list(Self::concept).map(DisjointClasses),
            ("EquivalentProperties", false) => {
                self.list(Self::role).map(EquivalentObjectProperties)
            }
            ("EquivalentProperties", true) => {
                self.list(Self::data_property).map(EquivalentDataProperties)
            }
            ("DisjointProperties", false) => self.list(Self::role).map(DisjointObjectProperties),
            ("DisjointProperties", true) => {
                self.list(Self::data_property).map(DisjointDataProperties)
            }
            ("SameIndividual", _) => self.list(Self::individual).map(SameIndividual),
            _ => self.list(Self::individual).map(DifferentIndividuals),
        }
    }
}
