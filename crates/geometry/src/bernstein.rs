//! Polynomials in the Bernstein basis on the unit square, with a bound on their rounding error.

use crate::interval::{Interval, round_up};

/// A polynomial in one or two parameters. One parameter means degree zero in the second.
///
/// It stands for every polynomial whose coefficients are within [`error`](Self::error) of the stored
/// ones, and each operation widens that error to cover its own rounding.
#[derive(Clone, Debug, PartialEq)]
pub struct Bernstein {
    degrees: [usize; 2],
    /// Row by row: the second parameter runs fastest.
    coefficients: Vec<f64>,
    error: f64,
}

impl Bernstein {
    /// The polynomial with these coefficients, listed with the second parameter running fastest.
    pub fn new(degrees: [usize; 2], coefficients: Vec<f64>, error: f64) -> Self {
        assert_eq!(coefficients.len(), (degrees[0] + 1) * (degrees[1] + 1));
        let finite = coefficients.iter().fold(error >= 0.0, |finite, c| finite & c.is_finite());
        Self { degrees, coefficients, error: if finite { error } else { f64::INFINITY } }
    }

    /// An exact constant, written at the given degrees.
    pub fn constant(degrees: [usize; 2], value: f64) -> Self {
        Self::new(degrees, vec![value; (degrees[0] + 1) * (degrees[1] + 1)], 0.0)
    }

    /// The degree in each parameter.
    pub fn degrees(&self) -> [usize; 2] {
        self.degrees
    }

    /// The stored coefficients.
    pub fn coefficients(&self) -> &[f64] {
        &self.coefficients
    }

    /// How far a true coefficient may be from the stored one.
    pub fn error(&self) -> f64 {
        self.error
    }

    /// An interval that holds every value on the unit square.
    pub fn range(&self) -> Interval {
        let (least, greatest) = extremes(&self.coefficients);
        Interval::new(least, greatest).widened(self.error)
    }

    fn magnitude(&self) -> f64 {
        let (least, greatest) = extremes(&self.coefficients);
        greatest.max(-least)
    }

    /// The sum of `factor * polynomial` over `terms`, which share their degrees. The error also
    /// covers one rounding in each factor.
    pub fn combination(terms: &[(f64, &Self)]) -> Self {
        let degrees = terms[0].1.degrees;
        let (mut sum, mut error) = (vec![0.0; terms[0].1.coefficients.len()], 0.0);
        let rounding = (terms.len() + 2) as f64 * f64::EPSILON / 2.0;
        for &(factor, term) in terms.iter().filter(|term| term.0 != 0.0) {
            assert_eq!(term.degrees, degrees);
            sum.iter_mut().zip(&term.coefficients).for_each(|(sum, c)| *sum += factor * c);
            error += factor.abs() * (term.error + rounding * term.magnitude());
        }
        Self::new(degrees, sum, round_up(error))
    }

    /// The product, at the sum of the degrees.
    ///
    /// Each coefficient is a convex combination of products of coefficients, which bounds its error.
    pub fn product(&self, other: &Self) -> Self {
        let degrees = [0, 1].map(|axis| self.degrees[axis] + other.degrees[axis]);
        let (long, short) = (self.scaled(), other.scaled());
        let (width, long_width) = (degrees[1] + 1, self.degrees[1] + 1);
        let mut result = vec![0.0; (degrees[0] + 1) * width];
        for (i, factors) in short.chunks(other.degrees[1] + 1).enumerate() {
            for (row, target) in long.chunks(long_width).zip(result[i * width..].chunks_mut(width))
            {
                for (j, factor) in factors.iter().enumerate() {
                    target[j..].iter_mut().zip(row).for_each(|(sum, c)| *sum += factor * c);
                }
            }
        }
        by_binomials(degrees, &mut result, |c, binomial| c / binomial);
        let inexact: usize = degrees.iter().filter(|&&n| n > EXACT_BINOMIALS).map(|n| 4 * n).sum();
        let rounding = (long.len().min(short.len()) + 8 + inexact) as f64 * f64::EPSILON / 2.0;
        let (a, b) = (self.magnitude(), other.magnitude());
        let error = (a + self.error) * other.error + b * self.error + rounding * a * b;
        Self::new(degrees, result, round_up(error))
    }

    /// The coefficients of `t^i (1 - t)^(n - i)`, in which a product is a convolution.
    fn scaled(&self) -> Vec<f64> {
        let mut scaled = self.coefficients.clone();
        by_binomials(self.degrees, &mut scaled, |c, binomial| c * binomial);
        scaled
    }

    /// The lower and upper halves along `axis`, each stretched back to the unit square.
    pub fn halves(&self, axis: usize) -> [Self; 2] {
        let n = self.degrees[axis];
        let mut upper = if axis == 0 { self.coefficients.clone() } else { self.transposed() };
        let width = upper.len() / (n + 1);
        let mut lower = Vec::with_capacity(upper.len());
        lower.extend_from_slice(&upper[..width]);
        for level in (1..=n).rev() {
            let open = &mut upper[..(level + 1) * width];
            for k in 0..level * width {
                open[k] = 0.5 * (open[k] + open[k + width]);
            }
            lower.extend_from_slice(&upper[..width]);
        }
        let error = round_up(self.error + n as f64 * f64::EPSILON / 2.0 * self.magnitude());
        [lower, upper].map(|half| {
            Self::new(self.degrees, if axis == 0 { half } else { transpose(&half, width) }, error)
        })
    }

    /// About how much the polynomial changes along `axis`, from end to end.
    pub fn variation(&self, axis: usize) -> f64 {
        let width = self.degrees[1] + 1;
        let widest = |a: &[f64], b: &[f64]| {
            a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, |m, d| if d > m { d } else { m })
        };
        let step = match axis {
            0 => widest(&self.coefficients, &self.coefficients[width..]),
            _ => self.coefficients.chunks(width).map(|r| widest(r, &r[1..])).fold(0.0, f64::max),
        };
        step * self.degrees[axis] as f64
    }

    /// The mean value on the unit square.
    pub fn mean(&self) -> f64 {
        self.coefficients.iter().sum::<f64>() / self.coefficients.len() as f64
    }

    fn transposed(&self) -> Vec<f64> {
        transpose(&self.coefficients, self.degrees[1] + 1)
    }
}

/// Up to this degree [`binomials`] makes no rounding error. Beyond it, two for each step.
const EXACT_BINOMIALS: usize = 50;

/// Row `n` of Pascal's triangle.
fn binomials(n: usize) -> impl Iterator<Item = f64> {
    (0..=n).scan(1.0, move |next, k| {
        Some(std::mem::replace(next, *next * (n - k) as f64 / (k + 1) as f64))
    })
}

fn by_binomials(degrees: [usize; 2], entries: &mut [f64], apply: impl Fn(f64, f64) -> f64) {
    let inner: Vec<f64> = binomials(degrees[1]).collect();
    for (row, outer) in entries.chunks_mut(inner.len()).zip(binomials(degrees[0])) {
        row.iter_mut().zip(&inner).for_each(|(c, inner)| *c = apply(*c, outer * inner));
    }
}

fn transpose(entries: &[f64], width: usize) -> Vec<f64> {
    let mut transposed = Vec::with_capacity(entries.len());
    (0..width).for_each(|j| transposed.extend(entries.chunks_exact(width).map(|row| row[j])));
    transposed
}

/// The least and greatest entry, in four independent lanes for speed.
fn extremes(entries: &[f64]) -> (f64, f64) {
    let (mut least, mut greatest) = ([f64::INFINITY; 4], [f64::NEG_INFINITY; 4]);
    let mut take = |lane: usize, entry: f64| {
        least[lane] = if entry < least[lane] { entry } else { least[lane] };
        greatest[lane] = if entry > greatest[lane] { entry } else { greatest[lane] };
    };
    let (groups, rest) = entries.as_chunks::<4>();
    groups.iter().for_each(|group| (0..4).for_each(|lane| take(lane, group[lane])));
    rest.iter().for_each(|&entry| take(0, entry));
    (least.into_iter().fold(least[0], f64::min), greatest.into_iter().fold(greatest[0], f64::max))
}

#[cfg(test)]
mod tests {
    use super::*;
    use implicitize_algebra::RBig;
    use rand::Rng;

    fn exact(value: f64) -> RBig {
        RBig::try_from(value).unwrap()
    }

    /// De Casteljau's algorithm in rationals.
    fn value(polynomial: &Bernstein, at: [f64; 2]) -> RBig {
        let reduce = |mut row: Vec<RBig>, t: f64| {
            while row.len() > 1 {
                row = row.windows(2).map(|p| &p[0] + (&p[1] - &p[0]) * exact(t)).collect();
            }
            row.remove(0)
        };
        let rows = polynomial.coefficients.chunks(polynomial.degrees[1] + 1);
        reduce(rows.map(|r| reduce(r.iter().map(|&c| exact(c)).collect(), at[1])).collect(), at[0])
    }

    #[test]
    fn errors_cover_the_exact_results() {
        let mut random = implicitize_base::random(1, 0);
        for degrees in [[3, 0], [0, 2], [3, 4], [30, 1]] {
            let mut draw = || {
                let count = (degrees[0] + 1) * (degrees[1] + 1);
                let coefficients = (0..count).map(|_| random.random_range(-1.0..1.0)).collect();
                Bernstein::new(degrees, coefficients, 0.0)
            };
            let (a, b, at) = (draw(), draw(), [0.25, 0.75]);
            let cases = [
                (a.product(&b), value(&a, at) * value(&b, at)),
                (
                    Bernstein::combination(&[(0.3, &a), (-7.0, &b)]),
                    value(&a, at) * exact(0.3) - value(&b, at) * exact(7.0),
                ),
                (a.halves(0)[1].clone(), value(&a, [0.625, 0.75])),
                (a.halves(1)[0].clone(), value(&a, [0.25, 0.375])),
            ];
            for (result, expected) in cases {
                let miss = (value(&result, at) - &expected).to_f64().value().abs();
                assert!(miss <= result.error && result.error < 1e-13, "{miss} {}", result.error);
                assert!(result.range().contains(expected.to_f64().value()));
            }
        }
    }

    #[test]
    fn an_overflow_leaves_no_bound() {
        let huge = Bernstein::constant([1, 0], 1e200);
        assert_eq!(huge.product(&huge).range(), Interval::ENTIRE);
    }
}
