//! Puts each question to the oracle at most once.

use mi_engine::Names;
use mi_term::{Indicator, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::oracle::{Oracle, Question, Reply};
use super::{Asked, DebugError};
use crate::sketch::standardised;

/// Each method gives `None` where the oracle has skipped.
pub(super) struct Interview<'o> {
    oracle: &'o mut dyn Oracle,
    pub(super) names: Names,
    replies: FxHashMap<Question, Option<bool>>,
    trusted: FxHashSet<Indicator>,
    asked: usize,
}

impl<'o> Interview<'o> {
    pub(super) fn new(oracle: &'o mut dyn Oracle, names: Names) -> Interview<'o> {
        let (replies, trusted) = Default::default();
        Interview { oracle, names, replies, trusted, asked: 0 }
    }

    pub(super) fn asked(&self) -> usize {
        self.asked
    }

    pub(super) fn trusts(&self, goal: &Term) -> bool {
        !self.trusted.is_empty() && goal.indicator().is_some_and(|own| self.trusted.contains(&own))
    }

    fn ask(&mut self, question: Question) -> Asked<Option<bool>> {
        if let Some(&known) = self.replies.get(&question) {
            return Ok(known);
        }
        if question.goals().iter().all(|goal| self.trusts(goal)) {
            return Ok(Some(true));
        }
        self.asked += 1;
        let reply = self.oracle.reply(&question, &self.names).map_err(DebugError::NoReply)?;
        if reply == Reply::Trust {
            self.trusted.extend(question.goals().iter().filter_map(Term::indicator));
        }
        let is_well = (reply != Reply::Skip).then_some(reply != Reply::No);
        self.replies.insert(question, is_well);
        Ok(is_well)
    }

    pub(super) fn is_right(&mut self, answer: &Term) -> Asked<Option<bool>> {
        self.ask(Question::about_answer(answer))
    }

    pub(super) fn are_right<'t>(
        &mut self,
        answers: impl Iterator<Item = &'t Term>,
    ) -> Asked<Option<bool>> {
        let (mut unknown, mut seen, mut is_doubted) = (Vec::new(), FxHashSet::default(), false);
        for answer in answers.filter(|answer| !self.trusts(answer)).map(standardised) {
            match self.replies.get(&Question::about_answer(&answer)) {
                Some(Some(false)) => return Ok(Some(false)),
                Some(reply) => is_doubted |= reply.is_none(),
                None => unknown.extend(seen.insert(answer.clone()).then_some(answer)),
            }
        }
        let are_right = self.ask(Question::Right(unknown.clone()))?;
        if are_right == Some(true) {
            let each =
                unknown.into_iter().map(|answer| (Question::Right(vec![answer]), Some(true)));
            self.replies.extend(each);
        }
        Ok(are_right.filter(|&are_right| !(are_right && is_doubted)))
    }

    pub(super) fn is_complete(&mut self, goal: &Term, answers: &[Term]) -> Asked<Option<bool>> {
        let goal = standardised(goal);
        // A goal that holds just as it stands can lack nothing.
        if answers.iter().any(|answer| standardised(answer) == goal) {
            return Ok(Some(true));
        }
        // For a goal with no variables, the two kinds of question are one.
        if goal.variables().is_empty()
            && let Some(is_true) = self.replies.get(&Question::about_answer(&goal))
        {
            return Ok(is_true.map(|is_true| !is_true));
        }
        self.ask(Question::about_call(&goal, answers))
    }
}
