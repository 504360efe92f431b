//! `.bpt`: the number of patches, then for each its two degrees and its control points.

use super::words::Words;
use crate::Document;
use implicitize_base::{Control, Error, Result};
use implicitize_spline::{Layout, Points, Spline};

pub fn read(text: &str, control: &Control) -> Result<Document> {
    let (mut words, mut document) = (Words::new(text, control), Document::default());
    let count = words.count("the number of patches")?;
    for index in 0..count {
        let patch = patch(&mut words)
            .map_err(|error| error.within(format_args!("patch {index} of the {count} declared")))?;
        document.push(None, [patch]);
    }
    words.finish(format_args!("the {count} patches that it declares"))?;
    Ok(document)
}

fn patch(words: &mut Words) -> Result<Spline> {
    let layout = Layout::Tensor(words.count("a degree")?, words.count("a degree")?);
    let size = layout.checked().map_err(|error| words.place(error))?.size();
    // Where each point has its own line, a fourth number is a weight, and a missing one a fault.
    let width = words.clone().line().take(5).count();
    let by_lines = words.ends_line() && matches!(width, 3 | 4);
    let width = if by_lines { width } else { 3 };
    let (mut coordinates, mut weights) = (Vec::with_capacity(3 * size), Vec::new());
    for _ in 0..size {
        for k in 0..width {
            let number = words.number("a coordinate")?;
            if by_lines && words.ends_line() != (k + 1 == width) {
                let message = format!("expected {width} numbers on each line of control points");
                return Err(words.place(Error::input(message)));
            }
            if k < 3 { &mut coordinates } else { &mut weights }.push(number);
        }
    }
    let points = Points::new(3, coordinates, (!weights.is_empty()).then_some(weights));
    Spline::bezier(layout, points.map_err(|error| words.place(error))?)
}
