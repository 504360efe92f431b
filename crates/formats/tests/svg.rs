//! SVG: geometry that is planted, and files that are meant to be too much.

mod common;

use common::{nets, points, ratio, read, refusal};
use implicitize_algebra::RBig;
use implicitize_base::ErrorKind;
use implicitize_formats::Document;
use implicitize_formats::Format::Svg;

fn drawing(body: &str) -> Document {
    read(Svg, &format!("<svg viewBox='0 0 200 100'>{body}</svg>"))
}

fn path(data: &str) -> Document {
    drawing(&format!("<path d='{data}' fill='none' stroke='red'/>"))
}

/// The squared distances from `centre` of some points of every piece.
fn squared_radii(document: &Document, centre: [RBig; 2]) -> Vec<RBig> {
    let radius = |p: Vec<RBig>| (&p[0] - &centre[0]).sqr() + (&p[1] - &centre[1]).sqr();
    nets(document)
        .iter()
        .flat_map(|net| [0, 2, 5, 7].map(|k| radius(net.exact_point(&[ratio(k, 7)]))))
        .collect()
}

#[test]
fn short_forms_equal_long_ones() {
    let short = path("m.1.2 1-1h1v1e1c1,1 2,1 3,0s2-1 3,0q1 1 2 0t2 0zl1 0a1 1 0 011 1");
    let long = path(
        "M 0.1 0.2 L 1.1 -0.8 L 2.1 -0.8 L 2.1 9.2 C 3.1 10.2 4.1 10.2 5.1 9.2 C 6.1 8.2 7.1 8.2 8.1 9.2
         Q 9.1 10.2 10.1 9.2 Q 11.1 8.2 12.1 9.2 L 0.1 0.2 L 1.1 0.2 A 1 1 0 0 1 2.1 1.2",
    );
    assert_eq!((short.pieces(), nets(&short)), (10, nets(&long)));
}

#[test]
fn arcs_with_a_rational_centre_are_exact() {
    for (flags, y, pieces) in [("0 1", 4, 1), ("1 0", 4, 4), ("0 0", -4, 1), ("1 1", -4, 4)] {
        let arc = path(&format!("M 0 0 A 5 5 17 {flags} 6 0"));
        assert!(
            squared_radii(&arc, [3.into(), y.into()]).iter().all(|r| *r == 25.into()),
            "{flags}"
        );
        assert_eq!((arc.pieces(), arc.notes.len()), (pieces, 0));
    }
    // Radii that are too small grow to a half circle.
    assert_eq!(points(&path("M 0 0 A 1 1 0 0 1 6 0"), 0)[2], [3.0, -3.0, 0.0]);
}

#[test]
fn an_arc_with_an_irrational_centre_is_still_one_circle() {
    let arc = path("M -1 0 A 2 2 0 1 1 1 0");
    let inner = arc.cut(1).net.exact_point(&[ratio(1, 2)]);
    let y = (inner[0].sqr() + inner[1].sqr() - RBig::ONE) / (&inner[1] + &inner[1]);
    let radii = squared_radii(&arc, [RBig::ZERO, y]);
    assert!(radii.iter().all(|r| *r == radii[0]));
    assert!((radii[0].to_f64().value() - 4.0).abs() < 1e-15);
    assert_eq!((points(&arc, 3)[2], arc.notes.len()), ([1.0, 0.0, 0.0], 1));
}

#[test]
fn a_rotated_circle_keeps_its_radius_exactly() {
    let circle = drawing("<g transform='translate(1,2) rotate(-127.3)'><circle r='0.3'/></g>");
    assert!(squared_radii(&circle, [1.into(), 2.into()]).iter().all(|r| *r == ratio(9, 100)));
    let [x, y, _] = points(&circle, 0)[0];
    assert!(((y - 2.0).atan2(x - 1.0).to_degrees() + 127.3).abs() < 1e-12);
}

#[test]
fn uses_symbols_and_lengths_place_a_line() {
    let end = |body: &str| points(&drawing(body), 0)[1];
    let line = "<line id='a' x2='1' y2='2'/>";
    assert_eq!(
        end(&format!("<defs>{line}</defs><use href='#a' x='3' transform='scale(2)'/>")),
        [8.0, 4.0, 0.0]
    );
    let symbol = format!("<symbol id='s' viewBox='0 0 2 2'>{line}</symbol>");
    assert_eq!(end(&format!("{symbol}<use href='#s' width='40' height='20'/>")), [20.0, 20.0, 0.0]);
    assert_eq!(
        end(&format!("<g transform='rotate(90 1 0)skewX(45)'>{line}</g>")),
        [-1.0, 2.0, 0.0]
    );
    assert_eq!(end("<line x2='2.54cm' y2='50%'/>"), [96.0, 50.0, 0.0]);
}

#[test]
fn all_that_is_not_drawn_is_counted() {
    let document = drawing(
        "<defs><rect width='1' height='1'/></defs><g style='display: none'><rect/></g><text/>
         <circle r='1em'/><use href='other.svg#a'/><path d='M1 1h0' clip-path='url(#c)'/>",
    );
    assert_eq!((document.pieces(), document.unused.values().sum::<usize>()), (0, 8));
}

#[test]
fn multiplying_and_deep_files_are_refused() {
    let uses: String = (1..40)
        .map(|k| format!("<g id='g{k}'>{}</g>", format!("<use href='#g{}'/>", k - 1).repeat(9)))
        .collect();
    let entities = format!("<!DOCTYPE svg [<!ENTITY a '{}'>]>", "x".repeat(100_000));
    for text in [
        format!("<svg><line id='g0' x2='1'/>{uses}</svg>"),
        format!("<svg>{}", "<g>".repeat(100_000)),
        format!("{entities}<svg>{}</svg>", "&a;".repeat(100_000)),
        format!("<svg><g transform='{}'/></svg>", "rotate(1)".repeat(10_000)),
    ] {
        assert_eq!(refusal(Svg, &text).kind(), ErrorKind::Limit);
    }
    assert!(refusal(Svg, "<svg><g id='a'><use href='#a'/></g></svg>").message().contains("itself"));
    let small = read(Svg, "<!DOCTYPE svg [<!ENTITY d 'M0 0h1'>]><svg><path d='&d;'/></svg>");
    assert_eq!(small.pieces(), 1);
}

#[test]
fn a_fault_in_path_data_is_pointed_at() {
    let error = refusal(Svg, "<svg>\n<path d='M 0 0 L 1 x'/></svg>");
    assert_eq!(error.location().map(|at| (at.line, at.column)), Some((2, 20)));
}
