//! The class `Prolog`.

use std::path::PathBuf;
use std::sync::Arc;

use mi::explain::Selector;
use mi::layers::Probability;
use mi::{Error, Facts, Host, Indicator, Limits, Request, Solutions, Source, Term};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use pyo3::{PyTraverseError, PyVisit};

use crate::answers::{Answers, answer};
use crate::arguments::{parsed, set_limit};
use crate::callbacks;
use crate::console::PythonConsole;
use crate::errors::{exception, invalid};
use crate::explanation::{Explanation, WhatIf};
use crate::layers::Layer;
use crate::question::{Keywords, Question};
use crate::run::Run;
use crate::to_prolog::{self, wrong_type};
use crate::versions::Versions;

/// A Prolog program. Any number of threads may query and change it.
///
/// The limits `timeout`, `max_calls` and `max_memory` apply to each load and query. Only with
/// `files=True` can the program itself open files.
///
/// The methods that take a goal bind its variables to the keyword arguments of the same names. They
/// also take `layers`, and limits of their own.
#[pyclass(frozen, weakref, module = "mi")]
pub(crate) struct Prolog {
    versions: Versions,
    limits: Limits,
    functions: Py<PyDict>,
}

#[pymethods]
impl Prolog {
    #[new]
    #[pyo3(signature = (*, files = false, **keywords))]
    fn new(py: Python<'_>, files: bool, keywords: Option<&Keywords<'_>>) -> PyResult<Prolog> {
        let mut limits = Limits::default();
        for (name, value) in keywords.into_iter().flatten() {
            set_limit(&mut limits, name.extract()?, &value)?;
        }
        let host = Host::default().with_console(Arc::new(PythonConsole));
        let prolog = mi::Prolog::new().with_host(if files { host.with_files() } else { host });
        Ok(Prolog { versions: Versions::new(prolog), limits, functions: PyDict::new(py).unbind() })
    }

    /// Adds a text's clauses and runs its directives. Loading a name again replaces its clauses.
    #[pyo3(signature = (text, *, name = None))]
    fn load_text(&self, py: Python<'_>, text: &str, name: Option<&str>) -> PyResult<()> {
        self.change(py, |prolog, _| match name {
            Some(name) => prolog.load(Source::new(name, text)).map(drop),
            None => prolog.load_text(text).map(drop),
        })
    }

    /// Loads a file. Loading it again replaces its clauses.
    fn load_file(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        self.change(py, |prolog, _| prolog.load_file(path).map(drop))
    }

    /// Adds a fact for each row of a CSV, TSV, JSON or JSON Lines file.
    #[pyo3(signature = (predicate, path, *, encoding = None, decimal_mark = None))]
    fn load_facts(
        &self,
        py: Python<'_>,
        predicate: &str,
        path: PathBuf,
        encoding: Option<&str>,
        decimal_mark: Option<char>,
    ) -> PyResult<()> {
        self.change(py, |prolog, run| {
            let facts = Facts::new(predicate, Source::from_file_within(path, &run.limits)?)?;
            let facts = encoding.into_iter().try_fold(facts, Facts::with_encoding)?;
            let facts = decimal_mark.into_iter().try_fold(facts, Facts::with_decimal_mark)?;
            prolog.load_facts(&[facts]).map(|warnings| run.report(warnings))
        })
    }

    /// Adds a fact for each row, or none if one is wrong. The predicate must be new or dynamic.
    fn add_facts(&self, name: &str, rows: &Bound<'_, PyAny>) -> PyResult<()> {
        let mut facts: Vec<Vec<Term>> = Vec::new();
        for row in rows.try_iter()? {
            facts.push(to_prolog::row(&row?, facts.first().map(Vec::len))?);
        }
        self.change(rows.py(), |prolog, _| prolog.add_facts(name, facts))
    }

    /// Defines a predicate by a function, in place of any earlier one. It takes a call's arguments,
    /// and returns True, False, or a row of arguments for each answer.
    fn define(&self, name: &str, arity: usize, function: &Bound<'_, PyAny>) -> PyResult<()> {
        if !function.is_callable() {
            return Err(wrong_type("a function", function));
        }
        let (py, key) = (function.py(), Indicator::new(name, arity).to_string());
        let (functions, own_key) = (self.functions.bind(py), key.clone());
        self.versions.change(py, |prolog| {
            if !functions.contains(&key)? {
                let call = move |arguments: &[Term]| callbacks::predicate(&own_key, arguments);
                prolog.define(name, arity, call).map_err(|error| exception(py, &error))?;
            }
            functions.set_item(&key, function)
        })
    }

    /// Runs a goal to its first answer, and keeps what it asserted and retracted. Returns whether
    /// it had one; if not, nothing changes.
    #[pyo3(signature = (goal, /, **keywords))]
    fn update(
        &self,
        py: Python<'_>,
        goal: &str,
        keywords: Option<&Keywords<'_>>,
    ) -> PyResult<bool> {
        let question = self.question(py, goal, keywords)?;
        let run = question.run.clone();
        self.versions
            .change(py, |prolog| run.perform(py, || prolog.update_by(question.request(prolog)?)))
    }

    /// The answers to a goal, found as they are asked for.
    #[pyo3(signature = (goal, /, **keywords))]
    fn query(
        &self,
        py: Python<'_>,
        goal: &str,
        keywords: Option<&Keywords<'_>>,
    ) -> PyResult<Answers> {
        self.stream(py, self.question(py, goal, keywords)?, Request::answers)
    }

    /// The first answer, or None if there is certainly none.
    #[pyo3(signature = (goal, /, **keywords))]
    fn first<'py>(
        &self,
        py: Python<'py>,
        goal: &str,
        keywords: Option<&Keywords<'_>>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let question = self.question(py, goal, keywords)?;
        let first = question.ask(py, &self.versions.latest(), Request::first)?;
        first.map(|first| answer(py, &first)).transpose()
    }

    /// Whether a goal has an answer that is true.
    #[pyo3(signature = (goal, /, **keywords))]
    fn holds(&self, py: Python<'_>, goal: &str, keywords: Option<&Keywords<'_>>) -> PyResult<bool> {
        self.question(py, goal, keywords)?.ask(py, &self.versions.latest(), Request::holds)
    }

    /// Explains the first answer, or else why there is none.
    #[pyo3(signature = (goal, /, **keywords))]
    fn why(
        &self,
        py: Python<'_>,
        goal: &str,
        keywords: Option<&Keywords<'_>>,
    ) -> PyResult<Explanation> {
        let (question, prolog) = (self.question(py, goal, keywords)?, self.versions.latest());
        let asks = question.has_layer(|layer| matches!(layer, Layer::Ask(_)));
        let why = question.ask(py, &prolog, |request| request.explainer().asking(asks).why())?;
        Ok(Explanation { why, prolog })
    }

    /// The smallest sets of changes to these predicates' facts that reverse a goal's outcome.
    #[pyo3(signature = (goal, /, predicates, **keywords))]
    fn what_if(
        &self,
        goal: &str,
        predicates: &Bound<'_, PyAny>,
        keywords: Option<&Keywords<'_>>,
    ) -> PyResult<WhatIf> {
        let (py, selectors) = (predicates.py(), parsed::<Selector>(predicates)?);
        let (question, prolog) = (self.question(py, goal, keywords)?, self.versions.latest());
        if question.has_layer(|layer| matches!(layer, Layer::Ask(_) | Layer::Trace(..))) {
            let problem = "what_if does not mix with Ask or Trace: it runs the goal many times";
            return Err(PyValueError::new_err(problem));
        }
        let found = question.ask(py, &prolog, |request| request.what_if(selectors))?;
        Ok(WhatIf { found, prolog })
    }

    /// Each distinct answer once, with its exact `probability`.
    #[pyo3(signature = (goal, /, **keywords))]
    fn probabilities(
        &self,
        py: Python<'_>,
        goal: &str,
        keywords: Option<&Keywords<'_>>,
    ) -> PyResult<Answers> {
        self.stream(py, uncertain(self.question(py, goal, keywords)?)?, Request::probabilities)
    }

    /// The exact probability of a goal that has at most one distinct answer.
    #[pyo3(signature = (goal, /, **keywords))]
    fn probability(
        &self,
        py: Python<'_>,
        goal: &str,
        keywords: Option<&Keywords<'_>>,
    ) -> PyResult<f64> {
        let question = uncertain(self.question(py, goal, keywords)?)?;
        let answers: Vec<mi::Answer> = question.ask(py, &self.versions.latest(), |request| {
            request.probabilities().take(2).collect()
        })?;
        if answers.len() > 1 {
            return Err(invalid(py, "the goal has several answers; use probabilities()"));
        }
        let note = answers.first().and_then(|answer| answer.notes.get::<Probability>());
        Ok(note.map_or(0.0, |probability| probability.value))
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.functions)
    }
}

impl Prolog {
    fn question<'a>(
        &self,
        py: Python<'_>,
        goal: &'a str,
        keywords: Option<&Keywords<'_>>,
    ) -> PyResult<Question<'a>> {
        let (limits, functions) = (self.limits.clone(), self.functions.clone_ref(py));
        Question::new(&self.versions.latest(), goal, keywords, limits, functions)
    }

    fn stream(
        &self,
        py: Python<'_>,
        question: Question<'_>,
        start: fn(Request<'static>) -> Solutions<'static>,
    ) -> PyResult<Answers> {
        let run = question.run.clone();
        let request = question.request(&self.versions.latest());
        Ok(Answers::new(start(request.map_err(|error| exception(py, &error))?), run))
    }

    fn change(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut mi::Prolog, &Run) -> Result<(), Error> + Send,
    ) -> PyResult<()> {
        self.versions.change(py, |prolog| {
            let run = Run::new(self.functions.clone_ref(py), self.limits.clone());
            *prolog = prolog.clone().with_limits(run.limits.clone());
            run.perform(py, || work(prolog, &run))
        })
    }
}

fn uncertain(question: Question<'_>) -> PyResult<Question<'_>> {
    if question.has_layer(|own| !matches!(own, Layer::Memo(_) | Layer::Trace(..) | Layer::Ask(_))) {
        let problem = "an exact probability needs every derivation, so it mixes only with the \
            layers Memo, Trace and Ask";
        return Err(PyValueError::new_err(problem));
    }
    Ok(question)
}
