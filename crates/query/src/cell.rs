//! Parts of a sheet with boxes that are certain to hold them, to rule out meetings.

use crate::{Sheet, Vector};
use implicitize_base::{Control, Result};
use implicitize_spline::Bezier;
use rayon::prelude::*;
use std::cell::OnceCell;

/// Two sheets whose boxes still meet after so many halvings are taken to meet.
const MAX_HALVINGS: usize = 36;
/// So are two that need more tests than this.
const MAX_TESTS: usize = 600;

/// The part of a sheet over a box of its unit interval or square.
pub(crate) struct Cell<'a> {
    pub sheet: &'a Sheet,
    /// The two ends along each parameter.
    pub ranges: [[f64; 2]; 2],
    /// The control net of this part, about the origin of the whole.
    pub net: Option<Bezier>,
    pub bounds: [Vector; 2],
    halves: OnceCell<Box<[Self; 2]>>,
}

fn boxes_meet(a: &[Vector; 2], b: &[Vector; 2]) -> bool {
    !(0..3).any(|k| a[1][k] < b[0][k] || b[1][k] < a[0][k])
}

impl<'a> Cell<'a> {
    pub fn whole(sheet: &'a Sheet) -> Self {
        Self::new(sheet, [[0.0, 1.0]; 2], sheet.net().map(|(_, net)| net.clone()))
    }

    fn new(sheet: &'a Sheet, ranges: [[f64; 2]; 2], net: Option<Bezier>) -> Self {
        let bounds = sheet.enclose(ranges, net.as_ref());
        Self { sheet, ranges, net, bounds, halves: OnceCell::new() }
    }

    /// The place at the given shares of this cell.
    pub fn at(&self, shares: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|k| self.ranges[k][0] + shares[k] * (self.ranges[k][1] - self.ranges[k][0]))
    }

    /// The longest side of the box.
    pub fn size(&self) -> f64 {
        (self.bounds[1] - self.bounds[0]).amax()
    }

    pub fn meets(&self, other: &Self) -> bool {
        boxes_meet(&self.bounds, &other.bounds)
    }

    /// The two parts on either side of the middle of the longer direction.
    pub fn halves(&self) -> &[Self; 2] {
        self.halves.get_or_init(|| {
            let axis = usize::from(!self.sheet.is_curve() && self.length(1) > self.length(0));
            let mut nets = self.net.iter().flat_map(|net| net.halves(axis));
            let ([low, high], middle) = (self.ranges[axis], self.at([0.5; 2])[axis]);
            Box::new([[low, middle], [middle, high]].map(|range| {
                let mut ranges = self.ranges;
                ranges[axis] = range;
                Self::new(self.sheet, ranges, nets.next())
            }))
        })
    }

    /// About how long it is along a parameter. Without finite points, the width of the range serves.
    fn length(&self, axis: usize) -> f64 {
        let line = |across: f64| {
            let shares = |along: f64| if axis == 0 { [along, across] } else { [across, along] };
            let [a, b, c] = [0.0, 0.45, 1.0].map(|along| self.sheet.point(self.at(shares(along))));
            (b - a).norm() + (c - b).norm()
        };
        let length = line(0.1) + line(0.8);
        let is_finite = length.is_finite() && self.size().is_finite();
        if is_finite { length } else { self.ranges[axis][1] - self.ranges[axis][0] }
    }
}

/// False only if two cells are certain not to meet.
fn may_meet<'a>(a: &Cell<'a>, b: &Cell<'a>, halvings: usize, tests: &mut usize) -> bool {
    *tests += 1;
    let (large, small) = if a.size() < b.size() { (b, a) } else { (a, b) };
    a.meets(b)
        && (halvings == MAX_HALVINGS
            || *tests > MAX_TESTS
            || large.halves().iter().any(|half| may_meet(half, small, halvings + 1, tests)))
}

/// False only if `sheet` is certain to miss every point that rounds to `point`.
pub fn may_contain(sheet: &Sheet, point: &Vector) -> bool {
    fn search(cell: &Cell<'_>, around: &[Vector; 2], halvings: usize, tests: &mut usize) -> bool {
        *tests += 1;
        boxes_meet(&cell.bounds, around)
            && (halvings == MAX_HALVINGS
                || *tests > MAX_TESTS
                || cell.halves().iter().any(|half| search(half, around, halvings + 1, tests)))
    }
    let slack = point.abs().add_scalar(f64::MIN_POSITIVE / f64::EPSILON) * (4.0 * f64::EPSILON);
    search(&Cell::whole(sheet), &[point - slack, point + slack], 0, &mut 0)
}

/// The positions of the pairs, one from each list, that boxes do not prove to be apart, in order.
///
/// Each sheet comes with a distance by which it is widened. One that is missing may be anywhere.
pub fn near_pairs(
    lists: [&[(Option<&Sheet>, f64)]; 2],
    control: &Control,
) -> Result<Vec<[usize; 2]>> {
    let widened = |&(sheet, slack): &(Option<&Sheet>, f64)| {
        let everywhere = [Vector::repeat(f64::NEG_INFINITY), Vector::repeat(f64::INFINITY)];
        let [low, high] = sheet.map_or(everywhere, Sheet::bounds);
        [low.add_scalar(-slack), high.add_scalar(slack)]
    };
    let mut others: Vec<_> = lists[1].iter().map(widened).enumerate().collect();
    others.sort_by(|(_, a), (_, b)| a[0].x.total_cmp(&b[0].x));
    let partners = |(i, one): (usize, &(Option<&Sheet>, f64))| {
        let (bounds, mut found) = (widened(one), Vec::new());
        let reached = others.iter().take_while(|(_, other)| other[0].x <= bounds[1].x);
        for &(j, _) in reached.filter(|(_, other)| boxes_meet(&bounds, other)) {
            control.check()?;
            let is_near = match (*one, lists[1][j]) {
                ((Some(a), 0.0), (Some(b), 0.0)) => {
                    may_meet(&Cell::whole(a), &Cell::whole(b), 0, &mut 0)
                }
                _ => true,
            };
            found.extend(is_near.then_some([i, j]));
        }
        found.sort_unstable();
        control.check().map(|()| found)
    };
    Ok(lists[0].par_iter().enumerate().map(partners).collect::<Result<Vec<_>>>()?.concat())
}
