//! The built-ins that α defines by clauses.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use mi_term::{Indicator, Reader, Syntax, Term};

/// The head and body of each clause, by predicate.
static PRELUDE: LazyLock<BTreeMap<Indicator, Vec<(Term, Term)>>> = LazyLock::new(|| {
    let mut predicates = BTreeMap::<_, Vec<_>>::default();
    let (mut reader, syntax) = (Reader::new(include_str!("prelude.pl")), Syntax::default());
    while let Some(sentence) = reader.read(&syntax) {
        let clause = sentence.expect("the prelude is well formed").term;
        let (head, body) = match clause.args_of(":-") {
            Some([head, body]) => (head.clone(), body.clone()),
            None => (clause, Term::atom("true")),
        };
        let indicator = head.indicator().expect("the prelude's heads are callable");
        predicates.entry(indicator).or_default().push((head, body));
    }
    predicates
});

pub(super) fn clauses(predicate: &Indicator) -> Option<&'static [(Term, Term)]> {
    PRELUDE.get(predicate).map(Vec::as_slice)
}

/// What a program may call, leaving out the helpers.
pub(super) fn public() -> impl Iterator<Item = &'static Indicator> {
    PRELUDE.keys().filter(|predicate| !predicate.name.as_str().starts_with('$'))
}
