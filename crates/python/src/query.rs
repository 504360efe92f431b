//! Point queries and intersections.

use crate::Forms;
use crate::input::{Input, points};
use crate::options::Given;
use crate::shape::Shape;
use implicitize::query::{self, Options, Point};
use implicitize::{Error, ErrorKind, Result};
use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;

fn options(given: &Given<'_>) -> PyResult<Options> {
    let options = given.apply(Options::new()).value("tolerance", Options::tolerance)?;
    Ok(options.value("seed", Options::seed)?.builder)
}

/// The forms of each placement, and all of them as CSV. The points are those of the options
/// `array`, `typed` and `table`.
#[pyfunction]
pub fn locate(shape: &Shape, given: Given<'_>) -> PyResult<(Vec<Forms>, String)> {
    let mut asked: Vec<Point> = Vec::new();
    if let Some(array) = given.get::<PyBuffer<f64>>("array")? {
        let is_plane = array.shape().last() == Some(&2);
        let rows = points(given.py(), &array)?.into_iter();
        asked.extend(rows.map(|p| if is_plane { Point::from(p.xy()) } else { Point::from(p) }));
    }
    let (typed, table) = (given.get::<Vec<String>>("typed")?, given.get::<Input>("table")?);
    let (shape, options) = (shape.0.clone(), options(&given)?);
    given.run(move |control| {
        for text in typed.unwrap_or_default() {
            asked.push(text.parse()?);
        }
        if let Some(table) = table {
            asked.extend(Point::read_all(&table.source(&control)?, &control)?);
        }
        let (mut forms, mut csv) = (Vec::new(), shape.csv_header());
        shape.locate_all(&asked, &options.control(control), |placement| {
            forms.push((placement.to_json(), placement.to_string()));
            csv += &placement.to_csv();
            Ok(())
        })?;
        Ok((forms, csv))
    })
}

/// The intersections of two inputs, of one with the option `ray`, or of one with itself. The symbols and the domain of
/// `shared` go to each input that has a use for them.
#[pyfunction]
pub fn intersect(inputs: Vec<Input>, shared: Input, given: Given<'_>) -> PyResult<Vec<Forms>> {
    let (ray, options) = (given.get::<[String; 2]>("ray")?, options(&given)?);
    given.run(move |control| {
        let read = |input: &Input| Ok((input.source(&control)?, input.options()));
        let sources = inputs.iter().map(read).collect::<Result<Vec<_>>>()?;
        let sides: Vec<_> = (sources.iter().zip(&inputs))
            .map(|((source, options), input)| (source, options, input.domain.as_deref()))
            .collect();
        let mut shapes =
            query::Shape::read_each(&sides, &shared.options(), shared.domain.as_deref(), &control)?;
        if let Some([origin, direction]) = ray {
            shapes.push(query::Shape::ray(&origin.parse()?, &direction.parse()?)?);
        }
        let options = options.control(control);
        let found = match &shapes[..] {
            [shape] => query::self_intersections(shape, &options)?,
            [a, b] => query::intersect(a, b, &options)?,
            _ => {
                return Err(Error::new(ErrorKind::Input, "give a second shape or a ray, not both"));
            }
        };
        Ok(found.iter().map(|each| (each.to_json(), each.to_string())).collect())
    })
}
