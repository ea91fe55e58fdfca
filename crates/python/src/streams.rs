//! Keeps each stream of answers on its own thread, wherever Python takes its handle.

use std::cell::RefCell;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, ThreadId};

use mi::Solutions;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use slotmap::{DefaultKey, SlotMap};

thread_local! {
    /// A stream is taken out while it runs, and its key goes when it ends.
    static OPEN: RefCell<SlotMap<DefaultKey, Option<Solutions<'static>>>> = RefCell::default();
    /// The keys of the handles that have been dropped, on any thread.
    static ABANDONED: (Sender<DefaultKey>, Receiver<DefaultKey>) = mpsc::channel();
}

pub(crate) struct Stream {
    key: DefaultKey,
    owner: ThreadId,
    abandoned: Sender<DefaultKey>,
}

impl Stream {
    pub(crate) fn new(solutions: Solutions<'static>) -> Stream {
        Stream {
            key: OPEN.with_borrow_mut(|open| open.insert(Some(solutions))),
            owner: thread::current().id(),
            abandoned: ABANDONED.with(|(sender, _)| sender.clone()),
        }
    }

    /// Whether it may have more. It is an error if [`next`](Stream::next) cannot be called now.
    pub(crate) fn is_open(&self) -> PyResult<bool> {
        if self.owner != thread::current().id() {
            let problem = "answers must be read on the thread that made the query";
            return Err(PyRuntimeError::new_err(problem));
        }
        match OPEN.with_borrow(|open| open.get(self.key).map(Option::is_some)) {
            Some(false) => Err(PyRuntimeError::new_err("this query is already running")),
            state => Ok(state.is_some()),
        }
    }

    pub(crate) fn next(&self) -> Option<Result<mi::Answer, mi::Error>> {
        let mut solutions = None;
        self.swap(&mut solutions);
        let next = solutions.as_mut()?.next();
        self.swap(&mut solutions);
        next
    }

    fn swap(&self, other: &mut Option<Solutions<'static>>) {
        OPEN.with_borrow_mut(|open| open.get_mut(self.key).map(|own| std::mem::swap(own, other)));
    }

    /// On another thread, it takes effect when the owner next closes a stream.
    pub(crate) fn close(&self) {
        // This fails if the owner has ended, and so has dropped its streams.
        let _ = self.abandoned.send(self.key);
        while let Ok(Ok(key)) = ABANDONED.try_with(|(_, receiver)| receiver.try_recv()) {
            // Dropping a stream can run Python, so that waits until the table is free.
            let _closed = OPEN.try_with(|open| open.borrow_mut().remove(key));
        }
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        self.close();
    }
}
