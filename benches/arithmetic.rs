//! The modular kernels on random input. Throughput counts multiply-adds, or else lanes.

use criterion::{BatchSize, BenchmarkId, Criterion, Throughput};
use implicitize_algebra::roots::one_root_each;
use implicitize_algebra::vector;
use implicitize_base::{Control, random};
use implicitize_benches::{peak_multiply_adds, random_matrix, residues, working_field};
use implicitize_kernel::modular::{mul, null_space};

/// The number of monomials of degree 18 in three variables.
const LANES: usize = 1330;

fn products(criterion: &mut Criterion) {
    let (field, mut group) = (working_field(), criterion.benchmark_group("multiply-add"));
    group.throughput(Throughput::Elements(peak_multiply_adds(field)));
    group.bench_function("peak", |b| b.iter(|| peak_multiply_adds(field)));
    let matrix = random_matrix(field, 384, 384);
    group.throughput(Throughput::Elements(384u64.pow(3)));
    group.bench_function("matrix product", |b| b.iter(|| mul(field, &matrix, &matrix)));
}

fn slices(criterion: &mut Criterion) {
    let (field, mut group) = (working_field(), criterion.benchmark_group("slices"));
    let [mut a, x, y] = [0, 1, 2].map(|stream| residues(field, LANES, stream));
    group.throughput(Throughput::Elements(LANES as u64));
    group.bench_function("mul", |b| b.iter(|| vector::mul(field, &mut a, &x, &y)));
    group.bench_function("cross", |b| b.iter(|| vector::cross(field, &mut a, &x, &y, &y)));
    group.bench_function("dot", |b| b.iter(|| vector::dot(field, &x, &y)));
    group.bench_function("invert", |b| b.iter(|| vector::invert(field, &mut a)));
}

fn roots(criterion: &mut Criterion) {
    let (field, mut group) = (working_field(), criterion.benchmark_group("roots"));
    group.throughput(Throughput::Elements(LANES as u64));
    for degree in [2, 3, 5, 10] {
        let coefficients: Vec<_> = (0..=degree).map(|k| residues(field, LANES, k)).collect();
        group.bench_function(BenchmarkId::from_parameter(degree), |b| {
            b.iter(|| one_root_each(field, &coefficients, &mut random(0, 0)));
        });
    }
}

fn eliminate(criterion: &mut Criterion) {
    let (field, mut group) = (working_field(), criterion.benchmark_group("eliminate"));
    let control = Control::new();
    group.sample_size(20);
    for columns in [28, 190, 561, LANES] {
        let matrix = random_matrix(field, columns - 1, columns);
        group.throughput(Throughput::Elements(columns.pow(3) as u64 / 3));
        group.bench_function(BenchmarkId::from_parameter(columns), |b| {
            let solve = |matrix| null_space(field, matrix, &control).unwrap();
            b.iter_batched(|| matrix.clone(), solve, BatchSize::PerIteration);
        });
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for bench in [products, slices, roots, eliminate] {
        bench(&mut criterion);
    }
    criterion.final_summary();
}
