//! Ordinary files that are easily misread.

mod common;

use common::{SQUARE, edited, iges, nets, points, read, sample};
use implicitize_formats::Format::{G2, Iges, Step, Svg};
use implicitize_geometry::Vector;

const SET: &str = "(#20,#21,#22,#23,#24,#30,#31,#32,#33,#44));";

/// The sample with only these items in its geometric set, and these further entities.
fn step_with(items: &str, more: &str) -> implicitize_formats::Document {
    read(Step, &edited("forms.step", SET, &format!("({items}));{more}")))
}

#[test]
fn step_takes_what_its_representations_hold_as_they_trim_it() {
    assert_eq!(step_with("#21", "").pieces(), 1);
    let corner = step_with("#60", "#60=RECTANGULAR_TRIMMED_SURFACE('',#21,0.,0.2,0.5,0.,.T.,.F.);");
    assert_eq!(corner.cut(0).domain.pairs(), [[0.0, 0.2], [0.0, 0.5]]);
    let trim =
        "#60=TRIMMED_CURVE('',#30,(PARAMETER_VALUE(0.1)),(PARAMETER_VALUE(0.25)),.T.,.PARAMETER.);";
    assert_eq!(step_with("#60", trim).cut(0).domain.pairs(), [[0.1, 0.25]]);
    assert_eq!(step_with("#60", "#60=OFFSET_SURFACE('',#21,5.,.F.);").pieces(), 0);
}

#[test]
fn step_strings_sections_and_spare_units_change_nothing() {
    let whole = nets(&read(Step, &sample("forms.step")));
    let spare = "#60=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#61)));
                 #61=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT($,.METRE.));#41=";
    for (from, to) in [
        ("PLANE(''", r"PLANE('see \S\' 4'"),
        ("PLANE(''", r"PLANE('C:\S\'"),
        ("DATA;", "REFERENCE;#900=<it's/other.stp#a>;ENDSEC;DATA;"),
        ("#41=", spare),
    ] {
        let document = read(Step, &edited("forms.step", from, to));
        assert_eq!(nets(&document), whole, "{to}");
        assert_eq!(document.unit.unwrap().name, "inch");
    }
}

#[test]
fn one_bad_curve_costs_only_itself() {
    let document = read(Step, &edited("forms.step", "(0.,0.3,1.)", "(1.,1.,1.)"));
    assert_eq!((document.objects(), document.unused["faulty entity"]), (8, 1));
    let bad = "126,1,1,0,0,1,0,0,0,1,1,1,1,0,0,0,1,1,1,0,0;";
    let document = read(Iges, &iges(&[(SQUARE, 0, 0), (bad, 0, 0)]));
    assert!(document.pieces() == 1 && document.notes[0].contains("D3"));
}

#[test]
fn iges_groups_and_subfigures_place_their_members() {
    let shift = "124,1,0,0,100,0,1,0,0,0,0,1,0;";
    let group = read(Iges, &iges(&[(SQUARE, 0, 0), (shift, 0, 0), ("402,1,1;", 7, 3)]));
    assert_eq!(points(&group, 0)[0], [100.0, 0.0, 0.0]);
    let figure = [SQUARE, "308,0,3Ha;b,1,1;", "408,3,100,0,0,1;", "408,3,200,0,0,2;"];
    let figure = read(Iges, &iges(&figure.map(|parameters| (parameters, 0, 0))));
    assert_eq!([0, 1].map(|k| points(&figure, k)[3]), [[108.0, 8.0, 0.0], [216.0, 16.0, 0.0]]);
}

#[test]
fn iges_power_basis_splines_are_exact() {
    // (3 s, 3 s^2, s^3) for s from 0 to 2.
    let curve = read(Iges, &iges(&[("112,3,2,3,1,1,3,0,3,0,0,0,0,3,0,0,0,0,1;", 0, 0)]));
    assert_eq!(points(&curve, 0), [[0.0; 3], [2.0, 0.0, 0.0], [4.0, 4.0, 0.0], [6.0, 12.0, 8.0]]);
    // (3 s, 3 t, 9 s t^3) on the unit square.
    let term =
        |at: usize, value: &'static str| (0..16).map(move |k| if k == at { value } else { "0" });
    let terms: Vec<&str> = term(1, "3").chain(term(4, "3")).chain(term(13, "9")).collect();
    let surface =
        read(Iges, &iges(&[(&format!("114,3,1,1,1,0,1,0,1,{};", terms.join(",")), 0, 0)]));
    assert_eq!(points(&surface, 0)[6..8], [[1.0, 2.0, 0.0], [1.0, 3.0, 3.0]]);
}

#[test]
fn a_range_that_passes_a_knot_by_rounding_makes_no_sliver() {
    let curve = "126,2,1,0,0,1,0,0,0,1,2,2,1,1,1,0,0,0,1,0,0,1,1,0,0,\n1.000000000000001;"
        .replace('\n', "");
    assert_eq!(read(Iges, &iges(&[(&curve, 0, 0)])).pieces(), 1);
}

#[test]
fn g2_finds_the_header_after_a_skipped_object() {
    let line = "2 0\n2 2\n0 0 1 1\n0 0\n1 1\n";
    for header in ["100 1 0 0 ", "100 1 1 0\n"] {
        assert_eq!(read(G2, &format!("720 1 0 0\n3\n0 0 0\n{header}{line}")).pieces(), 1);
    }
}

fn drawing(body: &str) -> implicitize_formats::Document {
    read(Svg, &format!("<svg viewBox='0 0 100 100'>{body}</svg>"))
}

#[test]
fn svg_leaves_out_what_draws_nothing() {
    let square = "<rect width='4' height='4'";
    for hidden in [
        format!("{square} visibility='hidden'/>"),
        format!("{square} style='display:none !important'/>"),
        format!(
            "<style>rect {{display:inline}} /* x */ .a, .b{{display:none;}}</style>{square} class='b c'/>"
        ),
        format!("<g fill='none'>{square}/></g>"),
        format!("{square} transform='scale(0)'/>"),
    ] {
        assert_eq!(drawing(&hidden).pieces(), 0, "{hidden}");
    }
    assert_eq!(
        drawing(&format!("<g visibility='hidden'>{square} visibility='visible'/></g>")).pieces(),
        4
    );
    let branches =
        format!("<switch><metadata/>{square} systemLanguage='xx'/><line x2='1'/></switch>");
    assert_eq!(drawing(&branches).pieces(), 1);
}

#[test]
fn svg_draws_what_a_renderer_draws() {
    assert_eq!(drawing("<path d='M1 1H9V9'/>").pieces(), 3);
    assert_eq!(drawing("<path d='M1 1H9V9' fill='none' stroke='red'/>").pieces(), 2);
    for (faulty, pieces) in [
        ("<path d='M5 5h4v4h-4zL7'/>", 4),
        ("<polygon points='5,5 9,5 9,9 5'/>", 3),
        ("<rect width='4' height='4' rx='-1'/>", 4),
    ] {
        let document = drawing(faulty);
        assert_eq!((document.pieces(), document.notes.len()), (pieces, 1), "{faulty}");
    }
    assert_eq!(read(Svg, "<svg viewBox=''><line x2='1'/></svg>").notes.len(), 1);
    assert_eq!(
        points(&drawing("<g font-size='5'><circle r='2em' font-size='200%'/></g>"), 0)[0][0],
        20.0
    );
    let turned = drawing(
        "<rect x='90' y='90' width='4' height='4' transform='rotate(180)' transform-origin='center'/>",
    );
    assert_eq!(points(&turned, 0)[0], [10.0, 10.0, 0.0]);
}

#[test]
fn svg_fills_by_its_rule() {
    let rings = "d='M-4 0A4 4 0 1 1 4 0A4 4 0 1 1-4 0M-1-1H1V1H-1'";
    for (rule, has_centre) in [("nonzero", true), ("evenodd", false)] {
        let filled =
            drawing(&format!("<path fill-rule='{rule}' stroke='red' {rings}/>")).filled().unwrap();
        let sides = [[0.0, 0.0], [2.8, 2.8], [2.9, 2.9], [-5.0, 0.0]]
            .map(|[x, y]| filled.contains(&Vector::new(x, y, 0.0)));
        assert_eq!(sides, [has_centre, true, false, false]);
    }
    assert!(drawing("<circle r='1' fill='none' stroke='red'/>").filled().is_none());
}

#[test]
fn a_fill_closes_a_curve_by_a_chord_that_is_no_piece() {
    let arch = drawing("<path d='M0 0Q1 2 2 0'/>");
    let chords: Vec<_> = arch.chords().map(|cut| cut.net.points().collect::<Vec<_>>()).collect();
    assert_eq!((arch.pieces(), chords), (1, vec![vec![Vector::x() * 2.0, Vector::zeros()]]));
    assert!(arch.filled().unwrap().contains(&Vector::new(1.0, 0.5, 0.0)));
}
