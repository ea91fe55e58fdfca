//! The types of characters, and letter case.

use mi_term::{Term, is_symbol_char};

use super::{Form, atomic_text, item, only_character, unify_term, unify_text};
use crate::atoms::atom;
use crate::cell::{Cell, Cells, Tag};
use crate::fault::{Fallible, Fault, Truth};
use crate::machine::Core;

natives! {
    Pure "upcase_atom" / 2 => |core, pair| recase(core, pair, upper, Form::Atom),
    Pure "downcase_atom" / 2 => |core, pair| recase(core, pair, lower, Form::Atom),
    Pure "string_upper" / 2 => |core, pair| recase(core, pair, upper, Form::String),
    Pure "string_lower" / 2 => |core, pair| recase(core, pair, lower, Form::String),
    Pure "$has_char_type" / 3 => has_type,
    Pure "$next_of_char_type" / 5 => next_of_type,
    Pure "$char_types" / 1 => types,
}

#[derive(Clone, Copy)]
enum CharType {
    Class(fn(char) -> bool),
    /// Its argument is the character's weight as a digit in this radix.
    Digit(u32),
    /// Its argument is the character in the other case. The functions lead there and back.
    Case(fn(char) -> Option<char>, fn(char) -> Option<char>),
}

use CharType::{Case, Class, Digit};

const TYPES: &[(&str, CharType)] = &[
    ("alnum", Class(char::is_alphanumeric)),
    ("alpha", Class(char::is_alphabetic)),
    ("csym", Class(is_word_character)),
    ("csymf", Class(|c| c.is_alphabetic() || c == '_')),
    ("prolog_var_start", Class(|c| c.is_uppercase() || c == '_')),
    ("prolog_atom_start", Class(|c| c.is_alphabetic() && !c.is_uppercase())),
    ("prolog_identifier_continue", Class(is_word_character)),
    ("prolog_symbol", Class(is_symbol_char)),
    ("ascii", Class(|c| c.is_ascii())),
    ("white", Class(|c| c == ' ' || c == '\t')),
    ("cntrl", Class(char::is_control)),
    ("digit", Class(|c| c.is_ascii_digit())),
    ("space", Class(char::is_whitespace)),
    ("print", Class(|c| !c.is_control())),
    ("graph", Class(|c| !c.is_control() && !c.is_whitespace())),
    ("lower", Class(char::is_lowercase)),
    ("upper", Class(char::is_uppercase)),
    ("punct", Class(|c| c.is_ascii_punctuation() || is_symbol_char(c))),
    ("end_of_file", Class(|_| false)),
    ("end_of_line", Class(|c| ('\n'..='\r').contains(&c))),
    ("newline", Class(|c| c == '\n')),
    ("period", Class(|c| ".?!".contains(c))),
    ("quote", Class(|c| "'\"`".contains(c))),
    ("paren", Class(|c| "()[]{}".contains(c))),
    ("digit", Digit(10)),
    ("xdigit", Digit(16)),
    ("upper", Case(|c| changed(c, lower), |c| changed(c, upper))),
    ("lower", Case(|c| changed(c, upper), |c| changed(c, lower))),
    ("to_lower", Case(|c| Some(upper(c)), |c| Some(lower(c)))),
    ("to_upper", Case(|c| Some(lower(c)), |c| Some(upper(c)))),
];

impl CharType {
    fn arity(self) -> usize {
        usize::from(!matches!(self, Class(_)))
    }

    fn holds_for(self, character: char) -> bool {
        match self {
            Class(test) => test(character),
            Digit(radix) => character.is_digit(radix),
            Case(there, _) => there(character).is_some(),
        }
    }
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Case is changed character by character, so `ß`, whose capital is `SS`, stays.
fn single(mut mapped: impl ExactSizeIterator<Item = char>) -> Option<char> {
    (mapped.len() == 1).then(|| mapped.next()).flatten()
}

fn upper(character: char) -> char {
    single(character.to_uppercase()).unwrap_or(character)
}

fn lower(character: char) -> char {
    single(character.to_lowercase()).unwrap_or(character)
}

fn changed(character: char, change: fn(char) -> char) -> Option<char> {
    Some(change(character)).filter(|&other| other != character)
}

fn recase(core: &mut Core, [text, result]: [Cell; 2], case: fn(char) -> char, form: Form) -> Truth {
    let text: String = atomic_text(core, text, atom::TEXT)?.as_str().chars().map(case).collect();
    unify_text(core, result, &text, form)
}

/// A character, given as an atom, a string or a code.
fn any_character(core: &Core, term: Cell) -> Fallible<char> {
    let found = match term.tag() {
        Tag::Atom | Tag::Text => only_character(core.program.atoms.text(term.atom_id())),
        _ => term.as_int().and_then(|code| char::from_u32(code.try_into().ok()?)),
    };
    found.ok_or_else(|| Fault::expected(atom::CHARACTER, term))
}

fn char_type(core: &Core, term: Cell) -> Fallible<(&'static str, CharType)> {
    let known = core.heap.functor(term).and_then(|functor| {
        let name = core.program.atoms.text(functor.name());
        TYPES.iter().find(|(own, kind)| *own == name && kind.arity() == functor.arity())
    });
    known.copied().ok_or_else(|| Fault::expected(atom::CHAR_TYPE, term))
}

/// Either the character or the argument of the type must be given.
fn has_type(core: &mut Core, [form, subject, wanted]: [Cell; 3]) -> Truth {
    let ((name, kind), form) = (char_type(core, wanted)?, Form::named(form));
    if subject == Cell::int(-1) || subject == Cell::atom(atom::END_OF_FILE) {
        return Ok(name == "end_of_file");
    }
    let (target, found) = match kind {
        Class(test) => return Ok(test(any_character(core, subject)?)),
        Digit(radix) if subject.is_var() => {
            let weight = u32::try_from(core.integer(core.heap.argument(wanted, 0))?);
            (subject, weight.ok().and_then(|weight| char::from_digit(weight, radix)))
        }
        Digit(radix) => {
            let weight = any_character(core, subject)?.to_digit(radix);
            let argument = core.heap.argument(wanted, 0);
            return Ok(weight.is_some_and(|w| core.heap.unify(argument, Cell::int(w.into()))));
        }
        Case(_, back) if subject.is_var() => {
            (subject, back(any_character(core, core.heap.argument(wanted, 0))?))
        }
        Case(there, _) => (core.heap.argument(wanted, 0), there(any_character(core, subject)?)),
    };
    let Some(found) = found else { return Ok(false) };
    if !target.is_var() {
        return Ok(any_character(core, target)? == found);
    }
    let found = item(core, found, form);
    Ok(core.heap.unify_constant(target, found))
}

/// The first character of a type whose code is at least `from`, and the code to go on from.
fn next_of_type(core: &mut Core, [form, wanted, from, subject, next]: [Cell; 5]) -> Truth {
    let (_, kind) = char_type(core, wanted)?;
    let from = u32::try_from(core.natural(from)?).unwrap_or(u32::MAX);
    let mut candidates = (from..=char::MAX.into()).filter_map(char::from_u32);
    let Some(found) = candidates.find(|&candidate| kind.holds_for(candidate)) else {
        return Ok(false);
    };
    let character = item(core, found, Form::named(form));
    Ok(core.heap.unify(subject, character)
        && core.heap.unify(next, Cell::count(found as usize + 1)))
}

fn types(core: &mut Core, [list]: [Cell; 1]) -> Truth {
    let patterns = TYPES.iter().enumerate().map(|(index, (name, kind))| match kind {
        Class(_) => Term::atom(*name),
        _ => Term::compound(*name, [Term::var(index)]),
    });
    Ok(unify_term(core, list, &Term::list(patterns)))
}
