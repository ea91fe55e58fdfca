//! Towers over the programs of Colmerauer's paper.

use mi_engine::{End, Interpreter, Limit, Limits, Machine, Program, Query};
use mi_meta::Reference;
use mi_universal::{Lean, Level, PAIRS, Pair, Paper, Tower, Universal};

const EVEN: &str = include_str!("../../../../programs/tower/even.pl");
const INLIST: &str = include_str!("../../../../programs/tower/inlist.pl");
const BUILTINS: &str = include_str!("../../../../programs/tower/builtins.pl");

fn load(program: &str, goal: &str) -> (Program, Query) {
    let program = Program::from_text(program).unwrap();
    let query = Query::parse(goal, program.syntax()).unwrap();
    (program, query)
}

/// The calls at levels 1 to `height`, each of which has been checked to give `expected`.
fn check(
    pair: &'static dyn Pair,
    program: &str,
    goal: &str,
    expected: &[&str],
    height: usize,
) -> Vec<u64> {
    let (program, query) = load(program, goal);
    let levels: Vec<Level> =
        Tower::new(pair, Machine::new(), &program, &query).unwrap().take(height + 1).collect();
    for level in &levels {
        let answers: Vec<String> = level.answers.iter().map(ToString::to_string).collect();
        assert!(level.is_complete(), "{goal} under {pair:?}: {level:?}");
        assert_eq!(answers, expected, "{goal} under {pair:?} at level {}", level.number);
    }
    levels[1..].iter().map(|level| level.outcome.stats.calls).collect()
}

/// SWI-Prolog counts the same with the paper's own listing.
#[test]
fn the_papers_pair_makes_exactly_these_calls() {
    assert_eq!(check(&Paper, "", "fail", &[], 4), [5, 292, 29_557, 3_152_342]);
    assert_eq!(check(&Paper, EVEN, "even(s(s(o)))", &["true"], 3), [65, 5_776, 609_400]);
    let items = ["X = a", "X = b", "X = c"];
    assert_eq!(check(&Paper, INLIST, "inlist(X,[a,b,c])", &items, 3), [189, 18_049, 1_911_636]);
}

#[test]
fn the_lean_pairs_coefficient_is_below_nine() {
    let calls = check(&Lean, INLIST, "inlist(X,[a,b,c])", &["X = a", "X = b", "X = c"], 5);
    assert!(calls[1..].windows(2).all(|pair| pair[1] < 9 * pair[0]), "{calls:?}");
}

#[test]
fn u_on_u_is_level_two_on_any_interpreter() {
    let (program, query) = load(EVEN, "even(s(s(o)))");
    let bases: [Box<dyn Interpreter>; 2] = [Box::new(Machine::new()), Box::new(Reference)];
    for base in bases {
        let mut stacked = Universal::new(&Paper, Universal::new(&Paper, base));
        let mut answers = stacked.solve(&program, &query);
        assert_eq!(answers.by_ref().count(), 1);
        assert_eq!(answers.finish().stats.calls, 5_776);
    }
}

#[test]
fn the_second_appendix_runs_at_level_two() {
    let cases: &[(&str, &[&str])] = &[
        ("notprovable(eq(a, b))", &["true"]),
        ("notprovable(eq(a, X))", &[]),
        ("notunifiable(f(X, X), f(a, b))", &["true"]),
        ("notunifiable(f(X), f(a))", &[]),
        ("isvar(X), eq(X, a)", &["X = a"]),
        ("isvar(yes)", &[]),
        ("notvar(f(X))", &["true"]),
        ("notvar(X)", &[]),
        ("identical(f(X), f(X))", &["true"]),
        ("identical(f(X), f(Y))", &[]),
        ("identical(X, a)", &[]),
    ];
    for pair in PAIRS {
        for (goal, expected) in cases {
            check(pair, BUILTINS, goal, expected, 2);
        }
    }
}

#[test]
fn a_tower_ends_at_the_level_that_reaches_a_limit() {
    let (program, query) = load(EVEN, "even(s(s(o)))");
    let query = query.with_limits(Limits::default().with_max_calls(1000));
    let top = Tower::new(&Paper, Machine::new(), &program, &query).unwrap().last().unwrap();
    assert!(
        top.number == 2 && matches!(top.outcome.end, End::Limit(Limit::Calls(1000))),
        "{top:?}"
    );
}

#[test]
fn endless_answers_are_bounded_by_their_number_or_by_memory() {
    let (program, query) = load(EVEN, "even(N)");
    let query = query.with_limits(Limits::default().with_max_memory(8 << 20));
    let tower = || Tower::new(&Paper, Machine::new(), &program, &query).unwrap();
    let second = tower().with_max_answers(2).nth(2).unwrap();
    assert_eq!(second.answers.last().unwrap().to_string(), "N = s(s(o))");
    let only = tower().last().unwrap();
    assert!(only.number == 0 && matches!(only.outcome.end, End::Limit(Limit::Memory(_))));
}
