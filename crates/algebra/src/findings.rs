//! From the terms and the proof that the Prolog gives to a [`Solution`].

use std::collections::BTreeSet;

use mi_engine::Proof;
use mi_term::Term;

use crate::{Continuum, Endpoint, Expression, Rejection, Root, Solution, Step};

/// `None` if a term is not as `solution/3` and `step/6` document it.
pub(crate) fn solution(
    equation: &Term,
    unknown: &str,
    findings: &Term,
    proof: &Proof,
    calls: u64,
) -> Option<Solution> {
    let mut solution = Solution {
        equation: expression(equation),
        unknown: unknown.to_owned(),
        steps: steps(proof)?,
        roots: Vec::new(),
        continua: Vec::new(),
        rejected: Vec::new(),
        assumptions: Vec::new(),
        unsolved: Vec::new(),
        calls,
    };
    for finding in findings.as_list()? {
        match (finding.functor()?.0, finding.args()) {
            ("root", [exact, value, conditions]) => {
                let conditions = conditions.as_list()?.into_iter().map(expression).collect();
                solution.roots.push(Root { conditions, ..root(exact, value) });
            }
            ("family", [exact, value, period]) => {
                solution.roots.push(Root { period: float(period), ..root(exact, value) });
            }
            ("interval", [from, to]) => {
                solution.continua.push(Continuum::Interval(endpoint(from), endpoint(to)));
            }
            ("identity", []) => solution.continua.push(Continuum::Domain),
            ("rejected", [exact, reason]) => {
                solution
                    .rejected
                    .push(Rejection { exact: expression(exact), reason: words(reason)? });
            }
            ("assumed", [condition]) => solution.assumptions.push(expression(condition)),
            ("unsolved", [equation]) => solution.unsolved.push(expression(equation)),
            _ => return None,
        }
    }
    Some(solution)
}

/// The calls of `step/6`, from left to right, less those that change nothing a reader can see.
fn steps(proof: &Proof) -> Option<Vec<Step>> {
    let mut steps = Vec::new();
    let mut pending: Vec<usize> = proof.roots.iter().rev().copied().collect();
    while let Some(position) = pending.pop() {
        let node = proof.nodes.get(position)?;
        let Some([_, _, before, method, reason, after]) = node.goal.args_of("step") else {
            pending.extend(node.children.iter().rev());
            continue;
        };
        let (before, after) = (expression(before), expression(after));
        if before.to_string() != after.to_string() {
            let method = method.as_atom()?.to_owned();
            steps.push(Step { method, reason: words(reason)?, before, after });
        }
    }
    Some(steps)
}

fn root(exact: &Term, value: &Term) -> Root {
    let parameters = exact.subterms().filter_map(|part| part.args_of::<1>("int")?[0].as_atom());
    Root {
        exact: expression(exact),
        value: float(value),
        parameters: BTreeSet::from_iter(parameters).into_iter().map(Into::into).collect(),
        period: None,
        conditions: Vec::new(),
    }
}

fn endpoint(term: &Term) -> Endpoint {
    match (term.args_of("closed"), term.args_of("open")) {
        (Some([end]), _) => Endpoint::Closed(expression(end)),
        (_, Some([end])) => Endpoint::Open(expression(end)),
        _ => Endpoint::Unbounded,
    }
}

fn words(parts: &Term) -> Option<String> {
    Some(parts.as_list()?.into_iter().map(|part| expression(part).to_string()).collect())
}

fn expression(term: &Term) -> Expression {
    Expression::new(term.clone())
}

fn float(term: &Term) -> Option<f64> {
    match term {
        Term::Float(value) => Some(*value),
        _ => None,
    }
}
