//! Not built yet.

use crate::equation::{Problem, Solution};
use crate::{Error, Result};

pub(crate) fn solve(_problem: &Problem<'_>) -> Result<Solution> {
    Err(Error::no_answer("not built yet"))
}
