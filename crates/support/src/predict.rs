//! The choice among the predictions of a Newton polytope.

use crate::budget::Budget;
use crate::integer::narrow;
use crate::prune::widen;
use crate::resultant::{not_a_hypersurface, specialized, zero_coordinate};
use crate::{CurvePolygon, DegreeBounds, Facet, Point, Polytope, degree_bounds, surface};
use implicitize_algebra::{Embedding, RationalMap};
use implicitize_base::{Control, Error, Random, Result};

/// The work that `auto` gives each of its costly steps: about a second.
const AUTO_WORK: u64 = 1_500_000_000;
/// The work that `auto` gives to measuring a surface. It reaches tensor degree 8 by 8.
const MEASURE_WORK: u64 = 20_000_000;
/// The highest degree in the parameter for the exact polygon, whose gcds take quadratic time.
pub const MAX_CURVE_DEGREE: u32 = 4_000;
/// Primes this large make a wrong measurement less likely than `2^-30` within those limits.
const PRIME_BITS: u32 = 62;
/// Random choices to try. One fails only by very bad luck, or because the image is a point.
const ATTEMPTS: usize = 4;
/// The stream of the seed from which all random choices come.
const STREAM: u64 = 0x5u64 << 56;

implicitize_base::named_enum! {
    /// How the Newton polytope is predicted.
    #[derive(Default)]
    pub enum Predictor "predictor" {
        /// The tightest valid prediction.
        #[default]
        Auto = "auto",
        /// The exact polygon of a plane curve, from the zeros and poles of its coordinates.
        Curve = "curve",
        /// The polytope of the sparse resultant, specialized to the coordinates and constants.
        Resultant = "resultant",
        /// All monomials up to a bound on the total degree in the coordinates.
        Simplex = "simplex",
        /// All monomials up to a mixed volume in each variable.
        Box = "box",
    }
}

/// A polytope that holds a translate of the true Newton polytope, by a nonnegative vector.
#[derive(Clone, Debug)]
pub struct Prediction {
    /// The polytope, in the space of the coordinates and then the constants.
    pub polytope: Polytope,
    /// The predictor that gave it. It is `Auto` for an intersection of several.
    pub predictor: Predictor,
    /// Whether it is known to be the Newton polytope itself.
    pub exact: bool,
}

/// Predicts the Newton polytope of a hypersurface whose parameters are independent.
///
/// A predictor that is asked for by name may take long, or refuse. `Auto` leaves out what is too
/// costly. Constants get a range of degrees each, except from the resultant polytope.
pub fn predict(
    map: &RationalMap,
    predictor: Predictor,
    seed: u64,
    control: &Control,
) -> Result<Prediction> {
    let coordinates = map.coordinates.len();
    if map.parameters.len() + 1 != coordinates {
        return Err(not_a_hypersurface());
    }
    let (budget, mut random) = (Budget::full(control), implicitize_base::random(seed, STREAM));
    let polytope = match predictor {
        Predictor::Auto => return tightest(map, Some(&mut random), control),
        Predictor::Resultant => specialized(map, &budget)?,
        Predictor::Curve if map.constants.is_empty() => polygon(map, &mut random, &budget)?,
        Predictor::Curve => polygon(map, &mut random, &budget)?
            .times_box(&degree_bounds(map, control)?.each[coordinates..])?,
        Predictor::Simplex => {
            let mut bounds = degree_bounds(map, control)?;
            bounds.each[..coordinates].fill(bounds.total);
            clipped_simplex(&bounds, coordinates, &budget)?
                .times_box(&bounds.each[coordinates..])?
        }
        Predictor::Box => Polytope::hull_of(&[Vec::new()], &budget)?
            .times_box(&degree_bounds(map, control)?.each)?,
    };
    let exact = predictor == Predictor::Curve && map.constants.is_empty();
    Ok(Prediction { polytope, predictor, exact })
}

/// Like [`predict`], but `Auto` measures nothing modulo a prime, and so counts the base points too.
pub fn predict_from_volumes(
    map: &RationalMap,
    predictor: Predictor,
    seed: u64,
    control: &Control,
) -> Result<Prediction> {
    if predictor == Predictor::Auto && map.parameters.len() + 1 == map.coordinates.len() {
        return tightest(map, None, control);
    }
    predict(map, predictor, seed, control)
}

/// The exact Newton polygon in the two coordinates.
fn polygon(map: &RationalMap, random: &mut Random, budget: &Budget) -> Result<Polytope> {
    if map.coordinates.len() != 2 {
        return Err(Error::input("the predictor `curve` is for plane curves")
            .with_help("`resultant` works in any dimension"));
    }
    if map.polynomials().any(|poly| poly.degree_in(0) > MAX_CURVE_DEGREE) {
        let message = format!("the predictor `curve` takes degrees up to {MAX_CURVE_DEGREE}");
        return Err(
            Error::limit(message).with_help("`resultant` takes sparse curves of any degree")
        );
    }
    let attempt = |_| {
        let modular = map.modulo(&Embedding::random(PRIME_BITS, &map.radicands, random))?;
        CurvePolygon::of_map(&modular, random)
    };
    let polygon = (0..ATTEMPTS).find_map(attempt).ok_or_else(not_a_hypersurface)?;
    Polytope::hull_of(&polygon.vertices.iter().map(|v| widen(v)).collect::<Vec<_>>(), budget)
}

/// The monomials in this many `coordinates` that keep the `bounds`.
fn clipped_simplex(bounds: &DegreeBounds, coordinates: usize, budget: &Budget) -> Result<Polytope> {
    Polytope::grow(coordinates, budget, |direction| {
        let mut order: Vec<usize> = (0..coordinates).filter(|&i| direction[i] > 0).collect();
        order.sort_by_key(|&i| -direction[i]);
        let (mut point, mut left) = (vec![0; coordinates], bounds.total);
        for i in order {
            let exponent = left.min(bounds.each[i]);
            (point[i], left) = (narrow(exponent)?, left - exponent);
        }
        Ok(point)
    })
}

/// The resultant polytope, cut down by what is known of the degrees. They are measured only with
/// `random` numbers.
fn tightest(
    map: &RationalMap,
    mut random: Option<&mut Random>,
    control: &Control,
) -> Result<Prediction> {
    let (coordinates, step) = (map.coordinates.len(), || Budget::new(AUTO_WORK, control));
    let found = |polytope, predictor, exact| Ok(Prediction { polytope, predictor, exact });
    let measured =
        random.as_mut().map(|random| step().attempt(|budget| polygon(map, random, budget)));
    let polygon = match measured.transpose()?.flatten() {
        Some(polygon) if map.constants.is_empty() => return found(polygon, Predictor::Curve, true),
        other => other,
    };
    let resultant = match step().attempt(|budget| specialized(map, budget))? {
        Some(point) if zero_coordinate(map).is_some() => {
            return found(point, Predictor::Resultant, true);
        }
        other => other,
    };
    let mut bounds = degree_bounds(map, control)?;
    if let Some(random) = random.filter(|_| coordinates == 3) {
        let embedding = Embedding::random(PRIME_BITS, &map.radicands, random);
        Budget::new(MEASURE_WORK, control)
            .attempt(|budget| surface::measure(map, &mut bounds, &embedding, random, budget))?;
    }
    let cuts = inequalities(&bounds, coordinates, polygon.as_ref());
    let from_degrees = |budget: &Budget| {
        let base = polygon.map_or_else(|| clipped_simplex(&bounds, coordinates, budget), Ok)?;
        base.times_box(&bounds.each[coordinates..])
    };
    let Some(resultant) = resultant else {
        control.detail("the resultant polytope is too costly, so degree bounds stand in");
        return found(from_degrees(&Budget::full(control))?, Predictor::Auto, false);
    };
    let keeps =
        |cut: &Facet| resultant.vertices().iter().all(|v| cut.slack(v).is_ok_and(|s| s >= 0));
    if cuts.iter().all(keeps) {
        return found(resultant, Predictor::Resultant, false);
    }
    let rival = match step().attempt(|budget| intersection(&resultant, &cuts, budget))? {
        Some(Some(polytope)) => Some(polytope),
        _ => step().attempt(from_degrees)?,
    };
    let size = |polytope: &Polytope| {
        let size = step().attempt(|budget| polytope.scan(budget)?.estimate(budget))?;
        Ok::<_, Error>(size.unwrap_or(f64::INFINITY))
    };
    match rival {
        Some(rival) if size(&rival)? < size(&resultant)? => found(rival, Predictor::Auto, false),
        _ => found(resultant, Predictor::Resultant, false),
    }
}

/// Inequalities that the true Newton polytope keeps as it is, with no translation.
fn inequalities(
    bounds: &DegreeBounds,
    coordinates: usize,
    polygon: Option<&Polytope>,
) -> Vec<Facet> {
    let variables = || 0..bounds.each.len();
    let total = Facet::new(variables().map(|v| (v < coordinates).into()), bounds.total.into());
    let each = |i: usize| Facet::new(variables().map(|v| (v == i).into()), bounds.each[i].into());
    let mut cuts: Vec<Facet> = variables().map(each).chain([total]).collect();
    if let Some(polygon) = polygon {
        let sides = polygon.facets().iter().chain(polygon.equations()).cloned();
        for side in sides.chain(polygon.equations().iter().map(Facet::reversed)) {
            let normal = variables().map(|v| side.normal().get(v).copied().unwrap_or(0));
            cuts.push(Facet::new(normal, side.offset()));
        }
    }
    cuts
}

/// The hull of the lattice points below `polytope` that keep the `cuts`.
///
/// A flat polytope shows that the equation is homogeneous, though not of which degree. So the
/// variables that the gradings determine are left out, and put back with the least degree.
fn intersection(polytope: &Polytope, cuts: &[Facet], budget: &Budget) -> Result<Option<Polytope>> {
    let (lattice, ambient) = (polytope.directions()?, polytope.ambient_size());
    let (free, basis) = match lattice.free_columns() {
        Some(free) => (free, lattice.basis()?),
        None => {
            let unit = |i| (0..ambient).map(|j| i64::from(i == j)).collect();
            ((0..ambient).collect(), (0..ambient).map(unit).collect())
        }
    };
    let shadow: Vec<Point> =
        polytope.vertices().iter().map(|v| free.iter().map(|&i| v[i]).collect()).collect();
    let mut scan = Polytope::below(&shadow, budget)?.scan(budget)?;
    for cut in cuts {
        if cut.normal().iter().enumerate().all(|(i, &weight)| weight >= 0 || free.contains(&i)) {
            scan.cut(&Facet::new(free.iter().map(|&i| cut.normal()[i]), cut.offset()))?;
        }
    }
    let Some(inner) = Polytope::hull_of_scan(&scan, budget)? else { return Ok(None) };
    let lift = |vertex: &Point| -> Result<Point> {
        let term = |i: usize, (&y, row): (&i64, &Point)| i128::from(y) * i128::from(row[i]);
        let entry = |i| narrow(vertex.iter().zip(&basis).map(|pair| term(i, pair)).sum::<i128>());
        (0..ambient).map(entry).collect()
    };
    let lifted = inner.vertices().iter().map(lift).collect::<Result<Vec<_>>>()?;
    Polytope::hull_of(&lifted, budget)?.against_axes().map(Some)
}
