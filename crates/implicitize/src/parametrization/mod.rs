//! The input of the exact commands: read from text or a CAD file, or built from coefficients.

mod builder;
mod options;
mod read;
mod value;

pub use builder::ParametrizationBuilder;
pub use options::ParseOptions;
pub(crate) use value::Form;
pub use value::Parametrization;
