//! Newell's format: bicubic patches as 16 vertex numbers each, then the vertices.

use super::words::Words;
use crate::Document;
use implicitize_base::{Control, Error, Result};
use implicitize_spline::{Layout, Points, Spline};

const SHAPE: Layout = Layout::Tensor(3, 3);

pub fn read(text: &str, control: &Control) -> Result<Document> {
    let (mut words, mut document) = (Words::new(text, control), Document::default());
    let patches = words.count("the number of patches")?;
    let within = |index: usize| {
        move |error: Error| error.within(format_args!("patch {index} of the {patches} declared"))
    };
    // The vertices come last, so the patches are passed over now and read afterwards.
    let mut indices = words.clone();
    for index in 0..patches {
        (0..SHAPE.size())
            .try_for_each(|_| words.count("a vertex number").map(drop))
            .map_err(within(index))?;
    }
    let count = words.count("the number of vertices")?;
    let vertices = words.numbers(
        count.saturating_mul(3),
        &format!("a coordinate of one of the {count} vertices"),
    )?;
    words.finish(format_args!("the {count} vertices that it declares"))?;
    let mut used = vec![false; count];
    for index in 0..patches {
        let mut coordinates = Vec::with_capacity(3 * SHAPE.size());
        for _ in 0..SHAPE.size() {
            let vertex = indices.count("a vertex number")?;
            if !(1..=count).contains(&vertex) {
                let error = Error::input(format!(
                    "there is no vertex {vertex}: they run from 1 to {count}"
                ));
                return Err(within(index)(indices.place(error)));
            }
            used[vertex - 1] = true;
            coordinates.extend_from_slice(&vertices[3 * vertex - 3..3 * vertex]);
        }
        document.push(None, [Spline::bezier(SHAPE, Points::new(3, coordinates, None)?)?]);
    }
    document.skip("vertex of no patch", used.iter().filter(|&&used| !used).count());
    Ok(document)
}
