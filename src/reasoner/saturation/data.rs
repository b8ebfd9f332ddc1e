//! The data values of a context, which the datatype solver checks together.

use super::activation::Activation;
use super::index::Kinds;
use crate::datatypes::{Constraint, Solution, Value, solve};
use crate::model::DataPropertyId;
use crate::reasoner::normalize::{Atom, DataRule, DataTrigger, Restriction};

impl Activation<'_> {
    pub(super) fn check_data(&mut self) {
        let (index, program) = (self.index, self.index.program);
        let (mut values, mut rules) = (Vec::new(), Vec::<&DataRule>::new());
        for restriction in index.restrictions(self.label.atoms(), Kinds::DATA) {
            match restriction {
                Restriction::Data(rule) => rules.push(rule),
                &Restriction::Literal(property, literal) => match Value::of(index.terms, literal) {
                    Some(value) if !value.is_opaque() => values.push((property, value)),
                    _ => self.context.stuck = true,
                },
                _ => {}
            }
        }
        let stated = values.iter().map(|(property, value)| (*property, Some(value)));
        let demands = rules.iter().filter(|rule| rule.is_demand());
        let mut properties = Vec::new();
        for (property, value) in stated.chain(demands.map(|rule| (rule.property, None))) {
            self.trigger(property, value);
            properties.extend(program.data.supers(property));
        }
        // Without values every restriction holds, unless it is on the property that has them all.
        if properties.is_empty() && rules.iter().all(|rule| rule.property != DataPropertyId::TOP) {
            return;
        }
        properties.sort_unstable();
        properties.dedup();
        let global = properties.iter().flat_map(|&property| program.global_data_rules(property));
        let rules = rules.into_iter().chain(global.map(|(rule, _)| rule)).map(DataRule::constraint);
        let stated = values.iter().map(|(property, value)| Constraint::Has(*property, value));
        match solve(&stated.chain(rules).collect::<Vec<_>>(), &*program.data, self.control) {
            Ok(Solution::Satisfiable(_)) => {}
            Ok(Solution::Clash(_)) => self.label.add(Atom::BOTTOM),
            Err(_) => self.context.stuck = true,
        }
    }

    /// Adds the atoms for a stated value of the property, or for a demanded one.
    fn trigger(&mut self, property: DataPropertyId, value: Option<&Value>) {
        for trigger in self.index.program.data_triggers(property) {
            match (trigger, value) {
                (&DataTrigger::Any(atom, _), _) | (&DataTrigger::Demanded(atom), None) => {
                    self.label.add(atom);
                }
                (DataTrigger::Stated(set, atom, _), Some(value)) => match set.membership(value) {
                    Some(true) => self.label.add(*atom),
                    Some(false) => {}
                    None => self.context.stuck = true,
                },
                _ => {}
            }
        }
    }
}
