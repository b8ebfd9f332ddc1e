//! Small sets as sorted lists without repeats.

pub(crate) fn contains<T: Ord>(set: &[T], item: &T) -> bool {
    set.binary_search(item).is_ok()
}

pub(crate) fn is_subset<T: Ord>(small: &[T], large: &[T]) -> bool {
    small.len() <= large.len() && small.iter().all(|item| contains(large, item))
}

pub(crate) fn is_proper_subset<T: Ord>(small: &[T], large: &[T]) -> bool {
    small.len() < large.len() && is_subset(small, large)
}

pub(crate) fn from<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut set: Vec<T> = items.into_iter().collect();
    set.sort_unstable();
    set.dedup();
    set
}

pub(crate) fn union<T: Ord + Copy>(first: &[T], second: &[T]) -> Vec<T> {
    from(first.iter().chain(second).copied())
}

pub(crate) fn difference<T: Ord + Copy>(first: &[T], second: &[T]) -> Vec<T> {
    first.iter().copied().filter(|item| !contains(second, item)).collect()
}

/// A part of the set that is still enough, and from which no one item can be left out.
pub(crate) fn shrink<T, E>(
    mut set: Vec<T>,
    mut is_enough: impl FnMut(&[T]) -> Result<bool, E>,
) -> Result<Vec<T>, E> {
    for position in (0..set.len()).rev() {
        let item = set.remove(position);
        if !is_enough(&set)? {
            set.insert(position, item);
        }
    }
    Ok(set)
}
