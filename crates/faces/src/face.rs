//! One face, ready for queries.

use crate::brep::{Curve, Face, Loop, Placement, Primitive, Surface, Trimming, subdivided};
use crate::chart::{Chart, Patchwork, Rectangle, Uv, analytic_patches, within};
use crate::search::{Edge, Tile};
use crate::trim::{Hint, Overlap, Region, Ring, Stretch, Tracer};
use implicitize_base::{Control, Error, Result};
use implicitize_geometry::{Bounds, Vector};
use implicitize_spline::Bezier;
use std::borrow::Cow;
use std::f64::consts::TAU;

/// A tile is halved until it turns by less than this angle along each parameter. The distance from
/// a point then has a single minimum on it, or varies too little to matter.
const FLAT: f64 = 0.35;
/// A patch is halved at most this often. Only one with a fold or a cusp takes this many.
const MAX_HALVINGS: u32 = 12;
/// A face is damaged if its edges miss its surface by more than this fraction of its size.
const MAX_GAP: f64 = 0.05;
/// A tiny face may always miss by this many times the accuracy of its trims: 1e-3 of its part.
const HARMLESS_GAP: f64 = 1e4;
/// The parts of its range in which a curve in the parameters is sampled at first.
const PARAMETRIC_STOPS: usize = 8;

/// A face with its region and its pieces.
#[derive(Clone, Debug)]
pub struct TrimmedFace {
    /// The face as the file gives it.
    pub source: Face,
    pub(crate) chart: Chart,
    pub(crate) region: Region,
    /// A rectangle of the chart that holds the region.
    pub(crate) extent: Rectangle,
    /// The pieces of each curve of its boundary.
    pub(crate) edges: Vec<Vec<Edge>>,
    /// Flat parts that cover a face with no closed form.
    pub(crate) tiles: Vec<Tile>,
    /// 1 if the chart's normal points out of the material, and otherwise -1.
    pub(crate) outward: f64,
    /// How far its edges are from its surface, or the accuracy of its trims if that is more.
    pub(crate) gap: f64,
}

/// The loops of a face, with the boundary of its surface if that is one of them.
fn loops(face: &Face) -> Result<Cow<'_, [Loop]>> {
    if face.trimming != Trimming::Holes && !face.loops.is_empty() {
        return Ok(Cow::Borrowed(&face.loops));
    }
    let domain =
        face.surface.domain().map(|[us, vs]| [us, up_to_axis(&face.surface).unwrap_or(vs)]);
    let domain =
        domain.ok_or_else(|| Error::input("it has no boundary, and its surface is endless"))?;
    Ok([Loop::rectangle(domain)].into_iter().chain(face.loops.iter().cloned()).collect())
}

/// For a whole circle that is turned about an axis through it: its first arc between two poles.
fn up_to_axis(surface: &Surface) -> Option<[f64; 2]> {
    let Surface::Revolution { profile, frame, .. } = surface else { return None };
    let [curve] = &profile[..] else { return None };
    let [centre, x, y] = curve.circle().filter(|_| curve.range == [0.0, TAU])?;
    let outwards = x.cross(&y).cross(&frame.z).try_normalize(0.0)?;
    let half = ((frame.origin - centre).dot(&outwards) / x.norm()).acos();
    let middle = y.dot(&outwards).atan2(x.dot(&outwards));
    // A pole at the very start may have been rounded to just before it.
    let [a, b] = [middle - half, middle + half].map(|t| (t + 1e-6).rem_euclid(TAU) - 1e-6);
    (half > 0.0).then_some([a.min(b), a.max(b)])
}

/// Some points on the boundary of a face whose data have been checked.
pub(crate) fn boundary_points(face: &Face) -> Result<Vec<Vector>> {
    let mut points = Vec::new();
    for Loop { space, parametric } in loops(face)?.iter() {
        points.extend(space.iter().flat_map(|curve| curve.samples(2)));
        if space.is_empty() {
            let samples = parametric.iter().flat_map(|curve| curve.samples(4));
            points.extend(samples.map(|at| face.surface.point([at.x, at.y])));
        }
    }
    Ok(points)
}

/// A point of a sphere or torus that the surface of revolution which it stands for does not reach.
fn unswept(surface: &Surface, chart: &Chart) -> Option<Uv> {
    let (Surface::Revolution { .. }, Chart::Analytic(analytic)) = (surface, chart) else {
        return None;
    };
    let domain = surface.domain()?;
    let is_angle = [true, analytic.primitive.is_ring()];
    let axis = (0..2).find(|&k| is_angle[k] && domain[k][1] - domain[k][0] < 0.999 * TAU)?;
    let mut at = within(&domain, [0.5; 2]);
    at[axis] += TAU / 2.0;
    Some(analytic.parameters(&surface.point(at)))
}

/// Whether the chart of a surface has the surface's own parameters.
fn keeps_parameters(surface: &Surface) -> bool {
    match surface {
        Surface::Offset { basis, .. } => keeps_parameters(basis),
        _ => matches!(surface, Surface::Spline(_)),
    }
}

/// The curves of a loop for the tracer, and their pieces in space.
fn follow<'a>(
    boundary: &'a Loop,
    surface: &'a Surface,
    chart: &'a Chart,
    accuracy: f64,
) -> Vec<(Stretch<'a>, Vec<Edge>)> {
    let is_in_chart = keeps_parameters(surface) && !boundary.parametric.is_empty();
    let in_space = |curve: &'a Curve| {
        let path = Box::new(|t| curve.carrier.point(t));
        let stops = subdivided(&curve.breaks(), 2);
        (Stretch { path, is_in_chart, stops }, Edge::of_curve(curve, accuracy))
    };
    if !is_in_chart && !boundary.space.is_empty() {
        return boundary.space.iter().map(in_space).collect();
    }
    let topology = chart.topology();
    let spans = match chart {
        Chart::Patchwork(patchwork) => patchwork.breaks[0].len().max(patchwork.breaks[1].len()),
        Chart::Analytic(_) => 0,
    };
    let in_parameters = |curve: &'a Curve| {
        let breaks = curve.breaks();
        let stops = subdivided(&breaks, PARAMETRIC_STOPS.max(spans).div_ceil(breaks.len() - 1));
        let at = move |t: f64| {
            let mut at = curve.carrier.point(t);
            // A curve may stray past the side of a spline, where there is no surface.
            for axis in (0..2).filter(|&axis| is_in_chart && topology.period(axis).is_none()) {
                at[axis] = at[axis].max(topology.domain[axis][0]).min(topology.domain[axis][1]);
            }
            at
        };
        let point = move |t: f64| {
            let at = at(t).xy().into();
            if is_in_chart { chart.jet(at).point } else { surface.point(at) }
        };
        let edges = Edge::following(&point, &stops, accuracy);
        let path: Box<dyn Fn(f64) -> Vector> =
            if is_in_chart { Box::new(at) } else { Box::new(point) };
        (Stretch { path, is_in_chart, stops }, edges)
    };
    boundary.parametric.iter().map(in_parameters).collect()
}

impl TrimmedFace {
    /// Resolves the trims of a face to within `accuracy`, given its [`boundary_points`].
    pub(crate) fn new(
        source: Face,
        boundary: &[Vector],
        accuracy: f64,
        control: &Control,
    ) -> Result<Self> {
        let (chart, is_opposed) = Chart::new(&source.surface, boundary, accuracy, control)?;
        let loops = loops(&source)?;
        let mut tracer = Tracer::new(&chart, accuracy, control);
        let mut rings = Vec::new();
        let mut edges = Vec::new();
        for boundary in loops.iter() {
            let (stretches, pieces): (Vec<_>, Vec<_>) =
                follow(boundary, &source.surface, &chart, accuracy).into_iter().unzip();
            rings.push(tracer.trace(&stretches)?);
            edges.extend(pieces);
        }
        let gap = tracer.gap.max(accuracy);
        let size =
            Bounds::around(boundary.iter().copied()).map_or(0.0, |bounds| bounds.sides().norm());
        if gap > (MAX_GAP * size).max(HARMLESS_GAP * accuracy) {
            return Err(Error::input(format!("its edges are up to {gap:.1e} from its surface")));
        }
        let faces_away = source.is_reversed != is_opposed;
        let hint = if let Some(at) = unswept(&source.surface, &chart) {
            Hint::Without(at)
        } else if source.trimming == Trimming::Left && !source.loops.is_empty() {
            Hint::Beside { rings: &rings, is_right: faces_away }
        } else {
            // The outer loop has the face on its right just if it runs clockwise.
            let outer = loops[0].parametric.iter().flat_map(|curve| curve.samples(4));
            let outer: Vec<Uv> = outer.map(|at| [at.x, at.y]).collect();
            let is_clockwise = if outer.is_empty() {
                rings[0].is_clockwise()
            } else {
                Some((Ring::signed_area(&outer) < 0.0) != is_opposed)
            };
            is_clockwise
                .map_or(Hint::Smaller, |is_right| Hint::Beside { rings: &rings[..1], is_right })
        };
        let region = Region::new(chart.topology(), &rings, hint)?;
        let extent = region.extent().ok_or_else(|| Error::input("its loops enclose nothing"))?;
        let tiles = match &chart {
            Chart::Analytic(_) => Vec::new(),
            Chart::Patchwork(patchwork) => flat_tiles(patchwork, &region, accuracy, control)?,
        };
        let outward = if faces_away { -1.0 } else { 1.0 };
        Ok(Self { source, chart, region, extent, edges, tiles, outward, gap })
    }

    /// The unit normal that points out of the material.
    pub(crate) fn normal(&self, at: Uv) -> Vector {
        self.chart.normal(at) * self.outward
    }

    /// Points well within the face, as many as are found on `lines` lines across it.
    pub(crate) fn inner_points(&self, lines: usize) -> impl Iterator<Item = Uv> {
        // The golden ratio spreads the lines, and keeps them off the seams of symmetric faces.
        let fractions = (1..=lines).map(|k| (k as f64 * 0.618_033_988_75).fract());
        fractions.filter_map(|s| {
            self.region.inner_point(within(&self.extent, [s, s])[0], self.extent[1])
        })
    }

    /// Whether it holds the parameters `at` of its analytic surface. A pole counts if the face
    /// reaches it along that meridian.
    #[inline]
    pub(crate) fn holds(&self, [u, v]: Uv) -> bool {
        let [low, high] = self.extent[1];
        let inset = 1e-9 * (high - low);
        (low..=high).contains(&v) && self.region.contains([u, v.max(low + inset).min(high - inset)])
    }

    /// Whether it holds the parameters `at`, or a point within about its gap of them.
    pub(crate) fn holds_generously(&self, [u, v]: Uv) -> bool {
        if self.region.contains([u, v]) {
            return true;
        }
        let speeds = self.chart.jet([u, v]).derivatives.map(|derivative| derivative.norm());
        // At a pole one parameter has no speed, and a third of its range reaches the face.
        let [du, dv] = [0, 1].map(|k| {
            (2.0 * self.gap / speeds[k]).min((self.extent[k][1] - self.extent[k][0]) / 3.0)
        });
        let steps = [-1.0, 0.0, 1.0];
        steps.iter().any(|i| steps.iter().any(|j| self.region.contains([u + i * du, v + j * dv])))
    }

    /// A box around the face as placed. It is tight for an analytic face; for any other it is that
    /// of the edges and of samples, and may fall a little short.
    pub fn bounds(&self, placement: &Placement) -> Bounds {
        let corner = |sign: f64| {
            let reach = |k| self.reach(&placement.local_direction(&Vector::ith(k, sign)));
            placement.origin + Vector::from_fn(|k, _| reach(k)) * (sign * placement.scale)
        };
        Bounds { low: corner(-1.0), high: corner(1.0) }
    }

    /// How far the face reaches along a unit `direction`.
    fn reach(&self, direction: &Vector) -> f64 {
        let mut inner: Vec<Vector> = Vec::new();
        if let Chart::Analytic(analytic) = &self.chart {
            // Away from its edges, a face is farthest where its normal is the direction, or at a
            // pole.
            let local = analytic.frame.local_direction(direction);
            let u = local.y.atan2(local.x);
            let [low, high] = analytic.primitive.range();
            let is_round =
                matches!(analytic.primitive, Primitive::Sphere { .. } | Primitive::Torus { .. });
            let summit = is_round.then(|| [u, local.z.atan2(local.xy().norm())]);
            let candidates = summit.into_iter().chain([[u, low], [u, high]]);
            inner.extend(candidates.filter(|&at| self.holds(at)).map(|at| analytic.jet(at).point));
        }
        let middles = self
            .tiles
            .iter()
            .filter(|tile| self.region.contains(within(&tile.rectangle, [0.5; 2])));
        let of_points =
            inner.iter().chain(middles.map(|tile| &tile.points[4])).map(|p| p.dot(direction));
        self.edges
            .iter()
            .flatten()
            .map(|edge| edge.reach(direction))
            .chain(of_points)
            .fold(f64::MIN, f64::max)
    }

    /// Bezier patches that cover the face as placed, and some of what is trimmed away.
    pub fn patches(&self, placement: &Placement) -> Vec<Bezier> {
        let patches = match &self.chart {
            Chart::Analytic(analytic) => {
                analytic_patches(analytic, self.extent).unwrap_or_default()
            }
            Chart::Patchwork(patchwork) => {
                cover(patchwork, &self.region, &self.extent).map(|tile| tile.bezier).collect()
            }
        };
        let map = placement.matrix();
        let placed = |patch: &Bezier| {
            let moved = Bezier::new(
                patch.layout(),
                3,
                patch.homogeneous().iter().map(|point| map * point).collect(),
                0.0,
            );
            // The error of an offset is unknown at a pole, where its samples agree to the gap.
            let error = patch.error().min(self.gap) * placement.scale + moved.rounding_error(8);
            moved.with_error(error)
        };
        patches.iter().map(placed).collect()
    }
}

/// For each patch, the least rectangle that holds what `region` keeps of it within `window`.
pub(crate) fn cover<'a>(
    patchwork: &'a Patchwork,
    region: &'a Region,
    window: &'a Rectangle,
) -> impl Iterator<Item = Tile> + 'a {
    patchwork.patches.iter().enumerate().filter_map(|(index, patch)| {
        let cell = patchwork.cell(index);
        let common = [0, 1].map(|k| [cell[k][0].max(window[k][0]), cell[k][1].min(window[k][1])]);
        if common.iter().any(|[low, high]| low >= high) {
            return None;
        }
        match region.overlap(&common) {
            Overlap::None => None,
            Overlap::Part(part) => Some(Tile::within(patch, &cell, part)),
            Overlap::Whole => Some(Tile::within(patch, &cell, common)),
        }
    })
}

fn flat_tiles(
    patchwork: &Patchwork,
    region: &Region,
    accuracy: f64,
    control: &Control,
) -> Result<Vec<Tile>> {
    let mut pending: Vec<_> =
        cover(patchwork, region, &patchwork.topology.domain).map(|tile| (tile, 0)).collect();
    let mut tiles = Vec::new();
    while let Some((tile, halvings)) = pending.pop() {
        control.check()?;
        let axis = tile.curved_axis();
        if tile.turns[axis] <= FLAT || tile.length(axis) <= accuracy || halvings == MAX_HALVINGS {
            tiles.push(tile);
            control.reserve((tiles.len() * 2 * size_of::<Tile>()) as f64, "the tiles of a face")?;
            continue;
        }
        let kept = tile
            .halves(axis)
            .into_iter()
            .filter(|half| region.overlap(&half.rectangle) != Overlap::None);
        pending.extend(kept.map(|half| (half, halvings + 1)));
    }
    Ok(tiles)
}
