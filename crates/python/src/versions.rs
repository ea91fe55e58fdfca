//! A program that threads change in turn, while queries go on reading the versions before.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::sync::MutexExt;

pub(crate) struct Versions {
    state: Mutex<State>,
    /// Held for the whole of a change.
    turn: Mutex<()>,
}

struct State {
    latest: Arc<mi::Prolog>,
    /// The thread that has the turn.
    writer: Option<ThreadId>,
}

/// Clears the writer, even in a panic.
struct Turn<'a> {
    versions: &'a Versions,
    _held: MutexGuard<'a, ()>,
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        self.versions.state().writer = None;
    }
}

impl Versions {
    pub(crate) fn new(prolog: mi::Prolog) -> Versions {
        let state = State { latest: Arc::new(prolog), writer: None };
        Versions { state: Mutex::new(state), turn: Mutex::default() }
    }

    pub(crate) fn latest(&self) -> Arc<mi::Prolog> {
        self.state().latest.clone()
    }

    /// Works on a copy, which becomes the latest unless there is an error.
    pub(crate) fn change<T>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut mi::Prolog) -> PyResult<T>,
    ) -> PyResult<T> {
        let _turn = self.take_turn(py)?;
        let mut draft = mi::Prolog::clone(&self.latest());
        let result = work(&mut draft)?;
        self.state().latest = Arc::new(draft);
        Ok(result)
    }

    fn take_turn(&self, py: Python<'_>) -> PyResult<Turn<'_>> {
        let own = Some(thread::current().id());
        if self.state().writer == own {
            let problem = "the program cannot be changed from within its own load or update";
            return Err(PyRuntimeError::new_err(problem));
        }
        let held = self.turn.lock_py_attached(py).unwrap_or_else(PoisonError::into_inner);
        self.state().writer = own;
        Ok(Turn { versions: self, _held: held })
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
