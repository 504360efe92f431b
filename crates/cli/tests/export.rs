//! The text of exports. `scripts/checks/test_exports.py` loads them in the real tools.

mod common;

use common::{refusal, text};

fn export(input: &str, format: &str) -> String {
    text(&["equation", input, "--format", format])
}

#[test]
fn each_notation_has_its_own_roots_and_pi() {
    for (format, expected) in [
        ("text", "x^2 - pi*y - sqrt(2)\n"),
        ("latex", "x^{2} - \\pi y - \\sqrt{2} = 0\n"),
        ("maple", "f := x^2 - Pi*y - sqrt(2);\n"),
        ("mathematica", "f = x^2 - Pi*y - Sqrt[2];\n"),
    ] {
        assert_eq!(export("x = t; y = (t^2 - sqrt(2))/pi", format), expected);
    }
}

#[test]
fn a_changed_name_is_explained_and_takes_no_other() {
    let input = "params: t; E = t; E0 = t^3 + θ";
    let expected = "(* E is renamed vE1, because it is reserved or not allowed *)\n\
                    (* θ is renamed theta, because it is not ASCII *)\n\
                    f = vE1^3 - E0 + theta;\n";
    assert_eq!(export(input, "mathematica"), expected);
    assert_eq!(export(input, "latex"), "E^{3} - E_{0} + \\theta = 0\n");
}

#[test]
fn code_is_in_horner_form() {
    let code = export("x = t; y = 2t^3 - 3t^2 + 5t", "c");
    assert!(code.contains("return ((2.0 * x - 3.0) * x + 5.0) * x - y;"), "{code}");
    assert!(code.contains("gradient[0] = (6.0 * x - 6.0) * x + 5.0;"), "{code}");
}

#[test]
fn coefficients_are_scaled_into_range_or_refused() {
    let code = export("x = t; y = 2^150 t", "glsl");
    assert!(code.contains("divided by 2^76") && code.contains(&format!("{:e} * x", 2f64.powi(74))));
    let message = refusal(&["equation", "x = t; y = 2^500 t", "--format", "glsl"], 3);
    assert!(message.contains("do not fit"), "{message}");
}

#[test]
fn glsl_has_only_single_precision_numbers_and_claims_no_bound() {
    let fit = |domain| ["approx", "x = t; y = t^3", "--domain", domain, "--format", "glsl"];
    for domain in ["0..1", "0..1e-20", "1000..1001"] {
        let code = text(&fit(domain));
        assert!(code.contains("single precision") && !code.contains("bound"), "{code}");
        let statements = code.lines().filter(|line| !line.starts_with("//"));
        for word in statements.flat_map(|line| line.split([' ', '(', ')', ',', ';'])) {
            if let Ok(number) = word.parse::<f64>() {
                assert!(number == 0.0 || (number as f32).is_normal(), "{word} in {code}");
            }
        }
    }
    assert!(refusal(&fit("0..1e-60"), 3).contains("do not fit"));
}
