//! One query or load: leaves Python while it works, and lets it call back.

use std::cell::RefCell;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use mi::engine::Watchdog;
use mi::{Cancel, Diagnostic, Error, Limits, Term};
use pyo3::exceptions::{PyRecursionError, PyRuntimeError, PyStopIteration};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::{errors, ticker};

/// So many fit in a stack of 512 KB. Python's own bound on recursion would allow too many.
const MOST_NESTED: usize = 64;

thread_local! {
    /// The innermost comes last.
    static WORKING: RefCell<Vec<Arc<Run>>> = const { RefCell::new(Vec::new()) };
}

pub(crate) struct Run {
    /// By predicate. The program holds none itself, so that Python's collector can find them all.
    pub(crate) functions: Py<PyDict>,
    pub(crate) limits: Limits,
    cancel: Cancel,
    watchdog: Watchdog,
    events: Mutex<Events>,
}

/// What Python is to hear of when the work returns.
#[derive(Default)]
struct Events {
    stopped_by: Option<PyErr>,
    /// The latest ball that stands for a Python exception.
    thrown: Option<(Term, PyErr)>,
    reports: Vec<Diagnostic>,
}

/// Takes its run off [`WORKING`], even in a panic.
struct Entry;

impl Drop for Entry {
    fn drop(&mut self) {
        WORKING.with_borrow_mut(Vec::pop);
    }
}

impl Run {
    pub(crate) fn new(functions: Py<PyDict>, limits: Limits) -> Arc<Run> {
        let cancel = Cancel::polling(|| _ = Run::call_python(|py, _| py.check_signals()));
        let (watchdog, limits) = (Watchdog::new(&limits), limits.with_cancel(cancel.clone()));
        Arc::new(Run { functions, limits, cancel, watchdog, events: Mutex::default() })
    }

    /// Does some of the work, without the GIL.
    pub(crate) fn perform<T: Send>(
        self: &Arc<Run>,
        py: Python<'_>,
        work: impl FnOnce() -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        if WORKING.with_borrow(Vec::len) == MOST_NESTED {
            let problem = format!("queries are nested more than {MOST_NESTED} deep");
            return Err(PyRecursionError::new_err(problem));
        }
        let result = {
            let _subscription = ticker::subscribe(py, &self.cancel)?;
            WORKING.with_borrow_mut(|working| working.push(self.clone()));
            let _entry = Entry;
            py.detach(work)
        };
        let Events { stopped_by, thrown, reports } = std::mem::take(&mut *self.events());
        match (stopped_by, result, thrown) {
            (Some(raised), ..) => Err(passed_on(py, raised)),
            (_, Err(Error::Exception(uncaught)), Some((ball, raised)))
                if ball.subsumes(&uncaught.ball) =>
            {
                Err(passed_on(py, raised))
            }
            (_, Err(error), _) => Err(errors::exception(py, &error)),
            (_, Ok(value), _) => {
                reports.iter().try_for_each(|report| errors::warn(py, report))?;
                Ok(value)
            }
        }
    }

    /// The one that this thread is working on.
    pub(crate) fn current() -> Option<Arc<Run>> {
        WORKING.try_with(|working| working.borrow().last().cloned()).ok()?
    }

    /// Goes back to Python from within the work. An exception ends the work, whatever it catches,
    /// and Python is not called again.
    pub(crate) fn call_python<T>(call: impl FnOnce(Python<'_>, &Run) -> PyResult<T>) -> Option<T> {
        let run = Run::current().filter(|run| run.events().stopped_by.is_none())?;
        let stop = |raised| {
            run.events().stopped_by = Some(raised);
            run.cancel.cancel();
        };
        Python::try_attach(|py| call(py, &run).map_err(stop).ok())?
    }

    /// For loops that keep the machine from its own checks.
    pub(crate) fn check_time(&self) -> Result<(), Error> {
        self.watchdog.check().map_or(Ok(()), |limit| Err(Error::Limit(limit)))
    }

    /// If nothing catches the ball, the caller gets the exception itself.
    pub(crate) fn note_thrown(&self, ball: Term, raised: PyErr) {
        // Dropping an exception can run Python, so that waits until the lock is free.
        let _earlier = self.events().thrown.replace((ball, raised));
    }

    pub(crate) fn report(&self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        self.events().reports.extend(diagnostics);
    }

    fn events(&self) -> MutexGuard<'_, Events> {
        self.events.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// As in a generator, a stray `StopIteration` must not pass for the end of the answers.
fn passed_on(py: Python<'_>, raised: PyErr) -> PyErr {
    if !raised.is_instance_of::<PyStopIteration>(py) {
        return raised;
    }
    let error = PyRuntimeError::new_err("a function that the query called raised StopIteration");
    error.set_cause(py, Some(raised));
    error
}
