//! One module for each command.

mod analyze;
mod approx;
mod degree;
mod envelope;
mod equation;
mod faces;
mod groebner;
mod intersect;
mod kernel;
mod locate;
mod manual;
mod numerical;
mod patches;
mod plot;
mod stability;
mod support;

use crate::session::Session;
use implicitize::Result;

// Only the command that is run has its arguments built, which saves a fifth of a trivial run.
// A doc comment on a group of arguments would then replace the summary here, so groups have none.
#[derive(clap::Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// The exact implicit equation, or the implicit ideal
    Equation(equation::Args),
    /// The degrees of the implicit equation, also if it is too large to write down
    Degree(degree::Args),
    /// The predicted or the true Newton polytope, and its lattice points
    Support(support::Args),
    /// Support, samples, matrix, singular values and kernel vectors, for other tools
    Kernel(kernel::Args),
    /// Sample strategies compared
    Stability(stability::Args),
    /// A low-degree implicit polynomial with a distance bound
    Approx(approx::Args),
    /// Every face of a CAD model, trimmed and placed, with its polynomials
    Faces(faces::Args),
    /// The Bezier pieces that a CAD file holds
    Patches(patches::Args),
    /// Where points lie with respect to a shape
    Locate(locate::Args),
    /// The intersections of two shapes
    Intersect(intersect::Args),
    /// A picture or a mesh of a shape
    Plot(plot::Args),
    /// Dimension, independence, properness, inversion, reparametrization and mu-basis
    Analyze(analyze::Args),
    /// The envelope of a family of curves or surfaces
    Envelope(envelope::Args),
    /// A reduced Groebner basis
    Groebner(groebner::Args),
    /// Shell completions
    Completions(manual::CompletionsArgs),
    /// The man page
    Man(manual::ManArgs),
}

impl Command {
    pub fn run(self, session: &mut Session) -> Result<()> {
        match self {
            Self::Equation(args) => equation::run(args, session),
            Self::Degree(args) => degree::run(args, session),
            Self::Support(args) => support::run(args, session),
            Self::Kernel(args) => kernel::run(args, session),
            Self::Stability(args) => stability::run(args, session),
            Self::Approx(args) => approx::run(args, session),
            Self::Faces(args) => faces::run(args, session),
            Self::Patches(args) => patches::run(args, session),
            Self::Locate(args) => locate::run(args, session),
            Self::Intersect(args) => intersect::run(args, session),
            Self::Plot(args) => plot::run(args, session),
            Self::Analyze(args) => analyze::run(args, session),
            Self::Envelope(args) => envelope::run(args, session),
            Self::Groebner(args) => groebner::run(args, session),
            Self::Completions(args) => manual::completions(args, session),
            Self::Man(args) => manual::man(args, session),
        }
    }
}
