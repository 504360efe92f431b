//! The `transform` attribute, and rational stand-ins for angles.

use super::scanner::Scanner;
use implicitize_algebra::{IBig, RBig};
use implicitize_base::{Error, Result, shorten};
use implicitize_spline::Affine;
use implicitize_spline::Number;
use implicitize_spline::ratio_to_f64;

/// The digits kept of a tangent: as many as every platform's `tan` agrees on.
const TANGENT_DIGITS: usize = 15;

/// Which kinds of irrational numbers had to be replaced by rational ones.
#[derive(Default)]
pub struct Rounded {
    pub angle: bool,
    pub centre: bool,
}

/// SVG's `matrix(a b c d e f)`.
pub fn matrix([a, b, c, d, e, f]: [RBig; 6]) -> Affine {
    let mut map = Affine::identity();
    (map.0[0], map.0[1]) = ([a, c, RBig::ZERO, e], [b, d, RBig::ZERO, f]);
    map
}

pub fn translation([x, y]: [RBig; 2]) -> Affine {
    matrix([RBig::ONE, RBig::ZERO, RBig::ZERO, RBig::ONE, x, y])
}

/// Whether it flattens the plane. An element under such a transform is not drawn.
pub fn is_singular(Affine(rows): &Affine) -> bool {
    &rows[0][0] * &rows[1][1] == &rows[0][1] * &rows[1][0]
}

/// The product of a list of transforms.
pub fn read(text: &str, rounded: &mut Rounded) -> Result<Affine> {
    let (mut scanner, mut product) = (Scanner::new(text), Affine::identity());
    while !matches!(scanner.rest().trim_end(), "" | "none") {
        let (name, mut arguments) = (scanner.name(), Vec::new());
        scanner
            .sign(|&byte| byte == b'(')
            .ok_or_else(|| scanner.expected("a transform with its bracket"))?;
        while scanner.sign(|&byte| byte == b')').is_none() {
            arguments.push(scanner.number()?);
        }
        product = product.after(&single(name, &arguments, rounded)?)?;
    }
    Ok(product)
}

fn single(name: &str, arguments: &[RBig], rounded: &mut Rounded) -> Result<Affine> {
    let (zero, one) = (&RBig::ZERO, &RBig::ONE);
    let of = |entries: [&RBig; 6]| matrix(entries.map(RBig::clone));
    let mut rotate = |degrees, x: &RBig, y: &RBig| {
        let [cos, sin] = &direction(degrees, rounded);
        of([cos, sin, &-sin, cos, &(x - cos * x + sin * y), &(y - sin * x - cos * y)])
    };
    Ok(match (name, arguments) {
        ("matrix", [a, b, c, d, e, f]) => of([a, b, c, d, e, f]),
        ("translate", [x]) => of([one, zero, zero, one, x, zero]),
        ("translate", [x, y]) => of([one, zero, zero, one, x, y]),
        ("scale", [s]) => of([s, zero, zero, s, zero, zero]),
        ("scale", [x, y]) => of([x, zero, zero, y, zero, zero]),
        ("rotate", [degrees]) => rotate(degrees, zero, zero),
        ("rotate", [degrees, x, y]) => rotate(degrees, x, y),
        ("skewX", [degrees]) => of([one, zero, &slope(degrees, rounded)?, one, zero, zero]),
        ("skewY", [degrees]) => of([one, &slope(degrees, rounded)?, zero, one, zero, zero]),
        _ => {
            return Err(Error::input(format!(
                "there is no transform `{}` of {} numbers",
                shorten(name),
                arguments.len()
            )));
        }
    })
}

/// The number of quarter turns nearest to an angle, modulo 4, and the degrees that are left.
fn quarter_turns(degrees: &RBig) -> (u8, f64) {
    let turns = (degrees / RBig::from(90)).round();
    let rest = ratio_to_f64(&(degrees - RBig::from(&turns * 90)));
    (u8::try_from(turns & IBig::from(3)).unwrap_or(0), rest)
}

/// The cosine and sine of nearly this angle. They lie exactly on the unit circle, so a rotation
/// keeps circles exact.
pub fn direction(degrees: &RBig, rounded: &mut Rounded) -> [RBig; 2] {
    let (turns, rest) = quarter_turns(degrees);
    rounded.angle |= rest != 0.0;
    let near = double_angle(&tangent(rest.to_radians() / 2.0, TANGENT_DIGITS));
    (0..turns).fold(near, |[cos, sin], _| [-sin, cos])
}

/// The cosine and sine of twice the angle whose tangent is `t`.
pub fn double_angle(t: &RBig) -> [RBig; 2] {
    let norm = RBig::ONE + t * t;
    [(RBig::ONE - t * t) / &norm, (t + t) / norm]
}

fn slope(degrees: &RBig, rounded: &mut Rounded) -> Result<RBig> {
    let (turns, rest) = quarter_turns(degrees);
    rounded.angle |= rest != 0.0 && rest.abs() != 45.0;
    match tangent(rest.to_radians(), TANGENT_DIGITS) {
        t if turns % 2 == 0 => Ok(t),
        t if t.is_zero() => Err(Error::input("a skew by a right angle has no finite image")),
        t => Ok(-RBig::ONE / t),
    }
}

/// The tangent of an angle well below a right angle, as a decimal of this many digits.
pub fn tangent(radians: f64, digits: usize) -> RBig {
    Number::parse(&format!("{:.*e}", digits - 1, radians.tan())).map_or(RBig::ZERO, |t| t.exact())
}
