//! Rational plane curves modulo a prime: proper parametrizations and moving lines.

use crate::univariate::{cancel, div_rem, evaluate, gcd, mul, scale, sub_scaled, trimmed};
use crate::{Field, MapMod, vector};
use implicitize_base::Random;

/// The curve `(f_0 / g_0, f_1 / g_1)`, with each fraction in lowest terms.
#[derive(Clone, Debug)]
pub struct PlaneCurve {
    field: Field,
    fractions: [(Vec<u64>, Vec<u64>); 2],
}

impl PlaneCurve {
    /// The curve of a map with one parameter, two coordinates and no constants.
    pub fn new(map: &MapMod) -> Self {
        Self::at(map, &[1])
    }

    /// The curve of a map with one parameter and two coordinates, with its constants as in `input`.
    pub fn at(map: &MapMod, input: &[u64]) -> Self {
        let field = map.field();
        let fraction = |i: usize| {
            let (f, g) = &map.fractions()[i];
            cancel(field, &f.on_line(field, 0, input), &g.on_line(field, 0, input))
        };
        Self { field, fractions: [0, 1].map(fraction) }
    }

    /// The numerator and denominator of each coordinate.
    pub fn fractions(&self) -> &[(Vec<u64>, Vec<u64>); 2] {
        &self.fractions
    }

    /// The number of parameter values for each point, or more by bad luck. A point has none.
    pub fn map_degree(&self, random: &mut Random) -> Option<usize> {
        self.fibre(random).1.len().checked_sub(1).filter(|&degree| degree > 0)
    }

    /// The degree of each coordinate as a rational function.
    pub fn degrees(&self) -> [usize; 2] {
        [0, 1].map(|i| self.fractions[i].0.len().max(self.fractions[i].1.len()) - 1)
    }

    /// A random parameter value, and the monic polynomial whose roots give the same point.
    fn fibre(&self, random: &mut Random) -> (u64, Vec<u64>) {
        let (field, t) = (self.field, self.field.random(random));
        let [x, y] = [0, 1].map(|i| {
            let (f, g) = &self.fractions[i];
            sub_scaled(field, &scale(field, f, evaluate(field, g, t)), evaluate(field, f, t), g)
        });
        (t, gcd(field, &x, &y))
    }

    /// The same curve, traced once. `None` means that it is a point, or that a random choice failed.
    ///
    /// The quotient of two fibres generates the curve's function field (Lüroth's theorem).
    pub fn made_proper(self, random: &mut Random) -> Option<Self> {
        let (field, (_, above)) = (self.field, self.fibre(random));
        let map_degree = above.len().checked_sub(1).filter(|&degree| degree > 0)?;
        if map_degree == 1 {
            return Some(self);
        }
        let (root, below) = self.fibre(random);
        // Writes `poly` as a form of degree `degree` in `above` and `below`, leading term first.
        let rewrite = |poly: &[u64], degree: usize| {
            let mut power = (0..degree).fold(vec![1], |power, _| mul(field, &power, &above));
            let (mut rest, mut coefficients) = (poly.to_vec(), vec![0; degree + 1]);
            for c in coefficients.iter_mut().rev() {
                *c = field
                    .mul(evaluate(field, &rest, root), field.inv(evaluate(field, &power, root)));
                let (quotient, remainder) =
                    div_rem(field, &sub_scaled(field, &rest, *c, &power), &below);
                rest = remainder.is_empty().then_some(quotient)?;
                power = div_rem(field, &power, &above).0;
            }
            rest.is_empty().then(|| trimmed(coefficients))
        };
        let fraction = |i: usize| {
            let ((f, g), degree) = (&self.fractions[i], self.degrees()[i] / map_degree);
            rewrite(f, degree).zip(rewrite(g, degree))
        };
        Some(Self { field, fractions: [fraction(0)?, fraction(1)?] })
    }

    /// A mu-basis, the line of lower degree first. Entry `k` of a line holds the coefficients of
    /// `x t^k`, `y t^k` and `t^k`.
    ///
    /// Three evident moving lines generate all, and are reduced to weak Popov form (Mulders and
    /// Storjohann 2003).
    pub fn moving_lines(&self) -> [Vec<[u64; 3]>; 2] {
        let (field, [(f0, g0), (f1, g1)]) = (self.field, &self.fractions);
        let (h0, h1) = cancel(field, g0, g1);
        let minus = |poly: &[u64]| scale(field, poly, field.neg(1));
        let interleaved = |parts: [&[u64]; 3]| {
            let length = parts.iter().map(|part| part.len()).max().unwrap_or(0);
            trimmed(
                (0..3 * length).map(|i| parts[i % 3].get(i / 3).copied().unwrap_or(0)).collect(),
            )
        };
        let generators = [
            interleaved([g0, &[], &minus(f0)]),
            interleaved([&[], g1, &minus(f1)]),
            interleaved([&mul(field, f1, &h0), &minus(&mul(field, f0, &h1)), &[]]),
        ];
        // At most one row ends in each of the three positions.
        let mut rows: [Vec<u64>; 3] = Default::default();
        for mut row in generators {
            while let Some(&leading) = row.last() {
                let other = &mut rows[row.len() % 3];
                if other.is_empty() || other.len() > row.len() {
                    std::mem::swap(other, &mut row);
                    continue;
                }
                let shift = row.len() - other.len();
                vector::scale(field, &mut row, other[other.len() - 1]);
                vector::add_scaled(field, &mut row[shift..], field.neg(leading), other);
                row = trimmed(row);
            }
        }
        rows.sort_by_key(Vec::len);
        let triple = |chunk: &[u64]| [0, 1, 2].map(|i| chunk.get(i).copied().unwrap_or(0));
        [1, 2].map(|i| rows[i].chunks(3).map(triple).collect())
    }
}
