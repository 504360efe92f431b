//! Systems of equations as ideals: the generators that an elimination needs, and normal forms.

use dashu_base::{Gcd, UnsignedAbs};
use implicitize_algebra::{
    Fraction, IBig, MonomialOrder, Parameter, ParameterKind, Poly, System, Variables,
};
use implicitize_base::{Control, Error, Result};
use implicitize_groebner::Divisors;

/// Generators whose variables are those to drop, then those to keep, then the square roots.
#[derive(Clone, Debug)]
pub struct Arranged {
    /// The equations, and one more for each polynomial that must not vanish.
    pub generators: Vec<Poly>,
    /// The number of leading variables to eliminate.
    pub dropped: usize,
    /// The names that the user knows the dropped variables by.
    pub eliminated: Vec<String>,
    /// The names of the variables that remain.
    pub kept: Vec<String>,
}

impl Arranged {
    /// Moves the parameters of `system`, and its variables `names`, to the front.
    ///
    /// A solution must not make the text divide by zero. So each divisor gets a further variable to
    /// drop, which is its inverse (Rabinowitsch's trick).
    pub fn new(system: &System, names: &[String], control: &Control) -> Result<Self> {
        let parameters = system.parameters.iter().map(|parameter| &parameter.name);
        let symbols: Vec<&String> =
            parameters.chain(&system.variables).chain(&system.constants).collect();
        let spell = |places: &[usize]| places.iter().map(|&v| symbols[v].clone()).collect();
        if let Some(name) = names.iter().find(|name| !symbols.contains(name)) {
            let variables = [&system.variables[..], &system.constants].concat();
            return Err(Error::input(format!("cannot eliminate `{name}`, which does not occur"))
                .with_help(format!("the variables are {}", variables.join(", "))));
        }
        refuse_hidden_relations(system)?;
        let is_dropped = |&v: &usize| v < system.parameters.len() || names.contains(symbols[v]);
        let (dropped, kept): (Vec<usize>, Vec<usize>) = (0..symbols.len()).partition(is_dropped);
        let roots = symbols.len()..system.ring_size();
        let places: Vec<usize> = dropped.iter().chain(&kept).copied().chain(roots).collect();

        let units = units(system, control);
        let size = units.len() + system.ring_size();
        let arrange = |poly: &Poly| {
            poly.map_exponents(size, |old, new| {
                new[units.len()..].iter_mut().zip(&places).for_each(|(e, &v)| *e = old[v]);
            })
        };
        let inverse =
            |(v, unit)| &(&Poly::variable(size, v) * &arrange(unit)) - &Poly::constant(size, 1);
        let equations = system.polynomials.iter().map(arrange);
        let mut eliminated: Vec<String> = spell(&dropped);
        // A parameter has one variable for each kind of function that it stands in.
        eliminated.dedup();
        Ok(Self {
            generators: equations.chain(units.iter().enumerate().map(inverse)).collect(),
            dropped: units.len() + dropped.len(),
            eliminated,
            kept: spell(&kept),
        })
    }
}

/// Refuses a system whose ideal would miss how a parameter is related to functions of it.
///
/// `t` and `cos(t)` are two variables, since no polynomial relates them. That loses nothing while
/// `t` is free to take any value, as it is in a parametrization. But beside `t^2 = 1` it does.
fn refuse_hidden_relations(system: &System) -> Result<()> {
    let occurs =
        |&(v, _): &(usize, &Parameter)| system.polynomials.iter().any(|p| p.degree_in(v) > 0);
    let used: Vec<&Parameter> =
        system.parameters.iter().enumerate().filter(occurs).map(|(_, p)| p).collect();
    let Some([first, _]) = used.windows(2).find(|pair| pair[0].name == pair[1].name) else {
        return Ok(());
    };
    if is_parametrization(system) {
        return Ok(());
    }
    let place = match first.kind {
        ParameterKind::Power(_) => "both inside and outside a function",
        _ => "inside functions of two kinds",
    };
    Err(Error::no_answer(format!(
        "the parameter `{}` stands {place}, and no polynomial relates the two",
        first.name
    ))
    .with_help("linear relations among angles, such as `s = 2t + pi/3`, are the only ones that can be used"))
}

/// Whether each equation just gives the value of an unknown that occurs nowhere else.
fn is_parametrization(system: &System) -> bool {
    let unknowns = system.parameters.len()..system.ring_size() - system.radicands.len();
    let occurrences = |v| {
        system.polynomials.iter().chain(&system.divisors).filter(|p| p.degree_in(v) > 0).count()
    };
    system.polynomials.iter().zip(&system.denominators).all(|(equation, denominator)| {
        // In `x = f/g`, cleared, the coefficient of `x` is the denominator.
        let is_value = |v| {
            equation.degree_in(v) == 1
                && occurrences(v) == 1
                && equation.coefficients_in(v)[1].primitive() == denominator.primitive()
        };
        equation.is_zero() || unknowns.clone().any(is_value)
    })
}

/// The polynomials that are nonzero at every solution: divisors, angles and exponentials.
fn units(system: &System, control: &Control) -> Vec<Poly> {
    if !system.divisors.is_empty() {
        control.note("the equations have denominators: points where one vanishes are left out");
    }
    let mut units = system.divisors.clone();
    for (v, parameter) in system.parameters.iter().enumerate() {
        if !matches!(parameter.kind, ParameterKind::Power(_)) {
            units.push(Poly::variable(system.ring_size(), v));
        }
    }
    units
}

/// The remainder of `dividend` by a Groebner `basis`, as a polynomial over a positive integer, in
/// lowest terms.
///
/// All are in `variables`, and the denominator of the dividend holds only numbers and square roots.
pub fn normal_form(
    dividend: Fraction,
    basis: &[Poly],
    variables: &Variables,
    order: MonomialOrder,
    control: &Control,
) -> Result<(Poly, IBig)> {
    let Fraction { mut numerator, mut denominator } = dividend;
    let unknowns = variables.symbols().len();
    // Multiplying by a conjugate clears the denominator of one square root.
    for root in unknowns..variables.count() {
        let conjugate = denominator.map_terms(|e, c| if e[root] == 1 { -c } else { c.clone() });
        numerator = (&numerator * &conjugate).reduce_radicals(variables.radicands());
        denominator = (&denominator * &conjugate).reduce_radicals(variables.radicands());
    }
    let divisor = &denominator.coefficients()[0];
    let divisors = Divisors::new(basis, unknowns, variables.radicands(), order);
    let (remainder, scale) = divisors.remainder(&numerator, control)?;
    let common = IBig::from_parts(divisor.sign(), remainder.content().gcd(divisor.unsigned_abs()));
    Ok((remainder.map(|c| c / &common), scale * (divisor / &common)))
}

/// A polynomial of one ring in another, which must have the variables that it uses.
pub fn rename(poly: &Poly, from: &Variables, to: &Variables) -> Result<Poly> {
    let place = |v: usize| {
        let name = &from.names()[v];
        let place = to.names().iter().position(|other| other == name).ok_or_else(|| {
            Error::input(format!("the polynomial and the basis do not share `{name}`"))
        })?;
        Ok((v, place))
    };
    let used = (0..from.count()).filter(|&v| poly.degree_in(v) > 0);
    let places: Vec<_> = used.map(place).collect::<Result<_>>()?;
    Ok(poly.map_exponents(to.count(), |old, new| places.iter().for_each(|&(v, w)| new[w] = old[v])))
}

/// A polynomial of `ring`, without the last variable `i` that angles bring in.
pub fn without_imaginary_unit(ring: &Variables, poly: Poly) -> Result<Poly> {
    let size = ring.count();
    if poly.variables() == size {
        return Ok(poly);
    }
    if poly.degree_in(size) > 0 {
        return Err(Error::no_answer("the basis is not real"));
    }
    Ok(poly.map_exponents(size, |old, new| new.copy_from_slice(&old[..size])))
}
