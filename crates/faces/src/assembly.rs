//! Bodies in their places.

use crate::body::{Body, Closure, Foot};
use crate::brep::{Brep, Placement, check_expanded_size};
use crate::face::TrimmedFace;
use crate::search::{Ray, Tree};
use implicitize_base::{Control, Error, Result};
use implicitize_geometry::{Bounds, Vector};
use rayon::prelude::*;

/// A point within this fraction of the size of its coordinates from a face lies on it.
const ROUNDING: f64 = 1e-12;
/// Past this size of a coordinate, squared distances could overflow.
const MAX_COORDINATE: f64 = 1e100;

/// A whole model. Its faces are numbered through its occurrences, in order.
#[derive(Clone, Debug)]
pub struct Assembly {
    /// Each part once.
    pub bodies: Vec<Body>,
    /// The occurrences that have at least one face.
    pub occurrences: Vec<Occurrence>,
    /// What was wrong with the model.
    pub notes: Vec<String>,
    tree: Tree,
    has_closed_solid: bool,
}

/// A body in its place.
#[derive(Clone, Debug)]
pub struct Occurrence {
    /// The position of the body in [`Assembly::bodies`].
    pub body: usize,
    /// The map from the body's coordinates to the model's.
    pub placement: Placement,
    /// The number of its first face.
    pub first_face: usize,
    /// Its number among the occurrences of solids.
    pub solid: Option<usize>,
}

/// Where a point lies with respect to a model.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Located {
    /// The number of the nearest face.
    pub face: usize,
    /// The nearest point.
    pub nearest: Vector,
    /// The distance to it.
    pub distance: f64,
    /// Whether the point is strictly inside a solid. `None` if there is no closed solid, or if an
    /// open one might hold it.
    pub inside: Option<bool>,
}

/// Where a ray passes through a face.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    /// The number of the face.
    pub face: usize,
    /// The parameter of the ray.
    pub t: f64,
    /// The point.
    pub point: Vector,
    /// The unit normal, which points out of the material.
    pub normal: Vector,
}

impl Assembly {
    /// Prepares every part once. A damaged face is left out, with a note.
    pub fn new(brep: Brep, control: &Control) -> Result<Self> {
        let sizes = brep.instances.iter().map(|instance| brep.parts[instance.part].faces.len());
        check_expanded_size(sizes.fold(0, usize::saturating_add))?;
        let prepare = |part| {
            let mut notes = Vec::new();
            Body::new(part, &mut notes, control).map(|body| (body, notes))
        };
        let prepared: Vec<_> = brep.parts.into_par_iter().map(prepare).collect::<Result<_>>()?;
        let (bodies, notes): (Vec<Body>, Vec<_>) = prepared.into_iter().unzip();
        let mut occurrences = Vec::new();
        let mut faces = 0;
        let mut solids = 0..;
        for instance in brep.instances.iter().filter(|i| !bodies[i.part].faces.is_empty()) {
            instance.placement.check()?;
            let body = &bodies[instance.part];
            let solid = if body.closure == Closure::Sheet { None } else { solids.next() };
            occurrences.push(Occurrence {
                body: instance.part,
                placement: instance.placement,
                first_face: faces,
                solid,
            });
            faces += body.faces.len();
        }
        let boxes: Vec<Bounds> =
            occurrences.iter().map(|o| o.placement.bounds(&bodies[o.body].bounds)).collect();
        let has_closed_solid =
            occurrences.iter().any(|o| bodies[o.body].closure == Closure::Closed);
        Ok(Self {
            bodies,
            occurrences,
            notes: notes.concat(),
            tree: Tree::new(&boxes),
            has_closed_solid,
        })
    }

    /// The number of placed faces.
    pub fn faces(&self) -> usize {
        self.occurrences
            .last()
            .map_or(0, |last| last.first_face + self.bodies[last.body].faces.len())
    }

    /// The position of the occurrence that the face with this number belongs to.
    pub fn occurrence_of(&self, face: usize) -> usize {
        self.occurrences.partition_point(|occurrence| occurrence.first_face <= face) - 1
    }

    /// The face with a number below [`faces`](Self::faces), and its occurrence.
    pub fn face(&self, face: usize) -> (&TrimmedFace, &Occurrence) {
        let occurrence = &self.occurrences[self.occurrence_of(face)];
        (&self.bodies[occurrence.body].faces[face - occurrence.first_face], occurrence)
    }

    /// The numbers of the body and of its face that a placed face is a copy of.
    pub fn definition(&self, face: usize) -> [usize; 2] {
        let occurrence = &self.occurrences[self.occurrence_of(face)];
        [occurrence.body, face - occurrence.first_face]
    }

    /// The box of the model, if it has a face. See [`TrimmedFace::bounds`].
    pub fn bounds(&self) -> Option<Bounds> {
        let boxes = (0..self.faces()).into_par_iter().map(|index| {
            let (face, occurrence) = self.face(index);
            face.bounds(&occurrence.placement)
        });
        boxes.reduce_with(Bounds::union)
    }

    /// The nearest face and the side of a point. It fails if the point is not finite.
    pub fn locate(&self, point: &Vector) -> Result<Located> {
        check_coordinates(point)?;
        let (index, foot) = self
            .foot(point)
            .ok_or_else(|| Error::limit("no face is within the range of doubles"))?;
        let Occurrence { placement, first_face, .. } = &self.occurrences[index];
        Ok(Located {
            face: first_face + foot.face,
            nearest: placement.point(&foot.point),
            distance: foot.squared_distance.sqrt() * placement.scale,
            inside: self.inside(point, index, &foot),
        })
    }

    /// The nearest occurrence, and the foot in its coordinates.
    fn foot(&self, point: &Vector) -> Option<(usize, Foot)> {
        let mut best = None;
        self.tree.nearest(point, f64::INFINITY, |index, limit| {
            let Occurrence { body, placement, .. } = &self.occurrences[index];
            let square = placement.scale * placement.scale;
            let Some(foot) = self.bodies[*body].foot(&placement.local(point), limit / square)
            else {
                return limit;
            };
            best = Some((index, foot));
            foot.squared_distance * square
        });
        best
    }

    /// Solids may touch or overlap, so each one whose box holds the point is asked.
    fn inside(&self, point: &Vector, nearest: usize, foot: &Foot) -> Option<bool> {
        let mut inside = self.has_closed_solid.then_some(false)?;
        let mut is_doubtful = false;
        self.tree.nearest(point, 0.0, |index, limit| {
            let Occurrence { body, placement, .. } = &self.occurrences[index];
            let (body, local) = (&self.bodies[*body], placement.local(point));
            if inside || body.bounds.distance(&local) > 0.0 {
                return limit;
            }
            let rounding = ROUNDING * (body.bounds.magnitude() + point.amax() / placement.scale);
            let is_on = |foot: &Foot| foot.squared_distance <= rounding * rounding;
            let side = match (body.closure, foot.normal) {
                (Closure::Sheet, _) => Some(false),
                (Closure::Broken, _) => None,
                _ if is_on(foot) && body.foot(&local, rounding * rounding).is_some() => Some(false),
                (_, Some(normal)) if index == nearest => {
                    Some((local - foot.point).dot(&normal) < 0.0)
                }
                _ => body.holds(&local),
            };
            inside = side == Some(true);
            is_doubtful |= side.is_none();
            limit
        });
        (inside || !is_doubtful).then_some(inside)
    }

    /// Where the points `origin + t direction` pass through faces, for `t >= 0`, in order.
    ///
    /// A ray through an edge hits one of the faces there. One that lies in a face does not hit it.
    pub fn cast(&self, origin: &Vector, direction: &Vector) -> Result<Vec<Hit>> {
        check_coordinates(origin)?;
        check_coordinates(direction)?;
        if !direction.norm_squared().is_normal() {
            return Err(Error::input("the direction of a ray is zero"));
        }
        let speed = direction.norm();
        let ray =
            Ray { origin: *origin, direction: direction / speed, range: [0.0, f64::INFINITY] };
        let mut hits: Vec<Hit> = Vec::new();
        self.tree.along(&ray, |index, _| {
            let Occurrence { body, placement, first_face, .. } = &self.occurrences[index];
            let body = &self.bodies[*body];
            // A ray that starts on a face hits it, whichever way its start was rounded.
            let slack = ROUNDING * body.bounds.magnitude();
            let local = Ray {
                origin: placement.local(origin),
                direction: placement.local_direction(&ray.direction),
                range: [-slack, f64::INFINITY],
            };
            let mut found: Vec<_> = (body.crossings(&local, true).into_iter())
                .map(|crossing| (crossing, body.faces[crossing.face].normal(crossing.at)))
                .collect();
            // Two faces that are passed the same way, within their gaps of each other, are one edge.
            found.dedup_by(|(a, first), (b, second)| {
                let gap = body.faces[a.face].gap + body.faces[b.face].gap;
                let [first, second] = [first, second].map(|normal| normal.dot(&local.direction));
                (a.t - b.t) * first.abs().min(second.abs()) <= 4.0 * gap && first * second >= 0.0
            });
            hits.extend(found.into_iter().map(|(crossing, normal)| {
                let t = (crossing.t * placement.scale / speed).max(0.0);
                let normal = placement.direction(&normal);
                Hit { face: first_face + crossing.face, t, point: origin + direction * t, normal }
            }));
        });
        hits.sort_by(|a, b| a.t.total_cmp(&b.t).then(a.face.cmp(&b.face)));
        Ok(hits)
    }
}

fn check_coordinates(vector: &Vector) -> Result<()> {
    if vector.iter().all(|x| x.abs() <= MAX_COORDINATE) {
        return Ok(());
    }
    Err(Error::input(format!("coordinates must be finite, and below {MAX_COORDINATE:e} in size")))
}
