//! Exact convex hulls in any dimension, by the double description method.
//!
//! Facets are never triangulated, so degenerate and flat input costs nothing extra.

use crate::Point;
use crate::budget::Budget;
use crate::integer::{dot, overflow, primitive_difference};
use implicitize_base::Result;

/// The inequality `normal . x <= offset`, or for an equation of a flat polytope the equality.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Facet {
    /// The normal, then the offset.
    row: Vec<i128>,
}

impl Facet {
    pub(crate) fn new(normal: impl IntoIterator<Item = i128>, offset: i128) -> Self {
        Self { row: normal.into_iter().chain([offset]).collect() }
    }

    /// The outer normal.
    pub fn normal(&self) -> &[i128] {
        &self.row[..self.row.len() - 1]
    }

    /// The greatest value of the normal on the polytope.
    pub fn offset(&self) -> i128 {
        self.row[self.row.len() - 1]
    }

    /// `offset - normal . point`: negative outside.
    pub(crate) fn slack(&self, point: &[i64]) -> Result<i128> {
        self.offset().checked_sub(dot(self.normal(), point)?).ok_or_else(overflow)
    }

    pub(crate) fn reversed(&self) -> Self {
        Self { row: self.row.iter().map(|x| -x).collect() }
    }

    /// The combination with `other` on which a linear form vanishes, given its `value` here and its
    /// positive `other_value` there.
    fn eliminate(&self, value: i128, other: &Self, other_value: i128) -> Result<Self> {
        Ok(Self { row: primitive_difference(other_value, &self.row, value, &other.row)? })
    }
}

/// A set of point indices.
#[derive(Clone, Default)]
struct Bits(Vec<u64>);

impl Bits {
    fn insert(&mut self, index: usize) {
        self.0.resize(self.0.len().max(index / 64 + 1), 0);
        self.0[index / 64] |= 1 << (index % 64);
    }

    fn contains(&self, index: usize) -> bool {
        self.0.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 == 1)
    }

    fn and(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a & b).collect())
    }

    fn count_common(&self, other: &Self) -> usize {
        let common = self.0.iter().zip(&other.0).map(|(a, b)| a & b).filter(|&word| word != 0);
        common.map(|word| word.count_ones() as usize).sum()
    }

    fn is_within(&self, other: &Self) -> bool {
        self.0.iter().enumerate().all(|(i, word)| word & !other.0.get(i).unwrap_or(&0) == 0)
    }
}

/// A facet with the points that lie on it.
#[derive(Clone)]
pub(crate) struct Side {
    pub facet: Facet,
    points: Bits,
    /// Whether no point that is yet to come lies beyond it.
    settled: bool,
}

impl Side {
    pub fn new(facet: Facet, points: &[Point]) -> Result<Self> {
        let mut side = Self { facet, points: Bits::default(), settled: false };
        for (index, point) in points.iter().enumerate() {
            if side.facet.slack(point)? == 0 {
                side.points.insert(index);
            }
        }
        Ok(side)
    }
}

/// One new side through each ridge between a side of negative value and one of positive value,
/// for a polytope of this `dimension` and a linear form with these `values` on its sides.
fn bridges(
    sides: &[Side],
    values: &[i128],
    dimension: usize,
    budget: &Budget,
) -> Result<Vec<Side>> {
    let mut bridges = Vec::new();
    for (i, side) in sides.iter().enumerate().filter(|&(i, _)| values[i] < 0) {
        let is_near =
            |&j: &usize| j != i && side.points.count_common(&sides[j].points) + 1 >= dimension;
        let near: Vec<usize> = (0..sides.len()).filter(is_near).collect();
        let words = side.points.0.len() + 2;
        budget.spend(words * (sides.len() + near.len() * near.len() / 4) + 100 * near.len())?;
        for &j in near.iter().filter(|&&j| values[j] > 0) {
            // Two sides meet in a ridge unless a third holds all that they share.
            let points = side.points.and(&sides[j].points);
            if near.iter().all(|&k| k == j || !points.is_within(&sides[k].points)) {
                let facet = side.facet.eliminate(values[i], &sides[j].facet, values[j])?;
                bridges.push(Side { facet, points, settled: false });
            }
        }
        let bytes = (sides.len() + bridges.len()) * (16 * side.facet.row.len() + 8 * words + 96);
        budget.control.reserve(bytes as f64, "the convex hull")?;
    }
    Ok(bridges)
}

/// The sides of a full-dimensional polytope's shadow along the last of its `dimension` axes.
pub(crate) fn shadow(sides: &[Side], dimension: usize, budget: &Budget) -> Result<Vec<Side>> {
    let values: Vec<i128> = sides.iter().map(|side| side.facet.row[dimension - 1]).collect();
    let mut shadow = bridges(sides, &values, dimension, budget)?;
    shadow.extend(sides.iter().filter(|side| side.facet.row[dimension - 1] == 0).cloned());
    for side in &mut shadow {
        side.facet.row.remove(dimension - 1);
    }
    Ok(shadow)
}

/// The indices of the vertices among `count` distinct points: those that their sides single out.
pub(crate) fn vertices(sides: &[Side], count: usize) -> impl Iterator<Item = usize> {
    (0..count).filter(move |&index| {
        let mut through = sides.iter().map(|side| &side.points).filter(|p| p.contains(index));
        let Some(first) = through.next() else { return count == 1 };
        let face = through.fold(first.clone(), |face, points| face.and(points));
        face.count_common(&face) == 1
    })
}

/// The hull of the points so far.
pub(crate) struct Hull {
    pub points: Vec<Point>,
    pub sides: Vec<Side>,
    pub equations: Vec<Facet>,
}

impl Hull {
    /// The polytope for which `extreme` gives a point that is farthest in any given direction.
    ///
    /// It asks for each equation and facet of the hull so far until none moves (Emiris,
    /// Fisikopoulos, Konaxis and Peñaranda 2013). The newest facet is asked first, so that one
    /// direction is close to the next.
    pub fn grow(
        ambient: usize,
        budget: &Budget,
        mut extreme: impl FnMut(&[i128]) -> Result<Point>,
    ) -> Result<Self> {
        let mut hull = Self::at(extreme(&vec![0; ambient])?);
        let mut settled = 0;
        while let Some(equation) = hull.equations.get(settled).cloned() {
            let mut point = extreme(equation.normal())?;
            if equation.slack(&point)? == 0 {
                point = extreme(equation.reversed().normal())?;
            }
            match equation.slack(&point)? {
                0 => settled += 1,
                _ => hull.raise(settled, point)?,
            }
            budget.spend(50 * ambient * ambient)?;
        }
        if hull.points.len() == 1 {
            hull.sides.clear();
        }
        while let Some(side) = hull.sides.iter_mut().rfind(|side| !side.settled) {
            let point = extreme(side.facet.normal())?;
            side.settled = side.facet.slack(&point)? >= 0;
            if !side.settled {
                hull.add(point, budget)?;
            }
        }
        Ok(hull)
    }

    /// One point. Its one side, `0 <= 1`, turns into a facet when a second point comes.
    fn at(point: Point) -> Self {
        let axis = |i| (0..point.len()).map(move |j| i128::from(i == j));
        let equations = (0..point.len()).map(|i| Facet::new(axis(i), point[i].into())).collect();
        let facet = Facet::new(vec![0; point.len()], 1);
        let side = Side { facet, points: Bits::default(), settled: false };
        Self { points: vec![point], sides: vec![side], equations }
    }

    /// Adds a `point` that breaks the equation at `index`, which becomes the base of a pyramid.
    fn raise(&mut self, index: usize, point: Point) -> Result<()> {
        let equation = self.equations.remove(index);
        let base = if equation.slack(&point)? < 0 { equation.reversed() } else { equation };
        let height = base.slack(&point)?;
        for facet in self.sides.iter_mut().map(|side| &mut side.facet).chain(&mut self.equations) {
            *facet = facet.eliminate(facet.slack(&point)?, &base, height)?;
        }
        self.sides.iter_mut().for_each(|side| side.points.insert(self.points.len()));
        self.sides.push(Side::new(base, &self.points)?);
        self.points.push(point);
        Ok(())
    }

    /// Adds a `point` that lies outside and keeps the equations.
    fn add(&mut self, point: Point, budget: &Budget) -> Result<()> {
        budget.spend(self.sides.len() * (4 * point.len() + 10))?;
        let slacks = self.sides.iter().map(|side| side.facet.slack(&point));
        let mut slacks = slacks.collect::<Result<Vec<_>>>()?;
        let dimension = point.len() - self.equations.len();
        let bridges = bridges(&self.sides, &slacks, dimension, budget)?;
        self.sides.extend(bridges);
        slacks.resize(self.sides.len(), 0);
        let mut slacks = slacks.into_iter();
        self.sides.retain_mut(|side| {
            let slack = slacks.next();
            if slack == Some(0) {
                side.points.insert(self.points.len());
            }
            slack >= Some(0)
        });
        self.points.push(point);
        Ok(())
    }
}
