//! Cuts the text of a format into its pieces.

use mi_term::Term;

use super::malformed;
use crate::atoms::atom;
use crate::fault::{Fallible, Fault};

pub(super) enum Piece<'a> {
    Text(&'a str),
    /// A tilde, a number and a letter.
    Directive(Count, char),
}

/// The number before a directive's letter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Count {
    Absent,
    Given(usize),
    /// `*`: it is the next argument.
    Argument,
}

/// The part of a format that is still to be done.
pub(super) struct Template<'a>(pub(super) &'a str);

impl Template<'_> {
    fn take_character(&mut self) -> Fallible<char> {
        let mut rest = self.0.chars();
        let character = rest.next().ok_or_else(|| malformed("a directive is cut short"))?;
        self.0 = rest.as_str();
        Ok(character)
    }

    fn directive<'a>(&mut self) -> Fallible<Piece<'a>> {
        let digits = self.0.bytes().take_while(u8::is_ascii_digit).count();
        let count = if digits > 0 {
            let number;
            (number, self.0) = self.0.split_at(digits);
            Count::Given(number.parse().unwrap_or(usize::MAX))
        } else if let Some(rest) = self.0.strip_prefix('*') {
            self.0 = rest;
            Count::Argument
        } else if let Some(rest) = self.0.strip_prefix('`') {
            self.0 = rest;
            Count::Given(self.take_character()? as usize)
        } else {
            Count::Absent
        };
        // A colon asks for the locale's way of writing a number, and there is only one.
        self.0 = self.0.strip_prefix(':').unwrap_or(self.0);
        Ok(Piece::Directive(count, self.take_character()?))
    }
}

impl<'a> Iterator for Template<'a> {
    type Item = Fallible<Piece<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(rest) = self.0.strip_prefix('~') {
            self.0 = rest;
            return Some(self.directive());
        }
        let text;
        (text, self.0) = self.0.split_at(self.0.find('~').unwrap_or(self.0.len()));
        (!text.is_empty()).then_some(Ok(Piece::Text(text)))
    }
}

/// How many arguments a directive takes, besides that for `*`.
pub(super) fn arguments_of(letter: char) -> Fallible<usize> {
    match letter {
        '~' | 'n' | 'N' | 't' | '|' | '+' => Ok(0),
        'a' | 'c' | 'd' | 'D' | 'e' | 'f' | 'g' | 'i' | 'I' | 'k' | 'p' | 'q' | 'r' | 'R' | 's'
        | 'w' | '@' => Ok(1),
        'W' => Ok(2),
        _ => Err(Fault::existence(atom::FORMAT_CHARACTER, Term::atom(letter.to_string()))),
    }
}
