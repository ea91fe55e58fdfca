//! Keeps arithmetic on huge integers within the time limit.
//!
//! An operation on big integers cannot be interrupted. So a slow one runs on a thread of its own,
//! which is left to finish alone if the query has to stop. Without threads, the query waits for it.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use crate::budget::{Budget, HAS_THREADS};
use crate::fault::{Fallible, Fault};
use crate::number::Number;

/// An operation on integers of this many bits takes longer than starting a thread.
pub(super) const SLOW_BITS: usize = 1 << 17;

pub(super) fn within_time(
    budget: &Budget,
    operation: impl FnOnce() -> Fallible<Number> + Send + 'static,
) -> Fallible<Number> {
    const PATIENCE: Duration = Duration::from_millis(10);
    budget.check_time()?;
    if !HAS_THREADS {
        return operation();
    }
    let (sender, receiver) = mpsc::channel();
    let worker = std::thread::Builder::new().name("mi-arithmetic".into());
    worker.spawn(move || drop(sender.send(operation()))).map_err(|_| Fault::out_of_memory())?;
    loop {
        match receiver.recv_timeout(PATIENCE) {
            Ok(result) => return result,
            Err(RecvTimeoutError::Timeout) => budget.check_time()?,
            Err(RecvTimeoutError::Disconnected) => return Err(Fault::out_of_memory()),
        }
    }
}
