//! `implicitize equation`.

use crate::arguments::{PolynomialFormat, SymbolArgs, choice};
use crate::session::Session;
use implicitize::support::Predictor;
use implicitize::{Certify, Method, Options, Parametrization, Result, equation, export};

#[derive(clap::Args)]
pub struct Args {
    /// An equation file or CAD file, `-` for standard input, or the equations themselves
    input: String,
    #[command(flatten)]
    symbols: SymbolArgs,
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
}

impl Args {
    fn options(&self, session: &Session) -> Options {
        let options =
            Options::new().method(self.method).predictor(self.predictor).certify(self.certify);
        let options = options.seed(session.seed).control(session.control.clone());
        self.max_degree.into_iter().fold(options, Options::max_degree)
    }
}

pub fn run(args: Args, session: &mut Session) -> Result<()> {
    let source = session.source(&args.input)?;
    let parametrization =
        Parametrization::read(&source, &args.symbols.options(), &session.control)?;
    let answer = equation(&parametrization, &args.options(session))?;
    match args.format {
        PolynomialFormat::Json => session.line(answer.to_json()),
        PolynomialFormat::Language(language) => {
            session.write(export::write(answer.polynomials(), language)?)
        }
    }
}
