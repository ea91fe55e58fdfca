//! Whole papers of equations, marked by the numeric search.

use mi_algebra::Status;

use crate::{check, judge, solve};

fn mark(paper: &str, questions: usize) {
    let lines = paper.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let cases: Vec<_> = lines.map(|line| (line, "right")).collect();
    assert_eq!(cases.len(), questions);
    check(&cases, |equation| {
        let solution = solve(equation);
        match (judge::verdict(&solution), solution.status()) {
            (Err(fault), _) => fault,
            (Ok(()), Status::Incomplete) => "incomplete".to_owned(),
            (Ok(()), _) => "right".to_owned(),
        }
    });
}

#[test]
fn school_exam() {
    mark(include_str!("exam.txt"), 60);
}

#[test]
fn harder_and_odder() {
    mark(include_str!("varied.txt"), 245);
}
