//! Draws which classes hang on which roots: a column for each distance from a root.

use hashbrown::HashMap;
use owlq::UnsatisfiableClass;

use super::html::{Page, escaped};

const MAX_NODES: usize = 400;
/// How many characters of a name fit in a box.
const LABEL: usize = 24;
const WIDTH: usize = 190;
const HEIGHT: usize = 20;
const COLUMN: usize = WIDTH + 60;
const ROW: usize = HEIGHT + 6;

/// The column and the row of each class that is drawn.
type Places = Vec<Option<(usize, usize)>>;

pub(super) fn draw(page: &Page, classes: &[UnsatisfiableClass]) -> String {
    let index: HashMap<_, _> = classes.iter().map(|class| &class.iri).zip(0..).collect();
    let mut children = vec![Vec::new(); classes.len()];
    for (child, class) in classes.iter().enumerate() {
        class.parents.iter().for_each(|link| children[index[&link.iri]].push((child, link.hidden)));
    }
    let places = lay_out(classes, &children);
    let drawn = || places.iter().enumerate().filter_map(|(i, place)| Some((i, corner((*place)?))));
    let mut shapes = String::new();
    for (parent, from) in drawn() {
        for &(child, hidden) in &children[parent] {
            shapes.extend(places[child].map(|to| edge(from, corner(to), hidden)));
        }
    }
    shapes.extend(drawn().map(|(class, at)| node(page, &classes[class], at)));
    let width = drawn().map(|(_, (x, _))| x + COLUMN).max().unwrap_or(0);
    let height = drawn().map(|(_, (_, y))| y + ROW).max().unwrap_or(0);
    let shown = match drawn().count() {
        all if all == classes.len() => String::new(),
        some => format!(" It shows {some} of the {} classes.", classes.len()),
    };
    format!(
        "<p class=\"faint\">From the roots on the left to the classes that hang on them. A dashed \
         link was found by reasoning.{shown}</p>\n<figure><svg width=\"{width}\" \
         height=\"{height}\" aria-label=\"Dependency graph\">\n{shapes}</svg></figure>"
    )
}

/// Spans a forest breadth first, and gives each leaf a row and each parent its first child's.
fn lay_out(classes: &[UnsatisfiableClass], children: &[Vec<(usize, bool)>]) -> Places {
    let roots = classes.iter().take_while(|class| class.is_root()).count();
    let roots = if classes.len() > MAX_NODES { roots.min(MAX_NODES / 10) } else { roots };
    let mut order: Vec<usize> = (0..roots).collect();
    let mut below = vec![Vec::new(); classes.len()];
    let mut next = 0;
    while let Some(&parent) = order.get(next) {
        for &(child, _) in &children[parent] {
            if order.len() < MAX_NODES && !order.contains(&child) {
                order.push(child);
                below[parent].push(child);
            }
        }
        next += 1;
    }
    let mut places = vec![None; classes.len()];
    let mut pending: Vec<_> = (0..roots).rev().map(|root| (root, 0)).collect();
    let mut row = 0;
    while let Some((class, column)) = pending.pop() {
        places[class] = Some((column, row));
        row += usize::from(below[class].is_empty());
        pending.extend(below[class].iter().rev().map(|&child| (child, column + 1)));
    }
    places
}

fn corner((column, row): (usize, usize)) -> (usize, usize) {
    (1 + column * COLUMN, 1 + row * ROW)
}

fn edge(from: (usize, usize), to: (usize, usize), hidden: bool) -> String {
    let (x1, y1, y2) = (from.0 + WIDTH, from.1 + HEIGHT / 2, to.1 + HEIGHT / 2);
    let bend = (COLUMN - WIDTH) / 2;
    // A link that does not go to the right ends at the right side of its box.
    let (x2, pull) =
        if to.0 > from.0 { (to.0, to.0 - bend) } else { (to.0 + WIDTH, to.0 + WIDTH + bend) };
    let class = if hidden { " class=\"hidden\"" } else { "" };
    format!("<path{class} d=\"M{x1} {y1}C{} {y1} {pull} {y2} {x2} {y2}\"/>\n", x1 + bend)
}

fn node(page: &Page, class: &UnsatisfiableClass, (x, y): (usize, usize)) -> String {
    let name = page.kb.display_name(class.iri.as_ref());
    let cut = name.chars().nth(LABEL).map(|_| name.chars().take(LABEL - 1).chain(['…']).collect());
    let (title, label) = (escaped(&name), escaped(&cut.unwrap_or(name)));
    let kind = if class.is_root() { "root" } else { "derived" };
    let shape = format!(
        "<g><title>{title}</title><rect class=\"{kind}\" x=\"{x}\" y=\"{y}\" width=\"{WIDTH}\" \
         height=\"{HEIGHT}\" rx=\"4\"/><text x=\"{}\" y=\"{}\">{label}</text></g>\n",
        x + 6,
        y + 14,
    );
    page.link(class.iri.as_ref(), &shape)
}
