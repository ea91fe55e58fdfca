//! `ask`.

use mi_meta::{Ask, Deepen, Question, Reply};
use mi_term::Term;

use super::run;

const PROGRAM: &str = ":- askable has/2. has(ann, cough).
    ill(P) :- unwell(P), \\+ has(P, rash).
    unwell(P) :- has(P, cough).
    unwell(P) :- has(P, cough), has(P, aches).";

/// Gives the replies in turn, and compares the questions and the result.
#[track_caller]
fn check(goal: &str, replies: &[Reply], questions: &[&str], expected: &str) {
    for deepen in [None, Some(Deepen::new())] {
        let (mut asked, mut replies) = (Vec::new(), replies.iter().cloned());
        let ask = Ask::new(|question: &mut Question| {
            asked.push(question.names().write(question.goal()));
            replies.next().unwrap_or(Reply::Unavailable("gone".into()))
        });
        assert_eq!(run((ask, deepen), PROGRAM, goal).summary(), expected, "{goal}");
        assert_eq!(asked, questions, "{goal}");
    }
}

fn values(names: &[&str]) -> Reply {
    Reply::Values(names.iter().map(|&name| vec![Term::atom(name)]).collect())
}

#[test]
fn asks_once_for_what_the_program_lacks() {
    use Reply::{No, Yes};
    check(
        "ill(bob)",
        &[Yes, No, No],
        &["has(bob,cough)", "has(bob,rash)", "has(bob,aches)"],
        "true | end",
    );
    check("ill(bob)", &[No], &["has(bob,cough)"], "end");
    check("has(ann, X)", &[], &[], "X = cough | end");
    check(
        "has(bob, X), has(bob, b), \\+ has(bob, c)",
        &[values(&["a", "b"])],
        &["has(bob,X)"],
        "X = a | X = b | end",
    );
    check(
        "has(bob, a), has(bob, X)",
        &[Yes, values(&["b", "a"])],
        &["has(bob,a)", "has(bob,X)"],
        "X = a | X = b | end",
    );
}

#[test]
fn a_missing_or_misshapen_reply_is_an_error() {
    check("has(bob, a)", &[], &["has(bob,a)"], "no reply to has(bob,a): gone");
    check(
        "has(bob, a)",
        &[values(&["a"])],
        &["has(bob,a)"],
        "no reply to has(bob,a): expected 0 values, found 1",
    );
}

#[test]
fn the_reasons_are_the_open_calls() {
    let mut reasons = Vec::new();
    let ask = Ask::new(|question: &mut Question| {
        reasons.extend(question.reasons().iter().map(|call| call.goal.to_string()));
        Reply::No
    });
    run(ask, PROGRAM, "ill(bob)");
    assert_eq!(reasons, ["unwell(bob)", "ill(bob)"]);
}
