//! What one query has spent of its limits.
//!
//! The machine's fast path compares the heap's length with one number, the alarm. Whatever else
//! needs a safepoint, another thread included, sets that number to zero.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use crate::atoms::atom;
use crate::cell::Cell;
use crate::fault::{Fallible, Fault, FaultKind, Formal, Stop};
use crate::heap::Heap;
use crate::limits::{Limit, Limits, Watchdog};

/// WebAssembly has none, so there the machine must read the clock by itself.
pub(crate) const HAS_THREADS: bool = cfg!(not(target_family = "wasm"));

/// Whether a call counts toward the `calls` statistic.
#[derive(Clone, Copy)]
pub(crate) enum Tally {
    Library = 0,
    Program = 1,
}

pub(crate) struct Budget {
    alarm: Arc<AtomicUsize>,
    /// Counts the safepoints, where there are no threads.
    passed: std::cell::Cell<u16>,
    calls_left: i64,
    max_calls: i64,
    pub(crate) memory_limit: usize,
    pub(crate) watchdog: Watchdog,
    /// Those of `call_with_time_limit/2`, outermost first, each with whether it has gone off.
    timers: Vec<(Watchdog, std::cell::Cell<bool>)>,
    /// Bytes taken outside the heap since memory was last measured.
    unmeasured: usize,
    /// What the layers of this round have taken.
    pub(crate) held: usize,
    /// The memory in use after the last collection.
    survived: usize,
    pub(crate) peak_memory: usize,
}

impl Budget {
    const MEASURE_EVERY: usize = 256 << 10;

    pub(crate) fn new(limits: &Limits) -> Budget {
        let alarm = Arc::new(AtomicUsize::new(0));
        let max_calls =
            limits.max_calls.map_or(i64::MAX, |calls| calls.try_into().unwrap_or(i64::MAX));
        Budget {
            watchdog: Watchdog::sounding(limits, &alarm),
            timers: Vec::new(),
            alarm,
            passed: 0.into(),
            calls_left: max_calls,
            max_calls,
            memory_limit: limits.max_memory.min(Heap::MAX_BYTES),
            unmeasured: 0,
            held: 0,
            survived: 0,
            peak_memory: 0,
        }
    }

    /// Counts a call, and returns whether that was one too many.
    #[inline(always)]
    pub(crate) fn spend(&mut self, tally: Tally) -> bool {
        self.calls_left -= tally as i64;
        self.calls_left < 0
    }

    /// Takes back the count of a call that is about to be made again.
    pub(crate) fn refund(&mut self, tally: Tally) {
        self.calls_left += tally as i64;
    }

    pub(crate) fn calls(&self) -> u64 {
        (self.max_calls - self.calls_left.max(0)) as u64
    }

    #[inline(always)]
    pub(crate) fn is_alarmed(&self, heap_length: usize) -> bool {
        heap_length >= self.alarm.load(Ordering::Relaxed) || !HAS_THREADS && self.is_clock_due()
    }

    #[inline(always)]
    fn is_clock_due(&self) -> bool {
        const CLOCK_EVERY: u16 = 4096;
        self.passed.set((self.passed.get() + 1) % CLOCK_EVERY);
        self.passed.get() == 0
    }

    pub(crate) fn sound_alarm(&self) {
        self.alarm.store(0, Ordering::Relaxed);
    }

    /// Sets the heap length at which the machine next polls.
    pub(crate) fn set_alarm(&self, heap_length: usize) {
        self.alarm.store(heap_length, Ordering::SeqCst);
    }

    pub(crate) fn check_calls(&self) -> Fallible<()> {
        let spent = || Fault::stop(Stop::Limit(Limit::Calls(self.max_calls as u64)));
        if self.calls_left < 0 { Err(spent()) } else { Ok(()) }
    }

    pub(crate) fn start_round(&mut self) {
        self.held = 0;
        self.sound_alarm();
    }

    /// Throws `time_limit_exceeded` once, when the time is up. Returns the timer's position.
    pub(crate) fn start_timer(&mut self, time: Duration) -> Fallible<usize> {
        // Each takes a thread.
        const MOST_TIMERS: usize = 256;
        if self.timers.len() == MOST_TIMERS {
            return Err(Formal::Resource(atom::TIMERS).into());
        }
        let watchdog = Watchdog::sounding(&Limits::default().with_timeout(time), &self.alarm);
        self.timers.push((watchdog, false.into()));
        Ok(self.timers.len() - 1)
    }

    /// Lets their threads end, and that of the query's timeout.
    pub(crate) fn stop_timers(&mut self) {
        self.timers.clear();
        self.watchdog = Watchdog::new(&Limits::default());
    }

    pub(crate) fn has_timers(&self) -> bool {
        !self.timers.is_empty()
    }

    /// Stops a timer and those within it.
    pub(crate) fn stop_timer(&mut self, position: usize) {
        self.timers.truncate(position);
        // An outer one that is due as well has not been heard yet.
        self.sound_alarm();
    }

    /// Notes memory taken outside the heap.
    pub(crate) fn charge(&mut self, bytes: usize) {
        self.unmeasured += bytes;
        if self.unmeasured >= Budget::MEASURE_EVERY {
            self.sound_alarm();
        }
    }

    /// Notes memory that a layer has taken.
    #[inline]
    pub(crate) fn hold(&mut self, bytes: usize) {
        // More than any limit is as good as more still, and cannot overflow.
        let bytes = bytes.min(Heap::MAX_BYTES);
        self.held += bytes;
        self.charge(bytes);
    }

    pub(crate) fn is_measure_due(&self) -> bool {
        self.unmeasured >= Budget::MEASURE_EVERY
    }

    pub(crate) fn note_measure(&mut self, used: usize) {
        (self.unmeasured, self.peak_memory) = (0, self.peak_memory.max(used));
    }

    /// Fails if a collection has left so much that nearly all the time would go on collecting.
    pub(crate) fn note_collection(&mut self, used: usize) -> Fallible<()> {
        let exhausted = used > self.memory_limit - self.memory_limit / 16;
        self.survived = if exhausted { 0 } else { used };
        if exhausted { Err(Fault::out_of_memory()) } else { Ok(()) }
    }

    /// Like [`Budget::allow`], for cells on the heap.
    pub(crate) fn allow_cells(&self, heap: &Heap, cells: usize) -> Fallible<()> {
        let bytes = cells.saturating_mul(size_of::<Cell>());
        self.allow(bytes)?;
        if bytes < Budget::MEASURE_EVERY { Ok(()) } else { self.check_overshoot(heap, bytes) }
    }

    /// A run of built-ins has no call between them to measure memory at, and each might double it.
    #[inline]
    pub(crate) fn check_overshoot(&self, heap: &Heap, more_bytes: usize) -> Fallible<()> {
        let most = self.memory_limit / 2 * 3 + Budget::MEASURE_EVERY;
        let overshoots = more_bytes + heap.len() * size_of::<Cell>() > most;
        if overshoots { Err(Fault::out_of_memory()) } else { Ok(()) }
    }

    /// Fails if the time is up or the query is cancelled. Long built-ins call this as they go.
    pub(crate) fn check_time(&self) -> Fallible<()> {
        self.watchdog.publish(self.calls());
        if let Some(limit) = self.watchdog.check() {
            return Err(Fault::stop(Stop::Limit(limit)));
        }
        let mut timers = self.timers.iter().rev();
        match timers.any(|(timer, gone_off)| timer.check().is_some() && !gone_off.replace(true)) {
            true => Err(FaultKind::Throw(Cell::atom(atom::TIME_LIMIT_EXCEEDED)).into()),
            false => Ok(()),
        }
    }

    /// Fails if a built-in may not allocate this much. It cannot collect, so it is judged by what
    /// survived the last collection, and the next call finds out the rest.
    pub(crate) fn allow(&self, bytes: usize) -> Fallible<()> {
        let fits = bytes < Budget::MEASURE_EVERY
            || bytes.saturating_add(self.survived) <= self.memory_limit;
        if fits { Ok(()) } else { Err(Fault::out_of_memory()) }
    }
}
