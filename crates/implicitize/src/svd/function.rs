//! A function as a shape to approximate.

use crate::approx::Geometry;
use crate::approx::subject::{Cloud, Subject};
use crate::{Error, Result};
use implicitize_fit::Point;
use implicitize_numerical::points::grid_samples;
use nalgebra::DMatrix;
use std::ops::RangeInclusive;

impl Geometry {
    /// A plane curve, space curve or surface that is given by a function on a `domain`, which has a
    /// range for each parameter.
    ///
    /// The function is called on an even grid, of 4097 points for a curve and 97 by 97 for a surface.
    /// Distances and tolerances are measured there. Nothing is known of the function between the
    /// samples, so its fits have no [`bound`](crate::approx::Approximation::bound).
    ///
    /// # Errors
    ///
    /// Each range must be finite and not empty, and the function must give 2 or 3 finite coordinates
    /// at every sample.
    ///
    /// ```
    /// use implicitize::approx::{Geometry, Options};
    ///
    /// let arch = Geometry::of_function([1.0..=5.0], |t| [t[0] - t[0].sin(), 1.0 - t[0].cos()])?;
    /// let fits = arch.approximations(&Options::new().degree(4))?;
    /// assert!(fits[0].sampled() < 1e-5 && fits[0].bound().is_none());
    /// # Ok::<(), implicitize::Error>(())
    /// ```
    pub fn of_function<P: IntoIterator<Item = f64>>(
        domain: impl IntoIterator<Item = RangeInclusive<f64>>,
        mut function: impl FnMut(&[f64]) -> P,
    ) -> Result<Self> {
        let ranges: Vec<_> = domain.into_iter().map(|range| range.into_inner().into()).collect();
        let samples = Self::samples(&ranges)?;
        let each = samples.as_slice().chunks(ranges.len());
        let values: Vec<_> = each.map(|sample| Vec::from_iter(function(sample))).collect();
        Self::at_samples(&ranges, &values)
    }

    /// Where a function is called, one sample in each column. Python takes them all at once.
    #[doc(hidden)]
    pub fn samples(ranges: &[[f64; 2]]) -> Result<DMatrix<f64>> {
        grid_samples(ranges)
    }

    /// The function that has these `values` at those samples.
    #[doc(hidden)]
    pub fn at_samples(ranges: &[[f64; 2]], values: &[Vec<f64>]) -> Result<Self> {
        let (parameters, coordinates) = (ranges.len(), values.first().map_or(0, Vec::len));
        if !matches!((parameters, coordinates), (1, 2 | 3) | (2, 3)) {
            return Err(Error::input(format!(
                "this function has {coordinates} coordinates in {parameters} parameters"
            ))
            .with_help("give a curve in the plane or in space, or a surface in space"));
        }
        let is_point = |p: &Vec<f64>| p.len() == coordinates && p.iter().all(|x| x.is_finite());
        let samples = grid_samples(ranges)?;
        if let Some((sample, _)) = samples.column_iter().zip(values).find(|(_, p)| !is_point(p)) {
            let place: Vec<String> = sample.iter().map(ToString::to_string).collect();
            return Err(Error::input(format!(
                "the function has no {coordinates} finite coordinates at ({})",
                place.join(", ")
            ))
            .with_help("choose a domain that leaves that out"));
        }
        let padded = |p: &Vec<f64>| Point::from_fn(|k, _| p.get(k).copied().unwrap_or(0.0));
        let cloud = Cloud::new(coordinates, values.iter().map(padded).collect());
        Ok(Self::of_subject(Subject::Cloud(Cloud { parameters: Some(parameters), ..cloud })))
    }
}
