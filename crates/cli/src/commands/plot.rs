//! `implicitize plot`.

use crate::arguments::{SymbolArgs, choice};
use crate::session::Session;
use implicitize::Result;
use implicitize::plot::{Format, Options, View, plot_source};
use implicitize::support::Predictor;
use std::str::FromStr;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  implicitize plot 'x = t^2 - 1; y = t^3 - t' -o node.svg
  implicitize plot data/cad/washers.step --section z=0.5 -o section.png")]
pub struct Args {
    /// Equations, a family, a CAD file or saved JSON; `-` reads standard input
    input: String,
    /// What is shown
    #[arg(long, default_value_t, value_parser = choice::<View>())]
    view: View,
    /// The kind of file [default: the extension of --output, or png for a surface and else svg]
    #[arg(long, value_parser = choice::<Format>())]
    format: Option<Format>,
    /// The range of each parameter, such as 0..2*pi or u=0..1,v=-1..1
    #[arg(long, value_name = "RANGES", allow_hyphen_values = true)]
    domain: Vec<String>,
    /// The range of each coordinate, such as -2..2 or x=0..1,y=-1..1
    #[arg(long, value_name = "RANGES", allow_hyphen_values = true)]
    bounds: Vec<String>,
    #[command(flatten)]
    symbols: SymbolArgs,
    /// Only this piece of a CAD file, counted from 0
    #[arg(long, value_name = "N")]
    piece: Option<usize>,
    /// The plane of a cross-section of a model, such as z=2.5, or z for the middle
    #[arg(long, value_name = "PLANE")]
    section: Option<String>,
    /// The width and height in pixels [default: 720x600]
    #[arg(long, value_name = "WxH", value_parser = pair::<u32>)]
    size: Option<(u32, u32)>,
    /// The cells of the grid along each axis [default: 560 in the plane, 88 in space]
    #[arg(long, value_name = "N")]
    resolution: Option<u32>,
    /// The azimuth and elevation from which space is seen, in degrees [default: -55,25]
    #[arg(long, value_name = "A,E", allow_hyphen_values = true, value_parser = pair::<f64>)]
    camera: Option<(f64, f64)>,
    /// The heading [default: the equation]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// How the polygon of `--view newton` is predicted
    #[arg(long, default_value_t, value_parser = choice::<Predictor>())]
    predictor: Predictor,
}

impl Args {
    fn options(&self, session: &Session) -> Result<Options> {
        let format = match (self.format, session.output_extension()) {
            (None, Some(extension)) => Some(extension.parse()?),
            (format, _) => format,
        };
        let mut options = Options::new()
            .view(self.view)
            .predictor(self.predictor)
            .seed(session.seed)
            .control(session.control.clone());
        if let Some(format) = format {
            options = options.format(format);
        }
        if let Some(bounds) = joined(&self.bounds) {
            options = options.bounds(bounds);
        }
        if let Some((width, height)) = self.size {
            options = options.size(width, height);
        }
        if let Some(cells) = self.resolution {
            options = options.resolution(cells);
        }
        if let Some((azimuth, elevation)) = self.camera {
            options = options.camera(azimuth, elevation);
        }
        if let Some(title) = &self.title {
            options = options.title(title);
        }
        Ok(options)
    }
}

pub fn run(args: Args, session: &mut Session) -> Result<()> {
    let (source, options) = (session.source(&args.input)?, args.options(session)?);
    let mut symbols = args.symbols.options();
    if let Some(index) = args.piece {
        symbols = symbols.piece(index);
    }
    let options = match &args.section {
        Some(plane) => options.section(plane),
        None => options,
    };
    let picture = plot_source(&source, &symbols, joined(&args.domain).as_deref(), &options)?;
    let format = picture.format();
    if format.is_text() {
        session.write(picture.bytes())
    } else {
        session.write_binary(picture.bytes(), format)
    }
}

fn joined(ranges: &[String]) -> Option<String> {
    (!ranges.is_empty()).then(|| ranges.join(","))
}

fn pair<T: FromStr>(text: &str) -> std::result::Result<(T, T), &'static str> {
    let numbers = |(a, b): (&str, &str)| a.trim().parse().ok().zip(b.trim().parse().ok());
    text.split_once([',', 'x', 'X']).and_then(numbers).ok_or("expected two numbers")
}
