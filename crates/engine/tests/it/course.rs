//! The programs in `programs/course` print what SWI-Prolog 9 prints, which is in their `.out` files.

use std::sync::Arc;

use mi_engine::{Host, Limits, Machine, Program, Source, Transcript};

use crate::support::{Watcher, files, result};

fn check(mut machine: Machine) {
    let mut failures = Vec::new();
    for path in files("../../programs/course", "pl") {
        let transcript = Arc::new(Transcript::default());
        let program =
            Program::default().with_host(Host::default().with_console(transcript.clone()));
        let loaded = machine.load(program, [Source::from_file(&path).unwrap()], &Limits::default());
        let ended = match loaded.into_program() {
            Ok(program) => result(&mut machine, &program, "once(main)", &Limits::default()),
            Err(error) => error.to_string(),
        };
        let (printed, expected) =
            (transcript.take(), std::fs::read_to_string(path.with_extension("out")).unwrap());
        if ended != "true" || printed != expected {
            let difference = printed
                .lines()
                .zip(expected.lines())
                .find(|(printed, expected)| printed != expected);
            failures
                .push(format!("{}: {ended}; (printed, expected): {difference:?}", path.display()));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn plain() {
    check(Machine::new());
}

#[test]
fn watched() {
    check(Machine::new().with(Watcher));
}
