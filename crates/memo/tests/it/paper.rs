//! Chen and Wah's examples, and their procedure.

use mi_engine::Limits;
use mi_memo::Memo;
use mi_meta::Vanilla;

use crate::support::{check, example, load, run, run_within};

const VALUES: [(&str, u32, u32, &str); 6] = [
    ("p", 17, 2, "1597"),
    ("p", 184, 2, "127127879743834334146972278486287885163"),
    ("q", 15, 3, "2209"),
    ("q", 146, 3, "103103525621914798269850342342252513585"),
    ("s", 17, 2, "6.999908447265625"),
    ("s", 1000, 2, "7.0"),
];

#[test]
fn unguarded_programs_give_the_values() {
    let program = example("chen_wah.pl");
    for (name, size, cardinal, value) in VALUES {
        check(&program, false, &format!("once({name}({size}, X)) ==> X = {value}"));
        let call = format!("rid_redundant([{name}, {size}, X], {cardinal})");
        check(&program, true, &format!("{call} ==> X = {value}"));
    }
    for (size, value) in [(14, "1578"), (146, "103103527076403909502623026020559155538")] {
        check(&program, false, &format!("once(r({size}, X)) ==> X = {value}"));
        check(&program, true, &format!("r1({size}, X) ==> X = {value}"));
    }
}

#[test]
fn examples_five_and_six() {
    check(&example("repeated.pl"), true, "p(X, Y) ==> X = a, Y = b");
    check(&example("changing.pl"), true, "p(X, Y) ==> false");
}

#[test]
fn rid_redundant_at_its_edges() {
    let cases = "
        rid_redundant([p, 2, X], 2) ==> X = 1
        rid_redundant([p, 10, 55], 2) ==> true
        rid_redundant([p, 10, 54], 2) ==> false
        rid_redundant([p, _, _], 2) ==> throw: instantiation_error
        rid_redundant([p, 3], 2) ==> throw: domain_error(list_of_name_input_and_output,[p,3])
        rid_redundant([p, 3, _], two) ==> throw: type_error(integer,two)
        rid_redundant([nobody, 3, _], 2) ==> throw: existence_error(procedure,nobody/2)
        call(a - b) ==> throw: existence_error(procedure,(-)/2)";
    check(&example("chen_wah.pl"), true, cases);
}

#[test]
fn no_lemma_outlives_its_call() {
    let program = load(
        "t(0, 0) :- !.
         t(5, _) :- nb_getval(trouble, Goal), call(Goal).
         t(N, X) :- N > 0, N =\\= 5, write(N), M is N - 1, t(M, Y), X is Y + 1.",
    );
    let cases = "
        rid_redundant([t, 3, _], 0), once(t(3, X)) ==> 123321X = 3
        nb_setval(trouble, throw(up)), catch(rid_redundant([t, 9, _], 0), up, true), once(t(2, X)) ==> 123421X = 2
        \\+ rid_redundant([t, 2, 7], 0), once(t(2, X)) ==> 1221X = 2";
    check(&program, true, cases);
}

#[test]
fn calls_and_memory_are_linear() {
    let program = example("modular.pl");
    let limits = || Limits::default().with_max_memory(100 << 20);
    let memo = run_within(&program, Memo::new(), "once(fibonacci(100000, F))", limits());
    assert_eq!((memo.text.as_str(), memo.outcome.stats.calls), ("F = 911435502", 199_997));
    let rid = run(&program, Vanilla, "rid_redundant([fibonacci, 1000, F], 2)");
    assert_eq!((rid.text.as_str(), rid.outcome.stats.calls), ("F = 517691607", 3 * 998 + 1));
}
