//! Follows a wrong answer down its proof.

use mi_term::Term;

use super::divide::Tree;
use super::oracle::Question;
use super::{Asked, Debugger, Fault, Lead};
use crate::explanation::{Explanation, Kind, Step};
use crate::sketch::standardised;

/// The steps that the program's clauses made, as a tree. Built-ins are trusted, and left out.
struct Steps {
    tree: Tree,
    /// The position in the proof of each node. The root may stand for the query, which has none.
    positions: Vec<Option<usize>>,
}

fn is_clause(step: &Step) -> bool {
    matches!(step.kind, Kind::Rule | Kind::Fact)
}

fn premises(proof: &Explanation, position: Option<usize>) -> &[usize] {
    position.map_or(&proof.roots, |position| &proof.nodes[position].children)
}

impl Steps {
    /// A step that is shared has its subproof only where it first appears.
    fn beneath(proof: &Explanation, root: Option<usize>) -> Steps {
        let mut steps = Steps { tree: Tree::new(), positions: vec![root] };
        let mut seen = vec![false; proof.nodes.len()];
        let mut pending: Vec<_> = premises(proof, root).iter().rev().map(|&own| (own, 0)).collect();
        while let Some((position, mut parent)) = pending.pop() {
            let step = &proof.nodes[position];
            if is_clause(step) {
                parent = steps.tree.add(parent);
                steps.positions.push(Some(position));
            }
            if !std::mem::replace(&mut seen[position], true) || !is_clause(step) {
                pending.extend(step.children.iter().rev().map(|&child| (child, parent)));
            }
        }
        steps
    }
}

pub(super) fn mentions(term: &Term, names: &[&str]) -> bool {
    term.subterms().filter_map(Term::functor).any(|(name, _)| names.contains(&name))
}

impl Debugger<'_> {
    pub(super) fn wrong(&mut self, proof: &Explanation) -> Asked<Lead> {
        let mut root = match proof.roots[..] {
            [only] if is_clause(&proof.nodes[only]) => Some(only),
            _ => None,
        };
        self.pursued.extend(root.map(|root| Question::about_answer(&proof.nodes[root].goal)));
        loop {
            let Steps { tree, positions } = Steps::beneath(proof, root);
            let goal = |node: &usize| positions[*node].map(|position| &proof.nodes[position].goal);
            let culprit =
                tree.search(true, |nodes| self.interview.are_right(nodes.iter().filter_map(goal)))?;
            root = positions[culprit.node];
            if culprit.node == 0 || !tree.children(culprit.node).is_empty() {
                self.doubts = culprit.doubts.iter().filter_map(goal).cloned().collect();
                break;
            }
        }
        let step = root.map(|position| &proof.nodes[position]);
        let premises: Vec<&Step> =
            premises(proof, root).iter().map(|&own| &proof.nodes[own]).collect();
        if let Some(lead) = self.behind_failures(step, &premises)? {
            return Ok(lead);
        }
        let Some(Step { goal, location, .. }) = step else {
            return Ok(Lead::Found(Box::new(Fault::Query)));
        };
        let goals = [goal].into_iter().chain(premises.iter().map(|premise| &premise.goal));
        let instance = standardised(&Term::compound("clause", goals.cloned()));
        let (goal, premises) = (instance.args()[0].clone(), instance.args()[1..].to_vec());
        Ok(Lead::Found(Box::new(Fault::WrongClause { goal, premises, location: location.clone() })))
    }

    /// A step also rests on goals that a proof does not show: those that failed under its negations,
    /// those that its aggregates gathered, and those that failed before a cut in an earlier clause.
    fn behind_failures(&mut self, step: Option<&Step>, premises: &[&Step]) -> Asked<Option<Lead>> {
        for Step { goal, kind, children, .. } in premises {
            // A library call such as `exclude/3` may rest on failures too.
            let is_hidden = matches!(kind, Kind::Negation | Kind::Aggregate)
                || *kind == Kind::Builtin
                    && !goal.args().is_empty()
                    && (!children.is_empty()
                        || mentions(goal, &["include", "exclude", "partition"]));
            if !is_hidden {
                continue;
            }
            let mut calls = self.direct_calls(goal);
            if *kind == Kind::Builtin {
                calls.retain(|call| self.runs.bare(call).next().is_none());
            }
            if let Some(lead) = self.any_missing(&calls)? {
                return Ok(Some(lead));
            }
            let is_twice_negated =
                goal.args().iter().any(|inner| mentions(inner, &["\\+", "not", "forall"]));
            if (*kind == Kind::Aggregate || is_twice_negated)
                && let Some(lead) = self.any_wrong(&calls)?
            {
                return Ok(Some(lead));
            }
        }
        let Some(Step { goal, location, .. }) = step else { return Ok(None) };
        let clauses = goal.indicator().and_then(|own| self.runs.program.clauses(&own));
        let mut earlier = clauses.iter().flatten().take_while(|own| own.location != *location);
        if !earlier.any(|clause| mentions(&clause.body, &["!"])) {
            return Ok(None);
        }
        let mut calls = self.direct_calls(goal);
        calls.retain(|call| self.runs.bare(call).next().is_none());
        self.any_missing(&calls)
    }
}
