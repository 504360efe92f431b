//! The curves in which two surfaces meet, as polylines: a numerical result.
//!
//! Pairs of cells are halved until enclosures of their tangents show that the surfaces cross
//! everywhere in them. The intersection is then a graph over one parameter, so no closed loop can
//! hide there (Sederberg and Meyers 1988). Each such pair gives a seed, as does each point where an
//! edge pierces the other surface (`seeds`). A seed that is on no curve so far is followed both ways
//! (`march`, `newton`). Where the tangent planes never part, the surfaces touch or coincide (`touch`).
//! What none of this accounts for is reported as undecided (`survey`).

mod march;
mod newton;
mod seeds;
mod survey;
mod touch;

pub(crate) use survey::contacts;
