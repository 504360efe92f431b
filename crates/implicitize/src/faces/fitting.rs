//! The polynomials of every face, with each repeated face fitted once.

use super::face::{Face, Place};
use super::fit::Fit;
use super::model::Model;
use super::options::Options;
use crate::{Error, Result};
use implicitize_faces::implicit::{ImplicitFace, Settings};
use implicitize_faces::{Closure, brep};
use rayon::prelude::*;
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

/// The default tolerance, as a fraction of the size of the model.
const DEFAULT_TOLERANCE: f64 = 1e-5;
/// The fraction of the tolerance that is kept for the rounding in placing a fit.
const PLACING: f64 = 1e-3;

/// A face of a part: the numbers of the part and of the face in it.
type Definition = (usize, usize);

impl Model {
    /// The implicit model: every placed face with its polynomials, in order.
    ///
    /// An analytic face gets its own polynomial of degree 1, 2 or 4. A free-form face that is a
    /// plane, quadric or torus within the tolerance is recognized as one. Any other is covered by as
    /// few fits as were found, over its trimmed region only. Each fit is positive outside the
    /// material, and has a proved [bound](Fit::bound) and [shell](Fit::shell).
    ///
    /// # Errors
    ///
    /// It fails with the first face that cannot be fitted within the options' limits.
    /// [`each_face`](Self::each_face) goes on with the others.
    pub fn faces(&self, options: &Options) -> Result<Vec<Face>> {
        let mut faces = Vec::new();
        self.each_face(options, |face| face.map(|face| faces.push(face)))?;
        Ok(faces)
    }

    /// As [`faces`](Self::faces), but gives the results to `each` one by one.
    ///
    /// A face that fails gives `each` an error that names it. The run ends early only on a timeout,
    /// a cancellation or an error from `each`.
    pub fn each_face(
        &self,
        options: &Options,
        mut each: impl FnMut(Result<Face>) -> Result<()>,
    ) -> Result<()> {
        options.check()?;
        let control = &options.control;
        let tolerance = options.tolerance.unwrap_or_else(|| self.default_tolerance());
        let positions = self.selected(options)?;
        let definitions: BTreeSet<Definition> =
            positions.iter().map(|&position| self.definition(position)).collect();
        // A part that occurs at several scales is fitted for the greatest.
        let mut scales = vec![0.0f64; self.assembly.bodies.len()];
        for occurrence in &self.assembly.occurrences {
            scales[occurrence.body] = scales[occurrence.body].max(occurrence.placement.scale);
        }
        let task = control.task("faces", Some(definitions.len() as u64));
        let fit = |(body, index): Definition| {
            let face = &self.assembly.bodies[body].faces[index];
            let settings = Settings {
                tolerance: tolerance * (1.0 - PLACING) / scales[body],
                max_degree: options.max_degree as usize,
                max_fits: options.max_fits,
            };
            let fitted = face
                .implicit(&settings, control)
                .map(|implicit| (implicit, Arc::new(face.source.clone())));
            task.advance(1).map(|()| ((body, index), fitted))
        };
        let definitions = Vec::from_iter(definitions).into_par_iter().with_max_len(1);
        let fitted: HashMap<Definition, _> = definitions.map(fit).collect::<Result<_>>()?;
        for position in positions {
            control.check()?;
            let found = fitted[&self.definition(position)].as_ref().map_err(Clone::clone);
            let face = found.and_then(|(implicit, definition)| {
                self.placed(position, implicit, definition, tolerance)
            });
            let label = format_args!(
                "face {} ({})",
                self.numbers(position).0,
                self.assembly.face(position).0.source.name
            )
            .to_string();
            each(face.map_err(|error| error.within(label)))?;
        }
        Ok(())
    }

    /// The tolerance that is used if none is given: 1e-5 of the size, cut to two digits.
    pub fn default_tolerance(&self) -> f64 {
        let exact = DEFAULT_TOLERANCE * self.size();
        let exponent = exact.log10().floor() - 1.0;
        format!("{}e{exponent}", (exact / 10f64.powf(exponent)).floor()).parse().unwrap_or(exact)
    }

    fn definition(&self, position: usize) -> Definition {
        let occurrence = self.assembly.face(position).1;
        (occurrence.body, position - occurrence.first_face)
    }

    /// The positions of the faces that the options ask for.
    fn selected(&self, options: &Options) -> Result<Vec<usize>> {
        let mut positions: Vec<usize> = (0..self.len()).collect();
        if let Some(selection) = &options.selection {
            let mut wanted: BTreeSet<usize> = selection.iter().copied().collect();
            positions.retain(|&position| wanted.remove(&self.numbers(position).0));
            if let Some(missing) = wanted.first() {
                let count = self.len();
                return Err(Error::input(format!(
                    "there is no face {missing}: there are {count}, counted from 0"
                )));
            }
        }
        let [index, count] = options.share;
        positions.retain(|&position| {
            let (body, face) = self.definition(position);
            (body + face) % count == index
        });
        Ok(positions)
    }

    fn placed(
        &self,
        position: usize,
        implicit: &ImplicitFace,
        definition: &Arc<brep::Face>,
        tolerance: f64,
    ) -> Result<Face> {
        let (face, occurrence) = self.assembly.face(position);
        let body = &self.assembly.bodies[occurrence.body];
        let placed = implicit.fits.iter().map(|fit| fit.placed(face, &occurrence.placement));
        let fits: Vec<Fit> = placed.map(|(inner, bounds)| Fit { inner, bounds }).collect();
        if let Some(bound) = fits.iter().filter_map(Fit::bound).find(|&bound| bound > tolerance) {
            return Err(Error::no_answer(format!(
                "the tolerance is below the rounding in its coordinates, {bound:.1e}"
            )));
        }
        let (index, solid) = self.numbers(position);
        Ok(Face {
            index,
            solid,
            is_closed: solid.map(|_| body.closure == Closure::Closed),
            analytic: implicit.analytic.map(|analytic| analytic.placed(&occurrence.placement)),
            is_recognized: implicit.is_recognized,
            unit: self.unit.clone(),
            tolerance,
            fits,
            place: Place {
                occurrence: self.assembly.occurrence_of(position),
                part: occurrence.body,
                part_name: body.name.clone(),
                part_faces: body.faces.len() + body.lost,
                placement: occurrence.placement,
            },
            definition: definition.clone(),
        })
    }
}
