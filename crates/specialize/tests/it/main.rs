//! Tests of the partial evaluator.

mod cases;
mod generated;

use std::sync::Arc;

use mi_engine::{End, Host, Interpreter, Limits, Machine, Program, Query, Transcript};
use mi_specialize::{Listing, Specializing, specialize};

/// The first answers with what was written before each, and how the search ended.
fn behaviour(interpreter: &mut dyn Interpreter, program: &Program, goal: &str) -> Vec<String> {
    let console = Arc::new(Transcript::default());
    let program = program.clone().with_host(Host::default().with_console(console.clone()));
    let query = Query::parse(goal, program.syntax()).unwrap();
    let mut search = interpreter.solve(&program, &query.with_limits(Limits::default().with_max_calls(1_000_000)));
    let mut seen: Vec<_> = search.by_ref().take(200).map(|answer| format!("{}{answer}", console.take())).collect();
    let end = match search.finish().end {
        End::Error(exception) => match exception.ball.args_of("error") {
            Some([formal, _]) => format!("error {}", formal.map_variables(|_| "_".into())),
            None => format!("ball {}", exception.ball.map_variables(|_| "_".into())),
        },
        other => format!("{other:?}"),
    };
    seen.push(console.take() + &end);
    seen
}

fn listing(program: &Program, goal: &str) -> Listing {
    specialize(program, &Query::parse(goal, program.syntax()).unwrap()).unwrap().listing()
}

/// Checks the printed program on each instance of a goal, and the interpreter too. Returns the former.
fn check(text: &str, goal: &str, instances: &[&str]) -> Listing {
    let program = Program::from_text(text).unwrap();
    let listing = listing(&program, goal);
    let context = format!("{text}\n?- {goal}.\n\n{}", listing.text);
    let residual = Program::from_text(&listing.text).unwrap_or_else(|error| panic!("{error}\n{context}"));
    for instance in instances {
        let expected = behaviour(&mut Machine::new(), &program, instance);
        assert_eq!(behaviour(&mut Machine::new(), &residual, instance), expected, "{instance} in\n{context}");
        let wrapped = behaviour(&mut Specializing::new(Machine::new()), &program, instance);
        assert_eq!(wrapped, expected, "{instance}, specialised as it is asked, in\n{context}");
    }
    listing
}
