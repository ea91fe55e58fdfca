//! From the text of an equation to tokens.

use dashu_int::ops::Gcd;
use dashu_int::{IBig, UBig};
use mi_term::{Integer, Term};

use super::names::{Function, Functions, Word};
use super::{ReadError, ReadErrorKind};

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// A longer run of letters is more likely a word than a product.
const LONGEST_PRODUCT: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Number(Term),
    Letter(String),
    Function(Function),
    /// `√` or `∛`, which takes only the operand next to it.
    Radical(&'static str),
    /// One of `+ - * / ^`.
    Operator(char),
    Superscript(Term),
    Open(char),
    Close(char),
    Bar,
    Comma,
    Equals,
    End,
}

/// The tokens with their columns, ending in [`Token::End`].
pub(super) fn tokens(text: &str, known: &Functions) -> Result<Vec<(usize, Token)>, ReadError> {
    let chars: Vec<char> = text.chars().collect();
    let mut lexer = Lexer { rest: &chars, column: 1, known };
    let mut tokens = Vec::new();
    loop {
        lexer.take_while(char::is_whitespace);
        let column = lexer.column;
        let Some(first) = lexer.peek(0) else {
            tokens.push((column, Token::End));
            return Ok(tokens);
        };
        if is_letter(first) {
            lexer.word(&mut tokens)?;
        } else {
            tokens.push((column, lexer.token(first).map_err(|kind| kind.at(column))?));
        }
    }
}

fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic() || matches!(c, 'α'..='ω' | 'Α'..='Ω')
}

struct Lexer<'a> {
    rest: &'a [char],
    column: usize,
    known: &'a Functions,
}

impl Lexer<'_> {
    fn peek(&self, ahead: usize) -> Option<char> {
        self.rest.get(ahead).copied()
    }

    fn take(&mut self, count: usize) -> String {
        let (taken, rest) = self.rest.split_at(count.min(self.rest.len()));
        self.rest = rest;
        self.column += taken.len();
        taken.iter().collect()
    }

    fn run(&self, from: usize, wanted: impl Fn(char) -> bool) -> usize {
        self.rest.iter().skip(from).take_while(|&&c| wanted(c)).count()
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        self.take(self.run(0, wanted))
    }

    fn eat(&mut self, expected: &str) -> bool {
        let expected: Vec<char> = expected.chars().collect();
        let found = self.rest.starts_with(&expected);
        if found {
            self.take(expected.len());
        }
        found
    }

    fn token(&mut self, first: char) -> Result<Token, ReadErrorKind> {
        if first.is_ascii_digit() || first == '.' {
            return self.number().map(Token::Number);
        }
        if let Some(power) = self.superscript() {
            return Ok(Token::Superscript(power));
        }
        self.take(1);
        Ok(match first {
            '*' if self.eat("*") => Token::Operator('^'),
            '+' | '-' | '*' | '/' | '^' => Token::Operator(first),
            '−' | '–' | '—' => Token::Operator('-'),
            '×' | '·' | '⋅' => Token::Operator('*'),
            '÷' | '⁄' => Token::Operator('/'),
            '√' => Token::Radical("sqrt"),
            '∛' => Token::Radical("cbrt"),
            '½' => Token::Number(quotient(1u8.into(), 2u8.into())),
            '(' | '[' | '{' => Token::Open(first),
            ')' | ']' | '}' => Token::Close(first),
            '|' => Token::Bar,
            ',' => Token::Comma,
            '=' => Token::Equals,
            '<' | '>' | '≤' | '≥' | '≠' => return Err(ReadErrorKind::Inequality),
            _ => return Err(ReadErrorKind::Character(first)),
        })
    }

    fn superscript(&mut self) -> Option<Term> {
        let signs = usize::from(self.peek(0) == Some('⁻'));
        let length = self.run(signs, |c| SUPERSCRIPTS.contains(&c));
        let digit = |c| SUPERSCRIPTS.iter().position(|&raised| raised == c);
        let digits = (length > 0).then(|| self.take(signs + length))?;
        let value = digits.chars().filter_map(digit).fold(IBig::ZERO, |n, digit| n * 10 + digit);
        Some(integer(if signs == 1 { -value } else { value }))
    }

    /// A decimal is the exact fraction that it spells.
    fn number(&mut self) -> Result<Term, ReadErrorKind> {
        let text = self.take_while(|c| c.is_ascii_digit() || c == '.');
        let (whole, decimals) = text.split_once('.').unwrap_or((&text, ""));
        let Ok(digits) = format!("{whole}{decimals}").parse::<UBig>() else {
            return Err(ReadErrorKind::Number(text));
        };
        let shift = self.exponent(&text)? - decimals.len() as isize;
        let scale = UBig::from(10u8).pow(shift.unsigned_abs());
        Ok(if shift < 0 { quotient(digits, scale) } else { integer((digits * scale).into()) })
    }

    /// The `e-3` of `1.5e-3`. After a whole number, `e` and a sign may as well be the constant.
    fn exponent(&mut self, mantissa: &str) -> Result<isize, ReadErrorKind> {
        let signs = usize::from(matches!(self.peek(1), Some('+' | '-')));
        let digits = self.run(1 + signs, |c| c.is_ascii_digit());
        if !matches!(self.peek(0), Some('e' | 'E')) || digits == 0 {
            return Ok(0);
        }
        self.take(1);
        let exponent = self.take(signs + digits);
        if signs == 1 && mantissa != "1" && !mantissa.contains('.') {
            let readings =
                (format!("{mantissa}*10^({exponent})"), format!("{mantissa}*e{exponent}"));
            return Err(ReadErrorKind::Ambiguous(readings.0, readings.1));
        }
        let value = exponent.parse::<isize>().ok().filter(|value| value.unsigned_abs() < 10_000);
        value.ok_or_else(|| ReadErrorKind::Number(format!("{mantissa}e{exponent}")))
    }

    /// Splits a run of letters such as `xsinx` or `pir` into the names that it multiplies.
    fn word(&mut self, tokens: &mut Vec<(usize, Token)>) -> Result<(), ReadError> {
        let (start, length) = (self.column, self.run(0, is_letter));
        let word: String = self.rest.iter().take(length).collect();
        let mut singles = 0;
        while self.column < start + length {
            let column = self.column;
            let token = match self.known.word_starting(self.rest) {
                Some((length, known)) => {
                    self.take(length);
                    singles = 0;
                    match known {
                        Word::Function(name) => self.function(name).map_err(|e| e.at(column))?,
                        Word::Letter(name) => self.letter(name),
                    }
                }
                None => {
                    singles += 1;
                    let name = self.letter_name();
                    self.letter(&name)
                }
            };
            if singles > LONGEST_PRODUCT || singles > 2 && self.peek(0) == Some('(') {
                return Err(ReadErrorKind::UnknownName(word).at(start));
            }
            tokens.push((column, token));
        }
        Ok(())
    }

    /// One letter, which may be spelt out, as `theta` is.
    fn letter_name(&mut self) -> String {
        if let Some((length, Word::Letter(name))) = self.known.word_starting(self.rest) {
            self.take(length);
            return name.to_owned();
        }
        if self.eat("π") { "pi".to_owned() } else { self.take(1) }
    }

    fn letter(&mut self, name: &str) -> Token {
        let index = self.run(1, |c| c.is_ascii_alphanumeric());
        let length = if self.peek(0) == Some('_') && index > 0 { 1 + index } else { 0 };
        Token::Letter(name.to_owned() + &self.take(length))
    }

    fn function(&mut self, name: &str) -> Result<Token, ReadErrorKind> {
        let mut function = Function::named(name);
        if name == "log" {
            function.base = self.base()?;
        }
        let inverse = format!("a{name}");
        match self.function_power()? {
            None => {}
            Some(-1) if self.known.has(&inverse, 1) => function.name = inverse,
            Some(power @ 1..) => function.power = Some(Term::int(power)),
            Some(_) => return Err(ReadErrorKind::FunctionPower),
        }
        Ok(Token::Function(function))
    }

    /// The base of `log_2 x`, `log_a(x)` or `log2(x)`.
    fn base(&mut self) -> Result<Option<Term>, ReadErrorKind> {
        if self.eat("_") {
            return match self.peek(0) {
                Some('0'..='9') => self.number().map(Some),
                Some(c) if is_letter(c) => Ok(Some(Term::atom(self.letter_name().as_str()))),
                _ => Err(ReadErrorKind::Base),
            };
        }
        let digits = self.run(0, |c| c.is_ascii_digit());
        let spaces = self.run(digits, char::is_whitespace);
        let next = self.peek(digits + spaces);
        let argument_follows = next.is_some_and(|c| c == '(' || spaces > 0 && c.is_alphanumeric());
        (digits > 0 && argument_follows).then(|| self.number()).transpose()
    }

    fn function_power(&mut self) -> Result<Option<i64>, ReadErrorKind> {
        let power = if let Some(power) = self.superscript() {
            power.as_i64()
        } else if self.eat("^") || self.eat("**") {
            let bracketed = self.eat("(");
            let sign = if self.eat("-") || self.eat("−") { -1 } else { 1 };
            let magnitude = self.take_while(|c| c.is_ascii_digit()).parse::<i64>().ok();
            magnitude.filter(|_| !bracketed || self.eat(")")).map(|magnitude| sign * magnitude)
        } else {
            return Ok(None);
        };
        power.map(Some).ok_or(ReadErrorKind::FunctionPower)
    }
}

fn integer(value: IBig) -> Term {
    Term::Int(Integer::from_big(value))
}

fn quotient(numerator: UBig, denominator: UBig) -> Term {
    let common = (&numerator).gcd(&denominator);
    let [numerator, denominator] = [numerator, denominator].map(|n| integer((n / &common).into()));
    if denominator.as_i64() == Some(1) {
        numerator
    } else {
        Term::compound("/", [numerator, denominator])
    }
}
