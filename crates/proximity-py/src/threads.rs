//! Long work runs with the interpreter's lock released, on threads of this process's own.

use crate::arrays::refusal;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::{Mutex, PoisonError};

/// With the id of the process that made it. A child that `multiprocessing` forks has none of its
/// parent's threads, and would wait for ever on Rayon's global pool.
static POOL: Mutex<Option<(u32, &ThreadPool)>> = Mutex::new(None);

pub(crate) fn detached<T: Send, E: std::fmt::Display + Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, E> + Send,
) -> PyResult<T> {
    let pool =
        pool().map_err(|error| PyOSError::new_err(format!("cannot start the threads: {error}")))?;
    py.detach(|| pool.install(work)).map_err(refusal)
}

fn pool() -> Result<&'static ThreadPool, rayon::ThreadPoolBuildError> {
    let (mut known, process) =
        (POOL.lock().unwrap_or_else(PoisonError::into_inner), std::process::id());
    if let Some((_, pool)) = known.filter(|known| known.0 == process) {
        return Ok(pool);
    }
    Ok(known.insert((process, Box::leak(Box::new(ThreadPoolBuilder::new().build()?)))).1)
}
