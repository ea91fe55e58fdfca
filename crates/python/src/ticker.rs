//! Prompts the running queries now and then, so that they let Python handle its signals.
//!
//! Python runs a handler only on the main thread, and only when asked. The ticker's thread ends
//! when it finds no query running, so an idle process has none.

use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::time::Duration;
use std::{process, thread};

use mi::Cancel;
use pyo3::prelude::*;

const PERIOD: Duration = Duration::from_millis(100);

/// With the process that started it, since a forked child lacks its thread. It is locked only under
/// the GIL, and so never during a fork.
static LATEST: Mutex<(u32, Weak<Ticker>)> = Mutex::new((0, Weak::new()));

#[derive(Default)]
struct Ticker(Mutex<Vec<Weak<Cancel>>>);

/// The query is prompted until this is dropped.
pub(crate) struct Subscription {
    _held: (Arc<Ticker>, Arc<Cancel>),
}

pub(crate) fn subscribe(_: Python<'_>, cancel: &Cancel) -> PyResult<Subscription> {
    let mut latest = LATEST.lock().unwrap_or_else(PoisonError::into_inner);
    let process = process::id();
    let ticker = match latest.1.upgrade().filter(|_| latest.0 == process) {
        Some(ticker) => ticker,
        None => Ticker::start()?,
    };
    *latest = (process, Arc::downgrade(&ticker));
    let cancel = Arc::new(cancel.clone());
    ticker.with_queries(|queries| {
        queries.retain(|query| query.strong_count() > 0);
        queries.push(Arc::downgrade(&cancel));
    });
    Ok(Subscription { _held: (ticker, cancel) })
}

impl Ticker {
    fn start() -> PyResult<Arc<Ticker>> {
        let ticker = Arc::<Ticker>::default();
        let mut own = ticker.clone();
        thread::Builder::new().name("mi-signals".into()).spawn(move || {
            loop {
                thread::sleep(PERIOD);
                let Err(subscribed) = Arc::try_unwrap(own) else { return };
                subscribed.with_queries(|queries| {
                    queries.iter().filter_map(Weak::upgrade).for_each(|query| query.prompt());
                });
                own = subscribed;
            }
        })?;
        Ok(ticker)
    }

    fn with_queries(&self, action: impl FnOnce(&mut Vec<Weak<Cancel>>)) {
        action(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner));
    }
}
