//! Stops a query when its time is up, or when another thread says so.

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError, Weak, mpsc};

use web_time::Instant;

use super::{Limit, Limits};

/// Cancels the queries whose [`Limits`] hold a clone of it.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<Signal>);

#[derive(Debug, Default)]
struct Signal {
    cancelled: AtomicBool,
    calls: AtomicU64,
    alarms: Mutex<Vec<Weak<AtomicUsize>>>,
    poll: Option<fn()>,
    is_prompted: AtomicBool,
}

impl Cancel {
    /// A handle that has not been used.
    pub fn new() -> Cancel {
        Cancel::default()
    }

    /// Internal: a handle whose query calls `poll` on its own thread after each
    /// [`prompt`](Cancel::prompt), for a host that can learn of an interruption only there.
    #[doc(hidden)]
    pub fn polling(poll: fn()) -> Cancel {
        Cancel(Arc::new(Signal { poll: Some(poll), ..Signal::default() }))
    }

    /// Internal: brings on a safepoint, at which the query polls.
    #[doc(hidden)]
    pub fn prompt(&self) {
        self.0.is_prompted.store(true, Ordering::SeqCst);
        self.sound_alarms();
    }

    /// Makes the queries end with [`Limit::Cancelled`], which no `catch/3` can intercept.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Ordering::SeqCst);
        self.sound_alarms();
    }

    /// Internal: how many calls a query had made at its latest safepoint. Asking brings on the next.
    #[doc(hidden)]
    pub fn calls(&self) -> u64 {
        self.sound_alarms();
        self.0.calls.load(Ordering::Relaxed)
    }

    fn sound_alarms(&self) {
        let alarms = self.0.alarms.lock().unwrap_or_else(PoisonError::into_inner);
        alarms.iter().filter_map(Weak::upgrade).for_each(|alarm| alarm.store(0, Ordering::SeqCst));
    }

    /// Whether [`Cancel::cancel`] has been called.
    pub fn is_cancelled(&self) -> bool {
        if let Some(poll) = self.0.poll
            && self.0.is_prompted.swap(false, Ordering::SeqCst)
        {
            poll();
        }
        self.0.cancelled.load(Ordering::SeqCst)
    }

    fn subscribe(&self, alarm: &Arc<AtomicUsize>) {
        let mut alarms = self.0.alarms.lock().unwrap_or_else(PoisonError::into_inner);
        alarms.retain(|alarm| alarm.strong_count() > 0);
        alarms.push(Arc::downgrade(alarm));
    }
}

/// For interpreters: says when a query must stop.
#[derive(Debug)]
pub struct Watchdog {
    deadline: Option<Instant>,
    cancel: Option<Cancel>,
    /// Dropping it lets the timer's thread end early.
    _timer: Option<mpsc::Sender<()>>,
}

impl Watchdog {
    /// Starts the clock.
    pub fn new(limits: &Limits) -> Watchdog {
        let deadline = limits.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Watchdog { deadline, cancel: limits.cancel.clone(), _timer: None }
    }

    /// Also zeroes `alarm` when the time comes, so that the machine need not read the clock.
    pub(crate) fn sounding(limits: &Limits, alarm: &Arc<AtomicUsize>) -> Watchdog {
        let watchdog = Watchdog::new(limits);
        watchdog.cancel.iter().for_each(|cancel| cancel.subscribe(alarm));
        let Some(timeout) = limits.timeout else { return watchdog };
        let (timer, dropped) = mpsc::channel();
        let alarm = alarm.clone();
        // Without a thread the clock is still read now and then.
        let _ = std::thread::Builder::new().name("mi-timeout".into()).spawn(move || {
            if dropped.recv_timeout(timeout) == Err(mpsc::RecvTimeoutError::Timeout) {
                alarm.store(0, Ordering::SeqCst);
            }
        });
        Watchdog { _timer: Some(timer), ..watchdog }
    }

    /// One with the same limits, and no alarm.
    pub(crate) fn silent(&self) -> Watchdog {
        Watchdog { deadline: self.deadline, cancel: self.cancel.clone(), _timer: None }
    }

    pub(crate) fn publish(&self, calls: u64) {
        self.cancel.iter().for_each(|cancel| cancel.0.calls.store(calls, Ordering::Relaxed));
    }

    /// The limit that has been reached, if any.
    pub fn check(&self) -> Option<Limit> {
        if self.cancel.as_ref().is_some_and(Cancel::is_cancelled) {
            return Some(Limit::Cancelled);
        }
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline).then_some(Limit::Time)
    }
}
