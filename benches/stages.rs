//! Each stage of the pipeline on the bicubic patch, and then the whole of it.

use criterion::{BatchSize, Criterion};
use implicitize::export::{self, Language};
use implicitize::{Method, Options, Parametrization, equation};
use implicitize_algebra::{Field, Lifter, Monomials, Poly, Primes, RationalMap};
use implicitize_base::{Control, random};
use implicitize_benches::residues;
use implicitize_evaluation::modular::{Points, monomial_matrix};
use implicitize_evaluation::vanishing::{at_random_points, prove};
use implicitize_interpolation::Settings;
use implicitize_kernel::modular::{Matrix, first_null_vector};
use implicitize_kernel::svd::Factored;
use implicitize_support::{Predictor, predict};
use implicitize_syntax::{Symbols, parse_map};
use nalgebra::DMatrix;

const BICUBIC: &str = include_str!("../data/bicubic.txt");
const WHOLE: [(&str, &str); 3] = [
    ("circle", include_str!("../data/circle.txt")),
    ("ranunculoid", include_str!("../data/ranunculoid.txt")),
    ("bicubic", BICUBIC),
];

fn parse() -> RationalMap {
    parse_map(BICUBIC, &Symbols::default(), &Control::new()).unwrap()
}

fn support(map: &RationalMap) -> Monomials {
    let control = Control::new();
    predict(map, Predictor::Auto, 0, &control).unwrap().polytope.lattice_points(&control).unwrap()
}

/// The first candidate of the modular routes, with no certificate.
fn interpolate(map: &RationalMap) -> Poly {
    let settings = Settings { predictor: Predictor::Auto, seed: 0, control: &Control::new() };
    implicitize_interpolation::equation(map, settings, |poly, _| Ok(Some(poly))).unwrap()
}

fn front(criterion: &mut Criterion) {
    criterion.bench_function("parse", |b| b.iter(parse));
    let map = parse();
    criterion.bench_function("predict", |b| b.iter(|| support(&map)));
}

/// The stages of one prime on the dense route, and the samples that slices need.
fn one_prime(criterion: &mut Criterion) {
    let (map, control) = (parse(), Control::new());
    let support = support(&map);
    let map = map.modulo(&Primes::new(&[]).next().unwrap()).unwrap();
    let (field, count) = (map.field(), support.len());
    let sample = || Points::random(&map, count, &mut random(0, 0));
    criterion.bench_function("sample/anywhere", |b| b.iter(sample));
    let planes = [(0, residues(field, count, 1))];
    criterion.bench_function("sample/on planes", |b| {
        b.iter(|| Points::on_sections(&map, count, &planes, &mut random(0, 0)).unwrap());
    });
    let points = sample();
    let fill = || Matrix::from_columns(count, monomial_matrix(&points, 0..count, &support));
    criterion.bench_function("fill", |b| b.iter(fill));
    criterion.bench_function("eliminate", |b| {
        let solve = |matrix| first_null_vector(field, matrix, &control).unwrap().unwrap();
        b.iter_batched(fill, solve, BatchSize::PerIteration);
    });
}

/// The numerical kernel of a random matrix of the size of the bicubic's.
fn svd(criterion: &mut Criterion) {
    let (field, columns) = (Field::new((1 << 31) - 1), support(&parse()).len());
    let entries = residues(field, 2 * columns * columns, 0).into_iter();
    let centred = entries.map(|x| x as f64 / field.modulus() as f64 - 0.5);
    let mut matrix = DMatrix::from_iterator(2 * columns, columns, centred);
    matrix.set_column(columns - 1, &(matrix.column(0) + matrix.column(1)));
    let factor = || Factored::new(matrix.clone(), &Control::new()).unwrap().unwrap();
    let mut group = criterion.benchmark_group("svd");
    group.sample_size(10);
    group.bench_function("null vector", |b| {
        b.iter(|| factor().null_vector(columns).unwrap().entries().to_vec());
    });
    group.bench_function("singular values", |b| b.iter(|| factor().singular_values().unwrap()));
}

fn back(criterion: &mut Criterion) {
    let map = parse();
    criterion.bench_function("interpolate", |b| b.iter(|| interpolate(&map)));
    let poly = interpolate(&map);
    let image = |field: Field| {
        let scale = field.inv(field.reduce_big(&poly.coefficients()[0]));
        let residue = |c| field.mul(scale, field.reduce_big(c));
        (field, poly.coefficients().iter().map(residue).collect::<Vec<_>>())
    };
    let images: Vec<_> = Primes::new(&[]).take(20).map(|prime| image(prime.field)).collect();
    let reconstruct = || {
        let mut lifter = Lifter::new(poly.coefficients().len());
        images.iter().find_map(|(field, image)| {
            lifter.push(*field, image);
            lifter.reconstruct()
        })
    };
    criterion.bench_function("reconstruct", |b| b.iter(|| reconstruct().unwrap()));
    let (polys, control) = ([poly.primitive()], Control::new());
    criterion.bench_function("certify/random points", |b| {
        b.iter(|| at_random_points(&map, &polys, &control).unwrap());
    });
    criterion
        .bench_function("certify/proof", |b| b.iter(|| prove(&map, &polys, &control).unwrap()));
    let answer = equation(&BICUBIC.parse().unwrap(), &Options::new()).unwrap();
    criterion.bench_function("print/text", |b| {
        b.iter(|| export::write(answer.polynomials(), Language::Text).unwrap());
    });
    criterion.bench_function("print/json", |b| b.iter(|| answer.to_json()));
}

fn whole(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("whole");
    group.sample_size(10);
    let variants = [("auto", Options::new()), ("svd", Options::new().method(Method::Svd))];
    for (name, text) in WHOLE {
        for (variant, options) in &variants {
            group.bench_function(format!("{name}/{variant}"), |b| {
                b.iter(|| equation(&text.parse::<Parametrization>().unwrap(), options).unwrap());
            });
        }
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for bench in [front, one_prime, svd, back, whole] {
        bench(&mut criterion);
    }
    criterion.final_summary();
}
