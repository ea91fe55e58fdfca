//! The instructions of the lean U, and how they are written as terms.

use mi_term::Term;

/// A step from one stack to the next. `u.pl` defines each in one line.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Instruction {
    /// Brings the item at this depth, which is at least 1, to the top.
    Dig(usize),
    Open,
    Close,
    Head,
    Tail,
    Unary,
    /// `Open`, `Dig(2)`, `Unary` and `Dig(1)` in one.
    Peel,
    Make,
    Univ,
    Const(Term),
    Fresh,
    Copy,
    Drop,
    Same,
    Wrap,
    Enter,
    Call(usize),
    Once(usize),
}

/// Which of U's three predicates defines an instruction.
#[derive(Clone, Copy)]
enum Tier {
    Run,
    More,
    Rare,
}

impl Tier {
    fn code(self, name: &str, operand: Term) -> Term {
        let prefixes: &[&str] = match self {
            Tier::Run => &[],
            Tier::More => &["more"],
            Tier::Rare => &["rare", "more"],
        };
        let code = Term::compound(name, [operand]);
        prefixes.iter().fold(code, |code, prefix| Term::compound(*prefix, [code]))
    }
}

impl Instruction {
    /// The code that runs this instruction and then `next`.
    pub(super) fn before(self, next: Term) -> Term {
        use Tier::{More, Rare, Run};
        match self {
            Self::Head => Run.code("head", next),
            Self::Tail => Run.code("tail", next),
            Self::Peel => Run.code("peel", next),
            Self::Dig(1) => Run.code("dig1", next),
            Self::Dig(2) => Run.code("dig2", next),
            Self::Dig(3) => More.code("dig3", next),
            Self::Dig(4) => More.code("dig4", next),
            Self::Open => More.code("open", next),
            Self::Unary => More.code("unary", next),
            Self::Close => More.code("close", next),
            Self::Dig(depth) => {
                Rare.code("dig", Term::cons(Term::list(vec![Term::nil(); depth]), next))
            }
            Self::Make => Rare.code("make", next),
            Self::Univ => Rare.code("univ", next),
            Self::Const(value) => Rare.code("const", Term::cons(value, next)),
            Self::Fresh => Rare.code("fresh", next),
            Self::Copy => Rare.code("copy", next),
            Self::Drop => Rare.code("drop", next),
            Self::Same => Rare.code("same", next),
            Self::Wrap => Rare.code("wrap", next),
            Self::Enter => Rare.code("enter", next),
            Self::Call(callee) => Rare.code("call", Term::cons(Term::var(callee), next)),
            Self::Once(callee) => Rare.code("once", Term::cons(Term::var(callee), next)),
        }
    }

    /// Appends this instruction, merged with those before it where fewer do the same.
    pub(super) fn append_to(self, code: &mut Vec<Instruction>) {
        code.push(self);
        match code[..] {
            [.., Self::Open, Self::Dig(2), Self::Unary] => {
                code.truncate(code.len() - 3);
                code.extend([Self::Peel, Self::Dig(1)]);
            }
            [.., Self::Peel, Self::Dig(1), Self::Dig(1)] => code.truncate(code.len() - 2),
            _ => {}
        }
    }
}

/// The code that succeeds.
pub(super) fn done() -> Term {
    Tier::Rare.code("done", Term::nil())
}

/// The code that runs `first`, and `second` on backtracking.
pub(super) fn or(first: Term, second: Term) -> Term {
    Tier::Run.code("or", Term::cons(first, second))
}

/// The code that tries each `[Name|Code]` in turn: it replaces `Name(X)` on top of the stack by `X`
/// and runs `Code`. With no cases it fails.
pub(super) fn switch(cases: Vec<Term>) -> Term {
    Tier::Run.code("switch", Term::list(cases))
}
