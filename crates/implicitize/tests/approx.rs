//! Approximations against planted shapes, and their bounds against changes of sign.

use implicitize::approx::{Approximation, Basis, Geometry, Method, Options};
use implicitize::cad::{ControlPoints, Model, Piece};
use implicitize::nalgebra::{Point2, Point3, Rotation3, Vector3};
use implicitize::{Control, ErrorKind, ParseOptions, Source};
use rand::Rng;

fn sample(name: &str) -> Source {
    let path = format!("{}/../../data/cad/{name}", env!("CARGO_MANIFEST_DIR"));
    Source::open(path, &Control::new()).unwrap()
}

fn read(source: &Source, domain: Option<&str>) -> Geometry {
    Geometry::read(source, &ParseOptions::new(), domain, &Control::new()).unwrap()
}

fn fits(text: &str, domain: &str, options: &Options) -> Vec<Approximation> {
    read(&Source::new(text), Some(domain)).approximations(options).unwrap()
}

fn pieces(name: &str) -> Vec<Piece> {
    Model::read(&sample(name), &Control::new()).unwrap().pieces().collect()
}

/// The patch with each control point replaced by its image.
fn moved(piece: &Piece, image: impl Fn(Point3<f64>) -> Point3<f64>) -> Geometry {
    let points = ControlPoints::new(piece.control_points().into_iter().map(image));
    let (mut model, degrees) = (Model::new(), piece.degrees());
    model.add_bezier_patch([degrees[0], degrees[1]], &points.weights(piece.weights())).unwrap();
    model.into()
}

/// Whether the polynomial changes sign within the bound of `point`, along a spread of lines.
fn has_zero_near(fit: &Approximation, point: &Point3<f64>) -> bool {
    let (bound, value) = (fit.bound().unwrap(), fit.value(point));
    let flat = f64::from(fit.dimension() == 3);
    let spiral = (0..200).map(|k| {
        let (height, turn) = (flat * (f64::from(k) / 100.0 - 0.995), f64::from(k) * 2.399963);
        Vector3::new(turn.cos(), turn.sin(), height / (1.0 - height * height).sqrt())
    });
    [fit.gradient(point) * -value.signum()].into_iter().chain(spiral).any(|direction| {
        let step = direction.normalize() * bound / 8.0;
        (1..=8).any(|k| fit.value(&(point + step * f64::from(k))) * value <= 0.0)
    })
}

fn random_model(seed: u64) -> Model {
    let mut random = implicitize_base::random(seed, 0);
    let roughness = [0.03, 0.1, 0.3][seed as usize % 3];
    let mut near = |x: usize, y: usize| {
        Point3::new(x as f64, y as f64, 0.0)
            + Vector3::from_fn(|_, _| 3.0 * roughness * random.random_range(-1.0..1.0))
    };
    let mut grid: Vec<_> = (0..12).map(|k| near(k / 3, k % 3)).collect();
    if seed % 4 == 1 {
        let apex = grid[0];
        grid[..3].fill(apex);
    }
    let triangle: Vec<_> =
        (0..4).flat_map(|i| (0..4 - i).map(move |j| (i, j))).map(|(i, j)| near(i, j)).collect();
    let curve: Vec<_> =
        [(0, 0), (2, 1), (1, 2), (0, 1), (2, 0), (3, 1)].map(|(i, j)| near(i, j).xy()).into();
    let mut weighted = |points: ControlPoints, count| match seed % 2 {
        0 => points.weights((0..count).map(|_| random.random_range(0.5..2.0)).collect::<Vec<_>>()),
        _ => points,
    };
    let mut model = Model::new();
    model.add_bezier_patch([3, 2], &weighted(ControlPoints::new(grid), 12)).unwrap();
    model.add_bezier_triangle(3, &weighted(ControlPoints::new(triangle), 10)).unwrap();
    model.add_bezier_curve(&weighted(ControlPoints::new(curve), 6)).unwrap();
    model
}

#[test]
fn no_sampled_point_lies_beyond_a_bound() {
    let (mut random, mut ratios) = (implicitize_base::random(0, 1), Vec::new());
    for seed in 0..12 {
        let method = if seed % 5 == 4 { Method::Dokken } else { Method::Gradient };
        let options = Options::new().degree(1 + seed as u32 / 3).method(method);
        for fit in Geometry::from(random_model(seed)).approximations(&options).unwrap() {
            let piece = &fit.pieces()[0];
            for k in 0..300 {
                let u: f64 = random.random_range(-0.1..1.1f64).clamp(0.0, 1.0);
                let v = random.random_range(-0.1..1.1f64).clamp(0.0, 1.0);
                let at = [u, if piece.index() == 1 { v * (1.0 - u) } else { v }];
                assert!(has_zero_near(&fit, &piece.point(&at)), "seed {seed}, point {k}: {fit}");
            }
            ratios.push(fit.bound().unwrap() / fit.sampled());
        }
    }
    ratios.sort_by(f64::total_cmp);
    assert!(ratios[0] >= 1.0 && ratios[ratios.len() / 2] < 2.0, "{ratios:?}");
}

#[test]
fn the_best_line_halves_the_height_of_an_arc() {
    let fit = &fits("x = t; y = t^2", "-1..1", &Options::new().degree(1))[0];
    assert!((0.5..0.51).contains(&fit.sampled()) && fit.bound() >= Some(0.5), "{fit}");
    assert!((fit.value(&Point3::new(0.3, 0.0, 0.0)) - 0.5).abs() < 0.01, "positive on the right");
}

#[test]
fn classical_surfaces_come_back_at_their_own_degree() {
    let shapes =
        [("plane.g2", 1), ("sphere.g2", 2), ("cylinder.g2", 2), ("cone.g2", 2), ("torus.g2", 4)];
    for (name, degree) in shapes {
        for fit in read(&sample(name), None)
            .select([0, 1])
            .unwrap()
            .approximations(&Options::new().degree(5))
            .unwrap()
        {
            assert!(fit.degree() == degree && fit.sampled() < 1e-12, "{name}: {fit}");
            assert!(
                fit.bound().unwrap() < if name == "cone.g2" { 1e-5 } else { 1e-9 },
                "{name}: {fit}"
            );
            assert_eq!(fit.has_singular_point(), name == "cone.g2", "{name}: {fit}");
        }
    }
    let octant =
        Geometry::from(pieces("sphere.g2").remove(0)).approximations(&Options::new()).unwrap();
    assert!(
        octant[0].distance(&Point3::new(-0.6, 0.0, 0.8)) < 1e-12,
        "the rest of the unit sphere"
    );
}

#[test]
fn rounded_control_points_bring_no_spurious_factor() {
    let turn = Rotation3::from_euler_angles(0.3, 0.7, 1.1);
    for (name, degree) in [("plane.g2", 1), ("sphere.g2", 2), ("cylinder.g2", 2), ("torus.g2", 4)] {
        let rounded = moved(&pieces(name)[0], |p| (turn * p).map(|x| (x * 1e8).round() / 1e8));
        let fit = &rounded.approximations(&Options::new().degree(5)).unwrap()[0];
        assert!(fit.degree() == degree && fit.sampled() < 2e-8, "{name}: {fit}");
    }
}

#[test]
fn accuracy_survives_a_move_a_turn_and_a_change_of_scale() {
    let (piece, turn) = (&pieces("vase.bpt")[5], Rotation3::from_euler_angles(0.3, 0.7, 1.1));
    let figures = |geometry: Geometry, scale: f64| {
        let fit = &geometry.approximations(&Options::new()).unwrap()[0];
        [fit.sampled() / scale, fit.bound().unwrap() / scale]
    };
    let [sampled, _] = figures(moved(piece, |p| p), 1.0);
    let far = figures(moved(piece, |p| turn * p + Vector3::repeat(1e6)), 1.0);
    for [other, bound] in [far, figures(moved(piece, |p| turn * p * 1e-6), 1e-6)] {
        assert!(
            (other / sampled - 1.0).abs() < 0.05 && bound < 2.0 * sampled,
            "{other} {bound} {sampled}"
        );
    }
}

#[test]
fn a_tolerance_tiles_each_piece() {
    let vase = read(&sample("vase.bpt"), None).select([0, 5]).unwrap();
    let parts = vase.approximations(&Options::new().tolerance(2e-4).max_degree(3)).unwrap();
    let area =
        |fit: &Approximation| fit.domain().unwrap().iter().map(|[a, b]| b - a).product::<f64>();
    assert!(parts.len() > 2 && parts.iter().map(area).sum::<f64>() == 2.0);
    let whole = pieces("vase.bpt");
    for fit in &parts {
        assert!(fit.bound().unwrap() <= 2e-4 && fit.degree() <= 3);
        let corner: Vec<f64> = fit.domain().unwrap().iter().map(|ends| ends[1]).collect();
        assert!(has_zero_near(fit, &whole[fit.pieces()[0].index()].point(&corner)));
    }
}

#[test]
fn a_tolerance_takes_the_lowest_degree() {
    let degree = |tolerance| {
        fits("x = t; y = t^2", "-1..1", &Options::new().tolerance(tolerance))[0].degree()
    };
    assert_eq!([degree(0.6), degree(0.4)], [1, 2]);
}

#[test]
fn a_cycloid_is_covered_through_its_cusps() {
    let parts = fits("x = t - sin(t); y = 1 - cos(t)", "-1..7", &Options::new().tolerance(1e-6));
    for fit in &parts {
        let [from, to] = fit.domain().unwrap()[0];
        assert!(fit.bound().unwrap() <= 1e-6);
        for t in (0..=100).map(|k| from + (to - from) * f64::from(k) / 100.0) {
            assert!(
                has_zero_near(fit, &Point3::new(t - t.sin(), 1.0 - t.cos(), 0.0)),
                "{t}: {fit}"
            );
        }
    }
}

#[test]
fn a_spike_between_the_samples_is_not_hidden() {
    let fit = &fits("x = t; y = t + exp(-(10^5*(t - 0.123456))^2)", "0..1", &Options::new())[0];
    assert!(fit.distance(&Point3::new(0.123456, 1.123456, 0.0)) > 0.7);
    assert!(fit.bound().is_none_or(|bound| bound > 0.7), "{fit}");
    let pole = &fits("x = t; y = 1e-9/(t - 0.123456)", "0..1", &Options::new().degree(1))[0];
    assert_eq!(pole.bound(), None);
}

#[test]
fn space_curves_get_two_crossing_surfaces() {
    type Curve = fn(f64) -> Point3<f64>;
    let curves: [(&str, Curve, [u32; 2], f64); 4] = [
        ("x = t; y = 2*t; z = 1 - t", |t| Point3::new(t, 2.0 * t, 1.0 - t), [1, 1], 1e-12),
        (
            "x = cos(t); y = sin(t); z = cos(t)",
            |t| Point3::new(t.cos(), t.sin(), t.cos()),
            [2, 1],
            1e-11,
        ),
        ("x = t; y = t^2; z = t^3", |t| Point3::new(t, t * t, t * t * t), [2, 2], 1e-11),
        (
            "x = cos(3*t); y = sin(3*t); z = t",
            |t| Point3::new((3.0 * t).cos(), (3.0 * t).sin(), t),
            [3, 3],
            1e-5,
        ),
    ];
    for (text, curve, degrees, accuracy) in curves {
        let fit = &fits(text, "0..1", &Options::new().degree(3))[0];
        assert!(fit.polynomials().map(|q| q.degree()).eq(degrees), "{fit}");
        assert!(fit.bound().unwrap() < accuracy && fit.angle().unwrap() >= 30.0, "{fit}");
        for point in (0..=20).map(|k| curve(f64::from(k) / 20.0)) {
            let gradients: Vec<_> =
                fit.polynomials().map(|q| q.gradient(&point).normalize()).collect();
            assert!(gradients[0].cross(&gradients[1]).norm() > 0.49);
            assert!(fit.polynomials().all(|q| q.value(&point).abs()
                <= 1.01 * fit.bound().unwrap() * q.gradient(&point).norm()));
        }
    }
}

#[test]
fn nodes_and_close_sheets_are_reported() {
    let flags = |text: &str, domain: &str| {
        let fit = &fits(text, domain, &Options::new().degree(3))[0];
        assert!(fit.bound().unwrap() < 1e-5, "{fit}");
        (fit.has_second_sheet(), fit.has_singular_point())
    };
    assert_eq!(flags("x = t^2 - 1; y = t^3 - t", "-1.5..1.5"), (true, true));
    assert_eq!(flags("x = t^2 - 1; y = t^3 - t", "1.5..2"), (false, false));
    assert_eq!(flags("x = cos(t); y = sin(t)/200", "1..2"), (true, false));
}

#[test]
fn a_surface_that_crosses_itself_gets_a_small_bound() {
    let fit =
        &fits("x = u^2 - 1; y = u^3 - u + v/2; z = v", "-1.4..1.5", &Options::new().degree(3))[0];
    assert!(fit.bound().unwrap() < 1e-5 && fit.has_singular_point(), "{fit}");
}

#[test]
fn a_nearly_plane_curve_keeps_its_proof() {
    for height in ["1e-3", "1e-5", "1e-8"] {
        let text = format!("x = cos(t); y = sin(t) + t^3/9; z = {height}*sin(5*t)");
        let fit = &fits(&text, "0..1.5", &Options::new())[0];
        assert!(fit.bound().unwrap() < 1e-5 && fit.angle().unwrap() > 29.0, "{fit}");
    }
}

#[test]
fn joint_and_cloud_fits_find_the_common_shape() {
    let options = Options::new().joint(true);
    let torus = read(&sample("torus.g2"), None).approximations(&options.clone().degree(5)).unwrap();
    assert!(torus.len() == 1 && torus[0].degree() == 4 && torus[0].bound().unwrap() < 1e-10);
    let vase =
        &read(&sample("vase.bpt"), None).select(4..8).unwrap().approximations(&options).unwrap()[0];
    assert!(vase.pieces().iter().all(|piece| has_zero_near(vase, &piece.point(&[0.3, 0.6]))));
    assert!(vase.bound().unwrap() < 0.02, "{vase}");
    for name in ["ellipse.csv", "ellipsoid.xyz"] {
        let fit = &read(&sample(name), None).approximations(&Options::new()).unwrap()[0];
        assert!(fit.degree() == 2 && fit.bound().unwrap() < 2e-9, "{fit}");
    }
}

#[test]
fn peeling_keeps_to_the_inner_monomials() {
    let fit =
        |layers| fits("x = t^2 + t; y = t^5 - 2", "1..2", &Options::new().peel(layers)).remove(0);
    let (exact, inner) = (fit(0), fit(1));
    assert!(exact.degree() == 5 && exact.sampled() < 1e-11, "{exact}");
    // The Newton polygon has the corners x^5 and y^2.
    let terms = inner.polynomials().next().unwrap().terms();
    assert!(
        terms.iter().all(|(e, _)| 2 * e[0] + 5 * e[1] < 10) && inner.bound().unwrap() < 1e-3,
        "{inner}"
    );
}

#[test]
fn the_bernstein_form_is_the_same_polynomial() {
    let options = Options::new().degree(3).basis(Basis::Bernstein);
    let fit =
        &read(&sample("vase.bpt"), None).select([5]).unwrap().approximations(&options).unwrap()[0];
    let (weights, factorial) = ([0.1, 0.2, 0.3, 0.4f64], [1.0, 1.0, 2.0, 6.0]);
    let point: Vector3<f64> =
        fit.simplex().iter().zip(weights).map(|(corner, w)| corner.coords * w).sum();
    let term = |(exponents, c): &(Vec<u32>, f64)| {
        6.0 * c
            * exponents
                .iter()
                .zip(weights)
                .map(|(&e, w)| w.powi(e as i32) / factorial[e as usize])
                .product::<f64>()
    };
    let value: f64 = fit.polynomials().next().unwrap().bernstein_terms().iter().map(term).sum();
    assert!((value - fit.value(&point.into())).abs() < 1e-10 && fit.bound().is_some());
}

#[test]
fn saved_results_read_back_exactly() {
    let options = Options::new().degree(2);
    let vase = read(&sample("vase.bpt"), None).select([0, 1]).unwrap();
    let all = [
        vase.approximations(&options.clone().basis(Basis::Bernstein)).unwrap(),
        vase.approximations(&options.clone().joint(true)).unwrap(),
        read(&sample("ellipse.csv"), None).approximations(&options).unwrap(),
        fits("x = cos(t); y = sin(t); z = t", "0..1", &options),
    ];
    for fit in all.iter().flatten() {
        let (json, point) = (fit.to_json(), Point3::new(0.3, 0.4, 0.0));
        let back = Approximation::from_json(&json).unwrap();
        assert_eq!(
            (back.to_json(), back.value(&point), back.pieces()),
            (json.clone(), fit.value(&point), fit.pieces())
        );
        for (good, bad) in [
            ("\"format\":1", "\"format\":2"),
            ("\"origin\":[", "\"origin\":[1,"),
            ("\"exponents\":[", "\"exponents\":[99"),
        ] {
            assert_eq!(
                Approximation::from_json(&json.replace(good, bad)).unwrap_err().kind(),
                ErrorKind::Input
            );
        }
    }
}

#[test]
fn a_bad_piece_loses_no_other() {
    let (mut model, mut seen) = (Model::new(), Vec::new());
    for end in [Point2::new(1.0, 2.0), Point2::new(0.0, 0.0), Point2::new(3.0, 0.0)] {
        model.add_bezier_curve(&ControlPoints::new([Point2::origin(), end])).unwrap();
    }
    let keep = |result: implicitize::Result<Approximation>| {
        seen.push(
            result.map(|fit| fit.degree()).map_err(|error| error.message().starts_with("piece 1 ")),
        );
        Ok(())
    };
    Geometry::from(model).approximate(&Options::new(), keep).unwrap();
    assert_eq!(seen, [Ok(1), Err(true), Ok(1)]);
}
