//! A layer's view of one goal of a body.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::{Deref, DerefMut, Range};
use std::sync::Arc;

use mi_term::{Indicator, Term};

use super::{Branch, Chosen, Detail, Outline, outline};
use crate::heap::Record;
use crate::machine::{Announcement, GoalSite};

/// What is happening to a goal, or to a body of goals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// A body starts: that of a rule, of the query, of a meta-call, or inside a construct.
    Opens,
    /// A body other than that of a rule has succeeded.
    Closes,
    /// A goal is about to run.
    Tries,
    /// It has given an answer, which may not be its first. A cut does not say so.
    Holds,
    /// It has no answer, or no more, and the branch is as it was when the goal was tried. A goal
    /// whose last answer left no alternatives does not say so.
    Fails,
}

impl Stage {
    pub(crate) const ALL: [Stage; 5] =
        [Stage::Opens, Stage::Closes, Stage::Tries, Stage::Holds, Stage::Fails];
}

/// What kind of goal is announced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// A whole body, with its clause if it has one.
    Body(Option<Chosen>),
    /// A call to one of the program's predicates.
    Call,
    /// A call to a built-in or to the library. Each goal that it calls back is a body.
    Builtin,
    /// `\+`, `not/1` or `forall/2`, whose body is the search for a counterexample.
    Negation,
    /// The condition of an if-then-else. When it fails, the else-branch runs.
    Condition {
        /// Whether only its first answer counts, as under `->` but not under `*->`.
        commits: bool,
    },
    /// `once/1`, or a condition with no else-branch.
    Once,
    /// `!`.
    Cut,
}

/// Where a goal stands in its body.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Place {
    pub(crate) ordinal: u32,
    pub(crate) goals: u32,
    pub(crate) rivals: Arc<[Range<u32>]>,
}

impl Place {
    /// How many goals are written before it.
    pub fn ordinal(&self) -> usize {
        self.ordinal as usize
    }

    /// How many goals its body has.
    pub fn goals(&self) -> usize {
        self.goals as usize
    }

    /// How many of the goals before it are in other branches of the disjunctions around it.
    pub fn rivals(&self) -> usize {
        self.rivals.iter().map(ExactSizeIterator::len).sum()
    }

    /// Whether a run of the body can pass this goal and then reach the other.
    pub fn precedes(&self, other: &Place) -> bool {
        self.ordinal < other.ordinal
            && !other.rivals.iter().any(|rivals| rivals.contains(&self.ordinal))
    }
}

/// One run of a body. A body that opens later is greater.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BodyId(u64);

/// A goal at one of its [`Stage`]s. It dereferences to the [`Branch`] that the goal is on.
pub struct BodyGoal<'a> {
    pub(crate) branch: Branch<'a>,
    pub(crate) announcement: Announcement,
}

impl BodyGoal<'_> {
    fn site_data(&self) -> &GoalSite {
        &self.core.links.goal_sites[self.announcement.site]
    }

    /// What is happening to it.
    pub fn stage(&self) -> Stage {
        self.announcement.stage
    }

    /// What kind of goal it is.
    pub fn role(&self) -> Role {
        self.site_data().role
    }

    /// Where it stands in its body.
    pub fn place(&self) -> &Place {
        &self.site_data().place
    }

    /// What it calls.
    pub fn predicate(&self) -> Option<&Indicator> {
        self.site_data().predicate.as_ref()
    }

    /// A small number for this goal of this clause, which is the same each time the clause runs.
    pub fn site(&self) -> usize {
        self.announcement.site
    }

    /// The run of the body that it belongs to.
    pub fn body(&self) -> BodyId {
        BodyId(self.announcement.body)
    }

    /// Whether the body's goals so far have left alternatives.
    pub fn has_alternatives(&self) -> bool {
        self.core.choices.len() > self.announcement.choices
    }

    /// The goal as it stands.
    pub fn goal(&mut self) -> Term {
        self.branch.export(self.announcement.goal)
    }

    /// The goal as it stands, with [`ELLIPSIS`](crate::ELLIPSIS) for the parts of an argument that
    /// come after its first `size` subterms. A variable that is not the query's has a large number.
    pub fn sketch(&self, size: usize) -> Term {
        outline::sketcher(self.core, size).goal(self.announcement.goal)
    }

    /// What has held in the body so far, under [`History::Derivation`](super::History::Derivation).
    /// However often this is asked, it takes only a constant time for each goal that is run.
    pub fn held(&mut self, detail: Detail) -> Outline {
        outline::since(self.branch.core, self.announcement.opened, detail)
    }

    /// A number that is the same for goals that differ only in the names of their variables, and
    /// the size of the goal. There is none while such goals may fare differently: under `dif/2`,
    /// or under a limit that the program has set on a goal.
    pub fn fingerprint(&mut self) -> Option<(u64, usize)> {
        let core = &mut *self.branch.core;
        (!core.is_constrained() && !core.is_metered() && !core.budget.has_timers()).then(|| {
            let record = Record::with_buffer(&core.heap, self.announcement.goal, &mut core.buffer);
            let mut hasher = DefaultHasher::new();
            record.hash(&mut hasher);
            (hasher.finish(), record.len())
        })
    }

    /// A number that changes whenever the program may have read or changed anything but the
    /// arguments of its goals: the database, a stream, a global variable, the clock or the dice.
    pub fn effects(&self) -> u64 {
        let core = &*self.core;
        let counts = core.tallies.effects + core.surroundings.clock_reads;
        (counts + core.program.revision()).wrapping_add(core.surroundings.random.get_seed())
    }
}

impl<'a> Deref for BodyGoal<'a> {
    type Target = Branch<'a>;

    fn deref(&self) -> &Branch<'a> {
        &self.branch
    }
}

impl DerefMut for BodyGoal<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.branch
    }
}
