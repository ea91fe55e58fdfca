//! Explains answers that have probabilities.

use mi_engine::{Answer, End, Host, Outcome, Program, Proof, Query};
use mi_explain::{Evidence, Explanation};
use mi_probability::{Breakdown, Inference, Probability};

use super::Mix;
use crate::{Explainer, machine};

/// What an explanation is of.
pub enum Account {
    /// One of the likeliest derivations of an answer.
    Derivation {
        /// A position in [`Inferred::found`].
        answer: usize,
        /// From 1.
        number: usize,
    },
    /// A goal that holds in no world.
    Failure,
}

/// Answers with probabilities, and the reasons for them.
pub struct Inferred {
    /// The answers.
    pub found: Vec<Answer>,
    /// In the order of the answers.
    pub accounts: Vec<(Account, Explanation)>,
    /// How the inference ended.
    pub outcome: Outcome,
}

impl Inferred {
    /// By default one answer is `wanted`, or all if the query is the program's own.
    pub fn explain(
        mix: &Mix,
        program: &Program,
        query: &Query,
        wanted: Option<usize>,
        derivations: usize,
    ) -> Inferred {
        let asks_own =
            Inference::own_queries(program).is_some_and(|own| own.goal() == query.goal());
        let wanted = wanted.unwrap_or(if asks_own { usize::MAX } else { 1 });
        let inference = mix.inference().explaining(wanted, derivations);
        let mut answers = inference.into_answers(program, query);
        let found: Vec<_> = answers.by_ref().take(wanted).collect();
        let (outcome, tabled) = (answers.finish(), Inference::with_tables(program));

        let mut evidence = Evidence::new(&tabled, query, machine).asking(mix.asks()).uncertain();
        let mut accounts = Vec::new();
        for (position, answer) in found.iter().enumerate() {
            let proofs = proofs(answer);
            if let (Some(Probability { goal, .. }), []) = (answer.notes.get(), &proofs[..]) {
                let goal = Query::new(goal.clone(), [""; 0], program.syntax());
                accounts.extend(failure(&tabled, &goal.with_limits(query.limits().clone())));
            }
            for (number, proof) in (1..).zip(proofs) {
                let mut explanation = Explanation::from_proof(proof, answer.names().clone());
                evidence.add_to(&mut explanation);
                accounts.push((Account::Derivation { answer: position, number }, explanation));
            }
        }
        if found.is_empty() && !asks_own && matches!(outcome.end, End::Exhausted) {
            accounts.extend(failure(&tabled, query));
        }
        Inferred { found, accounts, outcome }
    }
}

/// The likeliest first.
fn proofs(answer: &Answer) -> Vec<Proof> {
    match answer.notes.get::<Breakdown>() {
        Some(own) => own.derivations.iter().filter_map(|own| own.proof.clone()).collect(),
        None => answer.notes.get().cloned().into_iter().collect(),
    }
}

/// A goal that holds in no world is explained in the one where every weighted clause does.
fn failure(tabled: &Program, goal: &Query) -> Option<(Account, Explanation)> {
    let silent = tabled.clone().with_host(Host::default());
    let mut explanations = Explainer::new(machine(), &silent, goal).plain(true).start();
    explanations.next();
    explanations.finish().why_not.map(|why_not| (Account::Failure, why_not))
}
