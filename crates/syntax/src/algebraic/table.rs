//! The symbols that a text needs, which are found while it is evaluated.
//!
//! A late `cos(t/3)` changes the variable that an earlier `cos(t/2)` should have been written in,
//! and a late `log(t - 1)` splits an earlier `log(t^2 - 1)`. The table then turns stale, and the
//! text is evaluated again with what it has learned.

use super::map::{Meaning, Role, Symbol};
use crate::write::write_polynomial;
use dashu_base::{Abs, Gcd, UnsignedAbs};
use implicitize_algebra::{Fraction, IBig, MonomialOrder, Poly, RBig, UBig, gcd};
use implicitize_base::{Control, Error, Result};
use rustc_hash::FxHashMap;

/// Powers of numbers below this are taken out of an integer, so that `sqrt(12)` is `2*sqrt(3)`.
const TRIAL_BOUND: u32 = 1 << 10;
/// The sign of a number is believed if cancellation leaves this fraction of its terms.
const CLEAR_SIGN: f64 = 1e-9;

/// The kinds of function whose arguments are whole multiples of one unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Family {
    Angle,
    Exponential,
    RootOfUnity,
    Root,
}

/// The greatest common divisor of some multiples of one term, and the largest of them.
struct Unit {
    size: RBig,
    largest: RBig,
}

pub(super) struct Table {
    /// The number of variables of every polynomial, of which the first are the `symbols`.
    pub capacity: usize,
    pub symbols: Vec<Symbol>,
    /// Whether this evaluation has used something that has since been refined.
    pub is_stale: bool,
    /// Whether a symbol found no room.
    pub is_full: bool,
    /// The value of each symbol that is a real number.
    values: Vec<Option<f64>>,
    positions: FxHashMap<Meaning, usize>,
    units: FxHashMap<(Family, Fraction), Vec<Unit>>,
    /// Pairwise coprime integers and squarefree polynomials, of which all radicands and arguments of
    /// logarithms are products.
    base: Vec<Poly>,
    decompositions: FxHashMap<Poly, Vec<(Poly, u32)>>,
}

impl Table {
    pub fn new(capacity: usize, free: Vec<Symbol>) -> Self {
        Self {
            capacity,
            values: vec![None; free.len()],
            symbols: free,
            is_stale: false,
            is_full: false,
            positions: FxHashMap::default(),
            units: FxHashMap::default(),
            base: Vec::new(),
            decompositions: FxHashMap::default(),
        }
    }

    /// The position of the symbol with this meaning, which is added if it is new.
    pub fn symbol(
        &mut self,
        meaning: Meaning,
        name: impl FnOnce(&Self) -> String,
    ) -> Result<usize> {
        if let Some(&position) = self.positions.get(&meaning) {
            return Ok(position);
        }
        let position = self.next_position()?;
        let least = if meaning.is_algebraic() { Role::Number } else { Role::Constant };
        let role =
            meaning.polynomials().into_iter().map(|poly| self.role(poly)).fold(least, Role::max);
        let name = name(self);
        self.values.push(self.value_of(&meaning).filter(|value| value.is_finite()));
        self.positions.insert(meaning.clone(), position);
        self.symbols.push(Symbol { name, role, meaning });
        Ok(position)
    }

    /// The position that the next new symbol gets.
    pub fn next_position(&mut self) -> Result<usize> {
        self.is_full = self.symbols.len() == self.capacity;
        if self.is_full { Err(Error::limit("too many symbols")) } else { Ok(self.symbols.len()) }
    }

    /// The symbol with this name. A zero is looked up so, since its meaning holds its own position.
    pub fn zero_named(&self, name: &str) -> Option<usize> {
        self.symbols.iter().position(|s| s.name == name && matches!(s.meaning, Meaning::Zero(..)))
    }

    /// The symbols that occur in `poly`.
    pub fn occurring<'a>(
        &'a self,
        poly: &Poly,
    ) -> impl Iterator<Item = (usize, &'a Symbol)> + use<'a> {
        let degrees = poly.monomials().degrees();
        self.symbols.iter().enumerate().filter(move |&(v, _)| degrees[v] > 0)
    }

    pub fn role(&self, poly: &Poly) -> Role {
        self.occurring(poly).map(|(_, symbol)| symbol.role).max().unwrap_or(Role::Number)
    }

    /// The value of a polynomial in real numbers, unless cancellation hides even its sign.
    pub fn value(&self, poly: &Poly) -> Option<f64> {
        let (mut sum, mut size) = (0.0, 0.0);
        for (exponents, coefficient) in poly.terms() {
            let mut term = coefficient.to_f64().value();
            for (value, &e) in self.values.iter().zip(exponents).filter(|&(_, &e)| e > 0) {
                term *= (*value)?.powi(e as i32);
            }
            sum += term;
            size += term.abs();
        }
        (sum.abs() >= CLEAR_SIGN * size).then_some(sum)
    }

    fn value_of(&self, meaning: &Meaning) -> Option<f64> {
        let of = |f: &Fraction| Some(self.value(&f.numerator)? / self.value(&f.denominator)?);
        Some(match meaning {
            Meaning::Free(_) => return None,
            Meaning::Pi => std::f64::consts::PI,
            Meaning::Exp(f) => of(f)?.exp(),
            Meaning::Log(f) => of(f)?.abs().ln(),
            Meaning::HalfTangent(f, _) => (of(f)? / 2.0).tan(),
            Meaning::Angle([cos, sin]) => of(sin)?.atan2(of(cos)?),
            Meaning::Abs(f) => of(f)?.abs(),
            Meaning::Root(f, index) => of(f)?.powf(1.0 / f64::from(*index)),
            Meaning::Zero(_, value) => {
                let [real, imaginary] = (*value)?.map(f64::from);
                (imaginary == 0.0).then_some(real)?
            }
        })
    }

    /// Whether the symbol is a number that is not real, or is made of one.
    pub fn is_complex(&self, v: usize) -> bool {
        let meaning = &self.symbols[v].meaning;
        let is_itself = match meaning {
            Meaning::Root(f, index) if self.symbols[v].role == Role::Number => {
                let radicand = self.value(&f.numerator).zip(self.value(&f.denominator));
                index % 2 == 0 && radicand.is_some_and(|(above, below)| above * below < 0.0)
            }
            Meaning::Zero(_, Some([_, imaginary])) => f64::from(*imaginary) != 0.0,
            _ => false,
        };
        let has_complex =
            |poly: &Poly| self.occurring(poly).any(|(w, _)| w < v && self.is_complex(w));
        is_itself || meaning.polynomials().into_iter().any(has_complex)
    }

    /// The fraction as an expression in the names of the symbols.
    pub fn text(&self, Fraction { numerator, denominator }: &Fraction) -> String {
        let mut names: Vec<String> =
            self.symbols.iter().map(|symbol| symbol.name.clone()).collect();
        names.resize(self.capacity, String::new());
        let [above, below] = [numerator, denominator]
            .map(|poly| write_polynomial(poly, &names, 0, MonomialOrder::Grevlex));
        let bracketed =
            |text: String, is_needed: bool| if is_needed { format!("({text})") } else { text };
        if below == "1" {
            return above;
        }
        let is_atom = below.chars().all(char::is_alphanumeric);
        format!("{}/{}", bracketed(above, numerator.term_count() > 1), bracketed(below, !is_atom))
    }

    /// A unit of which `multiple` is a whole multiple, shared with the other multiples of `term` in
    /// this family. It is positive. Multiples that would be more than `most` units get a new one.
    pub fn unit(&mut self, family: Family, term: &Fraction, multiple: &RBig, most: i64) -> RBig {
        let units = self.units.entry((family, term.clone())).or_default();
        let multiple = multiple.clone().abs();
        for unit in units.iter_mut() {
            let size = rational_gcd(&unit.size, &multiple);
            let largest = unit.largest.clone().max(multiple.clone());
            if &largest / &size <= RBig::from(most) {
                self.is_stale |= size != unit.size;
                *unit = Unit { size: size.clone(), largest };
                return size;
            }
        }
        units.push(Unit { size: multiple.clone(), largest: multiple.clone() });
        multiple
    }

    /// Whether the multiples of some term have several units, whose functions pass for unrelated.
    pub fn has_split_units(&self) -> bool {
        self.units.values().any(|units| units.len() > 1)
    }

    /// A positive integer or a primitive polynomial as a product of powers of the base.
    pub fn factors(&mut self, poly: &Poly, control: &Control) -> Result<Vec<(Poly, i64)>> {
        if !self.decompositions.contains_key(poly) {
            let parts = match poly.degree() {
                0 => integer_parts(poly.coefficients()[0].clone().unsigned_abs(), self.capacity),
                1 => vec![(poly.clone(), 1)],
                _ => gcd::Ring::new(&[], control).squarefree_decomposition(poly)?,
            };
            for (part, _) in &parts {
                self.include(part.clone(), control)?;
            }
            self.decompositions.insert(poly.clone(), parts);
        }
        let mut factors: Vec<(Poly, i64)> = Vec::new();
        for (part, power) in &self.decompositions[poly] {
            let mut rest = part.clone();
            for member in
                self.base.iter().filter(|member| member.is_constant() == part.is_constant())
            {
                while let Some(quotient) = rest.divide(member) {
                    factors.push((member.clone(), (*power).into()));
                    rest = quotient;
                }
            }
        }
        Ok(factors)
    }

    /// Refines the base until `poly` is a product of its members.
    fn include(&mut self, poly: Poly, control: &Control) -> Result<()> {
        let one = Poly::constant(self.capacity, 1);
        let mut pending = vec![poly];
        'pending: while let Some(poly) = pending.pop() {
            if poly == one || self.base.contains(&poly) {
                continue;
            }
            for position in 0..self.base.len() {
                let member = &self.base[position];
                let common = match (member.degree(), poly.degree()) {
                    (0, 0) => Poly::constant(self.capacity, member.content().gcd(poly.content())),
                    (0, _) | (_, 0) | (1, 1) => continue,
                    _ => gcd::gcd(member, &poly, control)?,
                };
                if common == *member {
                    pending.push(gcd::quotient(&poly, &common));
                    continue 'pending;
                }
                if common != one {
                    let member = self.base.remove(position);
                    pending.extend([
                        gcd::quotient(&member, &common),
                        gcd::quotient(&poly, &common),
                        common,
                    ]);
                    self.is_stale = true;
                    continue 'pending;
                }
            }
            self.base.push(poly);
        }
        Ok(())
    }
}

pub(super) fn rational_gcd(a: &RBig, b: &RBig) -> RBig {
    let cross = |x: &RBig, y: &RBig| x.numerator().unsigned_abs() * y.denominator();
    RBig::from_parts(cross(a, b).gcd(cross(b, a)).into(), a.denominator() * b.denominator())
}

/// Coprime integers with their exponents, none a power that trial division or a few roots can see.
fn integer_parts(mut n: UBig, variables: usize) -> Vec<(Poly, u32)> {
    let mut by_exponent = std::collections::BTreeMap::<u32, UBig>::new();
    for d in (2..TRIAL_BOUND).map(UBig::from) {
        if d > n {
            break;
        }
        if let Some(count) = n.remove(&d).filter(|&count| count > 0) {
            *by_exponent.entry(count as u32).or_insert(UBig::ONE) *= d;
        }
    }
    let mut exponent = 1;
    for index in [2, 3, 5, 7] {
        while !n.is_one() && n.nth_root(index).pow(index) == n {
            n = n.nth_root(index);
            exponent *= index as u32;
        }
    }
    if !n.is_one() {
        *by_exponent.entry(exponent).or_insert(UBig::ONE) *= n;
    }
    by_exponent
        .into_iter()
        .map(|(e, part)| (Poly::constant(variables, IBig::from(part)), e))
        .collect()
}
