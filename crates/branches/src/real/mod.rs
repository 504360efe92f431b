//! The real trace of a map: whether there is one, and which components of the image it lies on.

mod ball;
mod newton;
mod precise;
mod samples;
mod values;

pub(crate) use values::number_values;

use ball::Ball;
use implicitize_algebra::Poly;
use implicitize_base::{Control, Result};
use implicitize_syntax::AlgebraicMap;
use precise::Refiner;
use samples::Sampler;
use std::ops::ControlFlow;

/// The precisions at which a point is tried, until it is on no more than one component.
const BITS: [usize; 3] = [256, 1024, 4096];
/// The most points that may take more than the first precision.
const MAX_HARD_POINTS: usize = 24;

/// Whether some values of the parameters were found at which the formulas are real.
pub(crate) fn has_real_point(map: &AlgebraicMap, control: &Control) -> Result<bool> {
    let refiner = Refiner { map, bits: BITS[0] };
    let mut is_found = false;
    Sampler::new(map).visit(&mut implicitize_base::random(0, 0), control, &mut |sample| {
        is_found = refiner.is_inside(sample);
        Ok(if is_found { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    })?;
    Ok(is_found)
}

/// For each of the `equations`, whether a real point was found at which all the others are not zero.
///
/// They are in the coordinates and the symbols. If their product vanishes on the image, such a point
/// proves that its own equation vanishes on a piece of the real trace. The samples are the same for
/// every seed, so that the answer is too.
pub(crate) fn traced(
    map: &AlgebraicMap,
    equations: &[&Poly],
    control: &Control,
) -> Result<Vec<bool>> {
    let mut is_traced = vec![false; equations.len()];
    let mut hard_points = 0;
    Sampler::new(map).visit(&mut implicitize_base::random(0, 0), control, &mut |sample| {
        control.check()?;
        if !(Refiner { map, bits: BITS[0] }).is_inside(sample) {
            return Ok(ControlFlow::Continue(()));
        }
        for bits in BITS {
            let Some(point) = (Refiner { map, bits }).point(sample) else { break };
            let may_vanish = |&j: &usize| {
                Ball::evaluate(equations[j], &point, bits)
                    .is_none_or(|value| value.sign().is_none())
            };
            // Most points are on a component that is known, so the others are ruled out first.
            let open: Vec<usize> =
                (0..equations.len()).filter(|&j| !is_traced[j]).filter(may_vanish).collect();
            match open[..] {
                [] => break,
                [own] if !(0..equations.len()).any(|j| is_traced[j] && may_vanish(&j)) => {
                    is_traced[own] = true;
                    break;
                }
                _ if hard_points == MAX_HARD_POINTS => break,
                _ => hard_points += 1,
            }
        }
        Ok(if is_traced.contains(&false) {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        })
    })?;
    Ok(is_traced)
}
