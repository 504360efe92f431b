//! Places where two surfaces meet without crossing.

use super::pair::{Other, Pair, State, clamped};
use crate::{Evaluator, Vector};

/// The side of a square of parameters on which surfaces must touch to be said to coincide.
const PROBE: f64 = 0.02;
/// The distance between the vertices of a curve of tangency, as a share of the smaller surface.
const SPACING: f64 = 0.01;
/// Vertices within so many spacings of each other belong to one curve.
const LINK: f64 = 5.0;

impl Pair<'_> {
    /// Whether a whole square beside `x`, on the first surface, lies on the second.
    pub(super) fn coincide_at(&self, x: &State) -> bool {
        let touch = 10.0 * self.touch(&self.local(x));
        let is_on = |du: f64, dv: f64| {
            let moved = x + State::new(du, dv, 0.0, 0.0);
            let point = self.a.point([moved.x, moved.y]);
            clamped(&moved) == moved
                && touch
                    >= match self.b {
                        Other::Sheet(b) => b.descend([x.z, x.w], &point).distance,
                        Other::Zeros(b) => Evaluator::distance(&[b], &point),
                    }
        };
        let probe = match self.b {
            Other::Sheet(b) => PROBE * (b.size() / self.a.size()).min(1.0),
            Other::Zeros(_) => PROBE,
        };
        let mut quadrants = [probe, -probe].into_iter().flat_map(|du| [(du, probe), (du, -probe)]);
        quadrants.any(|(du, dv)| is_on(du, dv) && is_on(du, 0.0) && is_on(0.0, dv))
    }

    /// Points of tangency, thinned out and strung into polylines. One that is alone stays a point.
    pub(super) fn chains(&self, states: Vec<State>) -> Vec<Vec<State>> {
        let placed = |x: State| (x, self.a.point([x.x, x.y]));
        let apart = |a: &Vector, b: &Vector| (a - b).norm() / (SPACING * self.scale(a));
        let mut all: Vec<(State, Vector)> = states.into_iter().map(placed).collect();
        // Those nearest to the corners of the domain come first, so that thinning keeps the ends.
        let inwards = |x: &State| {
            x.xy().map(|share| share.min(1.0 - share)).product()
                + x.xy().map(|share| share.min(1.0 - share)).sum()
        };
        all.sort_by(|a, b| inwards(&a.0).total_cmp(&inwards(&b.0)));
        let mut left = Vec::<(State, Vector)>::new();
        for (x, point) in all {
            if left.iter().all(|(_, other)| apart(&point, other) > 1.0) {
                left.push((x, point));
            }
        }
        let mut chains = Vec::new();
        while let Some(first) = left.pop() {
            let mut chain = vec![first];
            for _ in 0..2 {
                loop {
                    let end = chain[chain.len() - 1].1;
                    let gaps = left.iter().map(|(_, point)| apart(&end, point)).enumerate();
                    let nearest =
                        gaps.filter(|(_, gap)| *gap <= LINK).min_by(|a, b| a.1.total_cmp(&b.1));
                    let Some((k, _)) = nearest else { break };
                    chain.push(left.swap_remove(k));
                }
                chain.reverse();
            }
            if chain.len() > 3 * LINK as usize
                && apart(&chain[0].1, &chain[chain.len() - 1].1) <= LINK
            {
                chain.push(chain[0]);
            }
            chains.push(chain.into_iter().map(|(x, _)| x).collect());
        }
        chains
    }
}
