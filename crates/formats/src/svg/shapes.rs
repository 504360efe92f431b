//! The outlines of paths and basic shapes.

use super::arc::Arc;
use super::path::Outline;
use super::scanner::Scanner;
use super::viewport::Viewport;
use implicitize_algebra::RBig;
use implicitize_base::{Error, Result};
use roxmltree::Node;

/// The elements that [`draw`] knows.
pub const SHAPES: [&str; 7] = ["path", "line", "polyline", "polygon", "rect", "circle", "ellipse"];

pub fn draw(node: Node, viewport: &Viewport, outline: &mut Outline) -> Result<()> {
    let size = |name: &str| match viewport.length(node, name)? {
        Some(size) if size < RBig::ZERO => Err(Error::input(format!("`{name}` is negative"))),
        size => Ok(size),
    };
    let radii = || -> Result<[RBig; 2]> {
        // A negative radius counts as none.
        let radius = |name: &str| {
            Ok::<_, Error>(viewport.length(node, name)?.filter(|radius| *radius >= RBig::ZERO))
        };
        let (rx, ry) = (radius("rx")?, radius("ry")?);
        Ok([rx.clone().or(ry.clone()), ry.or(rx)].map(Option::unwrap_or_default))
    };
    match node.tag_name().name() {
        "path" => scan(node, "d", |data| outline.follow(data)),
        "polyline" => scan(node, "points", |data| polyline(data, outline)),
        "polygon" => {
            let outcome = scan(node, "points", |data| polyline(data, outline));
            outline.close().and(outcome)
        }
        "line" => {
            outline.move_to(viewport.point(node, ["x1", "y1"])?)?;
            outline.join(viewport.point(node, ["x2", "y2"])?)
        }
        "rect" => {
            let sides = [size("width")?, size("height")?].map(Option::unwrap_or_default);
            rectangle(viewport.point(node, ["x", "y"])?, sides, radii()?, outline)?;
            size("rx").and(size("ry")).map(drop)
        }
        "circle" => {
            let radius = size("r")?.unwrap_or_default();
            ellipse(viewport.point(node, ["cx", "cy"])?, [radius.clone(), radius], outline)
        }
        _ => ellipse(viewport.point(node, ["cx", "cy"])?, radii()?, outline),
    }
}

/// Runs `read` on an attribute. An error points at the place in it where reading stopped.
fn scan(node: Node, name: &str, read: impl FnOnce(&mut Scanner) -> Result<()>) -> Result<()> {
    let Some(attribute) = node.attribute_node(name).filter(|attribute| attribute.value() != "none")
    else {
        return Ok(());
    };
    let mut data = Scanner::new(attribute.value());
    read(&mut data).map_err(|error| {
        let whole = attribute.range();
        let at = (whole.end - 1).saturating_sub(data.rest().len()).max(whole.start);
        error.at(node.document().input_text(), at..at + 1)
    })
}

fn polyline(data: &mut Scanner, outline: &mut Outline) -> Result<()> {
    if !data.rest().is_empty() {
        outline.move_to(data.pair()?)?;
    }
    while !data.rest().is_empty() {
        outline.curve_to(&[data.pair()?])?;
    }
    Ok(())
}

fn quarter(radii: [RBig; 2]) -> Arc {
    Arc { radii, degrees: RBig::ZERO, large: false, sweep: true }
}

fn ellipse([x, y]: [RBig; 2], [rx, ry]: [RBig; 2], outline: &mut Outline) -> Result<()> {
    if rx.is_zero() || ry.is_zero() {
        return Ok(());
    }
    let stops =
        [[x.clone(), &y + &ry], [&x - &rx, y.clone()], [x.clone(), &y - &ry], [&x + &rx, y]];
    outline.move_to(stops[3].clone())?;
    let quarter = quarter([rx, ry]);
    stops.into_iter().try_for_each(|stop| outline.arc_to(&quarter, stop))
}

fn rectangle(
    [left, top]: [RBig; 2],
    size: [RBig; 2],
    radii: [RBig; 2],
    outline: &mut Outline,
) -> Result<()> {
    if size.iter().any(RBig::is_zero) {
        return Ok(());
    }
    let is_round = !radii.iter().any(RBig::is_zero);
    let [rx, ry] = [0, 1].map(|k| {
        if is_round { radii[k].clone().min(&size[k] / RBig::from(2)) } else { RBig::ZERO }
    });
    let (right, bottom) = (&left + &size[0], &top + &size[1]);
    // The end of each side, and the end of the corner after it.
    let sides = [
        ([&right - &rx, top.clone()], [right.clone(), &top + &ry]),
        ([right.clone(), &bottom - &ry], [&right - &rx, bottom.clone()]),
        ([&left + &rx, bottom.clone()], [left.clone(), &bottom - &ry]),
        ([left.clone(), &top + &ry], [&left + &rx, top.clone()]),
    ];
    outline.move_to(sides[3].1.clone())?;
    let quarter = quarter([rx, ry]);
    for (side, corner) in sides {
        outline.join(side)?;
        if is_round {
            outline.arc_to(&quarter, corner)?;
        }
    }
    Ok(())
}
