//! Surfaces as the determinant of moving planes and quadrics (Sederberg and Chen 1995).
//!
//! A moving quadric is a polynomial of degree two in `x, y, z`, with coefficients that depend on
//! the parameters, which vanishes on the surface. A patch of bidegree `(m, n)` has `m n` of them
//! whose coefficients have bidegree `(m - 1, n - 1)`, and the determinant of those coefficients is
//! its equation (Cox, Goldman and Zhang 2000). Each simple base point turns one into a moving
//! plane. The determinant is evaluated on a simplex and interpolated: `d^6 / 144` multiplications
//! at degree `d`.
//!
//! No theorem is relied on. The determinant always vanishes on the surface, and it is used only
//! once it has been proved irreducible modulo one prime.

mod lanes;

use super::dense::SPARE_ROWS;
use crate::cost;
use crate::grid::{self, Grid};
use implicitize_algebra::{
    FactorDegrees, Field, MapMod, ModPoly, Monomials, total_degree, univariate, vector,
};
use implicitize_base::{Control, Random, Result};
use implicitize_evaluation::modular::{Points, monomial_matrix};
use implicitize_kernel::modular::{self, Matrix, null_space};
use lanes::{PLANE_TERMS, determinants};
use rayon::prelude::*;

/// The sizes of matrix that are tried. Below them one dense matrix is quicker than the proof of
/// irreducibility, and above them the equation has more terms than any memory holds.
const SIZES: std::ops::RangeInclusive<usize> = 4..=400;
/// A map with fewer than this fraction of the monomials of its degree has too many base points at
/// the corners. Its equation is sparse, which suits the other routes.
const LEAST_FILL: f64 = 0.5;
/// The lines for the proof, beyond the size of the matrix. About five are needed, and each further
/// one fails with a chance of 0.63. A larger matrix has more to lose by giving up.
const SPARE_LINES: usize = 8;
/// The cost from which the slices of one prime are shared among threads: about 5 ms.
const PARALLEL_COST: f64 = 5e7;

/// The monomials of a quadric in `x, y, z`, in ascending grevlex order. The first four make a
/// plane.
const QUADRIC: [[u32; 3]; 10] = [
    [0, 0, 0],
    [0, 0, 1],
    [0, 1, 0],
    [1, 0, 0],
    [0, 0, 2],
    [0, 1, 1],
    [1, 0, 1],
    [0, 2, 0],
    [1, 1, 0],
    [2, 0, 0],
];
const PLANE: usize = 4;

/// A determinant that is known to be the equation.
#[derive(Debug)]
pub(crate) struct Determinant {
    /// The monomials in the parameters, one for each column.
    multipliers: Monomials,
    /// The rows that are moving planes.
    planes: usize,
    pub degree: usize,
    pub grid: Grid,
}

impl Determinant {
    /// The determinant of `map`, if that is a surface which has an irreducible one.
    pub fn find(map: &MapMod, random: &mut Random, control: &Control) -> Result<Option<Self>> {
        let Some(multipliers) = multipliers(map) else { return Ok(None) };
        let size = multipliers.len();
        let points = (2.0 * size as f64).powi(3) / 6.0;
        if memory(size, points) > control.memory_limit() as f64 {
            return Ok(None);
        }
        let Some(matrix) = QuadricMatrix::new(map, &multipliers, random, control)? else {
            return Ok(None);
        };
        let Some(degree) = matrix.irreducible_degree(random, control)? else { return Ok(None) };
        let grid = Grid::new(degree, &[degree; 3]);
        Ok(Some(Self { multipliers, planes: matrix.planes, degree, grid }))
    }

    /// The cost of [`solve`](Self::solve).
    pub fn cost(&self) -> f64 {
        let size = self.multipliers.len() as f64;
        // Each entry takes five products and two reductions.
        let each = size.powi(3) / 3.0 + (5.0 + 2.0 * cost::REDUCED_PRODUCT) * size.powi(2);
        each * self.grid.monomials.len() as f64 + cost::matrix(10.0 * size)
    }

    /// The bytes that it needs.
    pub fn memory(&self) -> f64 {
        memory(self.multipliers.len(), self.grid.monomials.len() as f64)
    }

    /// The coefficients of the equation on the grid. `None` means bad luck.
    pub fn solve(
        &self,
        map: &MapMod,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Vec<u64>>> {
        let field = map.field();
        let matrix = QuadricMatrix::new(map, &self.multipliers, random, control)?;
        let Some(matrix) = matrix.filter(|matrix| matrix.planes == self.planes) else {
            return Ok(None);
        };
        let corner = [(); 3].map(|()| field.random(random));
        let slices = &self.grid.fibres[0].rows;
        let task = control.task("determinants", Some(self.grid.monomials.len() as u64));
        let slice = |(i, positions): (usize, &Vec<u32>)| {
            let point = |&position: &u32| {
                let exponents = &self.grid.monomials[position as usize];
                [1, 2].map(|v| field.add(corner[v], exponents[v].into()))
            };
            let points: Vec<[u64; 2]> = positions.iter().map(point).collect();
            let terms = matrix.on_plane([field.add(corner[0], i as u64), 0, 0]);
            let values = determinants(field, matrix.size, &terms, &points, control)?;
            task.advance(points.len() as u64).map(|()| values)
        };
        let found: Option<Vec<Vec<u64>>> = if self.cost() < PARALLEL_COST {
            slices.iter().enumerate().map(slice).collect::<Result<_>>()?
        } else {
            slices.par_iter().enumerate().with_max_len(1).map(slice).collect::<Result<_>>()?
        };
        let Some(found) = found else { return Ok(None) };
        let mut values = vec![0; self.grid.monomials.len()];
        for (&position, &value) in slices.iter().flatten().zip(found.iter().flatten()) {
            values[position as usize] = value;
        }
        grid::interpolate(field, &self.grid.fibres, &corner, &mut values);
        Ok(values.iter().any(|&c| c != 0).then_some(values))
    }
}

/// The bytes for a matrix of this size on this many points: the null space, and twelve words a
/// point.
fn memory(size: usize, points: f64) -> f64 {
    super::dense::memory(10.0 * size as f64) + 96.0 * points
}

/// The monomials of one degree less than those of a tensor-product or triangular patch.
fn multipliers(map: &MapMod) -> Option<Monomials> {
    if (map.parameters(), map.outputs()) != (2, 3) {
        return None;
    }
    let polynomials = || map.fractions().iter().flat_map(|(f, g)| [f, g]);
    let [m, n] = [0, 1].map(|v| polynomials().map(|poly| poly.degree_in(v)).max().unwrap_or(0));
    let total = polynomials().map(ModPoly::degree).max()?;
    if u64::from(m) * u64::from(n) > 2 * *SIZES.end() as u64 {
        return None;
    }
    let is_triangle = m == n && total == u64::from(m);
    let below = |m: u32, n: u32, total: u64| {
        let all = (0..m).flat_map(move |i| (0..n).map(move |j| [i, j]));
        all.filter(move |e| !is_triangle || total_degree(e) < total)
    };
    let multipliers = Monomials::from_rows(2, below(m, n, total));
    let is_used =
        |e: &[u32; 2]| polynomials().any(|poly| poly.monomials().iter().any(|used| used == e));
    let used = below(m + 1, n + 1, total + 1).filter(is_used).count();
    let is_full = used as f64 >= LEAST_FILL * below(m + 1, n + 1, total + 1).count() as f64;
    (is_full && SIZES.contains(&multipliers.len())).then_some(multipliers)
}

/// A square matrix whose entries are quadrics.
struct QuadricMatrix {
    field: Field,
    size: usize,
    /// The rows that are only planes.
    planes: usize,
    /// For each monomial of [`QUADRIC`], its coefficient in every entry.
    terms: Vec<Vec<u64>>,
}

impl QuadricMatrix {
    /// All the moving planes, and random moving quadrics for the other rows.
    fn new(
        map: &MapMod,
        multipliers: &Monomials,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Self>> {
        let (field, size) = (map.field(), multipliers.len());
        let products = QUADRIC
            .iter()
            .flat_map(|q| multipliers.iter().map(move |m| [q[0], q[1], q[2], m[0], m[1]]));
        let columns = Monomials::from_rows(5, products);
        let rows = columns.len() + SPARE_ROWS;
        let points = Points::random(&map.graph(), rows, random);
        let samples = Matrix::from_columns(rows, monomial_matrix(&points, 0..rows, &columns));
        // The reduced basis starts with the relations that end within the columns of the planes.
        let mut relations = null_space(field, samples, control)?;
        let planes = relations.iter().take_while(|relation| relation.len() <= PLANE * size).count();
        if planes > size || relations.len() < size {
            return Ok(None);
        }
        relations.iter_mut().for_each(|relation| relation.resize(columns.len(), 0));
        let mut any = |rows: usize, columns: usize| {
            Matrix::from_columns(rows, (0..rows * columns).map(|_| field.random(random)).collect())
        };
        let mut chosen = relations[..planes].concat();
        if planes < size {
            // The multiples of the planes are among these, but adding them changes no determinant.
            let quadrics = Matrix::from_columns(columns.len(), relations[planes..].concat());
            chosen.extend(
                modular::mul(field, &quadrics, &any(quadrics.columns(), size - planes)).data(),
            );
        }
        // Mixing the columns keeps every leading minor from vanishing, so no pivot has to be
        // sought.
        let mixed = modular::mul(field, &any(size, size), &Matrix::from_columns(size, chosen));
        let term = |monomial: usize| {
            (0..size)
                .flat_map(|row| mixed.column(row * QUADRIC.len() + monomial))
                .copied()
                .collect()
        };
        Ok(Some(Self { field, size, planes, terms: (0..QUADRIC.len()).map(term).collect() }))
    }

    /// The matrix on the plane `x = c + p y + q z`, by its coefficients of `1, y, z, y^2, y z,
    /// z^2`.
    fn on_plane(&self, [c, p, q]: [u64; 3]) -> [Vec<u64>; PLANE_TERMS] {
        let field = self.field;
        let [one, z, y, x, zz, yz, xz, yy, xy, xx] = &self.terms[..] else {
            unreachable!("ten terms")
        };
        let twice = |a: u64, b: u64| field.mul(field.add(a, a), b);
        let sum = |first: &Vec<u64>, others: &[(u64, &Vec<u64>)]| {
            let mut sum = first.clone();
            for &(weight, term) in others.iter().filter(|(weight, _)| *weight != 0) {
                vector::add_scaled(field, &mut sum, weight, term);
            }
            sum
        };
        [
            sum(one, &[(c, x), (field.mul(c, c), xx)]),
            sum(y, &[(p, x), (c, xy), (twice(c, p), xx)]),
            sum(z, &[(q, x), (c, xz), (twice(c, q), xx)]),
            sum(yy, &[(p, xy), (field.mul(p, p), xx)]),
            sum(yz, &[(q, xy), (p, xz), (twice(p, q), xx)]),
            sum(zz, &[(q, xz), (field.mul(q, q), xx)]),
        ]
    }

    /// The degree of the determinant, if random lines prove it irreducible.
    fn irreducible_degree(&self, random: &mut Random, control: &Control) -> Result<Option<usize>> {
        let field = self.field;
        let terms = self.on_plane([(); 3].map(|()| field.random(random)));
        let most = 2 * self.size - self.planes;
        let line = Grid::new(most, &[most]);
        let mut factors: Option<(usize, FactorDegrees)> = None;
        for _ in 0..self.size + SPARE_LINES {
            let [y, z, slope] = [(); 3].map(|()| field.random(random));
            let point =
                |e: &[u32]| [field.add(y, e[0].into()), field.mul_add(slope, e[0].into(), z)];
            let points: Vec<[u64; 2]> = line.monomials.iter().map(point).collect();
            let Some(mut values) = determinants(field, self.size, &terms, &points, control)? else {
                break;
            };
            grid::interpolate(field, &line.fibres, &[0], &mut values);
            values.reverse();
            let on_line = univariate::trimmed(values);
            let first = on_line.len().saturating_sub(1);
            let (degree, factors) =
                factors.get_or_insert_with(|| (first, FactorDegrees::new(first)));
            if !factors.restrict(field, &on_line) {
                break;
            }
            if factors.is_irreducible() {
                return Ok(Some(*degree));
            }
        }
        Ok(None)
    }
}
