//! The columns of a kernel's matrix, and how many equations they hold.

use crate::job::Job;
use crate::minimal::modular_matrix;
use crate::recipe::{Angles, Columns};
use implicitize_algebra::{Embedding, MonomialOrder, Monomials, Poly};
use implicitize_base::{Control, Error, Named, Result, option, option_set_to};
use implicitize_evaluation::float::{Basis, times_power_of_two};
use implicitize_kernel::modular::{Matrix, mul, null_space};
use implicitize_linalg::{product, svd};
use implicitize_support::{Polytope, SymbolicResultant};
use implicitize_table::wrong_width;
use nalgebra::DMatrix;
use rustc_hash::{FxHashMap, FxHashSet};

/// The greatest exponent in a given support.
const MAX_EXPONENT: u32 = 1_000_000;

/// Bytes for each entry of the matrix: it, its factors, and its longest written form.
const BYTES_PER_ENTRY: f64 = 128.0;

implicitize_base::named_enum! {
    /// What the exponent vectors of a given support stand for.
    #[derive(Default)]
    pub enum SupportAs "reading of a support" {
        /// Whatever a JSON file calls them. Otherwise they are points, unless they hold no equation,
        /// all are vertices of their hull, and the hull holds one. A note tells of that reading.
        #[default]
        Auto = "auto",
        /// The columns themselves, in their order.
        Points = "points",
        /// The vertices of a polytope, whose lattice points are the columns.
        Vertices = "vertices",
    }
}

/// A support that the user has given.
#[derive(Clone, Debug)]
pub struct GivenSupport {
    /// The exponents of the coordinates and then the constants.
    pub rows: Vec<Vec<u32>>,
    /// What they stand for.
    pub reading: SupportAs,
}

/// Monomials, or products that expand to them.
#[derive(Clone, Debug)]
pub struct ColumnSet {
    /// Where the columns come from.
    pub origin: &'static str,
    pub support: Monomials,
    pub products: Option<Products>,
    /// The dimension of the space of polynomials in the span that vanish on the map.
    pub equations: usize,
    /// The dimension of the space of combinations of the columns that are the zero polynomial.
    pub identities: usize,
}

#[derive(Clone, Debug)]
pub struct Products {
    /// In the variables of an implicit equation.
    pub polys: Vec<Poly>,
    /// The coefficient of each monomial of the support in each product.
    pub expansions: DMatrix<f64>,
}

impl ColumnSet {
    /// The given columns, or else the recipe's. With `may_be_empty` they need hold no equation.
    pub(super) fn new(
        job: &Job<'_>,
        given: Option<&GivenSupport>,
        may_be_empty: bool,
    ) -> Result<Self> {
        let Job { map, recipe, control, .. } = *job;
        if let Some(given) = given {
            return match recipe.columns {
                None => Self::given(given, may_be_empty, job),
                Some(other) => {
                    Err(Error::input(format!("the columns cannot be both given and {other}")))
                }
            };
        }
        if job.independent(Angles::Exponential)?.parameters.len() + 1 != map.coordinates.len() {
            return Err(Error::no_answer(
                "the image is no hypersurface, so it has no Newton polytope",
            )
            .with_help(format!("give the monomials with {}", option("support"))));
        }
        let columns = recipe.columns.unwrap_or(Columns::Predicted);
        let support = match columns {
            Columns::Terms => (job.terms)()?.sorted(MonomialOrder::Grevlex),
            Columns::Predicted => lattice_points(&job.polytope()?, control)?,
            Columns::Products => {
                let resultant =
                    SymbolicResultant::new(&job.independent(Angles::HalfAngle)?, control)?;
                return Self::of_products(resultant.products(control)?, job);
            }
        };
        Self::of_monomials(columns.name(), support, job)
    }

    fn given(given: &GivenSupport, may_be_empty: bool, job: &Job<'_>) -> Result<Self> {
        let control = job.control;
        let reading = given.reading;
        let listed = given.monomials(job.map.equation_variables().symbols(), control)?;
        let filled = |hull: &Polytope| {
            Self::of_monomials("given vertices", lattice_points(hull, control)?, job)
        };
        if reading == SupportAs::Vertices {
            return filled(&Polytope::from_points(&listed, control)?);
        }
        let points = Self::of_monomials("given points", listed, job)?;
        if reading == SupportAs::Points || points.equations > 0 || may_be_empty {
            return Ok(points);
        }
        let hull = Polytope::from_points(&points.support, control).ok();
        let hull = hull.filter(|hull| hull.vertices().len() == points.count());
        let wider = hull.and_then(|hull| filled(&hull).ok()).filter(|wider| wider.equations > 0);
        control.check()?;
        let wider = wider.inspect(|wider| {
            control.note(format_args!(
                "the {} given points hold no equation, so they are read as the vertices of a \
                 polytope, with {} lattice points; {} settles the reading",
                points.count(),
                wider.count(),
                option("support_as")
            ));
        });
        Ok(wider.unwrap_or(points))
    }

    fn of_monomials(origin: &'static str, support: Monomials, job: &Job<'_>) -> Result<Self> {
        reserve(support.len(), support.len(), job.control)?;
        let (embedding, matrix) = modular_matrix(&support, support.len(), job)?;
        let equations = null_space(embedding.field, matrix, job.control)?.len();
        Ok(Self { origin, support, products: None, equations, identities: 0 })
    }

    fn of_products(polys: Vec<Poly>, job: &Job<'_>) -> Result<Self> {
        let Job { map, control, .. } = *job;
        let size = map.ambient_size();
        let terms =
            || polys.iter().enumerate().flat_map(|(j, poly)| poly.terms().map(move |t| (j, t)));
        let support = Monomials::from_rows(size, terms().map(|(_, (e, _))| &e[..size]));
        let support = support.sorted(MonomialOrder::Grevlex);
        reserve(support.len(), polys.len(), control)?;
        let (Embedding { field, roots }, values) = modular_matrix(&support, polys.len(), job)?;
        let row: FxHashMap<&[u32], usize> = support.iter().zip(0..).collect();
        let mut expansions = DMatrix::zeros(support.len(), polys.len());
        let mut reduced = Matrix::zeros(support.len(), polys.len());
        for (j, (exponents, c)) in terms() {
            let (mut float, mut residue) = (c.to_f64().value(), field.reduce_big(c));
            for root in (0..exponents.len() - size).filter(|root| exponents[size + root] > 0) {
                float *= map.radicands[root].to_f64().value().sqrt();
                residue = field.mul(residue, roots[root]);
            }
            let i = row[&exponents[..size]];
            expansions[(i, j)] += float;
            reduced.column_mut(j)[i] = field.add(reduced.column(j)[i], residue);
        }
        if !expansions.iter().all(|c: &f64| c.is_finite()) {
            return Err(Error::no_answer("the products pass the range of double precision"));
        }
        let corank = null_space(field, mul(field, &values, &reduced), control)?.len();
        let identities = null_space(field, reduced, control)?.len();
        let (origin, products) = (Columns::Products.name(), Some(Products { polys, expansions }));
        Ok(Self { origin, support, products, equations: corank - identities, identities })
    }

    /// The number of columns.
    pub(super) fn count(&self) -> usize {
        self.products.as_ref().map_or(self.support.len(), |products| products.polys.len())
    }

    /// The corank of the matrix in exact arithmetic, at enough generic samples.
    pub(super) fn corank(&self) -> usize {
        self.equations + self.identities
    }

    pub(super) fn basis(&self) -> Basis<'_> {
        match &self.products {
            Some(products) => Basis::Polynomials(&products.polys),
            None => Basis::Monomials(&self.support),
        }
    }

    pub(super) fn no_equation(&self) -> Error {
        let what = if self.products.is_some() { "products" } else { "monomials" };
        Error::no_answer(format!(
            "the support holds no equation: its {} {what} satisfy no relation on the input",
            self.count()
        ))
        .with_help(format!(
            "{} writes the matrix all the same, with the vector that comes nearest",
            option_set_to("vectors", "1")
        ))
    }

    /// The coefficients on the support of `vectors`, whose entries are scaled by `exponents`.
    ///
    /// Among products, the vectors are first turned so that identities, which expand to zero, come
    /// last. Each vector is given the sign that makes its largest entry positive.
    pub(super) fn expand(&self, vectors: &mut DMatrix<f64>, exponents: &[i64]) -> DMatrix<f64> {
        let expanded = |vectors: &DMatrix<f64>| {
            let unscaled = vectors.map_with_location(|j, _, x| times_power_of_two(x, exponents[j]));
            match &self.products {
                Some(products) => product(&products.expansions, &unscaled),
                None => unscaled,
            }
        };
        if let Some(turn) = (self.identities > 0).then(|| svd(&expanded(vectors))).flatten() {
            *vectors = product(vectors, &turn.vectors);
        }
        for mut vector in vectors.column_iter_mut() {
            let sign = vector[vector.iamax()].signum();
            vector *= sign;
        }
        expanded(vectors)
    }
}

/// The lattice points, unless their matrix would be too large.
pub(super) fn lattice_points(polytope: &Polytope, control: &Control) -> Result<Monomials> {
    let estimate = polytope.estimate(control)? as usize;
    reserve(estimate, estimate, control)?;
    polytope.lattice_points(control)
}

/// Asks for the memory of a kernel of this size.
pub(super) fn reserve(rows: usize, columns: usize, control: &Control) -> Result<()> {
    let bytes = rows.max(columns) as f64 * (columns as f64 + 16.0) * BYTES_PER_ENTRY;
    control.reserve(bytes, format_args!("a {rows} x {columns} matrix with its kernel"))
}

impl GivenSupport {
    /// The distinct exponent vectors in their given order, each with an entry for each of `names`.
    pub(super) fn monomials(&self, names: &[String], control: &Control) -> Result<Monomials> {
        if self.rows.is_empty() {
            return Err(Error::input("the support is empty"));
        }
        if let Some(row) = self.rows.iter().find(|row| row.len() != names.len()) {
            return Err(wrong_width(row.len(), names));
        }
        if let Some(exponent) = self.rows.iter().flatten().find(|&&e| e > MAX_EXPONENT) {
            return Err(Error::limit(format!(
                "the exponent {exponent} is past the limit of {MAX_EXPONENT}"
            )));
        }
        let mut seen = FxHashSet::default();
        let distinct = self.rows.iter().filter(|&row| seen.insert(row));
        let monomials = Monomials::from_rows(names.len(), distinct);
        let repeats = self.rows.len() - monomials.len();
        if repeats > 0 {
            control.note(format_args!("repeated points left out of the support: {repeats}"));
        }
        Ok(monomials)
    }
}
