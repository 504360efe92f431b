//! `implicitize equation`.

use super::kernel::RecipeArgs;
use crate::arguments::{MapArgs, PolynomialFormat, choice};
use crate::session::Session;
use implicitize::cad::{InputKind, Model};
use implicitize::export::{self, Language};
use implicitize::support::Predictor;
use implicitize::svd::numerical_equation;
use implicitize::{Certify, Error, Method, Options, Result, equation};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    map: MapArgs,
    /// How the equation is found
    #[arg(long, default_value_t, value_parser = choice::<Method>())]
    method: Method,
    /// How the support is predicted
    #[arg(long, default_value_t, value_parser = choice::<Predictor>())]
    predictor: Predictor,
    /// An error bound of 2^-100, or a deterministic proof
    #[arg(long, default_value_t, value_parser = choice::<Certify>())]
    certify: Certify,
    /// Only the equations up to this degree, which may not be all
    #[arg(long, value_name = "D")]
    max_degree: Option<u32>,
    /// The notation of the result
    #[arg(long, default_value = "text", value_parser = PolynomialFormat::parser())]
    format: PolynomialFormat,
    /// Show the SVD's floating-point polynomial, which is not certified
    #[arg(long, conflicts_with_all = ["certify", "max_degree"])]
    float: bool,
    #[command(flatten)]
    recipe: RecipeArgs,
}

impl Args {
    fn options(&self, session: &Session) -> Result<Options> {
        let method = match self.method {
            method if !self.float && !self.recipe.is_given() => method,
            Method::Auto | Method::Svd => Method::Svd,
            method => {
                return Err(Error::input(format!(
                    "--float and the options of the matrix are for the method svd, not {method}"
                )));
            }
        };
        let options = Options::new().method(method).predictor(self.predictor).certify(self.certify);
        let options = options
            .recipe(self.recipe.recipe())
            .seed(session.seed)
            .control(session.control.clone());
        Ok(self.max_degree.into_iter().fold(options, Options::max_degree))
    }
}

pub fn run(args: Args, session: &mut Session) -> Result<()> {
    let (source, options) = (session.source(&args.map.input)?, args.options(session)?);
    if args.map.is_whole() && !args.float && matches!(InputKind::of(&source), InputKind::Cad(_)) {
        return every_piece(
            &Model::read(&source, &session.control)?,
            &options,
            args.format,
            session,
        );
    }
    let parametrization = args.map.parse(&source, session)?;
    if args.float {
        let found = numerical_equation(&parametrization, &options)?;
        return match args.format {
            PolynomialFormat::Json => session.line(found.to_json()),
            PolynomialFormat::Language(language) => session.write(found.export(language)?),
        };
    }
    let answer = equation(&parametrization, &options)?;
    match args.format {
        PolynomialFormat::Json => session.line(answer.to_json()),
        PolynomialFormat::Language(language) => {
            session.write(export::write(answer.polynomials(), language)?)
        }
    }
}

/// Text and JSON stream out piece by piece. An export is one program, written at the end.
fn every_piece(
    model: &Model,
    options: &Options,
    format: PolynomialFormat,
    session: &mut Session,
) -> Result<()> {
    let mut kept = Vec::new();
    model.equations(options, |result| {
        match (result, format) {
            (Ok(piece), PolynomialFormat::Json) => session.line(piece.to_json())?,
            (Ok(piece), PolynomialFormat::Language(Language::Text)) => {
                session.line(piece.to_string())?
            }
            (Ok(piece), _) => kept.push(piece),
            (Err(error), _) => session.report(&error),
        }
        Ok(())
    })?;
    match format {
        PolynomialFormat::Language(language) if !kept.is_empty() => session.write(
            export::write_each(kept.iter().map(|piece| piece.equation().polynomials()), language)?,
        ),
        _ => Ok(()),
    }
}
