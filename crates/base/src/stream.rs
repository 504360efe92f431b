//! Parallel work whose results come out in order.

use crate::{Control, Error, Result};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

/// Items for each thread in one round. It bounds the results that wait for a slow item, and
/// threads idle for about half an item at the end of each round.
const ROUND: usize = 32;

/// Runs `work` on `0..count` in parallel and gives each result to `sink`, in order and as soon as
/// those before it are done. Memory does not grow with `count`.
///
/// Only an error from `sink`, a timeout or a cancellation ends the run early. An item that may fail
/// alone returns a `Result` as its `T`.
pub fn in_order<T: Send>(
    stage: &str,
    count: usize,
    control: &Control,
    work: impl Fn(usize) -> T + Sync,
    sink: impl FnMut(T) -> Result<()> + Send,
) -> Result<()> {
    let task = control.task(stage, Some(count as u64));
    let queue = Queue(Mutex::new(State {
        ready: BTreeMap::new(),
        next: 0,
        sink: Some(sink),
        failure: None,
    }));
    let threads = rayon::current_num_threads();
    for start in (0..count).step_by(ROUND * threads) {
        let (end, next) = (count.min(start + ROUND * threads), AtomicUsize::new(start));
        (0..threads.min(end - start)).into_par_iter().try_for_each(|_| {
            loop {
                let index = next.fetch_add(1, Ordering::Relaxed);
                if index >= end {
                    return Ok(());
                }
                let result = work(index);
                task.advance(1)?;
                queue.deliver(index, result)?;
            }
        })?;
    }
    Ok(())
}

struct Queue<T, S>(Mutex<State<T, S>>);

struct State<T, S> {
    ready: BTreeMap<usize, T>,
    next: usize,
    /// Absent while a thread is using it.
    sink: Option<S>,
    failure: Option<Error>,
}

impl<T, S: FnMut(T) -> Result<()>> Queue<T, S> {
    /// Files a result, and passes on all that are due. No lock is held while the sink runs, so it
    /// may do parallel work itself.
    fn deliver(&self, index: usize, result: T) -> Result<()> {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut state = lock();
        state.ready.insert(index, result);
        let Some(mut sink) = state.sink.take() else {
            return state.failure.clone().map_or(Ok(()), Err);
        };
        loop {
            let next = state.next;
            let Some(due) = state.ready.remove(&next) else { break };
            state.next += 1;
            drop(state);
            sink(due).inspect_err(|error| lock().failure = Some(error.clone()))?;
            state = lock();
        }
        state.sink = Some(sink);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn on_four_threads(test: impl FnOnce() + Send) {
        rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap().install(test);
    }

    #[test]
    fn results_keep_their_order_under_nested_parallelism() {
        on_four_threads(|| {
            let mut seen = Vec::new();
            let work =
                |k: usize| (0..(k * 7919) % 500).into_par_iter().map(|_| 0).sum::<usize>() + k;
            let sink = |k| {
                seen.push(rayon::join(|| k, || ()).0);
                Ok(())
            };
            in_order("items", 1000, &Control::new(), work, sink).unwrap();
            assert_eq!(seen, (0..1000).collect::<Vec<_>>());
        });
    }

    #[test]
    fn a_failing_sink_stops_the_work() {
        on_four_threads(|| {
            let started = AtomicUsize::new(0);
            let work = |_| started.fetch_add(1, Ordering::Relaxed);
            let outcome =
                in_order("items", 100_000, &Control::new(), work, |_| Err(Error::input("full")));
            assert_eq!(outcome.unwrap_err().message(), "full");
            assert!(started.into_inner() <= 4 * ROUND);
        });
    }
}
