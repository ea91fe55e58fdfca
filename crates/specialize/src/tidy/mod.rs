//! Turns what driving left into the clauses that a person would write.

mod arguments;
mod clause;

use std::collections::BTreeMap;

use mi_term::Term;
use rustc_hash::FxHashMap;

pub(crate) use self::clause::Clause;
use crate::code::{self, Body, DEEPEST, Goal, Kind};
use crate::drive::Resultant;
use crate::store::{DefinitionId, Node};

/// A clause grows no further than this by unfolding.
const MOST_GOALS: usize = 200;

pub(crate) struct Predicate {
    /// The call that it stands for.
    pub(crate) call: Node,
    pub(crate) arity: usize,
    pub(crate) clauses: Vec<Clause>,
}

pub(crate) struct Predicates {
    pub(crate) all: BTreeMap<DefinitionId, Predicate>,
    pub(crate) entry: DefinitionId,
}

impl Predicate {
    fn new(call: Node, args: Vec<Term>, body: Body) -> Predicate {
        Predicate { call, arity: args.len(), clauses: vec![Clause { args, body }] }
    }

    fn goals(&self) -> impl Iterator<Item = &Goal> {
        self.clauses.iter().flat_map(|clause| code::goals(&clause.body))
    }

    fn normalise(&mut self) {
        self.clauses = self.clauses.drain(..).flat_map(Clause::normalised).collect();
    }
}

/// Gives back the cuts that became if-then-else, since heads can be indexed.
fn split_at_cuts(clauses: &mut Vec<Clause>, finish: impl Fn(Clause) -> Vec<Clause>) {
    while let Some(parts) = clauses.last().and_then(Clause::split_at_cut) {
        clauses.pop();
        clauses.extend(parts.into_iter().flat_map(&finish));
    }
}

impl Predicates {
    pub(crate) fn tidy(resultants: Vec<Resultant>) -> Predicates {
        let entry = resultants.len() - 1;
        let all = resultants.into_iter().map(|own| Predicate::new(own.call, own.args, own.body));
        let mut predicates = Predicates { all: all.enumerate().collect(), entry };
        predicates.drop_unreachable();
        predicates.name_choices();
        loop {
            predicates.all.values_mut().for_each(Predicate::normalise);
            predicates.drop_unreachable();
            if !(predicates.filter_arguments() || predicates.merge() || predicates.inline()) {
                break;
            }
        }
        predicates.all.values_mut().for_each(|own| split_at_cuts(&mut own.clauses, Clause::normalised));
        predicates.all.values_mut().flat_map(|own| &mut own.clauses).for_each(Clause::separate_branches);
        predicates.skip_entry();
        predicates
    }

    fn clauses(&self) -> impl Iterator<Item = (DefinitionId, &Clause)> {
        self.all.iter().flat_map(|(&id, own)| own.clauses.iter().map(move |clause| (id, clause)))
    }

    /// Those that the entry can reach, each after its first caller.
    pub(crate) fn in_order(&self) -> Vec<DefinitionId> {
        let (mut order, mut pending) = (Vec::new(), vec![self.entry]);
        while let Some(id) = pending.pop() {
            if !order.contains(&id) {
                order.push(id);
                let callees = Vec::from_iter(self.all[&id].goals().filter_map(Goal::callee));
                pending.extend(callees.into_iter().rev());
            }
        }
        order
    }

    fn drop_unreachable(&mut self) {
        self.all = self.in_order().iter().filter_map(|id| self.all.remove_entry(id)).collect();
    }

    /// Makes a predicate of each inner disjunction that an index could decide. In place it would leave
    /// a choice point where the original left none.
    fn name_choices(&mut self) {
        let mut pending: Vec<DefinitionId> = self.all.keys().copied().collect();
        let mut next = self.entry + 1;
        while let Some(id) = pending.pop() {
            let Some(Predicate { call, clauses, .. }) = self.all.get_mut(&id) else { continue };
            let (call, mut named) = (*call, Vec::new());
            let mut parts = clauses.clone();
            split_at_cuts(&mut parts, |part| vec![part]);
            if matches!(parts.last().map(|last| &last.body[..]), Some([Goal { kind: Kind::Or(_), .. }])) {
                *clauses = parts;
            }
            let mut name = |goal: &mut Goal| {
                let selects = |body: &Body| body.first().is_some_and(|own| own.kind == Kind::Unify);
                if let Kind::Or(own) = goal.kind
                    && goal.bodies.iter().any(selects)
                    && !goal.cuts()
                {
                    let all = Term::list(code::terms(std::slice::from_ref(goal)).cloned());
                    let args: Vec<Term> = all.variables().into_iter().map(Term::Var).collect();
                    let choice = std::mem::replace(goal, Goal::of(Kind::Call(next), args.clone()));
                    named.push((next, Predicate::new(own.unwrap_or(call), args, vec![choice])));
                    next += 1;
                }
            };
            for clause in clauses {
                match &mut clause.body[..] {
                    [whole] => whole.bodies.iter_mut().for_each(|body| code::for_each_goal(body, &mut name)),
                    goals => code::for_each_goal(goals, &mut name),
                }
            }
            pending.extend(named.iter().map(|(id, _)| id));
            self.all.extend(named);
        }
    }

    /// Keeps one of each set of predicates that are the same but for their names.
    fn merge(&mut self) -> bool {
        let order = self.in_order();
        let mut first_alike: FxHashMap<_, _> = order.iter().map(|&id| (id, self.entry)).collect();
        let rename = |clauses: &mut [Clause], first_alike: &FxHashMap<DefinitionId, DefinitionId>| {
            for clause in clauses {
                code::for_each_goal(&mut clause.body, &mut |goal| {
                    goal.kind = match goal.kind {
                        Kind::Call(id) => Kind::Call(first_alike[&id]),
                        Kind::Or(_) => Kind::Or(None),
                        other => other,
                    };
                });
            }
        };
        loop {
            let mut classes = FxHashMap::default();
            let refine = |&id: &DefinitionId| {
                let mut clauses = self.all[&id].clauses.clone();
                rename(&mut clauses, &first_alike);
                (id, *classes.entry((first_alike[&id], self.all[&id].arity, clauses)).or_insert(id))
            };
            let refined: FxHashMap<_, _> = order.iter().map(refine).collect();
            if refined == first_alike {
                self.all.values_mut().for_each(|own| rename(&mut own.clauses, &first_alike));
                return classes.len() < order.len();
            }
            first_alike = refined;
        }
    }

    /// Unfolds the calls that are not worth a predicate. Returns whether there were any.
    fn inline(&mut self) -> bool {
        let mut has_changed = false;
        for id in self.in_order().into_iter().skip(1).rev() {
            let callee = &self.all[&id];
            if callee.clauses.iter().any(|clause| clause.body.iter().any(Goal::cuts)) {
                continue;
            }
            let calls = |clause: &Clause| code::goals(&clause.body).filter(|own| own.callee() == Some(id)).count();
            let callers: Vec<_> = self.clauses().filter(|(_, clause)| calls(clause) > 0).collect();
            let size = callee.goals().count();
            let is_worthwhile = match (&callers[..], &callee.clauses[..]) {
                _ if callers.iter().any(|(caller, _)| *caller == id) => false,
                (_, [] | [_]) if size <= 1 => true,
                ([(_, clause)], [only]) => {
                    calls(clause) == 1
                        && size + code::goals(&clause.body).count() <= MOST_GOALS
                        && code::nesting(&clause.body) + code::nesting(&only.body) < DEEPEST
                }
                ([(caller, clause)], _) => only_hands_on(clause) && self.all[caller].clauses.len() == 1,
                _ => false,
            };
            if is_worthwhile && let Some(callee) = self.all.remove(&id) {
                self.all.values_mut().for_each(|caller| unfold(caller, id, &callee));
                has_changed = true;
            }
        }
        has_changed
    }

    /// If the entry only calls another predicate with its own arguments, that one becomes the entry.
    fn skip_entry(&mut self) {
        if let [clause] = &self.all[&self.entry].clauses[..]
            && only_hands_on(clause)
            && clause.body[0].terms == clause.args
            && let Some(callee) = clause.body[0].callee()
        {
            let call = self.all[&self.entry].call;
            self.all.entry(callee).and_modify(|own| own.call = call);
            self.entry = callee;
        }
    }
}

/// Whether the head has only distinct variables, and the body one call.
fn only_hands_on(clause: &Clause) -> bool {
    let is_general = clause.args.iter().enumerate().all(|(place, arg)| *arg == Term::var(place));
    is_general && matches!(&clause.body[..], [only] if only.callee().is_some())
}

/// Replaces each call to a predicate by its clauses, once.
fn unfold(caller: &mut Predicate, id: DefinitionId, callee: &Predicate) {
    if !caller.goals().any(|goal| goal.callee() == Some(id)) {
        return;
    }
    for clause in &mut caller.clauses {
        let mut next = clause.renumber(0);
        code::for_each_goal(&mut clause.body, &mut |goal| {
            if goal.callee() == Some(id) {
                let alternative = |clause: &Clause| {
                    let mut own = clause.clone();
                    next = own.renumber(next);
                    let pairs = own.args.into_iter().zip(goal.terms.clone());
                    pairs.map(|(own, given)| Goal::unify([own, given])).chain(own.body).collect()
                };
                *goal = Goal::around(Kind::Or(None), Vec::from_iter(callee.clauses.iter().map(alternative)));
            }
        });
    }
    caller.normalise();
}
