//! A rational map modulo a prime.

use crate::{Field, ModPoly, Monomials};
use implicitize_base::Random;

/// A [`RationalMap`](crate::RationalMap) over a prime field.
///
/// Its inputs are the parameters and then the constants. Its outputs are the coordinates and then
/// the constants, so that the image lies in the space of an implicit equation.
#[derive(Clone, Debug)]
pub struct MapMod {
    field: Field,
    parameters: usize,
    constants: usize,
    fractions: Vec<(ModPoly, ModPoly)>,
}

impl MapMod {
    /// The map with these numerators and denominators, unless a denominator is zero.
    pub fn new(
        field: Field,
        parameters: usize,
        constants: usize,
        fractions: Vec<(ModPoly, ModPoly)>,
    ) -> Option<Self> {
        let defined = fractions.iter().all(|(_, denominator)| !denominator.is_zero());
        defined.then_some(Self { field, parameters, constants, fractions })
    }

    /// The field.
    pub fn field(&self) -> Field {
        self.field
    }

    /// The number of parameters.
    pub fn parameters(&self) -> usize {
        self.parameters
    }

    /// The number of constants.
    pub fn constants(&self) -> usize {
        self.constants
    }

    /// The number of parameters and constants.
    pub fn inputs(&self) -> usize {
        self.parameters + self.constants
    }

    /// The number of coordinates and constants.
    pub fn outputs(&self) -> usize {
        self.fractions.len() + self.constants
    }

    /// Numerator and denominator of each coordinate, as polynomials in the inputs.
    pub fn fractions(&self) -> &[(ModPoly, ModPoly)] {
        &self.fractions
    }

    /// The map whose coordinates are followed by its parameters.
    pub fn graph(&self) -> Self {
        let monomial = |parameter: Option<usize>| {
            let exponents: Vec<u32> =
                (0..self.inputs()).map(|v| u32::from(Some(v) == parameter)).collect();
            ModPoly::new(&Monomials::from_rows(self.inputs(), [exponents]), vec![1])
        };
        let mut graph = self.clone();
        graph.fractions.extend((0..self.parameters).map(|v| (monomial(Some(v)), monomial(None))));
        graph
    }

    /// The outputs at `input`, unless it is a pole.
    pub fn evaluate(&self, input: &[u64]) -> Option<Vec<u64>> {
        let field = self.field;
        let mut point: Vec<u64> =
            self.fractions.iter().map(|(_, g)| g.evaluate(field, input)).collect();
        if point.contains(&0) {
            return None;
        }
        field.invert_all(&mut point);
        for (x, (f, _)) in point.iter_mut().zip(&self.fractions) {
            *x = field.mul(*x, f.evaluate(field, input));
        }
        point.extend(&input[self.parameters..]);
        Some(point)
    }

    /// A random input that is not a pole, and the outputs there.
    pub fn random_point(&self, random: &mut Random) -> (Vec<u64>, Vec<u64>) {
        loop {
            let input: Vec<u64> = (0..self.inputs()).map(|_| self.field.random(random)).collect();
            if let Some(output) = self.evaluate(&input) {
                return (input, output);
            }
        }
    }

    /// One row per coordinate `x` and one column per input `t`, holding `t dx/dt` at an `input`
    /// that is not a pole. Where no input is zero, it has the rank of the plain Jacobian.
    pub fn toric_jacobian(&self, input: &[u64]) -> Vec<Vec<u64>> {
        let field = self.field;
        let value_and_slopes = |poly: &ModPoly| {
            let (mut value, mut slopes) = (0, vec![0; input.len()]);
            for (exponents, term) in poly.monomials().iter().zip(poly.term_values(field, input)) {
                value = field.add(value, term);
                for (slope, &e) in slopes.iter_mut().zip(exponents).filter(|(_, e)| **e > 0) {
                    *slope = field.mul_add(term, field.reduce(e.into()), *slope);
                }
            }
            (value, slopes)
        };
        let row = |(f, g): &(ModPoly, ModPoly)| {
            let ((f, df), (g, dg)) = (value_and_slopes(f), value_and_slopes(g));
            let inverse = field.inv(g);
            let x = field.mul(f, inverse);
            let slope = |(df, dg)| field.mul(field.sub(df, field.mul(x, dg)), inverse);
            df.into_iter().zip(dg).map(slope).collect()
        };
        self.fractions.iter().map(row).collect()
    }

    /// One row per output `x` and one column per input `t`, holding `dx/dt` at an `input` that is
    /// no pole and has no zero.
    pub fn jacobian(&self, input: &[u64]) -> Vec<Vec<u64>> {
        let mut inverses = input.to_vec();
        self.field.invert_all(&mut inverses);
        let mut rows = self.toric_jacobian(input);
        rows.iter_mut().for_each(|row| crate::vector::mul_assign(self.field, row, &inverses));
        let unit = |constant: usize| (0..input.len()).map(|v| u64::from(v == constant)).collect();
        rows.extend((self.parameters..input.len()).map(unit));
        rows
    }

    /// The first parameters that are independent at a random point. Their number is the dimension
    /// of the image for fixed constants: never more, and less only by bad luck.
    pub fn independent_parameters(&self, random: &mut Random) -> Vec<usize> {
        let field = self.field;
        let mut rows = self.toric_jacobian(&self.random_point(random).0);
        let mut independent = Vec::new();
        for column in 0..self.parameters {
            let Some(found) = rows.iter().position(|row| row[column] != 0) else { continue };
            let pivot = rows.swap_remove(found);
            // With thousands of coordinates, most do not hold this parameter.
            for row in rows.iter_mut().filter(|row| row[column] != 0) {
                let factor = row[column];
                for (entry, &p) in row.iter_mut().zip(&pivot).skip(column) {
                    *entry = field.sub(field.mul(*entry, pivot[column]), field.mul(factor, p));
                }
            }
            independent.push(column);
        }
        independent
    }

    /// The map in the inputs whose entry is `None`, with the others set to their entries, unless a
    /// denominator vanishes. A constant that is set is no longer an output.
    pub fn specialize(&self, values: &[Option<u64>]) -> Option<Self> {
        let open = |values: &[Option<u64>]| values.iter().filter(|value| value.is_none()).count();
        let (parameters, constants) = values.split_at(self.parameters);
        let set = |poly: &ModPoly| poly.specialize(self.field, values);
        let fractions = self.fractions.iter().map(|(f, g)| (set(f), set(g))).collect();
        Self::new(self.field, open(parameters), open(constants), fractions)
    }
}
