//! `implicitize groebner`.

use crate::arguments::{PolynomialFormat, SymbolArgs, choice};
use crate::session::Session;
use implicitize::groebner::{Options, Order, System, basis};
use implicitize::{Certify, Result, export};

const EXAMPLES: &str = "Examples:
  implicitize groebner 'x^2 + y^2 = 1; x = y' --order lex
  implicitize groebner 'x = t^2; y = t^3' --eliminate t";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A file of equations, `-` for standard input, or the equations themselves
    input: String,
    /// The monomial order; `vars:` lists the variables, greatest first
    #[arg(long, default_value_t, value_parser = choice::<Order>())]
    order: Order,
    /// Keep only the polynomials that are free of these variables
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    eliminate: Vec<String>,
    #[command(flatten)]
    symbols: SymbolArgs,
    /// A new computation modulo a fresh prime, or a proof in exact arithmetic
    #[arg(long, default_value_t, value_parser = choice::<Certify>())]
    certify: Certify,
    /// Compute over the integers modulo this prime, of up to 62 bits
    #[arg(long, value_name = "P")]
    modulus: Option<u64>,
    /// The notation of the result
    #[arg(long, default_value = "text", value_parser = PolynomialFormat::parser())]
    format: PolynomialFormat,
}

pub fn run(args: Args, session: &mut Session) -> Result<()> {
    let source = session.source(&args.input)?;
    let symbols = args.symbols.options().eliminate(args.eliminate.iter().map(|name| name.trim()));
    let system = System::read(&source, &symbols, &session.control)?;
    let mut options = Options::new()
        .order(args.order)
        .certify(args.certify)
        .seed(session.seed)
        .control(session.control.clone());
    if let Some(modulus) = args.modulus {
        options = options.modulus(modulus);
    }
    let answer = basis(&system, &options)?;
    match args.format {
        PolynomialFormat::Json => session.line(answer.to_json()),
        PolynomialFormat::Language(language) => {
            session.write(export::write(answer.polynomials(), language)?)
        }
    }
}
