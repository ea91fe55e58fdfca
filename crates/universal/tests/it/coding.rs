//! α rewrites a program correctly or refuses it: it never leads to a wrong answer.

use mi_engine::{Machine, Program, Query};
use mi_term::Term;
use mi_universal::{PAIRS, Universal, lift};

use crate::answers;

fn check(cases: &[(&str, &str, &[&str])]) {
    for pair in PAIRS {
        for (program, goal, expected) in cases {
            let found = answers(&mut Universal::new(pair, Machine::new()), program, goal);
            assert_eq!(found, *expected, "{goal} under {pair:?} in {program}");
        }
    }
}

#[test]
fn a_program_may_use_the_names_of_the_coding_and_of_u() {
    check(&[
        ("v(a). v(b).", "v(z)", &[]),
        ("v(a). v(b).", "call(v, X)", &["X = a", "X = b"]),
        ("p(v(0), v(v(X)), X).", "p(A, B, c)", &["A = v(0), B = v(v(c))"]),
        ("p(v(a)).", "p(b)", &[]),
        ("solve(a, b). run(X, Y) :- solve(X, Y).", "run(X, Y)", &["X = a, Y = b"]),
        ("v(a). '$v'(b). '$1'(c). '$='(d, e).", "( v(X) ; X = f )", &["X = a", "X = f"]),
        ("univ(a, b).", "univ(X, Y)", &["X = a, Y = b"]),
        ("p(T) :- univ(T, [f,a]).", "p(T)", &["T = f(a)"]),
    ]);
}

#[test]
fn a_head_is_matched_in_full_before_the_body_runs() {
    check(&[
        ("p([_|_]).", "p(a)", &[]),
        ("p([_,_|_]).", "p(X)", &["X = [_A,_B|_C]"]),
        ("p(a, [X|T]) :- q([X|T]). q(_).", "p(a, [])", &[]),
        ("p([X|T]) :- _ =.. _, p([X|T]).", "p(a)", &[]),
        (
            "p(f(X), X). p(g(X), X). p(h, h). p(f(_), b).",
            "p(T, b)",
            &["T = f(b)", "T = g(b)", "T = f(_A)"],
        ),
        ("p(A,B,C,D,E,F,G, [G,F,E,D,C,B,A]).", "p(1,2,3,4,5,6,7, L)", &["L = [7,6,5,4,3,2,1]"]),
    ]);
}

#[test]
fn a_refusal_names_the_clause() {
    check(&[
        (
            "p :- q.\nq :- !.",
            "p",
            &[
                "program:2:1: U cannot run the clause `q:-!`: it has a cut; U has once/1, `->` and `\\+` instead",
            ],
        ),
        (
            "p(X) :- ( true ; X is 1 ).",
            "p(X)",
            &[
                "program:1:1: U cannot run the clause `p(A):-true;A is 1`: it calls the built-in is/2, and U has only once/1 and =../2",
            ],
        ),
        (
            "p :- length(_, 1).",
            "p",
            &[
                "program:1:1: U cannot run the clause `p:-length(A, 1)`: it calls the built-in length/2, and U has only once/1 and =../2",
            ],
        ),
        (
            "p :- \\+ q.",
            "p",
            &[
                "program:1:1: U cannot run the clause `p:- \\+q`: it calls q/0, which is not defined",
            ],
        ),
        ("", "missing", &["U cannot run the query: it calls missing/0, which is not defined"]),
        (
            "",
            "( true *-> true ; true )",
            &[
                "U cannot run the query: it calls the built-in *->/2, and U has only once/1 and =../2",
            ],
        ),
        (":- table p/0. p.", "p", &["U cannot run the query: it calls p/0, which is tabled"]),
        ("p(a). main :- write(hello).", "p(X)", &["X = a"]),
    ]);
}

#[test]
fn a_variable_goal_is_refused_when_it_is_reached() {
    const RUN: &str = "run(G) :- G. cuts :- !.";
    const WHY: &str = "it is not defined by clauses that need only once/1 and =../2";
    check(&[
        (
            RUN,
            "( X = a ; run(X is 1) )",
            &["X = a", &format!("U cannot run the goal `A is 1`: {WHY}")],
        ),
        (RUN, "run((fail, !))", &[&format!("U cannot run the goal `!`: {WHY}")]),
        (RUN, "run(missing)", &[&format!("U cannot run the goal `missing`: {WHY}")]),
        (RUN, "run(_)", &["error instantiation_error"]),
        (RUN, "run(((fail -> true ; fail) ; X = a))", &["X = a"]),
        (RUN, "run((_G = (true -> X = a), (_G ; X = b)))", &["X = a", "X = b"]),
        (
            RUN,
            "run(cuts)",
            &[
                "U cannot run the clause `cuts:-!`: it has a cut; U has once/1, `->` and `\\+` instead",
            ],
        ),
    ]);
}

/// `p(X) :- p(X)` has nothing to do but call itself.
#[test]
fn the_coding_is_ground_and_cyclic() {
    let program = Program::from_text("p(X) :- p(X).").unwrap();
    let query = Query::parse("p(a)", program.syntax()).unwrap();
    for pair in PAIRS {
        let (_, lifted) = lift(pair, &program, &query).unwrap();
        let inspector = "solve(_, Code) :- ground(Code), \\+ acyclic_term(Code).";
        let goal: &Term = lifted.goal();
        assert_eq!(
            answers(&mut Machine::new(), inspector, &goal.to_string()),
            ["true"],
            "{pair:?}"
        );
    }
}

#[test]
fn u_uses_no_built_in_but_once_and_univ() {
    for pair in PAIRS {
        let u = Program::from_text(pair.source()).unwrap();
        let clauses = u.predicates().into_iter().flat_map(|own| u.clauses(&own).unwrap());
        let mut goals: Vec<Term> = clauses.map(|clause| clause.body).collect();
        while let Some(goal) = goals.pop() {
            match goal.functor().unwrap() {
                (",", 2) | ("once", 1) => goals.extend_from_slice(goal.args()),
                ("true", 0) | ("=..", 2) => {}
                _ => assert!(
                    u.predicates().contains(&goal.indicator().unwrap()),
                    "{goal} in {pair:?}"
                ),
            }
        }
    }
}
