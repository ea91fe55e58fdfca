//! Exact integer arithmetic.

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest};
use mi_term::Term;

use super::interrupt::{Interrupt, Step};
use super::substitution::Substitution;

/// The atoms that the machine can evaluate. For any other, the type error is the right answer.
const CONSTANTS: &str = "pi e inf infinite nan epsilon max_integer min_integer max_tagged_integer \
                         min_tagged_integer random random_float cputime realtime";

pub(super) fn evaluate(expression: &Term, substitution: &mut Substitution) -> Step<IBig> {
    let value = substitution.resolve(expression)?.fold(|term, operands| {
        // `[X]` is evaluable, and its `[]` is not.
        if term.args_of::<2>(".").is_some() {
            return Err(Interrupt::refuse("expression", term));
        }
        let operands = operands.collect::<Step<Vec<IBig>>>()?;
        match (term, term.indicator()) {
            (Term::Int(value), _) => Ok(value.as_big().clone()),
            (Term::Var(_), _) => Err(Interrupt::expected("evaluable", term)),
            (Term::Atom(name), Some(atom)) if !CONSTANTS.split(' ').any(|known| *name == known) => {
                Err(Interrupt::about("type_error", "evaluable", &atom))
            }
            (_, function) => function
                .and_then(|function| apply(function.name.as_str(), &operands))
                .unwrap_or_else(|| Err(Interrupt::refuse("expression", term))),
        }
    })?;
    substitution.bytes += value.bit_len() / 8;
    Ok(value)
}

fn apply(function: &str, operands: &[IBig]) -> Option<Step<IBig>> {
    Some(Ok(match (function, operands) {
        ("+", [x]) => x.clone(),
        ("-", [x]) => -x,
        ("abs", [x]) => x.abs(),
        ("+", [x, y]) => x + y,
        ("-", [x, y]) => x - y,
        ("*", [x, y]) => x * y,
        ("min", [x, y]) => x.min(y).clone(),
        ("max", [x, y]) => x.max(y).clone(),
        ("//" | "rem" | "mod", [_, y]) if y.is_zero() => {
            let formal = Term::compound("evaluation_error", [Term::atom("zero_divisor")]);
            return Some(Err(Interrupt::Error(formal)));
        }
        ("//", [x, y]) => x / y,
        ("rem", [x, y]) => x % y,
        ("mod", [x, y]) => (x % y + y) % y,
        _ => return None,
    }))
}
