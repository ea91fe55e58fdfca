//! Why a search does not end.

use mi::layers::Depth;
use mi::{Error, Limits, Prolog};

use crate::command::{mi, snapshot, snapshot_goals};

const LOOPS: &str = r"spin :- spin.
edge(a, b).
edge(b, c).
edge(c, a).
path(X, Y) :- edge(X, Y).
path(X, Y) :- edge(X, Z), path(Z, Y).
route(X, Y) :- edge(X, Y).
route(X, Y) :- route(X, Z), edge(Z, Y).
count(N) :- M is N + 1, count(M).
steps(0, 0).
steps(N, S) :- M is N - 1, steps(M, R), S is R + 1.
down(0).
down(N) :- down(N - 1).
grow([]).
grow(L) :- grow([x|L]).
nat(0).
nat(s(N)) :- nat(N).
mean(L, M) :- sum_list(L, S), length(L, N), M is S / N.
report(L) :- mean(L, M), write(M).
:- dynamic left/1.
left(50).
tick :- retract(left(N)), N > 0, M is N - 1, assertz(left(M)), !, tick.
tick.
dice :- ( random(200) =:= 0 -> true ; dice ).
number_from(0).
number_from(N) :- number_from(M), N is M + 1.
:- table reach/1.
reach(X) :- via(X).
reach(a).
via(X) :- reach(Y), edge(Y, X).
sum(0, 0).
sum(N, S) :- N > 0, M is N - 1, sum(M, R), S is R + N.
";

#[test]
fn cycles_are_proved() {
    let goals = ["spin", "path(a, z)", "path(a, Y), Y == z", "findall(Y, route(a, Y), L)"];
    snapshot_goals("runaway", "cycles", &["why", "-"], &goals, LOOPS);
    snapshot(
        "runaway",
        "left_recursion",
        &["why", "programs/graph.pl", "-q", "ancestor(fred, Who)"],
        "",
    );
    let arguments = ["why", "programs/insert.pl", "--format", "json", "-q", "insert(2, [2], L)"];
    snapshot("runaway", "json", &arguments, "");
}

#[test]
fn limits_show_what_repeats() {
    let goals = [
        "count(0)",
        "steps(3, 9)",
        "down(3)",
        "grow([a])",
        "sum(5000, S)",
        "between(1, inf, X), edge(X, _)",
    ];
    snapshot_goals("runaway", "limits", &["why", "-", "--max-calls", "1000"], &goals, LOOPS);
}

#[test]
fn floats_pass_a_base_case_too() {
    for (base, start) in [("0", "-1"), ("0", "2.5"), ("0.5", "3"), ("0.0", "2.5")] {
        let text = format!("sum({base}, 0) :- !. sum(N, S) :- M is N - 1, sum(M, T), S is T + N.");
        let ran =
            mi(&["why", "-", "--max-calls", "1000", "-q", &format!("sum({start}, S)")], &text);
        assert!(ran.stdout.contains(&format!("past the base case for {base};")), "{}", ran.stdout);
    }
}

#[test]
fn an_exception_shows_its_calls() {
    snapshot_goals("runaway", "exception", &["why", "-"], &["report([])"], LOOPS);
}

fn loaded() -> Prolog {
    let mut prolog = Prolog::new();
    prolog.load_text(LOOPS).unwrap();
    prolog
}

#[test]
fn what_would_finish_is_never_stopped() {
    let goals = [
        "sum(20000, _)",
        "tick",
        "via(X), X == a",
        "dice",
        "number_from(N), N >= 100",
        "call_nth(path(a, _), 50)",
        "call_with_depth_limit(spin, 100, _)",
        "call_with_inference_limit(spin, 1000, _)",
        "catch(call_with_time_limit(0.01, spin), time_limit_exceeded, true)",
    ];
    let prolog = loaded();
    for goal in goals {
        let why = prolog.query(goal).unwrap().why();
        assert!(matches!(why, Ok(mi::Why::Holds(_))), "{goal}: {:?}", why.err());
    }
    let why = prolog.query("spin ; true").unwrap().with(Depth::new(50)).why();
    assert!(matches!(why, Ok(mi::Why::Holds(_))));
}

#[test]
fn the_library_reports_a_loop_long_before_a_limit() {
    let request = loaded().query("route(a, z)").unwrap();
    let why = request.with_limits(Limits::default().with_max_calls(1000)).why();
    assert!(matches!(why, Err(Error::Loop(_))));
}
