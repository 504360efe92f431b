//! Points and matrices modulo a prime, against scalar arithmetic.

use implicitize_algebra::{MapMod, Monomials, Primes};
use implicitize_base::{Control, random};
use implicitize_evaluation::modular::{Points, monomial_matrix};
use implicitize_syntax::{Symbols, parse_map};

fn map(text: &str) -> MapMod {
    let map = parse_map(text, &Symbols::default(), &Control::new()).unwrap();
    map.modulo(&Primes::new(&map.radicands).next().unwrap()).unwrap()
}

#[test]
fn the_matrix_holds_the_monomials() {
    let map = map("x = t^2 + 1/t; y = t^3 - 5");
    let (field, points) = (map.field(), Points::random(&map, 700, &mut random(0, 0)));
    let support = Monomials::from_rows(2, [[0, 0], [5, 0], [1, 1000], [2, 7], [0, 14]]);
    let matrix = monomial_matrix(&points, 3..700, &support);
    for (column, e) in matrix.chunks(697).zip(support.iter()) {
        for (&entry, i) in column.iter().zip(3..) {
            let [x, y] = [0, 1].map(|v| field.pow(points.coordinate(v)[i], e[v].into()));
            assert_eq!(entry, field.mul(x, y));
        }
    }
}

#[test]
fn points_lie_on_the_surface_and_on_their_sections() {
    let sphere = map(
        "params: s, t; x = 2*r*s/(1+s^2+t^2); y = 2*r*t/(1+s^2+t^2); z = r*(1-s^2-t^2)/(1+s^2+t^2)",
    );
    let field = sphere.field();
    let prescribed = [(1, (1..=1500).collect::<Vec<u64>>()), (3, vec![9999; 1500])];
    let points = Points::on_sections(&sphere, 1500, &prescribed, &mut random(1, 0)).unwrap();
    for (output, values) in &prescribed {
        assert_eq!(points.coordinate(*output), values);
    }
    for i in 0..points.count() {
        let point = [0, 1, 2].map(|v| points.coordinate(v)[i]);
        assert_eq!(field.dot(&point, &point), 9999 * 9999);
    }
}

#[test]
fn a_section_without_points_is_given_up() {
    let map = map("x = s^2; y = t; z = s*t");
    let non_square = (2..).find(|&a| map.field().sqrt(a).is_none()).unwrap();
    assert!(
        Points::on_sections(&map, 10, &[(0, vec![non_square; 10])], &mut random(2, 0)).is_none()
    );
}
