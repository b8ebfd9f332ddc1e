//! The integer program for constraints that interact.
//!
//! A *column* is a way to use a value: a cell, one of its profiles, and a set of properties that
//! breaks no disjointness and no range. Its variable is the number of values used in that way.
//! Each cardinality and each cell's size bounds a sum of these variables.

use std::collections::{BTreeMap, BTreeSet};

use super::cells::{Cell, Profile};
use super::integer::{Row, solve_rows};
use super::{Constraint, Solver, Witness};
use crate::Halt;
use crate::datatypes::set::{KnownSet, MANY, ValueSet};
use crate::datatypes::value::Value;
use crate::model::DataPropertyId;

const MAX_COLUMNS: usize = 20_000;

type Properties = Vec<DataPropertyId>;

struct Column<'a> {
    cell: usize,
    profile: &'a Profile,
    properties: Properties,
}

/// Which sets of properties to try.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Effort {
    /// Each property alone, and as many as fit together: these nearly always give a solution.
    Likely,
    Exhaustive,
}

struct Program<'a> {
    solver: Solver<'a>,
    /// The constraints that have a set.
    constraints: &'a [Constraint<'a>],
    cells: Vec<Cell>,
}

impl Solver<'_> {
    /// The witnesses of a solution, or `None` if there is none.
    pub(super) fn solve_by_cells(
        self,
        all: &[Constraint<'_>],
    ) -> Result<Option<Vec<Witness>>, Halt> {
        let mut lacking = BTreeMap::<_, Vec<Value>>::new();
        let mut constraints = Vec::new();
        for &constraint in all {
            match constraint {
                Constraint::Has(..) | Constraint::AtLeast(0, ..) => {}
                Constraint::Lacks(property, v) => {
                    lacking.entry(property).or_default().push(v.clone())
                }
                _ => constraints.push(constraint),
            }
        }
        let others = |values| ValueSet::from(KnownSet::of_values(values)).complement();
        let ranges: Vec<_> = lacking.into_iter().map(|(p, values)| (p, others(values))).collect();
        constraints.extend(ranges.iter().map(|(property, set)| Constraint::All(*property, set)));

        let cells = self.cells(all, &constraints)?;
        let program = Program { solver: self, constraints: &constraints, cells };
        for effort in [Effort::Likely, Effort::Exhaustive] {
            if let Some(witnesses) = program.solve(effort, false)? {
                return Ok(Some(witnesses));
            }
        }
        let is_approximate = program.cells.iter().any(|cell| cell.is_approximate);
        if is_approximate && program.solve(Effort::Exhaustive, true)?.is_some() {
            return Err(Halt::Undecided("it depends on durations that mix months and days".into()));
        }
        Ok(None)
    }
}

impl Program<'_> {
    fn solve(&self, effort: Effort, approximate: bool) -> Result<Option<Vec<Witness>>, Halt> {
        let mut columns = Vec::new();
        let cells = self.cells.iter().enumerate();
        for (index, cell) in cells.filter(|(_, cell)| approximate || !cell.is_approximate) {
            for profile in &cell.profiles {
                let sets = self.property_sets(&cell.stated, profile, effort)?;
                let column = |properties| Column { cell: index, profile, properties };
                columns.extend(sets.into_iter().map(column));
            }
        }
        let counts = solve_rows(columns.len(), &self.rows(&columns), self.solver.control)?;
        counts.map(|counts| self.witnesses(&columns, &counts)).transpose()
    }

    /// Whether the constraint at `index` counts a value with this profile and these properties.
    fn counts(&self, index: usize, profile: &Profile, properties: &[DataPropertyId]) -> bool {
        let counted = self.constraints[index].property();
        profile[index] && properties.iter().any(|&own| self.solver.is_sub(own, counted))
    }

    /// Whether a value that has `properties` may also have `property`.
    fn fits(&self, property: DataPropertyId, profile: &Profile, properties: &Properties) -> bool {
        let violates = |(constraint, &is_member): (&Constraint<'_>, &bool)| {
            let forbids = match constraint {
                Constraint::All(..) => !is_member,
                Constraint::AtMost(0, ..) => is_member,
                _ => false,
            };
            forbids && self.solver.is_sub(property, constraint.property())
        };
        properties.iter().chain([&property]).all(|&own| !self.solver.are_disjoint(own, property))
            && !self.constraints.iter().zip(profile).any(violates)
    }

    /// The sets of properties, each including `stated`, that are worth giving to such a value.
    /// Only the property of a minimum that the value would count for is worth adding.
    fn property_sets(
        &self,
        stated: &Properties,
        profile: &Profile,
        effort: Effort,
    ) -> Result<BTreeSet<Properties>, Halt> {
        if !stated.iter().all(|&property| self.fits(property, profile, stated)) {
            return Ok(BTreeSet::new());
        }
        let minima =
            self.constraints.iter().zip(profile).filter(|(c, is_in)| c.is_source() && **is_in);
        let wanted: BTreeSet<_> = minima.map(|(minimum, _)| minimum.property()).collect();
        let add = |set: &Properties, property: DataPropertyId| {
            let position = set.binary_search(&property).err()?;
            let larger = || [&set[..position], &[property], &set[position..]].concat();
            self.fits(property, profile, set).then(larger)
        };
        let mut sets = BTreeSet::from([stated.clone()]);
        if effort == Effort::Likely {
            sets.extend(wanted.iter().filter_map(|&property| add(stated, property)));
            sets.insert(wanted.iter().fold(stated.clone(), |set, &p| add(&set, p).unwrap_or(set)));
            return Ok(sets);
        }
        // A set is only worth trying with every property that it can take at no cost.
        let close = |set: Properties| {
            wanted.iter().fold(set, |set, &property| {
                let is_free = self.is_free(property, profile, &set, &wanted);
                add(&set, property).filter(|_| is_free).unwrap_or(set)
            })
        };
        let mut pending = vec![stated.clone()];
        while let Some(set) = pending.pop() {
            self.solver.control.check()?;
            let larger = wanted.iter().filter_map(|&property| add(&set, property)).map(close);
            pending.extend(larger.filter(|set| sets.insert(set.clone())));
            if sets.len() > MAX_COLUMNS {
                return Err(Halt::Undecided("too many data properties can share a value".into()));
            }
        }
        Ok(sets)
    }

    /// Whether adding the property uses up no further maximum and rules out no other property.
    fn is_free(
        &self,
        property: DataPropertyId,
        profile: &Profile,
        set: &Properties,
        wanted: &BTreeSet<DataPropertyId>,
    ) -> bool {
        let costs = |index: usize| {
            matches!(self.constraints[index], Constraint::AtMost(..))
                && self.counts(index, profile, &[property])
                && !self.counts(index, profile, set)
        };
        !(0..self.constraints.len()).any(costs)
            && !wanted.iter().any(|&other| self.solver.are_disjoint(property, other))
    }

    fn rows(&self, columns: &[Column<'_>]) -> Vec<Row> {
        let row = |min, max, includes: &dyn Fn(&Column<'_>) -> bool| Row {
            columns: (0..columns.len()).filter(|&index| includes(&columns[index])).collect(),
            min,
            max,
        };
        let cardinalities =
            self.constraints.iter().enumerate().filter_map(|(index, constraint)| {
                let counts = |c: &Column<'_>| self.counts(index, c.profile, &c.properties);
                match *constraint {
                    Constraint::AtLeast(min, ..) => Some(row(min.into(), None, &counts)),
                    Constraint::AtMost(max, ..) => Some(row(0, Some(max.into()), &counts)),
                    _ => None,
                }
            });
        let finite = self.cells.iter().enumerate().filter(|(_, cell)| cell.size < MANY);
        let sizes = finite.map(|(index, cell)| {
            let min = if cell.stated.is_empty() { 0 } else { cell.size };
            row(min, Some(cell.size), &|column| column.cell == index)
        });
        cardinalities.chain(sizes).collect()
    }

    fn witnesses(&self, columns: &[Column<'_>], counts: &[u64]) -> Result<Vec<Witness>, Halt> {
        let mut witnesses = Vec::new();
        for (index, cell) in self.cells.iter().enumerate() {
            let used: Vec<_> = (columns.iter().zip(counts.iter().copied()))
                .filter(|(c, count)| c.cell == index && *count > 0 && c.properties != cell.stated)
                .map(|(column, count)| (column.properties.clone(), count))
                .collect();
            let witness = |properties, values: KnownSet, count| Witness {
                properties,
                choices: values.into(),
                count,
            };
            let is_used_up = used.iter().map(|(_, count)| count).sum::<u64>() == cell.size;
            let is_shared_out = is_used_up && used.len() > 1 || !cell.stated.is_empty();
            if !is_shared_out {
                witnesses.extend(used.into_iter().map(|(p, n)| witness(p, cell.values.clone(), n)));
                continue;
            }
            let mut values = cell.values.enumerate(cell.size)?.into_iter().flatten();
            for (properties, count) in used {
                let singletons = values.by_ref().take(count as usize).map(|value| vec![value]);
                let own = |value| witness(properties.clone(), KnownSet::of_values(value), 1);
                witnesses.extend(singletons.map(own));
            }
        }
        Ok(witnesses)
    }
}
