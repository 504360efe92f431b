//! The degrees of an equation, without the equation.

use crate::forecast::{Forecast, modulo_random_prime};
use crate::reduction::Reduction;
use crate::settings::Settings;
use crate::solve::support;
use implicitize_algebra::RationalMap;
use implicitize_base::{Result, random};

/// Measuring may cost as much as finding the terms would, since that is the only other way.
const MEASURE_FRACTION: f64 = 1.0;

/// The degrees of a hypersurface's equation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Degrees {
    /// The total degree in the coordinates.
    pub total: u64,
    /// The degree in each coordinate, and then in each constant.
    pub each: Vec<u64>,
    /// `sections` or `support`.
    pub route: &'static str,
}

/// The degrees of the equation of `map`, whose parameters are independent.
///
/// One prime can only show too little, and does so by a rare coincidence. The result is what two
/// primes agree on.
pub fn degrees(map: &RationalMap, settings: Settings<'_>) -> Result<Degrees> {
    let Settings { seed, control, .. } = settings;
    let choices = &mut random(seed, 0);
    let reduction = Reduction::new(map, choices, control)?;
    let mut forecast = Forecast::new(&reduction.map, random(seed, 1), control)?;
    while let Some(found) =
        forecast.measure(&modulo_random_prime(map, choices), MEASURE_FRACTION)?
    {
        if found.confirm(&modulo_random_prime(map, choices), choices, control)? {
            let each = found.each.iter().map(|&degree| degree as u64).collect();
            return Ok(Degrees { total: found.in_coordinates as u64, each, route: "sections" });
        }
    }
    let coordinates: Vec<usize> = (0..map.coordinates.len()).collect();
    let mut previous = None;
    for attempt in 0.. {
        let terms = support(map, Settings { seed: seed.wrapping_add(attempt), ..settings })?;
        let each = terms.degrees().into_iter().map(u64::from).collect();
        let found =
            Some(Degrees { total: terms.project(&coordinates).degree(), each, route: "support" });
        if std::mem::replace(&mut previous, found) == previous {
            break;
        }
    }
    Ok(previous.expect("two attempts agreed"))
}
