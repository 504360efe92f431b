//! Sessions that are cut short and spliced are read or refused, and never panic.

use implicitize_base::Control;
use implicitize_syntax::{Purpose, Symbols, parse_functions, parse_parametrization, parse_system};
use rand::Rng;

const SAMPLES: [&str; 16] = [
    "(1) x = t^2   (3.1)\n2. y = S(1)/3 t ..... (ii)",
    "e1 := x = cos(t): e2 := y = v[i] t: sys := {e1, e2}; eliminate(sys, t);",
    "ring r = 0,(t,x(1..2),y),lp; poly f = t2y; ideal I = f, x(1); I = std(I); eliminate(I, t*y); I;",
    "R = QQ[x_1..x_3, MonomialOrder => Lex]\nI = ideal(x_1, x_(1,2))\ngens gb I -- the basis",
    "R.<x,y> = PolynomialRing(QQ, order='lex')\nI = R.ideal([x, y])\nI.elimination_ideal([x])",
    "x,y\n0\nx^2+y,\n-x*y",
    "GroebnerBasis[{x == t, Eq(y, 2)}, {x, y}, {t}, Modulus -> 7]",
    r#"f[q_] := q; p = ParametricPlot[{f[q], q}, {q, 0, 1}, PlotLabel -> "a"]"#,
    "t = 0:0.1:1; x = @(t) t ...\n + 1; % one more\ny = t; plot(x, y, 'r', [0 1])",
    r"\vec r(t) = \cos t \hat{\imath} - \frac{t}{2}\mathbf{j} \eqno(2)",
    "a = 2; r(t) = a (t î − t² ĵ) + k̂",
    "(%i1) C: x: %e^t$ /* no */ y: sign(%pi t)$",
    "params: s, t; x = cos(s); y = exp(t); s = 2t + pi; t = 0",
    "F(x, y, t) = y - m x - a/m = 0; 0 < m < 1; g = 2",
    "x = sqrt(s t^2); y = (t^2)^(1/6); -L <= t <= 0; s > 0; L = 1",
    "Cusp:\nvars = {x, y}\nplot([t, t^2, t = 0..1]); print(x)",
];

#[test]
fn spliced_sessions_do_not_panic() {
    let mut random = implicitize_base::random(13, 0);
    let (symbols, control) = (Symbols::default(), Control::new());
    let mut accepted = 0;
    for _ in 0..5_000 {
        let mut sample =
            || SAMPLES[random.random_range(0..SAMPLES.len())].chars().collect::<Vec<_>>();
        let (mut text, other) = (sample(), sample());
        for _ in 0..random.random_range(1..3) {
            let mut stretch = |length: usize| {
                let start = random.random_range(0..=length);
                start..length.min(start + random.random_range(0..12))
            };
            let (cut, inserted) = (stretch(text.len()), stretch(other.len()));
            text.splice(cut, other[inserted].iter().copied());
        }
        let text: String = text.into_iter().collect();
        let read = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            parse_parametrization(&text, &symbols, &control).is_ok()
                | parse_functions(&text, &symbols, &control).is_ok()
                | parse_system(&text, &symbols, Purpose::Ideal, &control).is_ok()
                | parse_system(&text, &symbols, Purpose::Family, &control).is_ok()
        }));
        accepted += usize::from(read.unwrap_or_else(|_| panic!("{text}")));
    }
    assert!(accepted > 200, "only {accepted} texts reached the end of a reader");
}
