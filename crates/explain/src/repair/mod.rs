//! Finds a faulty clause by experiment: the one small edit after which the query succeeds.
//!
//! Many a goal is rightly false, and some edit would make it true. So every edit is tried only for
//! a query that was plainly meant to succeed. For any other, the text must itself look wrong.

mod draft;
mod edit;
mod reach;
mod trials;
mod vocabulary;

use mi_engine::{End, Outcome, Program, Query};
use mi_term::Term;

use self::draft::Draft;
use self::edit::{Edit, Sign, Slip, Suspicion, edits};
use self::reach::Reach;
use self::trials::{Repair, Trials};
use self::vocabulary::Vocabulary;
use crate::cause::{Cause, CauseKind};
use crate::replay::{Assumption, MachineMaker};
use crate::why_not::Sight;
use crate::words::operands;

/// The bounds on a run that is worth repeating many times, and on its program.
const MOST_CALLS: u64 = 50_000;
const MOST_BYTES: usize = 32 << 10;

pub(crate) struct Experiment<'a> {
    /// As it was before the query ran.
    pub(crate) program: &'a Program,
    pub(crate) query: &'a Query,
    pub(crate) machine: MachineMaker,
    pub(crate) sight: &'a Sight,
}

impl Experiment<'_> {
    /// The better of a repair and the cause that is `suspected` from the run alone.
    pub(crate) fn cause(&self, outcome: &Outcome, suspected: Option<Cause>) -> Option<Cause> {
        if suspected.is_some() && self.has_arguments() {
            return suspected;
        }
        let place = suspected.as_ref().map(|own| &own.location);
        self.repair(outcome).filter(|own| place != Some(&own.location)).or(suspected)
    }

    /// If so, the slip may as well be in the query.
    fn has_arguments(&self) -> bool {
        operands(self.query.goal(), ",").any(|goal| !goal.args().is_empty())
    }

    fn repair(&self, outcome: &Outcome) -> Option<Cause> {
        let bytes: usize = self.program.sources().map(|source| source.text().len()).sum();
        if outcome.stats.calls > MOST_CALLS || bytes > MOST_BYTES || !self.sight.is_repeatable() {
            return None;
        }
        let (drafts, names) = (Draft::all(self.program), Vocabulary::of(self.program, self.query));
        let signed: Vec<_> =
            drafts.iter().flat_map(|draft| edits(draft, &names, Suspicion::Signs)).collect();
        if signed.is_empty() && self.has_arguments() {
            return None;
        }
        let mut trials = Trials::new(self.program, self.query, self.machine);
        let before = trials.survey()?;
        let repairs = trials.repairs(signed)?;
        if !repairs.is_empty() || !self.is_meant_to_succeed(&outcome.end, &before) {
            return unrivalled(repairs).map(|repair| cause(&repair.edit));
        }
        let all = drafts.iter().flat_map(|own| edits(own, &names, before.suspicion(own)));
        let repair = unrivalled(trials.repairs(all.filter(|edit| edit.sign.is_none()).collect())?)?;
        // An edit that gets round a fault, or reverses a right answer, leaves much unused.
        let used = drafts.iter().filter(|own| repair.reach.uses(own)).count();
        (repair.reach.includes(&before) && 4 * used >= 3 * drafts.len())
            .then(|| cause(&repair.edit))
    }

    /// Nobody asks in order to get an error, and a goal that writes is a command rather than a
    /// question. But no edit supplies a missing predicate.
    fn is_meant_to_succeed(&self, end: &End, reach: &Reach) -> bool {
        let writes = |goal: &Term| {
            goal.functor().is_some_and(|(name, arity)| {
                Assumption::of_builtin(name, Some(arity)) == Some(Assumption::Output)
            })
        };
        let is_missing = |formal: &Term| {
            formal
                .args_of("existence_error")
                .is_some_and(|[kind, _]| kind.as_atom() == Some("procedure"))
        };
        let described = reach.called.iter().filter_map(|own| self.program.describe(own));
        !self.has_arguments()
            && match end {
                End::Error(own) => {
                    own.ball.args_of("error").is_some_and(|[formal, _]| !is_missing(formal))
                }
                _ => {
                    described.flat_map(|own| own.rules).any(|rule| rule.body.subterms().any(writes))
                }
            }
    }
}

/// The repair after which most of the program holds, unless another clause has one as good.
fn unrivalled(mut repairs: Vec<Repair<'_>>) -> Option<Repair<'_>> {
    let most = repairs.iter().map(|repair| repair.reach.coverage()).max()?;
    repairs.retain(|repair| repair.reach.coverage() == most);
    let place = &repairs[0].edit.draft.location;
    let is_alone = repairs.iter().all(|repair| repair.edit.draft.location == *place);
    // A head says what the clause is for, so an edit to the body is the likelier.
    let alters_head = |edit: &Edit| edit.text.args().first() != edit.draft.term.args().first();
    repairs
        .into_iter()
        .min_by_key(|own| (own.edit.slip, alters_head(&own.edit)))
        .filter(|_| is_alone)
}

fn cause(edit: &Edit) -> Cause {
    let sign = match &edit.sign {
        Some(Sign::Singleton(name)) => format!("`{name}` occurs only once in its clause. "),
        Some(Sign::LoneName(name)) => format!("`{name}` occurs only once in the program. "),
        None => String::new(),
    };
    let ([old, new], show) = (&edit.excerpts, |part| edit.draft.show(part));
    let change = match edit.slip {
        Slip::GoalOrder => format!("{} before {}", show(new), show(old)),
        _ => format!("{} in place of {}", show(new), show(old)),
    };
    let message = format!("{sign}The query succeeds with {change}.");
    Cause::new(CauseKind::Repair, message, Some(&edit.draft.location))
}
