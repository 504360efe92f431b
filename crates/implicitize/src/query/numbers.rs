//! How the numbers of a query are written.

use implicitize_query::Number;
use serde_json::Value;

/// The longest fraction that text shows in the place of a decimal.
const FRACTION_LENGTH: usize = 16;

/// The numbers as JSON, in which an infinite one is the string `inf` or `-inf`.
pub(super) fn values(numbers: &[Number]) -> Value {
    let value = |x: f64| if x.is_infinite() { x.to_string().into() } else { Value::from(x + 0.0) };
    numbers.iter().map(|number| value(number.value)).collect()
}

/// The numbers that are known to be rational as strings, and the others as nulls.
pub(super) fn fractions(numbers: &[Number]) -> Value {
    numbers.iter().map(|number| number.exact.as_ref().map(ToString::to_string)).collect()
}

/// A short fraction, or twelve digits.
pub(super) fn short(number: &Number) -> String {
    let fraction = number.exact.as_ref().map(ToString::to_string);
    fraction
        .filter(|text| text.len() <= FRACTION_LENGTH)
        .unwrap_or_else(|| rounded(number.value, 12))
}

/// This many significant digits, without zeros at the end.
pub(super) fn rounded(value: f64, digits: usize) -> String {
    let value = format!("{value:.0$e}", digits - 1).parse().unwrap_or(value) + 0.0;
    if value == 0.0 || (1e-4..1e12).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

/// Such as `(1/2, 0.125)`.
pub(super) fn tuple(numbers: &[Number]) -> String {
    format!("({})", numbers.iter().map(short).collect::<Vec<_>>().join(", "))
}
