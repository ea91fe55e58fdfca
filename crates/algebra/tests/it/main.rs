//! The solver's tests, in one binary.

mod answers;
mod judge;
mod known_roots;
mod papers;
mod reading;
mod rules;

use std::sync::LazyLock;

use mi_algebra::{Solution, Solver};

static SOLVER: LazyLock<Solver> = LazyLock::new(|| Solver::new().unwrap());

#[track_caller]
fn solve(text: &str) -> Solution {
    let equation = SOLVER.read(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    SOLVER.solve(&equation).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// A solution's findings on one line, without the numbers.
fn summary(solution: &Solution) -> String {
    let roots = solution.roots.iter().map(|root| {
        let conditions = root.conditions.iter().map(|condition| format!(" if {condition}"));
        root.exact.to_string() + &conditions.collect::<String>()
    });
    let parts: Vec<String> = roots
        .chain(solution.continua.iter().map(|continuum| continuum.describe(&solution.unknown)))
        .chain(solution.rejected.iter().map(|rejection| format!("not {}", rejection.exact)))
        .chain(solution.assumptions.iter().map(|condition| format!("assuming {condition}")))
        .chain(solution.unsolved.iter().map(|equation| format!("unsolved {equation}")))
        .collect();
    if parts.is_empty() { "none".to_owned() } else { parts.join("; ") }
}

/// Compares every case before it fails, so that one run shows all that changed.
#[track_caller]
fn check(cases: &[(&str, &str)], actual: impl Fn(&str) -> String) {
    let results = cases.iter().map(|(input, expected)| (input, expected, actual(input)));
    let wrong: Vec<String> = results
        .filter(|(_, expected, actual)| actual != *expected)
        .map(|(input, expected, actual)| {
            format!("{input}\n  expected {expected}\n  got      {actual}")
        })
        .collect();
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}
