//! Many small questions from Rust, small changes to a large table, and threads.

use std::time::{Duration, Instant};

use criterion::Criterion;
use mi::{Prolog, Term};

const LOANS: &str = include_str!("loans.pl");

fn holds(prolog: &Prolog, goal: &str) {
    assert!(prolog.query(goal).and_then(|request| request.holds()).expect("the goal runs"));
}

fn timed(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

/// Each figure is the time for one decision.
fn decisions(criterion: &mut Criterion) {
    let [prolog, other] = [(); 2].map(|()| {
        let mut prolog = Prolog::new();
        prolog.load_text(LOANS).expect("the program loads");
        prolog
    });
    let decide =
        |prolog: &Prolog, count: u64| (0..count).for_each(|_| holds(prolog, "approve(ann)"));
    let mut group = criterion.benchmark_group("embedding/decision");
    group.bench_function("inside one query", |bencher| {
        bencher.iter_custom(|count| {
            timed(|| holds(&prolog, &format!("decide({count}, approve(ann))")))
        })
    });
    group.bench_function("from Rust", |bencher| {
        bencher.iter_custom(|count| timed(|| decide(&prolog, count)))
    });
    for (name, second) in
        [("from two threads", &prolog), ("from two threads, with a program each", &other)]
    {
        let both = |count: u64| {
            std::thread::scope(|scope| {
                scope.spawn(move || decide(second, count / 2));
                decide(&prolog, count - count / 2);
            })
        };
        group.bench_function(name, |bencher| bencher.iter_custom(|count| timed(|| both(count))));
    }
}

/// Each fact has an atom of its own, so the table of atoms is as large.
fn updates(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("embedding/update and look up");
    for size in [10_000, 1_000_000] {
        let (mut table, mut next) = (None, size);
        group.bench_function(size.to_string(), |bencher| {
            let prolog = table.get_or_insert_with(|| {
                let mut prolog = Prolog::new();
                let row = |number: i64| [Term::atom(format!("c{number}")), Term::int(number)];
                prolog.add_facts("balance", (0..size).map(row)).expect("the facts are added");
                holds(&prolog, "balance(c0, _)");
                prolog
            });
            bencher.iter(|| {
                // The oldest goes, so that the table keeps its size.
                let (new, old) = (next, next - size);
                let change =
                    format!("assertz(balance(c{new}, {new})), retract(balance(c{old}, _))");
                assert!(prolog.update(&change).expect("the goal runs"));
                holds(prolog, &format!("balance(c{new}, _)"));
                next += 1;
            })
        });
    }
}

pub(crate) fn bench(criterion: &mut Criterion) {
    decisions(criterion);
    updates(criterion);
}
