//! The equations of all components of an image modulo one prime.
//!
//! Plane sections give the equation of the component through a random rational point. Points are
//! drawn until the equations cover a whole fibre.

use crate::fibre::{Point, VarietyMod};
use crate::survey::Survey;
use crate::variety::Variety;
use implicitize_algebra::{Field, ModPoly};
use implicitize_base::{Control, Random, Result};
use implicitize_interpolation::LocusPlan;
use implicitize_sections::{Hypersurface, Locus, points_for_gradings};

/// A rational point lies on a given one of `n` components with a chance near `1/n`. After this many
/// times `n` points, a component that is still missing is not defined over this field.
const DRAWS_PER_POINT: usize = 10;
/// With fewer variables than this, the planes are too few for gradings to pay for their points.
const LEAST_GRADED_OUTPUTS: usize = 4;

/// The image of a variety modulo a prime that splits in the field of its numbers.
pub(crate) struct Image {
    pub field: Field,
    /// The values of the numbers under each embedding.
    pub embeddings: Vec<Vec<u64>>,
    /// For each embedding, the monic equation of each component that is a hypersurface.
    pub equations: Vec<Vec<ModPoly>>,
}

/// How to find an image that has one component.
pub(crate) struct Shortcut {
    pub plan: LocusPlan,
    /// The number of points of a fibre.
    size: usize,
}

impl Image {
    /// The image, and the plan of its last component. `None` means that the prime is unlucky, or
    /// that some component is not defined over its field.
    pub fn search(
        variety: &Variety,
        field: Field,
        embeddings: Vec<Vec<u64>>,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<(Self, Shortcut)>> {
        let mut equations: Vec<Vec<ModPoly>> = Vec::new();
        let mut last: Option<Shortcut> = None;
        for numbers in &embeddings {
            let Some(reduced) = VarietyMod::new(variety, field, numbers.clone()) else {
                return Ok(None);
            };
            // The embeddings are conjugate, so all have as many components as the first.
            let found = match last.as_ref().filter(|_| equations[0].len() == 1) {
                Some(shortcut) => shortcut.solve(&reduced, random, control)?.map(|one| vec![one]),
                None => components(reduced, random, control)?.map(|(found, shortcut)| {
                    last = Some(shortcut);
                    found
                }),
            };
            let Some(found) = found else { return Ok(None) };
            equations.push(found);
        }
        Ok(last.map(|shortcut| (Self { field, embeddings, equations }, shortcut)))
    }

    pub fn has_one_component(&self) -> bool {
        self.equations.iter().all(|equations| equations.len() == 1)
    }

    /// Whether the equations of the first embedding vanish on a random fibre.
    pub fn is_complete(
        &self,
        variety: &Variety,
        random: &mut Random,
        control: &Control,
    ) -> Result<bool> {
        let Some(reduced) = VarietyMod::new(variety, self.field, self.embeddings[0].clone()) else {
            return Ok(false);
        };
        Ok(Survey::modulo(reduced, random, control)?.is_some_and(|survey| {
            survey
                .on_hypersurfaces()
                .all(|point| lies_on(&survey.variety, point, &self.equations[0]))
        }))
    }
}

impl Shortcut {
    pub fn image(
        &self,
        variety: &Variety,
        field: Field,
        embeddings: Vec<Vec<u64>>,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Image>> {
        let mut equations = Vec::new();
        for numbers in &embeddings {
            let Some(reduced) = VarietyMod::new(variety, field, numbers.clone()) else {
                return Ok(None);
            };
            let Some(equation) = self.solve(&reduced, random, control)? else { return Ok(None) };
            equations.push(vec![equation]);
        }
        Ok(Some(Image { field, embeddings, equations }))
    }

    fn solve(
        &self,
        reduced: &VarietyMod,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<ModPoly>> {
        let Some(point) = on_hypersurface(reduced, self.size, &[], random, control)? else {
            return Ok(None);
        };
        let locus = Locus { ties: reduced.equations.clone(), point, others: Vec::new() };
        let surface = Hypersurface { map: &reduced.map, locus: Some(&locus) };
        Ok(self
            .plan
            .solve(surface, random, control)?
            .map(|equation| monic(reduced.field(), &equation)))
    }
}

fn components(
    reduced: VarietyMod,
    random: &mut Random,
    control: &Control,
) -> Result<Option<(Vec<ModPoly>, Shortcut)>> {
    let Some(survey) = Survey::modulo(reduced, random, control)? else { return Ok(None) };
    let (reduced, size) = (&survey.variety, survey.size());
    let mut others = Vec::new();
    if reduced.map.outputs() >= LEAST_GRADED_OUTPUTS {
        for _ in 1..points_for_gradings(reduced.map.outputs()) {
            let Some(point) = on_hypersurface(reduced, size, &[], random, control)? else {
                return Ok(None);
            };
            others.push(point);
        }
    }
    let mut open: Vec<&Point> = survey.on_hypersurfaces().collect();
    let (mut equations, mut last) = (Vec::new(), None);
    while !open.is_empty() {
        let Some(point) = on_hypersurface(reduced, size, &equations, random, control)? else {
            return Ok(None);
        };
        let locus = Locus { ties: reduced.equations.clone(), point, others: others.clone() };
        let surface = Hypersurface { map: &reduced.map, locus: Some(&locus) };
        let Some((plan, equation)) = LocusPlan::learn(surface, random, control)? else {
            return Ok(None);
        };
        let count = open.len();
        open.retain(|point| !lies_on(reduced, point, std::slice::from_ref(&equation)));
        if open.len() == count {
            return Ok(None);
        }
        equations.push(monic(reduced.field(), &equation));
        last = Some(Shortcut { plan, size });
    }
    Ok(last.map(|shortcut| (equations, shortcut)))
}

/// A random rational point whose component has a hypersurface for its image, but none of the `known`.
fn on_hypersurface(
    reduced: &VarietyMod,
    size: usize,
    known: &[ModPoly],
    random: &mut Random,
    control: &Control,
) -> Result<Option<Vec<u64>>> {
    for draw in 0..DRAWS_PER_POINT * size {
        let Some(input) = reduced.rational_point(size, draw == 0, random, control)? else { break };
        let point = Point::rational(reduced.field(), &input);
        if !lies_on(reduced, &point, known)
            && reduced.image_dimension(&point) + 1 == reduced.map.fractions().len()
        {
            return Ok(Some(input));
        }
    }
    Ok(None)
}

fn lies_on(reduced: &VarietyMod, point: &Point, equations: &[ModPoly]) -> bool {
    !equations.is_empty() && {
        let output = reduced.output(point);
        equations.iter().any(|equation| point.ring.evaluate(equation, &output).is_empty())
    }
}

fn monic(field: Field, poly: &ModPoly) -> ModPoly {
    let inverse = poly.coefficients().first().map_or(0, |&lead| field.inv(lead));
    poly.map(|&c| field.mul(c, inverse))
}
