//! The work of one task.

use super::message::{Known, Message, Prime, fingerprint, foreign};
use super::sampling::planes_of;
use crate::images::Outcome;
use crate::job::Job;
use crate::learner::FirstRoute;
use crate::plan::Plan;
use crate::settings::Settings;
use implicitize_algebra::{Embedding, PRIME_BITS, RationalMap};
use implicitize_base::{Control, Result};
use std::sync::Arc;

/// The reply to a task of a [`Coordinator`](super::Coordinator) that had the same map and settings.
pub fn run_task(map: &RationalMap, settings: Settings<'_>, task: &[u64]) -> Result<Vec<u64>> {
    let (fingerprint, control) = (fingerprint(map, settings.seed), settings.control);
    let start = |prime: Prime| {
        let mut job = Job::new(map, settings)?;
        job.current = Some(prime.learner)
            .filter(|&learner| learner < job.learners.len())
            .ok_or_else(foreign)?;
        let embedding = embedding(&job, prime)?;
        Ok((job, embedding))
    };
    let reply = match Message::read(task, fingerprint)? {
        Message::Idle => Message::Idle,
        Message::Solve(prime, known) => {
            let (job, embedding) = start(prime)?;
            let plan = known.map_or(Ok(None), |known| plan(&job, &embedding, known, control))?;
            match job.image(embedding, plan.as_ref(), control)? {
                Outcome::Found(image) => Message::Solved(
                    prime,
                    (image.plan.support.clone(), image.plan.coordinate),
                    image.coefficients,
                ),
                Outcome::Unlucky => Message::Unlucky(prime),
                Outcome::Missing => Message::Missing(prime),
                Outcome::TooDense => Message::TooDense(prime),
            }
        }
        Message::Evaluate(prime, share, points) => {
            let (job, embedding) = start(prime)?;
            let FirstRoute::BlackBox { structure, .. } = &job.learner().route else {
                return Err(foreign());
            };
            let (_, planes) =
                planes_of(&job, structure, &embedding, control)?.ok_or_else(foreign)?;
            if [points.start.len(), points.ratio.len()] != [structure.free.len(); 2] {
                return Err(foreign());
            }
            control
                .reserve(8.0 * points.count as f64 * structure.layers.len() as f64, "the task")?;
            let task = control.task("planes", Some(points.count as u64));
            Message::Evaluated(
                prime,
                share,
                points.evaluate(&planes, &task, control)?.unwrap_or_default(),
            )
        }
        _ => return Err(foreign()),
    };
    Ok(reply.write(fingerprint))
}

/// The embedding that a message names, if the job could have chosen it.
pub(super) fn embedding(job: &Job, prime: Prime) -> Result<Embedding> {
    let is_working_size = prime.p >> (PRIME_BITS - 1) == 1;
    is_working_size
        .then(|| Embedding::new(prime.p, &job.learner().map().radicands))
        .flatten()
        .ok_or_else(foreign)
}

/// The plan on a support that came in a message. An unlucky prime has none.
pub(super) fn plan(
    job: &Job,
    embedding: &Embedding,
    (support, coordinate): Known,
    control: &Control,
) -> Result<Option<Arc<Plan>>> {
    let map = job.learner().map();
    if support.variables() != map.ambient_size()
        || coordinate.is_some_and(|v| v >= map.coordinates.len())
    {
        return Err(foreign());
    }
    if let Some(plan) = job.images.plan().filter(|plan| plan.support == support) {
        return Ok(Some(plan.clone()));
    }
    let make =
        |modular| job.learner().plan(&modular, Arc::unwrap_or_clone(support), coordinate, control);
    map.modulo(embedding).map(make).transpose()
}
