//! A smooth point of a hypersurface, with its tangent space.

use implicitize_algebra::{Field, MapMod};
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
    /// One row for each output.
    jacobian: Vec<Vec<u64>>,
}

impl SmoothPoint {
    /// A random point of `map`, which has one more output than inputs. `None` means that the image
    /// is no hypersurface modulo this prime.
    pub fn random(map: &MapMod, random: &mut Random, control: &Control) -> Result<Option<Self>> {
        let field = map.field();
        for _ in 0..ATTEMPTS {
            let (input, output) = map.random_point(random);
            let jacobian = map.jacobian(&input);
            let transposed = Matrix::from_columns(input.len(), jacobian.concat());
            if let [normal] = &mut null_space(field, transposed, control)?[..] {
                normal.resize(output.len(), 0);
                let normal = std::mem::take(normal);
                return Ok(Some(Self { field, input, output, normal, jacobian }));
            }
        }
        Ok(None)
    }

    /// The step of Newton's method on planes along `axis`, whose entry of the normal is not zero.
    ///
    /// Entry `[i][u]` is the change of unknown `u` that cancels an error of 1 in output `i`. The
    /// unknowns are the inputs, and then the offset along the axis.
    pub fn newton_step(&self, axis: usize, control: &Control) -> Result<Vec<Vec<u64>>> {
        let size = self.output.len();
        // The columns are the derivatives of f(t) - offset * axis, and then the unit errors.
        let mut matrix = Matrix::zeros(size, 2 * size);
        for (i, row) in self.jacobian.iter().enumerate() {
            row.iter().enumerate().for_each(|(u, &slope)| matrix.column_mut(u)[i] = slope);
            matrix.column_mut(size + i)[i] = 1;
        }
        matrix.column_mut(size - 1)[axis] = self.field.neg(1);
        let mut steps = null_space(self.field, matrix, control)?;
        steps.iter_mut().for_each(|step| step.truncate(size));
        Ok(steps)
    }
}
