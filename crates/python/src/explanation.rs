//! What `why` and `what_if` return.

use std::sync::Arc;

use mi::explain::Change;
use mi::{Format, View, Why};
use pyo3::prelude::*;

use crate::answers::answer;
use crate::arguments::one_of;
use crate::classes::CHANGES;
use crate::to_python;

/// Why a goal holds, or why it does not. It prints as a tree, and is true if the goal is.
#[pyclass(frozen, module = "mi")]
pub(crate) struct Explanation {
    pub(crate) why: Why,
    pub(crate) prolog: Arc<mi::Prolog>,
}

#[pymethods]
impl Explanation {
    /// Whether the goal has an answer.
    #[getter]
    fn holds(&self) -> bool {
        matches!(self.why, Why::Holds(_))
    }

    /// The answer that is explained, or None if there is none.
    #[getter]
    fn answer<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let Why::Holds(proved) = &self.why else { return Ok(None) };
        answer(py, &proved.answer).map(Some)
    }

    /// Every step, as text, rules, term, json, dot or html.
    fn render(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        let formats = [
            ("text", Format::Text),
            ("rules", Format::Rules),
            ("term", Format::Term),
            ("json", Format::Json),
            ("dot", Format::Dot),
            ("html", Format::Html),
        ];
        Ok(self.written(py, one_of(format, formats)?))
    }

    /// The table of steps, as the lists and dictionaries of its JSON.
    fn to_data<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        py.import("json")?.call_method1("loads", (self.written(py, Format::Json),))
    }

    fn __bool__(&self) -> bool {
        self.holds()
    }

    fn __str__(&self, py: Python<'_>) -> String {
        self.written(py, Format::Text).trim_end().into()
    }

    fn __repr__(&self) -> String {
        let (holds, steps) = (self.holds(), self.why.explanation().nodes.len());
        format!("<mi.Explanation: {holds}, steps: {steps}>")
    }

    /// The page, in a frame that keeps its styles and script apart from the notebook's.
    fn _repr_html_(&self, py: Python<'_>) -> PyResult<String> {
        let page = py.import("html")?.call_method1("escape", (self.written(py, Format::Html),))?;
        let style = "width: 100%; height: 32em; border: 0; resize: vertical";
        Ok(format!(
            r#"<iframe title="Explanation" sandbox="allow-scripts" style="{style}" srcdoc="{page}"></iframe>"#
        ))
    }
}

impl Explanation {
    fn written(&self, py: Python<'_>, format: Format) -> String {
        py.detach(|| unfolded(&self.prolog).render(self.why.explanation(), format))
    }
}

/// The smallest changes to some facts that reverse a goal's outcome. It prints as advice.
#[pyclass(frozen, module = "mi")]
pub(crate) struct WhatIf {
    pub(crate) found: mi::WhatIf,
    pub(crate) prolog: Arc<mi::Prolog>,
}

#[pymethods]
impl WhatIf {
    /// Whether the goal has an answer as things stand.
    #[getter]
    fn holds(&self) -> bool {
        self.found.holds
    }

    /// False if the search may have missed some sets.
    #[getter]
    fn complete(&self) -> bool {
        self.found.gaps.is_empty()
    }

    /// Each set that reverses the outcome, smallest first.
    #[getter]
    fn sets<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let names = &self.found.names;
        let changes = |set: &Vec<Change>| {
            let add = to_python::tuple(py, set.iter().filter_map(Change::added), names)?;
            let remove = to_python::tuple(py, set.iter().filter_map(Change::removed), names)?;
            CHANGES.get(py)?.call1((add, remove))
        };
        self.found.sets.iter().map(changes).collect()
    }

    fn __repr__(&self) -> String {
        unfolded(&self.prolog).what_if(&self.found, Format::Text).trim_end().into()
    }
}

/// A fold would name an option of the command.
fn unfolded(prolog: &mi::Prolog) -> View {
    View::new(prolog.program()).with_lines(None)
}
