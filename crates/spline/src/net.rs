//! Bezier pieces with exact control points.

use crate::domain::corners;
use crate::number::{clear_denominators, dyadic, quotient};
use crate::{Bezier, Domain, Layout};
use dashu_base::{BitTest, Gcd, UnsignedAbs};
use implicitize_algebra::gcd::cancel;
use implicitize_algebra::{Fraction, IBig, Monomials, Parameter, Poly, RBig, RationalMap, UBig};
use implicitize_base::{Control, Error, Result};
use nalgebra::{Vector3, Vector4};

/// Control points are below two to this power, and weights within such a factor of each other.
const MAX_RANGE_BITS: usize = 1000;

/// A point `(w x, w y, w z, w)`.
pub(crate) type Homogeneous = [IBig; 4];

/// A Bezier piece whose homogeneous control points are integers, with positive weights.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Net {
    layout: Layout,
    dimension: usize,
    points: Vec<Homogeneous>,
}

impl Net {
    /// The net in lowest terms.
    pub(crate) fn new(layout: Layout, dimension: usize, mut points: Vec<Homogeneous>) -> Self {
        let mut common = UBig::ZERO;
        for value in points.iter().flatten().filter(|value| !value.is_zero()) {
            common = common.gcd(value.unsigned_abs());
            if common.is_one() {
                return Self { layout, dimension, points };
            }
        }
        points.iter_mut().flatten().for_each(|value| *value = &*value / &common);
        Self { layout, dimension, points }
    }

    /// The net with these [`rows`](Self::rows).
    pub fn from_rows(layout: Layout, rows: Vec<Vec<IBig>>) -> Result<Self> {
        let size = layout.checked()?.size();
        if rows.len() != size {
            return Err(Error::input(format!(
                "the degrees call for {size} control points, but there are {}",
                rows.len()
            )));
        }
        let width = rows[0].len();
        if !(3..=4).contains(&width) || rows.iter().any(|row| row.len() != width) {
            return Err(Error::input(
                "control points must all have 3, or all have 4, homogeneous coordinates",
            ));
        }
        let point = |mut row: Vec<IBig>| {
            row.resize(4, IBig::ZERO);
            row.swap(width - 1, 3);
            std::array::from_fn(|k| std::mem::take(&mut row[k]))
        };
        let points: Vec<Homogeneous> = rows.into_iter().map(point).collect();
        if points.iter().any(|p| p[3] <= IBig::ZERO) {
            return Err(Error::input("weights must be positive"));
        }
        let longest = points.iter().flatten().map(IBig::bit_len).max().unwrap_or(0);
        if points.iter().any(|p| p[3].bit_len() + MAX_RANGE_BITS < longest) {
            return Err(Error::limit("the control points are past the range of floating point"));
        }
        Ok(Self::new(layout, width - 1, points))
    }

    /// Each control point as `(w x, w y, w)` in the plane, or `(w x, w y, w z, w)` in space.
    pub fn rows(&self) -> impl Iterator<Item = impl Iterator<Item = &IBig>> {
        self.points.iter().map(|p| p[..self.dimension].iter().chain(&p[3..]))
    }

    /// The kind and the degrees.
    pub fn layout(&self) -> Layout {
        self.layout
    }

    /// 2 in the plane, 3 in space.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// Whether the weights differ.
    pub fn is_rational(&self) -> bool {
        self.points.iter().any(|p| p[3] != self.points[0][3])
    }

    /// The control points, each coordinate rounded to the nearest double.
    pub fn points(&self) -> impl Iterator<Item = Vector3<f64>> + '_ {
        self.points.iter().map(|p| Vector3::from_fn(|k, _| quotient(&p[k], &p[3])))
    }

    /// The piece in floating point, less `origin`. The largest weight is 1.
    ///
    /// The subtraction is exact, so a piece far from zero loses nothing about an origin near it.
    pub fn round(&self, origin: &Vector3<f64>) -> Bezier {
        let origin = clear_denominators(&[origin.x, origin.y, origin.z, 1.0].map(dyadic));
        let heaviest = self.points.iter().map(|p| &p[3]).fold(&self.points[0][3], Ord::max);
        let scale = heaviest * &origin[3];
        let round = |p: &Homogeneous| {
            Vector4::from_fn(|k, _| match k {
                3 => quotient(&p[3], heaviest),
                _ => quotient(&(&p[k] * &origin[3] - &p[3] * &origin[k]), &scale),
            })
        };
        let rounded =
            Bezier::new(self.layout, self.dimension, self.points.iter().map(round).collect(), 0.0);
        let error = rounded.rounding_error(1);
        rounded.with_error(error)
    }

    /// The exact part over `domain`, which lies in the unit domain and is of the same kind.
    pub fn restrict(&self, domain: &Domain) -> Self {
        let barycentric = |[u, v]: [RBig; 2]| [RBig::ONE - &u - &v, u, v];
        let weights: Vec<RBig> =
            corners(domain).into_iter().flat_map(|at| barycentric(at.map(dyadic))).collect();
        let weights = clear_denominators(&weights);
        let points =
            self.layout.restrict(&self.points, |k, near| combine(&weights[3 * k..3 * k + 3], near));
        Self::new(self.layout, self.dimension, points)
    }

    /// The piece as a map from `t`, or from `u` and `v`, on the unit domain.
    pub fn to_map(&self) -> RationalMap {
        let names: &[&str] = if self.layout.parameters() == 1 { &["t"] } else { &["u", "v"] };
        let coefficients = self.power_basis();
        let mut monomials = Monomials::new(names.len());
        for (i, j) in self.layout.indices() {
            monomials.push(&[i as u32, j as u32][..names.len()]);
        }
        let component =
            |k: usize| Poly::new(&monomials, coefficients.iter().map(|c| c[k].clone()).collect());
        let denominator = component(3);
        let control = Control::new();
        let fraction = |k| {
            let numerator = component(k);
            let (numerator, denominator) = cancel(&numerator, &denominator, &control)
                .unwrap_or_else(|_| (numerator, denominator.clone()));
            Fraction { numerator, denominator }
        };
        RationalMap {
            coordinates: ["x", "y", "z"][..self.dimension]
                .iter()
                .map(|&name| name.into())
                .collect(),
            parameters: names.iter().map(|&name| Parameter::plain(name)).collect(),
            constants: Vec::new(),
            radicands: Vec::new(),
            fractions: (0..self.dimension).map(fraction).collect(),
        }
    }

    /// The exact point at the parameters `at`, by the rational map.
    pub fn exact_point(&self, at: &[RBig]) -> Vec<RBig> {
        let monomial = |exponents: &[u32]| {
            let powers = exponents.iter().zip(at).map(|(&e, t)| t.pow(e as _));
            powers.fold(RBig::ONE, |product, power| product * power)
        };
        let value = |poly: &Poly| {
            poly.terms().fold(RBig::ZERO, |sum, (exponents, c)| sum + monomial(exponents) * c)
        };
        let fractions = self.to_map().fractions;
        fractions.iter().map(|f| value(&f.numerator) / value(&f.denominator)).collect()
    }

    /// The coefficient of each `u^i v^j`: a forward difference times a multinomial coefficient.
    fn power_basis(&self) -> Vec<Homogeneous> {
        let (m, n) = self.layout.indices().fold((0, 0), |(m, n), (i, j)| (m.max(i), n.max(j)));
        let mut grid = vec![Homogeneous::default(); (m + 1) * (n + 1)];
        for ((i, j), point) in self.layout.indices().zip(&self.points) {
            grid[i * (n + 1) + j] = point.clone();
        }
        for direction in 0..2 {
            Layout::Tensor(m, n).map_lines(&mut grid, direction, forward_differences);
        }
        let coefficient = |(i, j): (usize, usize)| {
            let left = if matches!(self.layout, Layout::Triangle(_)) { n - i } else { n };
            combine(&[binomial(m, i) * binomial(left, j)], [&grid[i * (n + 1) + j]])
        };
        self.layout.indices().map(coefficient).collect()
    }
}

/// The sum of `points`, each times its factor.
pub(crate) fn combine<'a>(
    factors: &[IBig],
    points: impl IntoIterator<Item = &'a Homogeneous>,
) -> Homogeneous {
    let mut sum = Homogeneous::default();
    for (factor, point) in factors.iter().zip(points).filter(|(factor, _)| !factor.is_zero()) {
        sum.iter_mut().zip(point).for_each(|(sum, value)| *sum += factor * value);
    }
    sum
}

fn forward_differences(line: &[Homogeneous]) -> Vec<Homogeneous> {
    let mut line = line.to_vec();
    for order in 1..line.len() {
        for k in (order..line.len()).rev() {
            line[k] = std::array::from_fn(|c| &line[k][c] - &line[k - 1][c]);
        }
    }
    line
}

fn binomial(n: usize, k: usize) -> IBig {
    (0..k).fold(IBig::ONE, |value, i| value * (n - i) / (i + 1))
}
