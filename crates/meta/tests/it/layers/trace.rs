//! `trace`, and what layers see through.

use mi_meta::{Trace, TraceEvent};
use mi_term::Indicator;

use super::run;

const PROGRAM: &str = "n(1). n(2). top(X) :- n(X), X > 1. word --> { n(2) }.";

#[track_caller]
fn check(goal: &str, expected: &str) {
    let mut lines = Vec::new();
    let trace = Trace::new(|event: &TraceEvent| lines.push(event.to_string().trim().to_owned()));
    run(trace.only([Indicator::new("n", 1)]), PROGRAM, goal);
    assert_eq!(lines.join(", "), expected, "{goal}");
}

#[test]
fn the_four_ports() {
    check("top(X)", "Call: n(X), Exit: n(1), Redo: n(1), Exit: n(2)");
    check("top(3)", "Call: n(3), Fail: n(3)");
}

#[test]
fn layers_see_through_the_library() {
    for goal in [
        "call(n, 2)",
        "findall(x, n(2), _)",
        "forall(true, n(2))",
        "maplist(n, [2])",
        "foldl([X,_,_]>>n(X), [2], _, _)",
        "aggregate_all(count, n(2), _)",
        "catch(n(2), _, true)",
        "phrase(word, [])",
    ] {
        check(goal, "Call: n(2), Exit: n(2)");
    }
}
