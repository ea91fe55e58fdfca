//! The memo where it pays and where it cannot, and tabling.

use criterion::Criterion;
use mi::Prolog;
use mi::layers::{Memo, Vanilla};

use crate::{program, prove};

const FIBONACCI: &str = "
f(1, 1).
f(2, 1).
f(N, F) :- A is N - 1, B is N - 2, f(A, X), f(B, Y), F is X + Y.
result(F) :- f(22, F).
";

pub(crate) fn bench(criterion: &mut Criterion) {
    let mut fibonacci = Prolog::new();
    fibonacci.load_text(FIBONACCI).expect("the program loads");
    for (name, prolog) in [
        ("fibonacci", fibonacci),
        ("nrev", program("bench/nrev")),
        ("queens", program("bench/queens")),
    ] {
        let mut group = criterion.benchmark_group(format!("memo/{name}"));
        group.bench_function("vanilla", |bencher| {
            bencher.iter(|| prove(&prolog, "result(_)", Vanilla))
        });
        group.bench_function("memo", |bencher| {
            bencher.iter(|| prove(&prolog, "result(_)", Memo::new()))
        });
        group.finish();
    }
    let closure = program("bench/closure");
    criterion.bench_function("memo/tabled closure", |bencher| {
        bencher.iter(|| prove(&closure, "result(_)", Vanilla))
    });
}
