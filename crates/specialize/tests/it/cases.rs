//! What is run ahead, and what must not be.

use mi_engine::{Interpreter, Limit, Limits, Machine, Program, Query};
use mi_specialize::{Specializing, specialize};

use crate::check;

const LISTS: &str = include_str!("../../../../programs/interpreters/lists.pl");
const VANILLA: &str = include_str!("../../../../programs/interpreters/vanilla.pl");
const PROOF_TREE: &str = include_str!("../../../../programs/interpreters/proof_tree.pl");

/// The clauses of the residual program, on one line.
fn clauses(program: &str, goal: &str, instances: &[&str]) -> String {
    let listing = check(program, goal, instances);
    assert!(listing.warning.is_none(), "{:?}", listing.warning);
    let lines = listing.text.lines().filter(|line| !line.starts_with('%'));
    lines.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
}

fn calls(program: &str, goal: &str) -> u64 {
    let program = Program::from_text(program).unwrap();
    let query = Query::parse(goal, program.syntax()).unwrap();
    let mut answers = Machine::new().into_answers(&program, &query);
    assert_eq!(answers.by_ref().count(), 1, "{goal}");
    answers.finish().stats.calls
}

#[test]
fn a_meta_interpreter_costs_at_most_two_calls() {
    // These two have cuts, and the second matches its proof before it cuts.
    const CUTTING: &str = "solve(true) :- !. solve((A,B)) :- !, solve(A), solve(B). solve(G) :- clause(G,B), solve(B).";
    const MATCHING: &str = "prove(true,true) :- !. prove((A,B),(P,Q)) :- !, prove(A,P), prove(B,Q).
        prove(G,G-P) :- clause(G,B), prove(B,P).";
    const LIST: &str = "[1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20]";
    let most = calls(LISTS, &format!("nrev({LIST}, R)")) + 2;
    for (interpreter, goal) in [
        (VANILLA, "solve(nrev(L, R))"),
        (VANILLA, "solve(solve(nrev(L, R)))"),
        (VANILLA, "solve(solve(solve(solve(nrev(L, R)))))"),
        (CUTTING, "solve(nrev(L, R))"),
        (PROOF_TREE, "prove(nrev(L, R), P)"),
        (MATCHING, "prove(nrev(L, R), P)"),
    ] {
        let instance = goal.replace('L', LIST);
        let text = check(&format!("{interpreter}{LISTS}"), goal, &[&instance]).text;
        assert!(calls(&text, &instance) <= most, "{goal} became\n{text}");
    }
}

#[test]
fn no_binding_moves_past_a_cut_a_test_or_an_effect() {
    let instances = ["p(X)", "p(a)", "p(b)", "p(f(Y))"];
    for program in [
        "p(X) :- write(hi), X = a.",
        "p(X) :- var(X), X = a.",
        "p(X) :- q(X), X = b. q(a) :- !. q(b).",
        "p(X) :- \\+ X = a, X = b.",
        "p(X) :- X \\== a, X = a.",
        "p(X) :- ( X = a ; X = b, ! ; true ), write(done). p(_).",
        "p(X) :- q(Y), Y = X, !. q(b). q(a).",
        "p(X) :- G = (q(X), !), G. p(z). q(a). q(b).",
        "p(X) :- catch(( X = a, throw(up) ), up, true).",
        "p(X) :- findall(X, ( X = a ; X = c ), L), length(L, N), write(N).",
        "p(X) :- ( member(X, [a,b]) *-> write(yes) ; write(no) ).",
        "p(X) :- Y is foo + 1, X = Y.",
        "p(X) :- X =.. [_|_], fail.",
        "p(X) :- call((write(a), X)).",
        "p(X) :- Y = f(Y), X = Y, fail. p(a).",
        "p(X) :- phrase(g, X). g --> [].",
        "p(X) :- forall(member(Y, [1,2]), (\\+ \\+ (write(Y), X = a) ; true)).",
    ] {
        check(program, "p(X)", &instances);
    }
}

#[test]
fn what_is_known_is_done() {
    for (program, goal, instance, expected) in [
        (
            "p(X) :- T =.. [f,a,X], functor(T, N, A), arg(1, T, B), write(N/A-B).",
            "p(X)",
            "p(1)",
            "p(_) :- write(f/2-a).",
        ),
        ("p(X) :- var(Y), Y = 2, Y > 1, \\+ atom(Y), X is Y * 3.", "p(X)", "p(X)", "p(6)."),
        (
            "p(X) :- maplist(succ, [X,2], L), write(L).",
            "p(X)",
            "p(1)",
            "p(A) :- succ(A, B), write([B, 3]).",
        ),
        ("p(X) :- once(member(X-_, [a-1, _-2])).", "p(b)", "p(b)", "p(b)."),
        ("p(X) :- X is random(1).", "p(X)", "p(X)", "p(A) :- A is random(1)."),
        ("p(X) :- q(X), r. q(a). r :- fail.", "p(X)", "p(X)", "p(_) :- fail."),
        ("p(X) :- C = [a|C], walk(C, X). walk([X|_], X) :- !.", "p(X)", "p(X)", "p(a)."),
    ] {
        assert_eq!(clauses(program, goal, &[instance]), expected);
    }
}

#[test]
fn unused_and_constant_arguments_go() {
    let program = "p(L) :- walk(L, 0, _). walk([], N, N). walk([_|T], N, M) :- walk(T, s(N), M).";
    assert_eq!(clauses(program, "p(L)", &["p([a,b])"]), "p([]). p([_|A]) :- p(A).");
}

#[test]
fn a_list_between_two_calls_goes() {
    let program = format!("{LISTS} three(A, B, C, All) :- app(A, B, AB), app(AB, C, All).");
    let instances = ["three([1,2], [3], [4], L)", "three([1|T], [2], C, L)"];
    assert_eq!(
        clauses(&program, "three(A, B, C, L)", &instances),
        "three([], A, B, C) :- app(A, B, C). three([A|B], C, D, [A|E]) :- three(B, C, D, E). \
         app([], A, A). app([A|B], C, [A|D]) :- app(B, C, D)."
    );
}

#[test]
fn it_ends_on_programs_that_do_not() {
    for (program, goal) in [
        ("p :- p.", "p"),
        ("p(X) :- p(f(X)).", "p(a)"),
        ("p(X) :- Y is X + 1, p(Y).", "p(0)"),
        ("p(X) :- Y is X * X + 2, p(Y).", "p(0)"),
        ("p(X) :- atom_concat(X, X, Y), p(Y).", "p(a)"),
        ("p(X) :- X =.. [N|As], Y =.. [N,a|As], p(Y).", "p(f)"),
        ("p(X) :- p(f(X,X)), p(g(X)).", "p(_)"),
        (
            "p(N, X) :- N > 0, M is N - 1, p(M, f(X,X)), p(M, g(X,X)). p(0, X) :- write(X).",
            "p(16, a)",
        ),
        ("p(G) :- call(p, (G, G)).", "p(true)"),
        ("p :- repeat, between(1, inf, X), X < 0.", "p"),
    ] {
        assert!(check(program, goal, &[]).text.contains("\np"), "{program}");
    }
}

#[test]
fn large_and_deep_terms_take_no_stack() {
    let list = format!("[{}]", vec!["a"; 50_000].join(","));
    check("len([], 0). len([_|T], N) :- len(T, M), N is M + 1.", &format!("len({list}, N)"), &[]);
    let chain: String = (0..2000).map(|n| format!("X = {n} -> true ; ")).collect();
    check(&format!("p(X) :- ( {chain} fail )."), "p(X)", &["p(1999)", "p(a)"]);
    let nested: String =
        (0..600).map(|n| format!("p{n}(X) :- \\+ p{}(X), write({n}).\n", n + 1)).collect();
    check(&format!("{nested}p600(a)."), "p0(X)", &["p0(a)", "p0(b)"]);
}

#[test]
fn what_it_cannot_see_into_keeps_its_name() {
    for (program, instances) in [
        (":- dynamic d/1. d(1). p(X) :- assertz(d(2)), d(X).", &["p(X)"][..]),
        (":- dynamic d/1. p(X) :- assertz((d(Y) :- q(Y))), d(X). q(1).", &["p(X)"]),
        ("p(X) :- missing(X).", &["p(X)"]),
        ("p(_) :- main. main(Arguments) :- write(Arguments).", &["p(X)"]),
        ("p(X) :- assertz(q(2)), q(X). q(1).", &["p(X)"]),
        ("p(L) :- setof(X, Y^q(X, Y), L). q(2, a). q(1, b).", &["p(L)"]),
        ("p(G) :- G. q(1).", &["p(q(X))", "p(p(q(X)))"]),
        ("p(X) :- s(X). s(X), X > 0 => true. s(_) => write(no).", &["p(1)", "p(0)"]),
        (":- op(200, xfy, and). p(X) :- write(X and '$VAR'(1)).", &["p(a)"]),
        (
            ":- nb_setval(k, 1), recordz(k, 2). p(X-Y) :- nb_getval(k, X), recorded(k, Y).",
            &["p(X)"],
        ),
        (":- set_prolog_flag(unknown, fail). p(X) :- missing(X). p(b).", &["p(X)"]),
    ] {
        check(program, "p(X)", instances);
    }
}

#[test]
fn the_helpers_of_the_library_stay_in_it() {
    let listing = check("p(Body) :- clause(member(_, [a]), Body).", "p(Body)", &["p(Body)"]);
    assert!(!listing.text.contains('$'), "{}", listing.text);
}

#[test]
fn the_original_stays_for_other_calls() {
    let program = "run(twice(G)) :- G, G. run(say(X)) :- write(X).";
    let text = clauses(program, "run(twice(G))", &["run(twice(run(say(a))))", "run(twice(true))"]);
    assert!(text.contains("run(A) :- subsumes_term([twice(_)], [A]), !, run_twice(A)."), "{text}");
}

#[test]
fn it_says_why_it_left_a_program() {
    for (program, reason) in [
        ("p(X) :- T = f(a), setarg(1, T, b), T = f(X).", "setarg/3"),
        ("p(X) :- freeze(Y, write(X)), q(Y, X). q(1, a).", "freeze/2"),
        (":- dynamic p/1. p(1).", "p/1 is dynamic"),
        ("p(X) :- clause(X, _).", "p/1 may have its own clauses read"),
    ] {
        let warning = check(program, "p(X)", &["p(X)"]).warning.unwrap();
        assert!(warning.message.contains(reason), "{warning:?}");
    }
}

#[test]
fn limits_hold_and_the_program_comes_back_clean() {
    let program = Program::from_text(&format!("{VANILLA}{LISTS} :- dynamic seen/1.")).unwrap();
    let query = Query::parse("solve(nrev([a,b], R)), assertz(seen(R))", program.syntax()).unwrap();
    let limited = query.clone().with_limits(Limits::default().with_max_calls(3));
    assert_eq!(specialize(&program, &limited).err(), Some(Limit::Calls(3)));

    let mut interpreter = Specializing::new(Machine::new());
    let mut answers = interpreter.solve(&program, &query);
    assert_eq!(answers.next().unwrap().to_string(), "R = [b,a]");
    let after = answers.finish().program;
    assert_eq!(after.predicates(), program.predicates());
    assert_eq!(after.clauses(&"seen/1".parse().unwrap()).unwrap().len(), 1);
}
