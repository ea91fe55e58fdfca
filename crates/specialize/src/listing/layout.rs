//! Writes a clause with a line for each goal.

use mi_term::{Spacing, Syntax, Term, Var, Writer, is_symbol_char};
use rustc_hash::FxHashMap;

use crate::code::{goal_positions, variables};

const INDENT: usize = 4;
const ARGUMENT: u16 = 999;

/// Writes the terms of one clause.
pub(super) struct Layout<'s> {
    syntax: &'s Syntax,
    names: FxHashMap<Var, String>,
}

enum Part<'t> {
    Goal(&'t Term, usize),
    /// What stands inside the brackets that open at this column.
    Branches(&'t Term, usize),
    Argument(&'t Term),
    Text(&'t str),
    /// A new line, with the text at this column.
    Line(usize, &'static str),
}

impl<'s> Layout<'s> {
    pub(super) fn new<'t>(syntax: &'s Syntax, terms: impl IntoIterator<Item = &'t Term>) -> Self {
        let (mut uses, mut order) = (FxHashMap::<Var, usize>::default(), Vec::new());
        for var in variables(terms) {
            order.extend((!uses.contains_key(&var)).then_some(var));
            *uses.entry(var).or_default() += 1;
        }
        let name = |number: usize| {
            let letter = char::from(b'A' + (number % 26) as u8);
            if number < 26 { letter.into() } else { format!("{letter}{}", number / 26) }
        };
        let names = order.into_iter().filter(|var| uses[var] > 1).zip((0..).map(name));
        Layout { syntax, names: names.collect() }
    }

    /// `depth` is that of `write_term/2`.
    pub(super) fn term(&self, term: &Term, priority: u16, depth: usize) -> String {
        let name = |var| Some(self.names.get(&var).map_or("_".into(), String::clone));
        let writer = Writer::new(self.syntax).quoted(true).spacing(Spacing::NextArgument);
        writer.variable_names(&name).priority(priority).max_depth(depth).text(term)
    }

    /// `start` is the head, with its neck.
    pub(super) fn rule(&self, start: String, body: &Term) -> String {
        let (mut text, mut pending) = (start, vec![Part::Goal(body, INDENT), Part::Line(INDENT, "")]);
        while let Some(part) = pending.pop() {
            let parts = match part {
                Part::Text(own) => {
                    text += own;
                    continue;
                }
                Part::Argument(term) => {
                    text += &self.term(term, ARGUMENT, 0);
                    continue;
                }
                Part::Line(column, own) => {
                    text += &format!("\n{:column$}{own}", "");
                    continue;
                }
                Part::Goal(goal, column) => match goal_parts(goal, column) {
                    Some(parts) => parts,
                    None => {
                        text += &self.goal(goal);
                        continue;
                    }
                },
                Part::Branches(goal, column) => branches(goal, column),
            };
            pending.extend(parts.into_iter().rev());
        }
        sentence(text)
    }

    fn goal(&self, goal: &Term) -> String {
        let is_comparison = |name| self.syntax.operators.iter().any(|(priority, _, own)| priority == 700 && own == name);
        match (goal.functor(), goal.args()) {
            (Some((name, 2)), [left, right]) if name.chars().all(is_symbol_char) && is_comparison(name) => {
                format!("{} {name} {}", self.term(left, 699, 0), self.term(right, 699, 0))
            }
            _ => self.term(goal, ARGUMENT, 0),
        }
    }
}

pub(super) fn sentence(text: String) -> String {
    let stop = if text.ends_with(is_symbol_char) { " .\n" } else { ".\n" };
    text + stop
}

fn is_choice(goal: &Term) -> bool {
    matches!(goal.functor(), Some((";" | "->" | "*->", 2)))
}

fn is_compound(goal: &Term) -> bool {
    is_choice(goal) || goal.functor() == Some((",", 2))
}

fn goal_parts(goal: &Term, column: usize) -> Option<Vec<Part<'_>>> {
    let bracketed = |goal, column| vec![Part::Text("(   "), Part::Branches(goal, column), Part::Line(column, ")")];
    Some(match (goal.functor()?, goal.args()) {
        ((",", 2), [first, rest]) => {
            let first = match first.functor() {
                // The brackets matter to a program that reads the clause.
                Some((",", 2)) => bracketed(first, column),
                _ => vec![Part::Goal(first, column)],
            };
            first.into_iter().chain([Part::Text(","), Part::Line(column, ""), Part::Goal(rest, column)]).collect()
        }
        (("\\+", 1), [inner]) if is_compound(inner) => {
            [Part::Text("\\+ ")].into_iter().chain(bracketed(inner, column + 3)).collect()
        }
        (("\\+", 1), [inner]) if inner.functor().is_some_and(|(name, _)| name.starts_with(char::is_alphabetic)) => {
            vec![Part::Text("\\+ "), Part::Goal(inner, column + 3)]
        }
        _ if is_choice(goal) => bracketed(goal, column),
        (functor @ (name, _), args) => {
            let called = if functor == ("once", 1) { &[0] } else { goal_positions(functor) };
            called.iter().find(|&&place| is_compound(&args[place]))?;
            let inside = column + name.len() + 1;
            let argument = |(place, arg)| {
                let start = if place == 0 { [Part::Text(name), Part::Text("(")] } else { [Part::Text(","), Part::Line(inside, "")] };
                let is_spread = called.contains(&place) && is_compound(arg);
                start.into_iter().chain(if is_spread { bracketed(arg, inside) } else { vec![Part::Argument(arg)] })
            };
            args.iter().enumerate().flat_map(argument).chain([Part::Text(")")]).collect()
        }
    })
}

fn branches(goal: &Term, column: usize) -> Vec<Part<'_>> {
    let inside = |goal| Part::Goal(goal, column + INDENT);
    match (goal.functor(), goal.args()) {
        (Some((";", 2)), [left, right]) => {
            let first = if left.functor() == Some((";", 2)) { inside(left) } else { Part::Branches(left, column) };
            vec![first, Part::Line(column, ";   "), Part::Branches(right, column)]
        }
        (Some(("->", 2)), [condition, then]) => vec![inside(condition), Part::Line(column, "->  "), inside(then)],
        (Some(("*->", 2)), [condition, then]) => vec![inside(condition), Part::Line(column, "*-> "), inside(then)],
        _ => vec![inside(goal)],
    }
}
