//! `implicitize locate`.

use crate::arguments::SymbolArgs;
use crate::session::Session;
use implicitize::Result;
use implicitize::query::{Options, Point, Shape};
use std::path::Path;

/// This much output is gathered before it is written.
const BUFFER_BYTES: usize = 1 << 14;

const EXAMPLES: &str = "Examples:
  implicitize locate 'x = cos(t); y = sin(t)' 0.6,0.8 3,4
  implicitize locate model.bpt points.csv --tolerance 1e-6 --format csv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// An equation file, CAD file or saved JSON, `-` for standard input, or the equations themselves, which may be implicit
    input: String,
    /// Points such as 0.5,1/3, or tables of points such as CSV files
    #[arg(value_name = "POINTS", required_unless_present_any = ["point", "points"])]
    listed: Vec<String>,
    /// A point, which may start with a minus sign; may be repeated
    #[arg(long, value_name = "X,Y[,Z]", allow_hyphen_values = true)]
    point: Vec<String>,
    /// A table of points, or `-` for standard input
    #[arg(long, value_name = "FILE")]
    points: Option<String>,
    /// The range of each parameter of equations, such as 0..pi or u=0..1,v=-1..1 [default: all]
    #[arg(long, value_name = "RANGES", allow_hyphen_values = true)]
    domain: Vec<String>,
    #[command(flatten)]
    symbols: SymbolArgs,
    /// Only this piece of a CAD file, counted from 0
    #[arg(long, value_name = "N")]
    piece: Option<usize>,
    /// Count a point within this distance as on the shape [default: exact, or the bound of a fit]
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// The notation of the result
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Csv,
}

pub fn options(tolerance: Option<f64>, session: &Session) -> Options {
    let options = Options::new().seed(session.seed).control(session.control.clone());
    if let Some(distance) = tolerance { options.tolerance(distance) } else { options }
}

impl Args {
    fn points(&self, session: &Session) -> Result<Vec<Point>> {
        let table = |input: &String| Point::read_all(&session.source(input)?, &session.control);
        let single = |text: &String| text.parse::<Point>().map(|point| vec![point]);
        let is_single = |text: &String| text.contains([',', ';', ' ']) && !Path::new(text).exists();
        let listed =
            self.listed.iter().map(|text| if is_single(text) { single(text) } else { table(text) });
        let all = listed.chain(self.point.iter().map(single)).chain(self.points.iter().map(table));
        Ok(all.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    }
}

pub fn run(args: Args, session: &mut Session) -> Result<()> {
    let domain = (!args.domain.is_empty()).then(|| args.domain.join(","));
    let mut symbols = args.symbols.options();
    if let Some(index) = args.piece {
        symbols = symbols.piece(index);
    }
    let shape =
        Shape::read(&session.source(&args.input)?, &symbols, domain.as_deref(), &session.control)?;
    let (points, options) = (args.points(session)?, options(args.tolerance, session));
    let mut text = match args.format {
        Format::Csv => shape.csv_header(),
        _ => String::new(),
    };
    shape.locate_all(&points, &options, |placement| {
        text += &match args.format {
            Format::Text => placement.to_string() + "\n",
            Format::Json => placement.to_json() + "\n",
            Format::Csv => placement.to_csv(),
        };
        if text.len() < BUFFER_BYTES { Ok(()) } else { session.write(std::mem::take(&mut text)) }
    })?;
    session.write(text)
}
