//! Polynomials in up to three local coordinates, with floating-point coefficients.

use crate::Point;
use implicitize_geometry::Bernstein;
use nalgebra::Matrix3;

/// The exponent of each local coordinate.
pub type Exponents = [usize; 3];

/// A polynomial in the monomial basis.
#[derive(Clone, Debug, PartialEq)]
pub struct Implicit {
    degree: usize,
    /// One more than the greatest exponent of the third coordinate.
    layers: usize,
    /// A block of side `degree + 1`, with the first exponent running fastest.
    coefficients: Vec<f64>,
}

impl Implicit {
    /// The sum of the terms.
    pub fn new(terms: impl Iterator<Item = (Exponents, f64)> + Clone) -> Self {
        let terms = terms.filter(|term| term.1 != 0.0);
        let degree = terms.clone().map(|(e, _)| e.iter().sum()).max().unwrap_or(0);
        let layers = 1 + terms.clone().map(|(e, _)| e[2]).max().unwrap_or(0);
        let mut sum =
            Self { degree, layers, coefficients: vec![0.0; (degree + 1).pow(2) * layers] };
        for (exponents, coefficient) in terms {
            let position = sum.position(exponents);
            sum.coefficients[position] += coefficient;
        }
        sum
    }

    /// The total degree.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The terms that are not zero, by descending degree and then descending exponents.
    pub fn terms(&self) -> Vec<(Exponents, f64)> {
        let mut terms = Vec::new();
        self.for_each(|e, position| terms.push((e, self.coefficients[position])));
        terms.retain(|term| term.1 != 0.0);
        terms.sort_by_key(|&(e, _)| std::cmp::Reverse((e.iter().sum::<usize>(), e)));
        terms
    }

    #[inline]
    fn position(&self, [i, j, k]: Exponents) -> usize {
        (k * (self.degree + 1) + j) * (self.degree + 1) + i
    }

    /// The coefficients of `x^i y^j z^k` for every `i`.
    #[inline]
    fn row(&self, j: usize, k: usize) -> &[f64] {
        &self.coefficients[self.position([0, j, k])..][..=self.degree - j - k]
    }

    #[inline]
    fn for_each(&self, mut visit: impl FnMut(Exponents, usize)) {
        for k in 0..self.layers {
            for j in 0..=self.degree - k {
                (0..=self.degree - j - k).for_each(|i| visit([i, j, k], self.position([i, j, k])));
            }
        }
    }

    #[inline]
    fn horner(&self, at: &Point, read: impl Fn(f64) -> f64) -> f64 {
        (0..self.layers).rev().fold(0.0, |sum, k| {
            let line = |j| self.row(j, k).iter().rev().fold(0.0, |sum, &c| sum * at.x + read(c));
            sum * at.z + (0..self.degree - k + 1).rev().fold(0.0, |sum, j| sum * at.y + line(j))
        })
    }

    /// The value at local coordinates `at`.
    pub fn value(&self, at: &Point) -> f64 {
        self.horner(at, |c| c)
    }

    /// The value and the partial derivatives at local coordinates `at`.
    pub fn jet(&self, at: &Point) -> (f64, Point) {
        let (mut value, mut gradient) = (0.0, Point::zeros());
        for k in (0..self.layers).rev() {
            let (mut layer, mut layer_dx, mut layer_dy) = (0.0, 0.0, 0.0);
            for j in (0..self.degree - k + 1).rev() {
                let step = |(line, dx): (f64, f64), c: &f64| (line * at.x + c, dx * at.x + line);
                let (line, dx) = self.row(j, k).iter().rev().fold((0.0, 0.0), step);
                layer_dy = layer_dy * at.y + layer;
                (layer, layer_dx) = (layer * at.y + line, layer_dx * at.y + dx);
            }
            gradient = gradient * at.z + Point::new(layer_dx, layer_dy, value);
            value = value * at.z + layer;
        }
        (value, gradient)
    }

    /// The second partial derivatives at `at`.
    pub(crate) fn hessian(&self, at: &Point) -> Matrix3<f64> {
        Matrix3::from_columns(&self.gradient().map(|partial| partial.jet(at).1))
    }

    /// The sum of the terms' magnitudes at `reach`: a bound on the box of that half-width.
    pub fn majorant(&self, reach: &Point) -> f64 {
        self.horner(reach, f64::abs)
    }

    /// The error of a value, as a fraction of the majorant. It covers a rounding in each
    /// coefficient.
    pub(crate) fn rounding(&self) -> f64 {
        (self.degree + 4) as f64 * f64::EPSILON
    }

    /// The polynomial times `factor`.
    pub fn scaled(mut self, factor: f64) -> Self {
        self.coefficients.iter_mut().for_each(|c| *c *= factor);
        self
    }

    /// The polynomial with the magnitudes of these coefficients.
    pub fn magnitudes(&self) -> Self {
        Self { coefficients: self.coefficients.iter().map(|c| c.abs()).collect(), ..*self }
    }

    /// The derivative along `direction`, at one degree less.
    pub fn derivative(&self, direction: &Point) -> Self {
        let degree = self.degree.saturating_sub(1);
        let layers = self.layers.min(degree + 1);
        let mut result =
            Self { degree, layers, coefficients: vec![0.0; (degree + 1).pow(2) * layers] };
        self.for_each(|exponents, position| {
            for axis in (0..3).filter(|&axis| exponents[axis] > 0) {
                let mut lower = exponents;
                lower[axis] -= 1;
                let target = result.position(lower);
                result.coefficients[target] +=
                    direction[axis] * exponents[axis] as f64 * self.coefficients[position];
            }
        });
        result
    }

    /// The three partial derivatives.
    pub(crate) fn gradient(&self) -> [Self; 3] {
        [Point::x(), Point::y(), Point::z()].map(|axis| self.derivative(&axis))
    }

    /// The Taylor expansion about `centre`.
    pub fn shifted(&self, centre: &Point) -> Self {
        let (mut result, side) = (self.clone(), self.degree + 1);
        for (axis, stride) in [1, side, side * side].into_iter().enumerate() {
            self.for_each(|exponents, start| {
                if exponents[axis] > 0 {
                    return;
                }
                let top = self.degree - exponents.iter().sum::<usize>();
                let top = if axis == 2 { top.min(self.layers - 1) } else { top };
                for i in (0..top).flat_map(|done| (done..top).rev()) {
                    let above = result.coefficients[start + (i + 1) * stride];
                    result.coefficients[start + i * stride] += centre[axis] * above;
                }
            });
        }
        result
    }

    /// `w^d q(position / w)`, where `powers` lists `w^0` to `w^d` and `d` is at least the degree.
    pub fn composed(&self, position: &[Bernstein; 3], powers: &[Bernstein]) -> Bernstein {
        /// The sum of `variable^i * part(i)` for `i` up to `top`.
        fn horner(
            variable: &Bernstein,
            top: usize,
            part: impl Fn(usize) -> Bernstein,
        ) -> Bernstein {
            (0..top).rev().fold(part(top), |sum, i| {
                Bernstein::combination(&[(1.0, &sum.product(variable)), (1.0, &part(i))])
            })
        }
        let total = powers.len() - 1;
        horner(&position[2], self.layers - 1, |k| {
            horner(&position[1], self.degree - k, |j| {
                let row = self.row(j, k);
                horner(&position[0], row.len() - 1, |i| {
                    Bernstein::combination(&[(row[i], &powers[total - i - j - k])])
                })
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `2 x^2 z - 3 y^2 + x y + 5`.
    fn cubic() -> Implicit {
        let terms = [([2, 0, 1], 2.0), ([0, 2, 0], -3.0), ([1, 1, 0], 1.0), ([0, 0, 0], 5.0)];
        Implicit::new(terms.into_iter())
    }

    #[test]
    fn derivatives_match_those_worked_by_hand() {
        let at = Point::new(2.0, -1.0, 3.0);
        assert_eq!(cubic().jet(&at), (24.0, Point::new(23.0, 8.0, 8.0)));
        assert_eq!(cubic().hessian(&at), Matrix3::new(12., 1., 8., 1., -6., 0., 8., 0., 0.));
        assert_eq!(cubic().majorant(&at.abs()), 34.0);
    }

    #[test]
    fn a_shift_moves_the_values() {
        let shifted = cubic().shifted(&Point::new(3.0, -4.0, 1.0));
        assert_eq!(shifted.value(&Point::new(-1.0, 3.0, 2.0)), 24.0);
    }
}
