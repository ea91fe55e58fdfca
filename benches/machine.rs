//! The machine without layers. `--features mi-engine/checked` measures it with its bounds checks.

use criterion::Criterion;
use mi::Prolog;
use mi::layers::Vanilla;

use crate::{program, prove};

const PROGRAMS: [&str; 11] = [
    "nrev",
    "tak",
    "sorting",
    "queens",
    "offices",
    "primes",
    "mandelbrot",
    "derivative",
    "parsing",
    "agenda",
    "meta_calls",
];

pub(crate) fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("machine");
    let empty = Prolog::new();
    group.bench_function("empty query", |bencher| bencher.iter(|| prove(&empty, "true", Vanilla)));
    for name in PROGRAMS {
        let prolog = program(&format!("bench/{name}"));
        group.bench_function(name, |bencher| bencher.iter(|| prove(&prolog, "result(_)", Vanilla)));
    }
    group.finish();
}
