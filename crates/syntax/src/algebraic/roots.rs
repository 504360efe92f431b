//! Rational powers and absolute values.
//!
//! Whole powers are taken out of a radicand, and what remains gets one symbol for all its roots. That
//! is only a simplification: which roots depend on each other is decided later, and for certain.

use super::arithmetic::Arithmetic;
use super::map::{Meaning, Role};
use super::table::{Family, rational_gcd};
use crate::exact::{Product, exact_root, small};
use crate::limits::MAX_DEGREE;
use dashu_base::{Abs, Gcd};
use implicitize_algebra::{Fraction, IBig, Poly, RBig};
use implicitize_base::{Error, Result};

impl Arithmetic<'_> {
    /// Whether the symbol is never negative. A symbolic constant is taken to be positive.
    fn is_positive(&self, v: usize) -> bool {
        let symbol = &self.table.symbols[v];
        let itself = self.monomial(v);
        let known = self.signs.get(&itself).copied();
        known.or(self.table.value(&itself).map(|value| value > 0.0)).unwrap_or_else(|| match symbol
            .meaning
        {
            Meaning::Free([low, high]) => {
                let has_no_range = f64::from(low).is_infinite() && f64::from(high).is_infinite();
                f64::from(low) >= 0.0 || has_no_range && symbol.role == Role::Constant
            }
            Meaning::Exp(_) | Meaning::Abs(_) => true,
            Meaning::Root(_, index) => index % 2 == 0 && !self.table.is_complex(v),
            _ => false,
        })
    }

    /// Whether the polynomial is positive or negative, where that is plain to see.
    pub(super) fn sign(&mut self, poly: &Poly) -> Option<bool> {
        let known = self.signs.get(poly).copied();
        if let Some(sign) = known.or(self.table.value(poly).map(|value| value > 0.0)) {
            return Some(sign);
        }
        let is_odd = |&v: &usize| poly.monomials().iter().any(|e| e[v] % 2 == 1);
        let odd: Vec<usize> = (0..self.table.symbols.len()).filter(is_odd).collect();
        let is_plain = poly.coefficients().iter().all(|c| *c > IBig::ZERO)
            && odd.iter().all(|&v| self.is_positive(v))
            && !self.is_complex(poly);
        for v in odd.into_iter().filter(|_| is_plain) {
            let symbol = &self.table.symbols[v];
            if matches!(symbol.meaning, Meaning::Free([low, _]) if f64::from(low).is_infinite())
                && symbol.role == Role::Constant
            {
                self.note(format!("the constant {} is taken to be positive", symbol.name));
            }
        }
        is_plain.then_some(true)
    }

    pub(super) fn is_complex(&self, poly: &Poly) -> bool {
        self.table.occurring(poly).any(|(v, _)| self.table.is_complex(v))
    }

    /// Records that the formulas are real only where this product is positive.
    pub(super) fn require_positive(
        &mut self,
        is_negated: bool,
        factors: &[(Poly, i64)],
    ) -> Result<()> {
        let (mut product, mut is_positive, mut open) = (self.number(1), !is_negated, Vec::new());
        for (factor, _) in factors.iter().filter(|(_, exponent)| exponent % 2 != 0) {
            match self.sign(factor) {
                Some(sign) => is_positive ^= !sign,
                None => {
                    let power = self.ring.product_of(factor.clone())?;
                    product = self.ring.multiply(product, &power)?;
                    open.push(factor);
                }
            }
        }
        match open[..] {
            [] if is_positive => return Ok(()),
            [] => {
                return Err(Error::no_answer(
                    "this is never real: what it is taken of is negative",
                ));
            }
            [factor] => drop(self.signs.insert(factor.clone(), is_positive)),
            _ => {}
        }
        let product = if is_positive { product } else { self.negated(product) };
        let condition = self.ring.fraction(&product)?;
        self.conditions.extend((!self.conditions.contains(&condition)).then_some(condition));
        Ok(())
    }

    pub(super) fn abs(&mut self, a: Product) -> Result<Product> {
        let a = self.reduced(a)?;
        let mut value = self.number(a.scale.clone().abs());
        for (factor, exponent) in self.factors(&a)? {
            let power = self.abs_power(&factor, exponent)?;
            value = self.multiply(value, &power)?;
        }
        Ok(value)
    }

    /// `|factor|^exponent`.
    pub(super) fn abs_power(&mut self, factor: &Poly, exponent: i64) -> Result<Product> {
        if self.is_complex(factor) {
            return Err(not_real());
        }
        let sign = if exponent % 2 == 0 { Some(true) } else { self.sign(factor) };
        if let Some(is_positive) = sign {
            let power = self.power_of(factor, exponent)?;
            return Ok(if is_positive { power } else { self.negated(power) });
        }
        let inside = self.whole(factor.clone());
        let meaning = match self.table.role(factor) {
            Role::Parameter => Meaning::Root(self.whole(factor.pow(2)), 2),
            _ => Meaning::Abs(inside.clone()),
        };
        let size = self.table.symbol(meaning, |table| format!("abs({})", table.text(&inside)))?;
        let rest = self.power_of(factor, exponent - 1)?;
        self.multiply(rest, &self.variable(size))
    }

    /// The principal value of `base^exponent`. `text` is that of the power, for notes.
    pub(super) fn rational_power(
        &mut self,
        base: Product,
        exponent: &RBig,
        text: &str,
    ) -> Result<Product> {
        let (above, index) =
            (small(exponent.numerator())?, small(&exponent.denominator().clone().into())?);
        let base = self.reduced(base)?;
        if index == 1 || base.scale.is_zero() {
            return self.whole_power(base, above);
        }
        let factors = self.factors(&base)?;
        let role = factors.iter().map(|(factor, _)| self.table.role(factor)).max();
        let is_number = role.is_none_or(|role| role == Role::Number);
        if factors.iter().any(|(factor, _)| self.is_complex(factor)) {
            return Err(not_real());
        }
        let is_even = index % 2 == 0;
        let is_negative = base.scale < RBig::ZERO;
        if is_even && !is_number {
            if self.may_assume && base.factors.is_empty() && !is_negative {
                self.assume_positive(&base, index, text);
            }
            self.require_positive(is_negative, &factors)?;
        }
        let mut outside = self.number(1);
        let mut inside = Vec::new();
        for (factor, power) in factors {
            let whole = if is_even {
                self.abs_power(&factor, power / index)?
            } else {
                self.power_of(&factor, power / index)?
            };
            outside = self.multiply(outside, &whole)?;
            inside.extend((power % index != 0).then_some((factor, power % index)));
        }
        let root = self.root_of_remainder(base.scale, inside, index)?;
        let root = self.multiply(outside, &root)?;
        self.whole_power(root, above)
    }

    /// With no range, `sqrt(t^2)` is read as `t`.
    fn assume_positive(&mut self, monomial: &Product, index: i64, text: &str) {
        for &(v, exponent) in &monomial.exponents {
            let symbol = &self.table.symbols[v];
            let has_no_range = matches!(symbol.meaning, Meaning::Free(ends) if ends.iter().all(|&e| f64::from(e).is_infinite()));
            let loses_sign = exponent % index == 0 && exponent / index % 2 != 0;
            let is_open = !self.signs.contains_key(&self.monomial(v));
            if symbol.role == Role::Parameter && has_no_range && loses_sign && is_open {
                self.note(format!("{text} is read for {} >= 0", symbol.name));
                self.assumed_positive.push(v);
                self.signs.insert(self.monomial(v), true);
                self.conditions.push(self.whole(self.monomial(v)));
            }
        }
    }

    /// The root of `scale` times powers whose exponents are smaller than the index.
    fn root_of_remainder(
        &mut self,
        mut scale: RBig,
        factors: Vec<(Poly, i64)>,
        index: i64,
    ) -> Result<Product> {
        let mut root = self.number(1);
        let mut kept = Vec::new();
        let shared = factors.iter().fold(index.unsigned_abs(), |d, (_, e)| d.gcd(e.unsigned_abs()));
        let is_nested = |(factor, _): &(Poly, i64)| {
            self.table.occurring(factor).any(|(_, symbol)| symbol.meaning.is_algebraic())
        };
        if !factors.is_empty() && (shared > 1 || factors.iter().any(is_nested)) {
            self.split_roots();
        }
        for (factor, exponent) in factors {
            let is_separate = *self.splits_roots && self.table.role(&factor) < Role::Parameter;
            match self.sign(&factor).filter(|_| is_separate) {
                Some(is_positive) => {
                    let size = if is_positive { factor } else { -&factor };
                    scale *= RBig::from(if is_positive || exponent % 2 == 0 { 1 } else { -1 });
                    let power = self.root_symbol(self.whole(size), exponent, index)?;
                    root = self.multiply(root, &power)?;
                }
                None => kept.push((factor, exponent)),
            }
        }
        if index % 2 == 1 && scale < RBig::ZERO {
            (scale, root) = (-scale, self.negated(root));
        }
        if kept.is_empty() {
            let of_scale = self.number_root(&scale, index)?;
            return self.multiply(root, &of_scale);
        }
        let size = scale.clone().abs();
        if *self.splits_roots || exact_root(&size, index as usize).is_some() {
            let of_size = self.number_root(&size, index)?;
            root = self.multiply(root, &of_size)?;
            scale /= size;
        }
        let mut radicand = self.number(scale);
        for (factor, exponent) in &kept {
            let base = self.ring.product_of(factor.clone())?;
            let power = self.ring.power(base, *exponent)?;
            radicand = self.ring.multiply(radicand, &power)?;
        }
        let radicand = self.ring.fraction(&radicand)?;
        for (factor, _) in kept {
            if *self.radicands.entry(factor).or_insert_with(|| radicand.clone()) != radicand {
                self.split_roots();
            }
        }
        let symbol = self.root_symbol(radicand, 1, index)?;
        self.multiply(root, &symbol)
    }

    /// Roots that depend on each other, as `sqrt(t)` and `sqrt(2t)` do, may do so by a number that is
    /// in no formula. It is there once their constant factors have roots of their own. Otherwise that
    /// would only make the field of the coefficients larger.
    fn split_roots(&mut self) {
        self.table.is_stale |= !*self.splits_roots;
        *self.splits_roots = true;
    }

    /// The principal root of a nonzero rational number.
    pub(super) fn number_root(&mut self, number: &RBig, index: i64) -> Result<Product> {
        let mut root = self.number(1);
        let mut imaginary = (*number < RBig::ZERO).then(|| Poly::constant(self.table.capacity, -1));
        for (factor, exponent) in self.number_factors(number)? {
            let power = match &mut imaginary {
                // `sqrt(-3)` is one number, of degree 2.
                Some(radicand) if index == 2 && exponent % 2 != 0 => {
                    *radicand = &*radicand * &factor;
                    self.power_of(&factor, exponent.div_euclid(2))?
                }
                _ => self.root_symbol(self.whole(factor), exponent, index)?,
            };
            root = self.multiply(root, &power)?;
        }
        let Some(radicand) = imaginary else { return Ok(root) };
        let power = self.root_symbol(self.whole(radicand), 1, index)?;
        self.multiply(root, &power)
    }

    /// `radicand^(above/index)`, as a power of the one root that the radicand has in this text.
    fn root_symbol(&mut self, radicand: Fraction, above: i64, index: i64) -> Result<Product> {
        let exponent = RBig::from(above) / RBig::from(index);
        let unit = rational_gcd(&exponent, &RBig::ONE);
        let unit = self.table.unit(Family::Root, &radicand, &unit, MAX_DEGREE);
        let common = small(&unit.denominator().clone().into())? as u32;
        let power = small((exponent / unit).numerator())?;
        if common == 1 {
            let radicand = self.of_fraction(&radicand)?;
            return self.whole_power(radicand, power);
        }
        let v = self.table.symbol(Meaning::Root(radicand.clone(), common), |table| match table
            .text(&radicand)
        {
            text if common == 2 => format!("sqrt({text})"),
            text if text.chars().all(char::is_alphanumeric) => format!("{text}^(1/{common})"),
            text => format!("({text})^(1/{common})"),
        })?;
        self.whole_power(self.variable(v), power)
    }
}

pub(super) fn not_real() -> Error {
    Error::input("this is taken of a number that is not real, so it has no principal real value")
}
