//! Pictures and meshes.

use crate::input::Input;
use crate::options::Given;
use implicitize::plot::{Options, plot_source};
use pyo3::prelude::*;

/// The bytes of the file, the name of its format, and its media type.
#[pyfunction]
pub fn plot(input: Input, given: Given<'_>) -> PyResult<(Vec<u8>, String, &'static str)> {
    let options = given
        .apply(Options::new())
        .choice("view", Options::view)?
        .choice("format", Options::format)?
        .value::<String>("bounds", Options::bounds)?
        .value("size", |options, [width, height]: [u32; 2]| options.size(width, height))?
        .value("resolution", Options::resolution)?
        .value("camera", |options, [around, above]: [f64; 2]| options.camera(around, above))?
        .value::<String>("title", Options::title)?
        .value::<String>("section", Options::section)?
        .choice("predictor", Options::predictor)?
        .value("seed", Options::seed)?
        .builder;
    given.run(move |control| {
        let (source, domain) = (input.source(&control)?, input.domain.as_deref());
        let picture = plot_source(&source, &input.options(), domain, &options.control(control))?;
        Ok((picture.bytes().to_vec(), picture.format().to_string(), picture.media_type()))
    })
}
