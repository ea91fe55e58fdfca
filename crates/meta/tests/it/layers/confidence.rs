//! `confidence`.

use mi_engine::{Program, Proof};
use mi_meta::{Calculus, Combine, Confidence, Deepen, Min, Product, Proofs};

use super::{check, run};

const RULES: &str = "0.9::a. 0.5::b. 0.8::c :- a, b. 0.6::c :- a.
    0.2::n(1). n(2). 0.3::n(3). 0.25::n(1). 0.2::first(1) :- !. first(2).
    0.5::nat(s(N)) :- nat(N). nat(0). plain.";

#[test]
fn a_derivation_is_its_weight_times_its_premises() {
    check(
        || Confidence::new(Min),
        RULES,
        &[
            ("c", "true @ 0.4 | true @ 0.54 | end"),
            ("a, b", "true @ 0.5 | end"),
            ("plain", "true @ 1 | end"),
            ("maplist(n, [2,3])", "true @ 0.3 | end"),
            ("( b -> a ; true )", "true @ 0.5 | end"),
            ("\\+ \\+ b, findall(x, b, _)", "true @ 1 | end"),
        ],
    );
    check(|| Confidence::new(Product), RULES, &[("c", "true @ 0.36 | true @ 0.54 | end")]);
    check(|| Confidence::new(Min), "plain.", &[("plain", "true @ 1 | end")]);
}

#[test]
fn a_minimum_only_drops_answers() {
    check(
        || Confidence::new(Product).at_least(0.36),
        RULES,
        &[
            ("c", "true @ 0.36 | true @ 0.54 | end"),
            ("n(X)", "X = 2 @ 1 | end"),
            ("nat(N)", "N = s(0) @ 0.5 | N = 0 @ 1 | end"),
            ("\\+ n(1)", "end"),
            ("first(X)", "end"),
            ("findall(X, n(X), L)", "L = [1,2,3,1] @ 1 | end"),
            ("b, b", "end"),
        ],
    );
}

#[test]
fn combining_merges_and_sorts() {
    let max = [("n(X)", "X = 2 @ 1 | X = 3 @ 0.3 | X = 1 @ 0.25 | end")];
    check(|| Confidence::new(Min).combining(Combine::Max), RULES, &max);
    let mycin =
        [("c", "true @ 0.724 | end"), ("n(X)", "X = 2 @ 1 | X = 1 @ 0.4 | X = 3 @ 0.3 | end")];
    check(|| Confidence::new(Min).combining(Combine::Mycin), RULES, &mycin);
    check(|| (Confidence::new(Min).combining(Combine::Mycin), Deepen::new()), RULES, &mycin);
}

#[test]
fn every_node_of_a_proof_has_its_confidence() {
    let found = run((Confidence::new(Min), Proofs), RULES, "c");
    let proof: &Proof = found.answers[0].notes.get().unwrap();
    let values: Vec<_> = proof.nodes.iter().map(|node| node.confidence).collect();
    assert_eq!(values, [Some(0.4), Some(0.9), Some(0.5)]);
}

struct Mean;

impl Calculus for Mean {
    fn conjoin(&self, premises: &[f64]) -> f64 {
        premises.iter().sum::<f64>() / premises.len() as f64
    }
}

#[test]
fn a_calculus_of_ones_own_is_not_pruned_by_a_weak_premise() {
    check(|| Confidence::new(Mean).at_least(0.55), RULES, &[("c", "true @ 0.56 | end")]);
}

#[test]
fn a_weight_lies_between_0_and_1() {
    for text in ["1.5::a.", "-0.1::a :- b."] {
        assert!(Program::from_text(text).unwrap_err().to_string().contains("between 0 and 1"));
    }
}
