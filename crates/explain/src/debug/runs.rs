//! Runs the goals that questions are about.

use std::time::Duration;

use mi_engine::{Answers, End, Layers, Limits, Outcome, Program};
use mi_meta::Proofs;
use mi_term::{Atom, Term};

use crate::explanation::Explanation;
use crate::replay::{MachineMaker, Replay};
use crate::sketch::standardised;

/// More answers than this are taken to be endless.
pub(super) const MOST_ANSWERS: usize = 1000;

#[derive(Debug)]
pub(super) struct Runs {
    pub(super) program: Program,
    machine: MachineMaker,
    limits: Limits,
}

/// The instances of a goal that the program gives, each with its proof if that was asked for.
pub(super) struct Run {
    goal: Term,
    answers: Answers<'static>,
}

impl Run {
    pub(super) fn finish(self) -> Outcome {
        self.answers.finish()
    }

    pub(super) fn end(self) -> End {
        self.finish().end
    }
}

impl Iterator for Run {
    type Item = (Term, Explanation);

    fn next(&mut self) -> Option<(Term, Explanation)> {
        let answer = self.answers.next()?;
        let instance =
            self.goal.map_variables(|variable| answer.values()[variable.index()].clone());
        Some((instance, Explanation::of(&answer).unwrap_or_default()))
    }
}

impl Runs {
    pub(super) fn new(program: &Program, machine: MachineMaker, limits: &Limits) -> Runs {
        Runs { program: program.clone(), machine, limits: limits.clone() }
    }

    fn start(&self, goal: &Term, limits: Limits, layers: impl Layers<'static>) -> Run {
        let goal = standardised(goal);
        let names: Vec<Atom> =
            (0..goal.variables().len()).map(|own| format!("_{own}").as_str().into()).collect();
        let answers =
            Replay::new(&self.program, self.machine, limits).solve(goal.clone(), &names, layers);
        Run { goal, answers }
    }

    /// The query itself, with proofs.
    pub(super) fn whole(&self, goal: &Term) -> Run {
        self.start(goal, self.limits.clone(), (Proofs, crate::Runaway::new()))
    }

    /// A goal that the query may never have run to its end, so it is given little time.
    pub(super) fn under(&self, goal: &Term, layers: impl Layers<'static>) -> Run {
        const PATIENCE: Duration = Duration::from_secs(5);
        self.start(goal, self.limits.clone().with_timeout(PATIENCE), layers)
    }

    pub(super) fn part(&self, goal: &Term) -> Run {
        self.under(goal, Proofs)
    }

    pub(super) fn bare(&self, goal: &Term) -> Run {
        self.under(goal, Vec::new())
    }

    /// The goal's answers, and whether they are all that it has.
    pub(super) fn answers(&self, goal: &Term) -> (Vec<Term>, bool) {
        let mut run = self.bare(goal);
        let answers = run.by_ref().take(MOST_ANSWERS).map(|(answer, _)| answer).collect();
        (answers, matches!(run.end(), End::Exhausted))
    }
}
