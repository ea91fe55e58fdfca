//! Answers as dictionaries, and the iterator over them.

use std::sync::Arc;

use mi::layers::{Certainty, Probability};
use mi::{Solutions, Undefined};
use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};

use crate::classes::ANSWER;
use crate::run::Run;
use crate::streams::Stream;
use crate::to_python;

pub(crate) fn answer<'py>(py: Python<'py>, answer: &mi::Answer) -> PyResult<Bound<'py, PyAny>> {
    let (object, names, notes) = (ANSWER.get(py)?.call0()?, answer.names(), &answer.notes);
    let variables = names.variables().iter().map(ToString::to_string).zip(answer.values());
    let visible = variables.filter(|(name, _)| !name.starts_with('_'));
    // These are where a cyclic term recurs.
    let recurring = answer.bindings().filter(|(name, _)| name.starts_with('_'));
    for (name, term) in visible.chain(recurring) {
        object.set_item(name, to_python::value(py, term, names)?)?;
    }
    if !answer.constraints().is_empty() {
        object.setattr("constraints", to_python::tuple(py, answer.constraints(), names)?)?;
    }
    if notes.get::<Undefined>().is_some() {
        object.setattr("undefined", true)?;
    }
    if let Some(certainty) = notes.get::<Certainty>() {
        object.setattr("confidence", certainty.value())?;
    }
    if let Some(probability) = notes.get::<Probability>() {
        object.setattr("probability", probability.value)?;
    }
    Ok(object)
}

/// The answers to a goal, found as they are asked for.
#[pyclass(frozen, module = "mi")]
pub(crate) struct Answers {
    stream: Stream,
    run: Arc<Run>,
}

impl Answers {
    pub(crate) fn new(solutions: Solutions<'static>, run: Arc<Run>) -> Answers {
        Answers { stream: Stream::new(solutions), run }
    }
}

#[pymethods]
impl Answers {
    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        if !self.stream.is_open()? {
            return Ok(None);
        }
        // No Python code runs in `list(answers)`, so nothing else would notice Ctrl-C.
        let found = py.check_signals().and_then(|()| {
            let found = self.run.perform(py, || self.stream.next().transpose())?;
            found.map(|found| answer(py, &found)).transpose()
        });
        if !matches!(found, Ok(Some(_))) {
            self.close();
        }
        found
    }

    /// Gives up the rest of the search, as dropping the iterator does.
    fn close(&self) {
        self.stream.close();
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.run.functions)
    }
}
