//! Each layer beside vanilla, up to and including the first answer with its notes.

use criterion::Criterion;
use mi::engine::Layer;
use mi::layers::{
    Ask, Confidence, Deepen, Depth, Loops, Min, Proofs, Question, Reply, Trace, Vanilla,
};

use crate::{program, prove};

type MakeLayer = fn() -> Box<dyn Layer>;

const LAYERS: [(&str, MakeLayer); 8] = [
    ("vanilla", || Box::new(Vanilla)),
    ("proof", || Box::new(Proofs)),
    ("depth", || Box::new(Depth::new(1000))),
    ("confidence", || Box::new(Confidence::new(Min))),
    ("deepen", || Box::new(Deepen::new())),
    ("loops", || Box::new(Loops::new())),
    ("trace", || Box::new(Trace::new(|_| ()))),
    ("ask", || Box::new(Ask::new(|_: &mut Question| Reply::No))),
];

pub(crate) fn bench(criterion: &mut Criterion) {
    for name in ["nrev", "queens"] {
        let mut prolog = program(&format!("bench/{name}"));
        // One weight, as in a rule base over plain data. `cargo xtask bench --layers` weighs every clause.
        prolog.load_text("0.9::weighted :- result(_).").expect("the clause loads");
        let mut group = criterion.benchmark_group(format!("layers/{name}"));
        for (layer, make) in LAYERS {
            group.bench_function(layer, |bencher| {
                bencher.iter(|| prove(&prolog, "weighted", vec![make()]))
            });
        }
        group.finish();
    }
}
