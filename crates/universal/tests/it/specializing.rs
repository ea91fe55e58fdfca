//! Specialising a level takes it away.

use mi_engine::{Machine, Program, Query};
use mi_specialize::{Specializing, specialize};
use mi_testkit::{Feature, cases};
use mi_universal::{Level, PAIRS, Pair, Tower, Universal, lift};

use crate::answers;

const INLIST: &str = include_str!("../../../../programs/tower/inlist.pl");

fn load(program: &str, goal: &str) -> (Program, Query) {
    let program = Program::from_text(program).unwrap();
    let query = Query::parse(goal, program.syntax()).unwrap();
    (program, query)
}

fn shown(level: &Level) -> Vec<String> {
    level.answers.iter().map(ToString::to_string).collect()
}

#[test]
fn no_level_costs_more_than_twice_level_0() {
    let even = include_str!("../../../../programs/tower/even.pl");
    let goals = [
        ("", "fail"),
        (even, "even(s(s(o)))"),
        (INLIST, "inlist(X,[a,b,c])"),
        (even, "even(N)"),
        (INLIST, "inlist(X,L)"),
        ("p(X) :- q(X). q(X) :- \\+ X = a, ( X = b ; X = c ).", "p(b)"),
    ];
    for (pair, (program, goal)) in PAIRS.into_iter().flat_map(|pair| goals.map(|own| (pair, own))) {
        let (program, query) = load(program, goal);
        let tower = Tower::new(pair, Machine::new(), &program, &query).unwrap();
        let levels: Vec<Level> = tower.specializing().with_max_answers(5).take(7).collect();
        assert_eq!(levels.len(), 7, "{goal} under {pair:?}");
        for level in &levels[1..] {
            let context = format!("{goal} under {pair:?} at level {}", level.number);
            assert_eq!(shown(level), shown(&levels[0]), "{context}");
            assert!(
                level.outcome.stats.calls <= 2 * levels[0].outcome.stats.calls + 2,
                "{context}"
            );
        }
    }
}

/// The residual program, without its comments, of a goal under so many copies of U at once.
fn collapsed(pair: &dyn Pair, height: usize, program: &str, goal: &str) -> String {
    let (mut program, mut query) = load(program, goal);
    for _ in 0..height {
        (program, query) = lift(pair, &program, &query).unwrap();
    }
    let text = specialize(&program, &query).unwrap().listing().text;
    text.lines().filter(|line| !line.starts_with('%')).map(str::trim).collect()
}

#[test]
fn inlist_comes_back_as_its_own_two_clauses() {
    for pair in PAIRS {
        for height in [1, 2] {
            let found = collapsed(pair, height, INLIST, "inlist(X,L)");
            assert_eq!(
                found, "goal(A, [A|_]).goal(A, [_|B]) :-goal(A, B).",
                "{height} of {pair:?}"
            );
        }
    }
}

#[test]
fn u_keeps_its_answers_when_it_is_specialised() {
    let features = [Feature::Disjunction, Feature::Negation, Feature::IfThenElse];
    for case in cases(&features, 4) {
        let expected = answers(&mut Machine::new(), &case.program, &case.query);
        for pair in PAIRS {
            let mut specialised = Universal::new(pair, Specializing::new(Machine::new()));
            assert_eq!(
                answers(&mut specialised, &case.program, &case.query),
                expected,
                "{pair:?} {case}"
            );
        }
    }
}
