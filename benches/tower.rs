//! The paper's `inlist` experiment under one to three self-interpreters, for both pairs.

use criterion::{BenchmarkId, Criterion};
use mi::engine::{Interpreter, Machine, Query};
use mi::universal::{PAIRS, lift};

use crate::program;

pub(crate) fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("tower");
    for pair in PAIRS {
        let mut program = program("tower/inlist").program().clone();
        let mut query =
            Query::parse("inlist(X, [a,b,c])", program.syntax()).expect("the goal is valid");
        for level in 1..=3 {
            (program, query) = lift(pair, &program, &query).expect("the program is in U's subset");
            group.bench_function(BenchmarkId::new(pair.name(), level), |bencher| {
                bencher.iter(|| assert_eq!(Machine::new().solve(&program, &query).count(), 3));
            });
        }
    }
    group.finish();
}
