//! Large input is read, or refused at a limit.

use crate::{map, try_map};
use implicitize_base::{Control, ErrorKind};
use implicitize_syntax::{Symbols, parse_map};

const NESTINGS: [[&str; 2]; 7] =
    [["(", ")"], ["1+t*(", ")"], ["-(", ")"], ["1^", ""], ["sin ", ""], ["√", ""], [r"\frac1", ""]];

fn nested([open, close]: [&str; 2], depth: usize) -> String {
    format!("x = {}t{}; y = t", open.repeat(depth), close.repeat(depth))
}

#[test]
fn nesting_needs_no_large_stack() {
    let run = || {
        for nesting in NESTINGS {
            let error = try_map(&nested(nesting, 100_000)).unwrap_err();
            assert!(
                error.kind() == ErrorKind::Limit && error.message().contains("nesting"),
                "{error}"
            );
        }
        assert_eq!(map(&nested(NESTINGS[0], 1_999)), map("x = t; y = t"));
        assert_eq!(map(&nested(NESTINGS[1], 500)).fractions[0].numerator.term_count(), 501);
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(run).unwrap().join().unwrap();
}

#[test]
fn long_texts_are_read() {
    let terms: Vec<String> = (0..50_000).map(|i| format!("s^{}*t^{}", i / 250, i % 250)).collect();
    let long = map(&format!("x = {}; y = s; z = t", terms.join("\n + ")));
    assert_eq!(long.fractions[0].numerator.term_count(), 50_000);
    let chain: String = (0..20_000).map(|i| format!("a{i} = a{} + 1\n", i + 1)).collect();
    assert_eq!(map(&format!("{chain}a20000 = t; x = a0; y = t")), map("x = t + 20000; y = t"));
}

#[test]
fn thousands_of_names_are_read() {
    let lines: String =
        (0..4096).map(|i| format!("x{i} = t{i}*t{} + 1\n", (i + 1) % 4096)).collect();
    let wide = map(&lines);
    assert_eq!((wide.coordinates.len(), wide.parameters.len()), (4096, 4096));
    let last = &wide.fractions[4095].numerator;
    assert_eq!((last.degree_in(0), last.degree_in(1), last.degree_in(4095)), (1, 0, 1));
}

#[test]
fn growth_is_refused() {
    let squarings = |start| {
        let steps: String = (1..99).map(|i| format!("a{i} = a{0}*a{0}; ", i - 1)).collect();
        format!("a98; {steps}a0 = {start}")
    };
    let symbols: Vec<String> = (0..9_000).map(|i| format!("a{i}")).collect();
    let roots = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41].map(|p| format!("sqrt({p})"));
    let texts = [
        "t^999999999",
        "t^9^9^9",
        "(t^1000)^1000",
        "1e999999999",
        "(10^99999)^99999",
        "(s + t + 1)^900",
        "(1 + t)^100000",
        "cos(1000000 t)",
        "cos(3.14159265 t)",
    ];
    let built =
        [squarings("3"), squarings("t"), squarings("t + 1"), symbols.join("+"), roots.join("+")];
    for x in texts.into_iter().chain(built.iter().map(String::as_str)) {
        let error = try_map(&format!("y = t; x = {x}")).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    }
}

#[test]
fn reading_can_be_cancelled() {
    let control = Control::new();
    control.cancel();
    let error = parse_map("x = t; y = t", &Symbols::default(), &control).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cancelled);
}
