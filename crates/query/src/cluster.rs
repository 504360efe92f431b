//! Groups of regions that lie next to each other.

use crate::cell::{centre, width};
use crate::system::Region;
use implicitize_geometry::Interval;
use std::array::from_fn;

/// The region with its own width added on each side. Rounding makes the rim of a tangency ragged,
/// and this bridges the gaps.
pub(crate) fn neighbourhood(region: &Region) -> Region {
    region.map(|range| if range.is_finite() { range.widened(width(range)) } else { range })
}

pub(crate) fn meet(a: &Region, b: &Region) -> bool {
    a.iter().zip(b).all(|(a, b)| a.meets(*b))
}

/// The least region that holds all of them.
pub(crate) fn hull(regions: impl Iterator<Item = Region>) -> Region {
    let hull = regions.reduce(|a, b| from_fn(|k| a[k].hull(b[k])));
    hull.unwrap_or([Interval::point(0.0); 4])
}

/// The items in groups whose neighbourhoods are connected.
pub(crate) fn clusters<T>(items: Vec<T>, region: impl Fn(&T) -> Region) -> Vec<Vec<T>> {
    let mut entries: Vec<(Region, T)> =
        items.into_iter().map(|item| (neighbourhood(&region(&item)), item)).collect();
    // The sweep runs along the unknown in which the regions take the most distinct places.
    let places = |k: usize| {
        let mut centres: Vec<f64> = entries.iter().map(|(region, _)| centre(region[k])).collect();
        centres.sort_by(f64::total_cmp);
        centres.dedup();
        centres.len()
    };
    let axis = (0..4).max_by_key(|&k| places(k)).unwrap_or(0);
    entries.sort_by(|a, b| a.0[axis].low.total_cmp(&b.0[axis].low));
    let mut parents: Vec<usize> = (0..entries.len()).collect();
    let mut active: Vec<usize> = Vec::new();
    for (index, (region, _)) in entries.iter().enumerate() {
        active.retain(|&other| entries[other].0[axis].high >= region[axis].low);
        for &other in active.iter().filter(|&&other| meet(region, &entries[other].0)) {
            let root = root(&mut parents, other);
            parents[root] = index;
        }
        active.push(index);
    }
    let mut groups: Vec<Vec<T>> = entries.iter().map(|_| Vec::new()).collect();
    for (index, (_, item)) in entries.into_iter().enumerate() {
        groups[root(&mut parents, index)].push(item);
    }
    groups.retain(|group| !group.is_empty());
    groups
}

/// The representative of a group, with path halving.
fn root(parents: &mut [usize], mut index: usize) -> usize {
    while parents[index] != index {
        parents[index] = parents[parents[index]];
        index = parents[index];
    }
    index
}
