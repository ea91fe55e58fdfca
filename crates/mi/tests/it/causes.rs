//! The sentence that names a cause. Each kind has twins, for which it must not appear.

use crate::command::{mi, snapshot_goals};

/// `mark` must be in what `mi why` shows for each of the goals, and for none of the twins.
#[track_caller]
fn check_for(mark: &str, name: &str, program: &str, options: &[&str], goals: [&[&str]; 2]) {
    let arguments = [&["why", "-"], options].concat();
    for (goals, is_wanted) in goals.into_iter().zip([true, false]) {
        for goal in goals {
            let shown = mi(&[&arguments[..], &["-q", goal]].concat(), program).stdout;
            assert_eq!(shown.contains(mark), is_wanted, "{goal}\n{shown}");
        }
    }
    snapshot_goals("causes", name, &arguments, &goals.concat(), program);
}

#[track_caller]
fn check(name: &str, program: &str, goals: &[&str], twins: &[&str]) {
    check_for("cause:", name, program, &[], [goals, twins]);
}

#[test]
fn an_unbound_variable() {
    let program = "bill(N, T) :- T is N*2+Fee, Fee = 2.
double(N, D) :- D is N * 2.
size(S) :- any(Word), atom_length(Word, S).\nany(_).
same(X) :- X == a.
order(Total) :- double(Count, Total), Count = 2.
ratio(N, R) :- R is N / 0.
refuse(_) :- throw(error(instantiation_error, _)).";
    let goals = ["bill(3, T)", "double(N, 4)", "size(S)", "X > 1, X = 2", "same(X)", "order(T)"];
    check("unbound", program, &goals, &["ratio(1, R)", "refuse(X)", "same(b)"]);
}

#[test]
fn a_negation_with_an_unbound_variable() {
    let program = "booked(ann, mon).\nday(mon).\nday(tue).
vacant(D) :- \\+ booked(_, D).
free :- \\+ booked(_, D), day(D).
other(A, B) :- A \\= B, day(B).
quiet :- \\+ booked(_, _Day).";
    let goals = ["vacant(D)", "free", "other(mon, B)"];
    check("floundering", program, &goals, &["vacant(mon)", "quiet", "other(mon, mon)"]);
}

#[test]
fn an_expression_that_is_not_evaluated() {
    let program = "even(N) :- N mod 2 is 0.\nnext(N, M) :- N + 1 = M.
step(I, J) :- J = I * 3.\ndown(0).\ndown(N) :- N > 0, down(N - 1).";
    let goals =
        ["even(6)", "next(1, 2)", "down(1)", "step(1, J), length(_, J)", "step(1, J), J = 3"];
    check("unevaluated", program, &goals, &["even(7)", "next(1, 3)", "down(-1)"]);
}

#[test]
fn a_variable_that_is_set_twice() {
    let program = "inc(Acc) :- Acc is Acc+1.
count(Acc) :- New is Acc + 1, Acc = New.
twice(X) :- X = 1, X = 2.
outer :- middle(1).\nmiddle(N) :- count(N).
zero(X) :- X = 0.\nsum(A, B, S) :- S is A + B.";
    check("reassigned", program, &["inc(1)", "outer", "twice(X)"], &["zero(1)", "sum(1, 1, 3)"]);
}

#[test]
fn text_of_another_type() {
    let program = "hi --> \"hi\".\nname(\"ann\").\ncode(7).\nhalf(N, H) :- H is N / 2.
known(X) :- memberchk(X, [a, b]).";
    let goals = [
        "phrase(hi, [h, i])",
        "phrase(hi, \"hi\")",
        "hi(\"hi\", [])",
        "name(ann)",
        "code('7')",
        "known(\"b\")",
        "half(4.0, 2)",
        "half('42', H)",
    ];
    check(
        "types",
        program,
        &goals,
        &["phrase(hi, [h, o])", "name(bob)", "code(8)", "known(\"c\")"],
    );
}

#[test]
fn slips_of_the_pen() {
    let program = "colour(green).\nlen([_|T], N) :- len(T, M), N is M + 1.
first(7, [a]).\nhas(X, [X|_]).\nhas(X, [_|T]) :- has(X, T).";
    check(
        "slips",
        program,
        &["colour(gren)", "len([a], N)", "first([a], 7)"],
        &["colour(red)", "has(b, [a])"],
    );
}

#[test]
fn a_sign_in_the_text_that_an_edit_confirms() {
    let program = "double([], []).\ndouble([X|Xs], [Y|Ys]) :- Y is 2 * X, double(Xs, Xs).
size(leaf, 1).\nsize(node(T), N) :- size(T, N).\nsiez(twig, 1).
age(gus, 17).\nadult(P) :- age(P, A), A >= 18.";
    let goals = ["double([1, 2], L)", "size(node(twig), N)"];
    check("signs", program, &goals, &["double([1], [3])", "size(root, N)", "adult(gus)"]);
}

#[test]
fn an_edit_that_mends_a_command() {
    let faulty = [
        (
            "pair(X, Y, X-Y).\nshow(K-V) :- atom(K), write(V).\ngo :- pair(a, 1, P), show(P), pair(b, 2, Q), show(Q), nl.",
            "pair(X, Y, X-Y)",
            "pair(X, X-Y, Y)",
        ),
        (
            "sum([], 0).\nsum([H|T], S) :- sum(T, R), S is H + R.\ngo :- sum([1, 2, 3], S), write(S).",
            "[H|T]",
            "[H, T]",
        ),
        (
            "sign(N, neg) :- N < 0, !.\nsign(_, pos).\ngo :- sign(-1, A), sign(1, B), write(A-B).",
            "N < 0, !",
            "!, N < 0",
        ),
        (
            "entry(K, V) --> [K], [=], [V].\ngo :- phrase(entry(K, V), [a, =, 1]), write(K-V).",
            "[=], [V]",
            "[V], [=]",
        ),
    ];
    for (number, (program, right, wrong)) in faulty.into_iter().enumerate() {
        check(&format!("repair_{number}"), &program.replace(right, wrong), &["go"], &[]);
    }
}

#[test]
fn no_edit_is_named_without_evidence() {
    let program = "heat(70).\nhot :- heat(T), T < 50.\nwarn :- hot, write(hot).";
    let unused = format!("{program}\ncold :- heat(T), T < 5.\nmild :- \\+ hot, \\+ cold.");
    check("repair_command", program, &["warn"], &["hot"]);
    check("repair_unused", &unused, &[], &["warn"]);
    let rivals = "likes(ann, tea).\ngo :- likes(tea, ann), write(yes).";
    check("repair_rivals", rivals, &[], &["go"]);
}

#[test]
fn a_dif_that_refuses() {
    let program = "other(X) :- dif(X, b), letter(X).\nletter(b).";
    check("dif", program, &["dif(X, b), X = b", "other(X)"], &["dif(X, b), f(X) = g(X)"]);
}

#[test]
fn a_choice_that_is_left_and_an_answer_that_repeats() {
    let program = "max(X, Y, X) :- X >= Y.\nmax(X, Y, Y) :- X < Y.
parent(ann, cy).\nparent(ann, di).\nmother(M) :- parent(M, _).";
    let goals = ["max(3, 1, M)", "mother(ann)", "member(a, [a, a])"];
    check_for(
        "cause:",
        "answers",
        program,
        &["--all"],
        [&goals, &["max(1, 3, M)", "parent(ann, C)"]],
    );
}

#[test]
fn a_table_that_is_never_complete() {
    let program = ":- table nat/1, far(_, max), few/1.\nnat(0).\nnat(N) :- nat(M), next(M, N).
far(a, 0).\nfar(a, N) :- far(a, M), next(M, N).\nnext(M, N) :- N is M + 1.
few(1).\nloop :- few(X), between(X, inf, N), wrong(N).\nwrong(0).";
    let goals: [&[&str]; 2] = [&["nat(X)", "far(a, N)"], &["loop"]];
    check_for("cause:", "tables", program, &["--max-calls", "5000"], goals);
}

#[test]
fn a_search_that_runs_out_of_states() {
    let program = "road(a, b).\nroad(b, c).\nroad(c, a).\nroad(c, d).
walk(Goal, Goal, _).
walk(At, Goal, Seen) :- road(At, Next), \\+ member(Next, Seen), walk(Next, Goal, [Next|Seen]).
:- table reach/1.\nreach(a).\nreach(To) :- reach(From), road(From, To).
pick(0, _).\npick(N, Used) :- N > 0, digit(D), \\+ member(D, Used), M is N - 1, pick(M, [D|Used]).
:- table win/1.\nwin(N) :- N > 0, M is N - 1, tnot(win(M)).\ndigit(1).\ndigit(2).\ndigit(3).";
    check(
        "states",
        program,
        &["walk(a, z, [a])", "reach(X), X == z"],
        &["pick(4, [])", "road(d, X)", "win(4)"],
    );
}

#[test]
fn each_candidate_has_a_line() {
    let program = "applicant(ann).\napplicant(bob).\napplicant(cy).
age(ann, 17).\nage(bob, 30).\nage(cy, 40).\nincome(bob, 10).\nincome(cy, 90).\nflagged(cy).
approve(P) :- applicant(P), age(P, A), A >= 18, income(P, I), I > 50, \\+ flagged(P).
odd_square(N) :- between(1, 30, N), N mod 2 =:= 1, N * N =:= 16.";
    let goals = ["approve(P)", "odd_square(N)", "member(X, [1, 2]), X > 5"];
    check_for("candidate", "candidates", program, &[], [&goals, &["approve(bob)"]]);
}

#[test]
fn a_cause_is_in_every_format() {
    let program = "even(N) :- N mod 2 is 0.";
    let misspelt = "big(X) :- large(X).\nlarge(0).\nlareg(9).";
    for format in ["text", "rules", "term", "dot", "html", "json"] {
        let shown = |goal, text| mi(&["why", "-", "-q", goal, "--format", format], text).stdout;
        assert!(shown("even(6)", program).contains("does not evaluate its left side"), "{format}");
        assert!(shown("big(9)", misspelt).contains("occurs only once in the program"), "{format}");
    }
    let goals = ["even(6)", "X > 1", "member(X, [1, 2]), X < 2"];
    snapshot_goals("causes", "json", &["why", "-", "--all", "--format", "json"], &goals, program);
}
