use std::time::Duration;

use hashbrown::HashSet;

use super::super::literals::Identity;
use super::*;
use crate::Halt;
use crate::model::*;
use crate::query::{Comparison, Operand, Predicate, QueryAtom, Variable, VariableId};
use crate::reasoner::tests::{Generator, Logic};
use crate::syntax::functional::write_axiom;

const SEEDS: u64 = 48;

/// Makes a query for a random ontology.
struct Builder<'a> {
    generator: &'a mut Generator,
    query: ConjunctiveQuery,
    /// The chance that a new variable is distinguished.
    distinguished: f64,
}

impl Builder<'_> {
    fn chance(&mut self, probability: f64) -> bool {
        self.generator.rng.f64() < probability
    }

    /// One of the variables with these one-letter names.
    fn variable(&mut self, letters: &str) -> VariableId {
        let name = letters[self.generator.rng.usize(..letters.len())..][..1].to_owned();
        let known = self.query.variables.iter().position(|variable| variable.name == name);
        VariableId(known.unwrap_or_else(|| {
            let placeholder = self.generator.terms.blank(&format!("?{name}"));
            let distinguished = self.chance(self.distinguished);
            self.query.variables.push(Variable { name, distinguished, placeholder });
            self.query.variables.len() - 1
        }) as u32)
    }

    fn placeholder(&mut self, letters: &str) -> NameId {
        let variable = self.variable(letters);
        self.query.variables[variable.index()].placeholder
    }

    /// An operand for a place: individual, class, role, data property or value. In a place with a
    /// capital letter it is a constant.
    fn operand(&mut self, place: char) -> Operand {
        let name = |name| Operand::Term(Term::Name(name));
        match place {
            'i' if self.chance(0.85) => Operand::Variable(self.variable("wxyz")),
            'c' if self.chance(0.5) => Operand::Variable(self.variable("cd")),
            'c' if self.chance(0.3) => {
                let class = ClassId(self.placeholder("cd"));
                let (role, class) = (self.generator.role(), self.generator.terms.class(class));
                let concept =
                    if self.chance(0.6) { Concept::Some(role, class) } else { Concept::Not(class) };
                Operand::Concept(self.generator.terms.concept(concept))
            }
            'r' | 'd' if self.chance(0.6) => Operand::Variable(self.variable("pq")),
            'v' if self.chance(0.8) => Operand::Variable(self.variable("uv")),
            'i' => name(self.generator.individual().0),
            'c' | 'C' if self.chance(0.7) => name(self.generator.class().0),
            'c' | 'C' => match self.generator.concept(1) {
                concept if self.generator.terms.as_class(concept).is_none() => {
                    Operand::Concept(concept)
                }
                _ => name(ClassId::THING.0),
            },
            'r' | 'R' => match self.generator.role() {
                role if role.is_inverse() => Operand::Role(role),
                role => name(role.property().0),
            },
            'd' | 'D' => name(self.generator.data_property().0),
            _ => Operand::Term(self.generator.literal().into()),
        }
    }

    fn add(&mut self, (predicate, places): (Predicate, &str)) {
        let operands = places.chars().map(|place| self.operand(place)).collect();
        self.query.atoms.push(QueryAtom { predicate, operands });
    }

    fn add_any(&mut self, forms: &[(Predicate, &str)]) {
        let form = forms[self.generator.rng.usize(..forms.len())];
        self.add(form);
    }
}

/// Each predicate, with the places of its operands.
fn every_form() -> Vec<(Predicate, &'static str)> {
    use Characteristic::*;
    use Predicate::*;
    let on_classes = [
        SubClassOf,
        StrictSubClassOf,
        DirectSubClassOf,
        EquivalentClass,
        DisjointWith,
        ComplementOf,
    ];
    let on_properties = [
        SubPropertyOf,
        StrictSubPropertyOf,
        DirectSubPropertyOf,
        EquivalentProperty,
        DisjointProperty,
    ];
    let characteristics =
        [Functional, InverseFunctional, Reflexive, Irreflexive, Symmetric, Asymmetric, Transitive];
    let mut forms = vec![(Type, "ic"), (DirectType, "ic"), (SameAs, "ii"), (DifferentFrom, "ii")];
    forms.extend(
        [PropertyValue, NegativePropertyValue].iter().flat_map(|&p| [(p, "iri"), (p, "idv")]),
    );
    forms.extend([
        (InverseOf, "rr"),
        (Domain, "rc"),
        (Domain, "dc"),
        (Range, "rc"),
        (IsProperty, "r"),
    ]);
    forms.extend(on_classes.map(|predicate| (predicate, "cc")));
    forms
        .extend(on_properties.iter().flat_map(|&predicate| [(predicate, "rr"), (predicate, "dd")]));
    forms.extend(characteristics.map(|characteristic| (Has(characteristic), "r")));
    forms
}

type Rows = HashSet<Vec<Identity>>;

/// The proved rows and the rows that may hold, by their values; `None` if the search halted.
fn bounds(base: &Base, table: &Table) -> Option<(Rows, Rows)> {
    let terms = base.names.ontology().terms();
    let values = |row: &[Term]| row.iter().map(|&term| Identity::of(terms, term)).collect();
    let distinct: HashSet<_> = rows(table).collect();
    assert_eq!(distinct.len(), table.height, "a row came twice: {:#?}", table.plan);
    let undecided = table.undecided.iter().map(Vec::as_slice);
    let is_whole = match table.halt {
        Some(Halt::Undecided(_)) => !table.undecided.is_empty(),
        ref halt => halt.is_none(),
    };
    is_whole.then(|| {
        (rows(table).map(values).collect(), rows(table).chain(undecided).map(values).collect())
    })
}

/// No strategy proves a row that `naive` refutes, or refutes one that it proves.
fn compare_strategies(distinguished: f64, build: impl Fn(&mut Builder)) {
    let mut answered = 0;
    for seed in 0..SEEDS {
        let mut generator = Generator::new(seed, Logic::ALL[seed as usize % Logic::ALL.len()]);
        let mut axioms: Vec<_> = (0..5).map(|_| generator.axiom()).collect();
        axioms.extend((0..4).map(|_| generator.fact()));
        let base = Base::new(generator.ontology_of(axioms));
        let control = || Control::new().with_timeout(Duration::from_secs(2));
        if base.reasoner.is_consistent(&control()) != Ok(true) {
            continue;
        }
        for _ in 0..4 {
            let query = ConjunctiveQuery::default();
            let mut builder = Builder { generator: &mut generator, query, distinguished };
            build(&mut builder);
            let tables = STRATEGIES.map(|strategy| base.run(&builder.query, strategy, &control()));
            let [auto, iterative, Some(naive)] =
                tables.each_ref().map(|table| bounds(&base, table))
            else {
                continue;
            };
            answered += usize::from(!naive.0.is_empty());
            for (proved, possible) in [auto, iterative].into_iter().flatten() {
                let agree = proved.is_subset(&naive.1) && naive.0.is_subset(&possible);
                assert!(agree, "seed {seed}\n{}", report(&base, &tables));
            }
        }
    }
    assert!(answered as u64 > SEEDS / 4, "only {answered} queries have answers");
}

fn report(base: &Base, tables: &[Table]) -> String {
    let ontology = base.names.ontology();
    let axioms = ontology.logical_axioms().map(|(_, axiom)| write_axiom(ontology.terms(), axiom));
    let tables =
        tables.iter().map(|table| format!("{}\n=> {}", table.plan.join("\n"), base.show(table)));
    axioms.chain(tables).collect::<Vec<_>>().join("\n")
}

#[test]
fn every_atom_has_the_answers_of_one_entailment_check_for_each_binding() {
    let forms = every_form();
    compare_strategies(1.0, |builder| builder.add_any(&forms));
}

#[test]
fn the_strategies_agree_on_trees_and_cycles_of_undistinguished_variables() {
    use Predicate::*;
    compare_strategies(0.45, |builder| {
        for _ in 0..builder.generator.rng.usize(2..5) {
            builder.add_any(&[(PropertyValue, "iRi"), (PropertyValue, "iRi"), (Type, "iC")]);
        }
    });
}

#[test]
fn the_strategies_agree_on_data_values_and_equality() {
    use Predicate::*;
    compare_strategies(0.5, |builder| {
        builder.add_any(&[(PropertyValue, "iDv"), (PropertyValue, "iRi")]);
        builder.add_any(&[(PropertyValue, "iDv"), (PropertyValue, "iRi"), (SameAs, "ii")]);
        let comparisons = [Comparison::Less, Comparison::NotEqual].map(|how| (Compare(how), "vV"));
        if builder.chance(0.5) {
            builder.add_any(&[comparisons[0], comparisons[1], (DifferentFrom, "ii"), (Type, "iC")]);
        }
    });
}

#[test]
fn the_strategies_agree_on_mixed_queries() {
    let forms = every_form();
    compare_strategies(0.6, |builder| {
        builder.add_any(&[(Predicate::Type, "ic"), (Predicate::PropertyValue, "iri")]);
        builder.add_any(&forms);
    });
}
