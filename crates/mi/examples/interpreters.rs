//! Asks three interpreters the same question: `cargo run --example interpreters`.

use mi::engine::Interpreter;
use mi::layers::Reference;
use mi::universal::{Paper, Universal};
use mi::{Error, Prolog};

const SUMS: &str = "
    sum(zero, N, N).
    sum(s(A), B, s(C)) :- sum(A, B, C).
";

fn main() -> Result<(), Error> {
    let mut prolog = Prolog::new();
    prolog.load_text(SUMS)?;
    let interpreters: [(&str, Box<dyn Interpreter>); 4] = [
        ("the machine", Box::new(mi::machine())),
        ("the reference interpreter", Box::new(Reference)),
        ("U on the machine", Box::new(Universal::new(&Paper, mi::machine()))),
        (
            "U on U on the machine",
            Box::new(Universal::new(&Paper, Universal::new(&Paper, mi::machine()))),
        ),
    ];
    for (name, mut interpreter) in interpreters {
        println!("{name}:");
        let mut solutions = prolog.query("sum(X, Y, s(zero))")?.answers_by(&mut interpreter);
        for answer in &mut solutions {
            println!("  {}", answer?);
        }
        println!("  {} calls", solutions.finish().stats.calls);
    }
    Ok(())
}
