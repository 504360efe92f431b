//! Results that are printed in the thesis on trochoids and envelopes.

use crate::{CLASSICAL, assert_proportional, envelope, implicit};
use implicitize::Method;

/// Checks each method against a formula in which `Q` stands for `x^2 + y^2`.
fn assert_printed(curve: &str, printed: &str) {
    for method in CLASSICAL.into_iter().chain([Method::Auto]) {
        assert_proportional(
            implicit(curve, method),
            printed.replace('Q', "(x^2+y^2)").replace('\n', " "),
        );
    }
}

#[test]
fn example_7() {
    assert_printed(
        include_str!("../../../../data/epicycloid-3-1-symbolic.txt"),
        "m^3*(m+2*n)^3*a^8 + m*n^2*(m-n)*(m+2*n)*(m+3*n)*a^6*Q
         + n^2*(m+n)^4*a^5*(-2*x^3 + 6*x*y^2)
         + n^4*(m^2+2*m*n-5*n^2)*a^4*Q^2 + n^4*(m^2+2*m*n+5*n^2)*a^2*Q^3 - n^6*Q^4",
    );
}

#[test]
fn example_8() {
    assert_printed(
        include_str!("../../../../data/epicycloid-5-2-symbolic.txt"),
        "m^5*(m+2*n)^5*a^14 + m^3*n^2*(m+2*n)^3*(2*m^2+4*m*n-5*n^2)*a^12*Q
         + m*n^4*(m+2*n)*(3*m^4+12*m^3*n-m^2*n^2-26*m*n^3+5*n^4)*a^10*Q^2
         + n^3*(m+n)^7*a^9*(-2*x^5 + 20*x^3*y^2 - 10*x*y^4)
         + n^6*(4*m^4+16*m^3*n-6*m^2*n^2-44*m*n^3+9*n^4)*a^8*Q^3
         + n^8*(5*m^2+10*m*n-30*n^2)*a^6*Q^4
         + n^6*(m^4+4*m^3*n+11*m^2*n^2+14*m*n^3+27*n^4)*a^4*Q^5
         - n^8*(2*m^2+4*m*n+9*n^2)*a^2*Q^6 + n^10*Q^7",
    );
}

#[test]
fn example_22() {
    assert_printed(
        include_str!("../../../../data/hypocycloid-8-3-symbolic.txt"),
        "m^8*(m-2*n)^8*a^10 - m^6*n^2*(m-2*n)^6*(3*m^2-6*m*n+8*n^2)*a^8*Q
         + m^4*n^4*(m-2*n)^4*(3*m^4-12*m^3*n+25*m^2*n^2-26*m*n^3+20*n^4)*a^6*Q^2
         - m^2*n^6*(m-2*n)^2*(m^6-6*m^5*n+17*m^4*n^2-28*m^3*n^3+30*m^2*n^4-20*m*n^5+16*n^6)*a^4*Q^3
         + n^11*(2*m^5-10*m^4*n+20*m^3*n^2-23*m^2*n^3+16*m*n^4)*a^2*(x^8 + y^8)
         - n^11*(56*m^5-280*m^4*n+560*m^3*n^2-548*m^2*n^3+256*m*n^4-64*n^5)*a^2*(x^6*y^2 + x^2*y^6)
         + n^11*(140*m^5-700*m^4*n+1400*m^3*n^2-1418*m^2*n^3+736*m*n^4-128*n^5)*a^2*x^4*y^4
         - n^16*Q^5",
    );
}

/// Checks that the family of chords envelops the curve, for several `M` and `N`.
fn assert_envelops(family: &str, curve: &str) {
    for (m, n) in [(2, 1), (3, 1), (5, 2), (6, 4), (7, 5)] {
        let set = |text: &str| text.replace('M', &m.to_string()).replace('N', &n.to_string());
        let found = envelope::of(&set(family)).unwrap();
        assert_proportional(found.polynomial(), implicit(&set(curve), Method::Auto));
    }
}

#[test]
fn theorem_24() {
    assert_envelops(
        "x*(sin(M*t) + sin(N*t)) - y*(cos(N*t) + cos(M*t)) = sin((M - N)*t)",
        "x = (M*cos(N*t) - N*cos(M*t))/(M + N); y = (M*sin(N*t) - N*sin(M*t))/(M + N)",
    );
}

#[test]
fn theorem_25() {
    assert_envelops(
        "x*(sin(M*t) - sin(N*t)) + y*(cos(N*t) - cos(M*t)) = sin((M - N)*t)",
        "x = (M*cos(N*t) + N*cos(M*t))/(M + N); y = (M*sin(N*t) + N*sin(M*t))/(M + N)",
    );
}

#[test]
fn theorem_26() {
    assert_envelops(
        "x*(sin(N*t) - sin(M*t)) - y*(cos(M*t) + cos(N*t)) + sin((M + N)*t) = 0",
        "x = (M*cos(N*t) + N*cos(M*t))/(M - N); y = (M*sin(N*t) - N*sin(M*t))/(M - N)",
    );
}

#[test]
fn theorem_27() {
    assert_envelops(
        "x*(sin(N*t) + sin(M*t)) + y*(cos(M*t) - cos(N*t)) = sin((M + N)*t)",
        "x = (M*cos(N*t) - N*cos(M*t))/(M - N); y = (M*sin(N*t) + N*sin(M*t))/(M - N)",
    );
}

#[test]
fn the_symbolic_trochoids_agree_between_methods() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../data/trochoids");
    for file in std::fs::read_dir(folder).unwrap() {
        let text = std::fs::read_to_string(file.unwrap().path()).unwrap();
        assert_eq!(implicit(&text, Method::Bezout), implicit(&text, Method::Auto));
    }
}
