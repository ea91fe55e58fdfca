//! A branch that was cut off has not failed.

use mi_engine::{Chosen, Interest, Layer, Port, Program, Verdict};
use mi_meta::{Deepen, Depth, Loops, Proofs, Vanilla};
use mi_term::Indicator;

use super::{check, run};

const PROGRAM: &str = "
    :- dynamic seen/1, d/1.
    far :- far(30).
    far(0) :- !.
    far(N) :- M is N - 1, far(M).
    n(1). n(2) :- far. n(3).
    pair(a, 1) :- far. pair(a, 2).
    commit :- far, !, fail. commit.
    late :- far, ( true ; ! ), fail. late.
    otherwise(X) :- ( \\+ far -> X = a ; X = b, ! ). otherwise(c).
    softly(X) :- ( (far, fail) *-> X = a ; X = b, ! ). softly(c).
    inner :- middle, !, fail. inner.
    middle :- far.
    d(1) :- far, !. d(2).
    word --> { far }, !, [a]. word --> [].
    note(X) :- assertz(seen(X)).
    note_all :- n(X), note(X), fail. note_all.
    twice(G) :- G, G.
    count(N) :- nb_setval(c, 0), ( n(_), bump, fail ; nb_getval(c, N) ).
    bump :- nb_getval(c, M), N is M + 1, nb_setval(c, N).
    either :- far. either.
";

/// Each has an answer that is wrong if `far` is taken to fail.
const TRAPS: &[&str] = &[
    "\\+ far",
    "not(far)",
    "\\+ \\+ \\+ far",
    "G = (\\+ far), G",
    "call(\\+, far)",
    "( far -> X = a ; X = b )",
    "( far *-> X = a ; X = b )",
    "( fail -> X = a ; far -> X = b ; X = c )",
    "commit",
    "late",
    "inner",
    "otherwise(X)",
    "softly(X)",
    "call(((\\+ far -> X = a ; X = b, !) ; X = c))",
    "d(X)",
    "( far, ! ; X = b )",
    "call((n(X), X > 1, !))",
    "once((n(X), X > 1))",
    "ignore((far, X = a))",
    "findall(X, n(X), L)",
    "findall(X, n(X), L, [])",
    "findall(L, findall(X, n(X), L), Ls)",
    "bagof(X, n(X), L)",
    "setof(X, K^pair(K, X), L)",
    "forall(n(X), X \\== 2)",
    "foreach(n(X), X \\== 2)",
    "aggregate_all(count, n(_), N)",
    "aggregate_all(sum(X), n(X), N)",
    "aggregate_all(bag(X), n(X), N)",
    "aggregate(count, X^n(X), N)",
    "include(n, [1,2,3], L)",
    "exclude(n, [1,2,3], L)",
    "partition(n, [1,2,3], In, Out)",
    "convlist([X,X]>>n(X), [1,2,3], L)",
    "limit(2, n(X))",
    "call_nth(n(X), N)",
    "call_nth(n(X), 2)",
    "distinct(K, pair(K, V))",
    "order_by([desc(X)], n(X)), X < 3, !",
    "findnsols(2, X, n(X), L)",
    "catch((n(X), X == 2, throw(up) ; X = other), up, X = caught)",
    "catch(((far ; X = other), (var(X) -> throw(up) ; true)), up, true)",
    "setup_call_cleanup(true, \\+ far, true)",
    "phrase(word, L)",
    "( far, assertz(seen(1)), fail ; \\+ seen(1) )",
    "note_all, findall(X, seen(X), L)",
    "( far, twice(note(1)), fail ; \\+ seen(1) )",
    "( maplist([X]>>(n(X), note(X)), [2]), fail ; \\+ seen(2) )",
    "( \\+ \\+ (far, fail ; note(1)), fail ; \\+ seen(1) )",
    "count(N)",
];

#[test]
fn no_answer_rests_on_a_branch_that_was_too_deep() {
    for goal in TRAPS {
        let plain = run(Vanilla, PROGRAM, goal);
        assert_eq!(plain.end(), "end", "{goal}");
        let bounded =
            [run(Depth::new(20), PROGRAM, goal), run((Depth::new(20), Proofs), PROGRAM, goal)];
        for bounded in bounded {
            assert_eq!(bounded.end(), "cut off", "{goal}");
            for answer in bounded.bindings() {
                assert!(plain.bindings().contains(&answer), "{goal} gave {answer}");
            }
        }
        let (mut deepened, mut plain) =
            (run(Deepen::new(), PROGRAM, goal).bindings(), plain.bindings());
        deepened.sort();
        plain.sort();
        assert_eq!(deepened, plain, "{goal}");
    }
}

#[test]
fn an_endless_goal_decides_nothing() {
    let program = "spin :- spin. d :- spin, !, fail. d.";
    let cases = ["\\+ spin", "(spin -> a ; b)", "findall(x, spin, L)", "d"].map(|g| (g, "cut off"));
    check(|| Depth::new(20), program, &cases);
    check(Loops::new, program, &cases);
}

#[test]
fn what_does_not_depend_on_the_branch_is_kept() {
    check(
        || Depth::new(20),
        PROGRAM,
        &[
            ("n(X)", "X = 1 | X = 3 | cut off"),
            ("either", "true | cut off"),
            ("\\+ far ; X = b", "X = b | cut off"),
            ("member(X, [1,2,3]), once(n(X))", "X = 1 | X = 3 | cut off"),
            ("catch(member(X, [2,3]), _, true), n(X)", "X = 3 | cut off"),
            ("note(7), n(X), seen(Y)", "X = 1, Y = 7 | X = 3, Y = 7 | cut off"),
            ("once(n(X))", "X = 1 | end"),
        ],
    );
}

/// Cuts off the clauses that have a weight.
struct NoWeights;

impl Layer for NoWeights {
    fn interest(&mut self, _: &Program, _: &Indicator) -> Interest {
        Interest::CLAUSES
    }

    fn clause(&mut self, port: &mut Port<'_>, clause: &Chosen) -> Verdict {
        if clause.weight(port.program()) < 1.0 { Verdict::CutOff } else { Verdict::Run }
    }
}

#[test]
fn a_clause_that_is_cut_off_takes_its_own_cut_with_it() {
    let program = ":- dynamic s/1. 0.5::p(1) :- !. p(2). 0.5::q(1) :- r(2), !. q(2).
        0.5::r(1). r(2). 0.5::s(1) :- !. s(2).";
    let cases = [
        ("p(X)", "cut off"),
        ("q(X)", "cut off"),
        ("s(X)", "cut off"),
        ("r(X)", "X = 2 | cut off"),
    ];
    check(|| NoWeights, program, &cases);
}
