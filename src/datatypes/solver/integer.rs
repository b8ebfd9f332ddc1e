//! Finds natural numbers whose sums lie within bounds: branch and bound over an exact simplex in
//! the general form of Dutertre and de Moura, "A Fast Linear-Arithmetic Solver for DPLL(T)".

use crate::datatypes::value::Number;
use crate::{Control, Halt};

const MAX_BRANCHES: usize = 20_000;

/// Bounds on the sum of some variables.
pub(crate) struct Row {
    pub(crate) columns: Vec<usize>,
    pub(crate) min: u64,
    pub(crate) max: Option<u64>,
}

#[derive(Clone)]
struct Bounds {
    min: Number,
    max: Option<Number>,
}

/// The variables are the columns and then one for each row's sum. Each basic variable is a linear
/// combination of the others, which are always within their bounds.
struct Simplex {
    values: Vec<Number>,
    basic: Vec<usize>,
    /// For each basic variable, the coefficient of every variable; zero for basic ones.
    rows: Vec<Vec<Number>>,
}

/// A value for each of the variables that satisfies all rows, if there is one.
pub(crate) fn solve_rows(
    variables: usize,
    rows: &[Row],
    control: &Control,
) -> Result<Option<Vec<u64>>, Halt> {
    let number = |n: u64| Number::Small(n as i64);
    // No variable need exceed the largest minimum, which makes the search finite.
    let enough = rows.iter().map(|row| row.min).max().map(number);
    let mut bounds = vec![Bounds { min: Number::ZERO, max: enough }; variables];
    bounds.extend(rows.iter().map(|row| Bounds { min: number(row.min), max: row.max.map(number) }));
    let mut simplex = Simplex::new(variables, rows);
    let mut pending = vec![bounds];
    for _ in 0..MAX_BRANCHES {
        let Some(mut bounds) = pending.pop() else { return Ok(None) };
        if !simplex.satisfy(&bounds, control)? {
            continue;
        }
        let values = &simplex.values[..variables];
        let Some(fractional) = values.iter().position(|value| !value.is_integer()) else {
            return Ok(values.iter().map(|value| value.to_i64().map(|n| n as u64)).collect());
        };
        let mut above = bounds.clone();
        above[fractional].min = values[fractional].ceil();
        bounds[fractional].max = Some(values[fractional].floor());
        pending.extend([bounds, above]);
    }
    Err(Halt::Undecided("the cardinalities of data properties are too intertwined".into()))
}

impl Bounds {
    /// The bound that the value breaks, if any.
    fn broken_by(&self, value: &Number) -> Option<&Number> {
        if *value < self.min {
            Some(&self.min)
        } else {
            self.max.as_ref().filter(|&max| value > max)
        }
    }

    fn has_room(&self, value: &Number, upward: bool) -> bool {
        if upward { self.max.as_ref().is_none_or(|max| value < max) } else { *value > self.min }
    }
}

impl Simplex {
    fn new(variables: usize, rows: &[Row]) -> Self {
        let values = vec![Number::ZERO; variables + rows.len()];
        let coefficients = |row: &Row| {
            let mut coefficients = values.clone();
            row.columns.iter().for_each(|&column| coefficients[column] = Number::ONE);
            coefficients
        };
        let rows = rows.iter().map(coefficients).collect();
        Self { basic: (variables..values.len()).collect(), rows, values }
    }

    /// Moves every variable within its bounds, if rational values can be. Always choosing the
    /// least variable (Bland's rule) prevents cycles.
    fn satisfy(&mut self, bounds: &[Bounds], control: &Control) -> Result<bool, Halt> {
        for (variable, own) in bounds.iter().enumerate() {
            let broken = own.broken_by(&self.values[variable]);
            if let Some(bound) = broken.filter(|_| !self.basic.contains(&variable)) {
                self.shift(variable, &(bound - &self.values[variable]));
            }
        }
        loop {
            control.check()?;
            let broken = self.basic.iter().enumerate().filter_map(|(row, &variable)| {
                Some((variable, row, bounds[variable].broken_by(&self.values[variable])?))
            });
            let Some((variable, row, bound)) = broken.min() else { return Ok(true) };
            let gap = bound - &self.values[variable];
            let helper = self.rows[row].iter().enumerate().find_map(|(other, coefficient)| {
                let step = gap.divide(coefficient)?;
                let has_room = bounds[other].has_room(&self.values[other], step > Number::ZERO);
                has_room.then_some((other, step))
            });
            let Some((other, step)) = helper else { return Ok(false) };
            self.shift(other, &step);
            self.pivot(row, other);
        }
    }

    /// Changes a variable that is not basic.
    fn shift(&mut self, variable: usize, step: &Number) {
        self.values[variable] = &self.values[variable] + step;
        for (row, &basic) in self.rows.iter().zip(&self.basic) {
            self.values[basic] = &self.values[basic] + &(&row[variable] * step);
        }
    }

    /// Solves a row for `entering`, and substitutes it in the other rows.
    fn pivot(&mut self, row: usize, entering: usize) {
        let mut solved = std::mem::take(&mut self.rows[row]);
        let divisor = -&std::mem::replace(&mut solved[entering], Number::ZERO);
        solved[std::mem::replace(&mut self.basic[row], entering)] = Number::Small(-1);
        let solved: Vec<_> = solved.iter().filter_map(|own| own.divide(&divisor)).collect();
        for other in self.rows.iter_mut().filter(|other| !other.is_empty()) {
            let factor = std::mem::replace(&mut other[entering], Number::ZERO);
            if factor != Number::ZERO {
                other.iter_mut().zip(&solved).for_each(|(own, by)| *own = &*own + &(&factor * by));
            }
        }
        self.rows[row] = solved;
    }
}
