//! What one random fibre shows of a variety: its dimensions, its degree, and whether it is irreducible.

use crate::fibre::{Fibre, Point, VarietyMod, linear, random_linear};
use crate::variety::Variety;
use implicitize_algebra::{Embedding, MapMod, ModPoly, PRIME_BITS};
use implicitize_base::{Control, Error, Random, Result};
use implicitize_interpolation::measured;
use implicitize_sections::{Degrees, Hypersurface, Locus};

/// A fibre is special with a chance near 2^-40. If this many are, the variety is at fault.
const ATTEMPTS: usize = 2;
/// A component with no rational point modulo this many primes is taken to have none for any.
const PRIME_ATTEMPTS: usize = 200;

/// The variety modulo a random prime that is shorter than the working ones, so that it is fresh.
pub(crate) fn modulo_random_prime(
    variety: &Variety,
    random: &mut Random,
    control: &Control,
) -> Result<VarietyMod> {
    let mut failures = 0;
    while failures < ATTEMPTS {
        control.check()?;
        let field = Embedding::random(PRIME_BITS - 1, &[], random).field;
        // The numbers have an embedding modulo one prime in their degree, at least.
        let Some(numbers) = variety.numbers.embeddings(field, random).pop() else { continue };
        match VarietyMod::new(variety, field, numbers) {
            Some(reduced) => return Ok(reduced),
            None => failures += 1,
        }
    }
    Err(Error::input(
        "division by zero, or a root of zero: a relation among the numbers makes it so",
    ))
}

/// A fibre modulo a random prime.
pub(crate) struct Survey {
    pub variety: VarietyMod,
    /// Its points, each with the dimension of the image of its component.
    pub points: Vec<(Point, usize)>,
}

impl Survey {
    /// `None` means that the equations do not meet transversally. An empty variety has no points.
    pub fn new(variety: &Variety, random: &mut Random, control: &Control) -> Result<Option<Self>> {
        let mut outcome = None;
        for _ in 0..ATTEMPTS {
            let reduced = modulo_random_prime(variety, random, control)?;
            outcome = Self::modulo(reduced, random, control)?;
            if outcome.as_ref().is_some_and(|survey| !survey.points.is_empty()) {
                break;
            }
        }
        Ok(outcome)
    }

    pub fn modulo(
        variety: VarietyMod,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Self>> {
        let points = match variety.fibre(random, control)? {
            Fibre::Finite(all) => all.split(random),
            Fibre::Empty => Vec::new(),
            Fibre::Irregular => return Ok(None),
        };
        let with_dimension = |point: Point| {
            let dimension = variety.image_dimension(&point);
            (point, dimension)
        };
        let points = points.into_iter().map(with_dimension).collect();
        Ok(Some(Self { variety, points }))
    }

    /// The number of points over the algebraic closure.
    pub fn size(&self) -> usize {
        self.points.iter().map(|(point, _)| point.ring.degree()).sum()
    }

    /// The least and the greatest dimension of the image of a component.
    pub fn dimensions(&self) -> Option<[usize; 2]> {
        let all = self.points.iter().map(|&(_, dimension)| dimension);
        Some([all.clone().min()?, all.max()?])
    }

    /// The points whose components have a hypersurface for their image.
    pub fn on_hypersurfaces(&self) -> impl Iterator<Item = &Point> {
        let coordinates = self.variety.map.fractions().len();
        self.points
            .iter()
            .filter(move |&&(_, dimension)| dimension + 1 == coordinates)
            .map(|(point, _)| point)
    }
}

/// The variety modulo a random prime, with a random rational point. A fibre has `size` points.
fn with_point(
    variety: &Variety,
    size: usize,
    random: &mut Random,
    control: &Control,
) -> Result<(VarietyMod, Vec<u64>)> {
    for _ in 0..PRIME_ATTEMPTS {
        let reduced = modulo_random_prime(variety, random, control)?;
        if let Some(point) = reduced.rational_point(size, true, random, control)? {
            return Ok((reduced, point));
        }
    }
    Err(implicitize_algebra::blackbox::unlucky())
}

fn degrees_at(
    map: &MapMod,
    ties: Vec<ModPoly>,
    point: Vec<u64>,
    random: &mut Random,
    control: &Control,
) -> Result<Option<Degrees>> {
    let locus = Locus { ties, point, others: Vec::new() };
    measured(Hypersurface { map, locus: Some(&locus) }, random, control)
}

/// The degrees of the equation of a random component, if its image is a hypersurface.
pub(crate) fn degrees(
    variety: &Variety,
    size: usize,
    random: &mut Random,
    control: &Control,
) -> Result<Option<Degrees>> {
    let (reduced, point) = with_point(variety, size, random, control)?;
    degrees_at(&reduced.map, reduced.equations.clone(), point, random, control)
}

/// The equations of `reduced`, and those that hold its constants at their values at `point`.
fn with_fixed_constants(reduced: &VarietyMod, point: &[u64]) -> Vec<ModPoly> {
    let fixed = |v: usize| linear(point.len(), &[(v, 1)], reduced.field().neg(point[v]));
    reduced
        .equations
        .iter()
        .cloned()
        .chain((reduced.map.parameters()..point.len()).map(fixed))
        .collect()
}

/// The degree of a random component of the image for fixed values of the constants.
pub(crate) fn degree_for_fixed_constants(
    variety: &Variety,
    size: usize,
    random: &mut Random,
    control: &Control,
) -> Result<Option<usize>> {
    let (reduced, point) = with_point(variety, size, random, control)?;
    let Some(map) = MapMod::new(reduced.field(), point.len(), 0, reduced.map.fractions().to_vec())
    else {
        return Ok(None);
    };
    let ties = with_fixed_constants(&reduced, &point);
    Ok(degrees_at(&map, ties, point, random, control)?.map(|degrees| degrees.total))
}

/// Whether the variety has one component over the complex numbers, for general constants.
///
/// A random curve on it is then irreducible too (Bertini), so the branch through one point holds a
/// whole fibre. The `size` of a fibre is known.
pub(crate) fn is_irreducible(
    variety: &Variety,
    size: usize,
    random: &mut Random,
    control: &Control,
) -> Result<bool> {
    let free: Vec<usize> = (0..variety.parameters)
        .filter(|&v| variety.roots.iter().all(|root| root.variable != v))
        .collect();
    let dimension = free.len().saturating_sub(variety.ties.len());
    if size == 1 || dimension == 0 {
        return Ok(size == 1);
    }
    let (reduced, point) = with_point(variety, size, random, control)?;
    let (field, inputs) = (reduced.field(), point.len());
    let sliced = VarietyMod { tied: free.clone(), slices: dimension, ..reduced.clone() };
    let Fibre::Finite(whole) = sliced.fibre(random, control)? else { return Ok(false) };
    let mut ties = with_fixed_constants(&reduced, &point);
    for _ in 1..dimension {
        let weights: Vec<(usize, u64)> = free.iter().map(|&v| (v, field.random(random))).collect();
        let at_point = linear(inputs, &weights, 0).evaluate(field, &point);
        ties.push(linear(inputs, &weights, field.neg(at_point)));
    }
    // A sum of the free parameters chooses a fibre of the curve, and a sum of all tells its points apart.
    let all: Vec<usize> = (0..variety.parameters).collect();
    let sums = [&free, &all]
        .map(|variables| (random_linear(field, inputs, variables, random), linear(inputs, &[], 1)));
    let Some(map) = MapMod::new(field, inputs, 0, sums.into()) else { return Ok(false) };
    let degrees = degrees_at(&map, ties, point, random, control)?;
    Ok(degrees.is_some_and(|degrees| degrees.each[1] == whole.ring.degree()))
}
