//! The calls that a clause's body can make, seen through control constructs and meta-calls.

use mi_term::{Indicator, Term};

/// How the calls under a meta-predicate add up.
#[derive(Clone, Copy)]
pub(super) enum Join {
    /// Each is made once.
    Sequence,
    /// One of them is made.
    Alternatives,
    /// They may be made many times.
    Repetition,
}

/// One goal of a body, in prefix order.
#[derive(Clone, Copy)]
pub(super) enum Part<P> {
    Call(P),
    /// A meta-predicate, which is pure if the so many goals that follow are.
    Join(Join, usize),
}

/// The predicates that a body's goals name.
pub(super) trait Scope {
    type Predicate: Copy;

    /// The predicate that a name stands for, and whether it belongs to the library. A closure is
    /// looked up in the program, even if a library clause holds it.
    fn resolve(&mut self, name: Indicator, is_closure: bool) -> (Self::Predicate, bool);
}

/// The goal arguments of a meta-predicate, each with the number of arguments that it will be given.
fn goal_arguments(name: &str, arity: usize) -> Option<(Join, Vec<(usize, usize)>)> {
    use Join::{Alternatives, Repetition, Sequence};
    Some(match (name, arity) {
        ("," | "->" | "*->", 2) => (Sequence, vec![(0, 0), (1, 0)]),
        (";" | "|", 2) => (Alternatives, vec![(0, 0), (1, 0)]),
        ("\\+" | "not" | "once" | "ignore", 1) => (Sequence, vec![(0, 0)]),
        ("call", 1..) => (Sequence, vec![(0, arity - 1)]),
        ("catch", 3) => (Sequence, vec![(0, 0), (2, 0)]),
        ("throw", 1) => (Sequence, vec![]),
        (":", 2) | ("^", 2) => (Sequence, vec![(1, 0)]),
        ("phrase", 2 | 3) => (Sequence, vec![(0, 2)]),
        ("forall", 2) => (Repetition, vec![(0, 0), (1, 0)]),
        ("findall", 3 | 4) | ("bagof" | "setof" | "aggregate" | "aggregate_all", 3) => {
            (Repetition, vec![(1, 0)])
        }
        ("aggregate" | "aggregate_all", 4) => (Repetition, vec![(2, 0)]),
        ("maplist" | "foldl" | "scanl" | "convlist", 2..) => (Repetition, vec![(0, arity - 1)]),
        ("include" | "exclude", 3) | ("partition", 4) => (Repetition, vec![(0, 1)]),
        ("partition", 6) => (Repetition, vec![(0, 2)]),
        ("predsort", 3) => (Repetition, vec![(0, 3)]),
        _ => return None,
    })
}

/// The body of `Parameters>>Body`, with the number of arguments that are left for it.
fn lambda_body(goal: &Term, extra: usize) -> Option<(Join, Vec<(usize, usize)>)> {
    let [head, _] = goal.args_of(">>")?;
    let parameters = head.args_of("/").map_or(head, |[_, parameters]| parameters).as_list()?;
    Some((Join::Sequence, vec![(1, extra.checked_sub(parameters.len())?)]))
}

/// The function that makes an arithmetic goal differ from one run to the next, if it has one.
fn chance_in(goal: &Term) -> Option<Indicator> {
    let is_chance = |term: &&Term| {
        matches!(
            term.functor(),
            Some(("random", 0 | 1) | ("random_float" | "cputime" | "realtime", 0))
        )
    };
    let is_arithmetic =
        matches!(goal.functor()?, ("is" | "<" | ">" | "=<" | ">=" | "=:=" | "=\\=", 2));
    is_arithmetic.then(|| goal.subterms().find(is_chance)?.indicator())?
}

/// The parts of a body, and whatever makes it impure besides the predicates that it calls.
pub(super) fn parts<S: Scope>(
    body: &Term,
    scope: &mut S,
) -> (Vec<Part<S::Predicate>>, Option<Indicator>) {
    let (mut parts, mut impurity) = (Vec::new(), None);
    let mut pending = vec![(Some(body), 0, false)];
    while let Some((goal, extra, is_closure)) = pending.pop() {
        let Some((goal, (name, given))) = goal.and_then(|goal| Some((goal, goal.functor()?)))
        else {
            parts.push(Part::Join(Join::Sequence, 0));
            impurity = impurity.or(Some(Indicator::new("call", 1 + extra)));
            continue;
        };
        impurity = impurity.or_else(|| chance_in(goal));
        let (predicate, is_library) =
            scope.resolve(Indicator::new(name, given + extra), is_closure);
        let meta = || goal_arguments(name, given + extra).or_else(|| lambda_body(goal, extra));
        let Some((join, goals)) = is_library.then(meta).flatten() else {
            parts.push(Part::Call(predicate));
            continue;
        };
        parts.push(Part::Join(join, goals.len()));
        let is_inline = matches!(
            name,
            "," | ";" | "->" | "*->" | "\\+" | "once" | "ignore" | "forall" | "findall"
        );
        let argument =
            |(position, extra)| (goal.args().get(position), extra, is_closure || !is_inline);
        pending.extend(goals.into_iter().rev().map(argument));
    }
    (parts, impurity)
}

/// How many calls to some predicates one run of a body can make: 0, 1 or 2, which stands for more.
pub(super) fn most_calls<P: Copy>(parts: &[Part<P>], counts: impl Fn(P) -> bool) -> usize {
    let mut done: Vec<usize> = Vec::new();
    for &part in parts.iter().rev() {
        let calls = match part {
            Part::Call(predicate) => usize::from(counts(predicate)),
            Part::Join(join, goals) => {
                let goals = done.drain(done.len() - goals..);
                match join {
                    Join::Sequence => goals.sum(),
                    Join::Alternatives => goals.max().unwrap_or(0),
                    Join::Repetition => 2 * goals.sum::<usize>(),
                }
            }
        };
        done.push(calls.min(2));
    }
    done.pop().unwrap_or(0)
}
