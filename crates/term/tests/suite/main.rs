//! Tests of the public interface, in one binary so that it is linked once.

mod errors;
mod large;
mod mutated;
mod operators;
mod properties;
mod read;
mod source;
mod terms;
mod write;

use mi_term::{Dialect, Specifier, Syntax, Term, read_term};

fn swi() -> Syntax {
    Syntax::new(Dialect::Swi)
}

fn iso() -> Syntax {
    Syntax::new(Dialect::Iso)
}

fn with_operators(mut syntax: Syntax, operators: &[(u16, Specifier, &str)]) -> Syntax {
    for &(priority, specifier, name) in operators {
        syntax.operators.define(priority, specifier, &name.into()).unwrap();
    }
    syntax
}

fn term(text: &str) -> Term {
    read_term(text, &swi()).unwrap_or_else(|error| panic!("{text}: {error}")).term
}

/// Runs every case, and reports all that do not give what they expect.
#[track_caller]
fn check(cases: &[(&str, &str)], run: impl Fn(&str) -> String) {
    let failures: Vec<String> = cases
        .iter()
        .map(|&(input, expected)| (input, expected, run(input)))
        .filter(|(_, expected, actual)| expected != actual)
        .map(|(input, expected, actual)| {
            format!("{input}\n  expected {expected}\n  but got  {actual}")
        })
        .collect();
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}
