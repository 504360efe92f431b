//! Input and results as polynomials over the user's prime field.

use crate::budget::Budget;
use crate::lift::Work;
use crate::route::{Goal, Route};
use crate::system::System;
use crate::{Divisors, Lifted};
use implicitize_algebra::{
    Embedding, Field, Fraction, IBig, ModPoly, MonomialOrder, Poly, RationalMap, is_prime,
};
use implicitize_base::{Control, Error, Result, option};

/// The integers modulo a prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrimeField(pub(super) Field);

impl PrimeField {
    /// The field with `modulus` elements, unless that is no prime of up to 62 bits.
    pub fn new(modulus: u64) -> Result<Self> {
        if modulus >> 62 > 0 {
            let name = option("modulus");
            return Err(Error::input(format!("{name} is {modulus}, which has more than 62 bits")));
        }
        if !is_prime(modulus) {
            let name = option("modulus");
            return Err(Error::input(format!("{name} is {modulus}, which is not a prime")));
        }
        Ok(Self(Field::new(modulus)))
    }

    /// The polynomial whose coefficients are the integers of least size with these residues.
    pub(super) fn integers(self, poly: &ModPoly) -> Poly {
        poly.map(|&c| IBig::from(self.0.signed(c)))
    }

    /// The polynomial with each coefficient replaced by its residue of least size.
    pub fn reduce(self, poly: &Poly) -> Poly {
        self.integers(&poly.modulo(self.0))
    }

    /// The polynomials of `system`, with the work behind them.
    pub(super) fn result(self, polys: &[ModPoly], work: Work) -> Lifted {
        let polys = polys.iter().map(|poly| self.integers(poly)).collect();
        Lifted { polys, primes: 1, work, ..Lifted::default() }
    }

    /// A value for each real square root: the lesser of its two, which a note tells.
    fn embedding(self, radicands: &[IBig], control: &Control) -> Result<Embedding> {
        let (field, p) = (self.0, self.0.modulus());
        let root = |radicand: &IBig| {
            let root = field.sqrt(field.reduce_big(radicand)).ok_or_else(|| {
                Error::no_answer(format!("sqrt({radicand}) does not exist modulo {p}"))
                    .with_help("take another prime, or name the root and give its equation")
            })?;
            control.note(format_args!("sqrt({radicand}) is taken to be {root} modulo {p}"));
            Ok(root)
        };
        Ok(Embedding { field, roots: radicands.iter().map(root).collect::<Result<_>>()? })
    }

    fn refuse_angles(self) -> Result<()> {
        if self.0.modulus() == 2 {
            return Err(Error::no_answer("sines and cosines have no meaning modulo 2"));
        }
        Ok(())
    }

    fn zero_denominator(self, what: impl std::fmt::Display) -> Error {
        Error::input(format!("{what} has a denominator that is zero modulo {}", self.0.modulus()))
    }

    /// A map with no square roots that is defined over this field, and equals `map` there.
    pub(super) fn map(self, map: &RationalMap, control: &Control) -> Result<RationalMap> {
        if map.parameters.iter().any(|parameter| parameter.kind.is_angle()) {
            self.refuse_angles()?;
        }
        let mut map = map.half_angle(control)?;
        let embedding = self.embedding(&std::mem::take(&mut map.radicands), control)?;
        for (name, fraction) in map.coordinates.iter().zip(&mut map.fractions) {
            let [numerator, denominator] =
                [&fraction.numerator, &fraction.denominator].map(|part| embedding.reduce(part));
            if denominator.is_zero() {
                return Err(self.zero_denominator(format_args!("`{name}`")));
            }
            if !embedding.roots.is_empty() {
                let [numerator, denominator] = [numerator, denominator].map(|f| self.integers(&f));
                *fraction = Fraction { numerator, denominator };
            }
        }
        Ok(map)
    }

    /// The reduced basis of the ideal of `generators`, which were made from the equations `system`.
    pub fn basis(
        self,
        system: &implicitize_algebra::System,
        generators: &[Poly],
        goal: Goal,
        control: &Control,
    ) -> Result<Lifted> {
        let has_angles = system.radicands.last() == Some(&IBig::NEG_ONE);
        if has_angles {
            self.refuse_angles()?;
        }
        let real = &system.radicands[..system.radicands.len() - usize::from(has_angles)];
        let embedding = self.embedding(real, control)?;
        // This field may lack `i`, so that becomes a first variable, to be eliminated.
        let reduce = |poly: &Poly| {
            embedding.reduce(&poly.map_exponents(poly.variables(), |old, new| {
                new.copy_from_slice(old);
                new.rotate_right(usize::from(has_angles));
            }))
        };
        if let Some(i) = system.denominators.iter().position(|poly| reduce(poly).is_zero()) {
            return Err(self.zero_denominator(format_args!("equation {}", i + 1)));
        }
        if system.divisors.iter().any(|poly| reduce(poly).is_zero()) {
            return Err(self.zero_denominator("an equation"));
        }
        let mut polys: Vec<ModPoly> = generators.iter().map(reduce).collect();
        let Some(variables) = polys.iter().find(|f| !f.is_zero()).map(ModPoly::variables) else {
            return Ok(self.result(&[], Work::default()));
        };
        if has_angles {
            let relation = &Poly::variable(variables, 0).pow(2) + &Poly::constant(variables, 1);
            polys.push(relation.modulo(self.0));
        }
        let goal = goal.eliminate(goal.eliminated + usize::from(has_angles));
        let budget = &Budget::unlimited(control);
        let (basis, route) = Route::learn(self.0, System::of(variables, polys), goal, budget)?;
        Ok(self.result(&basis.polys(), Work { columns: route.columns(), is_interpolated: false }))
    }

    /// The remainder of `dividend` by a monic Groebner `basis`. The denominator is a number, and there
    /// are no square roots.
    pub fn normal_form(
        self,
        dividend: &Fraction,
        basis: &[Poly],
        order: MonomialOrder,
        control: &Control,
    ) -> Result<Poly> {
        let field = self.0;
        let denominator = dividend.denominator.modulo(field);
        let Some(&denominator) = denominator.coefficients().first() else {
            return Err(self.zero_denominator("the polynomial"));
        };
        let scaled = dividend.numerator.scale(&field.inv(denominator).into());
        let divisors = Divisors::new(basis, scaled.variables(), &[], order).modulo(field);
        Ok(self.reduce(&divisors.remainder(&scaled, control)?.0))
    }
}
