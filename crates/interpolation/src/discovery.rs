//! The black box's first prime, which has to find the support and may find it too large.

use crate::routes::peeling::{self, Peeling, State};
use crate::structure::Structure;
use implicitize_algebra::MapMod;
use implicitize_base::{Control, Error, Random, Result, rounded};
use implicitize_sections::{Hypersurface, Locus, Planes};
use rand::{RngCore, SeedableRng};
use std::sync::Arc;

/// Seeking the symmetries takes a plane for each ordered pair of variables. It is done once the
/// interpolation is expected to take this many times as much.
const SYMMETRY_RATIO: f64 = 8.0;
/// An equation is given up early if its class would need this many times the memory limit. Published
/// equations have from a twentieth of their class up to all of it.
const HOPELESS_CLASS: f64 = 1e4;
/// It gets this much work first, some seconds, in case it is far sparser than its class.
const BENEFIT_OF_DOUBT: f64 = 1e11;

/// How a round of a discovery ends.
pub(crate) enum Verdict {
    Open,
    Done,
    /// Another route would be cheaper.
    TooDense,
    Failed,
}

pub(crate) struct Discovery {
    pub peeling: Peeling,
    pub planes: Planes,
    structure: Arc<Structure>,
    map: MapMod,
    locus: Option<Locus>,
    /// The cost of the best other route.
    rival: f64,
    random: Random,
}

impl Discovery {
    /// Starts on the `planes` of a hypersurface.
    pub fn new<'a>(
        structure: &Arc<Structure>,
        surface: impl Into<Hypersurface<'a>>,
        planes: Planes,
        rival: f64,
        random: &mut Random,
    ) -> Self {
        let mut random = Random::seed_from_u64(random.next_u64());
        let peeling =
            Peeling::new(structure, &planes, None, Random::seed_from_u64(random.next_u64()));
        let surface = surface.into();
        let (map, locus) = (surface.map.clone(), surface.locus.cloned());
        Self { peeling, planes, structure: structure.clone(), map, locus, rival, random }
    }

    /// Evaluates every round here. The verdict is not [`Verdict::Open`].
    pub fn run(&mut self, control: &Control) -> Result<Verdict> {
        loop {
            let state = self.peeling.run_round(&self.planes, control)?;
            match self.judge(state, control)? {
                Verdict::Open => {}
                verdict => return Ok(verdict),
            }
        }
    }

    /// Decides, after a round that ended in `state`, whether to go on.
    pub fn judge(&mut self, state: State, control: &Control) -> Result<Verdict> {
        match state {
            State::Done => return Ok(Verdict::Done),
            State::Failed | State::NoneOnSupport => return Ok(Verdict::Failed),
            State::Open => {}
        }
        let (structure, planes) = (&self.structure, self.peeling.expected_planes());
        if (planes - self.peeling.spent as f64) * structure.plane_cost > self.rival {
            return Ok(Verdict::TooDense);
        }
        self.check_size(control)?;
        let pairs = structure.degrees.each.len().pow(2) as f64;
        if self.peeling.is_sizing()
            && structure.known_symmetries().is_none()
            && planes > SYMMETRY_RATIO * pairs
        {
            let surface = Hypersurface { map: &self.map, locus: self.locus.as_ref() };
            structure.find_symmetries(surface, &mut self.random, control)?;
        }
        Ok(Verdict::Open)
    }

    /// Refuses an equation that will not fit in memory.
    fn check_size(&self, control: &Control) -> Result<()> {
        let structure = &self.structure;
        let degree = structure.degrees.in_coordinates;
        let terms = self.peeling.expected_terms();
        let class_memory = peeling::memory(structure, structure.class_size);
        let is_hopeless = self.peeling.is_sizing()
            && class_memory > HOPELESS_CLASS * control.memory_limit() as f64
            && self.peeling.expected_planes() * structure.plane_cost > BENEFIT_OF_DOUBT;
        let advise = |error: Error| {
            let raise = error.help().unwrap_or_default().to_owned();
            error.with_help(format!("`degree` gives its degree in each variable, and {raise}"))
        };
        if is_hopeless {
            let most = rounded(structure.class_size);
            let what = format_args!(
                "the equation has degree {degree} and up to about {most} terms, so it"
            );
            return control.reserve(class_memory, what).map_err(advise);
        }
        let amount = if self.peeling.is_sizing() { "at least" } else { "about" };
        let what = format_args!(
            "the equation has degree {degree} and {amount} {} terms, so it",
            rounded(terms)
        );
        control.reserve(peeling::memory(structure, terms), what).map_err(advise)
    }
}
