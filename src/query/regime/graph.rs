//! A set of triples with an index for every way to look them up.

use std::sync::OnceLock;

use rayon::slice::ParallelSliceMut;

use crate::model::Term;

/// The triples in the orders SPO, POS and OSP. Any set of positions starts one of them.
pub(in crate::query) struct Graph {
    triples: Vec<[Term; 3]>,
    rotated: [OnceLock<Vec<[Term; 3]>>; 2],
}

fn rotate<T>(mut triple: [T; 3], by: usize) -> [T; 3] {
    triple.rotate_left(by);
    triple
}

impl Graph {
    pub(in crate::query) fn new(mut triples: Vec<[Term; 3]>) -> Self {
        triples.par_sort_unstable();
        triples.dedup();
        Self { triples, rotated: Default::default() }
    }

    pub(in crate::query) fn matching(
        &self,
        pattern: [Option<Term>; 3],
    ) -> impl Iterator<Item = [Term; 3]> + use<'_> {
        let given = pattern.iter().flatten().count();
        let leads = |&by: &usize| rotate(pattern, by)[..given].iter().all(Option::is_some);
        let by = (0..3).find(leads).unwrap_or(0);
        let (index, key) = (self.index(by), rotate(pattern, by));
        let order = move |triple: &[Term; 3]| triple.map(Some)[..given].cmp(&key[..given]);
        let start = index.partition_point(|triple| order(triple).is_lt());
        let found = index[start..].iter().take_while(move |triple| order(triple).is_eq());
        found.map(move |&triple| rotate(triple, (3 - by) % 3))
    }

    pub(in crate::query) fn mentions(&self, term: Term) -> bool {
        (0..3).any(|by| self.matching(rotate([Some(term), None, None], by)).next().is_some())
    }

    fn index(&self, by: usize) -> &[[Term; 3]] {
        if by == 0 {
            return &self.triples;
        }
        self.rotated[by - 1].get_or_init(|| {
            let mut index: Vec<_> = self.triples.iter().map(|&triple| rotate(triple, by)).collect();
            index.sort_unstable();
            index
        })
    }
}
