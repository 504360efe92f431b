//! The columns of a kernel's matrix, and how many equations they hold.

use super::options::Given;
use super::table::{self, Table};
use super::{Options, SupportAs, reserve};
use crate::equation::modular;
use crate::equation::problem::Problem;
use crate::svd::Columns;
use crate::svd::interpolation::predicted;
use crate::{Control, Error, Named, Result};
use implicitize_algebra::{Embedding, MonomialOrder, Monomials, PRIME_BITS, Poly, RationalMap};
use implicitize_base::{option, option_set_to, random};
use implicitize_evaluation::float::{Basis, times_power_of_two};
use implicitize_evaluation::modular::{Points, monomial_matrix};
use implicitize_kernel::modular::{Matrix, mul, null_space};
use implicitize_linalg::{product, svd};
use implicitize_support::{Polytope, SymbolicResultant};
use nalgebra::DMatrix;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;

/// The greatest exponent in a given support.
const MAX_EXPONENT: u32 = 1_000_000;

/// Monomials, or products that expand to them.
#[derive(Clone, Debug)]
pub(super) struct ColumnSet {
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
pub(super) struct Products {
    /// In the variables of an implicit equation.
    pub polys: Vec<Poly>,
    /// The coefficient of each monomial of the support in each product.
    pub expansions: DMatrix<f64>,
}

/// The coordinates, then the constants.
pub(super) fn variables(map: &RationalMap) -> Vec<String> {
    map.coordinates.iter().chain(&map.constants).cloned().collect()
}

impl ColumnSet {
    pub fn new(map: &RationalMap, options: &Options) -> Result<Self> {
        let Options { recipe, predictor, seed, control, .. } = options;
        match (&options.support, recipe.columns) {
            (Some(given), None) => return Self::given(map, given, options),
            (Some(_), Some(columns)) => {
                return Err(Error::input(format!(
                    "the columns cannot be both given and {columns}"
                )));
            }
            (None, _) => {}
        }
        let general =
            crate::Options::new().predictor(*predictor).seed(*seed).control(control.clone());
        let problem = Problem::new(map, &general)?;
        if !problem.is_hypersurface() {
            return Err(Error::no_answer(
                "the image is no hypersurface, so it has no Newton polytope",
            )
            .with_help(format!("give the monomials with {}", option("support"))));
        }
        let columns = recipe.columns.unwrap_or(Columns::Predicted);
        let support = match columns {
            Columns::Terms => modular::support_of(&problem)?.sorted(MonomialOrder::Grevlex),
            Columns::Predicted => lattice_points(
                &predicted(map, recipe.angles, *predictor, *seed, control)?,
                control,
            )?,
            Columns::Products => {
                let real = map.half_angle(control)?;
                let resultant =
                    SymbolicResultant::new(&Problem::new(&real, &general)?.map, control)?;
                return Self::of_products(map, resultant.products(control)?, options);
            }
        };
        Self::of_monomials(map, columns.name(), support, options)
    }

    fn given(map: &RationalMap, given: &Given<u32>, options: &Options) -> Result<Self> {
        let control = &options.control;
        let (listed, reading) = read(&variables(map), given, options)?;
        let filled = |hull: &Polytope| {
            Self::of_monomials(map, "given vertices", lattice_points(hull, control)?, options)
        };
        if reading == SupportAs::Vertices {
            return filled(&Polytope::from_points(&listed, control)?);
        }
        let points = Self::of_monomials(map, "given points", listed, options)?;
        if reading == SupportAs::Points || points.equations > 0 || options.vectors.is_some() {
            return Ok(points);
        }
        let hull = Polytope::from_points(&points.support, control).ok();
        let hull = hull.filter(|hull| hull.vertices().len() == points.len());
        let wider = hull.and_then(|hull| filled(&hull).ok()).filter(|wider| wider.equations > 0);
        control.check()?;
        let wider = wider.inspect(|wider| {
            control.note(format_args!(
                "the {} given points hold no equation, so they are read as the vertices of a \
                 polytope, with {} lattice points; {} settles the reading",
                points.len(),
                wider.len(),
                option("support_as")
            ));
        });
        Ok(wider.unwrap_or(points))
    }

    fn of_monomials(
        map: &RationalMap,
        origin: &'static str,
        support: Monomials,
        options: &Options,
    ) -> Result<Self> {
        let (embedding, matrix) = modular_matrix(map, &support, support.len(), options)?;
        let equations = null_space(embedding.field, matrix, &options.control)?.len();
        Ok(Self { origin, support, products: None, equations, identities: 0 })
    }

    fn of_products(map: &RationalMap, polys: Vec<Poly>, options: &Options) -> Result<Self> {
        let (size, control) = (map.ambient_size(), &options.control);
        let terms =
            || polys.iter().enumerate().flat_map(|(j, poly)| poly.terms().map(move |t| (j, t)));
        let support = Monomials::from_rows(size, terms().map(|(_, (e, _))| &e[..size]));
        let support = support.sorted(MonomialOrder::Grevlex);
        reserve(support.len(), polys.len(), control)?;
        let (Embedding { field, roots }, values) =
            modular_matrix(map, &support, polys.len(), options)?;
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

    pub fn len(&self) -> usize {
        self.products.as_ref().map_or(self.support.len(), |products| products.polys.len())
    }

    /// The corank of the matrix in exact arithmetic, at enough generic samples.
    pub fn corank(&self) -> usize {
        self.equations + self.identities
    }

    pub fn basis(&self) -> Basis<'_> {
        match &self.products {
            Some(products) => Basis::Polynomials(&products.polys),
            None => Basis::Monomials(&self.support),
        }
    }

    pub fn no_equation(&self) -> Error {
        let what = if self.products.is_some() { "products" } else { "monomials" };
        Error::no_answer(format!(
            "the support holds no equation: its {} {what} satisfy no relation on the map",
            self.len()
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
    pub fn expand(&self, vectors: &mut DMatrix<f64>, exponents: &[i64]) -> DMatrix<f64> {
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
fn lattice_points(polytope: &Polytope, control: &Control) -> Result<Monomials> {
    let estimate = polytope.estimate(control)? as usize;
    reserve(estimate, estimate, control)?;
    polytope.lattice_points(control)
}

/// The monomials at `rows` random points of the map modulo a random prime.
fn modular_matrix(
    map: &RationalMap,
    support: &Monomials,
    rows: usize,
    options: &Options,
) -> Result<(Embedding, Matrix)> {
    reserve(rows, support.len(), &options.control)?;
    let mut random = random(options.seed, 1);
    loop {
        let embedding = Embedding::random(PRIME_BITS, &map.radicands, &mut random);
        if let Some(reduced) = map.modulo(&embedding) {
            let entries =
                monomial_matrix(&Points::random(&reduced, rows, &mut random), 0..rows, support);
            return Ok((embedding, Matrix::from_columns(rows, entries)));
        }
    }
}

/// The distinct exponent vectors in their given order, and what they stand for.
fn read(names: &[String], given: &Given<u32>, options: &Options) -> Result<(Monomials, SupportAs)> {
    let (control, reading) = (&options.control, options.support_as);
    let table =
        Table { names, expected: "an exponent: a whole number, not negative", cell: exponent };
    let (mut rows, reading) = match given {
        Given::Rows(rows) => (rows.clone(), reading),
        Given::File(source) => source.parse(|text| match table::json::<SavedSupport>(text)? {
            Some(saved) => saved.rows(names, reading),
            None => Ok((table.read(text, control)?, reading)),
        })?,
    };
    if let Some(row) = rows.iter().find(|row| row.len() != names.len()) {
        return Err(table::wrong_width(row.len(), names));
    }
    if let Some(exponent) = rows.iter().flatten().find(|&&exponent| exponent > MAX_EXPONENT) {
        return Err(Error::limit(format!(
            "the exponent {exponent} is past the limit of {MAX_EXPONENT}"
        )));
    }
    let (count, mut seen) = (rows.len(), FxHashSet::default());
    rows.retain(|row| seen.insert(row.clone()));
    match count - rows.len() {
        _ if count == 0 => return Err(Error::input("the support is empty")),
        0 => {}
        repeats => control.note(format_args!("repeated points left out of the support: {repeats}")),
    }
    Ok((Monomials::from_rows(names.len(), rows), reading))
}

/// Reads `3`, and `3.0e+00` as NumPy saves it.
fn exponent(text: &str) -> Option<u32> {
    let value: f64 = text.parse().ok()?;
    (value >= 0.0 && value.fract() == 0.0).then_some(value as u32)
}

/// The fields of a `support` or `kernel` result, or of a file like them.
#[derive(Deserialize)]
struct SavedSupport {
    variables: Option<Vec<String>>,
    vertices: Option<Vec<Vec<u32>>>,
    /// In a kernel, `points` are the images of the samples.
    points: Option<serde_json::Value>,
    support: Option<Vec<Vec<u32>>>,
}

impl SavedSupport {
    fn rows(self, names: &[String], reading: SupportAs) -> Result<(Vec<Vec<u32>>, SupportAs)> {
        let points = match (self.support, self.points) {
            (None, Some(points)) => serde_json::from_value(points)
                .map_err(|cause| Error::input(format!("`points` lists no exponents: {cause}")))?,
            (support, _) => support,
        };
        let (mut rows, called) = match (points, self.vertices) {
            (Some(points), _) => (points, SupportAs::Points),
            (_, Some(vertices)) => (vertices, SupportAs::Vertices),
            _ => return Err(Error::input("the JSON has no `points`, `vertices` or `support`")),
        };
        if let Some(saved) = self.variables {
            let order = table::positions(&saved, names).filter(|_| saved.len() == names.len());
            let order = order.ok_or_else(|| table::wrong_names(&saved, names))?;
            for row in rows.iter_mut().filter(|row| row.len() == names.len()) {
                *row = order.iter().map(|&v| row[v]).collect();
            }
        }
        Ok((rows, if reading == SupportAs::Auto { called } else { reading }))
    }
}
