//! Reading, writing and loading Prolog text.

use criterion::{Criterion, Throughput};
use mi::Prolog;
use mi::term::{Reader, Syntax, Term, Writer};

pub(crate) fn bench(criterion: &mut Criterion) {
    let clause =
        |n| format!("rule({n}, 'a name', [X|Xs]) :- X > {n} * 2.5, \\+ other(Xs, \"text\").\n");
    let (text, syntax) = ((0..10_000).map(clause).collect::<String>(), Syntax::default());
    let read = || -> Vec<Term> {
        let mut reader = Reader::new(&text);
        std::iter::from_fn(|| reader.read(&syntax))
            .map(|sentence| sentence.expect("the text is valid").term)
            .collect()
    };
    let (terms, writer) = (read(), Writer::writeq(&syntax));
    let mut group = criterion.benchmark_group("reader");
    group.throughput(Throughput::Bytes(text.len() as u64));
    group.bench_function("read", |bencher| bencher.iter(read));
    group.bench_function("write", |bencher| {
        bencher.iter(|| terms.iter().map(|term| writer.text(term).len()).sum::<usize>());
    });
    group.bench_function("load", |bencher| {
        bencher.iter(|| Prolog::new().load_text(&text).expect("the text loads"))
    });
    group.finish();
}
