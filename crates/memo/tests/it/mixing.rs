//! Stored answers keep their proofs, heights and confidences.

use mi_engine::{Answer, Proof};
use mi_memo::Memo;
use mi_meta::{Certainty, Confidence, Deepen, Depth, Product, Proofs};

use crate::support::{collecting_always, example, load, run, run_within};

/// The proof as a tree, a step to a line.
pub(crate) fn tree(answer: &Answer) -> String {
    let proof: &Proof = answer.notes.get().unwrap();
    let mut pending: Vec<_> = proof.roots.iter().rev().map(|&root| (root, 0)).collect();
    let mut text = String::new();
    while let Some((position, depth)) = pending.pop() {
        let node = &proof.nodes[position];
        assert!(depth <= proof.nodes.len(), "the proof is circular");
        let goal = node.goal.map_variables(|_| mi_term::Term::atom("v"));
        let line = node.location.as_ref().map_or(String::new(), |at| format!(" @{}", at.line));
        text += &format!("{:depth$}{goal}{line}\n", "");
        pending.extend(node.children.iter().rev().map(|&child| (child, depth + 1)));
    }
    text
}

fn nodes(answer: &Answer) -> usize {
    answer.notes.get::<Proof>().unwrap().nodes.len()
}

#[test]
fn proofs_share_subproofs() {
    let program = example("chen_wah.pl");
    let size = |goal: &str| nodes(&run(&program, (Memo::new(), Proofs), goal).answers[0]);
    assert_eq!([size("once(p(92, _))"), size("once(p(184, _))")], [4 * 90 + 2, 4 * 182 + 2]);
    let rid = run(&program, Proofs, "rid_redundant([p, 184, _], 2)");
    assert!(nodes(&rid.answers[0]) < 5 * 184);

    let deep = run(&example("modular.pl"), (Memo::new(), Proofs), "once(fibonacci(50000, _))");
    assert_eq!(nodes(&deep.answers[0]), 4 * 49998 + 2);
}

#[test]
fn a_proof_through_resumed_consumers_is_whole() {
    let expected = "\
distance(mill,tower,6) @14
 distance(mill,bridge,3) @14
  distance(mill,ford,2) @13
   road(mill,ford,2) @19
  road(ford,bridge,1) @21
  3 is 2+1
 road(bridge,tower,3) @23
 6 is 3+3
";
    let goal = "distance(mill, tower, _)";
    let ran = run_within(&example("roads.pl"), Proofs, goal, collecting_always());
    assert_eq!(tree(&ran.answers[0]), expected);
}

#[test]
fn a_suspended_test_stays_as_it_stood() {
    let program =
        load(":- table t/1.\nt(0).\nt(1) :- var(X), X = a, via(0).\nvia(X) :- t(Y), X = Y.");
    let expected = "t(1) @3\n var(v)\n a=a\n via(0) @4\n  t(0) @2\n  0=0\n";
    assert_eq!(tree(&run(&program, Proofs, "t(X)").answers[1]), expected);
}

#[test]
fn a_failed_condition_stays_as_it_stood() {
    let program = load("p :- ( q(M, b) -> true ; q(M, a) ).\nq(f(x), a).");
    for memo in [None, Some(Memo::new())] {
        let answers = run(&program, (memo, Proofs), "p").answers;
        assert_eq!(tree(&answers[0]), "p @1\n \\+q(v,b)\n q(f(x),a) @2\n");
    }
}

#[test]
fn a_joined_answer_rests_on_its_parts() {
    let program = load(":- table all(lattice(ord_union/3)).\nall([a]).\nall([b]).");
    let expected = "all([a,b])\n all([a]) @2\n all([b]) @3\n";
    assert_eq!(tree(&run(&program, Proofs, "all(_)").answers[0]), expected);
}

#[test]
fn the_height_of_a_tabled_answer_counts() {
    let program = load(
        ":- table path/2.
         path(X, Y) :- path(X, Z), e(Z, Y).
         path(X, Y) :- e(X, Y).
         e(1, 2). e(2, 3). e(3, 4). e(4, 5).
         wrapped(Y) :- path(1, Y).",
    );
    let within = |depth, goal| run(&program, Depth::new(depth), goal).text;
    assert_eq!(within(3, "path(1, Y)"), "Y = 2 ; Y = 3 ; CutOff");
    assert_eq!(within(6, "path(1, Y)"), "Y = 2 ; Y = 3 ; Y = 4 ; Y = 5");
    assert_eq!(within(6, "path(1, 2), wrapped(Y), Y = 5"), "Y = 5 ; CutOff");
    // The table that was cut short under the wrapper does not serve the shallower call.
    assert_eq!(within(4, "wrapped(Y), fail ; path(1, Y), Y = 4"), "Y = 4 ; CutOff");
    assert_eq!(run(&program, Deepen::new(), "path(1, Y)").text, "Y = 2 ; Y = 3 ; Y = 4 ; Y = 5");
}

#[test]
fn confidence_follows_stored_answers() {
    let program = load(
        ":- table path/2.
         path(X, Y) :- path(X, Z), e(Z, Y).
         path(X, Y) :- e(X, Y).
         0.5::e(1, 2). 0.5::e(2, 3). 0.5::e(3, 1).
         0.5::half(0).
         half(N) :- N > 0, M is N - 1, half(M), half(M).",
    );
    let values = |goal, least| -> Vec<f64> {
        let ran = run(&program, (Memo::new(), Confidence::new(Product).at_least(least)), goal);
        ran.answers.iter().map(|answer| answer.notes.get::<Certainty>().unwrap().value()).collect()
    };
    assert_eq!(values("path(1, _)", 0.0), [0.5, 0.25, 0.125]);
    assert_eq!(values("path(1, _)", 0.2), [0.5, 0.25]);
    assert_eq!(values("half(2)", 0.0), [0.0625]);
}
