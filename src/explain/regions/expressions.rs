//! Gives class expressions their marks: one that demands the expression of a node, with rules for
//! what follows, and one that tests for it, with rules that derive it wherever it may hold.

use hashbrown::HashMap;

use super::program::{Fact, Link, Mark, Origin, Program, Rule, Target};
use crate::model::*;

/// A class expression (`true`) or its complement (`false`).
pub(in crate::explain) type Signed = (ConceptId, bool);

/// A signed class expression with the complement moved inward.
pub(in crate::explain) enum Form {
    /// A class name, or its complement.
    Class(bool),
    And(Vec<Signed>),
    Or(Vec<Signed>),
    AtLeast(u64, Role, Signed),
    AtMost(u64, Role, Signed),
    OneOf(bool, Vec<IndividualId>),
    Edge(bool, Role, Option<IndividualId>),
    /// It calls for values of the property, and perhaps for no more than some one.
    SomeValues {
        property: DataPropertyId,
        just_one: bool,
    },
    /// It only limits the values of the property.
    FewValues(DataPropertyId),
}

pub(in crate::explain) fn form(terms: &Terms, (concept, sign): Signed) -> Form {
    // `≥ n` if positive, and else `≤ n - 1`.
    let count = |positive, n: u64, objects: &dyn Fn(bool, u64) -> Form| match (positive, n) {
        (true, 0) => Form::And(Vec::new()),
        (false, 0) => Form::Or(Vec::new()),
        _ => objects(positive, n),
    };
    let objects = |positive, n, role, filler| {
        count(positive, n, &|at_least, n| match at_least {
            true => Form::AtLeast(n, role, filler),
            false => Form::AtMost(n - 1, role, filler),
        })
    };
    let values = |positive, n, property| {
        count(positive, n, &|at_least, n| match at_least {
            true => Form::SomeValues { property, just_one: n == 1 },
            false => Form::FewValues(property),
        })
    };
    let junction = |is_and, all: &[ConceptId]| {
        let all = all.iter().map(|&one| (one, sign)).collect();
        if is_and == sign { Form::And(all) } else { Form::Or(all) }
    };
    let both = |min, max| junction(true, &[terms.concept(min), terms.concept(max)]);
    match terms[concept] {
        Concept::Class(ClassId::THING) => junction(true, &[]),
        Concept::Class(ClassId::NOTHING) => junction(false, &[]),
        Concept::Class(_) => Form::Class(sign),
        Concept::And(ref all) => junction(true, all),
        Concept::Or(ref all) => junction(false, all),
        Concept::Not(inner) => Form::Or(vec![(inner, !sign)]),
        Concept::OneOf(ref all) => Form::OneOf(sign, all.to_vec()),
        Concept::Some(r, c) => objects(sign, 1, r, (c, true)),
        Concept::All(r, c) => objects(!sign, 1, r, (c, false)),
        Concept::Min(n, r, c) => objects(sign, n.into(), r, (c, true)),
        Concept::Max(n, r, c) => objects(!sign, u64::from(n) + 1, r, (c, true)),
        Concept::Exact(n, r, c) => both(Concept::Min(n, r, c), Concept::Max(n, r, c)),
        Concept::HasValue(r, a) => Form::Edge(sign, r, Some(a)),
        Concept::HasSelf(r) => Form::Edge(sign, r, None),
        Concept::DataSome(p, _) | Concept::DataHasValue(p, _) => values(sign, 1, p),
        Concept::DataAll(p, _) => values(!sign, 1, p),
        Concept::DataMin(n, p, _) => values(sign, n.into(), p),
        Concept::DataMax(n, p, _) => values(!sign, u64::from(n) + 1, p),
        Concept::DataExact(n, p, d) => both(Concept::DataMin(n, p, d), Concept::DataMax(n, p, d)),
    }
}

/// Whether membership can be derived from facts alone, without any choice.
fn is_evident(terms: &Terms, signed: Signed) -> bool {
    match form(terms, signed) {
        Form::Class(sign) | Form::OneOf(sign, _) | Form::Edge(sign, ..) => sign,
        Form::And(all) | Form::Or(all) => all.into_iter().all(|one| is_evident(terms, one)),
        Form::AtLeast(n, _, filler) => n == 1 && is_evident(terms, filler),
        Form::SomeValues { just_one, .. } => just_one,
        Form::AtMost(..) | Form::FewValues(_) => false,
    }
}

/// Where `body` holds, something restricts the node's data values, and they may not comply.
pub(super) fn data_constraint(body: Vec<Mark>) -> [Rule; 2] {
    let with_values = body.iter().copied().chain([Mark::DATA]).collect();
    [Rule::Local(body, Mark::DATA), Rule::Local(with_values, Mark::CLASH)]
}

#[derive(PartialEq, Eq, Hash)]
enum Meaning {
    Demand(Signed),
    Test(Signed),
    HasValue(DataPropertyId),
}

pub(super) struct Relaxer<'a> {
    pub(super) terms: &'a Terms,
    pub(super) program: Program,
    marks: HashMap<Meaning, Mark>,
    links: HashMap<ObjectPropertyId, Link>,
}

impl<'a> Relaxer<'a> {
    pub(super) fn new(terms: &'a Terms) -> Self {
        Self { terms, program: Program::new(), marks: HashMap::new(), links: HashMap::new() }
    }

    /// `None` if a top or bottom property was met.
    pub(super) fn finish(mut self) -> Option<Program> {
        let objects = [ObjectPropertyId::TOP, ObjectPropertyId::BOTTOM];
        let values = [DataPropertyId::TOP, DataPropertyId::BOTTOM].map(Meaning::HasValue);
        let has_built_in = objects.iter().any(|property| self.links.contains_key(property))
            || values.iter().any(|property| self.marks.contains_key(property));
        self.program.axiomatise_equality();
        (!has_built_in).then_some(self.program)
    }

    pub(super) fn role(&mut self, role: Role) -> Link {
        let link = *self.links.entry(role.property()).or_insert_with(|| self.program.link());
        if role.is_inverse() { link.inverse() } else { link }
    }

    fn mark(&mut self, meaning: Meaning, define: impl FnOnce(&mut Self, Mark)) -> Mark {
        if let Some(&mark) = self.marks.get(&meaning) {
            return mark;
        }
        let mark = self.program.mark();
        self.marks.insert(meaning, mark);
        define(self, mark);
        mark
    }

    pub(super) fn has_value(&mut self, property: DataPropertyId) -> Mark {
        self.mark(Meaning::HasValue(property), |this, mark| this.program.imply(mark, Mark::DATA))
    }

    /// Where all of `body` holds, so does one of the disjuncts.
    pub(super) fn clause(
        &mut self,
        mut body: Vec<Mark>,
        mut disjuncts: Vec<Signed>,
        origin: Origin,
    ) {
        let mut heads = Vec::new();
        while let Some(disjunct @ (concept, sign)) = disjuncts.pop() {
            match form(self.terms, disjunct) {
                Form::Or(inner) => disjuncts.extend(inner),
                _ if is_evident(self.terms, (concept, !sign)) => {
                    body.push(self.test((concept, !sign)))
                }
                _ => heads.push(self.demand(disjunct)),
            }
        }
        if body.is_empty() {
            body.push(Mark::THING);
        }
        if heads.len() > 1 {
            let choice = self.program.choice(body, origin);
            return heads.into_iter().for_each(|head| self.program.imply(choice, head));
        }
        self.program.rules.push((Rule::Local(body, heads.pop().unwrap_or(Mark::CLASH)), origin));
    }

    pub(super) fn demand(&mut self, signed: Signed) -> Mark {
        self.mark(Meaning::Demand(signed), |this, mark| this.define_demand(signed, mark))
    }

    fn define_demand(&mut self, signed: Signed, mark: Mark) {
        match form(self.terms, signed) {
            Form::Class(true) => {}
            Form::And(all) => {
                all.into_iter().for_each(|one| self.clause(vec![mark], vec![one], None))
            }
            Form::Or(_) | Form::Class(false) | Form::OneOf(false, _) | Form::Edge(false, ..) => {
                self.clause(vec![mark], vec![signed], None);
            }
            Form::AtLeast(n, role, filler) => self.at_least(mark, n, role, filler),
            Form::AtMost(n, role, filler) => self.at_most(mark, n, role, filler),
            Form::OneOf(true, all) if all.is_empty() => self.program.imply(mark, Mark::CLASH),
            Form::OneOf(true, all) => {
                let case = if all.len() > 1 { self.program.choice(vec![mark], None) } else { mark };
                for one in all {
                    self.program.define(Rule::Push(case, Link::EQUAL, Target::Individual(one)));
                }
            }
            Form::Edge(true, role, target) => {
                let push = Rule::Push(
                    mark,
                    self.role(role),
                    target.map_or(Target::Itself, Target::Individual),
                );
                self.program.define(push);
            }
            Form::SomeValues { property, .. } => {
                let has_value = self.has_value(property);
                self.program.imply(mark, has_value);
                data_constraint(vec![mark]).into_iter().for_each(|rule| self.program.define(rule));
            }
            Form::FewValues(property) => {
                let rules = data_constraint(vec![mark, self.has_value(property)]);
                rules.into_iter().for_each(|rule| self.program.define(rule));
            }
        }
    }

    fn at_least(&mut self, mark: Mark, n: u64, role: Role, filler: Signed) {
        let (link, witness) = (self.role(role), self.program.mark());
        self.program.define(Rule::Push(mark, link, Target::Fresh(witness)));
        self.clause(vec![witness], vec![filler], None);
        if n > 1 {
            let merged = self.program.mark();
            self.program.define(Rule::Loop(Link::EQUAL, merged));
            self.program.define(Rule::Local(vec![witness, merged], Mark::CLASH));
        }
    }

    fn at_most(&mut self, mark: Mark, n: u64, role: Role, (filler, sign): Signed) {
        let link = self.role(role);
        if n == 0 {
            let value = self.program.mark();
            self.program.define(Rule::Pull(link.inverse(), mark, value));
            return self.clause(vec![value], vec![(filler, !sign)], None);
        }
        let case = if n > 1 { self.program.choice(vec![mark], None) } else { mark };
        let (limited, counted) = (self.program.link(), self.program.link());
        let filler = self.test((filler, sign));
        self.program.define(Rule::Guard(link, case, limited));
        self.program.define(Rule::Guard(limited.inverse(), filler, counted.inverse()));
        self.program.define(Rule::Chain(counted.inverse(), counted, Link::EQUAL));
    }

    pub(super) fn test(&mut self, signed: Signed) -> Mark {
        match form(self.terms, signed) {
            Form::Class(true) => self.demand(signed),
            Form::And(all) if all.is_empty() => Mark::THING,
            form => {
                self.mark(Meaning::Test(signed), |this, mark| this.define_test(signed, form, mark))
            }
        }
    }

    fn define_test(&mut self, (concept, sign): Signed, form: Form, mark: Mark) {
        let rule = match form {
            Form::And(all) => {
                Rule::Local(all.into_iter().map(|one| self.test(one)).collect(), mark)
            }
            Form::Or(all) => {
                let cases: Vec<_> = all.into_iter().map(|one| self.test(one)).collect();
                return cases.into_iter().for_each(|case| self.program.imply(case, mark));
            }
            Form::OneOf(true, all) => return self.name(mark, all),
            Form::AtLeast(1, role, filler) => Rule::Pull(self.role(role), self.test(filler), mark),
            Form::Edge(true, role, None) => Rule::Loop(self.role(role), mark),
            Form::Edge(true, role, Some(value)) => {
                let is_value = self.program.mark();
                self.name(is_value, vec![value]);
                Rule::Pull(self.role(role), is_value, mark)
            }
            Form::SomeValues { property, just_one: true } => {
                Rule::Local(vec![self.has_value(property), Mark::DATA], mark)
            }
            // Every node is in the expression or in its complement.
            _ => {
                let (choice, opposite) =
                    (self.program.choice(vec![Mark::THING], None), self.demand((concept, !sign)));
                self.program.imply(choice, opposite);
                Rule::Local(vec![choice], mark)
            }
        };
        self.program.define(rule);
    }

    fn name(&mut self, mark: Mark, individuals: Vec<IndividualId>) {
        self.program
            .facts
            .extend(individuals.into_iter().map(|a| (Fact::Mark(mark, Some(a)), None)));
    }
}
