//! Passes what a program and its layers say to JavaScript.

use std::io;

use mi::front::User;
use mi::{Channel, Console, Diagnostic};
use send_wrapper::SendWrapper;
use wasm_bindgen::prelude::*;

use crate::messages::{Problem, to_js};

#[wasm_bindgen]
extern "C" {
    /// Its methods do not throw, since that would leave the machine in the middle of a step.
    pub type Callbacks;

    /// Returns whether to go on.
    #[wasm_bindgen(method)]
    fn write(this: &Callbacks, text: &str, is_error: bool) -> bool;

    #[wasm_bindgen(method)]
    fn report(this: &Callbacks, problem: JsValue);

    #[wasm_bindgen(method)]
    fn ask(this: &Callbacks, prompt: &str) -> Option<String>;
}

pub(crate) struct Listener(SendWrapper<Callbacks>);

impl Listener {
    pub(crate) fn new(callbacks: Callbacks) -> Listener {
        Listener(SendWrapper::new(callbacks))
    }
}

impl Console for Listener {
    fn write(&self, channel: Channel, text: &str) -> io::Result<()> {
        let goes_on = self.0.write(text, channel == Channel::Error);
        goes_on.then_some(()).ok_or(io::ErrorKind::BrokenPipe.into())
    }

    fn report(&self, diagnostic: &Diagnostic) {
        self.0.report(to_js(&Problem::from(diagnostic)));
    }
}

impl User for Listener {
    fn remark(&self, line: &str) {
        self.0.write(&format!("{line}\n"), true);
    }

    fn warn(&self, warning: &Diagnostic) {
        self.report(warning);
    }

    fn reply(&self, prompt: &str) -> io::Result<Option<String>> {
        Ok(self.0.ask(prompt))
    }
}
