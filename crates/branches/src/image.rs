//! The equations of what an algebraic map traces: the choice of a route, and of the real components.

use crate::certificate::{Claim, certify};
use crate::ideal::eliminate;
use crate::naming::{reduced, with_small_powers};
use crate::orbits::Factor;
use crate::real::{has_real_point, traced};
use crate::signs::{branches, nowhere_real};
use crate::solve::solve;
use crate::survey::{self, Survey};
use crate::variety::{Dependent, Variety, dependent_constants};
use implicitize_algebra::blackbox::unlucky;
use implicitize_algebra::{MonomialOrder, Poly, gcd};
use implicitize_base::{Control, Error, Result, option};
use implicitize_evaluation::vanishing::Evidence;
use implicitize_interpolation::Work;
use implicitize_syntax::{AlgebraicMap, Meaning, Role};

/// The route of an answer that a Groebner basis gave.
pub const ELIMINATION: &str = "elimination";

/// Equations in the coordinates and the symbols of a map.
#[derive(Clone, Debug)]
pub struct Equations {
    /// One polynomial for a hypersurface, and otherwise generators of the ideal.
    pub polys: Vec<Poly>,
    /// The evidence that they vanish. Without it, a fresh prime has given the same basis.
    pub evidence: Option<Evidence>,
    /// The size of the work.
    pub work: Work,
}

/// An algebraic map, and how to work on it.
#[derive(Clone, Copy)]
pub struct Image<'a> {
    /// The map.
    pub map: &'a AlgebraicMap,
    /// Seeds the random choices, on which no answer depends.
    pub seed: u64,
    /// Limits and reports.
    pub control: &'a Control,
}

/// The equation of the real components of a hypersurface.
struct Traced {
    equations: Equations,
    /// The number of components of the whole image.
    components: usize,
    notes: Vec<String>,
}

impl Image<'_> {
    /// Fails if no parameters were found at which the formulas are real. With ties, none are sought.
    pub fn require_real(self) -> Result<()> {
        let is_open = self.map.ties.is_empty() && !self.map.conditions.is_empty();
        if is_open && !has_real_point(self.map, self.control)? {
            Err(nowhere_real())
        } else {
            Ok(())
        }
    }

    /// Says so if the variety has several components. With roots, a hypersurface tells that of its own.
    fn note_components(self, is_hypersurface: bool, excluded: &[Poly]) -> Result<()> {
        if is_hypersurface && self.map.ties.is_empty() {
            return Ok(());
        }
        let (variety, Some(survey)) = self.survey(Dependent::Freed, excluded)? else {
            return Ok(());
        };
        let note = match (variety.roots.is_empty(), is_hypersurface) {
            (true, _) => {
                "the equations among the parameters have several components: the answer holds on all"
            }
            (false, false) => {
                "the formulas have several branches: the answer holds on all that are real for some parameters"
            }
            (false, true) => return Ok(()),
        };
        if !survey::is_irreducible(
            &variety,
            survey.size(),
            &mut implicitize_base::random(self.seed, 2),
            self.control,
        )? {
            self.control.note(note);
        }
        Ok(())
    }

    fn survey(self, treatment: Dependent, excluded: &[Poly]) -> Result<(Variety, Option<Survey>)> {
        let variety = Variety::new(self.map, treatment, excluded, self.control)?;
        let survey =
            Survey::new(&variety, &mut implicitize_base::random(self.seed, 0), self.control)?;
        if survey.as_ref().is_some_and(|survey| survey.points.is_empty()) {
            return Err(no_solution(self.map));
        }
        Ok((variety, survey))
    }

    /// The minimal equation of the trace, or its ideal. `by_elimination` asks for a Groebner basis in
    /// either case.
    pub fn equations(self, by_elimination: bool) -> Result<Equations> {
        self.require_real()?;
        let coordinates = self.map.coordinates.len();
        let (mut variety, mut survey) = self.survey(Dependent::Eliminated, &[])?;
        let dimensions = |survey: &Option<Survey>| survey.as_ref().and_then(Survey::dimensions);
        // Only among hypersurfaces does a point of the image tell which branch it is on.
        let is_plain = dimensions(&survey) == Some([coordinates - 1; 2]) && !by_elimination;
        let mut excluded = Vec::new();
        if !is_plain && dimensions(&survey) != Some([coordinates; 2]) {
            excluded = branches(self.map, self.seed, self.control)?.unreal;
            if !excluded.is_empty() {
                (variety, survey) = self.survey(Dependent::Eliminated, &excluded)?;
            }
        }
        let (Some([least, greatest]), Some(survey)) = (dimensions(&survey), survey) else {
            self.control.note("the equations do not meet transversally, so the parameters are eliminated by a Groebner basis");
            return self.ideal(None, &excluded);
        };
        if greatest == coordinates {
            return Err(no_relation(self.map));
        }
        let is_hypersurface = greatest + 1 == coordinates && greatest > 0 && !by_elimination;
        self.note_components(is_hypersurface, &excluded)?;
        if !is_hypersurface {
            return self.ideal(Some(&variety), &excluded);
        }
        if least < greatest {
            self.control.note(
                "a part of the trace has a lower dimension, and the equation need not hold there",
            );
        }
        let found = if dependent_constants(self.map).is_empty() {
            self.hypersurface(&variety)?
        } else {
            self.with_dependent_constants(&variety, survey.size(), &excluded)?
        };
        found.notes.iter().for_each(|note| self.control.note(note));
        Ok(found.equations)
    }

    /// The product of the equations of the components that the real trace is on.
    fn hypersurface(self, variety: &Variety) -> Result<Traced> {
        let solution = solve(variety, self.map.symbols.len(), self.seed, self.control)?;
        let mut factors = solution.factors;
        let components = factors.len();
        let mut notes = Vec::new();
        if components > 1 && !variety.roots.is_empty() {
            let equations: Vec<&Poly> = factors.iter().map(|factor| &factor.equation).collect();
            let is_traced = traced(self.map, &equations, self.control)?;
            if is_traced.contains(&true) {
                factors = factors
                    .into_iter()
                    .zip(is_traced)
                    .filter(|&(_, is_traced)| is_traced)
                    .map(|(f, _)| f)
                    .collect();
            } else if self.map.ties.is_empty() {
                return Err(Error::no_answer(
                    "the image has several components, and no real point showed which is traced",
                ));
            } else {
                notes.push("no real solution of the equations was found, so all signs of the roots are taken".into());
            }
            if factors.len() < components && self.map.symbols.iter().any(is_assumed_positive) {
                notes.push("the branch of the roots is that of positive constants".into());
            }
        }
        if factors.len() > 1 {
            notes.push(format!(
                "the trace has {} components, and the answer is the product of their equations",
                factors.len()
            ));
        }
        if factors.iter().any(|factor| factor.conjugates > 1) {
            notes.push(
                "the equation factors over a larger field than that of the numbers in the input"
                    .into(),
            );
        }
        let product = self.product(&factors)?;
        let equations = Equations {
            polys: vec![reduced(self.map, &product, self.control)?],
            evidence: Some(solution.evidence),
            work: solution.work,
        };
        Ok(Traced { equations, components, notes })
    }

    fn product(self, factors: &[Factor]) -> Result<Poly> {
        let mut product = factors[0].equation.clone();
        for factor in &factors[1..] {
            self.control.check()?;
            product = with_small_powers(self.map, &product * &factor.equation);
        }
        Ok(product)
    }

    /// The equation that holds for all values of the dependent constants, if it has the degree of a
    /// section at their true values. Otherwise it may be better to eliminate them.
    fn with_dependent_constants(
        self,
        variety: &Variety,
        size: usize,
        excluded: &[Poly],
    ) -> Result<Traced> {
        let coordinates: Vec<usize> = (0..self.map.coordinates.len()).collect();
        let degree = |found: &Traced| {
            found.equations.polys[0].monomials().project(&coordinates).degree() as usize
        };
        let random = &mut implicitize_base::random(self.seed, 3);
        let least = survey::degree_for_fixed_constants(variety, size, random, self.control)?;
        let (freed, survey) = self.survey(Dependent::Freed, excluded)?;
        let is_hypersurface =
            survey.and_then(|survey| survey.dimensions()) == Some([coordinates.len() - 1; 2]);
        let general = is_hypersurface
            .then(|| self.hypersurface(&freed))
            .transpose()?
            .filter(|found| degree(found) > 0);
        let is_minimal = |found: &Traced| found.components == 1 && Some(degree(found)) == least;
        let mut best = match general {
            Some(general) if is_minimal(&general) => general,
            general => general
                .into_iter()
                .fold(self.hypersurface(variety)?, |a, b| std::cmp::min_by_key(a, b, degree)),
        };
        if Some(degree(&best)) != least {
            let names: Vec<&str> = dependent_constants(self.map)
                .iter()
                .map(|&(v, _)| &*self.map.symbols[v].name)
                .collect();
            best.notes.push(format!("the equation may factor further over {}", names.join(", ")));
        }
        Ok(best)
    }

    /// The ideal by elimination. It is certified on the `regular` variety, if there is one.
    fn ideal(self, regular: Option<&Variety>, excluded: &[Poly]) -> Result<Equations> {
        let freed = Variety::new(self.map, Dependent::Freed, excluded, self.control)?;
        let lifted = eliminate(self.map, &freed, MonomialOrder::Grevlex, self.seed, self.control)?;
        let work = Work {
            route: ELIMINATION,
            columns: lifted.work.columns,
            primes: lifted.primes,
            unlucky_primes: lifted.unlucky_primes,
        };
        let mut polys = lifted.polys;
        match &mut polys[..] {
            [] => return Err(no_relation(self.map)),
            [one] if one.is_constant() => return Err(no_solution(self.map)),
            [one] => *one = gcd::squarefree_part(one, self.control)?,
            _ => {}
        }
        let evidence = regular
            .map(|variety| {
                certify(variety, &polys, Claim::Ideal, self.control)?.ok_or_else(unlucky)
            })
            .transpose()?;
        Ok(Equations { polys, evidence, work })
    }

    /// The total degree in the coordinates, and the degree in each coordinate and constant of the text,
    /// if plane sections show them with no need for the equation.
    pub fn degrees(self) -> Result<Option<(u64, Vec<u64>)>> {
        self.require_real()?;
        let (map, control) = (self.map, self.control);
        let (variety, survey) = self.survey(Dependent::Eliminated, &[])?;
        let constants = &variety.symbols[variety.parameters..][..variety.constants];
        let names: Vec<&String> = constants.iter().map(|&v| &map.symbols[v].name).collect();
        let is_plain = dependent_constants(map).is_empty()
            && names.iter().all(|name| map.constants().contains(name));
        let hypersurface =
            Some([map.coordinates.len() - 1; 2]).filter(|&[dimension, _]| dimension > 0);
        let Some(survey) = survey.filter(|survey| is_plain && survey.dimensions() == hypersurface)
        else {
            return Ok(None);
        };
        let random = &mut implicitize_base::random(self.seed, 4);
        if !survey::is_irreducible(&variety, survey.size(), random, control)? {
            return Ok(None);
        }
        let mut measure = || {
            let found = survey::degrees(&variety, survey.size(), random, control)?;
            Ok::<_, Error>(found.map(|degrees| (degrees.in_coordinates, degrees.each)))
        };
        let first = measure()?;
        let second = measure()?;
        Ok(first.filter(|first| Some(first) == second.as_ref()).map(|(total, each)| {
            let (of_coordinates, of_constants) = each.split_at(map.coordinates.len());
            let in_constant = |name: &String| {
                names.iter().position(|own| *own == name).map_or(0, |k| of_constants[k])
            };
            let each = of_coordinates
                .iter()
                .copied()
                .chain(map.constants().iter().map(in_constant).collect::<Vec<_>>());
            (total as u64, each.map(|degree| degree as u64).collect())
        }))
    }
}

fn is_assumed_positive(symbol: &implicitize_syntax::Symbol) -> bool {
    let has_no_range = matches!(symbol.meaning, Meaning::Free(ends) if ends.iter().all(|&end| f64::from(end).is_infinite()));
    has_no_range && symbol.role == Role::Constant
}

fn no_solution(map: &AlgebraicMap) -> Error {
    if map.ties.is_empty() {
        return Error::input(
            "a denominator or a radicand is zero for all values of the parameters",
        );
    }
    Error::no_answer("the equations among the parameters have no solution for general constants")
        .with_help(format!(
            "if some constants are to vary, name them with `params:` or {}",
            option("params")
        ))
}

/// The refusal of a map whose image fills its space.
pub fn no_relation(map: &AlgebraicMap) -> Error {
    let needed = map.needed();
    let is_transcendental = map.symbols.iter().enumerate().any(|(v, symbol)| {
        needed[v]
            && symbol.role == Role::Parameter
            && !matches!(symbol.meaning, Meaning::Free(_) | Meaning::Root(..))
    });
    if is_transcendental && map.parameters.len() < map.coordinates.len() + map.ties.len() {
        let fit =
            format!("`approx` with a {} fits a polynomial to any smooth piece", option("domain"));
        let help = match map.constants().first() {
            Some(name) => format!(
                "special constants may give one, as with {}; {fit}",
                implicitize_base::constant_set_to(name, 2)
            ),
            None => fit,
        };
        return Error::no_answer(
            "the coordinates satisfy no polynomial equation: the map is transcendental",
        )
        .with_help(help);
    }
    Error::no_answer(format!(
        "the coordinates satisfy no polynomial equation: with {} free, the image fills the space",
        map.parameters.join(", ")
    ))
    .with_help(format!(
        "if some of these symbols are constants, name the others with `params:` or {}",
        option("params")
    ))
}
