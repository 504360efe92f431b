//! The released items of `implicitize::distributed`.

use implicitize::distributed::{Job, Residues, Task};
use implicitize::{Equation, Options, Parametrization, Result};
use std::fmt::Debug;

// `Job`

implements!(Job: Send, Sync);
const _: fn(&Parametrization, &Options) -> Result<Job> = Job::new;
const _: fn(&Job) -> usize = Job::expected_tasks;
const _: fn(&mut Job) -> Task = Job::next_task;
const _: fn(&mut Job, Residues) -> Result<Option<Equation>> = Job::add;

// `Task`

implements!(Task: Clone, Debug, Send, Sync);
const _: fn(&Task, &Parametrization, &Options) -> Result<Residues> = Task::run;
const _: fn(&Task) -> Vec<u8> = Task::to_bytes;
const _: fn(&[u8]) -> Result<Task> = Task::from_bytes;

// `Residues`

implements!(Residues: Clone, Debug, Send, Sync);
const _: fn(&Residues) -> Vec<u8> = Residues::to_bytes;
const _: fn(&[u8]) -> Result<Residues> = Residues::from_bytes;
