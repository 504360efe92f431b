//! The choice of a route for the first prime, which has to learn the support.

use crate::cost;
use crate::discovery::{Discovery, Verdict};
use crate::forecast::Forecast;
use crate::plan::Plan;
use crate::reduction::Reduction;
use crate::region::Region;
use crate::routes::determinant::Determinant;
use crate::routes::planes::{self, Pencil};
use crate::search::{Learned, Search};
use crate::settings::Settings;
use crate::structure::Structure;
use implicitize_algebra::grading::Grading;
use implicitize_algebra::{
    Embedding, Fraction, MapMod, ModPoly, MonomialOrder, Monomials, RationalMap,
};
use implicitize_base::{Control, Random, Result, random, rounded};
use implicitize_evaluation::modular::Points;
use implicitize_support::{Predictor, degree_bounds, predict};
use std::sync::Arc;

/// The size of the prime that proves a determinant irreducible. The proof's cost grows with the bits,
/// and its chance of bad luck is about one in a million.
const PROOF_PRIME_BITS: u32 = 30;
/// The most columns of a class that is listed for a matrix: 3 GiB, and some minutes.
const MAX_CLASS: usize = 20_000;
/// The black box is not tried against a route that costs less than this many of its planes, which is
/// about what its smallest discovery takes.
const LEAST_PLANES: f64 = 200.0;
/// A polytope helps only matrices, and those only where the equation has at most this many free
/// variables beside the axis.
const MATRIX_FREE_VARIABLES: usize = 3;

/// How the first prime finds the equation.
pub(crate) enum FirstRoute {
    Determinant(Arc<Determinant>),
    /// Matrices within a predicted region.
    Search(Search),
    /// One matrix on the equation's own class.
    Class(Region),
    Planes(Arc<Structure>),
    /// The black box, unless it proves to cost more than the `rival` route.
    BlackBox {
        structure: Arc<Structure>,
        rival: f64,
    },
}

/// What a first prime gives.
pub(crate) enum Lesson {
    /// A plan for the later primes, and this prime's coefficients on its support.
    Learned(Arc<Plan>, Vec<u64>),
    /// The black box gave way to its rival.
    TooDense,
    BadLuck,
}

/// A hypersurface, and all that is known of it before any prime.
pub(crate) struct Learner {
    /// Its map is the one that the primes solve.
    pub reduction: Reduction,
    pub route: FirstRoute,
    /// What plane sections have shown of that map.
    structure: Option<Arc<Structure>>,
    /// At least the degree in each of its coordinates.
    degrees: Vec<u64>,
}

/// The learners to try in turn: one, or the black box and then its rival.
pub(crate) fn learners(map: &RationalMap, settings: Settings<'_>) -> Result<Vec<Learner>> {
    let Settings { predictor, seed, control } = settings;
    let mut choices = random(seed, u64::MAX - 1);
    let reduction = Reduction::new(map, &mut choices, control)?;
    if predictor != Predictor::Auto && !reduction.map.parameters.is_empty() {
        return Ok(vec![Learner::prescribed(reduction, settings)?]);
    }
    if let Some(determinant) = find_determinant(&reduction.map, &mut choices, control)? {
        let degrees = vec![determinant.degree as u64; 3];
        let route = FirstRoute::Determinant(determinant.into());
        return Ok(vec![Learner { reduction, route, structure: None, degrees }]);
    }
    let mut forecast = Forecast::new(&reduction.map, random(seed, u64::MAX - 2), control)?;
    let mut structure = None;
    if let Some((modular, degrees)) = forecast.measure_if_worthwhile(map)? {
        forecast.tighten(&degrees, &reduction);
        structure = Structure::new(&modular, degrees, &mut choices, control)?;
    }
    match structure {
        Some(structure) => measured_learners(map, reduction, forecast, structure.into(), control),
        None => {
            forecast.predict_within(f64::INFINITY)?;
            Ok(vec![Learner::searching(reduction, forecast.search)])
        }
    }
}

fn find_determinant(
    map: &RationalMap,
    random: &mut Random,
    control: &Control,
) -> Result<Option<Determinant>> {
    if (map.parameters.len(), map.constants.len()) != (2, 0) {
        return Ok(None);
    }
    let modular = map.modulo(&Embedding::random(PROOF_PRIME_BITS, &map.radicands, random));
    modular.map_or(Ok(None), |modular| Determinant::find(&modular, random, control))
}

/// The cheapest route whose cost is known, after the black box if that has a chance to be cheaper.
fn measured_learners(
    map: &RationalMap,
    reduction: Reduction,
    mut forecast: Forecast<'_>,
    structure: Arc<Structure>,
    control: &Control,
) -> Result<Vec<Learner>> {
    control.detail(format_args!(
        "plane sections show degree {}, and {} gradings that leave about {} monomials",
        structure.degrees.in_coordinates,
        structure.gradings.len(),
        rounded(structure.class_size),
    ));
    let learner = |route| Learner {
        reduction: Reduction::none(map),
        route,
        structure: Some(structure.clone()),
        degrees: structure.degrees.each.iter().map(|&degree| degree as u64).collect(),
    };
    let fits = |bytes: f64| bytes <= control.memory_limit() as f64;
    let by_planes =
        if fits(planes::memory(&structure)) { planes::cost(&structure) } else { f64::INFINITY };
    // The black box never takes more than about one plane for each monomial of the class.
    let by_sections = by_planes.min((structure.class_size + LEAST_PLANES) * structure.plane_cost);
    let is_class_small = cost::matrix(structure.class_size / 2.0) < by_sections.min(forecast.cost);
    let class = is_class_small.then(|| structure.class.list(MAX_CLASS)).flatten();
    let class = class.filter(|class| fits(crate::routes::dense::memory(class.len() as f64)));
    let by_class = class.as_ref().map_or(f64::INFINITY, |class| cost::matrix(class.len() as f64));
    if structure.free.len() <= MATRIX_FREE_VARIABLES {
        forecast.predict_within(by_sections.min(by_class))?;
    }

    let rival = forecast.cost.min(by_class).min(by_planes);
    let known = match class {
        Some(class) if by_class == rival => {
            learner(FirstRoute::Class(Region::Points(class.sorted(MonomialOrder::Grevlex))))
        }
        _ if by_planes == rival && rival.is_finite() => {
            learner(FirstRoute::Planes(structure.clone()))
        }
        _ => Learner::searching(reduction, forecast.search),
    };
    if rival < LEAST_PLANES * structure.plane_cost {
        return Ok(vec![known]);
    }
    Ok(vec![learner(FirstRoute::BlackBox { structure: structure.clone(), rival }), known])
}

impl Learner {
    fn searching(reduction: Reduction, search: Search) -> Self {
        let degrees = search.bounds.each.clone();
        Self { reduction, route: FirstRoute::Search(search), structure: None, degrees }
    }

    /// Searches the polytope of the predictor that the caller named.
    fn prescribed(
        reduction: Reduction,
        Settings { predictor, seed, control }: Settings<'_>,
    ) -> Result<Self> {
        let map = reduction.map.clone();
        let points = predict(&map, predictor, seed, control)?.polytope.lattice_points(control)?;
        control.detail(format_args!("the {predictor} predictor gives {} monomials", points.len()));
        let coordinates: Vec<usize> = (0..map.coordinates.len()).collect();
        let points = Region::Points(points.project(&coordinates).sorted(MonomialOrder::Grevlex));
        let search = Search { bounds: degree_bounds(&map, control)?, map, points: Some(points) };
        Ok(Self::searching(reduction, search))
    }

    /// The map that the primes solve.
    pub fn map(&self) -> &RationalMap {
        &self.reduction.map
    }

    /// Whether some route needs primes with many roots of unity.
    pub fn needs_fourier_primes(&self) -> bool {
        self.structure.is_some()
    }

    /// Roughly the bit length of the equation's coefficients, were the input's general.
    pub fn height(&self) -> f64 {
        let bits = |f: &Fraction| f.numerator.height().max(f.denominator.height()) as f64 + 1.0;
        let each = self.map().fractions.iter().zip(&self.degrees);
        each.map(|(fraction, &degree)| bits(fraction) * degree as f64).sum()
    }

    /// The plan for the later primes, once `support` is known.
    pub fn plan(
        &self,
        map: &MapMod,
        support: Monomials,
        coordinate: Option<usize>,
        control: &Control,
    ) -> Result<Arc<Plan>> {
        Ok(Arc::new(match (&self.route, &self.structure) {
            (FirstRoute::Determinant(determinant), _) => {
                Plan::of_determinant(determinant, support.into())
            }
            (_, Some(structure)) => {
                Plan::new(map, support.into(), coordinate).or_sections(structure, control)?
            }
            (_, None) => Plan::new(map, support.into(), coordinate),
        }))
    }

    /// Finds the equation of `map`, the image of this learner's map modulo some prime.
    pub fn learn(&self, map: &MapMod, random: &mut Random, control: &Control) -> Result<Lesson> {
        let whole = |poly| Learned { poly, coordinate: None };
        let learned = match &self.route {
            FirstRoute::Search(search) => search.run(map, random, control)?,
            FirstRoute::Determinant(determinant) => (determinant.solve(map, random, control)?)
                .map(|coefficients| whole(ModPoly::new(&determinant.grid.monomials, coefficients))),
            FirstRoute::Class(class) => {
                let draw = |count| Some(Points::random(map, count, random));
                class.search(&Grading::of(self.map()), draw, control)?.map(whole)
            }
            FirstRoute::Planes(structure) => {
                Pencil::new(structure, control)?.solve(map, structure, random, control)?.map(whole)
            }
            FirstRoute::BlackBox { structure, rival } => {
                let Some(planes) = structure.planes(map, random, control)? else {
                    return Ok(Lesson::BadLuck);
                };
                let mut discovery = Discovery::new(structure, map, planes, *rival, random);
                match discovery.run(control)? {
                    Verdict::Done => Some(whole(discovery.peeling.terms())),
                    Verdict::TooDense => return Ok(Lesson::TooDense),
                    Verdict::Open | Verdict::Failed => None,
                }
            }
        };
        learned.map_or(Ok(Lesson::BadLuck), |learned| self.lesson(map, learned, control))
    }

    /// The lesson of an equation that has been found.
    pub fn lesson(&self, map: &MapMod, learned: Learned, control: &Control) -> Result<Lesson> {
        // Nothing of a lower degree vanishes on the image, and anything of a higher one is no answer.
        let has_degree =
            |structure: &Arc<Structure>| learned.poly.degree() == structure.degrees.total as u64;
        if learned.poly.is_zero() || !self.structure.as_ref().is_none_or(has_degree) {
            return Ok(Lesson::BadLuck);
        }
        let (support, coefficients) = learned.poly.into_parts();
        Ok(Lesson::Learned(self.plan(map, support, learned.coordinate, control)?, coefficients))
    }
}
