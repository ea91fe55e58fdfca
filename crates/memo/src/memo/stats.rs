//! What the memo chose, and what came of it.

use std::fmt;

use mi_term::Indicator;
use rustc_hash::FxHashMap;

use super::cache::Cache;

/// Why a predicate's answers are stored, or are not.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Choice {
    /// Stored: it was given to [`Memo::only`](super::Memo::only).
    Named,
    /// Stored: a clause of its recursion recurses more than once.
    MultiRecursive,
    /// Stored: it is not recursive, and the program calls it from several places.
    Repeated,
    /// Left alone, though it would have been stored: it can reach this predicate, which has a side
    /// effect, calls a goal that is not known in advance, or is tabled, askable or undefined.
    Impure(Indicator),
    /// Left alone: storing is unlikely to pay.
    Plain,
}

impl Choice {
    /// Whether the answers are stored.
    pub fn is_stored(&self) -> bool {
        matches!(self, Choice::Named | Choice::MultiRecursive | Choice::Repeated)
    }
}

/// What the memo did for one predicate. It displays as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PredicateStats {
    /// The predicate.
    pub predicate: Indicator,
    /// Why its answers were stored, or were not.
    pub choice: Choice,
    /// The calls that found an answer, or their failure, in the memo.
    pub hits: u64,
    /// The calls that looked and did not.
    pub misses: u64,
    /// How often it was left alone for a while, because storing did not pay.
    pub rests: u64,
}

/// What the memo did for one query.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MemoStats {
    /// The predicates that were called, in alphabetical order, except the [`Choice::Plain`] ones.
    pub predicates: Vec<PredicateStats>,
}

impl MemoStats {
    pub(super) fn new<'a>(
        choices: FxHashMap<Indicator, Choice>,
        caches: impl Iterator<Item = &'a Cache>,
    ) -> MemoStats {
        let counts =
            |cache: &'a Cache| (&cache.predicate, (cache.hits, cache.misses, cache.credit.rests));
        let counts: FxHashMap<_, _> = caches.map(counts).collect();
        let row = |(predicate, choice)| {
            let (hits, misses, rests) = counts.get(&predicate).copied().unwrap_or_default();
            PredicateStats { predicate, choice, hits, misses, rests }
        };
        let chosen = choices.into_iter().filter(|(_, choice)| *choice != Choice::Plain);
        let mut predicates: Vec<_> = chosen.map(row).collect();
        predicates.sort_by(|left, right| left.predicate.cmp(&right.predicate));
        MemoStats { predicates }
    }

    /// The hits of all predicates.
    pub fn hits(&self) -> u64 {
        self.predicates.iter().map(|predicate| predicate.hits).sum()
    }
}

impl fmt::Display for PredicateStats {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let PredicateStats { predicate, choice, hits, misses, rests } = self;
        let reason = match choice {
            Choice::Named => "named",
            Choice::MultiRecursive => "multi-recursive",
            Choice::Repeated => "repeated",
            Choice::Impure(cause) => {
                return write!(formatter, "{predicate}: left alone, as it can reach {cause}");
            }
            Choice::Plain => return write!(formatter, "{predicate}: left alone"),
        };
        let rested = if *rests > 0 { ", backed off" } else { "" };
        write!(formatter, "{predicate}: {reason}, hits {hits}, misses {misses}{rested}")
    }
}
