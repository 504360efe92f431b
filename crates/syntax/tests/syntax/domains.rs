//! Roots whose value depends on a sign, and ranges that are saved with a map.

use crate::map;
use implicitize_base::{Control, ErrorKind};
use implicitize_syntax::{
    Reading, Symbols, parse_functions, parse_map_on, parse_parametrization, write_map,
};

fn saved(text: &str) -> String {
    let (map, wording) = parse_parametrization(text, &Symbols::default(), &Control::new()).unwrap();
    let Reading::Plain(map) = map else { panic!("{text} is not rational") };
    write_map(&map, &wording)
}

#[test]
fn an_even_root_takes_the_sign_of_the_range() {
    for (root, range, expected) in [
        ("sqrt(t^2)", Some([0.0, 2.0]), Some("t")),
        ("sqrt(t^2)", Some([-2.0, 0.0]), Some("-t")),
        ("sqrt(t^2)", Some([-2.0, 2.0]), None),
        ("sqrt(t^2)", None, None),
        ("(4/t^2)^(3/2)", Some([-2.0, -1.0]), Some("-8/t^3")),
        ("(t^2)^(1/6)", Some([-2.0, -1.0]), Some("-cbrt(t)")),
        ("(t^2)^(1/4)", Some([-2.0, -1.0]), None),
        ("sqrt(t^4)", None, Some("t^2")),
        ("sqrt(t^3)", None, Some("t^(3/2)")),
        ("sqrt(s t)", Some([0.0, 1.0]), Some("sqrt(s) sqrt(t)")),
        ("sqrt(s t)", Some([-1.0, 1.0]), None),
    ] {
        let text = |z: &str| format!("x = s; y = t; z = {z}");
        let domain: Vec<_> = range.map(|range| (String::from("t"), range)).into_iter().collect();
        let read = parse_map_on(&text(root), &Symbols::default(), &domain, &Control::new());
        let expected = expected.map(|z| map(&text(z))).ok_or(ErrorKind::Input);
        assert_eq!(read.map_err(|error| error.kind()), expected, "{root} on {range:?}");
    }
    assert_eq!(map("x = t; y = sqrt(t^2); t < 0"), map("x = t; y = -t"));
}

#[test]
fn saved_text_has_the_same_functions_and_ranges() {
    let functions =
        |text: &str| parse_functions(text, &Symbols::default(), &Control::new()).unwrap();
    for text in [
        "x = cos(t); y = sin(t); 0 <= t <= pi/2",
        "L = 1/3; x = t; y = t^2; t in [-L, 2^-L]",
        "x = t; y = cos(2 pi t); t > -1; t < 0.5",
        "r = sqrt(t^2); x = 1 - (r - 2)/(-3 t); y = -(r + cosh t)^2 - -t; -2 <= t <= -1",
    ] {
        let [before, after] = [functions(text), functions(&saved(text))];
        assert_eq!(before.ranges, after.ranges, "{text}");
        for t in [-1.5, 0.7] {
            let [a, b] =
                [&before, &after].map(|f| f.evaluate(&[t], &mut Vec::new()).collect::<Vec<f64>>());
            assert!(a.iter().zip(&b).all(|(a, b)| (a - b).abs() < 1e-12), "{text}: {a:?} {b:?}");
        }
        assert_eq!(map(&saved(text)), map(text));
    }
    assert_eq!(functions(&saved("x = t; y = sqrt(t^2)")).ranges, [Some([0.0, f64::INFINITY])]);
    assert_eq!(map(&saved("constants: at; x = at*t; y = t^2")).constants, ["at"]);
}
