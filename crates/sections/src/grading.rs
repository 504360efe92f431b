//! Every linear grading of an equation, from the normals of its hypersurface.
//!
//! The equation is homogeneous for the weights `w` exactly when the sum of `w_i x_i n_i` is zero at
//! every point with normal `n`. This sees the gradings that the terms of the map hide.

use crate::hypersurface::Hypersurface;
use crate::measure::Degrees;
use crate::point::SmoothPoint;
use implicitize_algebra::{Field, UBig, rational_reconstruction, vector};
use implicitize_base::{Control, Random, Result};
use implicitize_kernel::modular::{Matrix, null_space};
use rand::seq::SliceRandom;

/// Points beyond the variables. Each makes a false grading about 2^40 times less likely.
const SPARE_POINTS: usize = 2;
/// The orders of the variables to try for a basis whose pivots all have the weight 1.
const ORDERS: usize = 12;
/// The bits by which a fraction must fall short of the prime to be believed.
const SLACK: usize = 12;

/// One equation that all exponent vectors of the equation satisfy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Homogeneity {
    /// The weight of each variable.
    pub weights: Vec<i64>,
    /// The weight of each term.
    pub degree: i64,
    /// A variable with a positive weight here, and none in the other gradings of the basis.
    pub pivot: usize,
}

impl Homogeneity {
    /// Whether the pivot can be fixed at any value without loss. With a weight above 1, the section
    /// might fall apart into conjugate components.
    pub fn fixes_pivot(&self) -> bool {
        self.weights[self.pivot] == 1
    }
}

/// The number of points that [`gradings`] takes, for this many outputs.
pub fn points_for_gradings(outputs: usize) -> usize {
    outputs + SPARE_POINTS
}

/// A basis of the gradings of a hypersurface, of which `kept` is no pivot.
///
/// The pivots are variables of high degree, with the weight 1 if that can be had. A grading that
/// cannot be lifted from the prime is left out. On a locus, they are the gradings that the
/// components of all its points share, and none if it has too few points.
pub fn gradings<'a>(
    surface: impl Into<Hypersurface<'a>>,
    degrees: &Degrees,
    kept: usize,
    random: &mut Random,
    control: &Control,
) -> Result<Vec<Homogeneity>> {
    let surface = surface.into();
    let (field, size) = (surface.map.field(), surface.map.outputs());
    let mut columns = vec![Vec::new(); size];
    for index in 0..points_for_gradings(size) {
        let point = match surface.locus {
            Some(locus) if index > 0 => match locus.others.get(index - 1) {
                Some(input) => SmoothPoint::on_locus(surface, input, control)?,
                None => None,
            },
            _ => SmoothPoint::random(surface, random, control)?,
        };
        let Some(mut point) = point else { return Ok(Vec::new()) };
        vector::mul_assign(field, &mut point.normal, &point.output);
        columns.iter_mut().zip(point.normal).for_each(|(column, entry)| column.push(entry));
    }
    // A null space has its pivots as late as they can be.
    let mut order: Vec<usize> = (0..size).collect();
    order.sort_by_key(|&v| (v != kept, degrees.each[v]));
    let mut best = Vec::new();
    let fixed =
        |basis: &[Homogeneity]| basis.iter().filter(|grading| grading.fixes_pivot()).count();
    for _ in 0..ORDERS {
        let entries = order.iter().flat_map(|&v| columns[v].iter().copied()).collect();
        let relations =
            null_space(field, Matrix::from_columns(points_for_gradings(size), entries), control)?;
        let grading = |relation: &Vec<u64>| {
            let mut weights = vec![0; size];
            order
                .iter()
                .zip(integers(field, relation)?)
                .for_each(|(&v, weight)| weights[v] = weight);
            Some(Homogeneity {
                degree: degrees.weight(&weights),
                weights,
                pivot: order[relation.len() - 1],
            })
        };
        let basis: Vec<Homogeneity> = relations.iter().filter_map(grading).collect();
        if best.is_empty() || fixed(&basis) > fixed(&best) {
            best = basis;
        }
        if fixed(&best) == relations.len() {
            break;
        }
        order[1..].shuffle(random);
    }
    Ok(best)
}

/// The least positive multiple of a vector of small fractions that has integer entries.
fn integers(field: Field, residues: &[u64]) -> Option<Vec<i64>> {
    let modulus = UBig::from(field.modulus());
    let mut scale = 1;
    for &residue in residues {
        let scaled = UBig::from(field.mul(residue, scale));
        let (_, denominator) = rational_reconstruction(&scaled, &modulus, SLACK)?;
        scale = scale.checked_mul(u64::try_from(denominator).ok()?).filter(|&s| s < 1 << 20)?;
    }
    let weights = residues.iter().map(|&residue| field.signed(field.mul(residue, scale)));
    weights.map(|weight| i32::try_from(weight).ok().map(i64::from)).collect()
}
