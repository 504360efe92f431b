//! Where integer polynomials meet fractions: as coefficients, and as values of variables.

use crate::poly::Poly;
use dashu_base::Gcd;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

impl Poly {
    /// The sum of terms with rational coefficients, over their least common denominator.
    pub fn from_rational_terms(variables: usize, terms: &[(RBig, Vec<u32>)]) -> (Self, UBig) {
        let mut common = UBig::ONE;
        for (coefficient, _) in terms {
            let below = coefficient.denominator();
            common *= below / (&common).gcd(below);
        }
        let cleared = terms.iter().map(|(c, e)| (e, c.numerator() * (&common / c.denominator())));
        (Self::from_terms(variables, cleared), common)
    }

    /// The polynomial with `values` for some variables, over a denominator, in lowest terms.
    pub fn at_rationals(&self, values: &[(usize, RBig)]) -> (Self, UBig) {
        let mut poly = self.clone();
        let mut denominator = UBig::ONE;
        for (variable, value) in values {
            // For the value p/q and the degree d, the power e becomes p^e q^(d - e), over q^d.
            let degree = poly.degree_in(*variable) as usize;
            let mut powers = FxHashMap::<usize, IBig>::default();
            let substituted = poly.terms().map(|(exponents, coefficient)| {
                let mut rest = exponents.to_vec();
                let e = std::mem::take(&mut rest[*variable]) as usize;
                let power = || value.numerator().pow(e) * value.denominator().pow(degree - e);
                (rest, coefficient * &*powers.entry(e).or_insert_with(power))
            });
            poly = Self::from_terms(self.variables(), substituted);
            denominator *= value.denominator().pow(degree);
        }
        let common = poly.content().gcd(&denominator);
        (poly.map(|c| c / &common), denominator / &common)
    }
}
