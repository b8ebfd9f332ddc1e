//! Many queries on one load: finding them, naming them, and answering them side by side.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc;
use std::{fs, thread};

use hashbrown::HashSet;
use owlq::Query;

use crate::cli::{Failure, STACK_SIZE};

/// Files that may lie among queries without being any: notes, saved results and ontologies.
const NO_QUERIES: &[&str] = &[
    "md", "srj", "srx", "json", "xml", "csv", "tsv", "ttl", "nt", "owl", "rdf", "ofn", "owx",
    "omn", "obo", "bak", "swp",
];

/// A query and the name of its result.
pub(in crate::cli) struct Named {
    pub(super) name: String,
    pub(super) query: Query,
}

pub(super) fn collect(paths: &[PathBuf], texts: &[String]) -> Result<Vec<Named>, Failure> {
    let mut all = Vec::new();
    for path in paths {
        for file in files(path)? {
            let stem = file.file_stem().filter(|&stem| stem != "-").unwrap_or("query".as_ref());
            all.extend(numbered(&stem.to_string_lossy(), Query::read(&file)?));
        }
    }
    let mut typed = Vec::new();
    for text in texts {
        typed.extend(Query::parse_all(text, "query")?);
    }
    all.extend(numbered("query", typed));
    if all.is_empty() {
        return Err(Failure::Usage("there is no query in what -q and -e name".to_owned()));
    }
    make_names_unique(&mut all);
    Ok(all)
}

/// The file itself, or the query files directly in the folder, sorted.
fn files(path: &Path) -> Result<Vec<PathBuf>, Failure> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let entries = fs::read_dir(path).and_then(|all| all.map(|entry| Ok(entry?.path())).collect());
    let mut files: Vec<PathBuf> =
        entries.map_err(|error| Failure::Usage(format!("{}: {error}", path.display())))?;
    files.retain(|file| {
        let name = file.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let is_other = name.rsplit_once('.').is_some_and(|(_, end)| NO_QUERIES.contains(&end));
        let is_aside = name.starts_with('.') || name.ends_with('~') || name == "readme";
        !(file.is_dir() || is_other || is_aside)
    });
    files.sort();
    Ok(files)
}

fn numbered(stem: &str, queries: Vec<Query>) -> Vec<Named> {
    let several = queries.len() > 1;
    let name = |number| if several { format!("{stem}-{number}") } else { stem.to_owned() };
    (1..).zip(queries).map(|(number, query)| Named { name: name(number), query }).collect()
}

/// Names that differ only in case are one file on some systems.
fn make_names_unique(all: &mut [Named]) {
    let mut taken = HashSet::new();
    for named in all {
        let stem = named.name.clone();
        let mut copy = 1;
        while !taken.insert(named.name.to_lowercase()) {
            copy += 1;
            named.name = format!("{stem}.{copy}");
        }
    }
}

/// Runs `work` on several items at once, and hands the results to `report` in the items' order.
///
/// These are threads of their own: a rayon worker that fills one of the reasoner's caches could
/// otherwise steal another query, which would then wait for that same cache.
pub(super) fn in_order<T: Sync, R: Send>(
    items: &[T],
    threads: usize,
    work: impl Fn(&T) -> R + Sync,
    mut report: impl FnMut(&T, R) -> Result<(), Failure>,
) -> Result<(), Failure> {
    if threads.min(items.len()) < 2 {
        return items.iter().try_for_each(|item| report(item, work(item)));
    }
    let next = AtomicUsize::new(0);
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::sync_channel(threads);
        for _ in 0..threads.min(items.len()) {
            let (sender, next, work) = (sender.clone(), &next, &work);
            thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, move || {
                let indexes = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
                let mut jobs = indexes.map_while(|index| Some((index, items.get(index)?)));
                jobs.try_for_each(|(index, item)| sender.send((index, work(item))).ok())
            })?;
        }
        drop(sender);
        let (mut early, mut due) = (BTreeMap::new(), 0);
        for (index, result) in receiver {
            early.insert(index, result);
            while let Some(result) = early.remove(&due) {
                report(&items[due], result)?;
                due += 1;
            }
        }
        Ok(())
    })
}
