//! `implicitize approx`.

use super::patches::PieceArgs;
use crate::arguments::{PolynomialFormat, SymbolArgs, choice};
use crate::session::Session;
use implicitize::approx::{Basis, Geometry, Method, Options, export};
use implicitize::export::Language;
use implicitize::{Error, Result};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  implicitize approx data/cad/vase.bpt --tolerance 1e-4 --format json -o fits.json
  implicitize approx 'x = t; y = exp(t)' --domain 0..1 --degree 3")]
pub struct Args {
    /// A CAD file, point file or equation file, `-` for standard input, or the equations themselves
    input: String,
    /// The range of each parameter of equations, such as 0..2*pi or u=0..1,v=-1..1
    #[arg(long, value_name = "RANGES", allow_hyphen_values = true)]
    domain: Vec<String>,
    #[command(flatten)]
    symbols: SymbolArgs,
    /// The degree of each polynomial [default: 4]
    #[arg(long, value_name = "D")]
    degree: Option<u32>,
    /// Take the lowest degree, and subdivide, until the proved bound is at most this distance
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// The highest degree that --tolerance tries [default: 6]
    #[arg(long, value_name = "D")]
    max_degree: Option<u32>,
    /// The most parts that --tolerance cuts one piece into [default: 4096]
    #[arg(long, value_name = "N")]
    max_parts: Option<usize>,
    /// Take the monomials of the K-th inner offset of the predicted polytope
    #[arg(long, value_name = "K")]
    peel: Option<u32>,
    #[command(flatten)]
    pieces: PieceArgs,
    /// Fit one polynomial to all the pieces
    #[arg(long)]
    joint: bool,
    /// How the polynomial is chosen
    #[arg(long, default_value_t, value_parser = choice::<Method>())]
    method: Method,
    /// The basis of the result
    #[arg(long, default_value_t, value_parser = choice::<Basis>())]
    basis: Basis,
    /// The notation of the result
    #[arg(long, default_value = "text", value_parser = PolynomialFormat::parser())]
    format: PolynomialFormat,
}

impl Args {
    fn options(&self, session: &Session) -> Options {
        let mut options = Options::new()
            .joint(self.joint)
            .method(self.method)
            .basis(self.basis)
            .seed(session.seed)
            .control(session.control.clone());
        if let Some(degree) = self.degree {
            options = options.degree(degree);
        }
        if let Some(tolerance) = self.tolerance {
            options = options.tolerance(tolerance);
        }
        if let Some(degree) = self.max_degree {
            options = options.max_degree(degree);
        }
        if let Some(parts) = self.max_parts {
            options = options.max_parts(parts);
        }
        if let Some(layers) = self.peel {
            options = options.peel(layers);
        }
        options
    }
}

pub fn run(args: Args, session: &mut Session) -> Result<()> {
    // A script names all its polynomials together, so it cannot be streamed.
    let script = match args.format {
        PolynomialFormat::Language(language) if language != Language::Text => Some(language),
        _ => None,
    };
    if script.is_some() && args.basis == Basis::Bernstein {
        return Err(Error::input("--basis bernstein needs --format text or json"));
    }
    let domain = (!args.domain.is_empty()).then(|| args.domain.join(","));
    let (symbols, options) = (args.symbols.options(), args.options(session));
    let mut geometry = Geometry::read(
        &session.source(&args.input)?,
        &symbols,
        domain.as_deref(),
        &session.control,
    )?;
    if let Some(listed) = args.pieces.listed() {
        geometry = geometry.select(listed)?;
    }
    if args.pieces.surfaces {
        geometry = geometry.surfaces()?;
    }
    let mut collected = Vec::new();
    geometry.approximate(&options, |result| {
        match result {
            Ok(fit) if script.is_some() => collected.push(fit),
            Ok(fit) if args.format == PolynomialFormat::Json => session.line(fit.to_json())?,
            Ok(fit) => session.line(fit.to_string())?,
            Err(error) => session.report(&error),
        }
        Ok(())
    })?;
    match script.filter(|_| !collected.is_empty()) {
        Some(language) => session.write(export(&collected, language)?),
        None => Ok(()),
    }
}
