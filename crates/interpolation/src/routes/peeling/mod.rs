//! Sparse interpolation of the black box, in time that is quasi-linear in the number of terms.
//!
//! A Fourier transform hashes the terms into bins (`table`). A term that is alone in its bin shows
//! its exponents and its coefficient (`identity`). It is taken out of all tables together with its
//! orbit under the symmetries, which leaves further terms alone (`decoder`). This is the game of
//! mystery balls of van der Hoeven and Lecerf (2024), with tables that are sized as the game goes.
//!
//! All layers are evaluated together, so the fullest layer sets the cost. That is about 1.3 planes
//! for each of its terms once the support is known, twice as many to discover it, and fewer by
//! about the logarithm of the number of symmetries.

mod decoder;
mod fourier;
mod identity;
mod progression;
mod table;

pub(crate) use progression::Progression;

use crate::structure::Structure;
use decoder::{Decoder, Identity};
use identity::{Listed, Packed};
use implicitize_algebra::{Field, ModPoly, Monomials};
use implicitize_base::{Control, Random, Result};
use implicitize_sections::Planes;
use std::sync::Arc;
use table::{Hash, terms_in};

/// The terms for each bin that a new table aims at. Three tables peel completely below 2.45.
const LOAD: f64 = 2.3;
/// An orbit is found once any of its terms is alone, so the load may grow with the logarithm of the
/// group's order. It grows by a little less, since many orbits are short.
const LOAD_PER_LOG_ORDER: f64 = 0.8;
/// The first table stops doubling within this much above the load, which centres it on that.
const SIZING_MARGIN: f64 = 1.2;
/// All tables together have this many times the bins of the first.
const TABLES: f64 = 3.0;
/// Smaller tables would not fill the lanes of two threads.
const LEAST_SIZE: usize = 16;
/// Five to ten tables are usual. So many that still hold terms show an unlucky prime.
const MAX_TABLES: usize = 60;

/// A table this many times the estimated terms is past any power of two that exponents could share.
const MAX_GROWTH: f64 = 4096.0;

/// Where an interpolation stands.
pub(crate) enum State {
    /// The values at [`Peeling::wanted`] are needed.
    Open,
    /// Every table is empty, and [`Peeling::terms`] has the equation.
    Done,
    /// The listed support does not hold the equation.
    NoneOnSupport,
    Failed,
}

enum Stage {
    /// The first table of a discovery doubles until enough bins are empty. It holds its values so
    /// far.
    Sizing(Vec<u64>),
    /// The next table waits for its sums at the bases beyond those that it holds.
    Filling(Vec<Vec<Vec<u64>>>),
}

/// One interpolation modulo one prime. It asks for values in rounds, which anybody may compute.
pub(crate) struct Peeling {
    field: Field,
    structure: Arc<Structure>,
    decoder: Decoder,
    /// A point of the hypersurface.
    on_image: Vec<u64>,
    hash: Hash,
    stage: Stage,
    wanted: Vec<Progression>,
    /// An estimate of the terms in the fullest layer.
    fullest: f64,
    /// The planes so far.
    pub spent: usize,
    random: Random,
}

/// The terms for each bin that suit the symmetries.
fn load(structure: &Structure) -> f64 {
    LOAD + LOAD_PER_LOG_ORDER * structure.known_symmetries().map_or(0.0, |group| group.log_order)
}

/// The number of terms in the fullest layer of `support`.
fn fullest_layer(structure: &Structure, support: &Monomials) -> f64 {
    let mut counts = vec![0; support.degrees()[structure.axis] as usize + 1];
    support.iter().for_each(|exponents| counts[exponents[structure.axis] as usize] += 1);
    counts.into_iter().max().map_or(0.0, f64::from)
}

/// The cost of one prime on a known `support`.
pub(crate) fn cost(structure: &Structure, support: &Monomials) -> f64 {
    let planes = TABLES * (fullest_layer(structure, support) / load(structure) + LEAST_SIZE as f64);
    planes * structure.plane_cost
}

/// The bytes for an equation with this many `terms`: four copies of its exponents on their way to
/// the answer, its integers, and its share of the tables.
pub(crate) fn memory(structure: &Structure, terms: f64) -> f64 {
    terms * (16 * structure.degrees.each.len() + 200) as f64
}

impl Peeling {
    /// Starts on `planes`, for the terms of `support` or else for any. A support is within the
    /// degrees.
    pub fn new(
        structure: &Arc<Structure>,
        planes: &Planes,
        support: Option<&Arc<Monomials>>,
        mut random: Random,
    ) -> Self {
        let field = planes.field();
        let mut base = planes.point().to_vec();
        base[structure.axis] = 1;
        structure.free.iter().for_each(|&v| base[v] = field.random(&mut random));
        let has_orbits = structure.known_symmetries().is_some_and(|group| !group.is_trivial());
        let (identity, stage) = match support {
            Some(support) => (
                Identity::Listed(Listed::new(support.clone(), has_orbits)),
                Stage::Filling(Vec::new()),
            ),
            None => (Identity::Packed(Packed::new(field, structure)), Stage::Sizing(Vec::new())),
        };
        let fullest = support.map_or(0.0, |support| fullest_layer(structure, support));
        let size = size_for(fullest / load(structure));
        let hash = Hash::random(base.len(), &structure.free, size, &mut random);
        Self {
            field,
            wanted: vec![hash.points(field, &base, &structure.free)],
            decoder: Decoder::new(field, structure.clone(), identity, base),
            on_image: planes.point().to_vec(),
            structure: structure.clone(),
            hash,
            stage,
            fullest,
            spent: 0,
            random,
        }
    }

    /// The points of the next round.
    pub fn wanted(&self) -> &[Progression] {
        &self.wanted
    }

    /// Whether the number of terms is still only known to be at least
    /// [`expected_terms`](Self::expected_terms).
    pub fn is_sizing(&self) -> bool {
        matches!(self.stage, Stage::Sizing(_))
    }

    /// An estimate of the terms. The fullest layer has about twice its share.
    pub fn expected_terms(&self) -> f64 {
        self.fullest * (self.structure.layers.len() as f64 / 2.0).max(1.0)
    }

    /// An estimate of the planes that the whole interpolation takes.
    pub fn expected_planes(&self) -> f64 {
        let next: usize = self.wanted.iter().map(|points| points.count).sum();
        let in_all =
            TABLES * self.fullest / load(&self.structure) * self.decoder.bases.len() as f64;
        in_all.max((self.spent + next) as f64)
    }

    /// Takes the layers at the points of each wanted progression.
    pub fn supply(&mut self, mut values: Vec<Vec<u64>>, control: &Control) -> Result<State> {
        self.spent += self.wanted.iter().map(|points| points.count).sum::<usize>();
        let layers = self.structure.layers.len();
        match std::mem::replace(&mut self.stage, Stage::Filling(Vec::new())) {
            Stage::Sizing(even) => {
                let mut all = values.remove(0);
                if !even.is_empty() {
                    let pairs = even.chunks(layers).zip(all.chunks(layers));
                    all = pairs.flat_map(|(even, odd)| even.iter().chain(odd)).copied().collect();
                }
                self.size(all, control)
            }
            Stage::Filling(mut sums) => {
                sums.extend(values.iter().map(|values| table::sums(self.field, values, layers)));
                self.decode(&sums, control)
            }
        }
    }

    /// Doubles the first table, or goes on to fill it.
    fn size(&mut self, values: Vec<u64>, control: &Control) -> Result<State> {
        let (free, size) = (&self.structure.free, self.hash.size);
        let sums = table::sums(self.field, &values, self.structure.layers.len());
        let occupied = sums
            .iter()
            .map(|layer| layer.iter().filter(|&&sum| sum != 0).count())
            .max()
            .unwrap_or(0);
        self.fullest = terms_in(occupied, size);
        // One empty bin could be luck at any load.
        if occupied + 2 > size
            || self.fullest > (load(&self.structure) + SIZING_MARGIN) * size as f64
        {
            if size.ilog2() == self.field.two_adicity() {
                return Ok(State::Failed);
            }
            self.hash.size *= 2;
            self.wanted = vec![self.hash.odd_points(self.field, &self.decoder.bases[0], free)];
            self.stage = Stage::Sizing(values);
            return Ok(State::Open);
        }
        self.wanted = self.decoder.bases[1..]
            .iter()
            .map(|base| self.hash.points(self.field, base, free))
            .collect();
        if self.wanted.is_empty() {
            return self.decode(&[sums], control);
        }
        self.stage = Stage::Filling(vec![sums]);
        Ok(State::Open)
    }

    /// Peels with one more table, and chooses the next.
    fn decode(&mut self, sums: &[Vec<Vec<u64>>], control: &Control) -> Result<State> {
        self.decoder.add_table(self.hash.clone(), sums);
        let singles = self.decoder.peel(control)?;
        let tables = &self.decoder.tables;
        let occupied: Vec<usize> = tables.iter().map(|table| table.fullest()).collect();
        if occupied.iter().all(|&count| count == 0) {
            // A term that is missing from a list can hide behind a listed one, if the tables are
            // few.
            let is_equation = self.decoder.vanishes_at(&self.on_image);
            return Ok(if is_equation { State::Done } else { State::NoneOnSupport });
        }
        if self.decoder.has_all_listed() {
            return Ok(State::NoneOnSupport);
        }
        if tables.len() == MAX_TABLES {
            return Ok(State::Failed);
        }
        let largest = tables.iter().zip(&occupied).max_by_key(|(table, _)| table.hash.size);
        let open = largest.map_or(0.0, |(table, &occupied)| terms_in(occupied, table.hash.size));
        let mut size = size_for(open / load(&self.structure));
        // Exponents that share a power of two reach only some of the bins, so that a table is
        // fuller than it looks. Too few terms are then alone, and the next table is made larger.
        let overload = load(&self.structure) + 2.0 * SIZING_MARGIN;
        if (singles as f64) < occupied[tables.len() - 1] as f64 * overload / overload.exp_m1() {
            size = size.max(2 * self.hash.size);
        }
        if size.ilog2() > self.field.two_adicity()
            || size as f64 > MAX_GROWTH * (self.fullest + LEAST_SIZE as f64)
        {
            return Ok(State::Failed);
        }
        let free = &self.structure.free;
        self.hash = Hash::random(self.structure.degrees.each.len(), free, size, &mut self.random);
        self.wanted = self
            .decoder
            .bases
            .iter()
            .map(|base| self.hash.points(self.field, base, free))
            .collect();
        Ok(State::Open)
    }

    /// Evaluates the next round here, and takes it in.
    pub fn run_round(&mut self, planes: &Planes, control: &Control) -> Result<State> {
        let total = (!self.is_sizing()).then(|| self.expected_planes() as u64);
        let task = control.task("planes", total);
        task.advance(self.spent as u64)?;
        let mut values = Vec::new();
        for points in &self.wanted {
            let Some(found) = points.evaluate(planes, &task, control)? else {
                return Ok(State::Failed);
            };
            values.push(found);
        }
        self.supply(values, control)
    }

    /// The equation that was discovered.
    pub fn terms(self) -> ModPoly {
        let Decoder { monomials, coefficients, tables, .. } = self.decoder;
        drop(tables);
        ModPoly::merging(&monomials, coefficients, |a, b| self.field.add(a, b))
    }

    /// The coefficients on the listed support.
    pub fn coefficients(self) -> Vec<u64> {
        self.decoder.coefficients
    }
}

/// The power of two that is nearest to `bins`.
fn size_for(bins: f64) -> usize {
    (1 << bins.max(1.0).log2().round() as u32).max(LEAST_SIZE)
}
