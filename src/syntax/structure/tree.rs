//! One statement as a flat tree, whose storage is reused for the next.

use super::Tag;
use crate::model::{LiteralId, NameId};
use crate::syntax::lexical::{Fault, excerpt};
use crate::syntax::limits::MAX_NESTING;

/// What a node of the tree is.
#[derive(Clone, Copy, Debug)]
pub(in crate::syntax) enum Item<'t> {
    Element(Tag),
    /// Brackets without a keyword, as in `HasKey`.
    Group,
    /// A name as written; what it means may depend on its position.
    Word(&'t str),
    Name(NameId),
    Literal(LiteralId),
    /// A cardinality, or `None` if it is too large.
    Number(Option<u32>),
}

#[derive(Clone, Copy)]
struct Node<'t> {
    item: Item<'t>,
    offset: usize,
    /// The number of nodes in the subtree, this one included.
    size: usize,
}

/// Nodes in preorder.
#[derive(Default)]
pub(in crate::syntax) struct Tree<'t> {
    nodes: Vec<Node<'t>>,
    open: Vec<usize>,
}

impl<'t> Tree<'t> {
    pub(in crate::syntax) fn clear(&mut self) {
        self.nodes.clear();
        self.open.clear();
    }

    pub(in crate::syntax) fn leaf(&mut self, item: Item<'t>, offset: usize) {
        self.nodes.push(Node { item, offset, size: 1 });
    }

    /// Starts a node that has children.
    pub(in crate::syntax) fn open(&mut self, item: Item<'t>, offset: usize) -> Result<(), Fault> {
        if self.open.len() >= MAX_NESTING {
            return Err(Fault::too_deep(offset));
        }
        self.open.push(self.nodes.len());
        self.leaf(item, offset);
        Ok(())
    }

    pub(in crate::syntax) fn close(&mut self) {
        if let Some(start) = self.open.pop() {
            self.nodes[start].size = self.nodes.len() - start;
        }
    }

    pub(in crate::syntax) fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    /// Whether some node still waits for its end.
    pub(in crate::syntax) fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// The tree must have a node.
    pub(super) fn root(&self) -> Subtree<'_> {
        Subtree(&self.nodes)
    }
}

/// A node with its descendants.
#[derive(Clone, Copy)]
pub(super) struct Subtree<'a>(&'a [Node<'a>]);

impl<'a> Subtree<'a> {
    pub(super) fn item(self) -> Item<'a> {
        self.0[0].item
    }

    pub(super) fn offset(self) -> usize {
        self.0[0].offset
    }

    pub(super) fn tag(self) -> Option<Tag> {
        match self.item() {
            Item::Element(tag) => Some(tag),
            _ => None,
        }
    }

    /// Reads the children, and fails if `read` leaves one over.
    pub(super) fn whole<T>(
        self,
        read: impl FnOnce(&mut Operands<'a>) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let mut operands = Operands { parent: self, rest: &self.0[1..] };
        let result = read(&mut operands)?;
        match operands.peek() {
            None => Ok(result),
            Some(extra) => Err(extra.unexpected(&format!("the end of {}", self.describe()))),
        }
    }

    pub(super) fn unexpected(self, wanted: &str) -> Fault {
        Fault::new(self.offset(), format!("expected {wanted}, found {}", self.describe()))
    }

    fn describe(self) -> String {
        match self.item() {
            Item::Element(tag) => format!("`{}`", tag.name()),
            Item::Word(word) => format!("`{}`", excerpt(word)),
            Item::Group => "a list in brackets".into(),
            Item::Name(_) => "a name".into(),
            Item::Literal(_) => "a literal".into(),
            Item::Number(_) => "a number".into(),
        }
    }
}

/// The children of a node that are still to be read.
#[derive(Clone)]
pub(super) struct Operands<'a> {
    parent: Subtree<'a>,
    rest: &'a [Node<'a>],
}

impl<'a> Operands<'a> {
    pub(super) fn peek(&self) -> Option<Subtree<'a>> {
        self.rest.first().map(|first| Subtree(&self.rest[..first.size]))
    }

    /// The next child, if it has this tag.
    pub(super) fn take_tagged(&mut self, tag: Tag) -> Option<Subtree<'a>> {
        self.peek().filter(|next| next.tag() == Some(tag)).and_then(|_| self.next())
    }

    /// The next child, which must be there.
    pub(super) fn require(&mut self, wanted: &str) -> Result<Subtree<'a>, Fault> {
        self.next().ok_or_else(|| {
            Fault::new(self.parent.offset(), format!("{} lacks {wanted}", self.parent.describe()))
        })
    }
}

impl<'a> Iterator for Operands<'a> {
    type Item = Subtree<'a>;

    fn next(&mut self) -> Option<Subtree<'a>> {
        let next = self.peek()?;
        self.rest = &self.rest[next.0.len()..];
        Some(next)
    }
}
