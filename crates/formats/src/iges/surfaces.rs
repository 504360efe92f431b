//! The surfaces of IGES.

use super::curves::{Geometry, unread};
use super::records::{Entity, Parameters};
use super::splines;
use implicitize_base::{Error, Result};
use implicitize_faces::brep::{Analytic, Curve, Placement, Primitive, Surface};
use implicitize_geometry::Vector;
use nalgebra::{Matrix2, Matrix4};
use std::f64::consts::{PI, TAU};

pub const PLANE: usize = 108;
/// The types that end by themselves, and so can be faces without any trims.
pub const BOUNDED: [usize; 8] = [114, 118, 120, 122, 128, 140, 196, 198];

/// A surface, and how the entity's parameters differ from the surface's.
pub struct Sheet {
    pub surface: Surface,
    /// The map from the entity's `(u, v, 0)` to the surface's. If it mirrors, their normals oppose.
    pub parameters: Matrix4<f64>,
}

impl Sheet {
    fn new(surface: Surface, linear: Matrix2<f64>, shift: [f64; 2]) -> Self {
        let parameters = linear
            .to_homogeneous()
            .to_homogeneous()
            .append_translation(&Vector::new(shift[0], shift[1], 0.0));
        Self { surface, parameters }
    }

    fn plain(surface: Surface) -> Self {
        Self { surface, parameters: Matrix4::identity() }
    }

    pub fn is_reversed(&self) -> bool {
        self.parameters.determinant() < 0.0
    }
}

impl Geometry<'_> {
    pub fn sheet(&self, pointer: usize, depth: usize) -> Result<Sheet> {
        let entity = self.file.entity(pointer)?;
        let sheet = self.sheet_in_place(entity, depth)?;
        if entity.transform == 0 {
            return Ok(sheet);
        }
        Ok(Sheet { surface: sheet.surface.transformed(&self.transform(entity)?)?, ..sheet })
    }

    /// The surface of an entity, without the entity's own transform.
    pub fn sheet_in_place(&self, entity: Entity, depth: usize) -> Result<Sheet> {
        let depth = self.budget.deeper(depth)?;
        if splines::SURFACES.contains(&entity.kind) {
            let nurbs = splines::surface(self.file, entity)?.rounded()?;
            return Ok(Sheet::plain(Surface::Spline(self.budget.nurbs(nurbs)?)));
        }
        self.file.parse(entity, |list| match entity.kind {
            PLANE => {
                let normal = Vector::from(list.reals()?);
                let frame = Placement::new(
                    normal * (list.real()? / normal.norm_squared()),
                    normal,
                    Vector::x(),
                )?;
                Ok(Sheet::plain(Surface::Analytic(Analytic { frame, primitive: Primitive::Plane })))
            }
            118 => {
                let mut rails =
                    [self.single(list.count()?, depth)?, self.single(list.count()?, depth)?];
                if list.count()? == 1 {
                    rails[1].range.reverse();
                }
                Ok(Sheet::plain(Surface::Ruled(rails)))
            }
            120 => self.revolution(list, depth),
            122 => self.tabulated_cylinder(list, depth),
            140 => {
                let (side, distance) = (Vector::from(list.reals()?), list.real()?);
                let basis = self.sheet(list.count()?, depth)?;
                basis.surface.check()?;
                // The distance is measured to the side that is indicated at the middle of the basis.
                let middle = basis
                    .surface
                    .domain()
                    .map_or([0.0; 2], |domain| domain.map(|[a, b]| (a + b) / 2.0));
                let agreement = basis.surface.normal(middle).dot(&side);
                let is_opposed =
                    if agreement == 0.0 { basis.is_reversed() } else { agreement < 0.0 };
                Ok(Sheet {
                    surface: basis.surface.offset(if is_opposed { -distance } else { distance }),
                    ..basis
                })
            }
            190 | 192 | 194 | 196 | 198 => self.analytic(entity, list),
            _ => Err(unread(entity)),
        })
    }

    fn single(&self, pointer: usize, depth: usize) -> Result<Curve> {
        let curves: [Curve; 1] = (self.curve(pointer, depth)?.try_into())
            .map_err(|_| Error::no_answer(format!("D{pointer} must be a single curve here")))?;
        let [curve] = curves;
        Ok(curve)
    }

    /// The parameters of the entity are those of the profile and then the angle.
    fn revolution(&self, list: &mut Parameters, depth: usize) -> Result<Sheet> {
        let [start, end] = self.single(list.count()?, depth)?.ends();
        let pointer = list.count()?;
        let profile = self.curve(pointer, depth)?;
        let [first, last] = list.reals()?;
        // A full turn is often written with few digits.
        let is_full = last - first > TAU - 1e-5 || last == first;
        let angles = [first, if is_full { first + TAU } else { last }];
        let frame = Placement::new(start, end - start, Vector::x())?;
        // The parameter of a composite curve starts at zero.
        let is_composite = self.file.entity(pointer)?.kind == super::structure::COMPOSITE_CURVE;
        let shift = profile.first().filter(|_| is_composite).map_or(0.0, |curve| curve.range[0]);
        Ok(Sheet::new(
            Surface::Revolution { profile, frame, angles },
            Matrix2::new(0.0, 1.0, 1.0, 0.0),
            [0.0, shift],
        ))
    }

    /// Both parameters of the entity run from 0 to 1.
    fn tabulated_cylinder(&self, list: &mut Parameters, depth: usize) -> Result<Sheet> {
        let profile = self.curve(list.count()?, depth)?;
        let start = profile.first().ok_or_else(|| Error::input("it sweeps no curve"))?.ends()[0];
        let surface =
            Surface::Extrusion { profile, direction: Vector::from(list.reals()?) - start };
        let [first, last] = surface.domain().map_or([0.0, 1.0], |domain| domain[0]);
        Ok(Sheet::new(surface, Matrix2::new(last - first, 0.0, 0.0, 1.0), [first, 0.0]))
    }

    /// A point (type 116) or a direction (123), or `default` for a pointer of zero.
    fn vector(&self, list: &mut Parameters, default: Vector) -> Result<Vector> {
        let pointer = if list.is_finished() { 0 } else { list.count()? };
        if pointer == 0 {
            return Ok(default);
        }
        let entity = self.file.entity(pointer)?;
        let vector = Vector::from(self.file.parse(entity, |list| list.reals())?);
        Ok((self.transform(entity)? * vector.push(f64::from(entity.kind == 116))).xyz())
    }

    /// The surfaces of solids, whose angles are in degrees.
    fn analytic(&self, entity: Entity, list: &mut Parameters) -> Result<Sheet> {
        const DEGREE: f64 = PI / 180.0;
        let origin = self.vector(list, Vector::zeros())?;
        let sphere = if entity.kind == 196 {
            Some(Primitive::Sphere { radius: list.real()? })
        } else {
            None
        };
        let axis = self.vector(list, Vector::z())?;
        let (primitive, linear) = match (sphere, entity.kind) {
            (Some(sphere), _) => (sphere, [DEGREE, 0.0, 0.0, DEGREE]),
            (_, 190) => (Primitive::Plane, [1.0, 0.0, 0.0, 1.0]),
            (_, 192) => (Primitive::Cylinder { radius: list.real()? }, [DEGREE, 0.0, 0.0, 1.0]),
            (_, 194) => (
                Primitive::Cone { radius: list.real()?, slope: (list.real()? * DEGREE).tan() },
                [DEGREE, 0.0, 0.0, 1.0],
            ),
            // The first parameter of a torus goes round its tube, and the second turns clockwise.
            _ => (
                Primitive::Torus { major: list.real()?, minor: list.real()? },
                [0.0, -DEGREE, DEGREE, 0.0],
            ),
        };
        let reference =
            if entity.form == 1 { self.vector(list, Vector::x())? } else { Vector::x() };
        let frame = Placement::new(origin, axis, reference)?;
        Ok(Sheet::new(
            Surface::Analytic(Analytic { frame, primitive }),
            Matrix2::from_row_slice(&linear),
            [0.0; 2],
        ))
    }
}
