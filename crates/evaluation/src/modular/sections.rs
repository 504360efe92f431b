//! Points on the image at which some outputs have prescribed values.
//!
//! A constant is simply set. A coordinate `f/g = a` is reached by drawing all parameters but one
//! and taking a root of `f - a g` in the last.

use super::Points;
use super::points::BATCH;
use super::powers::Powers;
use implicitize_algebra::roots::one_root_each;
use implicitize_algebra::{MapMod, ModPoly, Monomials, vector};
use implicitize_base::Random;

/// The last few points are tried in this many lanes at once, since a round has a fixed cost.
const LEAST_LANES: usize = 32;
/// A section is given up when this many tries in a row find no point. Where the section has a
/// component over the field, at least about one try in twenty does.
const PATIENCE: usize = 1024;

/// The parameter in which `coordinate = a` has the least degree, and that degree.
fn easiest_parameter(
    map: &MapMod,
    coordinate: usize,
) -> Option<(usize, std::ops::RangeInclusive<u32>)> {
    let (f, g) = &map.fractions()[coordinate];
    let powers = |v: usize| {
        let exponents = f.monomials().iter().chain(g.monomials().iter()).map(|e| e[v]);
        Some((v, exponents.clone().min()?..=exponents.max()?))
    };
    let occurring =
        (0..map.parameters()).filter_map(powers).filter(|(_, range)| range.start() < range.end());
    occurring.min_by_key(|(_, range)| range.end() - range.start())
}

/// The degree of the equation that a point with a prescribed `coordinate` costs, if there is one.
pub fn root_degree(map: &MapMod, coordinate: usize) -> Option<u32> {
    easiest_parameter(map, coordinate).map(|(_, range)| range.end() - range.start())
}

/// A coordinate's numerator and denominator, by the powers of the parameter that is solved for.
struct Equation {
    parameter: usize,
    coefficients: Vec<[ModPoly; 2]>,
}

impl Equation {
    fn new(map: &MapMod, coordinate: usize) -> Option<Self> {
        let (parameter, range) = easiest_parameter(map, coordinate)?;
        let part = |poly: &ModPoly, power: u32| {
            let (mut monomials, mut coefficients) = (Monomials::new(poly.variables()), Vec::new());
            for (exponents, &c) in poly.terms().filter(|(e, _)| e[parameter] == power) {
                monomials
                    .push(&[&exponents[..parameter], &[0], &exponents[parameter + 1..]].concat());
                coefficients.push(c);
            }
            ModPoly::new(&monomials, coefficients)
        };
        let (f, g) = &map.fractions()[coordinate];
        Some(Self {
            parameter,
            coefficients: range.map(|power| [part(f, power), part(g, power)]).collect(),
        })
    }

    /// For each lane, perhaps a value of the parameter at which the coordinate is `targets[lane]`.
    fn solve(
        &self,
        map: &MapMod,
        inputs: &[Vec<u64>],
        targets: &[u64],
        random: &mut Random,
    ) -> Vec<Option<u64>> {
        let monomials = self.coefficients.iter().flatten().flat_map(|poly| poly.monomials().iter());
        let powers = Powers::new(map.field(), inputs, targets.len(), monomials);
        let coefficient = |[f, g]: &[ModPoly; 2]| {
            let mut values = powers.polynomial(f);
            if !g.is_zero() {
                vector::sub_product(map.field(), &mut values, targets, &powers.polynomial(g));
            }
            values
        };
        one_root_each(
            map.field(),
            &self.coefficients.iter().map(coefficient).collect::<Vec<_>>(),
            random,
        )
    }
}

impl Points {
    /// `count` random points, of which point `i` has the value `values[i]` in each listed output.
    ///
    /// At most one of those outputs is a coordinate. `None` means that some section seems to have
    /// no points over this field.
    pub fn on_sections(
        map: &MapMod,
        count: usize,
        prescribed: &[(usize, Vec<u64>)],
        random: &mut Random,
    ) -> Option<Self> {
        let (field, coordinates) = (map.field(), map.fractions().len());
        let equation = match prescribed.iter().find(|(output, _)| *output < coordinates) {
            Some((coordinate, targets)) => Some((Equation::new(map, *coordinate)?, targets)),
            None => None,
        };
        let gather = |values: &[u64], places: &[usize]| {
            places.iter().map(|&place| values[place]).collect::<Vec<_>>()
        };
        let mut points = Self::zeros(map, count);
        let (mut open, mut is_found, mut futile) =
            ((0..count).collect::<Vec<_>>(), vec![false; count], 0);
        // Inputs that have been found, and wait to be mapped in one batch.
        let (mut found, mut found_inputs) = (Vec::new(), vec![Vec::new(); map.inputs()]);
        while !open.is_empty() {
            let batch = open.split_off(open.len().saturating_sub(BATCH));
            let lanes = if equation.is_some() { batch.len().max(LEAST_LANES) } else { batch.len() };
            let places: Vec<usize> = batch.iter().copied().cycle().take(lanes).collect();
            let draw = |input: usize| {
                let is_input = |output: usize| {
                    output >= coordinates && output + map.parameters() == input + coordinates
                };
                match prescribed.iter().find(|(output, _)| is_input(*output)) {
                    Some((_, values)) => gather(values, &places),
                    None => (0..lanes).map(|_| field.random(random)).collect(),
                }
            };
            let mut inputs: Vec<Vec<u64>> = (0..map.inputs()).map(draw).collect();
            let mut is_solved = vec![true; lanes];
            if let Some((equation, targets)) = &equation {
                for (lane, root) in equation
                    .solve(map, &inputs, &gather(targets, &places), random)
                    .iter()
                    .enumerate()
                {
                    (is_solved[lane], inputs[equation.parameter][lane]) =
                        (root.is_some(), root.unwrap_or(0));
                }
            }
            for (lane, &place) in places.iter().enumerate().filter(|&(lane, _)| is_solved[lane]) {
                if !std::mem::replace(&mut is_found[place], true) {
                    found.push(place);
                    found_inputs
                        .iter_mut()
                        .zip(&inputs)
                        .for_each(|(kept, input)| kept.push(input[lane]));
                }
            }
            open.extend(batch.iter().filter(|&&place| !is_found[place]));
            futile += lanes;
            if !found.is_empty() && (open.is_empty() || found.len() >= BATCH / 2) {
                let poles = points.place(
                    map,
                    found_inputs.iter_mut().map(std::mem::take).collect(),
                    &found,
                );
                futile = if poles.len() < found.len() { 0 } else { futile };
                poles.iter().for_each(|&place| is_found[place] = false);
                open.extend(poles);
                found.clear();
            }
            if futile > PATIENCE + 32 * found.len() {
                return None;
            }
        }
        Some(points)
    }
}
