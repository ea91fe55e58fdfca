//! Errors as exceptions, and warnings as Python's.

use mi::engine::SourceError;
use mi::{Diagnostic, Error, View};
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::classes::{
    Class, DIAGNOSTIC, INVALID_ERROR, LIMIT_ERROR, LOAD_ERROR, PROLOG_ERROR, PROLOG_WARNING,
    UNDECIDED_ERROR,
};
use crate::to_python::{self, NO_NAMES};

pub(crate) fn exception(py: Python<'_>, error: &Error) -> PyErr {
    let plain = |class| raise(py, class, None, &[Diagnostic::error(error.to_string())]);
    let made = match error {
        Error::Source(SourceError::Unreadable { name, cause }) => match cause.raw_os_error() {
            Some(code) => os_error(py, code, name),
            None => Ok(PyOSError::new_err(error.to_string())),
        },
        Error::Source(SourceError::Limit { .. }) | Error::Limit(_) => plain(&LIMIT_ERROR),
        Error::Source(_) => plain(&LOAD_ERROR),
        Error::Load(load) => raise(py, &LOAD_ERROR, None, &load.errors),
        Error::Invalid(diagnostic) => raise(py, &INVALID_ERROR, None, [&**diagnostic]),
        Error::Value(_) | Error::WhatIf(_) => plain(&INVALID_ERROR),
        Error::Exception(exception) => to_python::value(py, &exception.ball, &NO_NAMES)
            .and_then(|ball| raise(py, &PROLOG_ERROR, Some(ball), [&exception.diagnostic])),
        Error::Loop(stoppage) => {
            let report = View::default().stoppage(stoppage);
            raise(py, &UNDECIDED_ERROR, None, &[Diagnostic::error(report.trim_end())])
        }
        _ => plain(&UNDECIDED_ERROR),
    };
    made.unwrap_or_else(|failure| failure)
}

pub(crate) fn invalid(py: Python<'_>, message: impl Into<String>) -> PyErr {
    exception(py, &Box::new(Diagnostic::error(message)).into())
}

pub(crate) fn warn(py: Python<'_>, warning: &Diagnostic) -> PyResult<()> {
    let warning = PROLOG_WARNING.get(py)?.call1((diagnostic(py, warning)?,))?;
    py.import("warnings")?.call_method1("warn", (warning,)).map(drop)
}

/// Python picks the subclass by the code.
fn os_error(py: Python<'_>, code: i32, file: &str) -> PyResult<PyErr> {
    let reason: String = py.import("os")?.call_method1("strerror", (code,))?.extract()?;
    Ok(PyOSError::new_err((code, reason, file.to_owned())))
}

fn raise<'py, 'd>(
    py: Python<'py>,
    class: &Class,
    ball: Option<Bound<'py, PyAny>>,
    diagnostics: impl IntoIterator<Item = &'d Diagnostic>,
) -> PyResult<PyErr> {
    let diagnostics = diagnostics.into_iter().map(|own| diagnostic(py, own));
    let arguments: Vec<_> = ball.map(Ok).into_iter().chain(diagnostics).collect::<PyResult<_>>()?;
    Ok(PyErr::from_value(class.get(py)?.call1(PyTuple::new(py, arguments)?)?))
}

fn diagnostic<'py>(py: Python<'py>, diagnostic: &Diagnostic) -> PyResult<Bound<'py, PyAny>> {
    let Diagnostic { message, hint, excerpt, .. } = diagnostic;
    let class = DIAGNOSTIC.get(py)?;
    let Some(excerpt) = excerpt else { return class.call1((message, hint)) };
    let place = &excerpt.location;
    class.call1((message, hint, &*place.file, place.line, place.column, &excerpt.text))
}
