//! A family with its envelope, and equations with no parameter at all.

use crate::colour::{MEMBER_CURVE, SURFACE};
use crate::grid::{Grid, Zeros};
use crate::scene::{Content, Layer};
use crate::stage::Stage;
use crate::zero_set::{self, Style};
use crate::{Bounds, Canvas, Picture, Vector, ZeroSet, members};
use implicitize_algebra::System;
use implicitize_base::Result;

/// This many curves show how a family sweeps the plane, and leave its envelope visible.
const CURVE_MEMBERS: usize = 40;
/// More translucent surfaces than this cannot be told apart.
const SURFACE_MEMBERS: usize = 6;
/// The cells along each axis of the grid of a member in the plane. It is coarser than an envelope's.
const CURVE_CELLS: usize = 160;
/// The same in space.
const SURFACE_CELLS: usize = 48;
/// Half the side of the view of a family with no envelope, which gives no scale of its own.
const DEFAULT_RADIUS: f64 = 3.0;
/// The box of a plane envelope is scaled by this, to show the members around it.
const ROOM_FOR_MEMBERS: f64 = 1.15;

/// A family with no constants, and any range of each of its parameters.
pub struct Members<'a> {
    /// Its equations.
    pub system: &'a System,
    /// One entry for each parameter.
    pub ranges: &'a [Option<[f64; 2]>],
}

/// Draws a zero set, and any `members` that it is the envelope of.
///
/// `core` is the box of the zero set, unless it has no equation. `accurate_near` compiles the
/// equations for accuracy near some points.
pub fn draw(
    accurate_near: impl FnOnce(&[Vector]) -> Result<ZeroSet>,
    members: Option<Members<'_>>,
    core: Option<Bounds>,
    title: String,
    canvas: &Canvas,
) -> Result<Picture> {
    let dimension = canvas.dimension();
    let core = match core {
        None => Bounds::cube(dimension, DEFAULT_RADIUS),
        Some(core) if members.is_some() && dimension == 2 => core.scaled(ROOM_FOR_MEMBERS),
        Some(core) => core,
    };
    let stage = Stage::around(core, canvas)?;
    let zero_set = accurate_near(&spanning_corners(&stage.view))?;
    let zeros =
        zero_set.on(&Grid::new(&stage.view, zero_set::cells(&stage, 1)), &canvas.control)?;
    let is_surface = dimension == 3 && zero_set.equations() <= 1;
    let mut layers = Vec::new();
    let mut style = Style { is_surface, is_alone: true };
    if let Some(members) = members.as_ref().filter(|_| !canvas.wants_mesh()) {
        let layer = members.layer(&stage)?;
        style.is_alone = !is_surface || layer.content.is_empty();
        layers.push(layer);
    }
    let label = if members.is_some() { "envelope" } else { "zero set" };
    layers.extend(zero_set::layers(zeros, label, style, &stage));
    stage.finish(&stage.scene(title, layers))
}

/// Four corners of a box that lie in no plane, so that the box does not pass for flat.
fn spanning_corners(bounds: &Bounds) -> [Vector; 4] {
    [0b000, 0b011, 0b101, 0b110].map(|highs: usize| {
        Vector::from_fn(|k, _| if highs >> k & 1 == 1 { bounds.high[k] } else { bounds.low[k] })
    })
}

impl Members<'_> {
    fn layer(&self, stage: &Stage<'_>) -> Result<Layer> {
        let control = stage.control();
        let is_plane = stage.canvas.dimension() == 2;
        let count = if is_plane { CURVE_MEMBERS } else { SURFACE_MEMBERS };
        let chosen = members::choose(self.system, self.ranges, &stage.view, count, control)?;
        if chosen.is_empty() {
            control.note("no member of the family is drawn");
        }
        let cells = stage.cells(if is_plane { CURVE_CELLS } else { SURFACE_CELLS }, 1);
        let grid = Grid::new(&stage.view, cells);
        let mut all = Zeros::default();
        for member in &chosen {
            all.append(grid.zeros(&[member], control)?);
        }
        let Zeros { lines, mesh, .. } = all.within(&stage.view);
        let label = "members of the family";
        Ok(if is_plane {
            Layer::new(label, MEMBER_CURVE, Content::Lines(lines, 0.9))
        } else {
            Layer::new(label, SURFACE, Content::Translucent(mesh, 0.35))
        })
    }
}
