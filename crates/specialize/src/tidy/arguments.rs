//! Drops the arguments that are constant or unused (Leuschel and Sørensen, "Redundant argument
//! filtering of logic programs", 1996).

use mi_term::{Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Clause, Predicates};
use crate::code::{self, Goal, Kind};
use crate::store::DefinitionId;

/// A predicate, and the place of one of its arguments.
type Position = (DefinitionId, usize);
type Positions = FxHashSet<Position>;

impl Predicates {
    /// Returns whether any was dropped.
    pub(super) fn filter_arguments(&mut self) -> bool {
        self.fix_constants()
            | self.drop_all_but(read_positions)
            | self.drop_all_but(wanted_positions)
    }

    fn positions(&self) -> Positions {
        let inner = self.all.iter().filter(|(id, _)| **id != self.entry);
        inner.flat_map(|(&id, own)| (0..own.arity).map(move |place| (id, place))).collect()
    }

    /// Drops those for which every call has the same ground term, or hands on what it was given.
    fn fix_constants(&mut self) -> bool {
        let (mut positions, mut values) = (self.positions(), FxHashMap::default());
        for (id, clause) in self.clauses() {
            for (position, arg) in passed(clause) {
                let is_handed_on = position.0 == id && clause.args[position.1] == *arg;
                let mut is_same = || *values.entry(position).or_insert(arg) == arg;
                if !(is_handed_on || arg.variables().is_empty() && is_same()) {
                    positions.remove(&position);
                }
            }
        }
        let fixed: Vec<_> =
            positions.iter().filter_map(|own| Some((*own, (*values.get(own)?).clone()))).collect();
        for ((id, place), value) in &fixed {
            for clause in self.all.get_mut(id).into_iter().flat_map(|own| &mut own.clauses) {
                clause.body.insert(0, Goal::unify([clause.args[*place].clone(), value.clone()]));
            }
        }
        self.drop(&fixed.into_iter().map(|(position, _)| position).collect())
    }

    /// Drops the greatest set of positions in which `needed` finds none, given that the rest go too.
    fn drop_all_but(
        &mut self,
        needed: fn(DefinitionId, &Clause, &Positions) -> Vec<Position>,
    ) -> bool {
        let mut positions = self.positions();
        loop {
            let found = self.clauses().flat_map(|(id, clause)| needed(id, clause, &positions));
            let found: Vec<Position> = found.collect();
            if found.is_empty() {
                return self.drop(&positions);
            }
            found.iter().for_each(|own| _ = positions.remove(own));
        }
    }

    fn drop(&mut self, positions: &Positions) -> bool {
        let filter = |id, args: &mut Vec<Term>| {
            let mut places = 0..;
            args.retain(|_| places.next().is_some_and(|place| !positions.contains(&(id, place))));
        };
        for (&id, predicate) in &mut self.all {
            predicate.arity -=
                (0..predicate.arity).filter(|&place| positions.contains(&(id, place))).count();
            for clause in &mut predicate.clauses {
                filter(id, &mut clause.args);
                code::for_each_goal(&mut clause.body, &mut |goal| {
                    goal.callee().into_iter().for_each(|callee| filter(callee, &mut goal.terms));
                });
            }
        }
        !positions.is_empty()
    }
}

/// The arguments of a clause's calls.
fn passed(clause: &Clause) -> impl Iterator<Item = (Position, &Term)> {
    let calls = code::goals(&clause.body).filter_map(|goal| Some((goal.callee()?, &goal.terms)));
    calls.flat_map(|(id, args)| placed(id, args))
}

fn placed(id: DefinitionId, args: &[Term]) -> impl Iterator<Item = (Position, &Term)> {
    args.iter().enumerate().map(move |(place, arg)| ((id, place), arg))
}

/// The most times that one run of some goals meets a variable, outside the dropped positions.
fn uses(var: Var, body: &[Goal], dropped: &Positions) -> usize {
    let of_goal = |goal: &Goal| {
        let inside: Vec<usize> = goal.bodies.iter().map(|body| uses(var, body, dropped)).collect();
        match (goal.kind, &inside[..]) {
            (Kind::Call(id), _) => uses_in_arguments(var, id, &goal.terms, dropped),
            (Kind::Or(_), _) => inside.into_iter().max().unwrap_or(0),
            (Kind::If(_), &[condition, then, otherwise]) => otherwise.max(condition + then),
            _ => {
                code::variables(&goal.terms).filter(|&own| own == var).count()
                    + inside.iter().sum::<usize>()
            }
        }
    };
    body.iter().map(of_goal).sum()
}

fn uses_in_arguments(var: Var, id: DefinitionId, args: &[Term], dropped: &Positions) -> usize {
    let kept = placed(id, args).filter(|(position, _)| !dropped.contains(position));
    code::variables(kept.map(|(_, arg)| arg)).filter(|&own| own == var).count()
}

/// The positions of those arguments that are not a variable with one use, which is there.
fn shared<'c>(
    args: impl Iterator<Item = (Position, &'c Term)>,
    dropped: &Positions,
    uses: impl Fn(Var) -> usize,
) -> Vec<Position> {
    let is_alone = |arg: &Term| matches!(arg, Term::Var(var) if uses(*var) == 1);
    args.filter(|(own, arg)| dropped.contains(own) && !is_alone(arg)).map(|(own, _)| own).collect()
}

/// The positions whose value a clause reads.
fn read_positions(id: DefinitionId, clause: &Clause, dropped: &Positions) -> Vec<Position> {
    shared(placed(id, &clause.args), dropped, |var| {
        uses_in_arguments(var, id, &clause.args, &Positions::default())
            + uses(var, &clause.body, dropped)
    })
}

/// The positions in which a clause gives a value, or wants one back.
fn wanted_positions(id: DefinitionId, clause: &Clause, dropped: &Positions) -> Vec<Position> {
    shared(passed(clause), dropped, |var| {
        uses_in_arguments(var, id, &clause.args, dropped)
            + uses(var, &clause.body, &Positions::default())
    })
}
