//! What is known in advance about the Hilbert function of a rational curve.

use crate::echelon::Echelon;
use implicitize_algebra::univariate::{cancel, div_rem, gcd, mul, sub_scaled, trimmed};
use implicitize_algebra::{Field, MapMod, Primes, RationalMap};
use implicitize_base::Random;

/// The highest degree at which a curve is interpolated by default. Past it only sparse curves have
/// ideals of a usable size, and elimination profits from their sparsity.
const MAX_DEGREE: usize = 64;

/// Whether the map has one parameter, no constants, and a degree that suits interpolation.
pub fn is_modest_curve(map: &RationalMap) -> bool {
    let is_modest = |degree: usize| degree <= MAX_DEGREE;
    (map.parameters.len(), map.constants.len()) == (1, 0)
        && map.polynomials().all(|poly| is_modest(poly.degree_in(0) as usize))
        && (Primes::new(&map.radicands).find_map(|embedding| map.modulo(&embedding)))
            .is_some_and(|curve| forms(&curve).iter().all(|f| is_modest(f.len().max(1) - 1)))
}

/// The least common denominator of a curve, and then the numerators over it.
fn forms(curve: &MapMod) -> Vec<Vec<u64>> {
    let field = curve.field();
    let mut forms = vec![vec![1]];
    for (f, g) in curve.fractions() {
        let (f, g) = cancel(field, &f.on_line(field, 0, &[1]), &g.on_line(field, 0, &[1]));
        let (spare, missing) = cancel(field, &forms[0], &g);
        forms.iter_mut().for_each(|form| *form = mul(field, form, &missing));
        forms.push(mul(field, &f, &spare));
    }
    forms
}

/// The points in which a random hyperplane meets a curve.
///
/// The curve gains at least as many independent monomials in a degree as these points impose
/// conditions on forms of that degree, and that number never falls.
pub struct Section {
    field: Field,
    forms: Vec<Vec<u64>>,
    /// The polynomial in the parameter whose roots are the points.
    points: Vec<u64>,
    /// A basis of the forms of the current degree, modulo `points`.
    span: Vec<Vec<u64>>,
    grows: bool,
}

impl Section {
    /// The section at degree zero, unless the hyperplane is special.
    pub fn new(curve: &MapMod, random: &mut Random) -> Option<Self> {
        let (field, forms) = (curve.field(), forms(curve));
        let add =
            |sum: Vec<u64>, form: &Vec<u64>| sub_scaled(field, &sum, field.random(random), form);
        let points = forms.iter().fold(Vec::new(), add);
        let is_general = points.len() > 1 && gcd(field, &points, &forms[0]).len() == 1;
        is_general.then(|| Self { field, forms, points, span: vec![vec![1]], grows: true })
    }

    /// Moves to the next degree, and returns the lower bound there.
    pub fn advance(&mut self) -> usize {
        let (field, count) = (self.field, self.points.len() - 1);
        if self.grows {
            let mut echelon = Echelon::new(field, count);
            for (form, known) in
                self.forms.iter().flat_map(|f| self.span.iter().map(move |s| (f, s)))
            {
                if echelon.rank() < count {
                    let mut product = div_rem(field, &mul(field, form, known), &self.points).1;
                    product.resize(count, 0);
                    echelon.insert(product);
                }
            }
            self.grows = self.span.len() < echelon.rank() && echelon.rank() < count;
            self.span = echelon.rows().map(|row| trimmed(row.into())).collect();
        }
        self.span.len()
    }
}

/// Whether a curve has no leading monomials past `degree`, given that it has none in that degree,
/// and the numbers of its standard monomials in that degree and the one before.
///
/// A count that stays at `c < degree` stays there for ever (Gotzmann 1978), so the curve has degree
/// at most `c`. Its own count equals its degree from there on (Gruson, Lazarsfeld and Peskine 1983).
pub fn is_finished(degree: u32, before: usize, now: usize) -> bool {
    now == before && now < degree as usize
}
