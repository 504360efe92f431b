//! `implicitize envelope`.

use crate::arguments::{PolynomialFormat, SymbolArgs};
use crate::session::Session;
use implicitize::envelope::{Family, Options, envelope};
use implicitize::{Result, export};

const EXAMPLES: &str = "Examples:
  implicitize envelope '(x - t)^2 + y^2 = t'
  implicitize envelope 'y = m x + a/m' --params m";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A file with the equation of the family, `-` for standard input, or the equation itself
    input: String,
    #[command(flatten)]
    symbols: SymbolArgs,
    /// The notation of the result
    #[arg(long, default_value = "text", value_parser = PolynomialFormat::parser())]
    format: PolynomialFormat,
}

pub fn run(args: Args, session: &mut Session) -> Result<()> {
    let source = session.source(&args.input)?;
    let family = Family::read(&source, &args.symbols.options(), &session.control)?;
    let answer =
        envelope(&family, &Options::new().seed(session.seed).control(session.control.clone()))?;
    match args.format {
        PolynomialFormat::Json => session.line(answer.to_json()),
        PolynomialFormat::Language(language) => {
            session.write(export::write(std::slice::from_ref(answer.polynomial()), language)?)
        }
    }
}
