//! A program, and the three things to ask of it.

use std::sync::Arc;

use mi::engine::Program;
use mi::front::User;
use mi::universal::{Paper, Tower};
use mi::{Dialect, Host, Prolog, Source, View};
use wasm_bindgen::prelude::*;

use crate::listener::{Callbacks, Listener};
use crate::messages::{Refusal, to_js};
use crate::question::{Options, Question};
use crate::searches::{Climb, Search};
use crate::why;

#[wasm_bindgen]
pub struct Engine {
    program: Program,
    listener: Arc<Listener>,
}

#[wasm_bindgen]
impl Engine {
    #[wasm_bindgen(constructor)]
    pub fn new(is_iso: bool, callbacks: Callbacks) -> Engine {
        let listener = Arc::new(Listener::new(callbacks));
        let prolog = Prolog::in_dialect(if is_iso { Dialect::Iso } else { Dialect::default() });
        let prolog = prolog.with_host(Host::default().with_console(listener.clone()));
        Engine { program: prolog.program().clone(), listener }
    }

    pub fn load(&mut self, name: &str, text: &str, options: JsValue) -> Result<(), JsValue> {
        let (source, limits) = (Source::new(name, text), Options::read(options)?.limits());
        let loaded = mi::machine().load(self.program.clone(), [source], &limits);
        self.program = loaded.into_program().map_err(|failure| Refusal(failure.errors))?;
        Ok(())
    }

    pub fn search(&self, goal: &str, options: JsValue) -> Result<Search, JsValue> {
        let options = Options::read(options)?;
        let Question { query, mix } = self.question(goal, &options)?;
        let view = if mix.has_proof() { self.view(&options) } else { View::default() };
        Ok(Search::new(mix.answers(&self.program, &query), view))
    }

    pub fn why(&self, goal: &str, options: JsValue) -> Result<JsValue, JsValue> {
        let options = Options::read(options)?;
        let question = self.question(goal, &options)?;
        Ok(to_js(&why::explain(&self.program, &question, options.answers, &self.view(&options))))
    }

    pub fn tower(&self, goal: &str, options: JsValue) -> Result<Climb, JsValue> {
        let Question { query, .. } = self.question(goal, &Options::read(options)?)?;
        let tower = Tower::new(&Paper, mi::machine(), &self.program, &query);
        Ok(Climb::new(tower.map_err(|refusal| Refusal(vec![refusal.diagnostic(&self.program)]))?))
    }
}

impl Engine {
    fn question(&self, goal: &str, options: &Options) -> Result<Question, Refusal> {
        Question::read(&self.program, goal, options, self.listener.clone())
    }

    fn view(&self, options: &Options) -> View {
        let view = View::new(&self.program);
        view.warnings().iter().for_each(|warning| self.listener.warn(warning));
        options.width.into_iter().fold(view, View::with_width)
    }
}
