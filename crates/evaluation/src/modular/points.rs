//! Points on the image of a map.

use super::powers::Powers;
use implicitize_algebra::{Field, MapMod, ModPoly, vector};
use implicitize_base::Random;

/// Points evaluated together: few enough for their tables of powers to stay in the cache.
pub(super) const BATCH: usize = 512;

/// Points on the image of a [`MapMod`], with its outputs for coordinates. None is a pole.
#[derive(Clone, Debug)]
pub struct Points {
    field: Field,
    coordinates: Vec<Vec<u64>>,
}

impl Points {
    /// The images of `count` random inputs.
    pub fn random(map: &MapMod, count: usize, random: &mut Random) -> Self {
        let field = map.field();
        let mut points = Self::zeros(map, count);
        let mut open: Vec<usize> = (0..count).collect();
        while !open.is_empty() {
            let places = open.split_off(open.len().saturating_sub(BATCH));
            let draw = |_| places.iter().map(|_| field.random(random)).collect();
            let poles = points.place(map, (0..map.inputs()).map(draw).collect(), &places);
            open.extend(poles);
        }
        points
    }

    /// The images of the inputs `inputs[..][i]` for each `i` below `count`, unless one is a pole.
    pub(crate) fn at(map: &MapMod, count: usize, inputs: Vec<Vec<u64>>) -> Option<Self> {
        let mut points = Self::zeros(map, count);
        points.place(map, inputs, &(0..count).collect::<Vec<_>>()).is_empty().then_some(points)
    }

    /// Whether a polynomial in the coordinates is zero at every point.
    pub(crate) fn satisfy(&self, poly: &ModPoly) -> bool {
        let powers =
            Powers::new(self.field, &self.coordinates, self.count(), poly.monomials().iter());
        powers.polynomial(poly).iter().all(|&value| value == 0)
    }

    /// The field.
    pub fn field(&self) -> Field {
        self.field
    }

    /// The number of points.
    pub fn count(&self) -> usize {
        self.coordinates[0].len()
    }

    /// One coordinate of every point.
    pub fn coordinate(&self, index: usize) -> &[u64] {
        &self.coordinates[index]
    }

    pub(super) fn zeros(map: &MapMod, count: usize) -> Self {
        Self { field: map.field(), coordinates: vec![vec![0; count]; map.outputs()] }
    }

    /// Stores the image of `inputs[..][lane]` as point `places[lane]`, and returns the places that
    /// got a pole.
    pub(super) fn place(
        &mut self,
        map: &MapMod,
        mut inputs: Vec<Vec<u64>>,
        places: &[usize],
    ) -> Vec<usize> {
        let (field, fractions) = (self.field, map.fractions());
        let monomials =
            fractions.iter().flat_map(|(f, g)| f.monomials().iter().chain(g.monomials().iter()));
        let powers = Powers::new(field, &inputs, places.len(), monomials);
        let (mut outputs, mut is_pole, mut inverses) =
            (Vec::new(), vec![false; places.len()], Vec::new());
        for (i, (numerator, denominator)) in fractions.iter().enumerate() {
            let mut values = powers.polynomial(numerator);
            if denominator.is_constant() {
                vector::scale(field, &mut values, field.inv(denominator.coefficients()[0]));
            } else {
                if i == 0 || fractions[i - 1].1 != *denominator {
                    inverses = powers.polynomial(denominator);
                    vector::invert(field, &mut inverses);
                    is_pole.iter_mut().zip(&inverses).for_each(|(is_pole, &x)| *is_pole |= x == 0);
                }
                vector::mul_assign(field, &mut values, &inverses);
            }
            outputs.push(values);
        }
        outputs.extend(inputs.drain(map.parameters()..));
        for (coordinate, values) in self.coordinates.iter_mut().zip(outputs) {
            places.iter().zip(values).for_each(|(&place, value)| coordinate[place] = value);
        }
        places
            .iter()
            .zip(is_pole)
            .filter_map(|(&place, is_pole)| is_pole.then_some(place))
            .collect()
    }
}
