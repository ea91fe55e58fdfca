//! The proof checker comes to a verdict on damaged and forged proofs, within its limits.

use mi::explain::{self, CheckError, Checked};
use mi::{Cancel, Limit, Limits, Prolog};
use mi_testkit::mutations;
use serde_json::{Value, json};

use crate::command::root;

fn verdict(prolog: &Prolog, limits: &Limits, proof: Value) -> Result<Checked, CheckError> {
    let saved = json!({"type": "answer", "proof": proof}).to_string();
    Ok(explain::check(prolog.program(), mi::machine, limits, &saved)?.remove(0))
}

#[test]
fn a_proof_with_a_damaged_goal_is_rejected() {
    for (file, goal) in [("family.pl", "sibling(ann, S)"), ("eligibility.pl", "allowance(ann, A)")]
    {
        let mut prolog = Prolog::new();
        prolog.load_file(root().join("programs").join(file)).unwrap();
        let proof = json!(prolog.query(goal).unwrap().why().unwrap().explanation());
        let nodes = proof["nodes"].as_array().unwrap();
        let goals: Vec<&str> = nodes.iter().map(|node| node["goal"].as_str().unwrap()).collect();
        let limits = Limits::default().with_max_calls(2000);
        assert!(verdict(&prolog, &limits, proof.clone()).unwrap().flaw.is_none());
        let is_rejected = |(step, goal): &(usize, String)| {
            let mut damaged = proof.clone();
            damaged["nodes"][*step]["goal"] = json!(goal);
            verdict(&prolog, &limits, damaged).unwrap().flaw.is_some()
        };
        // A mutation may happen to restore the step's own goal.
        let steps = (0..goals.len()).cycle().zip(mutations(&goals, 300));
        let rejected = steps.filter(is_rejected).count();
        assert!(rejected > 270, "{file}: {rejected}");
    }
}

fn calling_a_cycle(body: &str) -> Value {
    let step = json!({"goal": "catch(X,_,fail)", "kind": "builtin", "children": []});
    json!({"roots": [0], "nodes": [step], "cycles": {"X": body}})
}

#[test]
fn an_endless_body_is_rejected() {
    for body in ["call(X)", "call(X,a)", "(X;X)"] {
        let checked = verdict(&Prolog::new(), &Limits::default(), calling_a_cycle(body));
        assert!(checked.unwrap().flaw.is_some(), "{body}");
    }
}

#[test]
fn matching_a_body_can_be_cancelled() {
    let cancel = Cancel::new();
    cancel.cancel();
    let limits = Limits::default().with_cancel(cancel);
    let result = verdict(&Prolog::new(), &limits, calling_a_cycle("(X;X)"));
    assert!(matches!(result, Err(CheckError::Limit(Limit::Cancelled))));
}
