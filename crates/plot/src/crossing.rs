//! Where a function changes sign along edges, and the lines that join those places.

use crate::function::Function;
use crate::{Line, Vector};
use implicitize_base::{Control, Result};
use nalgebra::Point3;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

/// The rounds of root finding on each edge. They go over all edges together, to use SIMD.
const ROUNDS: usize = 10;

/// The values of a function at some nodes, and the edges between them that were found to be cut.
pub(crate) struct Crossings<'a> {
    function: &'a dyn Function,
    nodes: &'a [Point3<f64>],
    pub values: Vec<f64>,
    edges: Vec<[usize; 2]>,
    numbers: FxHashMap<[usize; 2], usize>,
}

impl<'a> Crossings<'a> {
    pub fn new(
        function: &'a dyn Function,
        nodes: &'a [Point3<f64>],
        control: &Control,
    ) -> Result<Self> {
        let values = function.values(nodes, control)?;
        Ok(Self { function, nodes, values, edges: Vec::new(), numbers: FxHashMap::default() })
    }

    pub fn is_positive(&self, node: usize) -> bool {
        self.values[node] >= 0.0
    }

    /// The number of the crossing between two nodes of opposite signs.
    pub fn between(&mut self, a: usize, b: usize) -> usize {
        let edge = [a.min(b), a.max(b)];
        *self.numbers.entry(edge).or_insert_with(|| {
            self.edges.push(edge);
            self.edges.len() - 1
        })
    }

    /// The place of each crossing, by the Illinois method. It is not a number where rounding could
    /// account for the signs at both ends.
    pub fn places(&self, control: &Control) -> Result<Vec<Vector>> {
        let end = |node: usize| (self.nodes[node].coords, self.values[node]);
        let mut brackets: Vec<_> = self.edges.iter().map(|edge| edge.map(end)).collect();
        let guess = |&[(a, fa), (b, fb)]: &[(Vector, f64); 2]| {
            let fraction = fa / (fa - fb);
            Point3::from(a.lerp(&b, if fraction.is_finite() { fraction } else { 0.5 }))
        };
        for _ in 0..ROUNDS {
            let guesses: Vec<_> = brackets.iter().map(guess).collect();
            let values = self.function.values(&guesses, control)?;
            for (([old, new], point), value) in brackets.iter_mut().zip(guesses).zip(values) {
                // Halving the value at an end that stays keeps the secant from stalling there.
                *old = if (value >= 0.0) == (new.1 >= 0.0) { (old.0, old.1 / 2.0) } else { *new };
                *new = (point.coords, value);
            }
        }
        let place = |(edge, bracket): (&[usize; 2], &[(Vector, f64); 2])| {
            let point = guess(bracket).coords;
            let size = self.values[edge[0]].abs() + self.values[edge[1]].abs();
            let is_sure = size > self.function.error(&point);
            control.check().map(|()| if is_sure { point } else { Vector::repeat(f64::NAN) })
        };
        self.edges.par_iter().zip(&brackets).map(place).collect()
    }

    /// The zeros on the triangles, joined into lines.
    pub fn lines(
        &mut self,
        triangles: impl Iterator<Item = [usize; 3]>,
        control: &Control,
    ) -> Result<Vec<Line>> {
        let mut neighbours: Vec<Vec<usize>> = Vec::new();
        for corners in triangles {
            let signs = corners.map(|node| self.is_positive(node));
            let is_lone = |&k: &usize| signs.iter().filter(|&&sign| sign == signs[k]).count() == 1;
            let Some(lone) = (0..3).find(is_lone) else { continue };
            control.check()?;
            let [a, b] = [1, 2].map(|k| self.between(corners[lone], corners[(lone + k) % 3]));
            neighbours.resize(self.edges.len(), Vec::new());
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        let places = self.places(control)?;
        // Open lines are followed first, from their ends. What is left are closed ones.
        let ends: Vec<usize> = (0..places.len()).filter(|&k| neighbours[k].len() == 1).collect();
        let follow = |mut at: usize| {
            let mut line = vec![places[at]];
            while let Some(next) = neighbours[at].pop() {
                neighbours[next].retain(|&other| other != at);
                line.push(places[next]);
                at = next;
            }
            (line.len() > 1).then_some(line)
        };
        Ok(ends.into_iter().chain(0..places.len()).filter_map(follow).collect())
    }
}
