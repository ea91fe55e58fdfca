//! Calls and returns are where the machine checks its limits and collects garbage.
//!
//! The fast path compares the heap's length with one number, the alarm. Whatever else needs
//! attention, another thread included, sets that number to zero.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use super::{Choice, Core, LinkId};
use crate::atoms::atom;
use crate::cell::Cell;
use crate::code::{Code, Tally};
use crate::fault::{Fallible, Fault, FaultKind, Formal, Truth};
use crate::heap::Heap;
use crate::layer::History;
use crate::outcome::{End, Limit};
use crate::query::Limits;
use crate::watchdog::Watchdog;

pub(crate) struct Budget {
    alarm: Arc<AtomicUsize>,
    calls_left: i64,
    max_calls: i64,
    pub(crate) memory_limit: usize,
    watchdog: Watchdog,
    /// Those of `call_with_time_limit/2`, outermost first, each with whether it has gone off.
    timers: Vec<(Watchdog, std::cell::Cell<bool>)>,
    /// Bytes taken outside the heap since memory was last measured.
    unmeasured: usize,
    /// The heap length at which to collect.
    next_collection: usize,
    /// The least to allocate after a collection. It shrinks slowly, as programs run in phases.
    nursery: usize,
    /// The size of everything else that the collector can free, at which to collect.
    next_sweep: usize,
    /// The memory in use after the last collection.
    survived: usize,
    pub(crate) peak_memory: usize,
    pub(crate) collections: u64,
    collect_always: bool,
}

impl Budget {
    /// The least that is allocated between two collections: few enough cells to stay in the cache.
    const NURSERY: usize = 256 << 10;
    /// The most that is allocated between two collections of a small heap.
    const ROOMY: usize = 1 << 20;
    const MEASURE_EVERY: usize = 256 << 10;
    const SMALL_HEAP: usize = 4 << 10;
    const FIRST_SWEEP: usize = 4 << 20;

    pub(super) fn new(limits: &Limits) -> Budget {
        let alarm = Arc::new(AtomicUsize::new(0));
        let max_calls =
            limits.max_calls.map_or(i64::MAX, |calls| calls.try_into().unwrap_or(i64::MAX));
        Budget {
            watchdog: Watchdog::sounding(limits, &alarm),
            timers: Vec::new(),
            alarm,
            calls_left: max_calls,
            max_calls,
            memory_limit: limits.max_memory.min(Heap::MAX_BYTES),
            unmeasured: 0,
            next_collection: if limits.collect_always {
                0
            } else {
                Budget::NURSERY.min(limits.max_memory / 16)
            },
            nursery: Budget::NURSERY,
            next_sweep: Budget::FIRST_SWEEP,
            survived: 0,
            peak_memory: 0,
            collections: 0,
            collect_always: limits.collect_always,
        }
    }

    /// Counts a call, and returns whether that was one too many.
    #[inline(always)]
    pub(super) fn spend(&mut self, tally: Tally) -> bool {
        self.calls_left -= tally as i64;
        self.calls_left < 0
    }

    /// Takes back the count of a call that is about to be made again.
    pub(super) fn refund(&mut self, tally: Tally) {
        self.calls_left += tally as i64;
    }

    pub(crate) fn calls(&self) -> u64 {
        (self.max_calls - self.calls_left.max(0)) as u64
    }

    #[inline(always)]
    pub(super) fn is_alarmed(&self, heap_length: usize) -> bool {
        heap_length >= self.alarm.load(Ordering::Relaxed)
    }

    pub(crate) fn sound_alarm(&self) {
        self.alarm.store(0, Ordering::Relaxed);
    }

    pub(crate) fn collect_soon(&mut self) {
        self.next_collection = 0;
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

    /// Fails if the time is up or the query is cancelled. Long built-ins call this as they go.
    pub(crate) fn check_time(&self) -> Fallible<()> {
        if let Some(limit) = self.watchdog.check() {
            return Err(Fault::stop(End::Limit(limit)));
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

impl Core {
    /// Like [`Budget::allow`], for cells on the heap.
    pub(crate) fn allow_cells(&self, cells: usize) -> Fallible<()> {
        let bytes = cells.saturating_mul(size_of::<Cell>());
        self.budget.allow(bytes)?;
        if bytes < Budget::MEASURE_EVERY { Ok(()) } else { self.check_overshoot(bytes) }
    }

    /// A run of built-ins has no call between them to measure memory at, and each might double it.
    #[inline]
    pub(crate) fn check_overshoot(&self, more_bytes: usize) -> Fallible<()> {
        let most = self.budget.memory_limit / 2 * 3 + Budget::MEASURE_EVERY;
        let overshoots = more_bytes + self.heap.len() * size_of::<Cell>() > most;
        if overshoots { Err(Fault::out_of_memory()) } else { Ok(()) }
    }

    pub(crate) fn memory_in_use(&self) -> usize {
        self.heap.bytes()
            + (self.frames_top() + self.saved.len()) * size_of::<Cell>()
            + self.choices.len() * size_of::<Choice>()
            + self.builtins.bytes()
            + self.links.bytes()
            + self.program.globals.bytes()
            + self.supplies.bytes
            + self.program.database.bytes()
            + self.program.atoms.bytes()
            + self.program.streams.bytes()
    }

    /// The memory outside the heap that only a collection frees.
    fn sweepable(&self) -> usize {
        self.program.atoms.recent_bytes()
            + self.links.retired_bytes
            + size_of_val(self.heap.overwritten.as_slice())
    }

    #[cold]
    pub(super) fn attend_call(&mut self, link: LinkId) -> Code {
        match self.attend(self.links.get(link).functor.arity().max(1)) {
            Ok(true) => self.metered_call(link),
            Ok(false) => self.stubs.fail,
            Err(fault) => self.raise(fault, self.stubs.fail),
        }
    }

    #[cold]
    pub(super) fn attend_return(&mut self) -> Code {
        match self.attend(0) {
            Ok(true) => self.return_to,
            Ok(false) => self.stubs.fail,
            Err(fault) => self.raise(fault, self.stubs.fail),
        }
    }

    /// `registers` is how many registers are live.
    fn attend(&mut self, registers: usize) -> Truth {
        if self.budget.calls_left < 0 {
            return Err(Fault::stop(End::Limit(Limit::Calls(self.budget.max_calls as u64))));
        }
        if !self.settle() {
            return Ok(false);
        }
        let budget = &self.budget;
        let due = self.heap.len() >= budget.next_collection;
        let measured = if due || budget.unmeasured >= Budget::MEASURE_EVERY {
            self.measure(due, registers)
        } else {
            Ok(())
        };
        if !self.constrained && !self.is_metered() {
            // Set before the watchdog is asked, so that a stop which comes in between is not lost.
            self.budget.alarm.store(self.budget.next_collection, Ordering::SeqCst);
        } else {
            self.budget.sound_alarm();
        }
        self.budget.check_time()?;
        measured.map(|()| true)
    }

    fn measure(&mut self, collection_due: bool, registers: usize) -> Fallible<()> {
        let before = self.memory_in_use();
        let limit = self.budget.memory_limit;
        self.budget.unmeasured = 0;
        self.budget.peak_memory = self.budget.peak_memory.max(before);
        let sweep_due = self.sweepable() >= self.budget.next_sweep;
        if !collection_due && !sweep_due && before <= limit {
            return Ok(());
        }
        let stress_sweep = self.budget.collect_always && self.budget.collections % 256 == 3;
        self.collect(registers, sweep_due || before > limit || stress_sweep);
        let used = self.memory_in_use();
        if sweep_due {
            self.budget.next_sweep = Budget::FIRST_SWEEP + self.sweepable() + used / 2;
        }
        let work = self.heap.len() + self.frames_top() + self.choices.len() * 8;
        let allowance = self.allowance(work, used > before / 2);
        let room = limit.saturating_sub(used) / size_of::<Cell>();
        self.budget.next_collection = self.heap.len() + allowance.min(room);
        if self.budget.collect_always {
            // A large heap is collected less often, or a test would take quadratic time.
            self.budget.next_collection =
                if work < Budget::SMALL_HEAP { 0 } else { self.heap.len() + work / 4 };
            self.leave_little_room();
        }
        self.budget.collections += 1;
        // So close to the limit, nearly all the time would go on collecting.
        let exhausted = used > limit - limit / 16;
        self.budget.survived = if exhausted { 0 } else { used };
        if exhausted { Err(Fault::out_of_memory()) } else { Ok(()) }
    }

    fn leave_little_room(&mut self) {
        let turn = self.budget.collections as usize;
        self.heap.cells.leave_room(turn % 11);
        self.heap.trail.leave_room(turn % 3);
        self.saved.leave_room(turn % 5);
        self.choices.leave_room(turn % 2);
    }

    /// How many cells to allocate before the next collection, after one that looked through `work`.
    fn allowance(&mut self, work: usize, freed_little: bool) -> usize {
        // Records of calls multiply the garbage that the same computation makes.
        let garbage = if self.history == History::None { 1 } else { 3 };
        // While little memory is at stake, collecting is kept to a few hundredths of the time.
        let wanted = (work * 16 * garbage).clamp(Budget::NURSERY, Budget::ROOMY * garbage);
        self.budget.nursery = wanted.max(self.budget.nursery - self.budget.nursery / 8);
        let patience = if freed_little { 5 } else { 1 + garbage };
        (patience * work).max(self.budget.nursery)
    }
}
