//! The tests of both pairs. All three interpreters are in reach here, so their shared tests are too.

mod coding;
mod generated;
mod interpreters;
mod specializing;
mod towers;

use mi_engine::{End, Interpreter, Limits, Program, Query};

/// Each answer, and then how the search ended unless it was simply exhausted.
fn transcript(
    interpreter: &mut dyn Interpreter,
    program: &str,
    goal: &str,
    limits: Limits,
) -> Vec<String> {
    let program = Program::from_text(program).unwrap();
    let query = Query::parse(goal, program.syntax()).unwrap().with_limits(limits);
    let mut answers = interpreter.solve(&program, &query);
    let mut lines: Vec<String> = answers.by_ref().map(|answer| answer.to_string()).collect();
    match answers.finish().end {
        End::Exhausted => {}
        End::Limit(limit) => lines.push(limit.to_string()),
        End::Error(exception) => {
            let ball = exception.ball.map_variables(|_| mi_term::Term::atom("any"));
            lines.push(match ball.args_of("error") {
                Some([formal, _]) if formal.functor() == Some(("unsupported", 1)) => {
                    exception.to_string()
                }
                Some([formal, _]) => format!("error {formal}"),
                None => format!("throw {ball}"),
            });
        }
        other => panic!("{goal} ended with {other:?}"),
    }
    lines
}

fn answers(interpreter: &mut dyn Interpreter, program: &str, goal: &str) -> Vec<String> {
    transcript(interpreter, program, goal, Limits::default())
}
