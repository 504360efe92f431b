use super::*;
use implicitize_algebra::vector::simd::InstructionSet;
use implicitize_base::{ErrorKind, Random, random};
use rand::Rng;
use rand::seq::SliceRandom;

const PRIMES: [u64; 5] = [3, (1 << 31) - 1, (1 << 48) + 21, (1 << 49) - 81, (1 << 62) - 57];

fn build(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> u64) -> Matrix {
    let mut matrix = Matrix::zeros(rows, columns);
    for j in 0..columns {
        matrix.column_mut(j).iter_mut().enumerate().for_each(|(i, value)| *value = entry(i, j));
    }
    matrix
}

fn schoolbook(field: Field, a: &Matrix, b: &Matrix) -> Matrix {
    let transposed = build(a.columns(), a.rows(), |i, j| a.column(i)[j]);
    build(a.rows(), b.columns(), |i, j| field.dot(transposed.column(i), b.column(j)))
}

/// Independent columns, as shuffled rows of a product of triangles, and the determinant if square.
fn independent(
    field: Field,
    (rows, columns): (usize, usize),
    density: f64,
    random: &mut Random,
) -> (Matrix, u64) {
    let mut entry = |i: usize, j: usize| {
        if i == j || i > j && random.random_bool(density) { field.random(random) } else { 0 }
    };
    let lower = build(rows, columns, &mut entry);
    let upper = build(columns, columns, |i, j| entry(j, i));
    let mut order: Vec<usize> = (0..rows).collect();
    order.shuffle(random);
    let inversions = (0..rows).flat_map(|i| (0..i).map(move |k| (k, i)));
    let odd = inversions.filter(|&(k, i)| order[k] > order[i]).count() % 2 == 1;
    let diagonal = (0..columns).map(|j| field.mul(lower.column(j)[j], upper.column(j)[j]));
    let determinant = diagonal.fold(if odd { field.neg(1) } else { 1 }, |a, b| field.mul(a, b));
    let product = schoolbook(field, &lower, &upper);
    (build(rows, columns, |i, j| product.column(j)[order[i]]), determinant)
}

/// Plants a reduced null space, with the dependent columns in random places, and finds it again.
fn check_planted(field: Field, [rows, columns, rank]: [usize; 3], density: f64, seed: u64) {
    let (mut random, control) = (random(seed, 0), Control::new());
    let mut is_pivot: Vec<bool> = (0..columns).map(|j| j < rank).collect();
    is_pivot.shuffle(&mut random);
    let (mut reduced, mut pivots, mut basis) = (Matrix::zeros(rank, columns), vec![], vec![]);
    for (j, &is_pivot) in is_pivot.iter().enumerate() {
        if is_pivot {
            reduced.column_mut(j)[pivots.len()] = 1;
            pivots.push(j);
            continue;
        }
        let mut relation = vec![0; j];
        for (k, &pivot) in pivots.iter().enumerate() {
            relation[pivot] = random.random_range(0..field.modulus());
            reduced.column_mut(j)[k] = field.neg(relation[pivot]);
        }
        relation.push(1);
        basis.push(relation);
    }
    let left = independent(field, (rows, rank), density, &mut random).0;
    let matrix = schoolbook(field, &left, &reduced);
    let case = format!("{field:?}: {rows} by {columns} of rank {rank}");
    let first = first_null_vector(field, matrix.clone(), &control).unwrap();
    assert_eq!(first.as_ref(), basis.first(), "{case}");
    assert_eq!(null_space(field, matrix, &control).unwrap(), basis, "{case}");
}

#[test]
fn products_match_the_schoolbook_on_every_instruction_set() {
    let mut random = random(1, 0);
    for field in PRIMES.map(Field::new) {
        let p = field.modulus();
        for (rows, depth, columns) in [(1, 1, 1), (9, 25, 3), (17, 8, 5), (203, MAX_DEPTH, 6)] {
            for extreme in [None, Some(p / 2), Some(p / 2 + 1), Some(p - 1)] {
                let mut entry = |_, _| extreme.unwrap_or_else(|| field.random(&mut random));
                let (a, b) = (build(rows, depth, &mut entry), build(depth, columns, &mut entry));
                let (c, product) = (build(rows, columns, &mut entry), schoolbook(field, &a, &b));
                let sum =
                    build(rows, columns, |i, j| field.add(c.column(j)[i], product.column(j)[i]));
                for set in InstructionSet::available() {
                    let mut found = c.clone();
                    let (left, right, target) =
                        (a.view(), Right::Apart(b.view()), found.data_mut());
                    let (stride, rows, accumulate) = (rows, 0..rows, true);
                    set.run(
                        field,
                        Product { left, right, depth, target, stride, rows, accumulate },
                    );
                    assert_eq!(found, sum, "{set:?} {field:?}");
                }
            }
        }
    }
}

#[test]
fn pivot_squares_are_inverted_on_every_instruction_set() {
    for field in PRIMES.map(Field::new) {
        let (square, _) = independent(field, (8, 8), 0.4, &mut random(2, 0));
        for set in InstructionSet::available() {
            let (panel, scratch) = (square.view(), &mut Vec::new());
            let pivots =
                set.run(field, pivot::Search { field, panel, rows: 8, columns: 8, scratch });
            let mut swapped = square.clone();
            pivots.swaps.iter().enumerate().for_each(|(k, &other)| swapped.swap_rows(k, other));
            let inverse = Matrix::from_columns(8, pivots.inverse.concat());
            let minus_identity = build(8, 8, |i, j| field.neg(u64::from(i == j)));
            assert_eq!(schoolbook(field, &swapped, &inverse), minus_identity, "{set:?}");
        }
    }
}

#[test]
fn products_of_any_shape_match_the_schoolbook() {
    let (field, mut random) = (Field::new(PRIMES[3]), random(3, 0));
    for (rows, depth, columns) in [(0, 3, 2), (3, 0, 2), (3, 2, 0), (5, 500, 7), (410, 30, 401)] {
        let mut entry = |_, _| field.random(&mut random);
        let (a, b) = (build(rows, depth, &mut entry), build(depth, columns, &mut entry));
        assert_eq!(mul(field, &a, &b), schoolbook(field, &a, &b));
    }
}

#[test]
fn planted_null_spaces_are_found_for_every_rank() {
    for field in PRIMES.map(Field::new) {
        for (rows, columns) in
            [(0, 0), (0, 11), (4, 0), (1, 1), (9, 9), (7, 30), (45, 20), (41, 42)]
        {
            for rank in 0..=rows.min(columns) {
                check_planted(field, [rows, columns, rank], 1.0, rank as u64);
                check_planted(field, [rows, columns, rank], 0.05, rank as u64);
            }
        }
    }
}

#[test]
fn large_null_spaces_are_found_in_parallel() {
    let field = Field::new(PRIMES[3]);
    check_planted(field, [530, 531, 530], 1.0, 1);
    check_planted(field, [300, 800, 280], 0.1, 2);
}

#[test]
fn planted_determinants_are_found() {
    let (mut random, control) = (random(4, 0), Control::new());
    for field in PRIMES.map(Field::new) {
        for (size, density) in (0..40).flat_map(|size| [(size, 1.0), (size, 0.1)]) {
            let (mut matrix, planted) = independent(field, (size, size), density, &mut random);
            assert_eq!(determinant(field, matrix.clone(), &control), Ok(planted));
            if size > 1 {
                matrix.data_mut().copy_within(..size, size / 2 * size);
                assert_eq!(determinant(field, matrix, &control), Ok(0));
            }
        }
    }
}

#[test]
fn limits_stop_the_work() {
    let (field, control) = (Field::new(PRIMES[3]), Control::new());
    let canceller = control.clone();
    let control = control.observe(move |_| canceller.cancel());
    let error = null_space(field, Matrix::zeros(2, 3000), &control).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cancelled);
    let error = null_space(field, Matrix::zeros(2, 1000), &Control::new().max_memory(1 << 20));
    assert!(error.unwrap_err().message().starts_with("the null space needs"));
}

#[test]
fn columns_may_come_later() {
    let (mut random, control) = (random(9, 0), &Control::new());
    for field in PRIMES.map(Field::new) {
        for (rows, rank, columns) in [(5, 0, 4), (30, 30, 33), (41, 17, 45), (70, 66, 68)] {
            // The zeros force exchanges of rows.
            let mut entry = |i: usize, j: usize| {
                if (i + j).is_multiple_of(3) || i < 2 { 0 } else { field.random(&mut random) }
            };
            let matrix = schoolbook(
                field,
                &build(rows, rank, &mut entry),
                &build(rank, columns, &mut entry),
            );
            let expected = null_space(field, matrix.clone(), control).unwrap();
            for split in [0, 1, columns / 2, columns - 2, columns] {
                let (first, more) = matrix.data().split_at(split * rows);
                let [first, more] =
                    [first, more].map(|part| Matrix::from_columns(rows, part.to_vec()));
                let found =
                    Eliminated::new(field, first, control).unwrap().null_space(more, control);
                assert_eq!(found.unwrap(), expected);
            }
        }
    }
}
