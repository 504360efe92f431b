//! The choices that make a monomial matrix.

use implicitize_algebra::RationalMap;
use implicitize_base::{Control, Error, Result};
use implicitize_evaluation::float::{Sampling, Scaling, Strategy};
use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

/// The most rows for each column. The conditioning stops improving long before.
const MAX_ROWS: f64 = 1000.0;

implicitize_base::named_enum! {
    /// How an angle `t` becomes the variable of a rational map.
    #[derive(Default)]
    pub enum Angles "form of angles" {
        /// `exp(i t)`, in which sines and cosines have two terms.
        #[default]
        Exponential = "exponential",
        /// `tan(t / 2)`, in which all coefficients are real.
        HalfAngle = "half-angle",
    }
}

impl Angles {
    /// `map` with its angles in this form.
    #[doc(hidden)]
    pub fn of<'a>(self, map: &'a RationalMap, control: &Control) -> Result<Cow<'a, RationalMap>> {
        match self {
            Self::Exponential => Ok(Cow::Borrowed(map)),
            Self::HalfAngle => map.half_angle(control).map(Cow::Owned),
        }
    }
}

implicitize_base::named_enum! {
    /// What the columns of the matrix stand for.
    pub enum Columns "columns" {
        /// The terms of the equation, as its image modulo one prime shows them.
        Terms = "terms",
        /// The lattice points of the predicted Newton polytope.
        Predicted = "predicted",
        /// The distinct products that the lattice points of the resultant polytope specialize to.
        /// Only `kernel` takes these.
        Products = "products",
    }
}

/// How the numerical route samples, scales and refines.
///
/// The defaults are those that certify most often in the stability study.
#[derive(Clone)]
pub struct Recipe {
    /// `None` leaves the choice to the kind of input.
    pub(crate) strategy: Option<Arc<dyn Strategy>>,
    pub(crate) angles: Angles,
    pub(crate) rows: f64,
    pub(crate) scaling: Scaling,
    pub(crate) refine: usize,
    pub(crate) columns: Option<Columns>,
}

impl Default for Recipe {
    fn default() -> Self {
        Self {
            strategy: None,
            angles: Angles::default(),
            rows: 2.0,
            scaling: Scaling::default(),
            // Enough for coefficients of a thousand digits, at five digits a step.
            refine: 400,
            columns: None,
        }
    }
}

impl fmt::Debug for Recipe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { angles, rows, scaling, refine, columns, .. } = self;
        let fields = (self.strategy().name(), angles, rows, scaling, refine, columns);
        f.debug_tuple("Recipe").field(&fields).finish()
    }
}

impl Recipe {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the samples: a [`Sampling`], or a strategy of your own.
    pub fn sampling(self, strategy: impl Strategy + 'static) -> Self {
        Self { strategy: Some(Arc::new(strategy)), ..self }
    }

    /// Chooses the variable that is sampled for an angle.
    pub fn angles(self, angles: Angles) -> Self {
        Self { angles, ..self }
    }

    /// Sets the rows for each column, from 1 for a square matrix to 1000.
    ///
    /// The matrix is real: a sample whose point is complex gives two rows.
    pub fn rows(self, rows: f64) -> Self {
        Self { rows, ..self }
    }

    /// Chooses the scaling of rows and columns.
    pub fn scaling(self, scaling: Scaling) -> Self {
        Self { scaling, ..self }
    }

    /// Sets the most steps of refinement. With none, the double-precision vector has to do.
    pub fn refine(self, steps: usize) -> Self {
        Self { refine: steps, ..self }
    }

    /// Chooses the columns. Left alone, they are [`Columns::Predicted`], and if those give no
    /// equation, [`Columns::Terms`] are tried with a note.
    pub fn columns(self, columns: Columns) -> Self {
        Self { columns: Some(columns), ..self }
    }

    /// The strategy for a map given by formulas.
    pub(crate) fn strategy(&self) -> &dyn Strategy {
        self.strategy.as_deref().unwrap_or(&Sampling::Annulus)
    }

    /// Whether an equation is to be sought on its own terms, and not on the predicted support.
    pub(crate) fn asks_for_terms(&self) -> Result<bool> {
        if self.columns == Some(Columns::Products) {
            return Err(Error::input("only `kernel` takes products for columns")
                .with_help("choose terms or predicted"));
        }
        Ok(self.columns == Some(Columns::Terms))
    }

    /// The number of rows for this many columns.
    pub(crate) fn row_count(&self, columns: usize) -> Result<usize> {
        match self.rows {
            1.0..=MAX_ROWS => Ok((self.rows * columns as f64).ceil() as usize),
            rows => Err(Error::input(format!(
                "the rows for each column must be from 1 to {MAX_ROWS}, not {rows}"
            ))),
        }
    }
}
