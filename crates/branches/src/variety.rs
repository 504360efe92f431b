//! The variety of a map: every choice of signs for its roots, and every solution of its ties.

use crate::numbers::NumberField;
use implicitize_algebra::{Fraction, Poly, gcd};
use implicitize_base::{Control, Error, Result};
use implicitize_syntax::{AlgebraicMap, Meaning, Role, sides};

/// The most branches of all roots together. A fibre is a polynomial of this degree.
const MAX_BRANCHES: u64 = 512;

/// What to do with constants that depend on others, as `sqrt(a^2 + b^2)` does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dependent {
    /// Forget the relations. What holds for all values holds for the true ones.
    Freed,
    /// Eliminate them, as parameters.
    Eliminated,
}

/// A variable that is a root.
#[derive(Clone, Debug)]
pub(crate) struct Root<F> {
    pub variable: usize,
    pub radicand: F,
    pub index: u32,
}

/// The variables of its polynomials are the parameters, then the constants, then the numbers.
#[derive(Clone, Debug)]
pub(crate) struct Variety {
    pub parameters: usize,
    pub constants: usize,
    /// The symbol of the map that each variable is.
    pub symbols: Vec<usize>,
    pub numbers: NumberField,
    pub fractions: Vec<Fraction>,
    /// Each comes after those in its radicand.
    pub roots: Vec<Root<Fraction>>,
    /// The squarefree equations of the text.
    pub ties: Vec<Poly>,
    /// What must not be zero: denominators, radicands, and the equations of branches that are not real.
    pub poles: Vec<Poly>,
    /// The parameters that are no roots, and that the ties depend on.
    pub tied: Vec<usize>,
}

/// The constants that depend on others, each with its relation in the symbols of the map.
pub(crate) fn dependent_constants(map: &AlgebraicMap) -> Vec<(usize, Poly)> {
    let needed = map.needed();
    let is_constant = |v: usize| needed[v] && map.symbols[v].role == Role::Constant;
    let is_root = |v: usize| matches!(map.symbols[v].meaning, Meaning::Root(..));
    let roots = (0..needed.len()).filter(|&v| is_constant(v) && is_root(v));
    let mut dependent: Vec<(usize, Poly)> =
        roots.filter_map(|v| Some((v, map.relation(v)?))).collect();
    for tie in map.ties.iter().map(|tie| &tie.numerator).filter(|tie| !has_parameter(map, tie)) {
        let is_open = |&v: &usize| is_constant(v) && dependent.iter().all(|&(w, _)| w != v);
        let candidates = (0..needed.len()).rev().filter(|&v| tie.degree_in(v) > 0).filter(is_open);
        let chosen = candidates.min_by_key(|&v| tie.degree_in(v));
        dependent.extend(chosen.map(|v| (v, tie.clone())));
    }
    dependent
}

fn has_parameter(map: &AlgebraicMap, poly: &Poly) -> bool {
    map.symbols
        .iter()
        .zip(poly.monomials().degrees())
        .any(|(symbol, e)| e > 0 && symbol.role == Role::Parameter)
}

impl Variety {
    /// The variety without the zeros of the polynomials `excluded`, which are in the symbols of the map.
    pub fn new(
        map: &AlgebraicMap,
        treatment: Dependent,
        excluded: &[Poly],
        control: &Control,
    ) -> Result<Self> {
        let dependent = dependent_constants(map);
        let mut roles: Vec<Role> = map.symbols.iter().map(|symbol| symbol.role).collect();
        let mut ties: Vec<&Fraction> =
            map.ties.iter().filter(|tie| !tie.numerator.is_zero()).collect();
        match treatment {
            Dependent::Freed => {
                ties.retain(|tie| dependent.iter().all(|(_, own)| *own != tie.numerator))
            }
            Dependent::Eliminated => {
                dependent.iter().for_each(|&(v, _)| roles[v] = Role::Parameter)
            }
        }
        let needed = map.needed();
        let with_role =
            |role| (0..needed.len()).filter(|&v| needed[v] && roles[v] == role).collect::<Vec<_>>();
        let [parameters, constants, numbers] =
            [Role::Parameter, Role::Constant, Role::Number].map(with_role);
        let symbols = [&parameters[..], &constants, &numbers].concat();
        let arrange = |poly: &Poly| {
            Poly::new(&poly.monomials().project(&symbols), poly.coefficients().to_vec())
        };
        let arranged = |f: &Fraction| Fraction {
            numerator: arrange(&f.numerator),
            denominator: arrange(&f.denominator),
        };

        let root = |(variable, &v): (usize, &usize)| match &map.symbols[v].meaning {
            Meaning::Root(radicand, index) => {
                Some(Root { variable, radicand: arranged(radicand), index: *index })
            }
            _ => None,
        };
        let roots: Vec<Root<Fraction>> = parameters.iter().enumerate().filter_map(root).collect();
        if roots.iter().map(|root| u64::from(root.index)).fold(1, u64::saturating_mul)
            > MAX_BRANCHES
        {
            return Err(Error::limit(format!(
                "the roots have more branches than the limit of {MAX_BRANCHES}"
            )));
        }
        let in_ties = map.reached(&sides(ties.iter().copied()), Meaning::is_algebraic);
        let is_tied =
            |&v: &usize| in_ties[parameters[v]] && roots.iter().all(|root| root.variable != v);
        let denominators = map.fractions.iter().chain(ties.iter().copied()).map(|f| &f.denominator);
        let radicands = sides(roots.iter().map(|root| &root.radicand)).into_iter().cloned();
        let mut poles = Vec::new();
        for pole in
            denominators.chain(excluded).map(arrange).chain(radicands).map(|pole| pole.primitive())
        {
            poles.extend((!pole.is_constant() && !poles.contains(&pole)).then_some(pole));
        }
        let squarefree = |tie: &&Fraction| gcd::squarefree_part(&arrange(&tie.numerator), control);
        Ok(Self {
            parameters: parameters.len(),
            constants: constants.len(),
            numbers: NumberField::new(map, &numbers, control)?,
            fractions: map.fractions.iter().map(arranged).collect(),
            ties: ties.iter().map(squarefree).collect::<Result<_>>()?,
            tied: (0..parameters.len()).filter(is_tied).collect(),
            poles,
            roots,
            symbols,
        })
    }

    /// The equation of each root, and then the ties.
    pub fn equations(&self) -> Vec<Poly> {
        let of_root = |Root { variable, radicand, index }: &Root<Fraction>| {
            let power = Poly::variable(self.symbols.len(), *variable).pow(*index);
            &(&power * &radicand.denominator) - &radicand.numerator
        };
        self.roots.iter().map(of_root).chain(self.ties.iter().cloned()).collect()
    }

    /// A polynomial in the symbols of the map, in the variables here.
    pub fn arranged(&self, poly: &Poly) -> Poly {
        Poly::new(&poly.monomials().project(&self.symbols), poly.coefficients().to_vec())
    }

    /// A polynomial in the coordinates, constants and numbers, in the coordinates and all `count`
    /// symbols of the map.
    pub fn in_symbols(&self, poly: &Poly, count: usize) -> Poly {
        let coordinates = self.fractions.len();
        poly.map_exponents(coordinates + count, |old, new| {
            new[..coordinates].copy_from_slice(&old[..coordinates]);
            let places = self.symbols[self.parameters..].iter();
            places.zip(&old[coordinates..]).for_each(|(&v, &e)| new[coordinates + v] = e);
        })
    }

    /// A polynomial in the coordinates and the symbols of the map, in the coordinates and the variables here.
    pub fn in_variables(&self, poly: &Poly) -> Poly {
        let coordinates = self.fractions.len();
        let places: Vec<usize> =
            (0..coordinates).chain(self.symbols.iter().map(|v| coordinates + v)).collect();
        Poly::new(&poly.monomials().project(&places), poly.coefficients().to_vec())
    }
}
