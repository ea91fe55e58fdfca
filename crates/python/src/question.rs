//! A goal with what its keyword arguments say.

use std::sync::Arc;

use mi::{Error, Limits, Request, Term};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arguments::set_limit;
use crate::layers::{self, Layer};
use crate::run::Run;
use crate::to_prolog::ToProlog;

pub(crate) type Keywords<'py> = Bound<'py, PyDict>;

/// Unlike a [`Request`], it can be taken where the GIL is released.
pub(crate) struct Question<'a> {
    goal: &'a str,
    bindings: Vec<(String, Term)>,
    pub(crate) layers: Vec<Layer>,
    pub(crate) run: Arc<Run>,
}

impl<'a> Question<'a> {
    /// No variable's name starts with a small letter, so none is taken for an option.
    pub(crate) fn new(
        prolog: &mi::Prolog,
        goal: &'a str,
        keywords: Option<&Keywords<'_>>,
        mut limits: Limits,
        functions: Py<PyDict>,
    ) -> PyResult<Question<'a>> {
        let (mut bindings, mut layers) = (Vec::new(), Vec::new());
        for (name, value) in keywords.into_iter().flatten() {
            match name.extract()? {
                "layers" => layers = layers::read(&value, prolog.program())?,
                option if option.starts_with(char::is_lowercase) => {
                    set_limit(&mut limits, option, &value)?;
                }
                variable => bindings.push((variable.into(), ToProlog::default().term(&value)?)),
            }
        }
        Ok(Question { goal, bindings, layers, run: Run::new(functions, limits) })
    }

    pub(crate) fn has_layer(&self, is_meant: impl Fn(&Layer) -> bool) -> bool {
        self.layers.iter().any(is_meant)
    }

    pub(crate) fn request(self, prolog: &mi::Prolog) -> Result<Request<'static>, Error> {
        let mut request = prolog.query(self.goal)?.with_limits(self.run.limits.clone());
        for (variable, value) in self.bindings {
            request = request.bind(&variable, value)?;
        }
        Ok(self.layers.into_iter().fold(request, |request, layer| layer.add_to(request)))
    }

    /// Does the whole of the work, without the GIL.
    pub(crate) fn ask<T: Send>(
        self,
        py: Python<'_>,
        prolog: &mi::Prolog,
        work: impl FnOnce(Request<'static>) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        self.run.clone().perform(py, || work(self.request(prolog)?))
    }
}
