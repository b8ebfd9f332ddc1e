//! From the text of a query to its answers.

use super::algebra::{self, Sparql};
use super::engine::{self, Settings, Table};
use super::outcome::{Form, Outcome};
use super::regime::{self, Graphs};
use super::text::{Parsed, Source};
use super::{ConjunctiveQuery, QueryOptions, Regime};
use crate::model::Terms;
use crate::reasoner::Reasoner;
use crate::syntax::Names;
use crate::{Control, Diagnostic, Error};

/// What it means for a conjunction of atoms to hold. Every pattern of a query is evaluated
/// through this, and everything else in SPARQL is built on the tables that it gives.
pub(crate) trait Semantics: Sync {
    /// Runs once, after the text has been understood and before any pattern is evaluated.
    fn prepare(&self, control: &Control) -> Result<(), Error>;

    fn evaluate(&self, query: &ConjunctiveQuery, settings: Settings, control: &Control) -> Table;
}

/// The direct semantics: an answer holds in every model.
pub(crate) struct Entailed<'a> {
    pub(crate) reasoner: &'a Reasoner,
    pub(crate) names: &'a Names,
}

impl Semantics for Entailed<'_> {
    fn prepare(&self, control: &Control) -> Result<(), Error> {
        if self.reasoner.is_consistent(control)? { Ok(()) } else { Err(Error::Inconsistent) }
    }

    fn evaluate(&self, query: &ConjunctiveQuery, settings: Settings, control: &Control) -> Table {
        engine::evaluate(self.reasoner, self.names, query, settings, control)
    }
}

/// Everything that evaluating a query depends on.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) names: &'a Names,
    pub(crate) semantics: &'a dyn Semantics,
    pub(crate) graphs: &'a Graphs,
    pub(crate) options: &'a QueryOptions,
    pub(crate) control: &'a Control,
}

impl<'a> Context<'a> {
    pub(super) fn terms(self) -> &'a Terms {
        self.names.ontology().terms()
    }
}

/// Warnings go to the control.
pub(crate) fn answer(source: &Source, context: Context<'_>) -> Result<Outcome, Error> {
    let Context { names, options, control, .. } = context;
    source.with_stack(|| match source.parse(names, options.blank_nodes, control)? {
        Parsed::Atoms { selection, boolean } if options.regime == Regime::Owl => {
            context.semantics.prepare(control)?;
            let (rows, notes) = selection.evaluate(context);
            Ok(Outcome { form: if boolean { Form::Ask } else { Form::Select }, rows, notes })
        }
        Parsed::Atoms { selection, boolean } => {
            let query = regime::to_sparql(&selection, boolean, context.terms())
                .map_err(|message| source.error(0, message))?;
            algebra::answer(query, source, context)
        }
        Parsed::Sparql(query) => algebra::answer(*query, source, context),
    })
}

/// The atoms of a query that is one conjunction and nothing more. Warnings go to the control.
pub(crate) fn conjunctive_form(
    source: &Source,
    names: &Names,
    options: &QueryOptions,
    control: &Control,
) -> Result<ConjunctiveQuery, Error> {
    let selection =
        source.with_stack(|| match source.parse(names, options.blank_nodes, control)? {
            Parsed::Atoms { selection, .. } => Ok(Some(selection)),
            Parsed::Sparql(query) => {
                Ok(Sparql::new(*query, source, names, options, control)?
                    .selection(names, control)?)
            }
        })?;
    match selection.map(|selection| <[_; 1]>::try_from(selection.branches)) {
        Some(Ok([branch])) => Ok(branch.query),
        _ => Err(not_conjunctive(source).into()),
    }
}

fn not_conjunctive(source: &Source) -> Diagnostic {
    source.error(
        0,
        "this needs one conjunction of atoms or triples: no union, filter, optional part, path, \
         aggregate, ordering or untyped variable predicate",
    )
}
