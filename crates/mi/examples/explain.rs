//! Embeds a rule base and explains its decisions: `cargo run --example explain`.

use mi::explain::Kind;
use mi::{Error, FromTerm, Prolog, Term, Why};

const RULES: &str = "
%#pred may_borrow(P) :: '@(P) may borrow a book'.
may_borrow(P) :- reader(P), loans(P, N), N < 3.

%#pred reader(P) :: '@(P) has a library card'.
%#pred loans(P, N) :: '@(P) has @(N) on loan'.
";

/// Stands for a look-up in the host's own database.
fn loans(arguments: &[Term]) -> Result<Vec<Vec<Term>>, Term> {
    let reader = String::from_term(&arguments[0]).ok_or(Term::atom("name_expected"))?;
    let count = if reader == "bob" { 3 } else { 1 };
    Ok(vec![vec![reader.into(), count.into()]])
}

fn main() -> Result<(), Error> {
    let mut prolog = Prolog::new();
    prolog.load_text(RULES)?;
    prolog.add_facts("reader", [["ann".into()], ["bob".into()]])?;
    prolog.define("loans", 2, loans)?;

    for name in ["ann", "bob", "cy"] {
        let why = prolog.query("may_borrow(Who)")?.bind("Who", name)?.why()?;
        println!("{}", why.explanation());
        if let Why::Fails(explanation) = &why {
            let steps = explanation.nodes.iter();
            let failed = steps.filter(|step| step.kind == Kind::Failed);
            let goals: Vec<_> = failed.map(|step| explanation.names.write(&step.goal)).collect();
            println!("as data, the goals that failed: {goals:?}\n");
        }
    }
    Ok(())
}
