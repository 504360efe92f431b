//! A piece as JSON. Its `source` field is enough to have the piece again.

use super::{Piece, PieceKind};
use crate::{Error, Result, json};
use implicitize_algebra::IBig;
use implicitize_formats::Cut;
use implicitize_spline::{Domain, Layout, Net};
use serde::{Deserialize, Serialize};

/// The most digits in a saved coordinate: several times what the largest cut gives.
const MAX_DIGITS: usize = 500_000;

/// A piece and its place in the model.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct SourceJson {
    piece: usize,
    object: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    domain: Domain,
    kind: String,
    degrees: Vec<usize>,
    /// The homogeneous control points as exact integers, the weight last.
    net: Vec<Vec<String>>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    y_down: bool,
}

impl Piece {
    /// The piece as one line of JSON.
    pub fn to_json(&self) -> String {
        json::line(json::Kind::Piece, &self.json())
    }

    pub(super) fn json(&self) -> impl Serialize {
        #[derive(Serialize)]
        struct Fields {
            source: SourceJson,
            rational: bool,
            points: Vec<Vec<f64>>,
            weights: Vec<f64>,
        }
        let points =
            self.cut.net.points().map(|p| p.as_slice()[..self.dimension()].to_vec()).collect();
        Fields {
            source: self.source(),
            rational: self.is_rational(),
            points,
            weights: self.weights(),
        }
    }

    /// The value of the `source` field.
    pub(crate) fn source(&self) -> SourceJson {
        SourceJson {
            piece: self.index,
            object: self.object(),
            name: self.cut.name.clone(),
            domain: self.cut.domain,
            kind: self.kind().to_string(),
            degrees: self.degrees(),
            net: self.cut.net.rows().map(|row| row.map(IBig::to_string).collect()).collect(),
            y_down: self.is_y_down,
        }
    }
}

impl SourceJson {
    /// The piece that was saved, exactly.
    pub fn to_piece(&self) -> Result<Piece> {
        let layout = match (self.kind.parse()?, &self.degrees[..], self.domain) {
            (PieceKind::Curve, &[n], Domain::Interval(_)) => Layout::Curve(n),
            (PieceKind::Patch, &[m, n], Domain::Rectangle(_)) => Layout::Tensor(m, n),
            (PieceKind::Triangle, &[n], Domain::Triangle(_)) => Layout::Triangle(n),
            _ => return Err(Error::input("the kind, degrees and domain of `source` do not agree")),
        };
        let rows = self.net.iter().map(|row| row.iter().map(|text| integer(text)).collect());
        let net = Net::from_rows(layout, rows.collect::<Result<_>>()?)?;
        Ok(Piece {
            index: self.piece,
            cut: Cut { object: self.object, name: self.name.clone(), domain: self.domain, net },
            is_y_down: self.y_down,
        })
    }
}

fn integer(text: &str) -> Result<IBig> {
    if text.len() > MAX_DIGITS {
        return Err(Error::limit(format!(
            "a number in `net` is past the limit of {MAX_DIGITS} digits"
        )));
    }
    text.parse().map_err(|_| Error::input("`net` holds something that is not an integer"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cad::Model;
    use crate::{Control, Source};

    #[test]
    fn a_saved_piece_comes_back_exactly() {
        for text in [
            include_str!("../../../../data/cad/badge.svg"),
            include_str!("../../../../data/cad/forms.step"),
        ] {
            for piece in Model::read(&Source::new(text), &Control::new()).unwrap().pieces() {
                let mut saved: SourceJson =
                    serde_json::from_str(&serde_json::to_string(&piece.source()).unwrap()).unwrap();
                assert_eq!(saved.to_piece().unwrap(), piece);
                saved.net.pop();
                assert!(saved.to_piece().is_err());
            }
        }
    }
}
