//! `implicitize equation`.

use super::numerical::{self, NumericalArgs};
use super::patches::PieceArgs;
use crate::arguments::{MapArgs, PolynomialFormat, choice};
use crate::session::Session;
use crate::stream;
use implicitize::cad::{InputKind, Model};
use implicitize::export::{self, Language};
use implicitize::support::Predictor;
use implicitize::{Certify, Error, Method, Options, Result, equation};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  implicitize 'x = 3a t/(1+t^3); y = 3a t^2/(1+t^3)'
  implicitize equation data/bicubic.txt --format json --output bicubic.json")]
pub struct Args {
    #[command(flatten)]
    map: MapArgs,
    #[command(flatten)]
    pieces: PieceArgs,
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
    /// Minimal generators of an ideal, in place of its Groebner basis
    #[arg(long, conflicts_with = "float")]
    minimal: bool,
    /// Compute over the integers modulo this prime, of up to 62 bits
    #[arg(long, value_name = "P")]
    modulus: Option<u64>,
    /// The notation of the result
    #[arg(long, default_value = "text", value_parser = PolynomialFormat::parser())]
    format: PolynomialFormat,
    #[command(flatten)]
    numerical: NumericalArgs,
}

impl Args {
    fn options(&self, session: &Session) -> Result<Options> {
        let mut options = Options::new()
            .method(self.method)
            .predictor(self.predictor)
            .certify(self.certify)
            .minimal(self.minimal)
            .seed(session.seed)
            .control(session.control.clone());
        if let Some(recipe) = self.numerical.recipe() {
            options = options.recipe(recipe);
        }
        if let Some(degree) = self.max_degree {
            options = options.max_degree(degree);
        }
        if let Some(modulus) = self.modulus {
            options = options.modulus(modulus);
        }
        options.refuse_unused_recipe()
    }
}

pub fn run(args: Args, session: &mut Session) -> Result<()> {
    let (source, options) = (session.source(&args.map.input)?, args.options(session)?);
    let is_model = args.map.is_whole() && matches!(InputKind::of(&source), InputKind::Cad(_));
    if args.pieces.is_given() && (!is_model || args.numerical.applies_to(&source)) {
        return Err(Error::input(
            "--pieces and --surfaces choose among the exact equations of a whole CAD file",
        ));
    }
    if args.numerical.applies_to(&source) {
        return numerical::run(&args.map, &source, &options, args.format, session);
    }
    if is_model {
        let model = Model::read(&source, &session.control)?;
        return every_piece(&model, &args.pieces.choose(&model)?, &options, args.format, session);
    }
    let parametrization = args.map.parse(&source, session)?;
    let answer = equation(&parametrization, &options)?;
    match args.format {
        PolynomialFormat::Json => stream::line(session, |to| answer.write_json(to)),
        PolynomialFormat::Language(Language::Text) if !answer.polynomials().is_empty() => {
            stream::line(session, |to| write!(to, "{answer}"))
        }
        PolynomialFormat::Language(language) => {
            session.write(export::write(answer.polynomials(), language)?)
        }
    }
}

/// Text and JSON stream out piece by piece. An export is one program, written at the end.
fn every_piece(
    model: &Model,
    pieces: &[usize],
    options: &Options,
    format: PolynomialFormat,
    session: &mut Session,
) -> Result<()> {
    let mut kept = Vec::new();
    model.equations_of(pieces, options, |result| {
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
