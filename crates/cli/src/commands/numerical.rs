//! `implicitize equation` where its answer is numerical.

use super::kernel::RecipeArgs;
use crate::arguments::{MapArgs, PolynomialFormat};
use crate::session::Session;
use implicitize::cad::InputKind;
use implicitize::svd::{Input, Recipe};
use implicitize::{Options, Result, Source};

// The options of `equation` that belong to the floating-point route.
#[derive(clap::Args)]
pub struct NumericalArgs {
    /// Show the SVD's floating-point polynomial, which is not certified; any functions are allowed
    #[arg(long, conflicts_with = "certify")]
    float: bool,
    #[command(flatten)]
    recipe: RecipeArgs,
}

impl NumericalArgs {
    /// The recipe, if any of these options was given.
    pub fn recipe(&self) -> Option<Recipe> {
        (self.float || self.recipe.is_given()).then(|| self.recipe.recipe())
    }

    /// Whether the answer for this input is numerical.
    pub fn applies_to(&self, source: &Source) -> bool {
        self.float || InputKind::of(source) == InputKind::Points
    }
}

pub fn run(
    input: &MapArgs,
    source: &Source,
    options: &Options,
    format: PolynomialFormat,
    session: &mut Session,
) -> Result<()> {
    let found = Input::read(source, &input.options(), options)?.equation(options)?;
    match format {
        PolynomialFormat::Json => session.line(found.to_json()),
        PolynomialFormat::Language(language) => session.write(found.export(language)?),
    }
}
