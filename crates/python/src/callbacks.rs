//! The Python functions that a query calls: predicates, and those of the layers `Trace` and `Ask`.

use mi::Term;
use mi::layers::{Question, Reply, TraceEvent};
use pyo3::exceptions::PyException;
use pyo3::prelude::*;

use crate::classes::{PROLOG_ERROR, TRACE_EVENT};
use crate::errors;
use crate::run::Run;
use crate::to_prolog::{self, ToProlog, wrong_type};
use crate::to_python::{self, NO_NAMES};

/// Calls the function that is kept under `key`, and gives its answers or a ball.
pub(crate) fn predicate(key: &str, arguments: &[Term]) -> Result<Vec<Vec<Term>>, Term> {
    let outcome = Run::call_python(|py, run| {
        let function = run.functions.bind(py).as_any().get_item(key)?;
        let returned = function.call1(to_python::tuple(py, arguments, &NO_NAMES)?);
        match returned.and_then(|returned| rows(run, key, &returned, arguments)) {
            Ok(rows) => Ok(Ok(rows)),
            Err(raised) if raised.is_instance_of::<PyException>(py) && run.check_time().is_ok() => {
                let ball = ball(raised.value(py))?;
                run.note_thrown(ball.clone(), raised);
                Ok(Err(ball))
            }
            Err(raised) => Err(raised),
        }
    });
    outcome.unwrap_or_else(|| Err(Term::atom("$aborted")))
}

/// `True` stands for the row that was `given`, and `False` for none.
fn rows(
    run: &Run,
    caller: &str,
    returned: &Bound<'_, PyAny>,
    given: &[Term],
) -> PyResult<Vec<Vec<Term>>> {
    let Some(rows) = to_prolog::iterate(returned)? else {
        let expected = || wrong_type(&format!("True, False or rows from {caller}"), returned);
        let holds: bool = returned.extract().map_err(|_| expected())?;
        return Ok(Vec::from_iter(holds.then(|| given.to_vec())));
    };
    let convert = |row: PyResult<_>| {
        run.check_time().map_err(|error| errors::exception(returned.py(), &error))?;
        to_prolog::row(&row?, Some(given.len()))
    };
    rows.map(convert).collect()
}

fn ball(raised: &Bound<'_, PyAny>) -> PyResult<Term> {
    if PROLOG_ERROR.has(raised)? {
        return ToProlog::default().term(&raised.getattr("term")?);
    }
    let words = [raised.get_type().name()?, raised.str()?];
    let words = words.map(|text| Term::atom(&*text.to_string_lossy()));
    Ok(Term::compound("error", [Term::compound("python_error", words), Term::var(0)]))
}

pub(crate) fn trace(report: &Py<PyAny>, event: &TraceEvent<'_>) {
    Run::call_python(|py, _| {
        let port = format!("{:?}", event.port).to_lowercase();
        let goal = to_python::value(py, &event.goal, event.names)?;
        let event = TRACE_EVENT.get(py)?.call1((port, event.depth, goal, event.to_string()))?;
        report.call1(py, (event,)).map(drop)
    });
}

pub(crate) fn ask(reply: &Py<PyAny>, question: &Question<'_, '_>) -> Reply {
    let rows = Run::call_python(|py, run| {
        let goal = to_python::value(py, question.goal(), question.names())?;
        let unknowns: Vec<Term> = question.unknowns().into_iter().map(Term::Var).collect();
        rows(run, "the function of Ask", &reply.bind(py).call1((goal,))?, &unknowns)
    });
    rows.map_or_else(|| Reply::Unavailable("Python raised an exception".into()), Reply::Values)
}
