//! The mu-basis of a rational curve in any dimension.

use crate::budget::Budget;
use crate::graph::Graph;
use implicitize_algebra::{Field, ModPoly, Poly, blackbox};
use implicitize_base::{Control, Result};
use implicitize_kernel::modular::{Matrix, null_space};

/// The moving hyperplanes of least degrees that generate all that follow a curve, lowest first.
///
/// There is one for each coordinate, and their degrees add up to that of the parametrization. They
/// are in the variables of the graph, and form the reduced basis for the order that compares powers
/// of the parameter first, so they do not depend on any choice (Hong, Hough and Kogan 2017).
pub fn mu_basis(graph: &Graph<'_>, budget: &Budget) -> Result<Vec<Poly>> {
    let (ring, constants) = (graph.ring, graph.map.constants.len());
    // The denominator comes first, so that a coordinate leads each plane if one can.
    let vector: Vec<Poly> = graph.homogeneous()?.into_iter().rev().collect();
    let degree = vector.iter().map(|p| p.degree_in(0)).max().unwrap_or(0) as usize;
    let entries = (2 * degree + 1) as f64 * (degree + 1) as f64 * vector.len() as f64;
    budget.spend(2 * degree + 1)?;
    ring.control.reserve(16.0 * entries, "the matrix of the mu-basis")?;
    let plane = |index: usize| {
        let parts = blackbox::numerators(ring, constants, constants, |embedding| {
            let field = embedding.field;
            let images: Vec<ModPoly> = vector.iter().map(|p| embedding.reduce(p)).collect();
            Some(move |values: &[u64]| {
                budget.spend(2 * degree + 1)?;
                let point = [&[1], values].concat();
                let dense: Vec<_> = images.iter().map(|p| p.on_line(field, 0, &point)).collect();
                Ok(syzygies(field, &dense, degree, ring.control)?.into_iter().nth(index))
            })
        })?;
        let summand = |i: usize| {
            let powers: Vec<Poly> = parts.iter().skip(i).step_by(vector.len()).cloned().collect();
            (!powers.is_empty()).then(|| {
                graph.times_coordinate(&Poly::from_coefficients(&powers, 0), vector.len() - 1 - i)
            })
        };
        let sum = (0..vector.len()).filter_map(summand).reduce(|a, b| &a + &b);
        sum.map(|sum| ring.normal(&sum)).ok_or_else(blackbox::unlucky)
    };
    (0..graph.map.coordinates.len()).map(plane).collect()
}

/// The first relation among the products `t^j * vector[i]`, ordered by `j`, that ends at each `i`.
fn syzygies(
    field: Field,
    vector: &[Vec<u64>],
    degree: usize,
    control: &Control,
) -> Result<Vec<Vec<u64>>> {
    let width = vector.len();
    let mut matrix = Matrix::zeros(2 * degree + 1, (degree + 1) * width);
    for (column, entry) in (0..matrix.columns()).zip(vector.iter().cycle()) {
        matrix.column_mut(column)[column / width..][..entry.len()].copy_from_slice(entry);
    }
    let (mut relations, mut seen) = (null_space(field, matrix, control)?, vec![false; width]);
    let end = |relation: &[u64]| relation.iter().rposition(|&c| c != 0).unwrap_or(0);
    relations.retain(|relation| !std::mem::replace(&mut seen[end(relation) % width], true));
    Ok(relations)
}

impl Graph<'_> {
    /// The numerators over the least common denominator, and then that denominator.
    pub fn homogeneous(&self) -> Result<Vec<Poly>> {
        let (mut vector, mut common) = (Vec::new(), Poly::constant(self.map.ring_size(), 1));
        for fraction in &self.map.fractions {
            let (spare, missing) = self.ring.cancel(&common, &fraction.denominator)?;
            vector.iter_mut().chain([&mut common]).for_each(|p| *p = self.ring.mul(p, &missing));
            vector.push(self.ring.mul(&fraction.numerator, &spare));
        }
        vector.push(common);
        Ok(vector)
    }
}
