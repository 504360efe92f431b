//! Lit surfaces, by a depth buffer with translucent veils in front.

use crate::camera::Camera;
use crate::colour::Rgb;
use crate::raster::{Tint, span};
use crate::{Mesh, Vector};
use implicitize_base::{Control, Result};

/// The samples along each side of a pixel, which smooth the outlines.
const FINE: usize = 2;
/// A veil within this share of the view from a solid is the same surface, meshed in another way.
const COINCIDENT: f64 = 0.006;
/// Veils together never hide more than this share of what is behind them.
const DENSEST: f32 = 0.72;

/// What is known of one ray.
#[derive(Clone, Copy)]
struct Sample {
    /// The nearest solid: its height towards the viewer, colour, and slant.
    depth: f32,
    solid: Rgb,
    facing: f32,
    /// The veils in front of it: the weighted sum of their colours, the weight, and their clarity.
    veils: Rgb,
    weight: f32,
    clarity: f32,
}

/// Takes all solids first, and then the veils in any order.
pub(crate) struct Shader<'a> {
    camera: &'a Camera,
    size: [usize; 2],
    samples: Vec<Sample>,
    control: &'a Control,
}

impl<'a> Shader<'a> {
    pub fn new(camera: &'a Camera, size: [usize; 2], control: &'a Control) -> Result<Self> {
        let (size, black) = (size.map(|side| side * FINE), Rgb::zeros());
        control
            .reserve((size[0] * size[1]) as f64 * (size_of::<Sample>() + 4) as f64, "shading")?;
        let depth = f32::NEG_INFINITY;
        let empty =
            Sample { depth, solid: black, facing: 1.0, veils: black, weight: 0.0, clarity: 1.0 };
        Ok(Self { camera, size, samples: vec![empty; size[0] * size[1]], control })
    }

    /// Draws an opaque mesh, whose colour may depend on the value at its vertices.
    pub fn solid(&mut self, mesh: &Mesh, colour: impl Fn(f64) -> Rgb, shadow: f32) -> Result<()> {
        self.scan(mesh, |sample, depth, normal, value| {
            if depth > sample.depth {
                let (solid, facing) = (lit(colour(value), normal, shadow), normal.z.abs() as f32);
                *sample = Sample { depth, solid, facing, ..*sample };
            }
        })
    }

    /// Draws a translucent mesh. It is denser where it is seen edge on, and nearer parts count more.
    pub fn veil(&mut self, mesh: &Mesh, colour: Rgb, opacity: f32) -> Result<()> {
        let scale = self.camera.scale as f32;
        self.scan(mesh, |sample, depth, normal, _| {
            let facing = normal.z.abs() as f32;
            if (depth - sample.depth) * facing.max(sample.facing) > COINCIDENT as f32 * scale {
                let opacity = opacity * (1.0 + 1.2 * (1.0 - facing).powi(3));
                let weight = opacity * (6.0 * depth / scale).exp();
                sample.veils += lit(colour, normal, 0.5) * weight;
                sample.weight += weight;
                sample.clarity *= 1.0 - opacity.min(1.0);
            }
        })
    }

    /// Calls `visit` with the depth, normal and value of the mesh wherever a ray meets it.
    fn scan(&mut self, mesh: &Mesh, visit: impl Fn(&mut Sample, f32, Vector, f64)) -> Result<()> {
        let fine = Vector::new(FINE as f64, FINE as f64, 1.0);
        let places: Vec<Vector> = mesh
            .vertices
            .iter()
            .map(|v| self.camera.project(&v.point).component_mul(&fine))
            .collect();
        for corners in &mesh.triangles {
            self.control.check()?;
            let ([a, b, c], vertices) =
                (corners.map(|k| places[k]), corners.map(|k| &mesh.vertices[k]));
            let (low, high) = (a.inf(&b).inf(&c), a.sup(&b).sup(&c));
            let [xs, ys] = [0, 1].map(|k| span(low[k], high[k], self.size[k]));
            let area = (b - a).xy().perp(&(c - a).xy());
            for (x, y) in ys.flat_map(|y| xs.clone().map(move |x| (x, y))) {
                // The odd offsets keep rays off the edges that two triangles share.
                let (px, py) = (x as f64 + 0.50013, y as f64 + 0.49971);
                let share = |p: &Vector, q: &Vector| {
                    ((p.x - px) * (q.y - py) - (p.y - py) * (q.x - px)) / area
                };
                let [u, v, w] = [share(&b, &c), share(&c, &a), share(&a, &b)];
                if u >= 0.0 && v >= 0.0 && w >= 0.0 {
                    let [p, q, r] = vertices;
                    let normal = self.camera.normal(&(p.normal * u + q.normal * v + r.normal * w));
                    let (depth, value) =
                        (a.z * u + b.z * v + c.z * w, p.value * u + q.value * v + r.value * w);
                    visit(&mut self.samples[y * self.size[0] + x], depth as f32, normal, value);
                }
            }
        }
        Ok(())
    }

    /// The mean of the samples of each pixel.
    pub fn tints(&self) -> Vec<Tint> {
        let [width, height] = self.size.map(|side| side / FINE);
        let mut tints = vec![Tint { light: Rgb::zeros(), clarity: 0.0 }; width * height];
        let share = 1.0 / (FINE * FINE) as f32;
        for (y, row) in self.samples.chunks(self.size[0]).enumerate() {
            for (x, sample) in row.iter().enumerate() {
                let cover = DENSEST * (1.0 - sample.clarity);
                let veils = sample.veils / sample.weight.max(f32::MIN_POSITIVE);
                let tint = &mut tints[y / FINE * width + x / FINE];
                tint.light += sample.solid.lerp(&veils, cover) * share;
                tint.clarity += if sample.depth.is_finite() { 0.0 } else { (1.0 - cover) * share };
            }
        }
        tints
    }
}

/// The colour under a lamp at the viewer's upper left. The darkest parts lose the share `shadow`.
fn lit(colour: Rgb, normal: Vector, shadow: f32) -> Rgb {
    let (normal, lamp) = (normal * normal.z.signum(), Vector::new(-0.42, -0.56, 0.714));
    let diffuse = (0.7 * normal.dot(&lamp).max(0.0) + 0.36 * normal.z) as f32;
    let gloss = normal.dot(&Vector::new(-0.227, -0.302, 0.926)).powi(40) as f32;
    (colour * (1.0 - shadow + shadow * diffuse)).add_scalar(0.35 * shadow * gloss)
}
