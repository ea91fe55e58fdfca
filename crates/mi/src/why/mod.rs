//! Runs a query once, and explains whatever comes of it.

mod derivations;

use std::collections::VecDeque;

use mi_engine::{Answer, Answers, End, Machine, Outcome, Program, ProofTooLarge, Query};
use mi_explain::{Cause, Evidence, Explanation, Finding, NegationReasons, Stoppage, Stopping};
use mi_meta::{AbridgedProofs, Proofs};

pub use self::derivations::Rank;
use self::derivations::{Choice, Patience};
use crate::{Error, Request};

/// An answer, and why it holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proved {
    /// The answer.
    pub answer: Answer,
    /// Its proof, with the evidence for its negations and aggregates.
    pub explanation: Explanation,
    /// Where the proof stands among others of the same answer, if those were sought or combined.
    pub rank: Option<Rank>,
}

/// Why a goal holds, or why it does not.
#[derive(Clone, Debug)]
pub enum Why {
    /// Its first answer.
    Holds(Box<Proved>),
    /// It has no answer.
    Fails(Explanation),
}

impl Why {
    /// The explanation, either way.
    pub fn explanation(&self) -> &Explanation {
        match self {
            Why::Holds(proved) => &proved.explanation,
            Why::Fails(explanation) => explanation,
        }
    }
}

impl<'l> Request<'l> {
    /// Explains the first answer, or else why there is none.
    ///
    /// ```
    /// use mi::{Prolog, Why};
    ///
    /// let mut prolog = Prolog::new();
    /// prolog.load_text("adult(P) :- age(P, Age), Age >= 18.\nage(ann, 34).")?;
    /// let why = prolog.query("adult(ann)")?.why()?;
    /// assert!(matches!(why, Why::Holds(_)));
    /// assert!(why.explanation().to_string().contains("34 >= 18"));
    /// # Ok::<(), mi::Error>(())
    /// ```
    pub fn why(self) -> Result<Why, Error> {
        self.explainer().why()
    }

    /// For more than the first answer, or more than its first derivation.
    pub fn explainer(self) -> Explainer<'l> {
        let explainer = Explainer::new(self.machine, &self.program, &self.query);
        explainer.pruning(self.has_layers).plain(!self.has_layers)
    }
}

/// Says which answers and derivations to explain. The query runs once, whatever is chosen.
#[derive(Debug)]
#[must_use = "nothing runs until an explanation is asked for"]
pub struct Explainer<'l> {
    machine: Machine<'l>,
    program: Program,
    query: Query,
    choice: Choice,
    is_asking: bool,
    is_pruning: bool,
    is_plain: bool,
    may_abridge: bool,
    allowance: usize,
}

impl<'l> Explainer<'l> {
    /// Adds to the machine the layers that explaining needs.
    pub fn new(machine: Machine<'l>, program: &Program, query: &Query) -> Explainer<'l> {
        let (program, query) = (program.clone(), query.clone());
        Explainer {
            machine,
            program,
            query,
            choice: Choice::default(),
            is_asking: false,
            is_pruning: false,
            is_plain: false,
            may_abridge: false,
            allowance: Evidence::ALLOWANCE,
        }
    }

    /// Internal: whether the machine has no layer that changes the search, so that it can be run
    /// again without them.
    #[doc(hidden)]
    pub fn plain(self, is_plain: bool) -> Explainer<'l> {
        Explainer { is_plain, ..self }
    }

    /// Internal: whether proofs will be shown only as text that skips the middles of long recursions.
    #[doc(hidden)]
    pub fn abridging(self, may_abridge: bool) -> Explainer<'l> {
        Explainer { may_abridge, ..self }
    }

    /// Internal: makes a search count as long after so many stages of its goals, for tests.
    #[doc(hidden)]
    pub fn long_after(self, allowance: usize) -> Explainer<'l> {
        Explainer { allowance, ..self }
    }

    /// Stops after this many answers. By default there is no end to them but the search's.
    pub fn answers(self, answers: usize) -> Explainer<'l> {
        Explainer { choice: Choice { answers, ..self.choice }, ..self }
    }

    /// Gives up to this many derivations of each different answer, together.
    pub fn derivations(self, derivations: usize) -> Explainer<'l> {
        Explainer { choice: Choice { derivations: Some(derivations), ..self.choice }, ..self }
    }

    /// Whether to give the derivations with the fewest steps, and not the first that are found.
    pub fn shortest(self, shortest: bool) -> Explainer<'l> {
        Explainer { choice: Choice { shortest, ..self.choice }, ..self }
    }

    /// Whether a layer puts questions to somebody. Goals that may do so then get no evidence.
    pub fn asking(self, is_asking: bool) -> Explainer<'l> {
        Explainer { is_asking, ..self }
    }

    /// Whether a layer may cut branches off. A search that loops is then left to it, and to the limits.
    pub fn pruning(self, is_pruning: bool) -> Explainer<'l> {
        Explainer { is_pruning, ..self }
    }

    /// Internal: what [`Request::why`] gives.
    #[doc(hidden)]
    pub fn why(self) -> Result<Why, Error> {
        let mut explanations = self.start();
        if let Some(proved) = explanations.next() {
            return Ok(Why::Holds(Box::new(proved)));
        }
        let Conclusion { outcome, why_not, stoppage, .. } = explanations.finish();
        if let Some(stoppage) = stoppage.filter(|own| matches!(own.finding, Finding::Cycle { .. }))
        {
            return Err(Error::Loop(Box::new(stoppage)));
        }
        match Error::from_end(&outcome.end) {
            Some(error) => Err(error),
            None => Ok(Why::Fails(why_not.unwrap_or_default())),
        }
    }

    /// The explanations, found as they are asked for.
    pub fn start(self) -> Explanations<'l> {
        let Explainer {
            machine,
            program,
            query,
            choice,
            is_asking,
            is_pruning,
            is_plain,
            may_abridge,
            allowance,
        } = self;
        let patience = choice.patience();
        let evidence = Evidence::new(&program, &query, crate::machine).asking(is_asking);
        let evidence = evidence.sampling(allowance, is_plain);
        let watchers = evidence.watchers(match patience {
            _ if is_pruning => Stopping::Never,
            Some(_) => Stopping::BeforeAnswers,
            None => Stopping::Always,
        });
        // Derivations are compared with each other, which takes the whole of them.
        let is_single = choice.answers == 1 && !choice.compares();
        let abridged = (may_abridge && is_plain && is_single).then_some(AbridgedProofs);
        let proofs = (abridged, abridged.is_none().then_some(Proofs));
        let machine = machine.with((proofs, patience.clone(), watchers));
        Explanations {
            answers: machine.into_answers(&program, &query),
            evidence,
            choice,
            patience,
            ready: VecDeque::new(),
            found: 0,
        }
    }
}

/// The answers to a query, each with its proof.
#[must_use = "nothing runs until an explanation is asked for"]
pub struct Explanations<'l> {
    answers: Answers<'l>,
    evidence: Evidence,
    choice: Choice,
    /// Present until derivations have been compared, if they are to be.
    patience: Option<Patience>,
    ready: VecDeque<(Answer, Option<Rank>)>,
    found: usize,
}

/// How an explained search ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conclusion {
    /// The end, its cost, and the layers' reports.
    pub outcome: Outcome,
    /// Why there was no answer, if there was none.
    pub why_not: Option<Explanation>,
    /// Where the search was, if a loop, a limit or an exception stopped it.
    pub stoppage: Option<Stoppage>,
    /// What left a choice after the last answer, if the search went on and found no more.
    pub choice_left: Option<Cause>,
}

impl Explanations<'_> {
    /// Whether anything is left to try, so that a toplevel should offer more.
    pub fn may_have_more(&self) -> bool {
        !self.ready.is_empty() || self.found < self.choice.answers && self.answers.may_have_more()
    }

    /// Internal: like [`finish`](Explanations::finish), but it takes the time to try the remedies for
    /// a loop even if the search was cancelled.
    #[doc(hidden)]
    pub fn finish_despite_cancel(mut self) -> Conclusion {
        self.evidence.ignore_cancel();
        self.finish()
    }

    /// Says how the search ended, or stops it.
    pub fn finish(mut self) -> Conclusion {
        let mut outcome = self.answers.finish();
        // The search for other derivations may be given up, but the answers are what was asked.
        if self.found >= self.choice.answers && matches!(outcome.end, End::CutOff | End::Limit(_)) {
            outcome.end = End::Stopped;
        }
        let wanted = if self.found == 0 { 1 } else { self.choice.answers };
        let stoppage = self.evidence.stoppage(&mut outcome, wanted);
        let stoppage = stoppage.filter(|_| outcome.notes.get::<ProofTooLarge>().is_none());
        let why_not = self.evidence.why_not(&mut outcome);
        Conclusion { choice_left: self.evidence.choice_left(&outcome), outcome, why_not, stoppage }
    }
}

impl Iterator for Explanations<'_> {
    type Item = Proved;

    fn next(&mut self) -> Option<Proved> {
        if let Some(patience) = self.patience.take() {
            let groups = self.choice.compare(&mut self.answers, &patience);
            self.found = groups.len();
            self.ready =
                groups.into_iter().flatten().map(|(answer, rank)| (answer, Some(rank))).collect();
        } else if !self.choice.compares() && self.found < self.choice.answers {
            self.ready.push_back((self.answers.next()?, None));
            self.found += 1;
        }
        let (mut answer, rank) = self.ready.pop_front()?;
        let rank = Rank::of_combined(&answer).or(rank);
        let mut explanation = Explanation::take_from(&mut answer).unwrap_or_default();
        if rank.is_none() && self.choice.answers > 1 {
            self.evidence.compare(&mut answer, &mut explanation);
        }
        if let Some(reasons) = answer.notes.take::<NegationReasons>() {
            reasons.add_to(&mut explanation);
        }
        self.evidence.add_to(&mut explanation);
        Some(Proved { answer, explanation, rank })
    }
}
