//! The permutations of the variables that leave an equation as it is, up to its sign.
//!
//! Each ordered pair of variables gets a colour that such a permutation must keep. A search for
//! automorphisms of the coloured graph proposes permutations, and the black box tests each at a
//! random point. Missing some only costs time, and the certificate would catch a false one.

use crate::grading::Homogeneity;
use crate::hypersurface::Hypersurface;
use crate::measure::Degrees;
use crate::planes::Planes;
use implicitize_algebra::Field;
use implicitize_base::{Control, Random, Result};
use implicitize_kernel::modular::{Matrix, null_space};
use rustc_hash::FxHashSet;

/// The nodes of the search tree for one generator, for each variable. The colours of real problems
/// leave almost no dead ends.
const SEARCH_STEPS: usize = 50;
/// The proposals for one generator that the black box may refute. More show that the colours are
/// too weak.
const REFUTATIONS: usize = 4;

/// A permutation of the variables.
#[derive(Clone, Debug)]
struct Generator {
    images: Vec<usize>,
    /// Whether it negates the equation.
    is_odd: bool,
}

/// A group of symmetries, by its generators. The default is the trivial group.
#[derive(Clone, Debug, Default)]
pub struct Symmetries {
    generators: Vec<Generator>,
    /// The natural logarithm of the group's order.
    pub log_order: f64,
}

/// The terms that one term implies, itself first. It is room that [`Symmetries::orbit`] fills.
#[derive(Debug, Default)]
pub struct Orbit {
    exponents: Vec<u32>,
    negated: Vec<bool>,
    seen: FxHashSet<u64>,
}

impl Orbit {
    /// The exponents of each term, and whether its coefficient has the other sign.
    pub fn terms(&self) -> impl Iterator<Item = (&[u32], bool)> {
        let variables = self.exponents.len() / self.negated.len();
        self.exponents.chunks(variables).zip(self.negated.iter().copied())
    }
}

impl Symmetries {
    /// The symmetries of the equation of a hypersurface that the search finds. It evaluates the black box along
    /// `axis`, about once for each ordered pair of variables.
    pub fn find<'a>(
        surface: impl Into<Hypersurface<'a>>,
        degrees: &Degrees,
        gradings: &[Homogeneity],
        axis: usize,
        random: &mut Random,
        control: &Control,
    ) -> Result<Self> {
        let surface = surface.into();
        let (field, size) = (surface.map.field(), surface.map.outputs());
        let moving: Vec<usize> = (0..size).filter(|&v| v != axis).collect();
        let Some(planes) = Planes::new(surface, degrees, axis, &moving, random, control)? else {
            return Ok(Self::default());
        };
        let equation = Equation { planes, axis, control };
        let colours = colours(&equation, degrees, gradings, random)?;
        let point: Vec<u64> = (0..size).map(|_| field.random(random)).collect();
        let Some(value) = equation.at(std::slice::from_ref(&point))?[0] else {
            return Ok(Self::default());
        };
        let mut search = Search { equation, colours, point, value, steps: 0, refutations: 0 };

        // The chain of stabilizers is built from its small end. The generators so far fix the
        // variables before `base`, so each image of it that they miss needs one more.
        let mut group = Self::default();
        for base in (0..size).rev() {
            for image in base + 1..size {
                if !group.images_of(base).contains(&image) {
                    group.generators.extend(search.generator(base, image)?);
                }
            }
            group.log_order += (group.images_of(base).len() as f64).ln();
        }
        Ok(group)
    }

    /// Whether the identity is the only symmetry.
    pub fn is_trivial(&self) -> bool {
        self.generators.is_empty()
    }

    /// Fills `orbit` with the terms that a term with these `exponents` implies.
    pub fn orbit(&self, exponents: &[u32], orbit: &mut Orbit) {
        let size = exponents.len();
        orbit.exponents.clear();
        orbit.exponents.extend(exponents);
        orbit.negated.clear();
        orbit.negated.push(false);
        if self.is_trivial() {
            return;
        }
        orbit.seen.clear();
        orbit.seen.insert(implicitize_algebra::fingerprint(exponents));
        let mut next = 0;
        while next < orbit.negated.len() {
            for Generator { images, is_odd } in &self.generators {
                let end = orbit.exponents.len();
                for &v in images {
                    orbit.exponents.push(orbit.exponents[next * size + v]);
                }
                if orbit.seen.insert(implicitize_algebra::fingerprint(&orbit.exponents[end..])) {
                    orbit.negated.push(orbit.negated[next] != *is_odd);
                } else {
                    orbit.exponents.truncate(end);
                }
            }
            next += 1;
        }
    }

    /// The variables that the group takes `variable` to.
    fn images_of(&self, variable: usize) -> Vec<usize> {
        let mut reached = vec![variable];
        let mut next = 0;
        while let Some(&v) = reached.get(next) {
            for generator in &self.generators {
                if !reached.contains(&generator.images[v]) {
                    reached.push(generator.images[v]);
                }
            }
            next += 1;
        }
        reached
    }
}

/// The black box, with no variable fixed.
struct Equation<'a> {
    planes: Planes,
    axis: usize,
    control: &'a Control,
}

impl Equation<'_> {
    /// The value at each point, unless its plane is too special.
    fn at(&self, points: &[Vec<u64>]) -> Result<Vec<Option<u64>>> {
        let field = self.planes.field();
        let moving = |point: &Vec<u64>| [&point[..self.axis], &point[self.axis + 1..]].concat();
        let layers =
            self.planes.values(&points.iter().map(moving).collect::<Vec<_>>(), self.control)?;
        let sum = |(layers, point): (Option<Vec<u64>>, &Vec<u64>)| {
            let powers =
                self.planes.layers().iter().map(|&(j, _)| field.pow(point[self.axis], j as u64));
            Some(field.dot(&layers?, &powers.collect::<Vec<u64>>()))
        };
        Ok(layers.into_iter().zip(points).map(sum).collect())
    }
}

/// The degree of the first variable, the pair's entry in the projection onto the gradings, and the
/// square of the equation where all but these two variables are equal.
type Colour = (usize, u64, u64);

/// One row of colours for each variable.
fn colours(
    equation: &Equation<'_>,
    degrees: &Degrees,
    gradings: &[Homogeneity],
    random: &mut Random,
) -> Result<Vec<Vec<Colour>>> {
    let (field, size) = (equation.planes.field(), degrees.each.len());
    let [first, second, rest] = [(); 3].map(|()| field.random(random));
    let point = |pair: usize| {
        let mut point = vec![rest; size];
        point[pair % size] = second;
        point[pair / size] = first;
        point
    };
    let values = equation.at(&(0..size * size).map(point).collect::<Vec<_>>())?;
    let projection = projection(field, gradings, size, equation.control)?;
    let colour = |i: usize, j: usize| {
        // A plane fails here if the hypersurface holds the line through the point along the axis.
        let value = values[i * size + j].unwrap_or(0);
        (degrees.each[i], projection[i][j], field.mul(value, value))
    };
    Ok((0..size).map(|i| (0..size).map(|j| colour(i, j)).collect()).collect())
}

/// The orthogonal projection onto the span of the weights, negated. It does not depend on the basis.
fn projection(
    field: Field,
    gradings: &[Homogeneity],
    size: usize,
    control: &Control,
) -> Result<Vec<Vec<u64>>> {
    let residues =
        |grading: &Homogeneity| grading.weights.iter().map(|&w| field.reduce_signed(w)).collect();
    let rows: Vec<Vec<u64>> = gradings.iter().map(residues).collect();
    let column = |v: usize| rows.iter().map(|row| row[v]).collect::<Vec<u64>>();
    // For the weights W, the relations of the columns [W W^T, W] hold -(W W^T)^-1 W.
    let gram = rows.iter().flat_map(|a| rows.iter().map(|b| field.dot(a, b)));
    let entries = gram.chain((0..size).flat_map(column)).collect();
    let solved = null_space(field, Matrix::from_columns(rows.len(), entries), control)?;
    let entry =
        |i: usize, j: usize| solved.get(j).map_or(0, |solution| field.dot(&column(i), solution));
    Ok((0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect())
}

struct Search<'a> {
    equation: Equation<'a>,
    colours: Vec<Vec<Colour>>,
    /// A random point, and the equation's value there.
    point: Vec<u64>,
    value: u64,
    /// What is left to spend on the current generator.
    steps: usize,
    refutations: usize,
}

impl Search<'_> {
    /// A symmetry that fixes the variables before `base`, and takes that to `image`.
    fn generator(&mut self, base: usize, image: usize) -> Result<Option<Generator>> {
        self.steps = SEARCH_STEPS * self.point.len();
        self.refutations = REFUTATIONS;
        let mut images: Vec<usize> = (0..base).collect();
        self.extend(&mut images, image)
    }

    /// A symmetry that starts with `images` and then `next`.
    fn extend(&mut self, images: &mut Vec<usize>, next: usize) -> Result<Option<Generator>> {
        let (v, colours) = (images.len(), &self.colours);
        let keeps_colours = |(u, &image): (usize, &usize)| {
            image != next
                && colours[u][v] == colours[image][next]
                && colours[v][u] == colours[next][image]
        };
        let fits =
            colours[v][v] == colours[next][next] && images.iter().enumerate().all(keeps_colours);
        if !fits || self.steps == 0 || self.refutations == 0 {
            return Ok(None);
        }
        self.steps -= 1;
        images.push(next);
        let size = self.point.len();
        let mut found = if images.len() == size { self.test(images)? } else { None };
        for candidate in (0..size).filter(|_| v + 1 < size) {
            if found.is_none() {
                found = self.extend(images, candidate)?;
            }
        }
        images.pop();
        Ok(found)
    }

    fn test(&mut self, images: &[usize]) -> Result<Option<Generator>> {
        let permuted = images.iter().map(|&v| self.point[v]).collect();
        let value = self.equation.at(&[permuted])?[0];
        let is_odd = value == Some(self.equation.planes.field().neg(self.value));
        if value != Some(self.value) && !is_odd {
            self.refutations -= 1;
            return Ok(None);
        }
        Ok(Some(Generator { images: images.to_vec(), is_odd }))
    }
}
