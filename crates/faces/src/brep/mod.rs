//! A boundary representation as a file gives it: plain data, which readers fill and JSON can hold.

mod analytic;
mod curve;
mod placement;
mod surface;

pub use analytic::{Analytic, Primitive};
pub(crate) use curve::subdivided;
pub use curve::{Carrier, Conic, Curve};
pub use placement::Placement;
pub use surface::Surface;

use implicitize_base::{Error, Result};
use serde::{Deserialize, Serialize};

/// The most faces that a model may have once every repeated part is counted.
pub const MAX_PLACED_FACES: usize = 2_000_000;
/// The deepest nesting of assemblies. Real ones stay below 20.
pub const MAX_NESTING: usize = 64;

/// Parts, and the places where they occur.
#[derive(Clone, Debug, Default)]
pub struct Brep {
    /// Each part once, in its own coordinates.
    pub parts: Vec<Part>,
    /// Each occurrence of a part.
    pub instances: Vec<Instance>,
}

/// One solid with its voids, or some faces that bound none.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Part {
    /// What the file calls it.
    pub name: String,
    /// Whether the file says that it is a solid.
    pub is_solid: bool,
    /// The faces of all its shells.
    pub faces: Vec<Face>,
    /// How many more faces it has, which could not be read.
    pub lost: usize,
}

/// A part in its place.
#[derive(Clone, Debug)]
pub struct Instance {
    /// The position of the part in [`Brep::parts`].
    pub part: usize,
    /// The map from the part's coordinates and unit to those of the model.
    pub placement: Placement,
}

/// A region of a surface.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Face {
    /// What the file calls it.
    pub name: String,
    /// The surface that it lies on.
    pub surface: Surface,
    /// Whether the file says that the surface's normal points into the material.
    pub is_reversed: bool,
    /// How the loops are to be understood.
    pub trimming: Trimming,
    /// Its boundary. With none, the face is the whole surface.
    pub loops: Vec<Loop>,
}

/// Which of the two regions that the loops separate is the face.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Trimming {
    /// The face lies to the left of each loop, as seen from where the face's normal points.
    Left,
    /// The first loop is the outer one. Loops may run either way.
    Outer,
    /// All loops are holes in the whole surface.
    Holes,
}

/// A closed chain of curves, given in space, in the parameters of the surface, or in both.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Loop {
    /// The curves in space, in order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub space: Vec<Curve>,
    /// The curves as `(u, v, 0)`, in order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub parametric: Vec<Curve>,
}

impl Brep {
    /// Adds a part that occurs once, where it stands.
    pub fn push(&mut self, part: Part) {
        self.instances.push(Instance { part: self.parts.len(), placement: Placement::identity() });
        self.parts.push(part);
    }
}

impl Face {
    /// The whole of a bounded surface.
    pub fn whole(name: String, surface: Surface) -> Self {
        Self { name, surface, is_reversed: false, trimming: Trimming::Holes, loops: Vec::new() }
    }

    /// The same face with its other side out.
    pub fn turned_over(mut self) -> Self {
        self.is_reversed = !self.is_reversed;
        self.loops.iter_mut().for_each(Loop::reverse);
        self
    }

    /// Fails unless its data are consistent, as those of a damaged file may not be.
    pub(crate) fn check(&self) -> Result<()> {
        self.surface.check()?;
        let mut curves = self.loops.iter().flat_map(|l| l.space.iter().chain(&l.parametric));
        curves.try_for_each(Curve::check)
    }
}

impl Loop {
    /// Makes it run the other way.
    pub fn reverse(&mut self) {
        Curve::reverse(&mut self.space);
        Curve::reverse(&mut self.parametric);
    }

    /// The loop along some edges. A description that lacks one of them is dropped, but never both.
    pub fn from_edges(edges: Vec<Self>) -> Self {
        let is_whole =
            |part: fn(&Self) -> &[Curve]| edges.iter().all(|edge| !part(edge).is_empty());
        let keeps_parametric = is_whole(|edge| &edge.parametric);
        let keeps_space = is_whole(|edge| &edge.space) || !keeps_parametric;
        let mut chain = Self::default();
        for edge in edges {
            chain.space.extend(edge.space.into_iter().filter(|_| keeps_space));
            chain.parametric.extend(edge.parametric.into_iter().filter(|_| keeps_parametric));
        }
        Curve::mend(&mut chain.space);
        chain
    }

    /// The anticlockwise boundary of a rectangle of parameters.
    pub fn rectangle([[u0, u1], [v0, v1]]: [[f64; 2]; 2]) -> Self {
        let corners = [[u0, v0], [u1, v0], [u1, v1], [u0, v1]].map(|[u, v]| [u, v, 0.0].into());
        let sides = (0..4).map(|k| Curve::segment(corners[k], corners[(k + 1) % 4]));
        Self { space: Vec::new(), parametric: sides.collect() }
    }
}

/// The error for an assembly that holds itself, or is nested too deeply.
pub fn endless_assembly() -> Error {
    Error::input(format!(
        "the assembly contains itself, or is nested past the limit of {MAX_NESTING}"
    ))
}

/// Fails if an assembly expands to more things than the limit.
pub fn check_expanded_size(count: usize) -> Result<()> {
    if count <= MAX_PLACED_FACES {
        return Ok(());
    }
    Err(Error::limit(format!("the assembly expands past the limit of {MAX_PLACED_FACES} faces")))
}

/// A vector in JSON is the list of its coordinates.
mod vector {
    use implicitize_geometry::Vector;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub fn serialize<S: Serializer>(vector: &Vector, serializer: S) -> Result<S::Ok, S::Error> {
        vector.as_slice().serialize(serializer)
    }

    pub fn deserialize<'a, D: Deserializer<'a>>(deserializer: D) -> Result<Vector, D::Error> {
        <[f64; 3]>::deserialize(deserializer).map(Vector::from)
    }
}
