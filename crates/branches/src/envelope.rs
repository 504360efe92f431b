//! The envelope of a family, as the image of its critical points.
//!
//! A point is critical if the equations of a member hold there, and their gradients in the parameters
//! are dependent. With Lagrange's multipliers for further parameters, that is one more variety with
//! ties, and its image is found like any other.

use crate::fibre::Point;
use crate::ideal::eliminate;
use crate::naming::{reduced, with_small_powers};
use crate::real::traced;
use crate::signs::branches;
use crate::solve::solve;
use crate::survey::Survey;
use crate::variety::{Dependent, Variety};
use implicitize_algebra::{Fraction, IBig, MonomialOrder, Poly, gcd};
use implicitize_base::{Control, Error, Random, Result};
use implicitize_evaluation::vanishing::Evidence;
use implicitize_syntax::{AlgebraicMap, Meaning, Role, Symbol};
use rand::Rng;

/// A weight of a random sum is special with a chance of a few in this many.
const WEIGHTS: std::ops::Range<i64> = 1..1 << 30;

/// The critical points of a family, sorted by their components.
#[derive(Clone, Debug)]
pub enum Critical {
    /// They are fewer than all points.
    Sorted(Sorted),
    /// Every point is critical.
    Everywhere,
    /// The conditions do not meet transversally, so plane sections do not apply.
    Irregular,
}

/// The parts of a critical set, as polynomials in the coordinates and the symbols of the family.
#[derive(Clone, Debug)]
pub struct Sorted {
    /// The product of the components that touch one member after another, or 1.
    pub envelope: Poly,
    /// The product of the components that lie in one member, or 1.
    pub members: Poly,
    /// The ideal of the smaller sets that lie on neither, if there are any.
    pub smaller: Vec<Poly>,
    /// The evidence that the two products vanish on all critical hypersurfaces, if there are any.
    pub evidence: Option<Evidence>,
}

/// The critical set of a family: the identity on the coordinates, which are its first symbols, with
/// the equations for ties. No member is where one of the `poles` is zero.
pub fn critical_set(
    family: &AlgebraicMap,
    poles: &[Poly],
    seed: u64,
    control: &Control,
) -> Result<Critical> {
    let random = &mut implicitize_base::random(seed, 5);
    let (coordinates, count) = (family.coordinates.len(), family.symbols.len());
    let (map, label) = with_multipliers(family, random);
    let size = map.symbols.len();
    let widen =
        |poly: &Poly| poly.map_exponents(size, |old, new| new[..count].copy_from_slice(old));
    let false_signs = branches(family, seed, control)?.unreal;
    // A member that vanishes identically is none, and makes the denominator of its label zero.
    let mut excluded: Vec<Poly> = poles.iter().chain(&false_signs).map(widen).collect();
    excluded.extend(label.iter().flatten().map(|fraction| fraction.denominator.clone()));
    let variety = Variety::new(&map, Dependent::Freed, &excluded, control)?;
    let Some(survey) = Survey::new(&variety, random, control)? else {
        return Ok(Critical::Irregular);
    };
    if survey.dimensions().is_some_and(|[_, greatest]| greatest == coordinates) {
        return Ok(Critical::Everywhere);
    }
    let solution = survey
        .on_hypersurfaces()
        .next()
        .map(|_| solve(&variety, size, seed, control))
        .transpose()?;
    let evidence = solution.as_ref().map(|solution| solution.evidence);
    let all: Vec<Poly> = solution
        .into_iter()
        .flat_map(|solution| solution.factors)
        .map(|factor| factor.equation)
        .collect();
    let mut is_traced = vec![true; all.len()];
    if all.len() > 1 && !variety.roots.is_empty() {
        is_traced = Some(traced(&map, &all.iter().collect::<Vec<_>>(), control)?)
            .filter(|found| found.contains(&true))
            .unwrap_or(is_traced);
    }

    let reduced_variety = &survey.variety;
    let lies_on = |point: &Point, equation: &Poly| {
        let image = reduced_variety.embedding.reduce(&variety.in_variables(equation));
        point.ring.evaluate(&image, &reduced_variety.image(point)).is_empty()
    };
    let stays = |point: &Point| {
        let reduce = |poly: &Poly| reduced_variety.embedding.reduce(&variety.arranged(poly));
        let fractions = |label: &Vec<Fraction>| {
            label.iter().map(|f| (reduce(&f.numerator), reduce(&f.denominator))).collect::<Vec<_>>()
        };
        label
            .as_ref()
            .is_some_and(|label| reduced_variety.dimension_under(&fractions(label), point) == 0)
    };
    let mut products = [0; 2].map(|_| Poly::constant(coordinates + size, 1));
    for (equation, _) in all.iter().zip(is_traced).filter(|&(_, is_traced)| is_traced) {
        let is_member =
            survey.on_hypersurfaces().any(|point| stays(point) && lies_on(point, equation));
        let product = &mut products[usize::from(is_member)];
        *product = with_small_powers(&map, &*product * equation);
    }

    let mut smaller = Vec::new();
    if survey.points.iter().any(|(point, _)| !all.iter().any(|equation| lies_on(point, equation))) {
        // The coordinates are the first symbols too.
        let in_symbols = |equation: &Poly| {
            equation.map_exponents(size, |old, new| {
                new.copy_from_slice(&old[coordinates..]);
                new[..coordinates].copy_from_slice(&old[..coordinates]);
            })
        };
        excluded.extend(all.iter().map(in_symbols));
        let rest = Variety::new(&map, Dependent::Freed, &excluded, control)?;
        smaller = eliminate(&map, &rest, MonomialOrder::Grevlex, seed, control)?.polys;
    }
    let shorten = |poly: &Poly| {
        poly.map_exponents(coordinates + count, |old, new| new.copy_from_slice(&old[..new.len()]))
    };
    let [envelope, members] = products.map(|product| reduced(family, &shorten(&product), control));
    let (envelope, members) = (envelope?, members?);
    if envelope.is_zero() || members.is_zero() {
        return Err(Error::no_answer(
            "the relations among the constants make the family degenerate",
        )
        .with_help("give the constants values"));
    }
    Ok(Critical::Sorted(Sorted {
        envelope,
        members,
        smaller: smaller.iter().map(shorten).collect(),
        evidence,
    }))
}

/// The family with the conditions of a critical point for further ties. Beside it, functions that are
/// constant just where the member is, unless several equations hold coordinates.
fn with_multipliers(
    family: &AlgebraicMap,
    random: &mut Random,
) -> (AlgebraicMap, Option<Vec<Fraction>>) {
    let (coordinates, needed) = (family.coordinates.len(), family.needed());
    let moving: Vec<usize> = (coordinates..needed.len())
        .filter(|&v| needed[v] && family.symbols[v].role == Role::Parameter)
        .collect();
    let has_coordinates =
        |poly: &Poly| family.reached(&[poly], Meaning::is_algebraic)[..coordinates].contains(&true);
    let varies =
        |poly: &&Poly| has_coordinates(poly) || moving.iter().any(|&v| poly.degree_in(v) > 0);
    let (shapes, ties): (Vec<&Poly>, Vec<&Poly>) = family
        .ties
        .iter()
        .map(|tie| &tie.numerator)
        .filter(varies)
        .partition(|poly| has_coordinates(poly));
    let of_roots: Vec<Poly> = moving.iter().filter_map(|&v| family.relation(v)).collect();
    let rows: Vec<&Poly> = shapes.iter().chain(&ties).copied().chain(&of_roots).collect();

    let (count, size) = (needed.len(), needed.len() + rows.len().saturating_sub(1));
    let widen =
        |poly: &Poly| poly.map_exponents(size, |old, new| new[..count].copy_from_slice(old));
    let mut map = family.rewritten(widen);
    let all_reals = [f64::NEG_INFINITY, f64::INFINITY].map(Into::into);
    map.symbols.resize(
        size,
        Symbol { name: String::new(), role: Role::Parameter, meaning: Meaning::Free(all_reals) },
    );
    let one = Poly::constant(size, 1);
    let whole = |numerator: Poly| Fraction { numerator, denominator: one.clone() };
    let mut random_sum = |parts: &[Poly]| {
        parts.iter().fold(Poly::zero(size), |sum, part| {
            &sum + &part.scale(&IBig::from(random.random_range(WEIGHTS)))
        })
    };
    // The multipliers count only up to a factor. That of a lone shape is not zero, so it is made 1.
    let mut multipliers: Vec<Poly> = (count..size).map(|v| Poly::variable(size, v)).collect();
    let first = if shapes.len() == 1 { one.clone() } else { &one + &random_sum(&multipliers) };
    multipliers.insert(0, first);
    for &v in &moving {
        let terms = rows
            .iter()
            .zip(&multipliers)
            .map(|(row, multiplier)| &widen(&row.derivative(v)) * multiplier);
        map.ties.push(whole(terms.fold(Poly::zero(size), |sum, term| &sum + &term)));
    }

    let label = match shapes[..] {
        [_] if of_roots.iter().any(has_coordinates) => {
            let free = moving.iter().filter(|&&v| !family.symbols[v].meaning.is_algebraic());
            Some(free.map(|&v| whole(Poly::variable(size, v))).collect())
        }
        [shape] => {
            let parts = gcd::coefficients(&widen(shape), &(0..coordinates).collect::<Vec<_>>());
            Some(vec![Fraction { numerator: random_sum(&parts), denominator: random_sum(&parts) }])
        }
        _ => None,
    };
    (map, label)
}
