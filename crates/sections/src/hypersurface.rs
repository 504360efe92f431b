//! What sections are taken of: the image of a map, on all of its inputs or on a part of them.

use implicitize_algebra::{MapMod, ModPoly};

/// One irreducible component of the inputs at which some polynomials vanish.
///
/// The inputs need not be independent there, and neither need the polynomials.
#[derive(Clone, Debug)]
pub struct Locus {
    /// The polynomials, in the inputs of the map.
    pub ties: Vec<ModPoly>,
    /// A random point of the component. The ties have their full rank at it, and it is no pole.
    pub point: Vec<u64>,
    /// More such points, of this component or of others. Only gradings need them.
    pub others: Vec<Vec<u64>>,
}

/// The image of a map, which has one dimension less than its space.
#[derive(Clone, Copy, Debug)]
pub struct Hypersurface<'a> {
    /// The map.
    pub map: &'a MapMod,
    /// Where its inputs lie, unless they are free.
    pub locus: Option<&'a Locus>,
}

impl<'a> From<&'a MapMod> for Hypersurface<'a> {
    fn from(map: &'a MapMod) -> Self {
        Self { map, locus: None }
    }
}

impl<'a> Hypersurface<'a> {
    pub(crate) fn ties(self) -> &'a [ModPoly] {
        self.locus.map_or(&[], |locus| &locus.ties)
    }
}
