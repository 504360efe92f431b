//! `implicitize faces`.

use super::patches::rising_range;
use crate::arguments::PolynomialFormat;
use crate::session::Session;
use implicitize::Result;
use implicitize::export::Language;
use implicitize::faces::{Model, Options, export};
use std::ops::RangeInclusive;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  implicitize faces bracket.step
  implicitize faces bracket.step --tolerance 0.001 --format json -o bracket.json")]
pub struct Args {
    /// A CAD file or a saved model, or `-` for standard input
    input: String,
    /// The greatest distance from a face to its zero set, in the model's unit [default: 1e-5 of its size]
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// The highest degree of a fit to a free-form face [default: 6]
    #[arg(long, value_name = "D")]
    max_degree: Option<u32>,
    /// The most fits that one face is cut into [default: 4096]
    #[arg(long, value_name = "N")]
    max_fits: Option<usize>,
    /// Only these faces, such as 0-3,7
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = rising_range)]
    faces: Option<Vec<RangeInclusive<usize>>>,
    /// The notation of the result; the JSON is a saved model that locate, intersect and plot read
    #[arg(long, default_value = "text", value_parser = PolynomialFormat::parser())]
    format: PolynomialFormat,
}

impl Args {
    fn options(&self, session: &Session) -> Options {
        let mut options = Options::new().control(session.control.clone());
        if let Some(distance) = self.tolerance {
            options = options.tolerance(distance);
        }
        if let Some(degree) = self.max_degree {
            options = options.max_degree(degree);
        }
        if let Some(count) = self.max_fits {
            options = options.max_fits(count);
        }
        if let Some(ranges) = &self.faces {
            options = options.select(ranges.iter().cloned().flatten());
        }
        options
    }
}

pub fn run(args: Args, session: &mut Session) -> Result<()> {
    let model = Model::read(&session.source(&args.input)?, &session.control)?;
    session.control.note(&model);
    if args.tolerance.is_none() {
        session.control.note(format_args!("tolerance: {:e}", model.default_tolerance()));
    }
    // A script names all its polynomials together, so it is written at the end.
    let script = match args.format {
        PolynomialFormat::Language(language) if language != Language::Text => Some(language),
        _ => None,
    };
    let mut collected = Vec::new();
    model.each_face(&args.options(session), |result| {
        match result {
            Ok(face) if script.is_some() => collected.push(face),
            Ok(face) if args.format == PolynomialFormat::Json => session.line(face.to_json())?,
            Ok(face) => session.line(face.to_string())?,
            Err(error) => session.report(&error),
        }
        Ok(())
    })?;
    match script.filter(|_| !collected.is_empty()) {
        Some(language) => session.write(export(&collected, language)?),
        None => Ok(()),
    }
}
