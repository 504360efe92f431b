//! What the search for an envelope ends in.

use implicitize_algebra::Poly;
use implicitize_evaluation::vanishing::Evidence;

/// The critical set of a family, or the reason why it has none to sort.
#[derive(Clone, Debug)]
pub enum Outcome {
    /// The critical set is smaller than the space.
    Critical(Critical),
    /// No parameter changes the member.
    OneMember,
    /// An equation says 0 = 0.
    Identity,
    /// Every point is critical, as when one equation follows from the others.
    AllCritical,
}

/// The parts of the critical set, as normal polynomials in the variables of the family.
#[derive(Clone, Debug)]
pub struct Critical {
    /// The squarefree equation of the envelope, which is a scalar if there is none.
    pub envelope: Poly,
    /// The squarefree equation of the components that are members or parts of members.
    pub members: Poly,
    /// The equations of each smaller set.
    pub points: Vec<Vec<Poly>>,
    /// How they were found.
    pub method: Method,
    /// The evidence that the envelope and the members hold every critical hypersurface, if there is one.
    pub evidence: Option<Evidence>,
}

/// The ways to a critical set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// For one parameter.
    Discriminant,
    /// For conditions that meet transversally.
    Sections,
    /// For all the rest.
    Groebner,
}
