//! One large equation, as tasks for any scheduler.
//!
//! A [`Job`] hands out [`Task`]s, any machine with the same version turns each into [`Residues`],
//! and the job collects those until it has the certified equation. Tasks may be lost or repeated.
//! Workers are trusted to run this code: the certificate would catch a wrong polynomial, but not a
//! multiple of the right one.
//!
//! ```
//! use implicitize::distributed::{Job, Task};
//! use implicitize::{Options, Parametrization, equation};
//!
//! let (curve, options): (Parametrization, _) = ("x = t^3 + 10^30 t; y = t^2".parse()?, Options::new());
//! let mut job = Job::new(&curve, &options)?;
//! let answer = loop {
//!     let sent = job.next_task().to_bytes();
//!     let residues = Task::from_bytes(&sent)?.run(&curve, &options)?;
//!     if let Some(answer) = job.add(residues)? {
//!         break answer;
//!     }
//! };
//! assert_eq!(answer.to_json(), equation(&curve, &options)?.to_json());
//! # Ok::<(), implicitize::Error>(())
//! ```

use crate::equation::modular;
use crate::equation::problem::Problem;
use crate::{Equation, Error, Method, Options, Parametrization, Result};
use implicitize_interpolation::{Coordinator, run_task};

/// One equation in the making.
pub struct Job {
    parametrization: Parametrization,
    options: Options,
    interpolation: Coordinator,
    /// The answer, if it needs no primes. The first result releases it.
    immediate: Option<Equation>,
}

impl Job {
    /// Starts on a hypersurface. Other images, and methods other than the modular one, do not fall
    /// into tasks, and are refused with [`ErrorKind::NoAnswer`](crate::ErrorKind::NoAnswer).
    pub fn new(parametrization: &Parametrization, options: &Options) -> Result<Self> {
        let problem = divisible(parametrization, options)?;
        let interpolation = Coordinator::new(&problem.map, modular::settings(&problem))?;
        Ok(Self {
            parametrization: parametrization.clone(),
            options: options.clone(),
            interpolation,
            immediate: modular::without_primes(&problem)?.map(|solution| {
                Equation::new(parametrization, problem.original.equation_variables(), solution)
            }),
        })
    }

    /// Roughly how many tasks the equation needs. For a sparse equation in many variables, whose tasks
    /// are shares of one prime's evaluations, the estimate grows as results come in.
    pub fn expected_tasks(&self) -> usize {
        self.interpolation.expected_tasks()
    }

    /// One more task; they never run out. Those after the first result are cheaper, since they
    /// carry the equation's support.
    pub fn next_task(&mut self) -> Task {
        Task(self.interpolation.next_task())
    }

    /// Takes in one result, and returns the equation once the results are enough.
    ///
    /// Any order gives the same polynomial. The order of issue gives the same statistics too.
    pub fn add(&mut self, residues: Residues) -> Result<Option<Equation>> {
        let candidate = self.interpolation.add_reply(&residues.0, &self.options.control)?;
        let (Some(candidate), None) = (candidate, &self.immediate) else {
            return Ok(self.immediate.clone());
        };
        let problem = Problem::new(self.parametrization.rational()?, &self.options)?;
        let solution = modular::certify(&problem, candidate, self.interpolation.work())?;
        Ok(solution.map(|solution| {
            Equation::new(&self.parametrization, problem.original.equation_variables(), solution)
        }))
    }
}

/// The problem, if it falls into tasks.
fn divisible<'a>(
    parametrization: &'a Parametrization,
    options: &'a Options,
) -> Result<Problem<'a>> {
    let Ok(map) = parametrization.rational() else {
        return Err(Error::no_answer("only a rational map can be split by prime"));
    };
    if options.modulus.is_some() {
        return Err(Error::no_answer("an equation over a prime field cannot be split by prime"));
    }
    let problem = Problem::new(map, options)?;
    let is_modular =
        matches!(problem.method(), Method::Auto | Method::Modular) && options.max_degree.is_none();
    if !is_modular || !problem.is_hypersurface() {
        return Err(Error::no_answer(
            "only the modular method can be split by prime, and only for a hypersurface",
        ));
    }
    Ok(problem)
}

/// The work of one prime, or a share of the evaluations of one.
#[derive(Clone, Debug)]
pub struct Task(Vec<u64>);

impl Task {
    /// Does the work, given what the job was made from.
    pub fn run(&self, parametrization: &Parametrization, options: &Options) -> Result<Residues> {
        let problem = divisible(parametrization, options)?;
        run_task(&problem.map, modular::settings(&problem), &self.0).map(Residues)
    }

    /// The task in a form for sending, not for saving.
    pub fn to_bytes(&self) -> Vec<u8> {
        to_bytes(&self.0)
    }

    /// The task that was sent as `bytes`.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        from_bytes(bytes).map(Self)
    }
}

/// The result of one task.
#[derive(Clone, Debug)]
pub struct Residues(Vec<u64>);

impl Residues {
    /// The result in a form for sending, not for saving.
    pub fn to_bytes(&self) -> Vec<u8> {
        to_bytes(&self.0)
    }

    /// The result that was sent as `bytes`.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        from_bytes(bytes).map(Self)
    }
}

fn to_bytes(words: &[u64]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

fn from_bytes(bytes: &[u8]) -> Result<Vec<u64>> {
    match bytes.as_chunks() {
        (words, []) => Ok(words.iter().map(|&word| u64::from_le_bytes(word)).collect()),
        _ => Err(Error::input("the message is cut short")),
    }
}
