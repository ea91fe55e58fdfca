//! The memo: stores the answers to pure calls as plain Prolog finds them.
//!
//! A call first gives the answers in its entry. If more are wanted, and the entry does not say that
//! there are none, it runs the clauses and skips as many answers as it has given.

mod analysis;
mod body;
mod cache;
mod credit;
mod progress;
mod stats;

use std::fmt;

use analysis::{Analysis, Plan};
use cache::{Cache, Extent};
use mi_engine::{
    Branch, Ending, Found, Interest, Layer, Places, Program, Recalled, Setup, Success, Supplied,
    Supply,
};
use mi_term::Indicator;
use progress::{Phase, Progress};
use rustc_hash::FxHashMap;
pub use stats::{Choice, MemoStats, PredicateStats};

/// Does not compute a pure call twice. Answers, their order, output and exceptions are those of
/// plain Prolog, and it never searches further than that would.
///
/// It notes [`MemoStats`] on the outcome.
#[derive(Default)]
pub struct Memo {
    only: Option<Vec<Indicator>>,
    search: Search,
}

/// What lasts for one round.
#[derive(Default)]
struct Search {
    analysis: Analysis,
    /// For the predicates that have been called.
    choices: FxHashMap<Indicator, Choice>,
    caches: Vec<Option<Cache>>,
    /// The memory of all caches.
    bytes: usize,
    /// The calls that hits have saved, wrapping round.
    saved: u32,
}

/// Calls and answers with more parts are left to plain Prolog, so that a call's overhead is bounded.
const LARGEST_TERM: usize = 4096;

impl Memo {
    /// A memo that chooses the predicates for which storing pays.
    pub fn new() -> Memo {
        Memo::default()
    }

    /// A memo for these predicates and no others. Those that are not pure are still left alone.
    pub fn only(predicates: impl IntoIterator<Item = Indicator>) -> Memo {
        Memo { only: Some(predicates.into_iter().collect()), search: Search::default() }
    }

    /// The call's cache, without what has gone out of date.
    #[inline]
    fn refreshed(&mut self, call: &mut Supplied) -> (&mut Cache, &mut usize, &mut u32) {
        let Search { analysis, caches, bytes, saved, .. } = &mut self.search;
        let slot = crate::slot_for(caches, call.predicate_number());
        let cache = slot.get_or_insert_with(|| Cache::new(call.predicate()));
        if cache.revision != Some(call.program().rules_revision()) {
            let plan = analysis.plan(call.program(), &cache.predicate, self.only.as_deref());
            *bytes -= cache.follow(plan, call);
        }
        *bytes -= cache.drop_stale(call);
        (cache, bytes, saved)
    }

    /// Drops every entry if they, or the frames of the calls that fill them, crowd the program out.
    fn is_short_of_memory(&mut self, call: &mut Supplied) -> bool {
        let is_short = call.memory_pressure() > 0.75;
        if is_short || self.search.bytes > call.memory_limit() / 3 {
            self.search.caches.iter_mut().flatten().for_each(|cache| _ = cache.clear(call));
            self.search.bytes = 0;
        }
        is_short
    }
}

/// Gives the next stored answer, or else runs the clauses.
#[inline]
fn advance(cache: &Cache, mut progress: Progress, call: &mut Supplied, saved: u32) -> Supply {
    if let Some(entry) = cache.entry(&progress).filter(|entry| entry.holds_for(call)) {
        if let Some((values, support)) = entry.answers.get(progress.given as usize) {
            progress.given += 1;
            progress.save(call);
            let answer = Recalled::new(entry.places, values.clone(), *support);
            let is_last = entry.answers.len() == progress.given as usize;
            return match entry.extent {
                Extent::Determinate if is_last => Supply::LastAnswer(answer),
                _ => Supply::Answer(answer),
            };
        }
        if entry.extent != Extent::Partial {
            return Supply::Done;
        }
    } else if let Phase::Replaying { generation } = progress.phase
        && progress.given > 0
        && cache.is_changeable()
    {
        call.look_back(generation);
    }
    let (disturbances, work) = (disturbances(call), work(call, saved));
    progress.phase = Phase::Running { seen: 0, disturbances, work };
    progress.save(call);
    Supply::Clauses { forget: Places::NONE, tag: 0 }
}

/// While this stays the same, a pure call does what it would do at any other time.
#[inline]
fn disturbances(call: &Supplied) -> u32 {
    let mixed = call.vetoes().wrapping_add(call.chance());
    (mixed ^ mixed >> 32) as u32
}

/// The calls that plain Prolog would have made by now, wrapping round.
#[inline]
fn work(call: &Supplied, saved: u32) -> u32 {
    (call.calls() as u32).wrapping_add(saved)
}

impl Layer for Memo {
    fn start(&mut self, _: &mut Setup<'_>) {
        self.search = Search::default();
    }

    fn interest(&mut self, program: &Program, predicate: &Indicator) -> Interest {
        let plan = self.search.analysis.plan(program, predicate, self.only.as_deref());
        let Some(Plan { choice, .. }) = plan else { return Interest::NONE };
        let interest = if choice.is_stored() { Interest::SUPPLY } else { Interest::NONE };
        self.search.choices.insert(predicate.clone(), choice);
        interest
    }

    fn offer(&mut self, call: &mut Supplied<'_>) -> Supply {
        const WHILE_MEMORY_IS_SHORT: u64 = 4096;
        if call.is_metered() {
            return Supply::Pass { calls: 0 };
        }
        if self.is_short_of_memory(call) {
            return Supply::Pass { calls: WHILE_MEMORY_IS_SHORT };
        }
        let (cache, bytes, saved) = self.refreshed(call);
        if let Some(calls) = cache.rest() {
            *bytes -= cache.clear(call);
            return Supply::Pass { calls };
        }
        let before = cache.bytes;
        let Some((progress, work)) = cache.look_up(call) else { return Supply::Pass { calls: 0 } };
        (*bytes, *saved) = (*bytes + cache.bytes - before, saved.wrapping_add(work));
        advance(cache, progress, call, *saved)
    }

    fn resupply(&mut self, call: &mut Supplied<'_>) -> Supply {
        let (cache, _, saved) = self.refreshed(call);
        let progress = Progress::of(call);
        let Phase::Running { seen, disturbances: before, work: start } = progress.phase else {
            return advance(cache, progress, call, *saved);
        };
        if before == disturbances(call) {
            cache.note_exhausted(&progress, seen, work(call, *saved).wrapping_sub(start), call);
        }
        Supply::Done
    }

    fn found(&mut self, success: &mut Success<'_>) -> Found {
        let mut progress = Progress::of(success);
        let Phase::Running { seen, disturbances: before, work: start } = progress.phase else {
            return Found::Accept;
        };
        let next = seen.saturating_add(1);
        progress.phase = Phase::Running { seen: next, disturbances: before, work: start };
        progress.save(success);
        if seen < progress.given {
            if next == progress.given {
                success.stop_looking_back();
            }
            return Found::Reject;
        }
        let (cache, bytes, saved) = self.refreshed(success);
        if before == disturbances(success) {
            let work = work(success, *saved).wrapping_sub(start);
            *bytes += cache.note_answer(&progress, seen, work, success);
        }
        Found::Accept
    }

    fn finish(&mut self, _: &mut Branch<'_>, ending: &mut Ending<'_>) {
        let Search { choices, caches, .. } = std::mem::take(&mut self.search);
        ending.notes.insert(MemoStats::new(choices, caches.iter().flatten()));
    }
}

impl fmt::Debug for Memo {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Memo").field("only", &self.only).finish_non_exhaustive()
    }
}
