//! Sublattices of the integer lattice, by their Hermite bases.

use crate::Point;
use crate::integer::{difference, floor_div, narrow};
use implicitize_algebra::Poly;
use implicitize_base::Result;

/// A lattice as a basis in Hermite normal form: echelon, with positive pivots that exceed the
/// entries above them.
pub(crate) struct Lattice {
    width: usize,
    /// Each basis vector with the column of its pivot, by ascending column.
    rows: Vec<(usize, Vec<i128>)>,
}

impl Lattice {
    /// The lattice that `vectors` generate.
    pub fn spanned_by(width: usize, vectors: impl IntoIterator<Item = Vec<i128>>) -> Result<Self> {
        let mut lattice = Self { width, rows: Vec::new() };
        for vector in vectors {
            if lattice.is_everything() {
                break;
            }
            lattice.insert(vector)?;
        }
        Ok(lattice)
    }

    /// The integer vectors that are orthogonal to all `normals`.
    pub fn orthogonal_to(width: usize, normals: &[&[i128]]) -> Result<Self> {
        let count = normals.len();
        let tagged = |i: usize| {
            normals.iter().map(|n| n[i]).chain((0..width).map(|j| (i == j).into())).collect()
        };
        let rows = Self::spanned_by(count + width, (0..width).map(tagged))?.rows.into_iter();
        let kernel = rows.filter(|(pivot, _)| *pivot >= count);
        let rows = kernel.map(|(pivot, row)| (pivot - count, row[count..].to_vec())).collect();
        Ok(Self { width, rows })
    }

    fn insert(&mut self, mut vector: Vec<i128>) -> Result<()> {
        while let Some(column) = vector.iter().position(|&x| x != 0) {
            if vector[column] < 0 {
                vector.iter_mut().for_each(|x| *x = -*x);
            }
            match self.rows.binary_search_by_key(&column, |(pivot, _)| *pivot) {
                Ok(i) => {
                    let row = &mut self.rows[i].1;
                    vector = difference(1, &vector, floor_div(vector[column], row[column]), row)?;
                    if vector[column] != 0 {
                        std::mem::swap(row, &mut vector);
                    }
                }
                Err(i) => self.rows.insert(i, (column, std::mem::take(&mut vector))),
            }
        }
        for i in 1..self.rows.len() {
            let (above, rest) = self.rows.split_at_mut(i);
            let (pivot, row) = &rest[0];
            for (_, other) in above.iter_mut().filter(|(_, other)| other[*pivot] != 0) {
                *other = difference(1, other, floor_div(other[*pivot], row[*pivot]), row)?;
            }
        }
        Ok(())
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    fn is_everything(&self) -> bool {
        self.rank() == self.width && self.has_unit_pivots()
    }

    /// The pivot columns, if any integers there extend to exactly one vector of the lattice.
    pub fn free_columns(&self) -> Option<Vec<usize>> {
        self.has_unit_pivots().then(|| self.pivots())
    }

    fn has_unit_pivots(&self) -> bool {
        self.rows.iter().all(|(pivot, row)| row[*pivot] == 1)
    }

    pub fn pivots(&self) -> Vec<usize> {
        self.rows.iter().map(|(pivot, _)| *pivot).collect()
    }

    pub fn rows(&self) -> Vec<&[i128]> {
        self.rows.iter().map(|(_, row)| row.as_slice()).collect()
    }

    pub fn basis(&self) -> Result<Vec<Point>> {
        self.rows().iter().map(|row| row.iter().map(|&x| narrow(x)).collect()).collect()
    }

    /// The coordinates of `point - origin`, which lies in the lattice.
    pub fn coordinates(&self, point: &[i64], origin: &[i64]) -> Result<Point> {
        let mut rest = offset(point, origin);
        let solve = |(pivot, row): &(usize, Vec<i128>)| {
            let multiple = floor_div(rest[*pivot], row[*pivot]);
            if multiple != 0 {
                rest = difference(1, &rest, multiple, row)?;
            }
            narrow(multiple)
        };
        self.rows.iter().map(solve).collect()
    }
}

/// `point - origin`.
pub(crate) fn offset<T: Copy + Into<i128>>(point: &[T], origin: &[T]) -> Vec<i128> {
    point.iter().zip(origin).map(|(&a, &b)| a.into() - b.into()).collect()
}

/// A basis of the differences between the exponents of `poly` in its first this many variables.
/// Its vertices alone may generate less.
pub(crate) fn steps(poly: &Poly, variables: usize) -> Result<Vec<Vec<i128>>> {
    let monomials = poly.monomials();
    let step = |e: &[u32]| offset(&e[..variables], &monomials[0]);
    let lattice = Lattice::spanned_by(variables, monomials.iter().skip(1).map(step))?;
    Ok(lattice.rows.into_iter().map(|(_, row)| row).collect())
}

/// Nonempty `sets` of points, each translated, in the lattice that further `steps` and the
/// differences within each set generate. The rank of that lattice comes first.
pub(crate) fn in_own_lattice(
    sets: Vec<Vec<Point>>,
    steps: impl IntoIterator<Item = Vec<i128>>,
) -> Result<(usize, Vec<Vec<Point>>)> {
    let width = sets.first().map_or(0, |set| set[0].len());
    let differences = sets.iter().flat_map(|set| set[1..].iter().map(|p| offset(p, &set[0])));
    let lattice = Lattice::spanned_by(width, steps.into_iter().chain(differences))?;
    if lattice.is_everything() {
        return Ok((width, sets));
    }
    let express = |set: &Vec<Point>| set.iter().map(|p| lattice.coordinates(p, &set[0])).collect();
    Ok((lattice.rank(), sets.iter().map(express).collect::<Result<_>>()?))
}
