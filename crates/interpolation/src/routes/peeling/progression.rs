//! The points at which the black box is wanted.

use implicitize_algebra::{Field, vector};
use implicitize_base::{Control, Result, Task};
use implicitize_sections::Planes;

/// The cost between two reports of progress: about a tenth of a second on two cores.
const BATCH_COST: f64 = 2e9;
/// The bounds on the planes between two reports: enough for many threads, and few enough that their
/// points stay small beside the tables.
const BATCH: (usize, usize) = (256, 1 << 15);

/// The points `start * ratio^i`, coordinate by coordinate, in the free variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Progression {
    pub start: Vec<u64>,
    pub ratio: Vec<u64>,
    pub count: usize,
}

impl Progression {
    /// The same points in consecutive parts of at most `count`.
    pub fn parts(&self, field: Field, count: usize) -> impl Iterator<Item = Self> {
        (0..self.count).step_by(count).map(move |first| {
            let advance =
                |(&start, &ratio): (&u64, &u64)| field.mul(start, field.pow(ratio, first as u64));
            let start = self.start.iter().zip(&self.ratio).map(advance).collect();
            Self { start, ratio: self.ratio.clone(), count: count.min(self.count - first) }
        })
    }

    /// The layers at each point in turn. `None` means that the plane of one was too special.
    pub fn evaluate(
        &self,
        planes: &Planes,
        task: &Task<'_>,
        control: &Control,
    ) -> Result<Option<Vec<u64>>> {
        let field = planes.field();
        let batch = ((BATCH_COST / planes.cost()) as usize).clamp(BATCH.0, BATCH.1);
        let mut values = Vec::with_capacity(self.count * planes.layers().len());
        for Self { start: mut point, ratio, count } in self.parts(field, batch) {
            let mut points = Vec::with_capacity(count);
            for _ in 0..count {
                points.push(point.clone());
                vector::mul_assign(field, &mut point, &ratio);
            }
            for layers in planes.values(&points, control)? {
                let Some(layers) = layers else { return Ok(None) };
                values.extend(layers);
            }
            task.advance(count as u64)?;
        }
        Ok(Some(values))
    }
}
