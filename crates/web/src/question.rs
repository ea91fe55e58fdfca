//! Reads a goal, with its layers and limits.

use std::sync::Arc;
use std::time::Duration;

use mi::Limits;
use mi::engine::{Program, Query};
use mi::front::{LayerList, Mix, User, Weighing};
use mi::layers::Inference;
use serde::Deserialize;
use wasm_bindgen::JsValue;

use crate::messages::Refusal;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Options {
    #[serde(default)]
    layers: Vec<String>,
    timeout: Option<f64>,
    max_calls: Option<u64>,
    max_memory: Option<usize>,
    pub(crate) answers: Option<usize>,
    pub(crate) width: Option<usize>,
}

impl Options {
    pub(crate) fn read(options: JsValue) -> Result<Options, Refusal> {
        Ok(serde_wasm_bindgen::from_value(options).map_err(|error| error.to_string())?)
    }

    pub(crate) fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.timeout = self.timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        limits.max_calls = self.max_calls;
        limits.max_memory = self.max_memory.unwrap_or(limits.max_memory);
        limits
    }
}

pub(crate) struct Question {
    pub(crate) query: Query,
    pub(crate) mix: Mix,
}

impl Question {
    /// Under `probability`, an empty goal stands for the program's own `query/1` facts.
    pub(crate) fn read(
        program: &Program,
        goal: &str,
        options: &Options,
        user: Arc<dyn User>,
    ) -> Result<Question, Refusal> {
        let lists = options.layers.iter().map(|list| list.parse());
        let lists: Vec<LayerList> = lists.collect::<Result<_, _>>()?;
        let mix = Mix::of(user.clone(), &lists, Weighing::default())?;
        mix.warn_of_unknown(program);
        let query = match Inference::own_queries(program) {
            Some(own) if mix.infers() && goal.trim().is_empty() => own,
            _ => Query::parse_for(goal, program)?.for_display(),
        };
        query.warning().into_iter().for_each(|warning| user.warn(warning));
        Ok(Question { query: query.with_limits(options.limits()), mix })
    }
}
