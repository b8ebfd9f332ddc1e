//! Answers a query under an error-tolerant semantics.
//!
//! The answers from the core hold under every semantics, and the error does not touch them. An
//! upper bound lists the other candidates, and only those are inquired into.

use hashbrown::{HashMap, HashSet};

use super::ceiling::Ceiling;
use super::{Damage, Semantics};
use crate::explain::why::Asker;
use crate::model::Term;
use crate::query::engine::{self, Settings, Table};
use crate::query::{self, ConjunctiveQuery};
use crate::reasoner::{Goal, Reasoner};
use crate::syntax::Names;
use crate::{Control, Error, Halt};

/// With more candidates than this, two repairs are asked first, which settles most of them at once.
const FEW_CANDIDATES: usize = 4;
/// A query that cannot be decided from justifications is put to at most this many repairs.
const ASKED_REPAIRS: usize = 1_000;

#[derive(Clone, Copy)]
pub(crate) struct Tolerated<'a> {
    pub(crate) damage: &'a Damage,
    pub(crate) semantics: Semantics,
    pub(crate) names: &'a Names,
}

/// One query under way.
struct Evaluation<'a> {
    tolerated: Tolerated<'a>,
    query: &'a ConjunctiveQuery,
    settings: Settings,
    control: &'a Control,
}

impl query::Semantics for Tolerated<'_> {
    fn prepare(&self, control: &Control) -> Result<(), Error> {
        Ok(control.check()?)
    }

    fn evaluate(&self, query: &ConjunctiveQuery, settings: Settings, control: &Control) -> Table {
        let asker = Asker { reasoner: self.damage.core(), names: self.names, control };
        let mut table = asker.table(query, settings);
        let limit = settings.limit.unwrap_or(if table.width == 0 { 1 } else { usize::MAX });
        if self.semantics == Semantics::Iar
            || self.damage.conflicts.suspects().is_empty()
            || query.is_monotone() && table.height >= limit
        {
            return table;
        }
        let settings = Settings { strategy: settings.strategy, ..Settings::default() };
        let evaluation = Evaluation { tolerated: *self, query, settings, control };
        (table.halt, table.undecided) = (None, Vec::new());
        let outcome = match evaluation.upper_bound() {
            Ok(Some(upper)) => evaluation.add_touched(&upper, &mut table),
            Ok(None) => evaluation.ask_every_repair(&mut table),
            Err(halt) => Err(halt),
        };
        table.halt = outcome.err();
        table.height = table.height.min(limit);
        table.cells.truncate(table.height * table.width);
        table
    }
}

impl Tolerated<'_> {
    /// For each group of rows of a monotone query, in how many repairs one of them is an answer.
    pub(crate) fn support(
        self,
        query: &ConjunctiveQuery,
        groups: &[&[&[Term]]],
        control: &Control,
    ) -> Result<Vec<usize>, Halt> {
        let all = self.damage.repair_count(control)?;
        let evaluation =
            Evaluation { tolerated: self, query, settings: Settings::default(), control };
        let core = evaluation.ask(self.damage.core());
        let untouched: HashSet<_> = core.rows().collect();
        let is_touched = |group: &[&[Term]]| !group.iter().any(|row| untouched.contains(row));
        let claims =
            groups.iter().filter(|group| is_touched(group)).map(|group| evaluation.claim(group));
        let claims: Vec<_> = claims.collect::<Result<_, _>>()?;
        let counts = self.damage.inquire_each(&claims, None, control, &|claim| claim.support());
        let mut counts = counts.into_iter();
        let count = |&group: &_| if is_touched(group) { counts.next() } else { Some(Ok(all)) };
        groups.iter().filter_map(count).collect()
    }
}

impl Evaluation<'_> {
    fn table(&self, reasoner: &Reasoner, query: &ConjunctiveQuery) -> Table {
        let (names, control) = (self.tolerated.names, self.control);
        Asker { reasoner, names, control }.table(query, self.settings)
    }

    fn ask(&self, reasoner: &Reasoner) -> Table {
        self.table(reasoner, self.query)
    }

    /// The goals of which one follows if one of the rows is an answer.
    fn claim(&self, rows: &[&[Term]]) -> Result<Vec<Goal>, Halt> {
        let whole = &self.tolerated.damage.whole;
        let goals = rows.iter().map(|row| engine::goals(whole, self.query, row, self.control));
        Ok(goals.collect::<Result<Vec<_>, _>>()?.concat())
    }

    /// Rows that include all answers. A cautious answer holds in any one repair, and a brave one in
    /// the whole ontology, which narrows things down only if it is consistent.
    fn upper_bound(&self) -> Result<Option<Table>, Halt> {
        let Tolerated { damage, semantics, .. } = self.tolerated;
        if !self.query.is_monotone() {
            return Ok(None);
        } else if self.query.variables.is_empty() {
            return Ok(Some(Table { height: 1, ..Table::default() }));
        } else if semantics == Semantics::Cautious {
            return Ok(Some(self.ask(damage.sample(0))));
        } else if damage.whole.is_consistent(self.control)? {
            return Ok(Some(self.ask(&damage.whole)));
        }
        if let Some(ceiling) = damage.ceiling.get_or_init(|| Ceiling::of(damage.ontology()))
            && let Some(weaker) = ceiling.weaken(self.query)
            && ceiling.reasoner.is_consistent(self.control)?
        {
            return Ok(Some(self.table(&ceiling.reasoner, &weaker)));
        }
        Ok(self.query.distinguished().is_empty().then(|| Table { height: 1, ..Table::default() }))
    }

    /// Adds to the core's answers those of the other candidates that hold.
    fn add_touched(&self, upper: &Table, table: &mut Table) -> Result<(), Halt> {
        let Tolerated { damage, semantics, .. } = self.tolerated;
        let mut open: Vec<_> = upper.rows().chain(upper.undecided.iter().map(|r| &r[..])).collect();
        let untouched: HashSet<_> = table.rows().collect();
        open.retain(|row| !untouched.contains(row));
        drop(untouched);
        let (height, touched) = (table.height, open.len());
        self.sift(&mut open, table);
        let claims = open.iter().map(|row| self.claim(&[row])).collect::<Result<Vec<_>, _>>()?;
        let verdicts = damage.inquire_each(&claims, None, self.control, &|c| c.holds(semantics));
        let mut halt = upper.halt.clone();
        for (row, verdict) in open.into_iter().zip(verdicts) {
            match verdict {
                Ok(true) => table.push(row),
                Ok(false) => {}
                Err(why @ Halt::Undecided(_)) => {
                    table.undecided.push(row.to_vec());
                    halt = halt.or(Some(why));
                }
                Err(why) => halt = Some(why),
            }
        }
        if !table.plan.is_empty() {
            let left = table.height - height;
            table.plan.push(format!("touched by the error: {touched} tested, {left} left"));
        }
        halt.map_or(Ok(()), Err)
    }

    /// What one repair entails is brave, and what it does not is not cautious.
    fn sift(&self, open: &mut Vec<&[Term]>, table: &mut Table) {
        let Tolerated { damage, semantics, .. } = self.tolerated;
        let is_brave = semantics == Semantics::Brave;
        // The first sample was the upper bound for cautious answers.
        for number in usize::from(!is_brave)..damage.samples.len() {
            if open.len() <= FEW_CANDIDATES {
                return;
            }
            let sample = self.ask(damage.sample(number));
            let rows: HashSet<_> = sample.rows().collect();
            if is_brave {
                open.extract_if(.., |row| rows.contains(row)).for_each(|row| table.push(row));
            } else if sample.halt.is_none() {
                open.retain(|row| rows.contains(row));
            }
        }
    }

    /// The definition itself, for when there is no upper bound. The table has the core's answers.
    fn ask_every_repair(&self, table: &mut Table) -> Result<(), Halt> {
        let Tolerated { damage, semantics, .. } = self.tolerated;
        if !self.query.is_monotone() {
            (table.height, table.cells) = (0, Vec::new());
        }
        let purpose = "this query has to be put to each repair, which";
        let repairs = damage.conflicts.all_repairs(ASKED_REPAIRS, purpose, self.control)?;
        let needed = if semantics == Semantics::Brave { 1 } else { repairs.len() };
        let mut votes: HashMap<_, _> = table.rows().map(|row| (row.to_vec(), needed)).collect();
        for dropped in repairs {
            let answers = self.ask(&damage.without(&dropped));
            for row in answers.rows() {
                let count = votes.entry(row.to_vec()).or_default();
                *count += 1;
                if *count == needed {
                    table.push(row);
                }
            }
            answers.halt.map_or(Ok(()), Err)?;
        }
        Ok(())
    }
}
