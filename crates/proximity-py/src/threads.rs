//! Long work runs on threads of this process's own, while the caller's waits for it or for a signal.

use crate::wording::{Refusal, refusal};
use cdt_core::progress;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::ops::ControlFlow::{Break, Continue};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::Duration;

const BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(50);

/// With the id of the process that made it. A child that `multiprocessing` forks has none of its
/// parent's threads, and would wait for ever on Rayon's global pool.
static POOL: Mutex<Option<(u32, &ThreadPool)>> = Mutex::new(None);

/// Runs the work with the interpreter's lock released.
///
/// An exception from a signal's handler, such as `KeyboardInterrupt`, is raised at once. The work owns
/// all that it uses, so it can be left to stop by itself, at its next report of progress.
pub(crate) fn detached<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, Refusal> + Send + 'static,
) -> PyResult<T> {
    let pool =
        pool().map_err(|error| PyOSError::new_err(format!("cannot start the threads: {error}")))?;
    let (is_abandoned, (sender, mut receiver)) =
        (Arc::new(AtomicBool::new(false)), mpsc::channel());
    let must_stop = is_abandoned.clone();
    let callback = move |_| if must_stop.load(Relaxed) { Break(()) } else { Continue(()) };
    pool.spawn(move || {
        _ = sender.send(catch_unwind(AssertUnwindSafe(|| progress::watch(callback, work))))
    });
    loop {
        let receiver = &mut receiver;
        match py.detach(move || receiver.recv_timeout(BETWEEN_SIGNAL_CHECKS)) {
            Ok(Ok(outcome)) => {
                return outcome.expect("only abandoned work is stopped").map_err(refusal);
            }
            Ok(Err(panic)) => resume_unwind(panic),
            Err(_) => py.check_signals().inspect_err(|_| is_abandoned.store(true, Relaxed))?,
        }
    }
}

fn pool() -> Result<&'static ThreadPool, rayon::ThreadPoolBuildError> {
    let (mut known, process) =
        (POOL.lock().unwrap_or_else(PoisonError::into_inner), std::process::id());
    if let Some((_, pool)) = known.filter(|known| known.0 == process) {
        return Ok(pool);
    }
    Ok(known.insert((process, Box::leak(Box::new(ThreadPoolBuilder::new().build()?)))).1)
}
