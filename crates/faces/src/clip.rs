//! What a trimmed face keeps of points and chords that lie on its surface.

use crate::assembly::Assembly;
use crate::chart::Chart;
use implicitize_base::{Control, Result};
use implicitize_geometry::Vector;

/// The shortest step along a chord, as a fraction of the size of the part. A hole or a strip that is
/// narrower may be passed over.
const LEAST_STEP: f64 = 1e-4;
/// Bisections that take a crossing from that step to the accuracy of the trims.
const BISECTIONS: usize = 30;

impl Assembly {
    /// Whether the face with this number holds the point of its surface that is nearest to `point`.
    pub fn face_holds(&self, face: usize, point: &Vector) -> bool {
        let (face, occurrence) = self.face(face);
        let point = occurrence.placement.local(point);
        let at = match &face.chart {
            Chart::Analytic(analytic) => Some(analytic.parameters(&point)),
            Chart::Patchwork(patchwork) => {
                patchwork.project(&point, f64::INFINITY).map(|foot| foot.0)
            }
        };
        at.is_some_and(|at| face.holds_generously(at))
    }

    /// The fractions of a chord near the surface of a face at which it enters or leaves the face.
    pub fn trim_crossings(
        &self,
        face: usize,
        [start, end]: [Vector; 2],
        control: &Control,
    ) -> Result<Vec<f64>> {
        let occurrence = self.face(face).1;
        let (body, placement) = (&self.bodies[occurrence.body], &occurrence.placement);
        let length = (end - start).norm() / placement.scale;
        let least_step = LEAST_STEP * body.bounds.sides().norm();
        let holds = |s: f64| self.face_holds(face, &start.lerp(&end, s));
        let mut crossings = Vec::new();
        let mut s = 0.0;
        let mut is_held = holds(s);
        while s < 1.0 {
            control.check()?;
            // No edge can be crossed within the distance to the nearest one.
            let clearance = body.distance_to_edges(&placement.local(&start.lerp(&end, s)));
            let next = (s + (clearance / 2.0).max(least_step) / length).min(1.0);
            if holds(next) != is_held {
                let [mut before, mut after] = [s, next];
                for _ in 0..BISECTIONS {
                    let middle = (before + after) / 2.0;
                    if holds(middle) == is_held {
                        before = middle;
                    } else {
                        after = middle;
                    }
                }
                crossings.push(before);
                is_held = !is_held;
            }
            s = next;
        }
        Ok(crossings)
    }
}
