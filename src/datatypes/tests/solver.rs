use fastrand::Rng;

use super::Fixture;
use crate::datatypes::Constraint::{self, *};
use crate::datatypes::{PropertyHierarchy, Solution, Value, ValueSet, solve};
use crate::model::{DataPropertyId, NameId};
use crate::{Control, Halt};

const P: DataPropertyId = property(0);
const Q: DataPropertyId = property(1);
/// Above the other two, if the hierarchy is nested.
const R: DataPropertyId = property(2);

const fn property(number: u32) -> DataPropertyId {
    DataPropertyId(NameId(1000 + number))
}

#[derive(Clone, Copy, Debug)]
struct Hierarchy {
    is_nested: bool,
    /// Whether `P` and `Q` are disjoint.
    is_disjoint: bool,
}

const NESTED: Hierarchy = Hierarchy { is_nested: true, is_disjoint: false };
const DISJOINT: Hierarchy = Hierarchy { is_nested: true, is_disjoint: true };

impl PropertyHierarchy for Hierarchy {
    fn is_sub(&self, sub: DataPropertyId, sup: DataPropertyId) -> bool {
        sub == sup || self.is_nested && sup == R
    }

    fn are_disjoint(&self, first: DataPropertyId, second: DataPropertyId) -> bool {
        self.is_disjoint && [(P, Q), (Q, P)].contains(&(first, second))
    }
}

fn clash(constraints: &[Constraint<'_>], hierarchy: Hierarchy) -> Option<Vec<usize>> {
    match solve(constraints, &hierarchy, &Control::new()).unwrap() {
        Solution::Satisfiable(_) => None,
        Solution::Clash(mut positions) => {
            positions.sort_unstable();
            Some(positions)
        }
    }
}

/// Whether the constraints hold if each value has the properties whose bits are set for it.
fn holds(constraints: &[Constraint<'_>], order: Hierarchy, values: &[Value], bits: u32) -> bool {
    let has = |index: usize, sup| {
        (0..3).any(|p| bits >> (3 * index as u32 + p) & 1 == 1 && order.is_sub(property(p), sup))
    };
    let of = |p| (0..values.len()).filter(move |&index| has(index, p)).map(|index| &values[index]);
    let count = |p, set: &ValueSet| of(p).filter(|value| set.contains(value)).count() as u32;
    !(order.is_disjoint && of(P).any(|value| of(Q).any(|other| other == value)))
        && constraints.iter().all(|constraint| match *constraint {
            Has(p, value) => of(p).any(|own| own == value),
            Lacks(p, value) => of(p).all(|own| own != value),
            All(p, set) => of(p).all(|own| set.contains(own)),
            AtLeast(min, p, set) => count(p, set) >= min,
            AtMost(max, p, set) => count(p, set) <= max,
        })
}

#[test]
fn the_solver_agrees_with_trying_every_assignment() {
    let f = Fixture::default();
    let values = ["0", "1", "2", "3"].map(|text| f.value(text));
    let subset =
        |bits: usize| (0..4).filter(|i| bits >> i & 1 == 1).map(|i| values[i].clone()).collect();
    let sets: Vec<_> = (0..16).map(|bits| ValueSet::of_values(subset(bits)).unwrap()).collect();
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let hierarchy = Hierarchy { is_nested: rng.u8(..4) > 0, is_disjoint: rng.bool() };
        let constraint = |_| {
            let (p, value) = (property(rng.u32(..3)), &values[rng.usize(..4)]);
            let set = &sets[rng.usize(..16) | rng.usize(..16)];
            match rng.u8(..10) {
                0 | 1 => Has(p, value),
                2 => Lacks(p, value),
                3 => All(p, set),
                4..7 => AtLeast(rng.u32(1..3), p, set),
                _ => AtMost(rng.u32(1..3), p, set),
            }
        };
        let constraints: Vec<_> = (0..3 + seed % 6).map(constraint).collect();
        let is_satisfiable = |some: &[Constraint<'_>]| {
            (0..1 << 12).any(|bits| holds(some, hierarchy, &values, bits))
        };
        match clash(&constraints, hierarchy) {
            None => assert!(is_satisfiable(&constraints), "seed {seed}"),
            Some(positions) => {
                let part: Vec<_> =
                    positions.iter().map(|&position| constraints[position]).collect();
                assert!(!is_satisfiable(&part), "seed {seed}");
            }
        }
    }
}

#[test]
fn large_cardinalities_are_counted_in_bulk() {
    let f = Fixture::default();
    let (short, positive) = (f.set("short"), f.set("positiveInteger"));
    let demands = |total: u32| [AtLeast(40_000, P, &short), AtLeast(total - 40_000, Q, &short)];
    assert_eq!(clash(&demands(65_536), DISJOINT), None);
    assert_eq!(clash(&demands(65_537), DISJOINT), Some(vec![0, 1]));
    assert_eq!(clash(&demands(100_000), NESTED), None);
    let sharing =
        |max| [AtLeast(60_000, P, &short), AtLeast(1_000_000, Q, &positive), AtMost(max, R, &ANY)];
    assert_eq!(clash(&sharing(1_000_000 + 60_000 - 32_767), NESTED), None);
    assert_eq!(clash(&sharing(1_000_000 + 60_000 - 32_768), NESTED), Some(vec![0, 1, 2]));
}

static ANY: std::sync::LazyLock<ValueSet> = std::sync::LazyLock::new(|| ValueSet::trivial(true));

#[test]
fn a_clash_names_only_what_it_needs() {
    let f = Fixture::default();
    let (one, text, integer) = (f.value("1"), f.set("string"), f.set("integer"));
    let constraints =
        [All(P, &integer), Has(P, &one), Lacks(Q, &one), AtLeast(1, Q, &text), AtMost(1, R, &ANY)];
    assert!([vec![1, 3, 4], vec![1, 2, 3, 4]].contains(&clash(&constraints, NESTED).unwrap()));
}

#[test]
fn witnesses_that_use_up_a_cell_name_each_value() {
    let boolean = Fixture::default().set("boolean");
    let solution =
        solve(&[AtLeast(1, P, &boolean), AtLeast(1, Q, &boolean)], &DISJOINT, &Control::new());
    let Ok(Solution::Satisfiable(witnesses)) = solution else { panic!("{solution:?}") };
    let values: Vec<_> =
        witnesses.iter().flat_map(|own| own.choices.enumerate(own.count)).collect();
    assert_eq!(values, [[Value::Boolean(false)], [Value::Boolean(true)]]);
}

#[test]
fn the_top_property_has_every_value_and_the_bottom_one_none() {
    let (top, boolean) = (DataPropertyId::TOP, Fixture::default().set("boolean"));
    let clashes = |constraint| clash(&[constraint], NESTED).is_some();
    assert!(clashes(All(top, &boolean)) && !clashes(All(top, &ANY)));
    assert!(clashes(AtMost(1, top, &boolean)) && !clashes(AtMost(2, top, &boolean)));
    assert!(clashes(AtLeast(3, top, &boolean)) && !clashes(AtLeast(2, top, &boolean)));
    assert!(clashes(Lacks(top, &Value::Boolean(true))));
    assert!(clashes(AtLeast(1, DataPropertyId::BOTTOM, &ANY)));
}

#[test]
fn opaque_values_clash_only_whatever_they_are() {
    let f = Fixture::default();
    let (a, b, one, two) = (f.value("a^unit"), f.value("b^unit"), f.value("1"), f.value("2"));
    let (unit, other, text) = (f.set("unit"), f.set("!unit"), f.set("string"));
    let only_a = ValueSet::singleton(a.clone());
    let clashes = |constraints: &[Constraint<'_>]| clash(constraints, DISJOINT).is_some();
    assert!(!clashes(&[Has(P, &a), Has(P, &b), Has(P, &one), AtMost(1, P, &ANY), All(P, &unit)]));
    assert!(!clashes(&[Has(P, &a), Lacks(P, &b), All(P, &text), Has(Q, &b)]));
    assert!(!clashes(&[Has(P, &one), All(P, &other), Has(Q, &two), All(Q, &unit)]));
    assert!(clashes(&[Has(P, &a), Lacks(R, &a)]) && clashes(&[Has(P, &a), Has(Q, &a)]));
    assert!(clashes(&[Has(P, &a), All(P, &other)]));
    assert!(clashes(&[Has(P, &a), All(P, &only_a.complement())]));
    assert!(clashes(&[Has(P, &a), Has(P, &one), AtMost(1, P, &ANY), All(P, &other)]));
    assert!(clashes(&[Has(P, &one), All(P, &unit), All(R, &other)]));
    assert!(clashes(&[AtLeast(1, P, &unit), AtLeast(1, P, &other), AtMost(1, P, &ANY)]));
}

#[test]
fn mixed_durations_close_to_a_bound_are_undecided_and_not_guessed() {
    let f = Fixture::default();
    let decide = |range: &str| solve(&[AtLeast(1, P, &f.set(range))], &NESTED, &Control::new());
    let far = decide("duration minInclusive P2Y^duration maxInclusive P1Y^duration");
    let near = decide("duration minInclusive P1Y2D^duration maxInclusive P1Y1D^duration");
    assert!(matches!((far, near), (Ok(Solution::Clash(_)), Err(Halt::Undecided(_)))));
}
