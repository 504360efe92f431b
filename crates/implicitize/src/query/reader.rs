//! Shapes from equations and from saved results.

use super::evaluator::{check_dimension, radicands, require_real};
use super::part::Part;
use super::shape::Shape;
use crate::approx::Approximation;
use crate::cad::saved::SourceJson;
use crate::certificate::certify;
use crate::json::{Kind, Saved, SavedPolynomials};
use crate::ranges::{Range, assign};
use crate::{
    Certify, Control, Error, ErrorKind, Options, Parametrization, Polynomial, Result, equation,
};
use implicitize_algebra::Variables;
use implicitize_base::option;
use implicitize_query::{Equations, Formula, no_value};
use implicitize_syntax::{Reading, Symbols, number_named, parse_functions, parse_parametrization};
use serde::Deserialize;

/// The digits of a saved numerical equation that does not say how many are right.
const USUAL_DIGITS: i32 = 8;

/// The relative error of a coefficient that holds some powers of numbers in double precision.
const NUMBER_ROUNDING: f64 = 1e-14;

/// What the caller says about an input.
pub(super) struct Reader<'a> {
    pub symbols: &'a Symbols,
    pub ranges: &'a [Range],
    pub control: &'a Control,
}

/// Reads with nothing said and no limit.
pub(super) fn plainly(read: impl FnOnce(&Reader<'_>) -> Result<Shape>) -> Result<Shape> {
    read(&Reader { symbols: &Symbols::default(), ranges: &[], control: &Control::new() })
}

impl Reader<'_> {
    /// Refuses symbols and ranges, which `what` has no use for.
    pub fn take_nothing(&self, what: &str) -> Result<()> {
        if self.symbols.parameters.is_none()
            && self.symbols.values.is_empty()
            && self.ranges.is_empty()
        {
            return Ok(());
        }
        let [domain, params, set] = ["domain", "params", "set"].map(option);
        Err(Error::input(format!("{what} has its own domain and no symbols"))
            .with_help(format!("leave out {domain}, {params} and {set}")))
    }

    /// Refuses parameters and ranges, which an implicit form has no use for.
    fn take_no_parameters(&self) -> Result<()> {
        if self.ranges.is_empty() && self.symbols.parameters.is_none() {
            return Ok(());
        }
        Err(Error::input("this shape has no parameters").with_help(format!(
            "leave out {} and {}",
            option("domain"),
            option("params")
        )))
    }

    /// The one part that parametric or implicit equations give.
    pub fn equations(&self, text: &str) -> Result<Shape> {
        let Some(equations) = Equations::read(text, self.symbols, self.control)? else {
            return self.parametric(text).or_else(|refusal| self.whole_trace(text, None, refusal));
        };
        self.take_no_parameters()?;
        Ok(Shape { typed: Some(equations.clone()), ..Shape::implicit(equations, None) })
    }

    /// The zeros of the equation of algebraic formulas, which have ties or no range to be followed on.
    /// Any other text gets the `refusal` of the numerical reader.
    fn whole_trace(
        &self,
        text: &str,
        known: Option<Vec<Polynomial>>,
        refusal: Error,
    ) -> Result<Shape> {
        if refusal.kind() != ErrorKind::Input || !self.ranges.is_empty() {
            return Err(refusal);
        }
        let silent = self.control.silent();
        let Ok((reading @ Reading::Algebraic(..), wording)) =
            parse_parametrization(text, self.symbols, &silent)
        else {
            return Err(refusal);
        };
        let parametrization = Parametrization::from_reading(reading, wording);
        if let Some(constant) = parametrization.constants().first() {
            return Err(no_value(constant));
        }
        check_dimension(parametrization.coordinates().len())?;
        let polynomials = match known.filter(|_| self.symbols.values.is_empty()) {
            Some(known) => known,
            None => match equation(&parametrization, &Options::new().control(silent)) {
                Err(error) if error.kind() == ErrorKind::NoAnswer => return Err(refusal),
                found => found?.polynomials().to_vec(),
            },
        };
        self.control.note(
            "the formulas are taken by their equation, which may hold beyond what they trace",
        );
        zeros(&polynomials, &[])
    }

    pub fn parametric(&self, text: &str) -> Result<Shape> {
        let functions = parse_functions(text, self.symbols, self.control)?;
        let (coordinates, names) = (functions.coordinates.clone(), functions.parameters.clone());
        check_dimension(coordinates.len())?;
        let given = assign(self.ranges, &names)?;
        let Formula { sheet, map } =
            Formula::new(functions, text, self.symbols, &given, self.control)?;
        let parameters = if sheet.is_some() { names } else { Vec::new() };
        let map = map.map(Parametrization::from_map);
        Ok(Shape::new(coordinates, vec![Part { parameters, sheet, map, ..Part::default() }]))
    }

    /// The parts of all the results in a file of JSON.
    pub fn saved(&self, text: &str) -> Result<Shape> {
        Shape::join(Saved::each(text, |saved| self.result(saved)))
    }

    fn result(&self, saved: Saved<'_>) -> Result<Shape> {
        #[derive(Deserialize)]
        struct OfPiece {
            source: Option<SourceJson>,
        }
        self.control.check()?;
        let kinds = [
            Kind::Approximation,
            Kind::Equation,
            Kind::NumericalEquation,
            Kind::Envelope,
            Kind::Basis,
        ];
        let saved = saved.require(&kinds)?;
        if saved.kind == Some(Kind::NumericalEquation) {
            return self.numerical(&saved);
        }
        if saved.kind == Some(Kind::Approximation) {
            self.take_nothing("a saved fit")?;
            return Approximation::from_saved(&saved).map(Shape::from);
        }
        let fields: SavedPolynomials = saved.fields()?;
        let polynomials = fields.polynomials()?;
        require_real(polynomials[0].modulus())?;
        let complete = fields.complete != Some(false);
        let Some(source) = saved.fields::<OfPiece>()?.source else {
            return self.solved(polynomials, complete, fields.parametrization.as_deref());
        };
        self.take_nothing("a saved piece")?;
        self.adopt(source.to_piece()?.into(), polynomials, complete)
    }

    /// The shape of known polynomials, with the text of their parametrization if there is one.
    pub fn solved(
        &self,
        polynomials: Vec<Polynomial>,
        complete: bool,
        text: Option<&str>,
    ) -> Result<Shape> {
        if let Some(text) = text {
            let shape = match self.parametric(text) {
                Err(refusal) => {
                    return self.whole_trace(text, complete.then_some(polynomials), refusal);
                }
                Ok(shape) => shape,
            };
            // With values for its constants a map may have a simpler equation.
            let is_same = radicands(&polynomials[0]).is_ok();
            return if is_same { self.adopt(shape, polynomials, complete) } else { Ok(shape) };
        }
        self.take_no_parameters()?;
        if !complete {
            self.control
                .note("the saved polynomials may not be all, so their zeros may be too many");
        }
        check_dimension(polynomials[0].dimension())?;
        zeros(&polynomials, &self.symbols.values)
    }

    /// Gives saved polynomials to the one part of `shape`, once they are seen to vanish on it.
    fn adopt(
        &self,
        mut shape: Shape,
        polynomials: Vec<Polynomial>,
        complete: bool,
    ) -> Result<Shape> {
        let Some(parametrization) = shape.parts[0].parametrization() else { return Ok(shape) };
        let map = parametrization.rational()?;
        if !complete || *polynomials[0].variables != map.equation_variables() {
            return Ok(shape);
        }
        let polys = equations_of(&polynomials).checked()?.polys;
        if certify(map, &polys, Certify::Probable, &self.control.silent())?.is_none() {
            return Err(Error::input(
                "the saved polynomials do not vanish on the saved parametrization",
            ));
        }
        shape.parts[0].polynomials = polynomials.into();
        Ok(shape)
    }

    /// The zeros of a result of the floating-point method, which saves no parametrization.
    fn numerical(&self, saved: &Saved<'_>) -> Result<Shape> {
        #[derive(Deserialize)]
        struct Fields {
            variables: Vec<String>,
            coordinates: Vec<String>,
            polynomials: [Terms; 1],
            digits: Option<i32>,
        }
        #[derive(Deserialize)]
        struct Terms {
            terms: Vec<Term>,
        }
        #[derive(Deserialize)]
        struct Term {
            exponents: Vec<u32>,
            coefficient: f64,
        }
        let Fields { variables, coordinates, polynomials: [Terms { terms }], digits } =
            saved.fields()?;
        self.take_no_parameters()?;
        check_dimension(coordinates.len())?;
        let constants = variables.strip_prefix(&coordinates[..]);
        let constants = constants
            .ok_or_else(|| Error::input("`variables` must start with the `coordinates`"))?;
        let terms: Vec<_> =
            terms.into_iter().map(|term| (term.exponents, term.coefficient)).collect();
        let equations =
            Equations::from_decimals(Variables::new(&coordinates, constants, &[]), &terms)?;
        let rounding = 0.1f64.powi(digits.unwrap_or(USUAL_DIGITS).clamp(1, 16));
        Ok(Shape::implicit(equations.with_values(&self.symbols.values)?, Some(rounding)))
    }
}

/// The zeros of polynomials, with `values` for their constants, and doubles for numbers such as `cos(1)`.
fn zeros(polynomials: &[Polynomial], values: &[(String, String)]) -> Result<Shape> {
    let constants = polynomials[0].variables.constants().iter();
    let numbers: Vec<(String, String)> = constants
        .filter_map(|name| Some((name.clone(), number_named(name)?.to_string())))
        .collect();
    let rounding = (!numbers.is_empty()).then_some(NUMBER_ROUNDING);
    Ok(Shape::implicit(
        equations_of(polynomials).with_values(&[&numbers, values].concat())?,
        rounding,
    ))
}

fn equations_of(polynomials: &[Polynomial]) -> Equations {
    let polys = polynomials.iter().map(|polynomial| polynomial.poly.clone()).collect();
    Equations { variables: (*polynomials[0].variables).clone(), polys }
}
