//! Lit surfaces: a depth buffer for opaque ones, with translucent layers in front.
//!
//! The layers are blended by weights that fall with depth, so they need no sorting (McGuire and
//! Bavoil 2013).

use crate::Vector;
use crate::camera::Camera;
use crate::colour::Rgb;
use crate::mesh::Mesh;
use crate::pixel::span;
use crate::raster::Tint;
use implicitize_base::{Control, Result};

/// The samples along each side of a pixel, which smooth the outlines.
const SUPERSAMPLING: usize = 2;
/// A layer within this fraction of the view from a solid is the same surface, meshed in another way.
const COINCIDENT: f32 = 0.006;
/// The layers together never hide more than this fraction of what is behind them.
const MAX_OPACITY: f32 = 0.72;
/// A layer that is seen edge on is denser by this fraction, which draws its silhouette.
const RIM_DENSITY: f32 = 1.2;
/// The weight of a layer grows by this power of e from the back of the view to the front.
const DEPTH_WEIGHT: f32 = 6.0;
/// The fraction of its light that the darkest part of a layer loses.
const LAYER_SHADOW: f32 = 0.5;
/// Where a ray passes through its sample. It is off the centre, and so off the shared edges of a
/// regular mesh, where both triangles would count.
const RAY_OFFSET: [f64; 2] = [0.50013, 0.49971];
/// The direction of the lamp, at the viewer's upper left.
const LAMP: Vector = Vector::new(-0.42, -0.56, 0.714);
/// The direction halfway between the lamp and the viewer, for highlights (Blinn 1977).
const HALFWAY: Vector = Vector::new(-0.227, -0.302, 0.926);

/// What is known of one ray.
#[derive(Clone, Copy)]
struct Sample {
    /// The height of the nearest solid towards the viewer.
    depth: f32,
    /// Its lit colour.
    solid: Rgb,
    /// The cosine between its normal and the ray.
    facing: f32,
    /// The weighted sum of the colours of the layers in front of it.
    layers: Rgb,
    /// The sum of those weights.
    weight: f32,
    /// The fraction of light that all those layers let through.
    transmittance: f32,
}

/// Takes all solids first, and then the translucent layers in any order.
pub(crate) struct Shader<'a> {
    camera: &'a Camera,
    /// The width and height in samples.
    size: [usize; 2],
    samples: Vec<Sample>,
    control: &'a Control,
}

impl<'a> Shader<'a> {
    pub fn new(camera: &'a Camera, pixels: [usize; 2], control: &'a Control) -> Result<Self> {
        let size = pixels.map(|side| side * SUPERSAMPLING);
        let count = size[0] * size[1];
        control.reserve(count as f64 * (size_of::<Sample>() + 4) as f64, "shading")?;
        let empty = Sample {
            depth: f32::NEG_INFINITY,
            solid: Rgb::zeros(),
            facing: 1.0,
            layers: Rgb::zeros(),
            weight: 0.0,
            transmittance: 1.0,
        };
        Ok(Self { camera, size, samples: vec![empty; count], control })
    }

    /// Draws an opaque mesh, whose colour may depend on the value at its vertices.
    pub fn solid(&mut self, mesh: &Mesh, colour: impl Fn(f64) -> Rgb, shadow: f32) -> Result<()> {
        self.scan(mesh, |sample, depth, normal, value| {
            if depth > sample.depth {
                sample.depth = depth;
                sample.solid = lit(colour(value), normal, shadow);
                sample.facing = normal.z.abs() as f32;
            }
        })
    }

    /// Draws a translucent mesh, where it is in front of the solids.
    pub fn translucent(&mut self, mesh: &Mesh, colour: Rgb, opacity: f32) -> Result<()> {
        let scale = self.camera.scale as f32;
        self.scan(mesh, |sample, depth, normal, _| {
            let facing = normal.z.abs() as f32;
            let gap_along_normal = (depth - sample.depth) * facing.max(sample.facing);
            if gap_along_normal > COINCIDENT * scale {
                let opacity = opacity * (1.0 + RIM_DENSITY * (1.0 - facing).powi(3));
                let weight = opacity * (DEPTH_WEIGHT * depth / scale).exp();
                sample.layers += lit(colour, normal, LAYER_SHADOW) * weight;
                sample.weight += weight;
                sample.transmittance *= 1.0 - opacity.min(1.0);
            }
        })
    }

    /// Calls `visit` with the depth, normal and value of the mesh wherever a ray meets it.
    fn scan(&mut self, mesh: &Mesh, visit: impl Fn(&mut Sample, f32, Vector, f64)) -> Result<()> {
        let stretch = Vector::new(SUPERSAMPLING as f64, SUPERSAMPLING as f64, 1.0);
        let project = |point: &Vector| self.camera.project(point).component_mul(&stretch);
        let places: Vec<Vector> = mesh.vertices.iter().map(|v| project(&v.point)).collect();
        for corners in &mesh.triangles {
            self.control.check()?;
            let [a, b, c] = corners.map(|k| places[k]);
            let [p, q, r] = corners.map(|k| &mesh.vertices[k]);
            let low = a.inf(&b).inf(&c);
            let high = a.sup(&b).sup(&c);
            let [xs, ys] = [0, 1].map(|k| span(low[k], high[k], self.size[k]));
            let area = (b - a).xy().perp(&(c - a).xy());
            for (x, y) in ys.flat_map(|y| xs.clone().map(move |x| (x, y))) {
                let [px, py] = [x as f64 + RAY_OFFSET[0], y as f64 + RAY_OFFSET[1]];
                let barycentric = |from: &Vector, to: &Vector| {
                    ((from.x - px) * (to.y - py) - (from.y - py) * (to.x - px)) / area
                };
                let [u, v, w] = [barycentric(&b, &c), barycentric(&c, &a), barycentric(&a, &b)];
                if u >= 0.0 && v >= 0.0 && w >= 0.0 {
                    let normal = self.camera.normal(&(p.normal * u + q.normal * v + r.normal * w));
                    let depth = a.z * u + b.z * v + c.z * w;
                    let value = p.value * u + q.value * v + r.value * w;
                    visit(&mut self.samples[y * self.size[0] + x], depth as f32, normal, value);
                }
            }
        }
        Ok(())
    }

    /// The mean of the samples of each pixel.
    pub fn tints(&self) -> Vec<Tint> {
        let [width, height] = self.size.map(|side| side / SUPERSAMPLING);
        let mut tints = vec![Tint { light: Rgb::zeros(), transmittance: 0.0 }; width * height];
        let fraction = 1.0 / (SUPERSAMPLING * SUPERSAMPLING) as f32;
        for (y, row) in self.samples.chunks(self.size[0]).enumerate() {
            for (x, sample) in row.iter().enumerate() {
                let opacity = MAX_OPACITY * (1.0 - sample.transmittance);
                let layers = sample.layers / sample.weight.max(f32::MIN_POSITIVE);
                let tint = &mut tints[y / SUPERSAMPLING * width + x / SUPERSAMPLING];
                tint.light += sample.solid.lerp(&layers, opacity) * fraction;
                if !sample.depth.is_finite() {
                    tint.transmittance += (1.0 - opacity) * fraction;
                }
            }
        }
        tints
    }
}

/// The colour under the lamp and a weaker light from the viewer. Both sides of a surface are lit
/// alike, and the darkest parts lose the fraction `shadow`.
fn lit(colour: Rgb, normal: Vector, shadow: f32) -> Rgb {
    let normal = normal * normal.z.signum();
    let diffuse = (0.7 * normal.dot(&LAMP).max(0.0) + 0.36 * normal.z) as f32;
    let highlight = normal.dot(&HALFWAY).powi(40) as f32;
    (colour * (1.0 - shadow + shadow * diffuse)).add_scalar(0.35 * shadow * highlight)
}
