//! Variables that can be left out of the interpolation and put back afterwards.

use implicitize_algebra::grading::{Character, Grading};
use implicitize_algebra::{Embedding, Fraction, IBig, Poly, RationalMap, gcd};
use implicitize_base::{Control, Random, Result};
use implicitize_kernel::modular::{Matrix, null_space};

/// One variable that was left out.
struct Step {
    variable: usize,
    /// Weights for which the equation is homogeneous, with a nonzero one for this variable. Without
    /// them, the variable does not occur.
    weights: Option<Vec<i64>>,
}

/// A hypersurface in fewer variables, whose equation gives that of the original one.
pub(crate) struct Reduction {
    pub map: RationalMap,
    steps: Vec<Step>,
}

impl Reduction {
    /// Drops the coordinates that the equation does not involve, and one variable for each grading.
    pub fn new(map: &RationalMap, random: &mut Random, control: &Control) -> Result<Self> {
        let mut reduction = Self::none(map);
        reduction.drop_free_coordinates(random, control)?;
        while reduction.dehomogenize(random, control)? {}
        Ok(reduction)
    }

    /// Leaves every variable in.
    pub fn none(map: &RationalMap) -> Self {
        Self { map: map.clone(), steps: Vec::new() }
    }

    /// The entries for the variables that remain, from one for each original variable.
    pub fn kept<T: Clone>(&self, entries: &[T]) -> Vec<T> {
        let mut kept = entries.to_vec();
        self.steps.iter().for_each(|step| drop(kept.remove(step.variable)));
        kept
    }

    /// A coordinate does not occur if the normal of the hypersurface has no part in its direction.
    fn drop_free_coordinates(&mut self, random: &mut Random, control: &Control) -> Result<()> {
        let Some(map) = self.map.modulo(&Embedding::random(61, &self.map.radicands, random)) else {
            return Ok(());
        };
        let jacobian = map.toric_jacobian(&map.random_point(random).0);
        let columns = jacobian
            .iter()
            .flat_map(|row| row[..map.parameters()].iter().copied().chain([0]))
            .collect();
        let normals =
            null_space(map.field(), Matrix::from_columns(map.parameters() + 1, columns), control)?;
        let [normal] = &normals[..] else { return Ok(()) };
        let free: Vec<usize> =
            (0..jacobian.len()).rev().filter(|&v| normal.get(v).is_none_or(|&n| n == 0)).collect();
        if !free.is_empty()
            && let Some(smaller) = hypersurface_without(self.map.clone(), &free, random)
        {
            self.map = smaller;
            self.steps.extend(free.into_iter().map(|variable| Step { variable, weights: None }));
        }
        Ok(())
    }

    /// Sets one variable to 1 if a grading can restore it, and tells whether that was possible.
    fn dehomogenize(&mut self, random: &mut Random, control: &Control) -> Result<bool> {
        let (map, coordinates) = (&self.map, self.map.coordinates.len());
        let linear =
            Grading::of(map).characters.into_iter().filter(|character| character.modulus == 0);
        for Character { weights, .. } in linear {
            let Some(variable) = weights.iter().rposition(|&weight| weight != 0) else { continue };
            let smaller = if variable >= coordinates {
                map.with_values(&[(map.parameters.len() + variable - coordinates, IBig::ONE)])
            } else if weights.iter().all(|&weight| weight == 0 || weight == weights[variable])
                && coordinates > 1
            {
                hypersurface_without(
                    divided(map, &weights, variable, control)?,
                    &[variable],
                    random,
                )
            } else {
                // Unequal weights would raise the degrees. Splitting by classes serves instead.
                None
            };
            if let Some(smaller) = smaller {
                self.map = smaller;
                self.steps.push(Step { variable, weights: Some(weights) });
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The number of variables that were left out.
    pub fn dropped(&self) -> usize {
        self.steps.len()
    }

    /// The original equation, from the reduced one. Any square roots come after the variables.
    pub fn restore(&self, equation: Poly) -> Poly {
        self.steps.iter().rev().fold(equation, |poly, Step { variable, weights }| {
            let widen = |old: &[u32], new: &mut [u32]| {
                new[..*variable].copy_from_slice(&old[..*variable]);
                new[variable + 1..].copy_from_slice(&old[*variable..]);
            };
            let widened = poly.map_exponents(poly.variables() + 1, widen);
            let Some(weights) = weights else { return widened };
            // The variable makes up the weight that each term lacks beside the heaviest.
            let character = Character { weights: weights.clone(), modulus: 0 };
            let own = i128::from(weights[*variable]);
            let weight = |e: &[u32]| character.weight(e) * own.signum();
            let heaviest = widened.monomials().iter().map(weight).max().unwrap_or(0);
            widened.map_exponents(widened.variables(), |old, new| {
                new.copy_from_slice(old);
                new[*variable] = ((heaviest - weight(old)) / own.abs()) as u32;
            })
        })
    }
}

/// The map with each coordinate of nonzero weight divided by the coordinate `by`.
fn divided(
    map: &RationalMap,
    weights: &[i64],
    by: usize,
    control: &Control,
) -> Result<RationalMap> {
    let mut quotient = map.clone();
    let divisor = &map.fractions[by];
    for (fraction, _) in
        quotient.fractions.iter_mut().zip(weights).filter(|&(_, &weight)| weight != 0)
    {
        let product = |a: &Poly, b: &Poly| (a * b).reduce_radicals(&map.radicands);
        let above = product(&fraction.numerator, &divisor.denominator);
        let (numerator, denominator) =
            gcd::cancel(&above, &product(&fraction.denominator, &divisor.numerator), control)?;
        *fraction = Fraction { numerator, denominator };
    }
    Ok(quotient)
}

/// The map without the coordinates `dropped`, which descend, if it is still a hypersurface.
fn hypersurface_without(
    mut map: RationalMap,
    dropped: &[usize],
    random: &mut Random,
) -> Option<RationalMap> {
    for &coordinate in dropped {
        map.coordinates.remove(coordinate);
        map.fractions.remove(coordinate);
    }
    let independent = map.independent_parameters(random);
    (independent.len() + 1 == map.coordinates.len())
        .then(|| map.keep_parameters(&independent, random).0)
}
