//! The term type, its constructors and its accessors.

use std::sync::Arc;

use dashu_int::IBig;
use dashu_int::ops::Gcd;
use smallvec::SmallVec;

use crate::{Atom, Indicator, Integer};

/// A variable, known by its number. Its name, if any, is kept by the [`Sentence`](crate::Sentence).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(usize);

impl Var {
    /// The variable with this number.
    #[inline]
    pub const fn new(index: usize) -> Self {
        Var(index)
    }

    /// The variable's number.
    #[inline]
    pub const fn index(self) -> usize {
        self.0
    }
}

/// A finite, immutable Prolog term. Clones share their subterms.
///
/// A list is made of `'.'/2` and the atom `[]`, and `{X}` is `'{}'(X)`. Two terms are equal when they
/// have the same structure and the same variables; floats are equal when their bits are.
/// [`Display`](std::fmt::Display) writes as `writeq/1` does with the default operators.
#[derive(Clone)]
pub enum Term {
    /// A variable.
    Var(Var),
    /// An atom.
    Atom(Atom),
    /// An integer.
    Int(Integer),
    /// A floating-point number.
    Float(f64),
    /// A string.
    Str(Atom),
    /// A name with its arguments, or a [rational number](Term::rational).
    Compound(Compound),
}

/// A name with its arguments. Build one with [`Term::compound`].
///
/// Two kinds have no arguments: [`f()`](Term::empty_compound), and a
/// [rational number](Term::rational), whose name is its text, such as `1r3`.
#[derive(Clone)]
pub struct Compound(Arc<Node>);

struct Node {
    name: Atom,
    parts: Parts,
}

enum Parts {
    Arguments(SmallVec<[Term; 2]>),
    /// A numerator and a denominator above 1, in lowest terms.
    Ratio(Box<(Integer, Integer)>),
}

impl Compound {
    /// The name.
    #[inline]
    pub fn name(&self) -> &Atom {
        &self.0.name
    }

    /// The arguments.
    #[inline]
    pub fn args(&self) -> &[Term] {
        match &self.0.parts {
            Parts::Arguments(args) => args,
            Parts::Ratio(_) => &[],
        }
    }

    #[inline]
    fn ratio(&self) -> Option<(&Integer, &Integer)> {
        match &self.0.parts {
            Parts::Arguments(_) => None,
            Parts::Ratio(ratio) => Some((&ratio.0, &ratio.1)),
        }
    }

    /// Whether the two are alike but for their arguments.
    #[inline]
    pub(crate) fn has_top_of(&self, other: &Compound) -> bool {
        self.name() == other.name()
            && self.args().len() == other.args().len()
            && self.ratio().is_some() == other.ratio().is_some()
    }

    pub(crate) fn is_shared_with(&self, other: &Compound) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Node {
    /// Drops the arguments, except that the nodes which only they own go to `orphans`.
    fn release_args(&mut self, orphans: &mut SmallVec<[Node; 4]>) {
        let Parts::Arguments(args) = &mut self.parts else { return };
        // Last first, so that a list's head is freed before its tail and `orphans` stays short.
        while let Some(arg) = args.pop() {
            if let Term::Compound(Compound(node)) = arg {
                orphans.extend(Arc::into_inner(node));
            }
        }
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        let Parts::Arguments(args) = &self.parts else { return };
        if !args.iter().any(|arg| matches!(arg, Term::Compound(_))) {
            return;
        }
        let mut orphans = SmallVec::new();
        self.release_args(&mut orphans);
        while let Some(mut orphan) = orphans.pop() {
            orphan.release_args(&mut orphans);
        }
    }
}

impl Term {
    /// An atom.
    pub fn atom(name: impl Into<Atom>) -> Term {
        Term::Atom(name.into())
    }

    /// An integer.
    #[inline]
    pub fn int(value: i64) -> Term {
        Term::Int(value.into())
    }

    /// The variable with this number.
    #[inline]
    pub fn var(index: usize) -> Term {
        Term::Var(Var::new(index))
    }

    /// A string.
    pub fn string(text: impl Into<Atom>) -> Term {
        Term::Str(text.into())
    }

    /// A compound term, or an atom if there are no arguments.
    pub fn compound(name: impl Into<Atom>, args: impl IntoIterator<Item = Term>) -> Term {
        let (name, args) = (name.into(), SmallVec::from_iter(args));
        if args.is_empty() { Term::Atom(name) } else { Term::node(name, Parts::Arguments(args)) }
    }

    /// `name()`, which is not the atom `name`, though as a goal it calls the same predicate.
    pub fn empty_compound(name: impl Into<Atom>) -> Term {
        Term::node(name.into(), Parts::Arguments(SmallVec::new()))
    }

    /// An exact quotient, unless the denominator is zero. A whole one is an integer. Any other is a
    /// [`Term::Compound`] that has no [functor](Term::functor) and equals no other kind of term.
    ///
    /// ```
    /// # use mi_term::Term;
    /// let third = Term::rational(2, -6).unwrap();
    /// assert_eq!(third.to_string(), "-1r3");
    /// assert_eq!(third.as_rational(), Some((&(-1).into(), &3.into())));
    /// assert_eq!(Term::rational(4, 2), Some(Term::int(2)));
    /// ```
    pub fn rational(
        numerator: impl Into<Integer>,
        denominator: impl Into<Integer>,
    ) -> Option<Term> {
        let (numerator, denominator) = (numerator.into(), denominator.into());
        let (above, below) = (numerator.as_big(), denominator.as_big());
        (!below.is_zero()).then(|| {
            let common = IBig::from_parts(below.sign(), above.gcd(below));
            Term::from_lowest_terms(above / &common, below / &common)
        })
    }

    /// Internal: a quotient whose denominator is positive and has no factor in common with its
    /// numerator.
    #[doc(hidden)]
    pub fn from_lowest_terms(numerator: IBig, denominator: IBig) -> Term {
        if denominator.is_one() {
            return Term::Int(Integer::from_big(numerator));
        }
        let text = format!("{numerator}r{denominator}");
        let ratio = (Integer::from_big(numerator), Integer::from_big(denominator));
        Term::node(text.into(), Parts::Ratio(Box::new(ratio)))
    }

    /// Internal: the same name with other arguments. A term that has none stays as it is.
    #[doc(hidden)]
    pub fn with_args(&self, args: impl IntoIterator<Item = Term>) -> Term {
        match self {
            Term::Compound(compound) if !compound.args().is_empty() => {
                Term::compound(compound.name(), args)
            }
            leaf => leaf.clone(),
        }
    }

    #[inline]
    fn node(name: Atom, parts: Parts) -> Term {
        Term::Compound(Compound(Arc::new(Node { name, parts })))
    }

    /// The empty list.
    pub fn nil() -> Term {
        Term::Atom(Atom::NIL)
    }

    /// The list of these items.
    pub fn list(items: impl IntoIterator<Item = Term>) -> Term {
        Term::list_with_tail(items, Term::nil())
    }

    /// `[Item, ... | Tail]`.
    pub fn list_with_tail(items: impl IntoIterator<Item = Term>, tail: Term) -> Term {
        let items: Vec<Term> = items.into_iter().collect();
        items.into_iter().rfold(tail, |tail, head| Term::cons(head, tail))
    }

    /// Internal: the conjunction of these goals, which is `true` if there are none.
    #[doc(hidden)]
    pub fn conjunction(goals: impl DoubleEndedIterator<Item = Term>) -> Term {
        let joined = goals.rev().reduce(|rest, goal| Term::compound(",", [goal, rest]));
        joined.unwrap_or_else(|| Term::atom("true"))
    }

    /// `[Head | Tail]`.
    pub fn cons(head: Term, tail: Term) -> Term {
        Term::node(Atom::CONS, Parts::Arguments(SmallVec::from_buf([head, tail])))
    }

    /// The text of an atom.
    pub fn as_atom(&self) -> Option<&str> {
        match self {
            Term::Atom(name) => Some(name.as_str()),
            _ => None,
        }
    }

    /// The value of an integer that fits.
    pub fn as_i64(&self) -> Option<i64> {
        match self {
            Term::Int(value) => value.to_i64(),
            _ => None,
        }
    }

    /// The numerator and the denominator of a rational number that is not an integer.
    #[inline]
    pub fn as_rational(&self) -> Option<(&Integer, &Integer)> {
        match self {
            Term::Compound(compound) => compound.ratio(),
            _ => None,
        }
    }

    /// Internal: whether it is an integer, a float or a rational number.
    #[doc(hidden)]
    pub fn is_number(&self) -> bool {
        matches!(self, Term::Int(_) | Term::Float(_)) || self.as_rational().is_some()
    }

    /// The name and arity of an atom or a compound term.
    #[inline]
    pub fn functor(&self) -> Option<(&str, usize)> {
        Some((self.name()?.as_str(), self.args().len()))
    }

    /// The predicate that this term would call, if it is an atom or a compound term.
    pub fn indicator(&self) -> Option<Indicator> {
        Some(Indicator::new(self.name()?, self.args().len()))
    }

    #[inline]
    fn name(&self) -> Option<&Atom> {
        match self {
            Term::Atom(name) => Some(name),
            Term::Compound(compound) if compound.ratio().is_none() => Some(compound.name()),
            _ => None,
        }
    }

    /// The arguments of a compound term. Other terms have none.
    #[inline]
    pub fn args(&self) -> &[Term] {
        match self {
            Term::Compound(compound) => compound.args(),
            _ => &[],
        }
    }

    /// The arguments, if the functor is `name/N`.
    ///
    /// ```
    /// # use mi_term::Term;
    /// let pair = Term::compound("-", [Term::atom("age"), Term::int(7)]);
    /// let Some([_key, value]) = pair.args_of("-") else { panic!() };
    /// assert_eq!(value.as_i64(), Some(7));
    /// ```
    pub fn args_of<const N: usize>(&self, name: &str) -> Option<&[Term; N]> {
        let args = self.args().try_into().ok()?;
        (self.name()? == name).then_some(args)
    }

    /// The items of a list that ends in `[]`.
    pub fn as_list(&self) -> Option<Vec<&Term>> {
        let mut items = Vec::new();
        let mut rest = self;
        while let Some([head, tail]) = rest.args_of(".") {
            items.push(head);
            rest = tail;
        }
        (rest.as_atom() == Some("[]")).then_some(items)
    }
}
