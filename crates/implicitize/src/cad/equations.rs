//! The exact equation of every piece.

use super::saved::SourceJson;
use super::{Model, Piece};
use crate::{Equation, Options, Result, equation, json};
use implicitize_base::in_order;
use serde::Serialize;
use std::ops::Range;

/// A piece with its certified equation.
#[derive(Clone, Debug)]
pub struct PieceEquation {
    piece: Piece,
    equation: Equation,
}

impl Model {
    /// Finds the equation of every piece, in parallel, and gives them to `each` in file order.
    ///
    /// A piece that fails gives `each` an error that names it, and the others go on. The run ends
    /// early only on a timeout, a cancellation or an error from `each`.
    pub fn equations(
        &self,
        options: &Options,
        each: impl FnMut(Result<PieceEquation>) -> Result<()> + Send,
    ) -> Result<()> {
        self.equations_in(0..self.len(), options, each)
    }

    /// As [`equations`](Self::equations), for a run of the pieces, such as one machine's share.
    pub fn equations_in(
        &self,
        pieces: Range<usize>,
        options: &Options,
        each: impl FnMut(Result<PieceEquation>) -> Result<()> + Send,
    ) -> Result<()> {
        pieces.end.checked_sub(1).map_or(Ok(()), |last| self.check(last))?;
        self.equations_of(&Vec::from_iter(pieces), options, each)
    }

    /// As [`equations`](Self::equations), for the pieces with these numbers. See [`choose`](Self::choose).
    pub fn equations_of(
        &self,
        pieces: &[usize],
        options: &Options,
        each: impl FnMut(Result<PieceEquation>) -> Result<()> + Send,
    ) -> Result<()> {
        pieces.iter().try_for_each(|&index| self.check(index))?;
        let quiet = options.clone().control(options.control.silent());
        let options_of_one = if self.len() == 1 { options } else { &quiet };
        let solve = |position: usize| {
            let piece = self.cut(pieces[position]);
            match equation(&piece.parametrization(), options_of_one) {
                Ok(equation) => Ok(PieceEquation { piece, equation }),
                Err(error) => Err(error.within(piece.label())),
            }
        };
        in_order("pieces", pieces.len(), &options.control, solve, each)
    }
}

impl Piece {
    /// The piece with an equation of it that was found elsewhere, as by a cluster.
    #[doc(hidden)]
    pub fn with_equation(self, equation: Equation) -> PieceEquation {
        PieceEquation { piece: self, equation }
    }
}

impl PieceEquation {
    /// The piece.
    pub fn piece(&self) -> &Piece {
        &self.piece
    }

    /// The equation of the whole curve or surface that the piece lies on.
    pub fn equation(&self) -> &Equation {
        &self.equation
    }

    /// The JSON of the equation, with the piece in a `source` field.
    pub fn to_json(&self) -> String {
        #[derive(Serialize)]
        struct Fields<E> {
            source: SourceJson,
            #[serde(flatten)]
            equation: E,
        }
        json::line(
            json::Kind::Equation,
            &Fields { source: self.piece.source(), equation: self.equation.json() },
        )
    }
}

/// A `#` comment that describes the piece, then one polynomial per line.
impl std::fmt::Display for PieceEquation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "# {}\n{}", self.piece, self.equation)
    }
}
