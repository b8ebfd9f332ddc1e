//! The dataset that a compiled query runs on. It evaluates a pattern when it is first asked for.

use std::cell::{Cell, OnceCell, RefCell};
use std::convert::Infallible;
use std::iter;

use oxrdf::NamedNode;
use spareval::{InternalQuad, QueryableDataset};

use crate::model::{Axiom, EntityKind, Term};
use crate::query::Context;
use crate::query::atoms::Sort;
use crate::query::outcome::{Notes, Rows, Slice};
use crate::query::regime::Graph;
use crate::query::selection::Selection;

// No IRI has a space, so no query can name these.
const ROOT: &str = "table ";
const STAY: &str = "stay here";

/// How many steps pass between two looks at the clock.
const STEPS_PER_CHECK: u32 = 1024;
/// How many steps are still taken after a pattern was cut short, to deliver the rows that it gave.
const GRACE: u32 = 1 << 18;

/// How many values of its first column a table is evaluated for singly, before it is evaluated whole.
const SINGLE_VALUES: usize = 16;
/// The whole table, and one for each of those values.
const SLOTS: usize = SINGLE_VALUES + 1;

/// The top of the trie of a table.
pub(super) fn root(table: usize) -> NamedNode {
    NamedNode::new_unchecked(format!("{ROOT}{table}"))
}

/// The predicate that links everything to itself.
pub(super) fn stay() -> NamedNode {
    NamedNode::new_unchecked(STAY)
}

pub(super) struct Table {
    pub(super) selection: Selection,
    /// Whether the query's rows stay true if some of the table's are missing.
    pub(super) monotone: bool,
}

#[derive(Default)]
pub(super) struct Sources {
    pub(super) tables: Vec<Table>,
    /// The triples of each predicate in a path; without a predicate, all triples.
    pub(super) edges: Vec<(Option<Term>, Table)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Term(Term),
    Stay,
    Root(u32),
    /// The rows in a slot that agree on the columns before `level`.
    Cursor {
        slot: u32,
        level: u32,
        start: u32,
        end: u32,
    },
}

/// The rows of a table, or at least those that start with one value.
#[derive(Default)]
struct Slot {
    first: OnceCell<Term>,
    rows: OnceCell<Rows>,
}

pub(super) struct Dataset<'a> {
    context: Context<'a>,
    sources: &'a Sources,
    graph: Option<&'a Graph>,
    slots: Vec<Slot>,
    edges: Vec<OnceCell<Graph>>,
    nodes: OnceCell<Vec<Term>>,
    /// The most rows to take from a monotone table, and whether one had that many.
    cap: Option<usize>,
    pub(super) capped: Cell<bool>,
    /// Once this is set the dataset looks empty, and no further result can be trusted.
    pub(super) stopped: Cell<bool>,
    steps_left: Cell<u32>,
    pub(super) notes: RefCell<Notes>,
}

type Triples<'a> = Box<dyn Iterator<Item = [Node; 3]> + 'a>;

impl<'a> Dataset<'a> {
    pub(super) fn new(
        context: Context<'a>,
        sources: &'a Sources,
        graph: Option<&'a Graph>,
        cap: Option<usize>,
    ) -> Self {
        Self {
            context,
            sources,
            graph,
            slots: iter::repeat_with(Slot::default).take(sources.tables.len() * SLOTS).collect(),
            edges: sources.edges.iter().map(|_| OnceCell::new()).collect(),
            nodes: OnceCell::new(),
            cap,
            capped: Cell::new(false),
            stopped: Cell::new(false),
            steps_left: Cell::new(STEPS_PER_CHECK),
            notes: RefCell::default(),
        }
    }

    /// Raises the cap, and forgets the tables that the old one cut short.
    pub(super) fn widen(&mut self, cap: usize) {
        let old = self.cap.replace(cap).unwrap_or(usize::MAX);
        for (index, Slot { rows, .. }) in self.slots.iter_mut().enumerate() {
            if self.sources.tables[index / SLOTS].monotone
                && rows.get().is_some_and(|rows| rows.height >= old)
            {
                rows.take();
            }
        }
        self.capped.set(false);
    }

    /// Counts one step, and tells whether to go on.
    pub(super) fn step(&self) -> bool {
        let left = self.steps_left.get();
        self.steps_left.set(if left == 0 { STEPS_PER_CHECK } else { left - 1 });
        if left == 0
            && let Err(halt) = self.context.control.check()
        {
            self.notes.borrow_mut().halt = Some(halt);
            self.stopped.set(true);
        }
        !self.stopped.get()
    }

    fn evaluate(&self, table: &Table, first: Option<Term>, cap: Option<usize>) -> Rows {
        let slice = Slice { offset: 0, limit: cap.filter(|_| table.monotone) };
        let mut selection = Selection { slice, ..table.selection.clone() };
        if let Some(individual) = first {
            selection.narrow(individual);
        }
        let (rows, notes) = selection.evaluate(self.context);
        self.capped.set(self.capped.get() || slice.limit == Some(rows.height));
        if notes.halt.is_some() {
            self.stopped.set(self.stopped.get() || !table.monotone);
            self.steps_left.set(GRACE);
        }
        self.notes.borrow_mut().absorb(notes);
        rows
    }

    fn rows(&self, slot: u32) -> &Rows {
        let Slot { first, rows } = &self.slots[slot as usize];
        let table = &self.sources.tables[slot as usize / SLOTS];
        rows.get_or_init(|| {
            let shown = self.notes.borrow().plan.len();
            let rows = self.evaluate(table, first.get().copied(), self.cap).sorted();
            // The plan for the first single value stands for the others.
            if slot as usize % SLOTS > 1 {
                self.notes.borrow_mut().plan.truncate(shown);
            }
            rows
        })
    }

    /// The slot that has the rows of a table that start with this value, or with any.
    fn slot(&self, table: u32, first: Option<Node>) -> u32 {
        let whole = table as usize * SLOTS;
        let signature = self.context.names.ontology().signature();
        let is_plain_individual = |term: &Term| {
            term.as_name().is_some_and(|name| {
                let mut kinds = EntityKind::ALL.into_iter();
                kinds.all(|kind| signature.contains(kind, name) == (kind == EntityKind::Individual))
            })
        };
        let first = first.and_then(Node::term).filter(|_| self.slots[whole].rows.get().is_none());
        let single = first.filter(is_plain_individual).and_then(|first| {
            (whole + 1..whole + SLOTS)
                .find(|&slot| *self.slots[slot].first.get_or_init(|| first) == first)
        });
        single.unwrap_or(whole) as u32
    }

    fn matching(&self, [subject, predicate, object]: [Option<Node>; 3]) -> Triples<'_> {
        match (subject, predicate) {
            _ if self.stopped.get() => Box::new(iter::empty()),
            (Some(from @ Node::Root(table)), _) => {
                let slot = self.slot(table, object);
                let end = self.rows(slot).height as u32;
                Box::new(
                    self.descend(Node::Cursor { slot, level: 0, start: 0, end }, object)
                        .map(move |[_, to, value]| [from, to, value]),
                )
            }
            (Some(cursor @ Node::Cursor { .. }), _) => self.descend(cursor, object),
            (_, Some(Node::Stay)) => match subject.or(object) {
                Some(node) => Box::new(
                    iter::once([node, Node::Stay, node])
                        .filter(move |_| object.is_none_or(|end| end == node)),
                ),
                None => Box::new(
                    self.nodes()
                        .iter()
                        .map(|&term| [Node::Term(term), Node::Stay, Node::Term(term)]),
                ),
            },
            _ => {
                let pattern = [subject, predicate, object].map(|node| node.and_then(Node::term));
                let triples = self
                    .graph_for(pattern[1])
                    .into_iter()
                    .flat_map(move |graph| graph.matching(pattern));
                Box::new(triples.map(|triple| triple.map(Node::Term)))
            }
        }
    }

    /// The values in the cursor's column, each with the cursor for the rows that have it.
    fn descend(&self, cursor: Node, wanted: Option<Node>) -> Triples<'_> {
        let Node::Cursor { slot, level, mut start, mut end } = cursor else {
            return Box::new(iter::empty());
        };
        let rows = self.rows(slot);
        if rows.variables.is_empty() {
            return Box::new((start < end).then_some([cursor, cursor, Node::Stay]).into_iter());
        }
        let value = move |row: u32| rows.row(row as usize)[level as usize];
        if let Some(wanted) = wanted.map(Node::term) {
            start = partition_point(start, end, |row| value(row) < wanted);
            end = partition_point(start, end, |row| value(row) == wanted);
        }
        Box::new(iter::from_fn(move || {
            let (first, found) = (start, (start < end).then(|| value(start))??);
            start = partition_point(first, end, |row| value(row) == Some(found));
            let next = Node::Cursor { slot, level: level + 1, start: first, end: start };
            Some([cursor, next, Node::Term(found)])
        }))
    }

    fn graph_for(&self, predicate: Option<Term>) -> Option<&Graph> {
        self.graph.or_else(|| {
            let position = self.sources.edges.iter().position(|(known, _)| *known == predicate)?;
            let evaluate = || self.evaluate(&self.sources.edges[position].1, None, None);
            Some(self.edges[position].get_or_init(|| Graph::new(as_triples(&evaluate()).collect())))
        })
    }

    /// What a path of length zero ranges over.
    fn nodes(&self) -> &[Term] {
        self.nodes.get_or_init(|| {
            let ontology = self.context.names.ontology();
            let mut nodes: Vec<_> = match self.graph {
                Some(graph) => graph.matching([None; 3]).flat_map(|[s, _, o]| [s, o]).collect(),
                None => {
                    let names =
                        Sort::Any.kinds().iter().flat_map(|&kind| ontology.signature().names(kind));
                    let values = ontology.axioms().filter_map(|(_, axiom)| match *axiom {
                        Axiom::DataPropertyAssertion(_, _, literal) => Some(Term::Literal(literal)),
                        Axiom::AnnotationAssertion(_, _, value) => Some(value),
                        _ => None,
                    });
                    names.map(Term::Name).chain(values).collect()
                }
            };
            nodes.sort_unstable();
            nodes.dedup();
            nodes
        })
    }
}

/// The rows of a table with three columns.
pub(super) fn as_triples(rows: &Rows) -> impl Iterator<Item = [Term; 3]> {
    rows.iter().filter_map(|row| Some([row[0]?, row[1]?, row[2]?]))
}

/// The first row from `start` on that fails the test, or `end`. It gallops, since runs are short.
fn partition_point(mut start: u32, mut end: u32, test: impl Fn(u32) -> bool) -> u32 {
    let mut stride = 1;
    while start < end {
        let probe = start + (stride - 1).min((end - start) / 2);
        if test(probe) {
            (start, stride) = (probe + 1, stride.saturating_mul(2));
        } else {
            end = probe;
        }
    }
    start
}

impl Node {
    fn term(self) -> Option<Term> {
        match self {
            Self::Term(term) => Some(term),
            _ => None,
        }
    }
}

impl<'a, 'b: 'a> QueryableDataset<'a> for &'a Dataset<'b> {
    type InternalTerm = Node;
    type Error = Infallible;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Node>,
        predicate: Option<&Node>,
        object: Option<&Node>,
        _: Option<Option<&Node>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Node>, Infallible>> + use<'a, 'b> {
        let dataset = *self;
        let triples = dataset.matching([subject.copied(), predicate.copied(), object.copied()]);
        triples.take_while(move |_| dataset.step()).map(|[subject, predicate, object]| {
            Ok(InternalQuad { subject, predicate, object, graph_name: None })
        })
    }

    fn internalize_term(&self, term: oxrdf::Term) -> Result<Node, Infallible> {
        if let oxrdf::Term::NamedNode(iri) = &term {
            let table = iri.as_str().strip_prefix(ROOT).and_then(|number| number.parse().ok());
            if let Some(table) =
                table.filter(|&table: &u32| (table as usize) < self.sources.tables.len())
            {
                return Ok(Node::Root(table));
            } else if iri.as_str() == STAY {
                return Ok(Node::Stay);
            }
        }
        Ok(Node::Term(self.context.terms().intern(term.as_ref())))
    }

    fn externalize_term(&self, node: Node) -> Result<oxrdf::Term, Infallible> {
        let terms = self.context.terms();
        Ok(node.term().map_or_else(|| stay().into(), |term| terms.to_rdf(term).into_owned()))
    }
}
