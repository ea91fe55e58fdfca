//! The memo changes nothing but the cost.

use mi_engine::Limits;
use mi_memo::{Memo, MemoStats};
use mi_meta::Vanilla;

use crate::support::{check, example, load, run, run_within};

#[test]
fn answers_keep_their_order_and_number() {
    let program = load(
        "d(a). d(b). d(a).
         pair(X, Y) :- d(X), d(Y).
         late(1). late(_) :- throw(up).
         twice(X, Y) :- catch(late(X), up, X = caught), catch(late(Y), up, Y = caught).
         same(X, X). same(f(Y), g(Y, _)).
         both(A, B, C, D) :- same(A, B), same(C, D).
         one(1). one(2) :- fail.
         tidy :- forall(one(_), true), call_cleanup(one(_), write(done)), write(next).",
    );
    let cases = "
        findall(_X-_Y, pair(_X, _Y), L) ==> L = [a-a,a-b,a-a,b-a,b-b,b-a,a-a,a-b,a-a]
        once(d(_)), d(X) ==> X = a ; X = b ; X = a
        twice(X, Y) ==> X = 1, Y = 1 ; X = 1, Y = caught ; X = caught, Y = 1 ; X = caught, Y = caught
        both(_A, _B, _C, _D), _A = f(1), _C = f(2), _B = g(X, 0), _D = g(Y, 0) ==> X = 1, Y = 2
        once(d(_)), dif(X, a), d(X) ==> X = b
        _X = f(_X), same(_X, _), same(_X, _Y), _Y == _X, ! ==> true
        tidy ==> nextdonetrue";
    check(&program, true, cases);
}

#[test]
fn effects_and_chance_are_repeated() {
    let program = load(
        "noisy(0) :- write(x).
         noisy(N) :- N > 0, M is N - 1, noisy(M), noisy(M).
         hidden(0, G) :- call(G).
         hidden(N, G) :- N > 0, M is N - 1, hidden(M, G), hidden(M, G).
         value(E, V) :- V is E.
         differ(E) :- value(E, A), value(E, B), A =\\= B.
         itself(X, X).
         shared(T) :- T0 = f(0), itself(T0, _), itself(T0, T), setarg(1, T0, 1).",
    );
    let cases = "
        noisy(2) ==> xxxxtrue
        hidden(2, write(y)) ==> yyyytrue
        differ(random_float) ==> true
        value(1, _), call_with_depth_limit(value(1, _), 9, D) ==> D = 1
        shared(T) ==> T = f(1)";
    check(&program, true, cases);
}

#[test]
fn changes_to_the_database_are_followed() {
    let program = load(
        ":- dynamic base/1, left/1, right/1.
         base(1).
         f(N, X) :- N < 3, base(X).
         f(N, X) :- N > 2, A is N - 1, B is N - 2, f(A, Y), f(B, Z), X is Y + Z.
         left(1). left(2). right(a).
         both(X-Y) :- left(X), right(Y).
         users :- both(_), both(_).
         swap :- retract(left(2)), retract(right(a)), assertz(right(b)), assertz(left(3)), !.
         swap.",
    );
    let doubling = "once(f(80, X)), retract(base(1)), assertz(base(2)), f(80, Y)";
    check(&program, false, &format!("{doubling} ==> X = 23416728348467685, Y = 46833456696935370"));
    let cases = "
        forall(both(_), true), both(P), swap ==> P = 1-a ; P = 2-b
        once(both(_)), both(P), swap ==> P = 1-a ; P = 2-b
        once(both(_)), swap, both(P) ==> P = 1-b ; P = 3-b
        f(3, _), asserta((base(5) :- write(x))), once(f(3, X)) ==> xxX = 10";
    check(&program, true, cases);
}

fn choices(memo: Memo, text: &str, goal: &str) -> String {
    let outcome = run(&load(text), memo, goal).outcome;
    let stats = outcome.notes.get::<MemoStats>().unwrap();
    stats.predicates.iter().map(|predicate| format!("{predicate}\n")).collect()
}

#[test]
fn it_chooses_where_storing_pays() {
    let text = "
        even(0, 1).
        even(N, X) :- N > 0, M is N - 1, odd(M, A), odd(M, B), X is A + B.
        odd(N, X) :- even(N, X).
        walk([]).
        walk([X|Xs]) :- ( X > 0 -> walk(Xs) ; walk(Xs) ).
        below(N, Sum) :- aggregate_all(sum(S), (between(1, N, K), J is K - 1, below(J, S)), Rest), Sum is Rest + 1.
        loud(0).
        loud(N) :- N > 0, nl, M is N - 1, loud(M), loud(M).
        all :- even(3, _), walk([1]), walk([1]), below(3, _), loud(1).";
    let expected = "\
        below/2: multi-recursive, hits 3, misses 4\n\
        even/2: multi-recursive, hits 0, misses 4\n\
        loud/1: left alone, as it can reach nl/0\n\
        odd/2: multi-recursive, hits 3, misses 3\n";
    assert_eq!(choices(Memo::new(), text, "once(all)"), expected);
    let only = Memo::only(["walk/1".parse().unwrap()]);
    assert_eq!(choices(only, text, "once(all)"), "walk/1: named, hits 1, misses 2\n");

    let outcome = run(&example("repeated.pl"), Memo::new(), "p(_, _)").outcome;
    let chosen = &outcome.notes.get::<MemoStats>().unwrap().predicates;
    assert_eq!(chosen[0].to_string(), "f/1: repeated, hits 0, misses 3");
}

#[test]
fn it_backs_off_without_redundancy() {
    let program = load(
        "sum(L, L, L) :- !.
         sum(L, H, S) :- M is (L + H) // 2, N is M + 1, sum(L, M, A), sum(N, H, B), S is A + B.",
    );
    let summed = run(&program, Memo::new(), "sum(1, 200000, S)");
    assert_eq!(summed.text, "S = 20000100000");
    let stats = &summed.outcome.notes.get::<MemoStats>().unwrap().predicates[0];
    assert!(stats.rests == 1 && stats.misses < 5000, "{stats}");
}

#[test]
fn it_gives_way_when_memory_is_short() {
    let program = load("count(0) :- !. count(N) :- M is N - 1, count(M).");
    let limits = || Limits::default().with_max_memory(4 << 20);
    assert_eq!(run_within(&program, Vanilla, "count(500000)", limits()).text, "true");
    let memo = Memo::only(["count/1".parse().unwrap()]);
    assert_eq!(run_within(&program, memo, "count(500000)", limits()).text, "true");
}
