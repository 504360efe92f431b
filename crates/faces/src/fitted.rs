//! The polynomials of the faces of an assembly, with each repeated face fitted once.

use crate::assembly::Assembly;
use crate::brep::{Analytic, Face};
use crate::implicit::{FaceFit, ImplicitFace, Settings};
use implicitize_base::{Control, Error, Result};
use implicitize_geometry::Bounds;
use rayon::prelude::*;
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

/// The default tolerance, as a fraction of the size of the model. It is about the accuracy to which
/// CAD systems make faces meet.
const DEFAULT_TOLERANCE: f64 = 1e-5;
/// The fraction of the tolerance that is kept for the rounding in placing a fit.
const PLACING: f64 = 1e-3;

/// The fits of some faces of an assembly, each in the coordinates of its part.
pub struct Fitted<'a> {
    assembly: &'a Assembly,
    tolerance: f64,
    /// For each [definition](Assembly::definition), its fits and a copy that its results share.
    found: HashMap<[usize; 2], Result<(ImplicitFace, Arc<Face>)>>,
}

/// The implicit form of a face, in the coordinates of the model.
pub struct PlacedFace {
    /// The plane, cylinder, cone, sphere or torus that it is, exactly or within the tolerance.
    pub analytic: Option<Analytic>,
    /// Whether that surface, or a general quadric, was recognized from the face's points.
    pub is_recognized: bool,
    /// Each fit, with a box that holds its part of the face.
    pub fits: Vec<(FaceFit, Bounds)>,
    /// The face as the file gives it.
    pub definition: Arc<Face>,
}

/// The tolerance for a model of this size if none is given. It is cut to two digits, to read well.
pub fn default_tolerance(size: f64) -> f64 {
    let exact = DEFAULT_TOLERANCE * size;
    let exponent = exact.log10().floor() - 1.0;
    format!("{}e{exponent}", (exact / 10f64.powf(exponent)).floor()).parse().unwrap_or(exact)
}

impl<'a> Fitted<'a> {
    /// Fits the faces with these numbers in parallel. The tolerance is in the model's unit.
    pub fn new(
        assembly: &'a Assembly,
        faces: &[usize],
        settings: &Settings,
        control: &Control,
    ) -> Result<Self> {
        let definitions: BTreeSet<[usize; 2]> =
            faces.iter().map(|&face| assembly.definition(face)).collect();
        // A part that occurs at several scales is fitted for the greatest.
        let mut scales = vec![0.0f64; assembly.bodies.len()];
        for occurrence in &assembly.occurrences {
            scales[occurrence.body] = scales[occurrence.body].max(occurrence.placement.scale);
        }
        let task = control.task("faces", Some(definitions.len() as u64));
        let fit = |[body, index]: [usize; 2]| {
            let face = &assembly.bodies[body].faces[index];
            let tolerance = settings.tolerance * (1.0 - PLACING) / scales[body];
            let implicit = face.implicit(&Settings { tolerance, ..*settings }, control);
            task.advance(1)?;
            Ok(([body, index], implicit.map(|found| (found, Arc::new(face.source.clone())))))
        };
        // Faces differ a thousandfold in cost, so each is a task of its own.
        let tasks = Vec::from_iter(definitions).into_par_iter().with_max_len(1);
        let found = tasks.map(fit).collect::<Result<_>>()?;
        Ok(Self { assembly, tolerance: settings.tolerance, found })
    }

    /// One of those faces in its place, or why it has no fits.
    pub fn placed(&self, number: usize) -> Result<PlacedFace> {
        let found = &self.found[&self.assembly.definition(number)];
        let (implicit, definition) = found.as_ref().map_err(Clone::clone)?;
        let (face, occurrence) = self.assembly.face(number);
        let placement = &occurrence.placement;
        let fits: Vec<_> = implicit.fits.iter().map(|fit| fit.placed(face, placement)).collect();
        let mut bounds = fits.iter().filter_map(|(fit, _)| fit.bound);
        if let Some(bound) = bounds.find(|&bound| bound > self.tolerance) {
            return Err(Error::no_answer(format!(
                "the tolerance is below the rounding in its coordinates, {bound:.1e}"
            )));
        }
        Ok(PlacedFace {
            analytic: implicit.analytic.map(|analytic| analytic.placed(placement)),
            is_recognized: implicit.is_recognized,
            fits,
            definition: definition.clone(),
        })
    }
}
