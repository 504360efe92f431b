//! Faces from each format, against distances that are worked out by hand.

mod common;

use common::{SQUARE, edited, iges, sample, step};
use implicitize_base::{Control, ErrorKind, Result, random};
use implicitize_faces::brep::{Curve, Loop};
use implicitize_faces::implicit::Settings;
use implicitize_faces::{Assembly, Closure};
use implicitize_formats::Format::{self, Bpt, G2, Geomdl, Iges, Step};
use implicitize_geometry::Vector;
use rand::Rng;

fn try_model(format: Format, text: &str) -> Result<Assembly> {
    let control = Control::new();
    Assembly::new(implicitize_formats::read_faces(format, text, &control)?.brep, &control)
}

fn model(format: Format, text: &str) -> Assembly {
    try_model(format, text).unwrap()
}

#[track_caller]
fn assert_distances(model: &Assembly, cases: &[([f64; 3], f64)]) {
    for &(point, expected) in cases {
        let found = model.locate(&point.into()).unwrap_or_else(|_| panic!("{:?}", model.notes));
        assert!((found.distance - expected).abs() < 1e-5, "{point:?}: {found:?}");
    }
}

/// The signed distance to a washer, by the distance from its axis and the height.
fn washer(from_axis: f64, height: f64) -> f64 {
    let [a, b] = [(from_axis - 7.0).abs() - 3.0, (height - 0.5).abs() - 0.5];
    a.max(0.0).hypot(b.max(0.0)) + a.max(b).min(0.0)
}

#[test]
fn an_assembly_in_two_units_has_the_signed_distance_of_its_formula() {
    let swapped = edited(
        "washers.step",
        "#82,#93)REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#96)",
        "#93,#82)REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#96)",
    );
    let turned = edited("washers.step", "#52,.T.", "#52,.F.");
    for text in [sample("washers.step"), swapped, turned] {
        let model = model(Step, &text);
        assert_eq!((model.faces(), model.bodies.len()), (8, 1));
        let mut random = random(0, 0);
        for _ in 0..3000 {
            let p = Vector::new(
                random.random_range(-12.0..18.0),
                random.random_range(-12.0..12.0),
                random.random_range(-1.0..4.0),
            );
            let expected =
                washer(p.x.hypot(p.y), p.z).min(washer(p.y.hypot(p.z - 10.0), p.x - 15.0));
            let found = model.locate(&p).unwrap();
            assert!((found.distance - expected.abs()).abs() < 1e-5, "{p:?}");
            assert_eq!(found.inside, Some(expected < 0.0), "{p:?}");
        }
    }
}

#[test]
fn rays_hit_trimmed_faces_once_even_at_seams_and_edges() {
    let model = model(Step, &sample("washers.step"));
    let hits = |from: [f64; 3], along: [f64; 3]| -> Vec<f64> {
        let hits = model.cast(&from.into(), &along.into()).unwrap();
        hits.iter().map(|hit| (hit.t * 1e6).round() / 1e6).collect()
    };
    assert_eq!(hits([-20.0, 0.0, 0.5], [2.0, 0.0, 0.0]), [5.0, 8.0, 12.0, 15.0, 17.5, 18.0]);
    assert_eq!(hits([0.0, 0.0, 5.0], [0.0, 0.0, -1.0]), [0.0; 0]);
    assert_eq!(hits([0.0, 11.0, 2.0], [0.0, -1.0, -1.0]), [1.0, 2.0]);
}

#[test]
fn an_open_or_damaged_solid_gets_no_side() {
    for (from, to) in [("(#53,#57,#63,#73)", "(#53,#57,#73)"), ("#14,0.4);#57", "#14,-0.4);#57")] {
        let model = model(Step, &edited("washers.step", from, to));
        assert_eq!((model.faces(), model.bodies[0].closure), (6, Closure::Broken));
        assert_eq!(model.locate(&Vector::new(7.0, 0.0, 0.5)).unwrap().inside, None);
    }
}

#[test]
fn a_face_with_no_area_leaves_its_solid_closed() {
    let text = sample("washers.step");
    let mut brep = implicitize_formats::read_faces(Step, &text, &Control::new()).unwrap().brep;
    let mut sliver = brep.parts[0].faces[2].clone();
    let corner = sliver.loops[0].space[0].ends()[0];
    sliver.loops =
        vec![Loop { space: vec![Curve::segment(corner, corner)], parametric: Vec::new() }];
    brep.parts[0].faces.push(sliver);
    let model = Assembly::new(brep, &Control::new()).unwrap();
    assert_eq!(model.locate(&Vector::new(7.0, 0.0, 0.5)).unwrap().inside, Some(true));
}

#[test]
fn a_small_saddle_is_a_quadric_and_no_torus() {
    let saddle = model(Bpt, "1\n1 1\n0 0 0\n0 2 0\n2 0 0\n2 2 0.08\n");
    let settings = Settings { tolerance: 3e-5, max_degree: 6, max_fits: 9 };
    let found = saddle.face(0).0.implicit(&settings, &Control::new()).unwrap();
    assert!(found.is_recognized && found.analytic.is_none());
    assert!(found.fits[0].bound.unwrap() < 1e-10);
}

#[test]
fn endless_and_exploding_assemblies_are_refused() {
    let nested = |levels: u32, copies: u32, innermost: u32| {
        let level = |k: u32| {
            let (id, child) = (1000 + 10 * k, if k == 0 { innermost } else { 990 + 10 * k });
            let items: String = (2..2 + copies)
                .map(|n| format!("#{}=MAPPED_ITEM('',#{},#91);", id + n, id + 1))
                .collect();
            let list: Vec<String> = (2..2 + copies).map(|n| format!("#{}", id + n)).collect();
            format!(
                "#{id}=SHAPE_REPRESENTATION('',({}),#4);#{}=REPRESENTATION_MAP(#14,#{child});{items}",
                list.join(","),
                id + 1
            )
        };
        let all: String = (0..levels).map(level).collect();
        try_model(
            Step,
            &edited("washers.step", "(#123,#93);", &format!("(#123,#{});{all}", 990 + 10 * levels)),
        )
    };
    assert_eq!(nested(3, 2, 82).unwrap().faces(), 32);
    assert_eq!(nested(40, 8, 82).unwrap_err().kind(), ErrorKind::Limit);
    assert!(nested(100, 1, 82).unwrap_err().message().contains("nested past"));
    assert!(nested(3, 1, 1020).unwrap_err().message().contains("contains itself"));
    let circular = iges(&[(SQUARE, 0, 0), ("308,0,1Ha,2,1,5;", 0, 0), ("408,3,1,0,0,1;", 0, 0)]);
    assert!(try_model(Iges, &circular).unwrap_err().message().contains("circular"));
}

#[test]
fn loops_without_seams_choose_their_part_of_a_closed_surface() {
    let faces = |surface: &str, bounds: &str| {
        let circle = |id: u32, height: f64, radius: f64| {
            format!(
                "#{id}0=CARTESIAN_POINT('',(0.,0.,{height:?}));#{id}1=AXIS2_PLACEMENT_3D('',#{id}0,$,$);#{id}2=CIRCLE('',#{id}1,{radius:?});
                 #{id}3=CARTESIAN_POINT('',({radius:?},0.,{height:?}));#{id}4=VERTEX_POINT('',#{id}3);#{id}5=EDGE_CURVE('',#{id}4,#{id}4,#{id}2,.T.);
                 #{id}6=EDGE_LOOP('',(#{id}5));#{id}7=FACE_BOUND('',#{id}6,.T.);#{id}8=FACE_BOUND('',#{id}6,.F.);"
            )
        };
        let circles = [circle(1, 0.0, 5.0), circle(2, 3.0, 4.0), circle(3, 0.0, 3.0)].concat();
        model(
            Step,
            &step(&format!("{circles}#1={surface};#2=ADVANCED_FACE('',({bounds}),#1,.T.);")),
        )
    };
    let ball = "SPHERICAL_SURFACE('',#11,5.)";
    assert_distances(
        &faces(ball, "#27"),
        &[([0.0, 0.0, 6.0], 1.0), ([0.0, 0.0, -6.0], 97f64.sqrt())],
    );
    assert_distances(&faces(ball, "#28"), &[([0.0, 0.0, 6.0], 5.0), ([0.0, 0.0, -6.0], 1.0)]);
    let ring = "TOROIDAL_SURFACE('',#11,4.,1.)";
    assert_distances(
        &faces(ring, "#17,#38"),
        &[([0.0, 4.0, 2.0], 1.0), ([4.0, 0.0, -2.0], 5f64.sqrt())],
    );
    assert_distances(
        &faces(ring, "#18,#37"),
        &[([0.0, 4.0, -2.0], 1.0), ([4.0, 0.0, 2.0], 5f64.sqrt())],
    );
    let cone = faces("CONICAL_SURFACE('',#11,5.,0.7853981633974483)", "#18");
    assert_distances(&cone, &[([0.0, 0.0, -7.0], 2.0), ([0.0; 3], 12.5f64.sqrt())]);
}

#[test]
fn iges_surfaces_and_trims_of_each_kind() {
    let of = |entities: &[&str]| {
        model(Iges, &iges(&entities.iter().map(|&entity| (entity, 0, 0)).collect::<Vec<_>>()))
    };
    assert_distances(
        &of(&[SQUARE, "140,0,0,-1,5,1;"]),
        &[([4.0, 4.0, 0.0], 5.0), ([4.0, 4.0, -5.0], 0.0)],
    );
    let hole = of(&[SQUARE, "100,0,.5,.5,.75,.5,.75,.5;", "142,0,1,3,0,1;", "144,1,0,1,0,5;"]);
    assert_distances(
        &hole,
        &[([4.0, 4.0, 0.0], 2.0), ([9.0, 1.0, 0.0], 1.0), ([1.0, 1.0, 3.0], 3.0)],
    );
    let unranged = of(&[&SQUARE.replace("0,1,0,1;", "0,0,0,0;")]);
    assert_distances(&unranged, &[([7.0, 7.0, 2.0], 2.0)]);
    let ruled = of(&["110,0,0,0,4,0,0;", "110,4,4,0,0,4,0;", "118,1,3,1,0;"]);
    assert_distances(&ruled, &[([0.5, 2.0, 1.0], 1.0), ([6.0, 2.0, 0.0], 2.0)]);
    let trough = of(&["104,1,0,0,0,-1,0,0,-2,4,2,4;", "122,1,-2,4,3;"]);
    assert_distances(
        &trough,
        &[([0.0, -1.0, 1.0], 1.0), ([0.0, 1.0, 1.0], 0.75f64.sqrt()), ([0.0, 0.0, 5.0], 2.0)],
    );
    // A quarter turn of a line, of which the lower half is kept, by curves in the parameters alone.
    let trim = "106,1,5,0,0,0,.5,0,.5,1.5,0,1.5,0,0;";
    let wall = of(&[
        "110,0,0,0,0,0,1;",
        "110,2,0,0,2,0,4;",
        "120,1,3,0,1.5708;",
        trim,
        "142,0,5,7,0,1;",
        "144,5,1,0,9;",
    ]);
    assert_distances(
        &wall,
        &[([3.0, 4.0, 1.0], 3.0), ([2.0, 0.0, 4.0], 2.0), ([2.0, -1.0, 1.0], 1.0)],
    );
}

#[test]
fn the_trims_of_g2_and_geomdl_cut() {
    let square = "3 0\n2 2\n0 0 1 1\n2 2\n0 0 1 1\n0 0 0\n8 0 0\n0 8 0\n8 8 0";
    let circle = "1 130 0\n2\n0.25\n0.5 0.5\n0 0\n1 0\n0 6.283185307179586\n0";
    let disc = model(G2, &format!("210 1 0 0\n200\n{square}\n1\n1 1e-6\n{circle}\n"));
    assert_distances(&disc, &[([4.0, 4.0, 1.0], 1.0), ([7.0, 4.0, 0.0], 1.0)]);
    let trimmed = |reversed: u8| {
        let trim = format!(
            r#"{{"type":"freeform","reversed":{reversed},"points":[[0.25,0.25],[0.75,0.25],[0.75,0.75],[0.25,0.75]]}}"#
        );
        let knots = r#""degree_u":1,"degree_v":1,"size_u":2,"size_v":2,"knotvector_u":[0,0,1,1],"knotvector_v":[0,0,1,1]"#;
        let points = r#""control_points":{"points":[[0,0,0],[0,8,0],[8,0,0],[8,8,0]]}"#;
        model(
            Geomdl,
            &format!(
                r#"{{"shape":{{"type":"surface","data":[{{{knots},{points},"trims":{{"data":[{trim}]}}}}]}}}}"#
            ),
        )
    };
    assert_distances(&trimmed(0), &[([3.0, 4.0, 0.0], 1.0), ([1.0, 4.0, 0.0], 0.0)]);
    assert_distances(&trimmed(1), &[([3.0, 4.0, 0.0], 0.0), ([1.0, 4.0, 0.0], 1.0)]);
}

#[test]
fn bounds_and_shells_hold_on_a_free_form_face() {
    let control = Control::new();
    let model = model(Bpt, &sample("vase.bpt"));
    let patches = implicitize_formats::read(Bpt, &sample("vase.bpt"), &control).unwrap();
    for (index, max_degree) in [(0, 6), (5, 3), (9, 4)] {
        let (face, occurrence) = model.face(index);
        let fits = face
            .implicit(&Settings { tolerance: 1e-4, max_degree, max_fits: 999 }, &control)
            .unwrap()
            .fits;
        let fits: Vec<_> = fits.iter().map(|fit| fit.placed(face, &occurrence.placement)).collect();
        let patch = patches.cut(index).net.round(&Vector::zeros());
        let mut random = random(1, 0);
        for _ in 0..300 {
            let jet = patch.jet([random.random(), random.random()]);
            let normal = jet.derivatives[0].cross(&jet.derivatives[1]).normalize();
            let holds = |(fit, bounds): &(
                implicitize_faces::implicit::FaceFit,
                implicitize_geometry::Bounds,
            )| {
                let value = |height: f64| {
                    fit.polynomial.value(&fit.frame.local(&(jet.point + normal * height)))
                };
                let (bound, shell) = (fit.bound.unwrap(), fit.shell);
                let mut heights =
                    [bound, shell / 3.0, shell].into_iter().filter(|&height| height >= bound);
                bound <= 1e-4
                    && bounds.distance(&jet.point) == 0.0
                    && heights.all(|h| value(h) > 0.0 && value(-h) < 0.0)
            };
            assert!(fits.iter().any(holds), "face {index} at {:?}", jet.point);
        }
    }
}

#[test]
fn changed_characters_never_panic() {
    let junk = ["", "0", "-", "7", "1e30", "#14", ",", ".F."];
    let mut damaged = 0;
    for (stream, (format, name)) in (0..).zip([(Step, "washers.step"), (Iges, "shell.igs")]) {
        let mut random = random(2, stream);
        for _ in 0..400 {
            let mut text = sample(name);
            let digits: Vec<usize> =
                text.match_indices(char::is_numeric).map(|(at, _)| at).collect();
            let at = digits[random.random_range(0..digits.len())];
            text.replace_range(at..=at, junk[random.random_range(0..junk.len())]);
            let Ok(model) = try_model(format, &text) else { continue };
            damaged += usize::from(model.bodies.iter().any(|body| body.lost > 0));
            assert_eq!(model.locate(&Vector::x()).is_ok(), model.faces() > 0);
        }
    }
    assert!(damaged > 20);
}
