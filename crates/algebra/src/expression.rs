//! Expressions, equations and formulas, and how they are printed.

use std::fmt;

use mi_term::Term;

/// An expression, an equation, a condition, or a formula made of them.
///
/// It displays as mathematics, and what it displays of an expression or an equation can be typed
/// back in. [`Expression::term`] gives it as Prolog.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expression(Term);

impl Expression {
    /// The rules mark an integer parameter as `int(N)`; outside them it is a letter like any other.
    pub(crate) fn new(term: Term) -> Self {
        Expression(term.fold(|term, mut args| match term {
            Term::Compound(_) if term.functor() == Some(("int", 1)) => {
                args.next().unwrap_or_else(|| term.clone())
            }
            Term::Compound(compound) => Term::compound(compound.name(), args),
            leaf => leaf.clone(),
        }))
    }

    /// The expression as a Prolog term, such as `ln(25/3)/ln(15)`.
    pub fn term(&self) -> &Term {
        &self.0
    }
}

/// How loosely a text holds together, tightest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Looseness {
    Primary,
    Power,
    Product,
    Sum,
    Relation,
    Qualified,
    Either,
}

struct Text(String, Looseness);

impl Text {
    fn within(&self, loosest: Looseness) -> String {
        if self.1 > loosest { format!("({})", self.0) } else { self.0.clone() }
    }

    /// After an operator, a leading minus needs brackets too.
    fn following(&self, loosest: Looseness) -> String {
        if self.0.starts_with('-') { format!("({})", self.0) } else { self.within(loosest) }
    }
}

/// A number to ten significant digits.
pub(crate) fn decimal(value: f64) -> String {
    let rounded: f64 = format!("{value:.9e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-5..1e10).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

fn text(term: &Term, args: &[Text]) -> Text {
    use Looseness::*;
    let Some((name, _)) = term.functor() else {
        let text = match term {
            Term::Str(words) => words.as_str().to_owned(),
            Term::Float(value) => decimal(*value),
            number => number.to_string(),
        };
        let looseness = if text.starts_with('-') { Product } else { Primary };
        return Text(text, looseness);
    };
    let relation = |a: &Text, symbol, b: &Text| Text(format!("{} {symbol} {}", a.0, b.0), Relation);
    let qualified = |formula: &Text, word, condition: &Text| {
        Text(format!("{}, {word} {}", formula.within(Qualified), condition.0), Qualified)
    };
    match (name, args) {
        ("-", [a]) => Text(format!("-{}", a.following(Product)), Product),
        ("+" | "-", [a, b]) => Text(format!("{} {name} {}", a.0, b.following(Product)), Sum),
        ("*" | "/", [a, b]) => {
            Text(format!("{}{name}{}", a.within(Product), b.following(Power)), Product)
        }
        ("^", [a, b]) => Text(format!("{}^{}", a.within(Primary), b.within(Primary)), Power),
        ("=" | ">" | "<", [a, b]) => relation(a, name, b),
        (">=", [a, b]) => relation(a, "≥", b),
        ("=<", [a, b]) => relation(a, "≤", b),
        ("\\=", [a, b]) => relation(a, "≠", b),
        (";", [a, b]) => {
            let [a, b] =
                [a, b].map(|f| if f.1 == Either { f.0.clone() } else { f.within(Relation) });
            Text(format!("{a}  or  {b}"), Either)
        }
        ("if" | "assuming", [condition, formula]) => qualified(formula, name, condition),
        ("where", [formula, change]) => qualified(formula, name, change),
        ("impossible", [condition]) => {
            Text(format!("no solution, since {} is false", condition.0), Qualified)
        }
        ("true", []) => Text("always true".to_owned(), Relation),
        ("false", []) => Text("no solution".to_owned(), Relation),
        (_, []) => Text(name.to_owned(), Primary),
        _ => {
            let args: Vec<&str> = args.iter().map(|arg| arg.0.as_str()).collect();
            Text(format!("{name}({})", args.join(", ")), Primary)
        }
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.fold(|term, args| text(term, args.as_slice())).0)
    }
}
