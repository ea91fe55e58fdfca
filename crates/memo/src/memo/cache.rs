//! The entries of one predicate.
//!
//! They may all be dropped at any time: a call that loses its entry runs the clauses.

use mi_engine::{Places, Stored, Success, Supplied, Support, Unstorable};
use mi_term::Indicator;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::LARGEST_TERM;
use super::analysis::Plan;
use super::credit::Credit;
use super::progress::{Phase, Progress};

/// What is known of the answers after an entry's last.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    Partial,
    /// There are none, but the last left alternatives. So does its replay, or a clean-up goal
    /// would run sooner than in plain Prolog.
    Exhausted,
    /// The last left no alternatives.
    Determinate,
}

pub(super) struct Entry {
    pub(super) answers: SmallVec<[(Stored, Support); 1]>,
    /// The arguments that an answer gives values to.
    pub(super) places: Places,
    pub(super) extent: Extent,
    /// The depth at which no layer cut its search off, and so would at no lesser one.
    depth: u32,
    /// The calls that plain Prolog makes up to its first answer, or to its failure.
    work: u32,
}

impl Entry {
    #[inline]
    pub(super) fn holds_for(&self, call: &Supplied) -> bool {
        !call.is_depth_watched() || call.depth() <= self.depth as usize
    }
}

pub(super) struct Cache {
    pub(super) predicate: Indicator,
    /// The program's revision that `plan` is for.
    pub(super) revision: Option<u64>,
    plan: Option<Plan>,
    /// The generation of the database that the entries are true in.
    generation: u64,
    /// Counts the times that the entries have been dropped.
    epoch: u32,
    index: FxHashMap<Stored, u32>,
    entries: Vec<Entry>,
    pub(super) bytes: usize,
    pub(super) credit: Credit,
    pub(super) hits: u64,
    pub(super) misses: u64,
}

impl Cache {
    const ENTRY_BYTES: usize = size_of::<Entry>() + 2 * size_of::<(Stored, u32)>();

    pub(super) fn new(predicate: Indicator) -> Cache {
        Cache {
            predicate,
            revision: None,
            plan: None,
            generation: 0,
            epoch: 0,
            index: FxHashMap::default(),
            entries: Vec::new(),
            bytes: 0,
            credit: Credit::default(),
            hits: 0,
            misses: 0,
        }
    }

    /// Drops the entries, and returns the memory that they took.
    pub(super) fn clear(&mut self, call: &mut Supplied) -> usize {
        (self.index, self.entries) = Default::default();
        self.epoch = self.epoch.wrapping_add(1);
        call.release(self.bytes);
        std::mem::take(&mut self.bytes)
    }

    /// Takes a new plan, or none while the analysis is out of date. Returns the memory freed.
    pub(super) fn follow(&mut self, plan: Option<Plan>, call: &mut Supplied) -> usize {
        if let (None, Some(plan)) = (self.revision, &plan) {
            self.credit = Credit::for_choice(&plan.choice);
        }
        self.revision = plan.is_some().then(|| call.program().rules_revision());
        self.plan = plan.filter(|plan| plan.choice.is_stored());
        self.plan.iter().flat_map(|plan| &plan.dynamic).for_each(|dynamic| call.depend_on(dynamic));
        self.clear(call)
    }

    /// Whether the answers may depend on a dynamic predicate.
    #[inline]
    pub(super) fn is_changeable(&self) -> bool {
        self.plan.as_ref().is_none_or(|plan| !plan.dynamic.is_empty())
    }

    /// Drops the entries if a predicate that they depend on has changed. Returns the memory freed.
    #[inline]
    pub(super) fn drop_stale(&mut self, call: &mut Supplied) -> usize {
        let now = call.generation();
        let before = std::mem::replace(&mut self.generation, now);
        let mut dynamic = self.plan.iter().flat_map(|plan| &plan.dynamic);
        let has_changed = |predicate| call.program().last_change(predicate) > before.min(now);
        if before != now && dynamic.any(has_changed) { self.clear(call) } else { 0 }
    }

    /// How many calls to leave alone, if storing does not pay or is not allowed.
    #[inline]
    pub(super) fn rest(&mut self) -> Option<u64> {
        const WITHOUT_A_PLAN: u64 = 64;
        if self.plan.is_none() { Some(WITHOUT_A_PLAN) } else { self.credit.rest() }
    }

    /// Finds or makes the entry for a call, and says how much work it saves.
    #[inline]
    pub(super) fn look_up(&mut self, call: &mut Supplied) -> Option<(Progress, u32)> {
        let key =
            call.store(Places::ALL, LARGEST_TERM).inspect_err(|&cause| self.refuse(cause)).ok()?;
        self.credit.copy(key.bytes());
        let (next, key_bytes) = (self.entries.len() as u32, key.bytes());
        let number = self.index.entry(key).or_insert(next);
        let mut work = 0;
        match self.entries.get(*number as usize).filter(|entry| entry.holds_for(call)) {
            Some(entry) if entry.answers.is_empty() && entry.extent == Extent::Partial => {
                self.misses += 1;
            }
            Some(entry) => {
                (self.hits, work) = (self.hits + 1, entry.work);
                self.credit.hit(work);
            }
            None => {
                (self.misses, *number) = (self.misses + 1, next);
                self.entries.push(Entry {
                    answers: SmallVec::new(),
                    places: call.open_places(),
                    extent: Extent::Partial,
                    depth: call.depth() as u32,
                    work: 0,
                });
                self.bytes += Cache::ENTRY_BYTES + key_bytes;
                call.charge(Cache::ENTRY_BYTES + key_bytes);
            }
        }
        let (entry, phase) = (*number, Phase::Replaying { generation: self.generation });
        if work > 0 && self.is_changeable() {
            call.keep_generation();
        }
        Some((Progress { epoch: self.epoch, entry, given: 0, phase }, work))
    }

    fn refuse(&mut self, cause: Unstorable) {
        self.credit.miss();
        if cause == Unstorable::TooLarge {
            self.credit.copy(LARGEST_TERM * size_of::<u64>());
        }
    }

    #[inline]
    pub(super) fn entry(&self, progress: &Progress) -> Option<&Entry> {
        self.entries.get(progress.entry as usize).filter(|_| progress.epoch == self.epoch)
    }

    /// The entry, if the clauses have just got beyond all that it holds.
    #[inline]
    fn extend(
        &mut self,
        progress: &Progress,
        seen: u32,
        work: u32,
        call: &Supplied,
    ) -> Option<&mut Entry> {
        const MOST_WORK: u32 = 1 << 20;
        const LIBRARY_WORK: u32 = 32;
        let is_next = |entry: &&Entry| {
            entry.answers.len() == seen as usize && entry.extent == Extent::Partial
        };
        self.entry(progress).filter(is_next)?;
        self.credit.miss();
        let entry = &mut self.entries[progress.entry as usize];
        entry.depth = entry.depth.min(call.depth() as u32);
        let uncounted = self.plan.as_ref().is_some_and(|plan| plan.calls_library);
        if seen == 0 {
            entry.work = work.min(MOST_WORK) + if uncounted { LIBRARY_WORK } else { 1 };
        }
        Some(entry)
    }

    /// Stores the answer that follows the first `seen`, and returns the memory that it takes.
    #[inline]
    pub(super) fn note_answer(
        &mut self,
        progress: &Progress,
        seen: u32,
        work: u32,
        success: &mut Success,
    ) -> usize {
        let copies_differ = self.plan.as_ref().is_some_and(|plan| plan.terms_are_mutable);
        let Some(entry) = self.extend(progress, seen, work, success) else { return 0 };
        let values = match success.store(entry.places, LARGEST_TERM) {
            Ok(values) if copies_differ && values.bytes() > 0 => return 0,
            Ok(values) => values,
            Err(cause) => {
                self.refuse(cause);
                return 0;
            }
        };
        let copied = values.bytes();
        entry.answers.push((values, success.support()));
        if success.is_last() {
            entry.extent = Extent::Determinate;
        }
        let bytes = copied + if seen > 0 { 2 * size_of::<(Stored, Support)>() } else { 0 };
        self.credit.copy(copied);
        self.bytes += bytes;
        success.charge(bytes);
        bytes
    }

    /// The clauses have failed after `seen` answers.
    #[inline]
    pub(super) fn note_exhausted(
        &mut self,
        progress: &Progress,
        seen: u32,
        work: u32,
        call: &Supplied,
    ) {
        if let Some(entry) = self.extend(progress, seen, work, call) {
            entry.extent = Extent::Exhausted;
        }
    }
}
