//! Object rules that a user adds.

use mi_algebra::Status;
use mi_engine::Source;

use crate::{SOLVER, check, solve, summary};

/// What becomes of an equation once the rules are added.
fn outcome(rules: &str, equation: &str) -> String {
    let mut solver = SOLVER.clone();
    if let Err(error) = solver.add_rules(Source::new("mine.pl", rules)) {
        return error.to_string();
    }
    let solution = solver.solve(&solver.read(equation).unwrap());
    solution.map_or_else(|error| error.to_string(), |solution| summary(&solution))
}

#[test]
fn rules_solve_what_was_unsolved() {
    let product = "definition(xexp(U), U*e^U).
        collection_rule(U*e^U, xexp(U)).
        isolation_rule(U, xexp(U) = e, U = 1).";
    let cases = [
        (product, "x e^x = e", "1"),
        ("equation_rule(U^U = 27, U = 3, \"3^3 is 27\").", "(x + 1)^(x + 1) = 27", "2"),
        ("isolation_rule(U, 0^U = 2, false).", "0^x = 2", "none"),
    ];
    for (rules, equation, expected) in cases {
        assert_eq!(solve(equation).status(), Status::Incomplete, "{equation}");
        assert_eq!(outcome(rules, equation), expected, "{equation}");
    }
}

#[test]
fn a_definition_adds_a_function() {
    let rules = "definition(mean(U, V), sqrt(U*V)).";
    let cases = [("mean(x, x + 5) = 6", "-9; 4"), ("mean(x, 4) = x - 3", "9")];
    check(&cases, |equation| outcome(rules, equation));
}

#[test]
fn the_check_catches_a_false_rule() {
    assert_eq!(outcome("equation_rule(U^U = 27, U = 9, \"a slip\").", "x^x = 27"), "not 9");
}

#[test]
fn faulty_rules_are_reported() {
    let cases = [
        (
            "method(_, _, guess, [], false).",
            "mine.pl defines method/5, which belongs to the solver",
        ),
        ("isolation_rules(a, b, c).", "mine.pl has no object rule"),
        ("definition(f(U), U", "mine.pl:1:"),
        ("equation_rule(_, _, _) :- missing.", "missing/0"),
        ("equation_rule(_, _, _) :- halt.", "a rule gave a result that the solver cannot use"),
    ];
    for (rules, expected) in cases {
        let actual = outcome(rules, "x^x = 27");
        assert!(actual.contains(expected), "{rules}: {actual}");
    }
}
