//! The lean pair: α compiles each clause for a stack machine, and U is that machine.
//!
//! The paper's U pays for every node of every clause it tries. This one pays only for what differs
//! between a clause's head and its goals, and its own clauses differ very little.

mod clause;
mod instruction;
mod stack;

use mi_term::Term;

use self::instruction::Instruction;
use crate::kernel::{Call, Literal, Predicate, Rule};
use crate::pair::{Coding, Pair};

/// A pair that compiles clauses where [`Paper`](crate::Paper) quotes them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lean;

impl Pair for Lean {
    fn name(&self) -> &str {
        "lean"
    }

    fn source(&self) -> &str {
        include_str!("u.pl")
    }

    fn encode(&self, predicates: &[Predicate]) -> Coding {
        let entries = predicates.iter().enumerate().map(entry).collect();
        Coding::new(alternatives(entries), predicates.iter().map(predicate).collect())
    }
}

/// The code that takes a goal apart and calls this predicate, if the goal is one of its.
fn entry((callee, predicate): (usize, &Predicate)) -> Term {
    let goal = crate::kernel::most_general_goal(&predicate.indicator);
    let body = [Literal::Call(Call { goal: goal.clone(), callee })];
    clause::compile(&[goal], &body)
}

fn predicate(predicate: &Predicate) -> Term {
    let groups = predicate.rules.chunk_by(|a, b| key(a).is_some() && key(b).is_some());
    let groups = groups.map(|group| match group {
        [rule] => clause::compile(rule.head.args(), &rule.body),
        rules => instruction::switch(rules.iter().filter_map(case).collect()),
    });
    match alternatives(groups.collect()) {
        // The code of `p(X) :- p(X)` would be nothing but itself, which is not a ground term.
        jump @ Term::Var(_) => Instruction::Fresh.before(Instruction::Drop.before(jump)),
        code => code,
    }
}

/// The name and the argument of a clause's first argument, if that is unary and on top of the stack.
fn key(rule: &Rule) -> Option<(&str, &Term)> {
    let [first, _, ..] = rule.head.args() else { return None };
    let [inner] = first.args() else { return None };
    Some((first.functor()?.0, inner))
}

fn case(rule: &Rule) -> Option<Term> {
    let (name, inner) = key(rule)?;
    let args: Vec<Term> = [inner].into_iter().chain(&rule.head.args()[1..]).cloned().collect();
    Some(Term::cons(Term::atom(name), clause::compile(&args, &rule.body)))
}

fn alternatives(codes: Vec<Term>) -> Term {
    let chain = codes.into_iter().rev().reduce(|second, first| instruction::or(first, second));
    chain.unwrap_or_else(|| instruction::switch(Vec::new()))
}
