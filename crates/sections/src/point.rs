//! A smooth point of a hypersurface, with its tangent space.

use crate::hypersurface::Hypersurface;
use implicitize_algebra::univariate::{derivative, evaluate};
use implicitize_algebra::{Field, ModPoly};
use implicitize_base::{Control, Random, Result};
use implicitize_kernel::modular::{Matrix, null_space};

/// A random point is singular with a chance near 2^-40. If this many are, the prime is at fault.
const ATTEMPTS: usize = 3;

#[derive(Clone, Debug)]
pub(crate) struct SmoothPoint {
    pub field: Field,
    pub input: Vec<u64>,
    pub output: Vec<u64>,
    /// The gradient of the equation, up to a scalar. A zero shows a variable that does not occur.
    pub normal: Vec<u64>,
    /// One row for each output, and then one for each tie.
    jacobian: Vec<Vec<u64>>,
}

impl SmoothPoint {
    /// A random point. `None` means that the image is no hypersurface modulo this prime.
    pub fn random(
        surface: Hypersurface<'_>,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Self>> {
        if let Some(locus) = surface.locus {
            return Self::on_locus(surface, &locus.point, control);
        }
        let map = surface.map;
        for _ in 0..ATTEMPTS {
            let (input, output) = map.random_point(random);
            let jacobian = map.jacobian(&input);
            if let Some(point) = Self::new(map.field(), input, output, jacobian, control)? {
                return Ok(Some(point));
            }
        }
        Ok(None)
    }

    /// The image of `input`, at which the ties vanish. Some of its entries may be zero.
    pub fn on_locus(
        surface: Hypersurface<'_>,
        input: &[u64],
        control: &Control,
    ) -> Result<Option<Self>> {
        let (map, field) = (surface.map, surface.map.field());
        let Some(output) = map.evaluate(input) else { return Ok(None) };
        let mut jacobian = Vec::new();
        for ((f, g), &x) in map.fractions().iter().zip(&output) {
            let inverse = field.inv(g.evaluate(field, input));
            let slopes = gradient(field, f, input).into_iter().zip(gradient(field, g, input));
            let quotient_rule = |(df, dg)| field.mul(field.sub(df, field.mul(x, dg)), inverse);
            jacobian.push(slopes.map(quotient_rule).collect());
        }
        let unit = |constant: usize| (0..input.len()).map(|v| u64::from(v == constant)).collect();
        jacobian.extend((map.parameters()..input.len()).map(unit));
        jacobian.extend(surface.ties().iter().map(|tie| gradient(field, tie, input)));
        Self::new(field, input.to_vec(), output, jacobian, control)
    }

    /// The normal is the one relation among the rows of the outputs, modulo those of the ties.
    fn new(
        field: Field,
        input: Vec<u64>,
        output: Vec<u64>,
        jacobian: Vec<Vec<u64>>,
        control: &Control,
    ) -> Result<Option<Self>> {
        let (of_outputs, of_ties) = jacobian.split_at(output.len());
        let transposed = Matrix::from_columns(input.len(), [of_ties, of_outputs].concat().concat());
        let mut relations = null_space(field, transposed, control)?;
        relations.retain(|relation| relation.len() > of_ties.len());
        let [relation] = &relations[..] else { return Ok(None) };
        let mut normal = relation[of_ties.len()..].to_vec();
        normal.resize(output.len(), 0);
        Ok(Some(Self { field, input, output, normal, jacobian }))
    }

    /// The step of Newton's method on planes along `axis`, whose entry of the normal is not zero.
    ///
    /// Entry `[i][u]` is the change of unknown `u` that cancels an error of 1 in output or tie `i`.
    /// The unknowns are the inputs, and then the offset along the axis. A redundant input never
    /// changes, and the error of a redundant tie goes away with those of the others.
    pub fn newton_step(&self, axis: usize, control: &Control) -> Result<Vec<Vec<u64>>> {
        let (errors, unknowns) = (self.jacobian.len(), self.input.len() + 1);
        // The columns are the derivatives of f(t) - offset * axis, and then the unit errors.
        let mut matrix = Matrix::zeros(errors, unknowns + errors);
        for (i, row) in self.jacobian.iter().enumerate() {
            row.iter().enumerate().for_each(|(u, &slope)| matrix.column_mut(u)[i] = slope);
            matrix.column_mut(unknowns + i)[i] = 1;
        }
        matrix.column_mut(unknowns - 1)[axis] = self.field.neg(1);
        let mut steps = vec![vec![0; unknowns]; errors];
        for relation in null_space(self.field, matrix, control)? {
            if let Some(error) = relation.len().checked_sub(unknowns + 1) {
                steps[error].copy_from_slice(&relation[..unknowns]);
            }
        }
        Ok(steps)
    }
}

fn gradient(field: Field, poly: &ModPoly, point: &[u64]) -> Vec<u64> {
    let slope = |v| evaluate(field, &derivative(field, &poly.on_line(field, v, point)), point[v]);
    (0..point.len()).map(slope).collect()
}
