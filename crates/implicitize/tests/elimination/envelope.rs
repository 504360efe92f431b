use crate::assert_proportional;
use implicitize::envelope::{Envelope, Options, envelope};
use implicitize::{ErrorKind, Result};

pub fn of(text: &str) -> Result<Envelope> {
    envelope(&text.parse()?, &Options::new())
}

const ASTROID: &str = "(x^2 + y^2 - 1)^3 + 27*x^2*y^2";

#[test]
fn one_parameter_families_have_their_textbook_envelopes() {
    for (text, expected) in [
        ("(x - t)^2 + y^2 = 1", "y^2 - 1"),
        ("(x - t)^2 + y^2 + z^2 = t", "y^2 + z^2 - x - 1/4"),
        ("x sin(t) + y cos(t) = sin(t) cos(t)", ASTROID),
        ("x^2/t^2 + y^2/(1 - t)^2 = 1", ASTROID),
        ("(x - t)^2 + (y - sqrt(2) t)^2 = 3", "(y - sqrt(2)*x)^2 - 9"),
        ("x cosh(t) + y sinh(t) = a", "x^2 - y^2 - a^2"),
        (
            "(x - R cos(t))^2 + (y - R sin(t))^2 + z^2 = r^2",
            "(x^2+y^2+z^2+R^2-r^2)^2 - 4*R^2*(x^2+y^2)",
        ),
        ("y = x/(x + t) + t", "(x + y)^2 - 4*x"),
        ("x cos(100t) + y sin(100t) = 1", "x^2 + y^2 - 1"),
        ("y = t^60 x + t^61", "61^61*y - 60^60*x^61"),
        // The part that is dropped depends on the constants.
        (include_str!("../../../../data/envelopes/projectiles.txt"), "g^2*x^2 + 2*g*v^2*y - v^4"),
        // The envelope is the limit of the members at infinity.
        ("y t^2 = (x - t)^2", "y"),
    ] {
        let found = of(text).unwrap();
        assert_proportional(found.polynomial(), expected);
    }
}

#[test]
fn two_parameter_families_have_their_textbook_envelopes() {
    for (text, expected) in [
        ("(x - s)^2 + (y - t)^2 + z^2 = r^2", "z^2 - r^2"),
        ("x/s + y/t + z s t = 3", "x*y*z - 1"),
        ("z = 2s x + 2sqrt(3) t y - s^2 - t^2", "z - x^2 - 3*y^2"),
        ("params: a, b; x/a + y/b = 1; a^2 + b^2 = 1", ASTROID),
        // At s = t = 0 the member vanishes, and all of the plane x = 7 is critical.
        ("s*(x - 7) + t^2*y + s^2*z + s^3 = 0", "z^2 - 4*x + 28"),
    ] {
        assert_proportional(of(text).unwrap().polynomial(), expected);
    }
}

#[test]
fn members_are_set_apart() {
    for (text, expected, members) in [
        // A tangent at an inflection.
        ("y = 3t^2 x - 2t^3", "y - x^3", "y"),
        ("y - a = 3t^2 x - 2t^3", "y - a - x^3", "y - a"),
        // A member that touches all others.
        ("y = t*(x - t)^2", "27*y - 4*x^3", "y"),
        // A factor of every member, beside a repeated one and a member that vanishes.
        ("(y - 5)*(t - 2)*(y - t x - t^2)^2 = 0", "x^2 + 4*y", "y - 5"),
        // The planes at the poles, where one parameter is idle.
        ("x sin(u) cos(v) + y sin(u) sin(v) + z cos(u) = r", "x^2 + y^2 + z^2 - r^2", "z^2 - r^2"),
    ] {
        let found = of(text).unwrap();
        assert_proportional(found.polynomial(), expected);
        assert_proportional(found.members().unwrap(), members);
    }
}

#[test]
fn isolated_points_are_set_apart() {
    // The discriminant has the factor (x - a)^2 + y^2, whose only real point is on every circle.
    let found = of("(x - a - cos(t))^2 + (y - sin(t))^2 = 1").unwrap();
    assert_proportional(found.polynomial(), "(x - a)^2 + y^2 - 4");
    let [point] = found.points() else { panic!("{:?}", found.points()) };
    assert_eq!(point.iter().map(ToString::to_string).collect::<Vec<_>>(), ["x - a", "y"]);
    assert!(found.members().is_none());
    assert!(of("x cos(t) + y sin(t) = a").unwrap().points().is_empty());
}

#[test]
fn a_family_with_no_envelope_is_told_so() {
    for (text, detail) in [
        ("y = x + t", ""),
        ("y - 2 = t*(x - 1)", "isolated points: x - 1 = 0, y - 2 = 0"),
        ("y = x + t^2", "members of the family: x - y = 0"),
        ("z = s x + t y", "isolated points: x = 0, y = 0, z = 0"),
        ("t*(x^2 + y^2) = t", "all its members are the same"),
    ] {
        let error = of(text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NoAnswer);
        let message = error.message();
        assert!(message.contains("no envelope") && message.ends_with(detail), "{text}: {message}");
    }
}
