//! The floating-point route against known equations and against the modular one.

use implicitize::nalgebra::{Complex, DMatrix};
use implicitize::support::Predictor;
use implicitize::svd::*;
use implicitize::{
    Control, ErrorKind, Event, Method, Named, Options, Parametrization, Result, equation,
};
use rand::Rng;
use std::sync::{Arc, Mutex};

const CARDIOID: &str = "x = 2cos(t) - cos(2t); y = 2sin(t) - sin(2t)";
const CARDIOID_EQUATION: &str = "x^4 + 2*x^2*y^2 + y^4 - 6*x^2 - 6*y^2 + 8*x - 3";
const RANUNCULOID: &str = "x = 6cos(t) - cos(6t); y = 6sin(t) - sin(6t)";

fn parse(text: &str) -> Parametrization {
    text.parse().unwrap()
}

fn by_svd(text: &str, options: Options) -> Result<String> {
    let answer = equation(&parse(text), &options.method(Method::Svd))?;
    assert_eq!(answer.method(), Method::Svd);
    Ok(answer.to_string())
}

fn with(recipe: Recipe) -> Options {
    Options::new().recipe(recipe)
}

fn assert_agrees(text: &str, options: Options) {
    let modular = equation(&parse(text), &Options::new().method(Method::Modular)).unwrap();
    assert_eq!(by_svd(text, options), Ok(modular.to_string()), "{text}");
}

#[test]
fn every_strategy_and_form_finds_the_cardioid() {
    for &sampling in Sampling::ALL {
        for &angles in Angles::ALL {
            let recipe = Recipe::new().sampling(sampling).angles(angles);
            assert_eq!(by_svd(CARDIOID, with(recipe)).unwrap(), CARDIOID_EQUATION);
        }
    }
    let plain = Recipe::new().rows(1.0).scaling(Scaling::Raw).refine(0);
    assert_eq!(by_svd(CARDIOID, with(plain)).unwrap(), CARDIOID_EQUATION);
}

#[test]
fn random_maps_agree_with_the_modular_route() {
    let mut random = implicitize_base::random(7, 0);
    for case in 0..36 {
        let (coordinates, basis): (&[&str], &[&str]) = match case % 4 {
            0 => (&["x", "y"], &["t^5", "t^4", "t^2", "t", "1"]),
            1 => (&["x", "y"], &["cos(2t)", "sin(t)", "cos(t)", "1"]),
            2 => (&["x", "y", "z"], &["s*t", "s^2", "s", "t", "1"]),
            _ => (&["x", "y"], &["t^4", "a*t^2", "1"]),
        };
        let mut sum = || {
            let terms =
                basis.iter().map(|b| format!("({})*{b}", 2 * random.random_range(-9..9) + 1));
            terms.collect::<Vec<_>>().join(" + ")
        };
        let below = if case % 3 == 0 { "7".into() } else { sum() };
        let lines: Vec<_> =
            coordinates.iter().map(|x| format!("{x} = ({})/({below})", sum())).collect();
        let columns = if case % 5 == 0 { Columns::Predicted } else { Columns::Terms };
        assert_agrees(&lines.join("\n"), with(Recipe::new().columns(columns)).seed(case));
    }
}

#[test]
fn awkward_maps_agree_with_the_modular_route() {
    for text in [
        RANUNCULOID,
        "x = 0; y = t",
        "x = 3; y = t^2",
        "x = (s + t)^2; y = (s + t)^3 + 1",
        "x = 1/(t^4 - 1); y = t/(t^2 + 1)",
        "x = 10^400 t^2 + 1; y = t^3/7^300 + 10^-200 t",
        "x = (t/1000)^6 + t/1000; y = (t/1000)^7 - 3",
        "x = sqrt(2) cos(t) + 1; y = sin(t) + sqrt(3) cos(t)",
        "x = s^7 t^3; y = s^2 t^11; z = s^5 + t^4",
        "x = cosh(t); y = t^(1/2); z = exp(t) + t",
    ] {
        assert_agrees(text, Options::new());
    }
}

#[test]
fn a_support_with_room_for_multiples_gives_the_minimal_equation() {
    let predicted =
        |predictor| with(Recipe::new().columns(Columns::Predicted)).predictor(predictor);
    let sphere = "x = (1-s^2-t^2)/(1+s^2+t^2); y = 2s/(1+s^2+t^2); z = 2t/(1+s^2+t^2)";
    for predictor in [Predictor::Resultant, Predictor::Simplex, Predictor::Box] {
        assert_eq!(by_svd(sphere, predicted(predictor)).unwrap(), "x^2 + y^2 + z^2 - 1");
        assert_eq!(by_svd("x = t^2; y = t^4 + 1", predicted(predictor)).unwrap(), "x^2 - y + 1");
        assert_agrees("x = sqrt(2) t^2; y = t^4 + 1 + t^2", predicted(predictor));
    }
}

#[test]
fn a_refusal_gives_the_gap_and_the_digits() {
    let poor = Recipe::new().scaling(Scaling::Raw).sampling(Sampling::Integers);
    let error = by_svd(RANUNCULOID, with(poor.angles(Angles::HalfAngle))).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoAnswer);
    assert!(
        ["corank", "sigma_1/sigma_(m-1)", "digits"].iter().all(|&w| error.message().contains(w))
    );
    // Only an equilibrated matrix can hold entries of this size.
    assert!(by_svd("x = 10^400 t; y = t^2", with(Recipe::new())).is_ok());
    let raw = with(Recipe::new().scaling(Scaling::Raw).sampling(Sampling::Integers));
    assert!(by_svd("x = 10^400 t; y = t^2", raw).unwrap_err().message().contains("range"));
}

#[test]
fn bad_recipes_and_limits_are_errors() {
    for recipe in [
        Recipe::new().rows(0.5),
        Recipe::new().rows(f64::NAN),
        Recipe::new().columns(Columns::Products),
    ] {
        assert_eq!(by_svd(CARDIOID, with(recipe)).unwrap_err().kind(), ErrorKind::Input);
    }
    let options = with(Recipe::new().rows(1000.0)).control(Control::new().max_memory(20 << 20));
    assert_eq!(by_svd(RANUNCULOID, options).unwrap_err().kind(), ErrorKind::Limit);
}

/// The same value for every variable of sample `k`.
struct Listed(fn(usize) -> f64);

impl Strategy for Listed {
    fn name(&self) -> &str {
        "listed"
    }

    fn samples(&self, request: &mut Request) -> DMatrix<Complex<f64>> {
        DMatrix::from_fn(request.count(), request.variables(), |k, _| self.0(k).into())
    }
}

#[test]
fn samples_at_and_near_poles_are_replaced() {
    let run = |value| {
        by_svd("x = 1/(t - 1); y = t", with(Recipe::new().rows(1.0).sampling(Listed(value))))
    };
    let partly = |k| [1.0, 1.0 + 1e-14, f64::NAN, k as f64][k % 4];
    assert_eq!(run(partly).unwrap(), "x*y - x - 1");
    assert!(run(|_| 1.0 + 1e-9).unwrap_err().message().contains("poles"));
}

#[test]
fn the_numerical_equation_is_labelled_and_rounded() {
    let ellipse = parse("x = cos(t); y = sin(t)/sqrt(3) + sqrt(2)");
    for columns in [Columns::Terms, Columns::Predicted] {
        let found = numerical_equation(&ellipse, &with(Recipe::new().columns(columns))).unwrap();
        let expected = [([2, 0], 1.0), ([0, 2], 3.0), ([0, 1], -72f64.sqrt()), ([0, 0], 5.0)];
        assert!(found.terms().eq(expected.iter().map(|(e, c)| (&e[..], *c))), "{found}");
        assert!(
            found.to_string().starts_with("# numerical: not certified, about 15 correct digits\n")
        );
    }
}

#[test]
fn the_claimed_digits_are_there() {
    let curve = parse(RANUNCULOID);
    let exact = equation(&curve, &Options::new()).unwrap();
    for &sampling in Sampling::ALL {
        for (&angles, &scaling) in
            Angles::ALL.iter().flat_map(|a| Scaling::ALL.iter().map(move |s| (a, s)))
        {
            for steps in [0, 1, 400] {
                let recipe = Recipe::new().sampling(sampling).angles(angles).scaling(scaling);
                let found = numerical_equation(&curve, &with(recipe.refine(steps))).unwrap();
                let pairs = found.terms().zip(exact.polynomials()[0].terms());
                let errors =
                    pairs.map(|((_, c), term)| (c / term.coefficient.to_f64() - 1.0).abs());
                let allowed = 10f64.powi(-(found.digits() as i32));
                assert!(found.digits() == 0 || errors.fold(0.0, f64::max) <= allowed, "{found}");
            }
        }
    }
}

/// The answer on predicted columns alone, with the details of the work.
fn independent(text: &str) -> (String, Vec<String>) {
    let details = Arc::new(Mutex::new(Vec::new()));
    let kept = details.clone();
    let control = Control::new().observe(move |event| {
        if let Event::Detail(text) = event {
            kept.lock().unwrap().push(text.to_owned());
        }
    });
    let options = with(Recipe::new().columns(Columns::Predicted)).control(control);
    let answer = by_svd(text, options).unwrap();
    let details = details.lock().unwrap().clone();
    (answer, details)
}

#[test]
fn the_degree_is_found_far_below_its_bound() {
    // The map covers its image 36 times, so volumes predict the degree 72.
    let (u, v) = ("(s^6 + t + 1)", "(t^6 + s*t + s)");
    let text = format!("x = {u} + {v}; y = {u} - {v}; z = 4*{u}*{v} + 1");
    let (answer, details) = independent(&text);
    assert_eq!(answer, "x^2 - y^2 - z + 1");
    assert!(details.iter().any(|line| line.contains("up to degree 2,")), "{details:?}");
}

#[test]
fn long_coefficients_of_a_dense_surface_are_refined_and_proved_minimal() {
    let text =
        "x = s^3 + 7t^3 + 11s*t - 5s + 1; y = 13s^2*t - t^3 + 17t^2 + s; z = s*t^2 + 19s^3 - 23t";
    let (answer, details) = independent(text);
    assert_eq!(answer, equation(&parse(text), &Options::new()).unwrap().to_string());
    assert!(details.iter().any(|line| line.starts_with("refinement step")), "{details:?}");
}

#[test]
fn other_images_get_the_reduced_basis_up_to_a_degree() {
    for (text, degree) in [
        ("x = t; y = t^2; z = t^3", 3),
        ("x = cos(t); y = sin(t); z = cos(2t) + 1/3", 3),
        ("x = t^3 + t; y = t^4 - 2; z = t^5 + t^2", 4),
        ("x = sqrt(2) t; y = t^2 + 1; z = t^3", 2),
        ("a = s; b = t; c = s^2; d = s*t; e = t^2", 2),
        ("x = t^3 + t; y = t^4; z = t^5", 1),
    ] {
        let options = Options::new().max_degree(degree);
        let modular = equation(&parse(text), &options).unwrap();
        assert_eq!(by_svd(text, options), Ok(modular.to_string()), "{text}");
    }
}

#[test]
fn roots_of_unity_keep_the_monomials_of_a_surface_apart() {
    for seed in 0..20 {
        let recipe = Recipe::new().sampling(Sampling::RootsOfUnity).columns(Columns::Predicted);
        let options = with(recipe).predictor(Predictor::Simplex).seed(seed);
        assert_eq!(by_svd("x = s; y = t; z = s^3 - 3s*t^2", options).unwrap(), "x^3 - 3*x*y^2 - z");
    }
}
