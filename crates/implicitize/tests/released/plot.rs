//! The released items of `implicitize::plot`.

use crate::assert_names;
use implicitize::envelope::Family;
use implicitize::plot::{Format, Options, Picture, View, plot, plot_family, plot_source};
use implicitize::query::Shape;
use implicitize::support::Predictor;
use implicitize::{Control, Named, ParseOptions, Result, Source};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

const _: fn(&Family, Option<&str>, &Options) -> Result<Picture> = plot_family;
const _: fn(&Shape, &Options) -> Result<Picture> = plot;
const _: fn(&Source, &ParseOptions, Option<&str>, &Options) -> Result<Picture> = plot_source;

// `Format`

implements!(Format: Clone, Copy, Debug, Display, Eq, Hash, Named, PartialEq, Send, Sync);
implements!(Format: FromStr<Err = implicitize::Error>);
const _: fn(Format) -> &'static str = Format::media_type;
const _: fn(Format) -> bool = Format::is_text;

// `Options`

implements!(Options: Clone, Debug, Default, Send, Sync);
const _: fn() -> Options = Options::new;
const _: fn(Options, View) -> Options = Options::view;
const _: fn(Options, Format) -> Options = Options::format;
const _: fn(Options, u32, u32) -> Options = Options::size;
const _: fn(Options, u32) -> Options = Options::resolution;
const _: fn(Options, f64, f64) -> Options = Options::camera;
const _: fn(Options, Predictor) -> Options = Options::predictor;
const _: fn(Options, u64) -> Options = Options::seed;
const _: fn(Options, Control) -> Options = Options::control;

fn options_bounds(options: Options, ranges: impl Into<String>) -> Options {
    Options::bounds(options, ranges)
}

fn options_title(options: Options, title: impl Into<String>) -> Options {
    Options::title(options, title)
}

// `View`

implements!(View: Clone, Copy, Debug, Default, Display, Eq, Hash, Named, PartialEq, Send, Sync);
implements!(View: FromStr<Err = implicitize::Error>);

// `Picture`

implements!(Picture: Clone, Debug, Eq, PartialEq, Send, Sync);
const _: fn(&Picture) -> Format = Picture::format;
const _: fn(&Picture) -> &'static str = Picture::media_type;
const _: fn(&Picture) -> &[u8] = Picture::bytes;

#[test]
fn choices_keep_their_names() {
    assert_names(&[
        (Format::Svg, "svg"),
        (Format::Png, "png"),
        (Format::Obj, "obj"),
        (Format::Stl, "stl"),
    ]);
    assert_names(&[
        (View::ZeroSet, "zero-set"),
        (View::Parametric, "parametric"),
        (View::Error, "error"),
        (View::Newton, "newton"),
    ]);
}
