//! One storey of a tower: from the goal `t` in P to the goal `solve(t, αP)` in U.

use mi_engine::{Limits, Machine, Program, Query, Source};
use mi_term::Term;

use crate::kernel::{self, Refusal};
use crate::pair::Pair;

/// The program U, and a query to it that has the answers of `query` in `program`.
///
/// # Panics
///
/// If the pair's U does not load.
pub fn lift(
    pair: &dyn Pair,
    program: &Program,
    query: &Query,
) -> Result<(Program, Query), Refusal> {
    let goal = lift_goal(pair, program, query)?;
    let lifted = Query::new(goal, query.variables(), query.names().syntax());
    let source = Source::new(&format!("{} U", pair.name()), pair.source());
    let loaded = Machine::new().load(Program::new(program.dialect()), [source], &Limits::default());
    let interpreter = loaded.into_program().expect("a pair's U is a valid program");
    Ok((interpreter, lifted.with_limits(query.limits().clone())))
}

/// `Knot = ..., ..., solve(Goal, αP)`. The query's variables keep their numbers, and the knots of
/// αP take the next.
///
/// Equations at the start of the goal stay outside `solve/2`. That changes no answer, and it lets a goal
/// that was lifted be lifted again with its cyclic terms still plain data.
fn lift_goal(pair: &dyn Pair, program: &Program, query: &Query) -> Result<Term, Refusal> {
    let goal = query.goal();
    let goals = goal.conjuncts();
    let leading = goals.iter().take_while(|goal| goal.functor() == Some(("=", 2))).count();
    let (equations, rest) = goals.split_at(leading.min(goals.len() - 1));
    let rest = Term::conjunction(rest.iter().copied().cloned());
    let (predicates, call) = kernel::translate(program, &rest, equations)?;

    let first_knot = goal
        .variables()
        .iter()
        .map(|var| var.index() + 1)
        .fold(query.variables().len(), usize::max);
    let (code, knots) = pair.encode(&predicates).into_equations(first_knot);
    let solve = Term::compound("solve", [call, code]);
    Ok(Term::conjunction(equations.iter().copied().cloned().chain(knots).chain([solve])))
}
