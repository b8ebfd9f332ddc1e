//! Bounds on what a document may ask for. Each is far above what real files need.

/// How deeply expressions and annotations may nest. Later stages recurse over them, also on worker
/// threads with small stacks.
pub(crate) const MAX_NESTING: usize = 256;

/// How many parts one expression may have when written out. RDF can share blank nodes, so a few
/// lines can describe a tree of any size.
pub(super) const MAX_EXPRESSION_SIZE: u64 = 10_000_000;

/// How deeply XML entities may refer to each other.
pub(super) const MAX_ENTITY_NESTING: usize = 16;

/// How many bytes an XML document of this length may have once its entities are expanded.
pub(super) fn max_expanded_size(length: usize) -> usize {
    length.saturating_mul(20).saturating_add(8 << 20)
}

/// How many bytes this much gzip data may unpack to. Ontologies shrink 10 to 60 times, and a file
/// made to exhaust memory about 1,000 times.
pub(super) fn max_unpacked_size(packed: u64) -> u64 {
    packed.saturating_mul(250).saturating_add(64 << 20)
}
