//! Which pieces of two models can meet at all.

use crate::pair::Pair;
use crate::sheet::Sheet;
use crate::system::{Other, System};
use implicitize_base::{Control, Result};
use implicitize_geometry::Bounds;
use rayon::prelude::*;

/// Two sheets that are not shown apart by this many tests, or within this many halvings, are handed
/// on. The exact intersection that a success spares costs about as much as the tests.
const MAX_TESTS: usize = 200;
const MAX_HALVINGS: u32 = 16;

/// False only if two sheets are certain not to meet.
fn may_meet(first: &Sheet, second: &Sheet) -> bool {
    let system = System { first, other: Other::Sheet(second) };
    let mut open = vec![Pair([first.root().clone(), second.root().clone()])];
    for _ in 0..MAX_TESTS {
        let Some(pair) = open.pop() else { return false };
        if pair.is_apart() {
            continue;
        }
        let is_shallow = pair.0[0].depth() + pair.0[1].depth() < MAX_HALVINGS;
        match is_shallow.then(|| pair.best_unknown(&system)).flatten() {
            Some(unknown) => open.extend(pair.halves(unknown, &system)),
            None => return true,
        }
    }
    true
}

/// The positions of the pairs, one from each list, that are not proved to be apart, in order.
///
/// Each sheet comes with a distance by which it is widened. One that is missing may be anywhere.
pub fn near_pairs(
    lists: [&[(Option<&Sheet>, f64)]; 2],
    control: &Control,
) -> Result<Vec<[usize; 2]>> {
    let widened = |&(sheet, slack): &(Option<&Sheet>, f64)| {
        sheet.map_or(Bounds::ENTIRE, Sheet::bounds).grown(slack)
    };
    let mut others: Vec<_> = lists[1].iter().map(widened).enumerate().collect();
    others.sort_by(|(_, a), (_, b)| a.low.x.total_cmp(&b.low.x));
    let partners = |(i, one): (usize, &(Option<&Sheet>, f64))| {
        let bounds = widened(one);
        let mut found = Vec::new();
        let reached = others.iter().take_while(|(_, other)| other.low.x <= bounds.high.x);
        for &(j, _) in reached.filter(|(_, other)| bounds.meets(other)) {
            control.check()?;
            let is_near = match (*one, lists[1][j]) {
                ((Some(a), 0.0), (Some(b), 0.0)) => may_meet(a, b),
                _ => true,
            };
            found.extend(is_near.then_some([i, j]));
        }
        found.sort_unstable();
        control.check().map(|()| found)
    };
    Ok(lists[0].par_iter().enumerate().map(partners).collect::<Result<Vec<_>>>()?.concat())
}
