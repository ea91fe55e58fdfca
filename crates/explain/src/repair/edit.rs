//! The small edits to a clause that would undo a common slip.

use mi_term::{Atom, Indicator, Term};

use super::draft::Draft;
use super::vocabulary::Vocabulary;
use crate::replay::conjunction;
use crate::words::operands;

/// Each of a group is easily written for another.
const CONFUSED: [&[&str]; 7] = [
    &["=", "is", "==", "=:="],
    &["<", "=<", ">", ">="],
    &["=", "\\="],
    &["==", "\\=="],
    &["=:=", "=\\=", "\\="],
    &["+", "-"],
    &["/", "//"],
];
/// The functors whose arguments are not put in the wrong order, or not to any effect.
const UNORDERED: &str = r":- --> , ; | -> *-> . = \= == \== =:= =\= + * < > =< >=";
/// How many others a misplaced goal or argument is moved past.
const FURTHEST: usize = 3;

/// What an edit undoes. Of two that mend a clause equally well, the first here is named.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Slip {
    Name,
    GoalOrder,
    Operator,
    ArgumentOrder,
    Brackets,
    Number,
    Variable,
}

/// What looks wrong in a text, before anything runs.
pub(super) enum Sign {
    Singleton(Atom),
    LoneName(Atom),
}

/// Which of a clause's edits are worth trying.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Suspicion {
    /// Only those that do away with a sign.
    Signs,
    /// Also those to its head, which has matched no call.
    Head,
    Whole,
}

pub(super) struct Edit<'d> {
    pub(super) draft: &'d Draft,
    pub(super) slip: Slip,
    /// The one that it does away with.
    pub(super) sign: Option<Sign>,
    /// The whole clause after it.
    pub(super) text: Term,
    /// The part that it changes, before and after; or the two goals that change their order.
    pub(super) excerpts: [Term; 2],
}

/// A subterm, with the site around it and its position among that one's arguments.
struct Site<'t> {
    term: &'t Term,
    within: Option<(usize, usize)>,
}

fn sites(clause: &Term) -> Vec<Site<'_>> {
    let (mut sites, mut next) = (vec![Site { term: clause, within: None }], 0);
    while let Some(&Site { term, .. }) = sites.get(next) {
        let arguments = term.args().iter().enumerate();
        sites.extend(arguments.map(|(at, term)| Site { term, within: Some((next, at)) }));
        next += 1;
    }
    sites
}

/// Each term from a site out to the clause, before and after the site is given a new term.
fn outwards<'t>(sites: &[Site<'t>], site: usize, new: Term) -> Vec<(&'t Term, Term)> {
    let layers = std::iter::successors(Some((site, new)), |(site, new)| {
        let (outer, position) = sites[*site].within?;
        let mut arguments = sites[outer].term.args().to_vec();
        arguments[position] = new.clone();
        Some((outer, sites[outer].term.with_args(arguments)))
    });
    layers.map(|(site, new)| (sites[site].term, new)).collect()
}

/// None of them leaves more singletons than there were.
pub(super) fn edits<'d>(
    draft: &'d Draft,
    names: &Vocabulary,
    suspicion: Suspicion,
) -> Vec<Edit<'d>> {
    let is_suspect = suspicion != Suspicion::Signs;
    let body = |text: &Term| text.args_of(":-").map(|[_, body]| body.clone());
    let (sites, singletons) = (sites(&draft.term), draft.singletons(&draft.term));
    let mut edits = Vec::new();
    for (site, &Site { term, .. }) in sites.iter().enumerate() {
        let mut changes = respellings(term, names);
        if is_suspect || !singletons.is_empty() {
            changes.extend(variables(term, draft));
        }
        if is_suspect {
            changes.extend(
                [operators, argument_orders, brackets, numbers, goal_orders]
                    .iter()
                    .flat_map(|own| own(term)),
            );
        }
        for (slip, new) in changes {
            let layers = outwards(&sites, site, new);
            let text = layers[layers.len() - 1].1.clone();
            let left = draft.singletons(&text);
            let gone = singletons.iter().find(|own| !left.contains(own));
            let sign = match slip {
                Slip::Name => term.indicator().map(|own| Sign::LoneName(own.name)),
                _ => gone
                    .filter(|_| left.len() < singletons.len())
                    .map(|&own| Sign::Singleton(own.clone())),
            };
            let is_worthwhile = sign.is_some()
                || suspicion == Suspicion::Whole
                || suspicion == Suspicion::Head && body(&text) == body(&draft.term);
            if is_worthwhile && left.len() <= singletons.len() {
                edits.push(Edit { draft, slip, sign, text, excerpts: excerpts(slip, &layers) });
            }
        }
    }
    edits
}

/// Enough around a change to find it by, which is the goal or the head unless that is long.
fn excerpts(slip: Slip, layers: &[(&Term, Term)]) -> [Term; 2] {
    const MOST_SUBTERMS: usize = 24;
    if slip == Slip::GoalOrder {
        let pairs = operands(layers[0].0, ",").zip(operands(&layers[0].1, ","));
        let moved: Vec<_> = pairs.filter(|(old, new)| old != new).map(|(old, _)| old).collect();
        if let [first, .., last] = moved[..] {
            return [first.clone(), last.clone()];
        }
    }
    let is_part = |(old, _): &&(&Term, Term)| {
        !matches!(old.functor(), Some((":-" | "-->" | "," | ";" | "->" | "*->", 2)))
            && old.subterms().nth(MOST_SUBTERMS).is_none()
    };
    let (old, new) = layers[1..].iter().take_while(is_part).last().unwrap_or(&layers[0]);
    [(*old).clone(), new.clone()]
}

type Changes = Vec<(Slip, Term)>;

fn renamed(term: &Term, name: impl Into<Atom>) -> Term {
    Term::compound(name, term.args().to_vec())
}

fn respellings(term: &Term, names: &Vocabulary) -> Changes {
    let Some(Indicator { name, .. }) = term.indicator() else { return Vec::new() };
    names.corrections(&name).map(|other| (Slip::Name, renamed(term, other.clone()))).collect()
}

/// Another variable for a variable, or for an atom that lacks only its capital.
fn variables(term: &Term, draft: &Draft) -> Changes {
    const MOST_NAMED: usize = 20;
    let mut all = draft.term.variables();
    all.retain(|&own| draft.name(own).is_some());
    if all.len() > MOST_NAMED {
        return Vec::new();
    }
    let fits = |name: &Atom| match term {
        Term::Atom(own) => own.as_str().eq_ignore_ascii_case(name.as_str()),
        _ => matches!(term, Term::Var(_)),
    };
    let others = all.into_iter().filter(|&own| draft.name(own).is_some_and(fits)).map(Term::Var);
    others.filter(|other| other != term).map(|other| (Slip::Variable, other)).collect()
}

fn operators(term: &Term) -> Changes {
    let Some((name, 2)) = term.functor() else { return Vec::new() };
    let others = CONFUSED.into_iter().filter(|group| group.contains(&name)).flatten();
    // Nearly any error in arithmetic would go away if nothing were evaluated.
    let differs = |own: &&&str| **own != name && (name, **own) != ("is", "=");
    others.filter(differs).map(|&own| (Slip::Operator, renamed(term, own))).collect()
}

fn argument_orders(term: &Term) -> Changes {
    let is_ordered = |(name, _)| !UNORDERED.split(' ').any(|own| own == name);
    let arguments = if term.functor().is_some_and(is_ordered) { term.args() } else { &[] };
    let pairs = (0..arguments.len())
        .flat_map(|later| (later.saturating_sub(FURTHEST)..later).map(move |first| (first, later)));
    let swap = |(first, later)| {
        let mut swapped = arguments.to_vec();
        swapped.swap(first, later);
        (swapped != arguments).then(|| (Slip::ArgumentOrder, term.with_args(swapped)))
    };
    pairs.filter_map(swap).collect()
}

/// `X` in place of `[X]`, which also turns `[H, T]` into `[H|T]`.
fn brackets(term: &Term) -> Changes {
    match term.args_of(".") {
        Some([only @ Term::Var(_), tail]) if *tail == Term::nil() => {
            vec![(Slip::Brackets, only.clone())]
        }
        _ => Vec::new(),
    }
}

fn numbers(term: &Term) -> Changes {
    let near = [-1, 1].into_iter().filter_map(|step| term.as_i64()?.checked_add(step));
    near.map(|own| (Slip::Number, Term::int(own))).collect()
}

/// A later goal of a conjunction moved before the first.
fn goal_orders(term: &Term) -> Changes {
    let goals = Vec::from_iter(operands(term, ",").cloned());
    let hastened = |later: usize| {
        let mut goals = goals.clone();
        goals[..=later].rotate_right(1);
        (Slip::GoalOrder, conjunction(goals))
    };
    (1..goals.len().min(FURTHEST + 1)).map(hastened).collect()
}
