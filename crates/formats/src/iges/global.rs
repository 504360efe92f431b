//! The global section of IGES: delimiters, scale and units.

use crate::{Document, Unit};
use implicitize_base::shorten;
use implicitize_spline::Number;

/// The position of the model's scale among the global parameters. The unit's flag and name follow.
const SCALE: usize = 12;

/// The flag, name and length in metres of each unit. Flag 3 leaves the choice to the name.
const UNITS: [(&str, &str, f64); 11] = [
    ("1", "IN", 0.0254),
    ("1", "INCH", 0.0254),
    ("2", "MM", 1e-3),
    ("4", "FT", 0.3048),
    ("5", "MI", 1609.344),
    ("6", "M", 1.0),
    ("7", "KM", 1e3),
    ("8", "MIL", 2.54e-5),
    ("9", "UM", 1e-6),
    ("10", "CM", 1e-2),
    ("11", "UIN", 2.54e-8),
];

/// What ends a parameter and what ends the last one: a comma and a semicolon, unless redefined.
pub fn delimiters(global: &str) -> [char; 2] {
    let (between, rest) = defined(global, ',');
    [between, defined(rest.trim_start().strip_prefix(between).unwrap_or(rest), ';').0]
}

/// The string of one character that `text` starts with, or else `default`, and what follows.
fn defined(text: &str, default: char) -> (char, &str) {
    let string = text.trim_start().strip_prefix("1H").map(str::chars);
    string.and_then(|mut rest| Some((rest.next()?, rest.as_str()))).unwrap_or((default, text))
}

/// States the unit of the coordinates. The standard's default is the inch.
pub fn report_units(global: &str, delimiters: [char; 2], document: &mut Document) {
    let mut rest = global;
    let fields: Vec<&str> = (0..SCALE + 3).map(|_| field(&mut rest, delimiters).trim()).collect();
    let (flag, name) = (fields[SCALE + 1], fields[SCALE + 2]);
    let by_name = UNITS.iter().find(|unit| unit.1.eq_ignore_ascii_case(name));
    let by_flag = UNITS.iter().find(|unit| unit.0 == flag);
    let Some(&(.., metres)) = by_flag.or(by_name) else {
        document.unit = (!name.is_empty()).then(|| Unit::unknown(shorten(name)));
        if flag.is_empty() && name.is_empty() {
            document.note("the file names no unit, which in IGES means inches");
            document.unit = Some(Unit::of_length(UNITS[0].2));
        }
        return;
    };
    if by_name.is_some_and(|named| named.2 != metres) {
        document.note(&format!(
            "the unit's flag {flag} and name {name} disagree, and the flag was followed"
        ));
    }
    let scale = Number::parse(fields[SCALE])
        .map(|scale| scale.to_f64())
        .ok()
        .filter(|&scale| scale > 0.0)
        .unwrap_or(1.0);
    if scale != 1.0 {
        let drawn = Unit::of_length(metres).name;
        document.note(&format!("the model is in {drawn} at scale {scale}, and the unit given is that of the real object"));
    }
    document.unit = Some(Unit::of_length(metres / scale));
}

/// Takes one parameter and its delimiter from `rest`.
fn field<'a>(rest: &mut &'a str, delimiters: [char; 2]) -> &'a str {
    let text = rest.trim_start();
    let string =
        text.split_once('H').and_then(|(count, body)| Some((count.parse::<usize>().ok()?, body)));
    let body = string.map_or(text, |(_, body)| body);
    // A Hollerith string such as `3Ha,b` may hold delimiters. Its count is in characters or in
    // bytes, and is ignored if it is plainly wrong, as after a file was edited by hand.
    let counted = string.and_then(|(count, _)| {
        let ends = [body.char_indices().nth(count).map(|(at, _)| at), Some(count)];
        ends.into_iter().flatten().find(|&end| {
            body.get(end..).is_some_and(|after| after.trim_start().starts_with(delimiters))
        })
    });
    let (value, after) = body.split_at(counted.or(body.find(delimiters)).unwrap_or(body.len()));
    *rest = after.trim_start().strip_prefix(delimiters[0]).unwrap_or("");
    value
}
