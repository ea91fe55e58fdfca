//! Finds the goal that a failure-driven loop keeps going back to.

use mi_engine::{BodyGoal, BodyId, Stage};
use mi_term::Term;

/// A goal that has answered again and again.
#[derive(Debug, Default)]
pub(super) struct Retried {
    pub(super) answers: u64,
    /// One of its answers.
    pub(super) sample: Option<Term>,
    /// How many calls are open around it.
    pub(super) depth: usize,
    body: BodyId,
    /// The time of its latest answer.
    latest: u64,
}

#[derive(Debug, Default)]
pub(super) struct Retries {
    /// For each site, the outermost call that is still giving answers.
    sites: Vec<Retried>,
    time: u64,
}

impl Retries {
    const MANY: u64 = 32;

    pub(super) fn observe(&mut self, goal: &BodyGoal) {
        self.time += 1;
        if !matches!(goal.stage(), Stage::Tries | Stage::Holds) {
            return;
        }
        if self.sites.len() <= goal.site() {
            self.sites.resize_with(goal.site() + 1, Retried::default);
        }
        let site = &mut self.sites[goal.site()];
        if goal.stage() == Stage::Tries {
            if site.answers == 0 || goal.depth() <= site.depth {
                *site = Retried { body: goal.body(), depth: goal.depth(), ..Retried::default() };
            }
        } else if site.body == goal.body() {
            (site.answers, site.latest) = (site.answers + 1, self.time);
            if site.answers == Retries::MANY {
                site.sample = Some(goal.sketch(super::report::SIZE));
            }
        }
    }

    /// Among those that have answered lately, the outermost with nearly the most answers.
    pub(super) fn busiest(&self) -> Option<&Retried> {
        let busy = || {
            self.sites.iter().filter(|site| site.sample.is_some() && site.latest > self.time / 2)
        };
        let most = busy().map(|site| site.answers).max()?;
        busy().filter(|site| site.answers >= most / 2).min_by_key(|site| site.depth)
    }
}
