//! Decoding, and every reader of equations. A map that is read must also read back unchanged.

#![no_main]

use implicitize_algebra::{MonomialOrder, ParameterKind, RationalMap};
use implicitize_base::{Control, ErrorKind};
use implicitize_syntax::{
    Purpose, Symbols, decode, parse_functions, parse_map, parse_system, write_polynomial,
};
use std::time::Duration;

/// Larger maps are not written out again, which keeps each run short.
const MAX_TERMS: usize = 200;

/// A time limit keeps legal but long expansions from using up the run.
fn control() -> Control {
    Control::new().timeout(Duration::from_millis(30)).max_memory(256 << 20)
}

/// The map under fresh names, if it is small and has neither angles nor roots.
fn written(map: &RationalMap) -> Option<String> {
    let is_plain = map.parameters.iter().all(|p| p.kind == ParameterKind::Power(1));
    let is_small = map.polynomials().all(|p| p.term_count() <= MAX_TERMS);
    let names: Vec<String> = (0..map.ring_size()).map(|v| format!("t{v}")).collect();
    let write = |poly| write_polynomial(poly, &names, 0, MonomialOrder::Lex);
    let lines = map.fractions.iter().enumerate().map(|(i, fraction)| {
        format!("x{i} = ({})/({})\n", write(&fraction.numerator), write(&fraction.denominator))
    });
    (is_plain && is_small && map.radicands.is_empty())
        .then(|| format!("params: {}\n{}", names.join(", "), lines.collect::<String>()))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode(bytes.to_vec(), &control()) else { return };
    // What follows a form feed is the value of `a`.
    let (text, value) = text.split_once('\x0c').map_or((&*text, None), |(t, v)| (t, Some(v)));
    let values = value.map(|value| ("a".into(), value.into())).into_iter().collect();
    let symbols = Symbols { parameters: None, values };
    if let Ok(map) = parse_map(text, &symbols, &control()) {
        assert!(map.fractions.iter().all(|fraction| !fraction.denominator.is_zero()));
        assert!(map.polynomials().all(|poly| poly.variables() == map.ring_size()));
        match written(&map).map(|text| parse_map(&text, &Symbols::default(), &control())) {
            Some(Ok(again)) => assert_eq!(again.fractions, map.fractions),
            Some(Err(error)) => assert_eq!(error.kind(), ErrorKind::Limit, "{error}"),
            None => {}
        }
    }
    let purpose = if bytes.len().is_multiple_of(2) { Purpose::Ideal } else { Purpose::Family };
    match parse_system(text, &symbols, purpose, &control()) {
        Ok(system) => {
            assert!(system.polynomials.iter().all(|p| p.variables() == system.ring_size()))
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
    if let Ok(functions) = parse_functions(text, &symbols, &control()) {
        let point = vec![0.5; functions.parameters.len()];
        assert_eq!(
            functions.evaluate(&point, &mut Vec::new()).count(),
            functions.coordinates.len()
        );
    }
});
