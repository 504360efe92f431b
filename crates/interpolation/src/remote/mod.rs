//! One equation as tasks for other processes.
//!
//! A task is one prime. On the black-box route, whose primes are few and long, it is a fraction of
//! one prime's planes instead. Workers choose the same route as the coordinator, since they have
//! the same map and seed.

mod coordinator;
mod message;
mod sampling;
mod worker;

pub use coordinator::Coordinator;
pub use worker::run_task;
