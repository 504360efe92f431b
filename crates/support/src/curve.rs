//! The exact Newton polygon of a plane curve (D'Andrea and Sombra 2010).
//!
//! Each value of the parameter at which `x` or `y` has a zero or a pole adds an edge, whose inner
//! normal is the pair of their orders there. Gcds count those values without finding them.

use implicitize_algebra::moving_lines::PlaneCurve;
use implicitize_algebra::univariate::{cancel, derivative, div_rem, gcd, sub_scaled};
use implicitize_algebra::{Field, MapMod};
use implicitize_base::Random;

/// The Newton polygon of a plane curve's implicit equation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CurvePolygon {
    /// The vertices, counterclockwise.
    pub vertices: Vec<[u32; 2]>,
    /// The number of parameter values for each generic point of the curve.
    pub map_degree: u32,
}

impl CurvePolygon {
    /// The polygon in the coordinates of a map with one parameter and two coordinates, at random
    /// values of its constants. The prime is far above the degrees.
    ///
    /// `None` means that the image is a point, or that a random choice was noticed to be unlucky.
    pub fn of_map(map: &MapMod, random: &mut Random) -> Option<Self> {
        let [_, _] = map.fractions() else { return None };
        let curve = PlaneCurve::at(map, &map.random_point(random).0);
        let map_degree = curve.map_degree(random)?;
        let [x, y] = curve.fractions();
        let vertices = match (x.0.is_empty(), y.0.is_empty()) {
            (true, _) => vec![[1, 0]],
            (_, true) => vec![[0, 1]],
            _ => polygon(normals(map.field(), x, y), map_degree as i64)?,
        };
        Some(Self { vertices, map_degree: map_degree as u32 })
    }
}

/// A numerator and a denominator with no common factor.
type Fraction = (Vec<u64>, Vec<u64>);

/// The orders of `x` and `y` at all their zeros and poles, summed over equal pairs of orders.
fn normals(field: Field, x: &Fraction, y: &Fraction) -> Vec<[i64; 2]> {
    let at_zero = |(f, g): &Fraction| valuation(f) as i64 - valuation(g) as i64;
    let at_infinity = |(f, g): &Fraction| g.len() as i64 - f.len() as i64;
    let mut normals = vec![[x, y].map(at_zero), [x, y].map(at_infinity)];
    let divisor = |(f, g): &Fraction| -> Vec<(i64, Vec<u64>)> {
        let poles = squarefree(field, g).into_iter().map(|(order, factor)| (-order, factor));
        squarefree(field, f).into_iter().chain(poles).collect()
    };
    let roots = |factor: &[u64]| factor.len() as i64 - 1;
    let mut of_y = divisor(y);
    for (i, mut factor) in divisor(x) {
        for (j, other) in &mut of_y {
            let before = roots(&factor);
            (factor, *other) = cancel(field, &factor, other);
            normals.push([i, *j].map(|order| order * (before - roots(&factor))));
        }
        normals.push([i * roots(&factor), 0]);
    }
    normals.extend(of_y.iter().map(|(j, factor)| [0, j * roots(factor)]));
    normals
}

fn valuation(a: &[u64]) -> usize {
    a.iter().take_while(|&&c| c == 0).count()
}

/// Each multiplicity of a nonzero root, with the polynomial of those roots (Yun 1976).
fn squarefree(field: Field, a: &[u64]) -> Vec<(i64, Vec<u64>)> {
    let a = &a[valuation(a)..];
    let (mut rest, mut slope) = cancel(field, a, &derivative(field, a));
    let (mut factors, mut order) = (Vec::new(), 0);
    while rest.len() > 1 {
        order += 1;
        slope = sub_scaled(field, &slope, 1, &derivative(field, &rest));
        let factor = gcd(field, &rest, &slope);
        if factor.len() > 1 {
            (rest, slope) = (div_rem(field, &rest, &factor).0, div_rem(field, &slope, &factor).0);
            factors.push((order, factor));
        }
    }
    factors
}

/// The polygon against the axes whose edges, times `shrink`, have these inner `normals`.
fn polygon(mut normals: Vec<[i64; 2]>, shrink: i64) -> Option<Vec<[u32; 2]>> {
    let by_angle = |a: &[i64; 2], b: &[i64; 2]| {
        (*a < [0, 0]).cmp(&(*b < [0, 0])).then((a[1] * b[0]).cmp(&(a[0] * b[1])))
    };
    normals.retain(|normal| *normal != [0, 0]);
    normals.sort_unstable_by(by_angle);
    let mut at = [0, 0];
    let mut step = |parallel: &[[i64; 2]]| {
        parallel.iter().for_each(|[a, b]| at = [at[0] + b, at[1] - a]);
        at
    };
    let path: Vec<[i64; 2]> =
        normals.chunk_by(|a, b| by_angle(a, b).is_eq()).map(&mut step).collect();
    let corner = [0, 1].map(|c| path.iter().map(|p| p[c]).min().unwrap_or(0));
    let place = |p: &[i64; 2]| {
        let moved = [p[0] - corner[0], p[1] - corner[1]];
        moved.iter().all(|x| x % shrink == 0).then(|| moved.map(|x| (x / shrink) as u32))
    };
    path.iter().map(place).collect()
}
