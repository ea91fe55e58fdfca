//! The failures that the negations and else-branches of the current branch rest on.

use std::rc::Rc;

use mi_engine::{BodyId, NodeKind, Proof};
use mi_term::Term;

use super::failure::Failure;
use crate::sketch::may_be_same;

/// A list, newest first, that backtracking rewinds. It keeps the first many and the latest few.
#[derive(Clone, Default)]
pub(super) struct Refutations(Option<Rc<Link>>);

struct Link {
    /// The body that holds the negation.
    owner: BodyId,
    failure: Rc<Failure>,
    earlier: Refutations,
    length: usize,
}

/// The goal that a negation denies, or a condition as it is.
pub(super) fn denied(goal: &Term) -> &Term {
    goal.args_of("\\+").or_else(|| goal.args_of("not")).map_or(goal, |[inner]| inner)
}

fn explains(failure: &Failure, negation: &Term) -> bool {
    let goal = denied(negation);
    may_be_same(denied(&failure.goal), goal) || may_be_same(&failure.goal, goal)
}

impl Refutations {
    const FIRST: usize = 256;
    const LATEST: usize = 8;

    fn links(&self) -> impl Iterator<Item = &Rc<Link>> {
        std::iter::successors(self.0.as_ref(), |link| link.earlier.0.as_ref())
    }

    fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |link| link.length)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// Whether one more could be shown in a proof.
    pub(super) fn has_room(&self) -> bool {
        self.len() < Refutations::FIRST
    }

    pub(super) fn push(&mut self, owner: BodyId, failure: Failure) {
        if self.len() == Refutations::FIRST + Refutations::LATEST {
            let first = self.links().nth(Refutations::LATEST).cloned();
            self.0 = first;
        }
        let (length, earlier) = (self.len() + 1, std::mem::take(self));
        self.0 = Some(Rc::new(Link { owner, failure: Rc::new(failure), earlier, length }));
    }

    /// The latest one for this negation since a body opened.
    pub(super) fn since(&self, body: BodyId, negation: &Term) -> Option<Rc<Failure>> {
        let mut recent = self.links().take_while(|link| link.owner >= body);
        recent.find(|link| explains(&link.failure, negation)).map(|link| link.failure.clone())
    }

    /// Pairs them with the positions of a proof's negations, which come in the same order.
    pub(super) fn in_proof(&self, proof: &Proof) -> impl Iterator<Item = (usize, Rc<Failure>)> {
        /// A proof may leave steps out, such as those of a remembered answer.
        const LOOKAHEAD: usize = 8;
        let first = self.links().filter(|link| link.length <= Refutations::FIRST);
        let mut waiting: Vec<_> = first.map(|link| link.failure.clone()).collect();
        let negations = proof.nodes.iter().enumerate();
        let negations = negations.filter(|(_, node)| node.kind == NodeKind::Negation);
        negations.filter_map(move |(position, node)| {
            let mut next = waiting.iter().rev().take(LOOKAHEAD);
            let passed = next.position(|failure| explains(failure, &node.goal))?;
            waiting.truncate(waiting.len() - passed);
            Some((position, waiting.pop()?))
        })
    }
}
