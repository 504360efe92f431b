//! The polynomials of every face, with each repeated face fitted once.

use super::face::{Face, Place};
use super::fit::Fit;
use super::model::Model;
use super::options::Options;
use crate::{Error, Result};
use implicitize_faces::implicit::Settings;
use implicitize_faces::{Closure, Fitted, PlacedFace};
use std::collections::BTreeSet;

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
    ///
    /// ```
    /// use implicitize::faces::{Model, Options};
    /// use implicitize::{Control, Source};
    ///
    /// # let text = include_str!("../../../../data/cad/torus.g2");
    /// let model = Model::read(&Source::new(text), &Control::new())?;
    /// let ring = &model.faces(&Options::new().tolerance(1e-6))?[0];
    /// assert_eq!((ring.surface(), ring.kind()), ("spline", "torus"));
    /// assert!(ring.bound().is_some_and(|bound| bound <= 1e-6));
    /// # Ok::<(), implicitize::Error>(())
    /// ```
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
        let settings = Settings {
            tolerance,
            max_degree: options.max_degree as usize,
            max_fits: options.max_fits,
        };
        let fitted = Fitted::new(&self.assembly, &positions, &settings, control)?;
        for position in positions {
            control.check()?;
            let name = &self.assembly.face(position).0.source.name;
            let number = self.numbers(position).0;
            let face = fitted.placed(position).map(|found| self.result(position, found, tolerance));
            each(face.map_err(|error| error.within(format_args!("face {number} ({name})"))))?;
        }
        Ok(())
    }

    /// The tolerance that is used if none is given: 1e-5 of the size, cut to two digits.
    pub fn default_tolerance(&self) -> f64 {
        implicitize_faces::default_tolerance(self.size())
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
            let [body, face] = self.assembly.definition(position);
            (body + face) % count == index
        });
        Ok(positions)
    }

    fn result(&self, position: usize, found: PlacedFace, tolerance: f64) -> Face {
        let occurrence = self.assembly.face(position).1;
        let body = &self.assembly.bodies[occurrence.body];
        let (index, solid) = self.numbers(position);
        Face {
            index,
            solid,
            is_closed: solid.map(|_| body.closure == Closure::Closed),
            analytic: found.analytic,
            is_recognized: found.is_recognized,
            unit: self.unit.clone(),
            tolerance,
            fits: found.fits.into_iter().map(|(inner, bounds)| Fit { inner, bounds }).collect(),
            place: Place {
                occurrence: self.assembly.occurrence_of(position),
                part: occurrence.body,
                part_name: body.name.clone(),
                part_faces: body.faces.len() + body.lost,
                placement: occurrence.placement,
            },
            definition: found.definition,
        }
    }
}
