//! Supports and samples from files: tables, or saved JSON.

use crate::json::{Saved, looks_saved};
use crate::{Control, Error, Result};
use implicitize_algebra::RationalMap;
use implicitize_numerical::kernel::{GivenSupport, SupportAs, sample_names};
use implicitize_syntax::parse_real;
use implicitize_table::{Entries, Table, Wanted, positions};
use num_complex::Complex64;
use serde::Deserialize;

/// The exponents of the variables `names` that `text` lists.
pub(super) fn support(
    text: &str,
    names: &[String],
    reading: SupportAs,
    control: &Control,
) -> Result<GivenSupport> {
    if looks_saved(text) {
        return Saved::open(text)?.fields::<SavedSupport>()?.read(names, reading);
    }
    let table = Table::read(text, Wanted::Named(names), Entries::Exponents, control)?;
    let rows = table.rows().map(|row| row.iter().map(|exponent| exponent.re as u32).collect());
    Ok(GivenSupport { rows: rows.collect(), reading })
}

/// The samples of `map` that `text` lists.
pub(super) fn samples(
    text: &str,
    map: &RationalMap,
    control: &Control,
) -> Result<Vec<Vec<Complex64>>> {
    if looks_saved(text) {
        return Saved::open(text)?.fields::<SavedKernel>()?.rows(&sample_names(map));
    }
    let names = [map.parameter_names(), map.constants.clone()].concat();
    let entries = Entries::Expressions(|cell| parse_real(cell).ok());
    let table = Table::read(text, Wanted::Named(&names), entries, control)?;
    Ok(table.rows().map(<[_]>::to_vec).collect())
}

/// The fields of a `support` or `kernel` result, or of a file like them.
#[derive(Deserialize)]
struct SavedSupport {
    variables: Option<Vec<String>>,
    vertices: Option<Vec<Vec<u32>>>,
    /// In a kernel, `points` are the images of the samples.
    points: Option<serde_json::Value>,
    support: Option<Vec<Vec<u32>>>,
}

impl SavedSupport {
    fn read(self, names: &[String], reading: SupportAs) -> Result<GivenSupport> {
        let points = match (self.support, self.points) {
            (None, Some(points)) => serde_json::from_value(points)
                .map_err(|cause| Error::input(format!("`points` lists no exponents: {cause}")))?,
            (support, _) => support,
        };
        let (mut rows, called) = match (points, self.vertices) {
            (Some(points), _) => (points, SupportAs::Points),
            (_, Some(vertices)) => (vertices, SupportAs::Vertices),
            _ => return Err(Error::input("the JSON has no `points`, `vertices` or `support`")),
        };
        if let Some(saved) = self.variables {
            let order = positions(&saved, names).filter(|_| saved.len() == names.len());
            let order = order.ok_or_else(|| wrong_names(&saved, names))?;
            for row in rows.iter_mut().filter(|row| row.len() == names.len()) {
                *row = order.iter().map(|&v| row[v]).collect();
            }
        }
        Ok(GivenSupport {
            rows,
            reading: if reading == SupportAs::Auto { called } else { reading },
        })
    }
}

#[derive(Deserialize)]
struct SavedKernel {
    sample_names: Vec<String>,
    samples: SavedComplex,
}

#[derive(Deserialize)]
struct SavedComplex {
    real: Vec<Vec<f64>>,
    imag: Vec<Vec<f64>>,
}

impl SavedKernel {
    fn rows(&self, names: &[String]) -> Result<Vec<Vec<Complex64>>> {
        if self.sample_names != names {
            return Err(wrong_names(&self.sample_names, names));
        }
        let SavedComplex { real, imag } = &self.samples;
        if !real.iter().map(Vec::len).eq(imag.iter().map(Vec::len)) {
            return Err(Error::input(
                "the real and imaginary parts of the samples differ in shape",
            ));
        }
        let row = |(re, im): (&Vec<f64>, &Vec<f64>)| {
            re.iter().zip(im).map(|(&re, &im)| Complex64::new(re, im)).collect()
        };
        Ok(real.iter().zip(imag).map(row).collect())
    }
}

fn wrong_names(found: &[String], names: &[String]) -> Error {
    Error::input(format!("the file is for {}, not for {}", found.join(", "), names.join(", ")))
}
