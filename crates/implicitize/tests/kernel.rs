//! Kernels, checked against their stated convention and against known equations.

use implicitize::kernel::{Kernel, Options, SupportAs, kernel};
use implicitize::nalgebra::{Complex, DMatrix};
use implicitize::svd::{Angles, Columns, Recipe, Sampling};
use implicitize::{Control, ErrorKind, Event, Named, Result, Source};
use std::sync::{Arc, Mutex};

const CIRCLE: &str = "x = cos(t); y = sin(t)";
const FOLIUM: &str = "x = 3t/(1 + t^3); y = 3t^2/(1 + t^3)";

fn run(text: &str, options: Options) -> Result<Kernel> {
    kernel(&text.parse().unwrap(), &options)
}

fn noting(text: &str, options: Options) -> (Kernel, String) {
    let notes = Arc::new(Mutex::new(String::new()));
    let sink = notes.clone();
    let control = Control::new().observe(move |event| {
        if let Event::Note(note) = event {
            sink.lock().unwrap().push_str(note);
        }
    });
    let kernel = run(text, options.control(control)).unwrap();
    let notes = notes.lock().unwrap().clone();
    (kernel, notes)
}

fn support_file(text: &str) -> Options {
    Options::new().support_file(Source::new(text))
}

#[test]
fn the_matrix_is_what_the_convention_says() {
    for (&sampling, &angles) in Sampling::ALL.iter().zip(Angles::ALL.iter().cycle()) {
        let recipe = Recipe::new().sampling(sampling).angles(angles);
        let found = run("x = a cos(t/2); y = 100 sin(t)", Options::new().recipe(recipe)).unwrap();
        let (samples, origins) = (found.samples(), found.row_samples());
        for (i, &k) in origins.iter().enumerate() {
            let (t, a) = (samples[(k, 0)], samples[(k, 1)]);
            let point = [a * (t / 2.0).cos(), t.sin() * 100.0, a];
            for (j, exponents) in found.support().enumerate() {
                let value: Complex<f64> =
                    point.iter().zip(exponents).map(|(x, &e)| x.powu(e)).product();
                let value =
                    value * ((found.row_scaling()[i] + found.column_scaling()[j]) as f64).exp2();
                let part = if i > 0 && origins[i - 1] == k { value.im } else { value.re };
                assert!((part - found.matrix()[(i, j)]).abs() < 1e-11, "{sampling}");
            }
        }
    }
}

#[test]
fn the_whole_kernel_of_a_wide_support_is_the_multiples_of_the_equation() {
    let options = support_file("(0,0), (4,0), (0,4)").support_as(SupportAs::Vertices);
    let found = run(CIRCLE, options).unwrap();
    assert_eq!((found.support().len(), found.corank(), found.equations()), (15, 6, 6));
    assert!((found.vectors().tr_mul(found.vectors()) - DMatrix::identity(6, 6)).norm() < 1e-13);
    let monomials = found.support().map(|e| 0.6f64.powi(e[0] as i32) * 0.8f64.powi(e[1] as i32));
    assert!((DMatrix::from_iterator(1, 15, monomials) * found.coefficients()).norm() < 1e-13);
}

#[test]
fn given_points_keep_their_order() {
    let found = run(FOLIUM, support_file("y x\n1 1\n0 3\n3 0\n1 1\n")).unwrap();
    assert_eq!(found.column_names(), ["x*y", "x^3", "y^3"]);
    let c = found.coefficients();
    assert!((c[0] / c[1] + 3.0).abs() < 1e-13 && (c[2] / c[1] - 1.0).abs() < 1e-13);
}

#[test]
fn vertices_are_recognized_with_a_note() {
    let (shifted, corners) = ("x = cos(t) + 2; y = sin(t)", "0 0\n2 0\n0 2");
    let (found, notes) = noting(shifted, support_file(corners));
    assert_eq!((found.support().len(), found.equations()), (6, 1));
    assert!(notes.contains("read as the vertices"));
    let saved = r#"{"variables": ["y", "x"], "vertices": [[0, 0], [2, 0], [0, 3]]}"#;
    assert!(run(shifted, support_file(saved)).unwrap().column_names().contains(&"x^3".into()));
    assert!(run(shifted, support_file(corners).support_as(SupportAs::Points)).is_err());
}

#[test]
fn a_support_with_no_equation_is_called_so_even_if_the_matrix_is_singular() {
    let line = || Options::new().support([[0, 0], [1, 0], [0, 1]]);
    let two = DMatrix::from_column_slice(2, 1, &[0.0, 1.0].map(Complex::from));
    for options in [line(), line().samples(&two)] {
        let error = run(CIRCLE, options).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NoAnswer);
        assert!(error.message().contains("holds no equation"));
    }
    let (found, notes) = noting(CIRCLE, line().samples(&two).vectors(1));
    assert_eq!((found.corank(), found.equations()), (1, 0));
    assert!(notes.contains("holds no equation") && notes.contains("2 of the 3 rows"));
}

#[test]
fn given_samples_are_used_as_they_are() {
    let samples = Source::new("t\n0\n-1\n1/2\n2+1i\n(3-0.5j)\n");
    let (found, notes) = noting(FOLIUM, Options::new().samples_file(samples));
    assert!(notes.contains("the first is number 2"));
    assert_eq!(found.row_samples(), [0, 1, 2, 2, 3, 3]);
    assert_eq!(found.samples()[2], Complex::new(2.0, 1.0));
    assert!((found.points()[(1, 0)] - 4.0 / 3.0).norm() < 1e-15);
}

#[test]
fn an_angle_is_given_in_radians_whatever_its_form() {
    for &angles in Angles::ALL {
        let options = Options::new().samples_file(Source::new("pi/3\n1\n2\n3\n4\n5"));
        let found = run(CIRCLE, options.recipe(Recipe::new().angles(angles))).unwrap();
        assert!((found.points()[(0, 0)] - 0.5).norm() < 1e-15);
        assert_eq!((found.matrix().nrows(), found.corank()), (6, 1));
    }
}

#[test]
fn a_saved_kernel_gives_back_its_support_and_samples() {
    let first = run(FOLIUM, Options::new()).unwrap();
    let saved = Source::new(first.to_json());
    let options = Options::new().support_file(saved.clone()).samples_file(saved).seed(9);
    assert_eq!(run(FOLIUM, options).unwrap().matrix(), first.matrix());
}

#[test]
fn products_give_the_equation_beside_their_identities() {
    let products = || Options::new().recipe(Recipe::new().columns(Columns::Products));
    assert_eq!(run(FOLIUM, products()).unwrap().matrix().ncols(), 5);
    let cardioid = run("x = 2cos(t) - cos(2t); y = 2sin(t) - sin(2t)", products()).unwrap();
    let equation = "1.0*x^4 + 2.0*x^2*y^2 + 1.0*y^4 - 6.0*x^2 - 6.0*y^2 + 8.0*x - 3.0";
    assert_eq!(cardioid.equations(), 1);
    assert!(cardioid.to_string().ends_with(equation), "{cardioid}");
}

#[test]
fn a_space_curve_takes_a_given_support() {
    let (cubic, corners) = ("x = t; y = t^2; z = t^3", "0 0 0\n2 0 0\n0 2 0\n0 0 2");
    assert_eq!(run(cubic, Options::new()).unwrap_err().kind(), ErrorKind::NoAnswer);
    assert_eq!(run(cubic, support_file(corners)).unwrap().equations(), 3);
}

#[test]
fn bad_files_are_named_input_errors() {
    for text in ["", "1 2 3", "1 -2", "1 2.5", r#"{"points": [[1]]}"#, r#"{"points": 3}"#, r#"{"a"#]
    {
        assert_eq!(run(CIRCLE, support_file(text)).unwrap_err().kind(), ErrorKind::Input, "{text}");
    }
    for text in ["", "1 2", "1\nnan", "1\n1/0", "-1"] {
        let options = Options::new().samples_file(Source::new(text));
        assert_eq!(run(FOLIUM, options).unwrap_err().kind(), ErrorKind::Input, "{text}");
    }
    let vast = support_file("0 0\n900000 0\n0 900000").support_as(SupportAs::Vertices);
    assert_eq!(run(CIRCLE, vast).unwrap_err().kind(), ErrorKind::Limit);
}
