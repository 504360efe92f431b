//! Dense equations in many variables, from whole plane sections.
//!
//! Let `X` be the free variables, counted from the point that the planes pass through. The plane
//! with the direction `(1, u)` shows, for every layer and every degree, the homogeneous part of
//! that degree at `X = (1, u)`. So a simplex of directions `u` gives all the coefficients: one
//! plane for each monomial in one variable less.

use crate::grid::{self, Fibres};
use crate::structure::Structure;
use implicitize_algebra::{ModPoly, Monomials, total_degree};
use implicitize_base::{Control, Random, Result};
use implicitize_sections::Hypersurface;

/// The planes between two reports of progress.
const BATCH: usize = 2048;

/// The number of monomials up to `degree` in this many `variables`.
fn simplex(variables: usize, degree: usize) -> f64 {
    (1..=variables).map(|i| (degree + i) as f64 / i as f64).product()
}

/// The cost of [`Pencil::solve`].
pub(crate) fn cost(structure: &Structure) -> f64 {
    match structure.free.len() {
        0 => f64::INFINITY,
        free => simplex(free - 1, structure.layers[0].1) * structure.plane_cost,
    }
}

/// The bytes that it needs: the exponents and the fibres of each unknown, and its value twice over.
pub(crate) fn memory(structure: &Structure) -> f64 {
    let free = structure.free.len();
    let unknowns: f64 = structure.layers.iter().map(|&(_, degree)| simplex(free, degree)).sum();
    unknowns * (64 + 24 * free) as f64
}

/// The unknowns and their fibres, which are the same for every prime.
#[derive(Debug)]
pub(crate) struct Pencil {
    /// The exponents of `u`, which are also the grid points, by ascending degree.
    directions: Monomials,
    /// The exponents of `X`, and then the layer.
    unknowns: Monomials,
    /// For each unknown, its direction and its place in that plane's section.
    sources: Vec<(usize, usize)>,
    /// Along each `u`, within one degree and one layer.
    along_directions: Vec<Fibres>,
    /// Along each `X`, within one layer.
    along_variables: Vec<Fibres>,
}

impl Pencil {
    pub fn new(structure: &Structure, control: &Control) -> Result<Self> {
        control.reserve(memory(structure), "the grid of planes")?;
        let (free, layers) = (structure.free.len(), &structure.layers);
        let directions = Monomials::up_to_degree(free - 1, layers[0].1 as u32);
        let mut by_degree = Monomials::new(free + 1);
        let mut sources = Vec::new();
        for (layer, &(_, highest)) in layers.iter().enumerate() {
            for degree in 0..=highest {
                let within = directions.iter().take_while(|e| total_degree(e) <= degree as u64);
                for (direction, exponents) in within.enumerate() {
                    by_degree.push(&[&[degree as u32], exponents, &[layer as u32]].concat());
                    sources.push((direction, degree * layers.len() + layer));
                }
            }
        }
        let homogenized = by_degree
            .iter()
            .map(|e| [&[e[0] - total_degree(&e[1..free]) as u32], &e[1..]].concat());
        let unknowns = Monomials::from_rows(free + 1, homogenized);
        Ok(Self {
            along_directions: (1..free).map(|axis| Fibres::new(&by_degree, axis)).collect(),
            along_variables: (0..free).map(|axis| Fibres::new(&unknowns, axis)).collect(),
            directions,
            unknowns,
            sources,
        })
    }

    /// The equation of a hypersurface. `None` means bad luck.
    pub fn solve<'a>(
        &self,
        surface: impl Into<Hypersurface<'a>>,
        structure: &Structure,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<ModPoly>> {
        let surface = surface.into();
        let (map, field) = (surface.map, surface.map.field());
        let Some(planes) = structure.planes(surface, random, control)? else { return Ok(None) };
        let corner: Vec<u64> = (1..structure.free.len()).map(|_| field.random(random)).collect();
        let direction = |exponents: &[u32]| {
            let grid_point =
                corner.iter().zip(exponents).map(|(&start, &e)| field.add(start, e.into()));
            [1].into_iter().chain(grid_point).collect()
        };
        let directions: Vec<Vec<u64>> = self.directions.iter().map(direction).collect();
        let task = control.task("planes", Some(directions.len() as u64));
        let mut sections = Vec::new();
        for batch in directions.chunks(BATCH) {
            sections.extend(planes.sections(batch, control)?);
            task.advance(batch.len() as u64)?;
        }
        let value =
            |&(direction, place): &(usize, usize)| Some(sections[direction].as_ref()?[place]);
        let Some(mut values) = self.sources.iter().map(value).collect::<Option<Vec<u64>>>() else {
            return Ok(None);
        };
        grid::interpolate(field, &self.along_directions, &corner, &mut values);
        for (fibres, &v) in self.along_variables.iter().zip(&structure.free) {
            fibres.shift(field, &mut values, planes.point()[v]);
        }

        // The fixed variables had their values at the point, which the coefficients still hold.
        let fixed = structure.gradings.iter().filter(|g| g.fixes_pivot()).map(|g| g.pivot);
        let inverse_powers =
            |v: usize| (v, field.powers(field.inv(planes.point()[v]), structure.degrees.each[v]));
        let fixed: Vec<(usize, Vec<u64>)> = fixed.map(inverse_powers).collect();
        let mut monomials = Monomials::new(map.outputs());
        let mut coefficients = Vec::new();
        let mut exponents = vec![0; map.outputs()];
        for (unknown, value) in self.unknowns.iter().zip(values).filter(|&(_, value)| value != 0) {
            structure.free.iter().zip(unknown).for_each(|(&v, &e)| exponents[v] = e);
            exponents[structure.axis] =
                structure.layers[unknown[structure.free.len()] as usize].0 as u32;
            if !structure.complete(&mut exponents) {
                return Ok(None);
            }
            monomials.push(&exponents);
            coefficients.push(
                fixed
                    .iter()
                    .fold(value, |c, (v, powers)| field.mul(c, powers[exponents[*v] as usize])),
            );
        }
        Ok(Some(ModPoly::new(&monomials, coefficients)))
    }
}
