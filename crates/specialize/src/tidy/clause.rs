//! A residual clause, and what can be simplified within one.

use mi_term::{Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::code::{self, Behaviour, Body, Commit, Goal, Kind};

/// The most nodes that moving an equation into the head may copy.
const MOST_COPIED: usize = 2000;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Clause {
    pub(crate) args: Vec<Term>,
    pub(crate) body: Body,
}

impl Clause {
    pub(super) fn terms(&self) -> impl Iterator<Item = &Term> {
        self.args.iter().chain(code::terms(&self.body))
    }

    fn map_variables(&mut self, mut replace: impl FnMut(Var) -> Term) {
        self.args.iter_mut().for_each(|arg| *arg = arg.map_variables(&mut replace));
        map_variables(&mut self.body, &mut replace);
    }

    /// Gives each branch variables of its own, where it can. Readers and compilers expect that.
    pub(super) fn separate_branches(&mut self) {
        let mut next = self.renumber(0);
        separate(&mut self.body, &code::variables(&self.args).collect(), &mut next);
    }

    /// Numbers the variables in order from `first`, and returns the next number.
    pub(super) fn renumber(&mut self, first: usize) -> usize {
        let mut numbers = FxHashMap::default();
        self.map_variables(|var| {
            let next = first + numbers.len();
            Term::var(*numbers.entry(var).or_insert(next))
        });
        first + numbers.len()
    }

    /// Clauses that do the same, with what can be in the head in the head.
    pub(super) fn normalised(self) -> Vec<Clause> {
        let (mut done, mut pending) = (Vec::new(), vec![self]);
        while let Some(mut clause) = pending.pop() {
            clause.simplify();
            match &mut clause.body[..] {
                [Goal { kind: Kind::Or(_), bodies, .. }] => {
                    let args = clause.args;
                    pending.extend(bodies.drain(..).rev().map(|body| Clause { args: args.clone(), body }));
                }
                [Goal { kind: Kind::Fail, .. }] => {}
                _ => {
                    clause.renumber(0);
                    done.push(clause);
                }
            }
        }
        done
    }

    fn simplify(&mut self) {
        loop {
            let mut seen = code::variables(&self.args).collect();
            self.body = simplified(std::mem::take(&mut self.body), &mut seen, &|_| false);
            let Some((var, value)) = self.body.first().and_then(|goal| solutions(goal).next()) else {
                return;
            };
            let uses = code::variables(self.terms()).filter(|&own| own == var).count();
            if uses * value.subterms().count() > MOST_COPIED {
                return;
            }
            self.body.remove(0);
            self.map_variables(|own| if own == var { value.clone() } else { Term::Var(own) });
        }
    }

    /// If the body is a choice that was written with a cut: a clause with that cut, and one for the rest.
    pub(super) fn split_at_cut(&self) -> Option<[Clause; 2]> {
        let [Goal { kind: Kind::If(Commit::Cut), bodies, .. }] = &self.body[..] else { return None };
        let first = [&bodies[0][..], &[Goal::of(Kind::Cut, [])], &bodies[1]].concat();
        Some([first, bodies[2].clone()].map(|body| Clause { args: self.args.clone(), body }))
    }
}

/// `outside` has the variables that the body shares with the rest of its clause.
fn separate(body: &mut [Goal], outside: &FxHashSet<Var>, next: &mut usize) {
    for place in 0..body.len() {
        if body[place].bodies.is_empty() {
            continue;
        }
        let mut shared = outside.clone();
        let others = code::terms(&body[..place]).chain(code::terms(&body[place + 1..]));
        shared.extend(code::variables(others.chain(&body[place].terms)));
        let Goal { kind, bodies, .. } = &mut body[place];
        let together = match kind {
            Kind::Or(_) => 1,
            _ => 2,
        };
        for branch in bodies.chunks_mut(together) {
            let mut own = FxHashMap::default();
            let mut rename = |var| match shared.contains(&var) {
                true => Term::Var(var),
                false => Term::var(*own.entry(var).or_insert_with(|| std::mem::replace(next, *next + 1))),
            };
            branch.iter_mut().for_each(|body| map_variables(body, &mut rename));
            let mut shared = shared.clone();
            if let [first, second] = branch {
                let used: FxHashSet<Var> = code::variables(code::terms(first)).collect();
                shared.extend(code::variables(code::terms(second)).filter(|var| used.contains(var)));
            }
            branch.iter_mut().for_each(|body| separate(body, &shared, next));
        }
    }
}

fn map_variables(body: &mut [Goal], replace: &mut impl FnMut(Var) -> Term) {
    code::for_each_goal(body, &mut |goal| {
        goal.terms.iter_mut().for_each(|term| *term = term.map_variables(&mut *replace));
    });
}

/// The ways to read an equation as giving a variable a finite value.
fn solutions(goal: &Goal) -> impl Iterator<Item = (Var, Term)> {
    let sides = if goal.kind == Kind::Unify { &[(0, 1), (1, 0)][..] } else { &[] };
    sides.iter().filter_map(|&(own, other)| match (&goal.terms[own], &goal.terms[other]) {
        (Term::Var(var), value) if !value.variables().contains(var) => Some((*var, value.clone())),
        _ => None,
    })
}

fn uses(var: Var, goals: &[Goal]) -> usize {
    code::variables(code::terms(goals)).filter(|&own| own == var).count()
}

/// `seen` has the variables that come before the body, and gains its own.
fn simplified(mut todo: Body, seen: &mut FxHashSet<Var>, is_used_later: &dyn Fn(Var) -> bool) -> Body {
    let mut done = Body::new();
    todo.reverse();
    while let Some(mut goal) = todo.pop() {
        let is_just_a_name = |(var, value): &(Var, Term)| {
            !seen.contains(var) && !is_used_later(*var) && (value.args().is_empty() || uses(*var, &todo) <= 1)
        };
        let name = solutions(&goal).find(is_just_a_name);
        if let Some((var, value)) = name {
            map_variables(&mut todo, &mut |own| if own == var { value.clone() } else { Term::Var(own) });
            continue;
        }
        if let Some(equation) = take_common_equation(&mut goal, seen) {
            todo.extend([goal, equation]);
            continue;
        }
        let mut inside = seen.clone();
        inside.extend(code::variables(&goal.terms));
        simplify_inside(&mut goal, &mut inside, &|var| is_used_later(var) || uses(var, &todo) > 0);
        match reduced(&goal).or_else(|| decided(&goal, seen)) {
            Some(goals) => todo.extend(goals.into_iter().rev()),
            None if goal.kind == Kind::Fail => {
                while done.pop_if(|last| code::is_harmless(std::slice::from_ref(last))).is_some() {}
                done.push(goal);
                break;
            }
            None => {
                *seen = inside;
                done.push(goal);
            }
        }
    }
    done
}

/// Takes from an if-then-else an equation by which both branches give a new variable an old one's value.
fn take_common_equation(goal: &mut Goal, seen: &FxHashSet<Var>) -> Option<Goal> {
    let (Kind::If(_), [condition, then, otherwise]) = (goal.kind, &mut goal.bodies[..]) else { return None };
    let place_in = |body: &[Goal], equation: &Goal, new| {
        body.iter().position(|own| own == equation).filter(|&place| uses(new, &body[..place]) == 0)
    };
    let places = then.iter().find_map(|equation| match (equation.kind, &equation.terms[..]) {
        (Kind::Unify, [Term::Var(new), Term::Var(old)])
            if !seen.contains(new) && seen.contains(old) && uses(*new, condition) == 0 =>
        {
            place_in(then, equation, *new).zip(place_in(otherwise, equation, *new))
        }
        _ => None,
    })?;
    otherwise.remove(places.1);
    Some(then.remove(places.0))
}

fn simplify_inside(goal: &mut Goal, seen: &mut FxHashSet<Var>, is_used_later: &dyn Fn(Var) -> bool) {
    let (before, mut bodies) = (seen.clone(), std::mem::take(&mut goal.bodies));
    for index in 0..bodies.len() {
        let body = std::mem::take(&mut bodies[index]);
        let (starts_afresh, later) = match (goal.kind, index) {
            (Kind::Or(_), _) | (Kind::If(_), 2) => (true, &[][..]),
            (Kind::If(_), _) => (false, &bodies[1..2]),
            _ => (false, &bodies[..]),
        };
        let mut own = if starts_afresh { before.clone() } else { seen.clone() };
        let is_used = |var| is_used_later(var) || later.iter().any(|body| uses(var, body) > 0);
        bodies[index] = simplified(body, &mut own, &is_used);
        seen.extend(own);
    }
    goal.bodies = bodies;
}

/// What is left of a type test on a variable that no goal has seen.
fn decided(goal: &Goal, seen: &FxHashSet<Var>) -> Option<Body> {
    let test = goal.terms.first().filter(|_| goal.kind == Kind::Left(Behaviour::Harmless))?;
    let holds = test.functor() == Some(("var", 1));
    matches!(test.args(), [Term::Var(var)] if !seen.contains(var))
        .then(|| Vec::from_iter((!holds).then(|| Goal::of(Kind::Fail, []))))
}

/// Simpler goals that do the same, if there are any.
fn reduced(goal: &Goal) -> Option<Body> {
    let fail = || vec![Goal::of(Kind::Fail, [])];
    match (goal.kind, &goal.terms[..], &goal.bodies[..]) {
        (Kind::Unify, [left, right], _) if left == right => Some(Body::new()),
        (Kind::Unify, [Term::Var(_), _] | [_, Term::Var(_)], _) => None,
        (Kind::Unify, [left, right], _) if left.args().is_empty() || left.functor() != right.functor() => {
            Some(fail())
        }
        (Kind::Unify, [left, right], _) => {
            let pairs = left.args().iter().zip(right.args());
            Some(pairs.map(|(left, right)| Goal::unify([left.clone(), right.clone()])).collect())
        }
        (Kind::Or(_), _, []) => Some(fail()),
        (Kind::Or(_), _, [only]) => Some(only.clone()),
        (Kind::If(_), _, [condition, then, _]) if condition.is_empty() => Some(then.clone()),
        (Kind::If(_), _, [condition, _, otherwise]) if *condition == fail() => Some(otherwise.clone()),
        (Kind::Once, _, [body]) => Some(code::once(body.clone())).filter(|own| own[..] != [goal.clone()]),
        (Kind::Not, _, [body]) if body.is_empty() => Some(fail()),
        (Kind::Not, _, [body]) if *body == fail() => Some(Body::new()),
        _ => None,
    }
}
