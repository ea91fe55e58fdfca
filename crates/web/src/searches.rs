//! Answers and levels, found as JavaScript asks for them.

use mi::View;
use mi::engine::{Answers, Machine};
use mi::universal::Tower;
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::messages::{Ending, Solution, to_js};

#[wasm_bindgen]
pub struct Search {
    answers: Answers<'static>,
    view: View,
    found: usize,
}

impl Search {
    pub(crate) fn new(answers: Answers<'static>, view: View) -> Search {
        Search { answers, view, found: 0 }
    }
}

#[wasm_bindgen]
impl Search {
    /// The next answer, or `undefined`.
    pub fn advance(&mut self) -> JsValue {
        let solution = self.answers.next().map(|answer| Solution::proved(answer, &self.view));
        self.found += usize::from(solution.is_some());
        to_js(&solution)
    }

    #[wasm_bindgen(js_name = mayHaveMore)]
    pub fn may_have_more(&self) -> bool {
        self.answers.may_have_more()
    }

    pub fn finish(self) -> JsValue {
        to_js(&Ending::of(&self.answers.finish(), self.found))
    }
}

#[wasm_bindgen]
pub struct Climb(Tower<Machine<'static>>);

#[derive(Serialize)]
struct Level {
    level: usize,
    answers: Vec<Solution>,
    ending: Ending,
}

impl Climb {
    pub(crate) fn new(tower: Tower<Machine<'static>>) -> Climb {
        Climb(tower)
    }
}

#[wasm_bindgen]
impl Climb {
    /// The next level, or `undefined` after one that did not finish.
    pub fn advance(&mut self) -> JsValue {
        to_js(&self.0.next().map(|level| Level {
            level: level.number,
            answers: level.answers.iter().map(Solution::from).collect(),
            ending: Ending::of(&level.outcome, level.answers.len()),
        }))
    }
}
