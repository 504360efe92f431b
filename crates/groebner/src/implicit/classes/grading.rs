//! All gradings of an implicit ideal, from the tangent spaces of its variety.
//!
//! The ideal is homogeneous for the weights `w` exactly when the vector with the entries `w_i x_i` is
//! tangent at every point `x`. This sees the gradings that the terms of the map hide.

use super::products::Variable;
use crate::echelon::Echelon;
use implicitize_algebra::grading::{Character, Grading};
use implicitize_algebra::{Embedding, Field, MapMod, PRIME_BITS, RationalMap, vector};
use implicitize_base::{Control, Random, Result};
use implicitize_kernel::modular::{Matrix, null_space};

/// The points in a row that must confirm the gradings. A false one passes each with a chance near
/// 2^-40.
const CONFIRMATIONS: usize = 3;
/// The most inputs of a map whose symmetries by roots of unity are sought. That takes their cube.
const MAX_TORSION_INPUTS: usize = 200;

/// What tells the class of a monomial: its weights under two random gradings, modulo a prime. Two
/// classes share one with a chance of 2^-96.
pub type Key = [u64; 2];

/// The weights of the outputs of a map, and then of the variable that makes its ideal homogeneous.
pub struct Weights {
    field: Field,
    keys: Vec<Key>,
    /// The gradings by finite cyclic groups. A symmetry need not keep them, so they only split the
    /// matrix of a class.
    torsion: Vec<Character>,
}

impl Weights {
    /// No grading but the total degree.
    pub fn none(map: &RationalMap) -> Self {
        let keys = vec![[0; 2]; map.ambient_size() + 1];
        Self { field: Field::new(2), keys, torsion: Vec::new() }
    }

    /// The gradings of `map`, whose outputs have an image of this `dimension`.
    pub fn of(
        map: &RationalMap,
        dimension: usize,
        random: &mut Random,
        control: &Control,
    ) -> Result<Self> {
        let modular = loop {
            let embedding = Embedding::random(PRIME_BITS, &map.radicands, random);
            if let Some(modular) = map.modulo(&embedding) {
                break modular;
            }
        };
        let (field, size) = (modular.field(), modular.outputs());
        control.reserve(40.0 * (size * modular.inputs()) as f64, "the Jacobian")?;
        // A point is special with a chance near 2^-40. If several are, the prime is unlucky.
        let mut tangent_space = || {
            for _ in 0..CONFIRMATIONS {
                let space = logarithmic_tangent_space(&modular, random, control)?;
                if space.rank() >= dimension {
                    return Ok(Some(space));
                }
            }
            Result::Ok(None)
        };
        let Some(start) = tangent_space()? else { return Ok(Self::none(map)) };
        let mut basis: Vec<u64> = start.rows().flatten().copied().collect();
        let mut confirmations = 0;
        while confirmations < CONFIRMATIONS && !basis.is_empty() {
            let Some(space) = tangent_space()? else { return Ok(Self::none(map)) };
            let common = intersection(field, &basis, size, &space, control)?;
            confirmations = if common.len() == basis.len() { confirmations + 1 } else { 0 };
            basis = common;
        }
        let [first, second] = [(); 2].map(|()| {
            let factors: Vec<u64> = basis.chunks(size).map(|_| field.random(random)).collect();
            combination(field, &factors, &basis, size)
        });
        let keys = first.into_iter().zip(second).map(Key::from).chain([[0; 2]]).collect();
        let mut torsion = Vec::new();
        if modular.inputs() <= MAX_TORSION_INPUTS {
            torsion.extend(Grading::of(map).characters.into_iter().filter(|c| c.modulus > 0));
        }
        Ok(Self { field, keys, torsion })
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.keys.len()
    }

    /// The key of the product of a monomial with this `key` and `variable`.
    #[inline]
    pub fn times(&self, key: Key, variable: Variable) -> Key {
        let weights = self.keys[usize::from(variable)];
        [self.field.add(key[0], weights[0]), self.field.add(key[1], weights[1])]
    }

    pub fn key(&self, monomial: &[Variable]) -> Key {
        monomial.iter().fold([0; 2], |key, &v| self.times(key, v))
    }

    /// The weights of a monomial under the finite gradings.
    pub fn torsion(&self, monomial: &[Variable]) -> Vec<i128> {
        let weight = |character: &Character| {
            let weights = monomial.iter().filter_map(|&v| character.weights.get(usize::from(v)));
            weights.map(|&w| i128::from(w)).sum::<i128>().rem_euclid(character.modulus.into())
        };
        self.torsion.iter().map(weight).collect()
    }
}

/// The tangent space at a random point, with each entry divided by that coordinate of the point.
fn logarithmic_tangent_space(
    map: &MapMod,
    random: &mut Random,
    control: &Control,
) -> Result<Echelon> {
    let field = map.field();
    let (input, mut inverses) = map.random_point(random);
    field.invert_all(&mut inverses);
    let jacobian = map.jacobian(&input);
    let mut space = Echelon::new(field, map.outputs());
    for t in 0..map.inputs() {
        control.check()?;
        space
            .insert(jacobian.iter().zip(&inverses).map(|(row, &x)| field.mul(row[t], x)).collect());
    }
    Ok(space)
}

/// A basis of the vectors of `space` that lie in the span of `basis`, whose vectors have this `size`.
fn intersection(
    field: Field,
    basis: &[u64],
    size: usize,
    space: &Echelon,
    control: &Control,
) -> Result<Vec<u64>> {
    let mut remainders = basis.to_vec();
    remainders.chunks_mut(size).for_each(|vector| space.reduce(vector));
    let relations = null_space(field, Matrix::from_columns(size, remainders), control)?;
    Ok(relations.iter().flat_map(|factors| combination(field, factors, basis, size)).collect())
}

fn combination(field: Field, factors: &[u64], vectors: &[u64], size: usize) -> Vec<u64> {
    let mut sum = vec![0; size];
    vector::combine(field, &mut sum, factors, vectors, size);
    sum
}
