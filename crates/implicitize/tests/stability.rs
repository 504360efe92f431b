//! The stability study: its plan, its outcomes, and their merging.

use implicitize::stability::{Outcome, Report, Status, Study, Trial};
use implicitize::support::Predictor;
use implicitize::svd::{Sampling, Scaling};
use implicitize::{ErrorKind, Named, Parametrization};

fn parse(text: &str) -> Parametrization {
    text.parse().unwrap()
}

fn timeless(report: &Report) -> Vec<Outcome> {
    let mut outcomes = report.outcomes().to_vec();
    outcomes.iter_mut().for_each(|outcome| outcome.seconds = 0.0);
    outcomes
}

#[test]
fn trials_run_alone_and_in_any_order_give_the_same_report() {
    let inputs = [("a", &parse("x = cos(t); y = sin(2t)")), ("b", &parse("x = t^2; y = t^3 + t"))];
    let study = Study::new().trials(2).seed(u64::MAX);
    let remote = |trial: &Trial| {
        let trial = Trial::from_json(&trial.to_json()).unwrap();
        let input = inputs.iter().find(|input| input.0 == trial.input).unwrap().1;
        Outcome::from_json(&Study::new().run_trial(&trial, input).unwrap().to_json()).unwrap()
    };
    let plan = study.plan(inputs).unwrap();
    let merged = Report::new(plan.iter().rev().chain(&plan[..3]).map(remote));
    assert_eq!(timeless(&merged), timeless(&study.run(inputs).unwrap()));
    assert!(merged.summaries().iter().all(|summary| summary.trials == 2));
}

#[test]
fn lists_multiply_and_the_default_changes_one_choice_at_a_time() {
    let circle = parse("x = cos(t); y = sin(t)");
    let count = |study: Study| study.trials(1).plan([("circle", &circle)]).unwrap().len();
    let strategies = Sampling::ALL.len();
    assert_eq!(count(Study::new()), strategies + 1 + 2 + 1 + 1 + 4);
    assert_eq!(count(Study::new().rows([1.0, 3.0, 1.0]).refine([0, 1, 2])), strategies * 6);
    assert_eq!(count(Study::new().strategy(Sampling::Coprime).full(true)), 2 * 3 * 2 * 2 * 5);
    for wrong in [Study::new().trials(0), Study::new().rows([0.0])] {
        assert_eq!(wrong.plan([("circle", &circle)]).unwrap_err().kind(), ErrorKind::Input);
    }
    let vast = Study::new().trials(usize::MAX).plan([("circle", &circle)]);
    assert_eq!(vast.unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn overflow_and_failure_are_results() {
    let surface = parse("x = 10^400 s; y = t; z = s^2 + t^2");
    let status = |study: Study| {
        let report = study.strategy(Sampling::Integers).trials(1).run([("it", &surface)]).unwrap();
        assert!(
            report.to_svg().contains("</svg>") && report.to_string().contains("recommendation")
        );
        report.outcomes()[0].status
    };
    assert_eq!(status(Study::new().scalings([Scaling::Raw])), Status::Overflow);
    assert_eq!(status(Study::new().scalings([Scaling::Equilibrated])), Status::Certified);
    assert_eq!(status(Study::new().predictors([Predictor::Curve])), Status::Failed);
    assert_eq!(status(Study::new().max_columns(2)), Status::TooLarge);
}

#[test]
fn the_default_recipe_is_recommended_on_the_ranunculoid() {
    let curve = parse("x = 6cos(t) - cos(6t); y = 6sin(t) - sin(6t)");
    let report = Study::new().scalings([Scaling::Raw, Scaling::Equilibrated]).trials(2);
    let report = report.run([("ranunculoid", &curve)]).unwrap();
    let best = report.recommendation().unwrap();
    assert_eq!(
        (best.sampling.parse(), best.scaling),
        (Ok(Sampling::default()), Scaling::default())
    );
}

#[test]
fn a_label_stays_text() {
    let report = Study::new().trials(1).run([("=1+1,\"<b>\"", &parse("x = t; y = t^2"))]).unwrap();
    assert!(report.to_csv().lines().nth(1).unwrap().starts_with("\"'=1+1,\"\"<b>\"\"\",annulus,"));
    assert!(report.to_svg().contains(">=1+1,\"&lt;b&gt;\"</text>"));
}

#[test]
fn each_digit_of_noise_costs_a_digit_and_the_picture_shows_it() {
    let curve = parse("x = t^3 + t; y = t^4 - 2t");
    let study = Study::new().strategy(Sampling::Annulus).noise([1e-12, 1e-9, 1e-6]).trials(3);
    let report = study.run([("quartic", &curve)]).unwrap();
    for summary in report.summaries() {
        let lost = -summary.setting.noise.log10() - summary.digits.unwrap();
        assert!((-1.0..2.0).contains(&lost) && summary.corank == Some(1), "{summary:?}");
    }
    assert!(report.to_svg().contains("relative noise"));
    let wrong = Study::new().noise([-1.0]).plan([("quartic", &curve)]);
    assert_eq!(wrong.unwrap_err().kind(), ErrorKind::Input);
}
