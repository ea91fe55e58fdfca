//! Streams on real files, in a temporary folder, and on a console that has input.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};
use std::{fs, io};

use mi_engine::{Channel, Console, Host, Limits, Machine, Program, Source};
use mi_term::Term;

use crate::support::result;

/// Loads `directives` and runs `goal`. In both, `FILE` names a file that starts with `before`.
fn check(before: &[u8], directives: &str, goal: &str, expected: &str, after: Option<&[u8]>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("data");
    fs::write(&path, before).unwrap();
    let name = Term::atom(path.to_str().unwrap()).to_string();
    let (mut machine, limits) = (Machine::new(), Limits::default());
    let program = Program::default().with_host(Host::default().with_files());
    let source = Source::new("directives", &directives.replace("FILE", &name));
    let program = machine.load(program, [source], &limits).into_program().unwrap();
    let found = result(&mut machine, &program, &goal.replace("FILE", &name), &limits);
    assert_eq!(found.replace(&name, "FILE"), expected, "{goal}");
    assert_eq!(fs::read(&path).ok().as_deref(), after, "{goal}");
}

#[test]
fn files_are_read_as_people_save_them() {
    let encodings: [&[u8]; 4] = [
        "é.\nb\n".as_bytes(),
        "\u{feff}é.\r\nb\r\n".as_bytes(),
        b"\xe9.\rb\r",
        b"\xff\xfe\xe9\0.\0\n\0b\0\n\0",
    ];
    for bytes in encodings {
        let goal = "open(FILE, read, _S), read(_S, T), read_string(_S, _, Rest)";
        check(bytes, "", goal, r#"T = é, Rest = "\nb\n""#, Some(bytes));
    }
}

#[test]
fn reading() {
    let bytes = b"a.\r\n";
    for (goal, expected) in [
        ("read_file_to_terms(FILE, Ts, []), size_file(FILE, N)", "Ts = [a], N = 4"),
        ("see(FILE), get_char(A), see(user), see(FILE), get_char(B), seen", "A = a, B = '.'"),
        ("open(FILE, read, _S, [type(binary)]), skip(_S, '.'), get_byte(_S, B)", "B = 13"),
        ("open(FILE, read, _S), stream_property(_S, file_name(F))", "F = FILE"),
        (
            "open(FILE, read, _S, [eof_action(error)]), read(_S, _), read(_S, _), read(_S, _)",
            "error: permission_error(input,past_end_of_stream,'$stream'(3))",
        ),
        (
            "open(FILE, read, _, [alias(a)]), open(FILE, write, _, [alias(a)])",
            "error: permission_error(open,source_sink,alias(a))",
        ),
    ] {
        check(bytes, "", goal, expected, Some(bytes));
    }
}

#[test]
fn writing() {
    let cases: [(&str, &str, &[u8]); 6] = [
        ("tell(FILE), writeq('É'), told, write(console)", "true", "'É'".as_bytes()),
        ("open(FILE, append, _S), format(_S, '~w~n', [er]), close(_S)", "true", b"older\n"),
        ("open(FILE, write, _S, [type(binary)]), put_byte(_S, 255), close(_S)", "true", b"\xff"),
        ("tell(FILE), write(kept), halt", "Halt(0)", b"kept"),
        (
            "open(FILE, write, _S), stream_property(_S, position(_P)), write(_S, abc), \
             set_stream_position(_S, _P), write(_S, x)",
            "true",
            b"xbc",
        ),
        (
            "open(FILE, write, _S, [encoding(iso_latin_1)]), write(_S, λ)",
            "error: representation_error(character)",
            b"",
        ),
    ];
    for (goal, expected, after) in cases {
        check(b"old", "", goal, expected, Some(after));
    }
}

#[test]
fn a_query_uses_the_stream_of_a_directive() {
    let directives = ":- open(FILE, write, _, [alias(log)]), write(log, a).";
    check(b"", directives, "write(log, b)", "true", Some(b"ab"));
}

#[test]
fn a_deleted_file_is_gone() {
    let goal = "exists_file(FILE), delete_file(FILE), \\+ exists_file(FILE), see(FILE)";
    check(b"", "", goal, "error: existence_error(source_sink,FILE)", None);
}

/// Keeps what a terminal would show: the output that has been flushed, and each line as it is typed.
#[derive(Default)]
struct Typist {
    lines: Mutex<VecDeque<&'static str>>,
    buffered: Mutex<String>,
    screen: Mutex<String>,
}

impl Console for Typist {
    fn write(&self, _: Channel, text: &str) -> io::Result<()> {
        self.buffered.lock().unwrap().push_str(text);
        Ok(())
    }

    fn flush(&self) -> io::Result<()> {
        self.screen.lock().unwrap().push_str(&std::mem::take(&mut *self.buffered.lock().unwrap()));
        Ok(())
    }

    fn read_line(&self) -> io::Result<Option<String>> {
        let line = self.lines.lock().unwrap().pop_front();
        self.screen.lock().unwrap().extend(line);
        Ok(line.map(String::from))
    }
}

#[test]
fn the_console_is_read_by_the_line_after_a_flush() {
    for (typed, goal, expected, screen) in [
        (
            "f(a,\nb). c.\nunread.\n",
            "write('? '), read(A), read(B)",
            "A = f(a,b), B = c",
            "? f(a,\nb). c.\n",
        ),
        ("a\r\n", "read_line_to_string(user_input, A), get_code(B)", r#"A = "a", B = -1"#, "a\r\n"),
        ("p(1).\nend_of_file.\nx.\n", "[user], p(X)", "X = 1", "p(1).\nend_of_file.\n"),
        (
            "",
            "catch(_ is 1/0, _E, print_message(warning, _E)), ttyflush",
            "true",
            "warning: division by zero\n",
        ),
    ] {
        let lines = Mutex::new(typed.split_inclusive('\n').collect());
        let typist = Arc::new(Typist { lines, ..Typist::default() });
        let program = Program::default().with_host(Host::default().with_console(typist.clone()));
        assert_eq!(result(&mut Machine::new(), &program, goal, &Limits::default()), expected);
        assert_eq!(*typist.screen.lock().unwrap(), screen);
    }
}
