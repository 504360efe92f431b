//! Between algebraic systems and systems of polynomials.

use crate::ideal::all_equations;
use crate::naming::{homogenized_in_angle, square_of};
use crate::signs::branches;
use crate::variety::{Dependent, Variety};
use implicitize_algebra::{Fraction, IBig, Parameter, Poly, System};
use implicitize_base::{Control, Result};
use implicitize_syntax::{AlgebraicMap, Meaning, Role, Symbol};

/// The polynomial system of an algebraic one, whose variables are its first symbols.
///
/// Roots that hold a variable or a parameter become parameters, with their equations. Functions of
/// constants and algebraic numbers become constants, with the relations among them.
pub fn polynomial_system(map: &AlgebraicMap, control: &Control) -> Result<System> {
    let (variables, count, needed) = (map.coordinates.len(), map.symbols.len(), map.needed());
    let plain = AlgebraicMap { ties: Vec::new(), fractions: map.ties.clone(), ..map.clone() };
    let variety = Variety::new(&plain, Dependent::Freed, &[], control)?;
    let numbers = &variety.symbols[variety.parameters + variety.constants..];
    let radicands: Option<Vec<IBig>> =
        numbers.iter().map(|&v| square_of(&map.symbols[v])).collect();

    // Each symbol has a second place, for the sine of an angle.
    let one = Poly::constant(2 * count, 1);
    let widen =
        |poly: &Poly| poly.map_exponents(2 * count, |old, new| new[..count].copy_from_slice(old));
    let of_variety = |poly: &Poly| {
        poly.map_exponents(2 * count, |old, new| {
            variety.symbols.iter().zip(old).for_each(|(&v, &e)| new[v] = e)
        })
    };
    let mut equations: Vec<[Poly; 2]> =
        map.ties.iter().map(|tie| [&tie.numerator, &tie.denominator].map(widen)).collect();
    let mut relations: Vec<Poly> = all_equations(&plain, &variety).iter().map(of_variety).collect();
    let is_abs = |&v: &usize| needed[v] && matches!(map.symbols[v].meaning, Meaning::Abs(_));
    let sizes: Vec<Poly> = (0..count).filter(is_abs).filter_map(|v| map.relation(v)).collect();
    let is_needed = map.reached(&sizes.iter().collect::<Vec<_>>(), |_| false);
    relations.extend(sizes.iter().map(widen));
    let signs = branches(map, 0, control)?;
    if !variety.roots.is_empty() {
        control.note("each root is eliminated by its equation, so solutions with its other sign may be among the zeros");
    }
    if !signs.unreal.is_empty() {
        relations.push(
            signs.real.iter().map(widen).fold(one.clone(), |product, factor| &product * &factor),
        );
    }
    equations.extend(relations.into_iter().map(|relation| [relation, one.clone()]));
    let mut divisors: Vec<Poly> =
        variety.roots.iter().map(|root| of_variety(&root.radicand.denominator)).collect();

    let (mut parameters, mut constants) = (Vec::new(), Vec::new());
    for (v, symbol) in map.symbols.iter().enumerate().skip(variables) {
        let is_root = radicands.is_some() && symbol.role == Role::Number;
        let group = if symbol.role == Role::Parameter { &mut parameters } else { &mut constants };
        match &symbol.meaning {
            Meaning::Free(_) => group.push((v, symbol.name.clone())),
            _ if is_root || !(needed[v] || is_needed[v]) => {}
            Meaning::HalfTangent(_, angle) => {
                let places = [v, v + count];
                for sides in &mut equations {
                    let degree = sides.iter().map(|side| side.degree_in(v)).max().unwrap_or(0);
                    *sides =
                        sides.each_ref().map(|side| homogenized_in_angle(side, places, degree));
                }
                divisors.iter_mut().for_each(|divisor| {
                    *divisor = homogenized_in_angle(divisor, places, divisor.degree_in(v))
                });
                let [cos, sin] = places.map(|place| Poly::variable(2 * count, place).pow(2));
                equations.push([&(&cos + &sin) - &one, one.clone()]);
                group.extend([(v, format!("cos({angle})")), (v + count, format!("sin({angle})"))]);
            }
            meaning => {
                let is_unit = matches!(meaning, Meaning::Exp(_)) && symbol.role == Role::Parameter;
                divisors.extend(is_unit.then(|| Poly::variable(2 * count, v)));
                group.push((v, symbol.name.clone()));
            }
        }
    }
    let roots = numbers.iter().copied().filter(|_| radicands.is_some());
    let places =
        |group: &[(usize, String)]| group.iter().map(|&(place, _)| place).collect::<Vec<_>>();
    let places: Vec<usize> = places(&parameters)
        .into_iter()
        .chain(0..variables)
        .chain(places(&constants))
        .chain(roots)
        .collect();
    let radicands = radicands.unwrap_or_default();
    let arrange = |poly: &Poly| {
        Poly::new(&poly.monomials().project(&places), poly.coefficients().to_vec())
            .reduce_radicals(&radicands)
    };
    divisors.extend(equations.iter().map(|[_, denominator]| denominator.clone()));
    let unknowns = places.len() - radicands.len();
    Ok(System {
        parameters: parameters.into_iter().map(|(_, name)| Parameter::plain(name)).collect(),
        variables: map.coordinates.clone(),
        constants: constants.into_iter().map(|(_, name)| name).collect(),
        polynomials: equations.iter().map(|[numerator, _]| arrange(numerator)).collect(),
        denominators: equations.iter().map(|[_, denominator]| arrange(denominator)).collect(),
        divisors: divisors
            .iter()
            .map(arrange)
            .filter(|divisor| (0..unknowns).any(|v| divisor.degree_in(v) > 0))
            .collect(),
        radicands,
    })
}

/// The algebraic system with these `equations`, which are in the variables of a plain one. Its symbols
/// are the variables, the parameters, the constants and the square roots.
pub fn algebraic_system(system: &System, equations: &[Poly]) -> AlgebraicMap {
    let size = system.ring_size();
    let whole = |numerator| Fraction { numerator, denominator: Poly::constant(size, 1) };
    let all_reals = Meaning::Free([f64::NEG_INFINITY, f64::INFINITY].map(Into::into));
    let free = |role| {
        let meaning = all_reals.clone();
        move |name: &String| Symbol { name: name.clone(), role, meaning: meaning.clone() }
    };
    let moving =
        system.variables.iter().chain(system.parameters.iter().map(|parameter| &parameter.name));
    let root = |n: &IBig| Symbol {
        name: format!("sqrt({n})"),
        role: Role::Number,
        meaning: Meaning::Root(whole(Poly::constant(size, n.clone())), 2),
    };
    let symbols =
        moving.map(free(Role::Parameter)).chain(system.constants.iter().map(free(Role::Constant)));
    AlgebraicMap {
        coordinates: system.variables.clone(),
        parameters: Parameter::names(&system.parameters),
        symbols: symbols.chain(system.radicands.iter().map(root)).collect(),
        fractions: (0..system.variables.len()).map(|v| whole(Poly::variable(size, v))).collect(),
        ties: equations.iter().map(|equation| whole(in_symbols(system, equation))).collect(),
        conditions: Vec::new(),
    }
}

/// A polynomial in the variables of a plain system, in the symbols of its [`algebraic_system`].
pub fn in_symbols(system: &System, poly: &Poly) -> Poly {
    let (parameters, variables) = (system.parameters.len(), system.variables.len());
    poly.map_exponents(poly.variables(), |old, new| {
        new.copy_from_slice(old);
        new[..parameters + variables].rotate_left(parameters);
    })
}
