//! Loops followed through a chart, as chains of arcs.
//!
//! A chain never jumps at a seam: it runs on past it, and so may end a whole period from its start.

use super::arc::{Arc, between};
use crate::chart::{Chart, Topology, Uv};
use crate::search::Parabola;
use implicitize_base::{Control, Error, Result};
use implicitize_geometry::Vector;

/// A stretch is halved at most this often. Only a corner or a pole takes this many.
const MAX_HALVINGS: u32 = 24;
/// The most arcs in a loop. Real ones have a few thousand at most.
const MAX_ARCS: usize = 1 << 18;
/// A foot that is this many times farther than all before is checked against the whole surface.
const SUSPECT: f64 = 2.0;
/// An edge that misses its surface is followed no more closely than this fraction of the miss.
const GAP_FRACTION: f64 = 0.02;

/// One curve of a loop.
pub(crate) struct Stretch<'a> {
    /// The point at each parameter of the curve.
    pub path: Box<dyn Fn(f64) -> Vector + 'a>,
    /// Whether those points are `(u, v, 0)` in the chart, and not points in space.
    pub is_in_chart: bool,
    /// The parameters, in order, between which it is smooth and turns little.
    pub stops: Vec<f64>,
}

/// A loop in the parameters.
#[derive(Debug, Default)]
pub(crate) struct Ring {
    /// Each arc starts where the last ends, and the last one closes the loop.
    pub arcs: Vec<Arc>,
    /// The length of each arc in space.
    pub lengths: Vec<f64>,
}

/// A point of a curve, and its foot in the chart.
#[derive(Clone, Copy)]
struct Sample {
    t: f64,
    at: Uv,
    point: Vector,
    derivatives: [Vector; 2],
    gap: f64,
}

pub(crate) struct Tracer<'a> {
    chart: &'a Chart,
    topology: Topology,
    accuracy: f64,
    control: &'a Control,
    ring: Ring,
    /// The farthest that an edge was from the surface.
    pub gap: f64,
}

impl<'a> Tracer<'a> {
    /// A tracer whose arcs keep within `accuracy` of the curves, as measured on the surface.
    pub fn new(chart: &'a Chart, accuracy: f64, control: &'a Control) -> Self {
        Self {
            chart,
            topology: chart.topology(),
            accuracy,
            control,
            ring: Ring::default(),
            gap: 0.0,
        }
    }

    pub fn trace(&mut self, stretches: &[Stretch]) -> Result<Ring> {
        for stretch in stretches {
            let samples = self.first_samples(stretch)?;
            let mut last = samples[0];
            last.at = self.join(last.at);
            for pair in samples[1..].chunks_exact(2) {
                last = self.refine(stretch, [last, pair[0], pair[1]], 0)?;
            }
        }
        if let Some(start) = self.ring.arcs.first().map(|arc| arc.0[0]) {
            self.join(start);
        }
        Ok(std::mem::take(&mut self.ring))
    }

    /// Bridges a gap between two curves, or the side of the chart at a pole.
    fn join(&mut self, next: Uv) -> Uv {
        let Some(last) = self.ring.arcs.last().map(|arc| arc.0[2]) else { return next };
        let next = self.topology.lifted(next, last);
        if next != last {
            self.push(Arc::line(last, next), 0.0);
        }
        next
    }

    fn push(&mut self, arc: Arc, length: f64) {
        self.ring.arcs.push(arc);
        self.ring.lengths.push(length);
    }

    /// The samples at the stops and halfway between them. They are found from the middle outwards,
    /// since the end of a curve often lies where two sides of the surface meet.
    fn first_samples(&mut self, stretch: &Stretch) -> Result<Vec<Sample>> {
        let stops = crate::brep::subdivided(&stretch.stops, 2);
        let middle = stops.len() / 2;
        let mut samples = vec![self.sample(stretch, stops[middle], None); stops.len()];
        let backwards = (0..middle).rev().map(|k| (k, k + 1));
        for (k, neighbour) in backwards.chain((middle + 1..stops.len()).map(|k| (k, k - 1))) {
            self.control.check()?;
            samples[k] = self.sample(stretch, stops[k], Some(samples[neighbour].at));
        }
        Ok(samples)
    }

    fn sample(&mut self, stretch: &Stretch, t: f64, near: Option<Uv>) -> Sample {
        let point = (stretch.path)(t);
        if stretch.is_in_chart {
            let at = [point.x, point.y];
            let jet = self.chart.jet(at);
            return Sample { t, at, point: jet.point, derivatives: jet.derivatives, gap: 0.0 };
        }
        let (at, jet) = match self.chart {
            Chart::Analytic(analytic) => {
                let at = analytic.parameters(&point);
                (at, analytic.jet(at))
            }
            Chart::Patchwork(patchwork) => {
                let local = patchwork
                    .project_from(&point, near.unwrap_or(self.topology.domain.map(|r| r[0])));
                let gap = (local.1.point - point).norm();
                if near.is_none() {
                    patchwork.project(&point, gap).unwrap_or(local)
                } else if gap > SUSPECT * self.gap.max(self.accuracy) {
                    patchwork.project(&point, gap / SUSPECT).unwrap_or(local)
                } else {
                    local
                }
            }
        };
        let gap = (jet.point - point).norm();
        self.gap = self.gap.max(gap);
        Sample { t, at, point, derivatives: jet.derivatives, gap }
    }

    /// Adds the arcs from the first sample to the last, which it returns as the chain reached it.
    fn refine(
        &mut self,
        stretch: &Stretch,
        [first, middle, last]: [Sample; 3],
        halvings: u32,
    ) -> Result<Sample> {
        self.control.check()?;
        if self.ring.arcs.len() > MAX_ARCS {
            return Err(Error::input("its boundary cannot be followed on its surface"));
        }
        let [early, late] = [(first, middle), (middle, last)].map(|(a, b)| {
            let near = between(a.at, self.topology.lifted(b.at, a.at), 0.5);
            self.sample(stretch, (a.t + b.t) / 2.0, Some(near))
        });
        let mut samples = [first, early, middle, late, last];
        for k in 1..samples.len() {
            samples[k].at = self.topology.lifted(samples[k].at, samples[k - 1].at);
        }
        let [first, early, middle, late, last] = samples;
        let length: f64 =
            samples.windows(2).map(|pair| (pair[1].point - pair[0].point).norm()).sum();
        let accuracy = self.accuracy.max(GAP_FRACTION * middle.gap);
        let fits =
            |arc: &Arc| [early, middle, late].iter().all(|sample| sample.is_near(arc, accuracy));
        let candidates =
            [Arc::line(first.at, last.at), Arc::through([first.at, middle.at, last.at])];
        let is_final = length <= accuracy || halvings == MAX_HALVINGS;
        if let Some(arc) = candidates.into_iter().find(|arc| is_final || fits(arc)) {
            self.push(arc, length);
            return Ok(last);
        }
        let middle = self.refine(stretch, [first, early, middle], halvings + 1)?;
        self.refine(stretch, [middle, late, last], halvings + 1)
    }
}

impl Sample {
    /// Whether `arc` passes within `accuracy`, as measured in the tangent plane here.
    fn is_near(&self, arc: &Arc, accuracy: f64) -> bool {
        let [du, dv] = self.derivatives;
        let image = Parabola(arc.0.map(|[u, v]| du * (u - self.at[0]) + dv * (v - self.at[1])));
        image.is_steady() && image.nearest(&Vector::zeros()).norm() <= accuracy
    }
}

impl Ring {
    /// How far it ends from its start, in each parameter.
    pub fn drift(&self) -> Uv {
        match (self.arcs.first(), self.arcs.last()) {
            (Some(first), Some(last)) => [0, 1].map(|k| last.0[2][k] - first.0[0][k]),
            _ => [0.0; 2],
        }
    }

    /// Whether it runs clockwise, if it closes in the plane of the parameters.
    pub fn is_clockwise(&self) -> Option<bool> {
        let corners: Vec<Uv> = self.arcs.iter().map(|arc| arc.0[0]).collect();
        (self.drift() == [0.0; 2]).then(|| Self::signed_area(&corners) < 0.0)
    }

    /// Twice the area of a polygon, which is positive if it runs anticlockwise.
    pub fn signed_area(corners: &[Uv]) -> f64 {
        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
        sides.map(|(a, b)| (a[0] - b[0]) * (a[1] + b[1])).sum()
    }
}
