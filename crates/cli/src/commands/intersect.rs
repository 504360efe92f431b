//! `implicitize intersect`.

use super::locate::options;
use crate::arguments::{ReportFormat, SymbolArgs};
use crate::session::Session;
use implicitize::query::{Shape, intersect, self_intersections};
use implicitize::{Error, ParseOptions, Result};

const EXAMPLES: &str = "Examples:
  implicitize intersect 'x = t; y = t^2' 'x^2 + y^2 = 2'
  implicitize intersect 'x = t^2 - 1; y = t^3 - t'";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// An equation file, CAD file or saved JSON, `-` for standard input, or the equations themselves, which may be implicit
    a: String,
    /// The other shape, in the same way [default: where A meets itself]
    b: Option<String>,
    /// In the place of B, the ray from a point in a direction, such as 0,0,5:0,0,-1
    #[arg(long, value_name = "FROM:DIRECTION", allow_hyphen_values = true, conflicts_with_all = ["b", "domain_b", "piece_b"])]
    ray: Option<String>,
    /// The range of each parameter of all equations, such as 0..pi or u=0..1,v=-1..1 [default: all]
    #[arg(long, value_name = "RANGES", allow_hyphen_values = true)]
    domain: Option<String>,
    /// The same for A alone
    #[arg(long, value_name = "RANGES", allow_hyphen_values = true)]
    domain_a: Option<String>,
    /// The same for B alone
    #[arg(long, requires = "b", value_name = "RANGES", allow_hyphen_values = true)]
    domain_b: Option<String>,
    /// Only this piece of A, counted from 0
    #[arg(long, value_name = "N")]
    piece_a: Option<usize>,
    /// Only this piece of B
    #[arg(long, requires = "b", value_name = "N")]
    piece_b: Option<usize>,
    #[command(flatten)]
    symbols: SymbolArgs,
    /// How far the chords of a traced curve may be from it [default: 1e-4 of the smaller surface]
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// The notation of the result
    #[arg(long, value_enum, default_value = "text")]
    format: ReportFormat,
}

fn ray(text: &str) -> Result<Shape> {
    let (origin, direction) = text.split_once(':').ok_or_else(|| {
        Error::input("a ray is a point, a colon and a direction")
            .with_help("write it as in `0,0,5:0,0,-1`")
    })?;
    Shape::ray(&origin.parse()?, &direction.parse()?)
}

pub fn run(args: Args, session: &mut Session) -> Result<()> {
    let sides = [
        (Some(&args.a), args.piece_a, &args.domain_a),
        (args.b.as_ref(), args.piece_b, &args.domain_b),
    ];
    let mut inputs = Vec::new();
    for (input, piece, domain) in sides {
        let Some(input) = input else { break };
        let piece = piece.map_or_else(ParseOptions::new, |index| ParseOptions::new().piece(index));
        inputs.push((session.source(input)?, piece, domain.as_deref()));
    }
    let inputs: Vec<_> =
        inputs.iter().map(|(source, piece, domain)| (source, piece, *domain)).collect();
    let mut shapes = Shape::read_each(
        &inputs,
        &args.symbols.options(),
        args.domain.as_deref(),
        &session.control,
    )?;
    shapes.extend(args.ray.as_deref().map(ray).transpose()?);
    let options = options(args.tolerance, session);
    let found = match shapes.get(1) {
        Some(other) => intersect(&shapes[0], other, &options)?,
        None => self_intersections(&shapes[0], &options)?,
    };
    if found.is_empty() {
        session.control.note("no intersection");
    }
    found.iter().try_for_each(|intersection| match args.format {
        ReportFormat::Json => session.line(intersection.to_json()),
        ReportFormat::Text => session.line(intersection.to_string()),
    })
}
