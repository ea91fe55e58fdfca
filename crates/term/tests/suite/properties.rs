//! Properties over generated terms and texts. The seed is fixed.

use mi_term::Specifier::{Fx, Fy, Xf, Xfx, Xfy, Yf, Yfx};
use mi_term::{Dialect, DoubleQuotes, Reader, Spacing, Syntax, Term, Writer};
use mi_term::{decode, read_number, read_term, sentence_end};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

const NAMES: &[&str] = &[
    "a", "e", "x", "A", "a b", "", "-", "-", "+", "*", "/", "^", "=", ":-", "\\+", ",", "|", ";",
    "!", ".", "..", "[]", "{}", "mod", "dynamic", "askable", "::", "$", "→",
];

const FRAGMENTS: &[&str] = &[
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "'",
    "\"",
    "`",
    "\\",
    " ",
    " ",
    "\n",
    ". ",
    "%",
    "/*",
    "*/",
    "0'",
    "0",
    "1",
    "16'",
    "1.0",
    "Inf",
    "_",
    "\\x",
    "\\u",
    "\\c",
    "é",
    "“",
    "\u{a0}",
    "\0",
    "f(",
    "#!",
    "99999999999999999999",
];

fn name() -> impl Strategy<Value = String> {
    prop_oneof![9 => select(NAMES).prop_map(String::from), 1 => vec(any::<char>(), 0..3).prop_map(String::from_iter)]
}

fn term() -> impl Strategy<Value = Term> {
    let leaf = prop_oneof![
        6 => name().prop_map(Term::atom),
        1 => name().prop_map(Term::string),
        3 => (-2..20_i64).prop_map(Term::int),
        1 => any::<i128>().prop_map(|value| crate::term(&value.to_string())),
        1 => any::<f64>().prop_map(Term::Float),
        1 => Just(Term::var(0)),
    ];
    leaf.prop_recursive(5, 24, 2, |inner| {
        prop_oneof![
            8 => (name(), vec(inner.clone(), 1..3)).prop_map(|(name, args)| Term::compound(name, args)),
            1 => vec(inner, 0..4).prop_map(Term::list),
        ]
    })
}

/// Either dialect, with more operators whose priorities often tie.
fn syntax() -> impl Strategy<Value = Syntax> {
    let priority = select(&[0, 1, 200, 200, 700, 999, 1000, 1200][..]);
    let operator = (priority, select(&[Fx, Fy, Xf, Xfx, Xfy, Yf, Yfx][..]), select(NAMES));
    (select(&[Dialect::Swi, Dialect::Iso][..]), vec(operator, 0..20)).prop_map(
        |(dialect, operators)| {
            let mut syntax = Syntax { double_quotes: DoubleQuotes::String, ..Syntax::new(dialect) };
            for (priority, specifier, name) in operators {
                // Some are refused, which leaves the table as it was.
                syntax.operators.define(priority, specifier, &name.into()).ok();
            }
            syntax
        },
    )
}

fn text() -> impl Strategy<Value = String> {
    vec(prop_oneof![select(FRAGMENTS).prop_map(String::from), name()], 0..16)
        .prop_map(|parts| parts.concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1972),
        failure_persistence: None,
        cases: ProptestConfig::default().cases.max(10_000),
        ..ProptestConfig::default()
    })]

    #[test]
    fn quoted_output_reads_back(term in term(), syntax in syntax()) {
        let quoted = Writer::new(&syntax).quoted(true);
        for writer in [quoted, quoted.ignore_ops(true), quoted.spacing(Spacing::NextArgument)] {
            let text = writer.text(&term);
            let read = read_term(&text, &syntax).map(|sentence| sentence.term);
            prop_assert_eq!(read.as_ref(), Ok(&term), "written as {}", text);
        }
    }

    #[test]
    fn any_text_is_read_to_its_end(text in text(), syntax in syntax()) {
        let mut reader = Reader::new(&text).with_spans();
        let mut offset = 0;
        while let Some(result) = reader.read(&syntax) {
            prop_assert!(reader.offset() > offset);
            offset = reader.offset();
            let spans = match &result {
                Ok(sentence) => sentence.subterm_spans().iter().map(|&(_, span)| span).collect(),
                Err(error) => vec![error.span],
            };
            prop_assert!(spans.iter().all(|span| text.get(span.range()).is_some()));
        }
        prop_assert_eq!(reader.offset(), text.len());
        prop_assert!(sentence_end(&text).is_none_or(|end| text[..end].ends_with('.')));
        if let Ok(number) = read_number(&text, syntax.dialect) {
            prop_assert!(matches!(number, Term::Int(_) | Term::Float(_)));
        }
    }

    #[test]
    fn decoded_text_is_clean(bytes in vec(prop_oneof![any::<u8>(), select(&b"\0\r\n\xff\xfea"[..])], 0..12)) {
        if let Ok(decoded) = decode(&bytes) {
            prop_assert!(!decoded.text.contains(['\r', '\0']));
        }
    }
}
