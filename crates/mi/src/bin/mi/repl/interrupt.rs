//! Turns Ctrl-C into the end of a query.

use std::sync::{Arc, Mutex, PoisonError};

use mi::Cancel;

#[derive(Default)]
pub(super) struct Interrupt(Arc<Mutex<Cancel>>);

impl Interrupt {
    pub(super) fn listening() -> Interrupt {
        let interrupt = Interrupt::default();
        let current = interrupt.0.clone();
        // Without the handler, Ctrl-C ends the toplevel as it would any command.
        let _ = ctrlc::set_handler(move || {
            current.lock().unwrap_or_else(PoisonError::into_inner).cancel();
        });
        interrupt
    }

    /// What the next Ctrl-C cancels.
    pub(super) fn arm(&self) -> Cancel {
        let cancel = Cancel::new();
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = cancel.clone();
        cancel
    }
}
