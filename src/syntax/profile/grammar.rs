//! The grammars of OWL 2 EL, QL and RL: <https://www.w3.org/TR/owl2-profiles/#Appendix:_Complete_Grammars_for_Profiles>.

use super::Profile::{self, Dl, El, Ql, Rl};
use crate::model::vocabulary::*;
use crate::model::{
    Axiom, Characteristic, Concept, ConceptId, Entity, EntityKind, NameId, Range, RangeId, Role,
    Terms,
};

/// The datatypes of XML Schema that all profiles have.
const COMMON_DATATYPES: &str = "decimal integer nonNegativeInteger string normalizedString token Name \
    NCName NMTOKEN hexBinary base64Binary anyURI dateTime dateTimeStamp";

/// Those that only OWL 2 RL and OWL 2 DL have.
const OTHER_DATATYPES: &str = "nonPositiveInteger positiveInteger negativeInteger long int short byte \
    unsignedLong unsignedInt unsignedShort unsignedByte float double language boolean";

/// Where a class expression stands.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Sub,
    Super,
}

pub(super) struct Grammar<'a> {
    pub(super) terms: &'a Terms,
    pub(super) profile: Profile,
}

impl Grammar<'_> {
    pub(super) fn has_entities_of(&self, axiom: &Axiom) -> bool {
        let mut all = match *axiom {
            Axiom::DataPropertyAssertion(.., value)
            | Axiom::NegativeDataPropertyAssertion(.., value) => {
                self.datatype(self.terms.literal(value).datatype.0)
            }
            _ => true,
        };
        self.terms.axiom_entities(axiom, |Entity { kind, name }| {
            all &= match kind {
                EntityKind::Datatype => self.datatype(name),
                EntityKind::Individual => {
                    !matches!(self.profile, El | Ql) || !self.terms.is_blank(name)
                }
                EntityKind::ObjectProperty | EntityKind::DataProperty => {
                    self.profile != Rl || !is_reserved(name)
                }
                EntityKind::Class | EntityKind::AnnotationProperty => true,
            };
        });
        all
    }

    fn datatype(&self, name: NameId) -> bool {
        let local = match name {
            XSD_STRING => return true,
            OWL_REAL | OWL_RATIONAL => return self.profile != Rl,
            RDF_HTML | RDF_JSON => return false,
            _ => self.terms.name(name).strip_prefix(XSD),
        };
        let is_in =
            |list: &str| local.is_none_or(|local| list.split(' ').any(|known| known == local));
        is_in(COMMON_DATATYPES) || matches!(self.profile, Rl | Dl) && is_in(OTHER_DATATYPES)
    }

    pub(super) fn axiom(&self, axiom: &Axiom) -> bool {
        use Axiom::*;
        let profile = self.profile;
        let sub = |concept| self.concept(concept, Side::Sub);
        let sup = |concept| self.concept(concept, Side::Super);
        let roles = |roles: &[Role]| roles.iter().all(|&role| self.role(role));
        match *axiom {
            _ if profile == Dl => true,
            SubClassOf(left, right) => sub(left) && sup(right),
            EquivalentClasses(ref all) => all.iter().all(|&c| sub(c) && (profile == Ql || sup(c))),
            DisjointClasses(ref all) => all.iter().copied().all(sub),
            DisjointUnion(..) => false,
            SubObjectPropertyOf(first, second) => roles(&[first, second]),
            SubPropertyChainOf(ref chain, role) => profile != Ql && roles(chain) && self.role(role),
            EquivalentObjectProperties(ref all) => roles(all),
            DisjointObjectProperties(_)
            | DisjointDataProperties(_)
            | InverseObjectProperties(..) => profile != El,
            ObjectPropertyDomain(role, class) | ObjectPropertyRange(role, class) => {
                self.role(role) && sup(class)
            }
            Characteristic(which, role) => self.characteristic(which) && self.role(role),
            DataPropertyDomain(_, class) => sup(class),
            DataPropertyRange(_, range) | DatatypeDefinition(_, range) => self.range(range),
            HasKey(class, ref key) => profile != Ql && sub(class) && roles(&key.0),
            FunctionalDataProperty(_) | SameIndividual(_) | NegativeDataPropertyAssertion(..) => {
                profile != Ql
            }
            NegativeObjectPropertyAssertion(role, ..) => profile != Ql && self.role(role),
            ObjectPropertyAssertion(role, ..) => self.role(role),
            ClassAssertion(class, _) if profile == Ql => self.terms.as_class(class).is_some(),
            ClassAssertion(class, _) => sup(class),
            _ => true,
        }
    }

    fn characteristic(&self, which: Characteristic) -> bool {
        use Characteristic::*;
        match which {
            Functional | InverseFunctional => self.profile == Rl,
            Reflexive => self.profile != Rl,
            Irreflexive | Symmetric | Asymmetric => self.profile != El,
            Transitive => self.profile != Ql,
        }
    }

    fn role(&self, role: Role) -> bool {
        self.profile != El || !role.is_inverse()
    }

    fn concept(&self, concept: ConceptId, side: Side) -> bool {
        use Concept::*;
        use Side::{Sub, Super};
        let all =
            |operands: &[ConceptId]| operands.iter().all(|&operand| self.concept(operand, side));
        let sub_or_thing = |filler| filler == ConceptId::THING || self.concept(filler, Sub);
        match (self.profile, side, &self.terms[concept]) {
            (_, _, Class(_)) => self.profile != Rl || concept != ConceptId::THING,
            (El | Rl, _, And(operands)) | (Ql, Super, And(operands)) | (Rl, Sub, Or(operands)) => {
                all(operands)
            }
            (Ql | Rl, Super, &Not(inner)) => self.concept(inner, Sub),
            (El, _, OneOf(members)) => members.len() == 1,
            (El, _, &Some(role, filler)) => self.role(role) && self.concept(filler, side),
            (Ql, Sub, &Some(_, filler)) => filler == ConceptId::THING,
            (Ql, Super, &Some(_, filler)) => self.terms.as_class(filler).is_some(),
            (Rl, Sub, &Some(_, filler)) | (Rl, Super, &Max(0 | 1, _, filler)) => {
                sub_or_thing(filler)
            }
            (Rl, Super, &All(_, filler)) => self.concept(filler, Super),
            (El | Rl, _, &HasValue(role, _)) | (El, _, &HasSelf(role)) => self.role(role),
            (El | Rl, _, &DataHasValue(_, value)) => {
                self.datatype(self.terms.literal(value).datatype.0)
            }
            (El | Ql, _, &DataSome(_, range))
            | (Rl, Sub, &DataSome(_, range))
            | (Rl, Super, &DataAll(_, range) | &DataMax(0 | 1, _, range)) => self.range(range),
            (Rl, Sub, OneOf(_)) => true,
            _ => false,
        }
    }

    fn range(&self, range: RangeId) -> bool {
        match &self.terms[range] {
            Range::Datatype(_) => true,
            Range::And(operands) => operands.iter().all(|&operand| self.range(operand)),
            Range::OneOf(values) => self.profile == El && values.len() == 1,
            _ => false,
        }
    }
}
