//! Whatever can be read from a damaged text is written so that it reads back.

use mi_term::{Reader, Term, Writer, read_term};
use mi_testkit::mutations;

use crate::{iso, swi};

const SAMPLES: &[&str] = &[
    "p(X, [a, b|T]) :- \\+ q(X), ( X = - 1 -> ! ; r({T}) ). ",
    "x(0'a, 0x1F, 2'101, 1.5e-3, 1_000, 1.0Inf, -(-(1)), 1 - -1, 123456789012345678901). ",
    r#"y('it''s\n', '\x41\\101\', "a\"b\u00e9", `c`, é, '[]', '{}'(a)). "#,
    ":- dynamic a/1, (-)/2. % note\n/* more */ f(:-, (:-), - - a, \\ (a, b), (a :- b), *). ",
    "0.5::s --> [], a:b:c, 2 ** 3 ^ 4, (a | b), f(;, '|'). ",
];

#[test]
fn damaged_texts_read_back() {
    let anonymous = |term: &Term| term.map_variables(|_| Term::var(0));
    let mut accepted = 0;
    for syntax in [swi(), iso()] {
        for text in mutations(SAMPLES, 10_000) {
            let mut reader = Reader::new(&text);
            for sentence in std::iter::from_fn(|| reader.read(&syntax)).flatten() {
                let written = Writer::writeq(&syntax).text(&sentence.term);
                let read = read_term(&written, &syntax).map(|again| anonymous(&again.term));
                assert_eq!(read, Ok(anonymous(&sentence.term)), "{text} written as {written}");
                accepted += 1;
            }
        }
    }
    assert!(accepted > 2000, "{accepted}");
}
