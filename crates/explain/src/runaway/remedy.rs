//! What may mend a loop, judged by its clauses and by how its arguments change.

use std::fmt;

use mi_engine::{Clause, OpenCall, Program};
use mi_term::{Indicator, Term};

use crate::sketch::{is_whole, standardised};

/// A change to the program that may end a loop. It displays as advice.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Remedy {
    /// Table the predicate.
    Table(Indicator),
    /// The rule calls itself first: put its other goals before that.
    GoalOrder(Indicator),
    /// The base case comes after the rule that loops.
    ClauseOrder(Indicator),
    /// Every clause of the predicate recurses.
    BaseCase(Indicator),
    /// A number runs on, past any base case.
    Guard {
        /// Its position, from 1.
        argument: usize,
        /// Whether it falls or rises.
        falls: bool,
        /// The value that a base case waits for.
        base: Option<Term>,
    },
    /// The argument at this position is an expression that nothing evaluates.
    Evaluate(usize),
    /// The argument at this position grows at each call.
    Shrink(usize),
    /// The same call repeats with side effects, which never come to end it.
    State,
    /// The goal gives answers without end.
    Bound(Indicator),
    /// The recursion may be deep and yet finite.
    RaiseLimit,
}

impl Remedy {
    /// A word for each variant, for JSON.
    pub(super) fn kind(&self) -> &'static str {
        match self {
            Remedy::Table(_) => "table",
            Remedy::GoalOrder(_) => "goal_order",
            Remedy::ClauseOrder(_) => "clause_order",
            Remedy::BaseCase(_) => "base_case",
            Remedy::Guard { .. } => "guard",
            Remedy::Evaluate(_) => "evaluate",
            Remedy::Shrink(_) => "shrink",
            Remedy::State => "state",
            Remedy::Bound(_) => "bound",
            Remedy::RaiseLimit => "raise_limit",
        }
    }
}

impl fmt::Display for Remedy {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match self {
            Remedy::Table(predicate) => format!(
                "add `:- table {predicate}.` above its clauses, so that a repeated call uses the \
                 answers of the first"
            ),
            Remedy::GoalOrder(predicate) => format!(
                "the rule calls {predicate} before anything else (left recursion); put its other \
                 goals first"
            ),
            Remedy::ClauseOrder(predicate) => {
                format!(
                    "the base case of {predicate} comes after this rule; put it first, so that its answers come before the loop"
                )
            }
            Remedy::BaseCase(predicate) => {
                format!("every clause of {predicate} leads back to it; add a base case")
            }
            Remedy::Guard { argument, falls, base } => {
                let (moves, test) = if *falls { ("falls", '>') } else { ("rises", '<') };
                match base {
                    Some(base) => format!(
                        "argument {argument} {moves}, and is already past the base case for {base}; \
                         add a test such as `N {test} {base}` before the recursive call"
                    ),
                    None => format!(
                        "argument {argument} {moves} at every call; check that a test stops it \
                         before the recursive call"
                    ),
                }
            }
            Remedy::Evaluate(argument) => format!(
                "argument {argument} is an expression that is never worked out; compute it with \
                 `is` and pass the result"
            ),
            Remedy::Shrink(argument) => format!(
                "argument {argument} grows at every call, so no base case is reached; some argument \
                 must get smaller"
            ),
            Remedy::State => {
                "the same call repeats, and its side effects never make a base case hold".into()
            }
            Remedy::Bound(predicate) => format!(
                "if {predicate} has endless answers, bound it, or check that the goals after it can \
                 succeed"
            ),
            Remedy::RaiseLimit => "if the recursion is only deep, raise the limit".into(),
        };
        out.write_str(&text)
    }
}

/// The predicates of one loop.
struct Loop {
    predicates: Vec<(Indicator, Vec<Clause>)>,
}

impl Loop {
    fn of(program: &Program, calls: &[OpenCall]) -> Loop {
        let mut predicates: Vec<(Indicator, _)> = Vec::new();
        for predicate in calls.iter().filter_map(|call| call.goal.indicator()) {
            if predicates.iter().all(|(known, _)| *known != predicate) {
                let clauses = program.clauses(&predicate).unwrap_or_default();
                predicates.push((predicate, clauses));
            }
        }
        Loop { predicates }
    }

    /// By name alone, so that closures count.
    fn is_called_in(&self, goals: &Term) -> bool {
        let mut names = goals.subterms().filter_map(Term::functor);
        names.any(|(name, _)| self.predicates.iter().any(|(own, _)| own.name == name))
    }

    /// A clause that branches may end the recursion in one branch.
    fn may_end(&self, clause: &Clause) -> bool {
        let branches = |goal: &Term| matches!(goal.functor(), Some((";" | "\\+" | "findall", _)));
        !self.is_called_in(&clause.body) || clause.body.subterms().any(branches)
    }

    fn missing_base_case(&self) -> Option<Remedy> {
        let mut clauses = self.predicates.iter().flat_map(|(_, clauses)| clauses);
        let (first, _) = self.predicates.first()?;
        (!clauses.any(|clause| self.may_end(clause))).then(|| Remedy::BaseCase(first.clone()))
    }
}

/// `round` is the calls of one round.
pub(super) fn for_cycle(program: &Program, round: &[OpenCall]) -> Vec<Remedy> {
    let own = Loop::of(program, round);
    let (Some((predicate, clauses)), Some(call)) = (own.predicates.first(), round.first()) else {
        return Vec::new();
    };
    if let Some(remedy) = own.missing_base_case() {
        return vec![remedy];
    }
    let is_running = |clause: &&Clause| round.iter().any(|call| call.location == clause.location);
    let running = own.predicates.iter().flat_map(|(_, clauses)| clauses).filter(is_running);
    let mut negated =
        running.flat_map(|clause| clause.body.subterms()).filter_map(crate::words::negated);
    let mut remedies = Vec::new();
    if !negated.any(|goal| own.is_called_in(goal)) {
        remedies.push(Remedy::Table(predicate.clone()));
    }
    let Some(position) = clauses.iter().position(|clause| clause.location == call.location) else {
        return remedies;
    };
    let first_goal = clauses[position].body.args_of(",").map(|[first, _]| first);
    if first_goal.is_some_and(|goal| goal.indicator().as_ref() == Some(predicate)) {
        remedies.push(Remedy::GoalOrder(predicate.clone()));
    }
    let (earlier, later) = clauses.split_at(position);
    let is_base = |clause: &Clause| !own.is_called_in(&clause.body);
    if !earlier.iter().any(is_base) && later.iter().any(is_base) {
        remedies.push(Remedy::ClauseOrder(predicate.clone()));
    }
    remedies
}

/// How one argument changes from call to call.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Trend {
    /// It counts towards the value of a base case, or is a large term that may be being used up.
    Nearing,
    Unevaluated,
    Passed {
        /// Its position among the base cases.
        base: usize,
        falls: bool,
    },
    Grows,
    Counts {
        falls: bool,
    },
    Other,
}

/// Orders numbers by value. The second part tells apart the integers that round to one float.
fn magnitude(term: &Term) -> Option<(f64, i64)> {
    match term {
        Term::Float(value) => Some((*value, *value as i64)),
        _ => term.as_i64().map(|value| (value as f64, value)),
    }
}

fn trend(early: &[&Term], last: &Term, bases: &[&Term]) -> Trend {
    let numbers: Option<Vec<_>> = early.iter().chain([&last]).map(|term| magnitude(term)).collect();
    if let Some(numbers @ [first, .., last]) = numbers.as_deref() {
        let falls = last < first;
        let is_steady =
            numbers.is_sorted_by(|one, next| if falls { one >= next } else { one <= next });
        let is_ahead = |base: (f64, i64)| if falls { base < *last } else { base > *last };
        let bases = bases.iter().enumerate();
        let bases = bases.filter_map(|(index, base)| Some((index, is_ahead(magnitude(base)?))));
        return match bases.max_by_key(|&(_, is_ahead)| is_ahead) {
            _ if !is_steady || first == last => Trend::Other,
            Some((_, true)) => Trend::Nearing,
            Some((base, false)) => Trend::Passed { base, falls },
            None => Trend::Counts { falls },
        };
    }
    let sizes: Vec<usize> = early.iter().map(|term| term.subterms().count()).collect();
    match early {
        [first, ..] if !is_whole(first) => Trend::Nearing,
        _ if sizes.is_sorted_by(|one, next| one > next) => Trend::Nearing,
        _ if !sizes.is_sorted_by(|one, next| one < next) => Trend::Other,
        _ if matches!(last.functor(), Some(("+" | "-" | "*" | "/", 2))) => Trend::Unevaluated,
        _ => Trend::Grows,
    }
}

/// `early` and `late` are the first and the last calls of the recursion.
pub(super) fn for_recursion(
    program: &Program,
    early: &[OpenCall],
    late: &[OpenCall],
) -> Vec<Remedy> {
    const COMPARED: usize = 6;
    let own = Loop::of(program, early);
    if let Some(remedy) = own.missing_base_case() {
        return vec![remedy];
    }
    let Some((predicate, clauses)) = own.predicates.first() else { return Vec::new() };
    let is_own = |goal: &&Term| goal.indicator().as_ref() == Some(predicate);
    let first: Vec<_> = early.iter().map(|call| &call.goal).filter(is_own).take(COMPARED).collect();
    let last = late.iter().map(|call| &call.goal).rfind(is_own);
    let (Some(last), [_, second, _, ..]) = (last, &first[..]) else {
        return vec![Remedy::RaiseLimit];
    };
    if is_whole(last) && standardised(second) == standardised(last) {
        return vec![Remedy::State];
    }
    let bases = |index: usize| -> Vec<&Term> {
        let ending = clauses.iter().filter(|clause| own.may_end(clause));
        ending.map(|clause| &clause.head.args()[index]).collect()
    };
    let trends = (0..predicate.arity).map(|index| {
        let values: Vec<_> = first.iter().map(|goal| &goal.args()[index]).collect();
        (trend(&values, &last.args()[index], &bases(index)), index + 1)
    });
    match trends.min() {
        Some((Trend::Unevaluated, argument)) => vec![Remedy::Evaluate(argument)],
        Some((Trend::Passed { base, falls }, argument)) => {
            vec![Remedy::Guard { argument, falls, base: Some(bases(argument - 1)[base].clone()) }]
        }
        Some((Trend::Grows, argument)) => vec![Remedy::Shrink(argument), Remedy::RaiseLimit],
        Some((Trend::Counts { falls }, argument)) => {
            vec![Remedy::Guard { argument, falls, base: None }, Remedy::RaiseLimit]
        }
        _ => vec![Remedy::RaiseLimit],
    }
}
