//! Envelopes of families of curves and surfaces.
//!
//! ```
//! use implicitize::envelope::{Options, envelope};
//!
//! let circles = "(x - t)^2 + y^2 = t".parse()?;
//! assert_eq!(envelope(&circles, &Options::new())?.to_string(), "4*y^2 - 4*x - 1");
//! # Ok::<(), implicitize::Error>(())
//! ```

mod family;
mod result;

pub use family::Family;
pub(crate) use family::Form;
pub use result::Envelope;

use crate::{Control, Error, Result};
use implicitize_base::option;
use implicitize_elimination::envelope::{self as inner, algebraic_critical_set, critical_set};

/// Options of [`envelope`].
#[derive(Clone, Debug, Default)]
pub struct Options {
    seed: u64,
    control: Control,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Seeds the random samples. The answer does not depend on it.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the limits, and where notes and progress go.
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }
}

/// The envelope of `family` over the complex numbers, for generic values of its constants.
///
/// What is set apart from the envelope is also told to the options' control, as notes. The
/// [module](self) has an example.
///
/// # Errors
///
/// [`NoAnswer`](crate::ErrorKind::NoAnswer) if the family has no envelope: the message lists what
/// there is instead. The same if it is not algebraic, or has more equations than parameters.
/// [`Limit`](crate::ErrorKind::Limit) past six parameters, or a limit of the control.
pub fn envelope(family: &Family, options: &Options) -> Result<Envelope> {
    match search(family, options)? {
        Outcome::Found(envelope) => Ok(*envelope),
        Outcome::Absent(explanation) => {
            let error = Error::no_answer(explanation);
            let parameters = family.parameters();
            if parameters.is_empty() || parameters.len() + family.constants().len() < 2 {
                return Err(error);
            }
            // With other parameters the same equation may well have one.
            let (names, choice) = (parameters.join(", "), option("params"));
            Err(error.with_help(format!("that is with {names} varying; {choice} chooses others")))
        }
    }
}

/// Whether a family has an envelope.
pub(crate) enum Outcome {
    Found(Box<Envelope>),
    /// It has none. The text says so, and what there is instead.
    Absent(String),
}

/// Like [`envelope`], for a caller to whom a family without one is no failure.
pub(crate) fn search(family: &Family, options: &Options) -> Result<Outcome> {
    if family.parameters().is_empty() {
        return Ok(Outcome::Absent("the family has no envelope: it has no parameter".into()));
    }
    let outcome = match &family.form {
        Form::Polynomial(system) => critical_set(system, options.seed, &options.control)?,
        Form::Algebraic(map, _) => algebraic_critical_set(map, options.seed, &options.control)?,
    };
    let detail = match outcome {
        inner::Outcome::Critical(critical) => {
            let found = Envelope::new(family, critical);
            if found.polynomial().degree() > 0 {
                found.apart().for_each(|line| options.control.note(line));
                return Ok(Outcome::Found(found.into()));
            }
            found.apart().map(|line| format!("\n  {line}")).collect()
        }
        inner::Outcome::OneMember => String::from(": all its members are the same"),
        inner::Outcome::Identity => ": its equation says 0 = 0".into(),
        inner::Outcome::AllCritical => {
            ": every point is critical, as when one equation follows from the others".into()
        }
    };
    Ok(Outcome::Absent(format!("the family has no envelope{detail}")))
}
