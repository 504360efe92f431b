//! Many questions to one model, in parallel.

use implicitize_base::{Control, Result};
use rayon::prelude::*;

/// The questions of one task, which take about a millisecond.
const BATCH: usize = 256;

/// The answer to each question, in order. An error names the question, as a `noun` with its number.
pub fn in_parallel<Q: Sync, A: Send>(
    questions: &[Q],
    noun: &str,
    control: &Control,
    answer: impl Fn(&Q) -> Result<A> + Sync,
) -> Result<Vec<A>> {
    control.reserve((2 * size_of::<A>()) as f64 * questions.len() as f64, "the answers")?;
    let stage = format!("{noun}s");
    let task = control.task(&stage, Some(questions.len() as u64));
    let answer_batch = |(batch, questions): (usize, &[Q])| {
        let named = |(k, question)| {
            answer(question).map_err(|error| error.within(format_args!("{noun} {k}")))
        };
        let answers = (batch * BATCH..).zip(questions).map(named).collect::<Result<Vec<_>>>()?;
        task.advance(questions.len() as u64).map(|()| answers)
    };
    let batches = questions.par_chunks(BATCH).enumerate().map(answer_batch);
    Ok(batches.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}
