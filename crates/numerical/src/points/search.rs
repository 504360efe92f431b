//! The search over the degrees.

use super::basis::Basis;
use super::cloud::{Cloud, Points};
use super::degree::{Degree, Found, MUCH_NEARER, Split};
use super::relation::Relations;
use super::spectrum::ROUNDING_LEVEL;
use crate::ideal::Staircase;
use implicitize_base::{Control, Error, Result, option};

/// By default the search ends at this degree. Double precision seldom decides a higher one.
const LAST_DEGREE: u32 = 24;

/// By default it also ends before a matrix has more columns than the first of these, or up to degree
/// 4 the second. A table with no relation then takes a few seconds.
const MOST_COLUMNS: [usize; 2] = [500, 1500];

/// Points that several polynomials come this near to are too few or too close together to tell them
/// apart. At a greater distance, they fill a region.
const NEAR: f64 = 1e-3;

/// With fewer rows for each column, some polynomial comes near to any points.
const AMPLE_ROWS: usize = 8;

/// The relations of least degree among `points`, or with `max_degree`, all up to that degree.
///
/// Several relations are a reduced basis in grevlex order. None is a multiple of an earlier one.
pub fn relations(
    points: &Points,
    max_degree: Option<u32>,
    seed: u64,
    control: &Control,
) -> Result<Relations> {
    let drawn = points.draw(seed);
    let search = |cloud: &Cloud<'_>| Search { cloud, drawn: &drawn, max_degree, control }.run();
    let cloud = Cloud::new(points, &drawn, 0.0);
    let first = search(&cloud);
    control.check()?;

    // Each coordinate was scaled to its own spread, as suits different units. But a spread that is
    // tiny beside the others may be nothing but noise, as for measured points of the plane z = 0.
    let largest = cloud.largest_scale();
    let least = cloud.scales.iter().copied().fold(largest, f64::min);
    let is_flat = least < largest / 100.0;
    let is_resolved = first.as_ref().is_ok_and(|found| found.noise * largest < least / 100.0);
    let second = (is_flat && !is_resolved).then(|| search(&Cloud::new(points, &drawn, largest)));
    let found = match (first, second) {
        (Ok(first), Some(Ok(second))) if second.degree < first.degree => second,
        (Err(_), Some(Ok(second))) => second,
        (first, _) => first?,
    };
    found.notes.iter().for_each(|note| control.note(note));
    Ok(found)
}

struct Search<'a> {
    cloud: &'a Cloud<'a>,
    /// Distinct points in random order.
    drawn: &'a [usize],
    max_degree: Option<u32>,
    control: &'a Control,
}

/// Why a search ended.
enum End {
    /// Every degree up to the limit was examined.
    Limit,
    /// The next degree needs this many rows.
    TooFewPoints(usize),
    /// Several polynomials fit to within the noise, and none stands out.
    Undecided,
}

impl Search<'_> {
    fn run(&self) -> Result<Relations> {
        let mut staircase = Staircase::new(self.cloud.points.dimension);
        // The least distance at each degree so far.
        let mut distances: Vec<f64> = Vec::new();
        let mut found: Option<Relations> = None;
        let mut approximate: Option<Relations> = None;
        let mut lower_distance = 1.0;
        // The last degree with ample rows.
        let mut ample_degree = 1;
        let end = loop {
            let degree = distances.len() as u32 + 1;
            if degree > self.max_degree.unwrap_or(LAST_DEGREE) || !staircase.grow(self.control)? {
                break End::Limit;
            }
            let columns = staircase.standard.len();
            if self.max_degree.is_none() && columns > MOST_COLUMNS[usize::from(degree <= 4)] {
                break End::Limit;
            }
            let Some(split) = Split::new(self.cloud, self.drawn, columns) else {
                break End::TooFewPoints(Split::rows_needed(columns));
            };
            if self.cloud.row_count(self.drawn) >= AMPLE_ROWS * columns {
                ample_degree = degree as usize;
            }
            let basis = Basis::new(&staircase.standard);
            let examined = Degree {
                cloud: self.cloud,
                basis: &basis,
                split,
                lower_distance,
                takes_approximations: approximate.is_none() && found.is_none(),
                control: self.control,
            }
            .examine()?;
            distances.push(examined.distance);
            match examined.found {
                Some(Found { relations, is_systematic: true, .. }) if found.is_none() => {
                    approximate = approximate.or(Some(relations));
                }
                Some(Found { relations, leading, is_systematic: false }) => {
                    leading.iter().for_each(|&j| staircase.remove(&basis.monomials[j]));
                    match &mut found {
                        Some(earlier) => earlier.extend(relations),
                        None => found = Some(relations),
                    }
                    if self.max_degree.is_none() {
                        break End::Limit;
                    }
                    lower_distance = 1.0;
                    continue;
                }
                _ => {}
            }
            lower_distance = examined.distance;
            let has_levelled =
                distances.iter().nth_back(2).is_some_and(|&d| d < 2.0 * examined.distance);
            let is_noise = examined.is_noise && examined.distance < NEAR && has_levelled;
            if is_noise || examined.next_distance < ROUNDING_LEVEL {
                break End::Undecided;
            }
        };
        let Some(mut found) = found else {
            let approximate = approximate.and_then(|found| as_approximation(found, &distances));
            return approximate.ok_or_else(|| self.failure(&end, &distances, ample_degree));
        };
        if !matches!(end, End::Limit) {
            let last = distances.len();
            found.notes.push(format!(
                "the points decide nothing past degree {last}, so the search ended there"
            ));
        }
        Ok(found)
    }

    fn failure(&self, end: &End, distances: &[f64], ample_degree: usize) -> Error {
        let degree = distances.len();
        let distance = distances.last().copied().unwrap_or(1.0);
        let ample_distance = distances.get(ample_degree - 1).copied().unwrap_or(1.0);
        let fills_a_region =
            ample_distance >= NEAR && (ample_degree < degree || matches!(end, End::Limit));
        let is_users_limit = self.max_degree.is_some() && matches!(end, End::Limit);
        let approximation = "`approx` fits a polynomial of a given degree to any points";
        match *end {
            End::TooFewPoints(rows) => {
                let count = self.drawn.len();
                let needed = (rows * count).div_ceil(self.cloud.row_count(self.drawn));
                let shown = match degree {
                    0 => String::new(),
                    _ => format!("they show no relation up to degree {degree}, and "),
                };
                Error::no_answer(format!(
                    "too few points: {shown}degree {} takes at least {needed} distinct ones, not \
                     {count}",
                    degree + 1
                ))
            }
            End::Limit if degree == 0 => Error::no_answer("no degree is within the limit")
                .with_help(format!("give a higher {}", option("max_degree"))),
            End::Limit | End::Undecided if fills_a_region || is_users_limit => {
                Error::no_answer(format!(
                    "the points satisfy no polynomial relation up to degree {degree}: at degree \
                     {ample_degree}, the nearest misses them by {ample_distance:.0e} of their size"
                ))
                .with_help(format!("{} searches further; {approximation}", option("max_degree")))
            }
            End::Limit | End::Undecided => Error::no_answer(format!(
                "the points decide no relation: at degree {degree} a polynomial fits them to \
                 {distance:.0e} of their size, but others fit nearly as well. They cover too short \
                 an arc or patch for their noise, or lie on no algebraic shape"
            ))
            .with_help(format!(
                "give points from more of the shape, or with more digits; {approximation}"
            )),
        }
    }
}

/// Relations whose misfit is a smooth function, if they are still worth reporting: such are the
/// errors of a simulation. But every smooth curve is near a line, if it is short enough.
fn as_approximation(mut found: Relations, distances: &[f64]) -> Option<Relations> {
    /// If higher degrees come much nearer, the gap must be this wide.
    const WIDE_GAP: f64 = 1e4;
    let from_degree = &distances[found.degree as usize - 1..];
    let is_beaten = from_degree.iter().take(3).any(|&later| later * MUCH_NEARER < from_degree[0]);
    // On a short or transcendental arc, each degree gains more than the one before it. After a true
    // relation, the next degree gains far less.
    let next_gain = match from_degree.get(1) {
        // Rounding hides how much nearer it would have come.
        Some(&next) if next < ROUNDING_LEVEL => f64::INFINITY,
        Some(&next) => from_degree[0] / next,
        None => 1.0,
    };
    let stands_out = found.degree > 1 && found.gap >= WIDE_GAP.max(MUCH_NEARER * next_gain);
    if is_beaten && !stands_out {
        return None;
    }
    if is_beaten {
        found.relations.iter_mut().for_each(|relation| relation.recognized = None);
    }
    found.notes.push(
        "the misfit varies smoothly from point to point, so it is no random noise: the relation \
         may hold only approximately"
            .into(),
    );
    Some(found)
}
