//! `depth`, `loops` and `deepen`.

use mi_engine::{Names, OpenCall};
use mi_meta::{Cycle, Deepen, Depth, Loops, Overflow};

use super::{check, run, run_for};

const NUMBERS: &str = "nat(s(N)) :- nat(N).\nnat(0).\ndown(0).\ndown(s(N)) :- down(N).\n";

fn lines(calls: &[OpenCall], names: &Names) -> Vec<String> {
    let line = |call: &OpenCall| call.location.as_ref().map_or(0, |location| location.line);
    calls.iter().map(|call| format!("{}: {}", line(call), names.write(&call.goal))).collect()
}

#[test]
fn depth_counts_the_programs_own_calls() {
    check(|| Depth::new(0), NUMBERS, &[("down(0)", "cut off"), ("length([a], N)", "N = 1 | end")]);
    check(
        || Depth::new(2),
        NUMBERS,
        &[
            ("nat(N)", "N = s(0) | N = 0 | cut off"),
            ("down(s(0)), down(s(0))", "true | end"),
            ("maplist(call(down), [s(0), s(0), s(0)])", "true | end"),
            ("down(s(s(0)))", "cut off"),
        ],
    );
}

#[test]
fn an_overflow_shows_the_calls_as_they_were_made() {
    let outcome = run(Depth::new(2), NUMBERS, "nat(N)").outcome;
    let overflow: &Overflow = outcome.notes.get().unwrap();
    assert_eq!(lines(&overflow.stack, &overflow.names), ["1: nat(N)", "1: nat(_A)"]);
    assert!(run(Depth::new(2), NUMBERS, "down(0)").outcome.notes.get::<Overflow>().is_none());
}

#[test]
fn loops_cuts_off_variants_of_ancestors_alone() {
    let program = "
        path(X, X). path(X, Z) :- edge(X, Y), path(Y, Z).
        edge(a, b). edge(b, a). edge(b, c).
        down(0). down(N) :- N > 0, M is N - 1, down(M).
        narrow(X, Y) :- X \\== Y, narrow(Z, Z). narrow(X, Y) :- X == Y.
        via(X) :- maplist(via, [X]).
        again(1). again(2) :- again(1), again(2).
        caught(0) :- throw(up). caught(1) :- catch(caught(0), up, true), catch(caught(0), up, true).
        left --> left, [a]. left --> [].
    ";
    check(
        Loops::new,
        program,
        &[
            ("path(a, X)", "X = a | X = b | X = c | cut off"),
            ("down(3), down(3)", "true | end"),
            ("narrow(_, _)", "true | end"),
            ("via(1)", "cut off"),
            ("again(X)", "X = 1 | cut off"),
            ("caught(1)", "true | end"),
            ("phrase(left, [])", "true | cut off"),
            ("assertz((new :- new)), new", "cut off"),
            ("down(100000)", "true | end"),
        ],
    );
}

#[test]
fn a_cycle_runs_from_the_ancestor_to_its_repetition() {
    let outcome = run(Loops::new(), "top :- a(_).\na(X) :- b(X).\nb(1) :- a(_).\n", "top").outcome;
    let cycle: &Cycle = outcome.notes.get().unwrap();
    assert_eq!(lines(&cycle.calls, &cycle.names), ["2: a(_A)", "3: b(_A)"]);
    assert_eq!(cycle.names.write(&cycle.goal), "a(_B)");
}

#[test]
fn deepen_gives_each_derivation_once_and_the_shallowest_first() {
    let program = "p(deep) :- q. p(flat). p(flat). p(flat) :- q. q :- r. r.
        :- dynamic c/1. c(0). next(N) :- retract(c(M)), N is M + 1, assertz(c(N)), q.";
    check(
        Deepen::new,
        program,
        &[
            ("p(X)", "X = flat | X = flat | X = deep | X = flat | end"),
            ("member(X, [a,a]), (true ; q)", "X = a | X = a | X = a | X = a | end"),
            ("next(N)", "N = 1 | end"),
            ("q, fail", "end"),
        ],
    );
    let found = run_for(3, Deepen::new(), NUMBERS, "nat(N)");
    assert_eq!(found.summary(), "N = 0 | N = s(0) | N = s(s(0)) | stopped");
}

#[test]
fn deepen_ends_where_another_layer_cuts_off() {
    let cases = [("nat(N)", "N = 0 | N = s(0) | cut off")];
    check(|| (Deepen::new(), Depth::new(2)), NUMBERS, &cases);
    check(|| (Depth::new(2), Deepen::new()), NUMBERS, &cases);
    check(|| (Deepen::new(), Loops::new()), NUMBERS, &[("nat(N)", "N = 0 | cut off")]);
}
