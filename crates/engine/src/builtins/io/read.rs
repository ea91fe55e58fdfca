//! Reading terms, from streams and from text.

use mi_term::{Reader, Sentence, Syntax, SyntaxError, SyntaxErrorKind, Term, sentence_end};

use super::conversion::convert_sentence;
use super::properties::position_term;
use super::settings;
use crate::atoms::atom;
use crate::builtins::flags::DOUBLE_QUOTES;
use crate::builtins::text::{any_text, unify_term};
use crate::cell::Cell;
use crate::fault::{Fallible, Fault, FaultKind, Truth};
use crate::machine::Core;
use crate::streams::{Content, Position};

natives! {
    Effect "read" / 1 => |core, [term]| read(core, None, term, Cell::NIL),
    Effect "read" / 2 => |core, [from, term]| read(core, Some(from), term, Cell::NIL),
    Effect "read_term" / 2 => |core, [term, options]| read(core, None, term, options),
    Effect "read_term" / 3 => |core, [from, term, options]| read(core, Some(from), term, options),
    Effect "read_term_from_atom" / 3 => read_from_text,
}

/// What an option of `read_term/2` asks to be told.
#[derive(Clone, Copy)]
enum Report {
    Variables,
    Names,
    Singletons,
    Position,
}

struct Request {
    term: Cell,
    reports: Vec<(Report, Cell)>,
    syntax: Syntax,
    /// Whether a syntax error is raised, rather than a failure.
    raises: bool,
}

impl Request {
    fn new(core: &Core, term: Cell, options: Cell) -> Fallible<Request> {
        let syntax = core.program.syntax().clone();
        let mut request = Request { term, reports: Vec::new(), syntax, raises: true };
        for setting in settings(core, options)? {
            let mut ask = |report| request.reports.push((report, setting.value));
            match setting.name {
                "variables" => ask(Report::Variables),
                "variable_names" => ask(Report::Names),
                "singletons" => ask(Report::Singletons),
                name if name.is_empty() || core.is_iso() => {
                    return Err(setting.refused(atom::READ_OPTION));
                }
                "term_position" => ask(Report::Position),
                "double_quotes" => {
                    request.syntax.double_quotes =
                        setting.choice(core, atom::READ_OPTION, DOUBLE_QUOTES)?
                }
                "syntax_errors" => {
                    let choices = [("error", true), ("fail", false), ("quiet", false)];
                    request.raises = setting.choice(core, atom::READ_OPTION, &choices)?
                }
                _ => {}
            }
        }
        Ok(request)
    }

    /// Unifies the outputs with what was read, which is `None` at the end of the text.
    fn answer(
        &self,
        core: &mut Core,
        read: Option<Result<Sentence, SyntaxError>>,
        position: Position,
    ) -> Truth {
        let (term, variables) = match read {
            None => (Term::atom("end_of_file"), Vec::new()),
            Some(Ok(sentence)) => (sentence.term, sentence.variables),
            Some(Err(error)) if self.raises => return Err(syntax_error(core, &error, position)),
            Some(Err(_)) => return Ok(false),
        };
        let named = |most: usize| {
            Term::list(variables.iter().enumerate().filter_map(|(index, variable)| {
                let name = variable.name.as_ref().filter(|_| variable.occurrences <= most)?;
                Some(Term::compound("=", [Term::atom(name), Term::var(index)]))
            }))
        };
        let reports = self.reports.iter().map(|(report, _)| match report {
            Report::Variables => Term::list((0..variables.len()).map(Term::var)),
            Report::Names => named(usize::MAX),
            Report::Singletons => named(1),
            Report::Position => position_term(position),
        });
        let found = Term::cons(term, Term::list(reports));
        let targets = self.reports.iter().map(|&(_, target)| target);
        let targets = core.heap.list([self.term].into_iter().chain(targets));
        let atoms_before = core.program.atoms.recent_bytes();
        let unified = unify_term(core, targets, &found);
        core.budget.charge(core.program.atoms.recent_bytes() - atoms_before);
        Ok(unified)
    }
}

/// `error(syntax_error(Kind), context(_, Message))`, for an error at this position.
fn syntax_error(core: &mut Core, error: &SyntaxError, at: Position) -> Fault {
    let message = format!("line {}, column {}: {error}", at.lines + 1, at.column + 1);
    let formal = Term::compound("syntax_error", [Term::atom(error.kind.as_str())]);
    let context = Term::compound("context", [Term::var(0), Term::atom(message)]);
    let ball = Term::compound("error", [formal, context]);
    FaultKind::Throw(core.heap.import(&ball, &mut core.program.atoms)).into()
}

/// Where the sentence starts or the error lies, in a text that starts at `position`.
fn locate(
    read: &Option<Result<Sentence, SyntaxError>>,
    text: &str,
    mut position: Position,
) -> Position {
    let start = match read {
        Some(Ok(sentence)) => sentence.span.start,
        Some(Err(error)) => error.span.start,
        None => text.len(),
    };
    position.advance(text.get(..start).unwrap_or(text));
    position
}

fn read(core: &mut Core, from: Option<Cell>, term: Cell, options: Cell) -> Truth {
    let request = Request::new(core, term, options)?;
    let flags = &core.program.flags;
    let table = flags.converts_characters.then(|| flags.conversions.clone());
    let convert = |text: &str| table.as_ref().map(|table| convert_sentence(text, table));
    let is_complete = |text: &str| sentence_end(convert(text).as_deref().unwrap_or(text)).is_some();

    let mut intake = core.intake(from, Content::Text)?;
    while !intake.input.is_whole() && !is_complete(intake.input.unread()) && intake.fetch()? {}
    let unread = intake.input.unread();
    let converted = convert(unread);
    let text = converted.as_deref().unwrap_or(unread);
    let mut reader = Reader::new(text);
    let read = reader.read(&request.syntax);
    let position = locate(&read, text, intake.input.position());
    let characters = text[..reader.offset()].chars().count();
    let bytes = unread.chars().take(characters).map(char::len_utf8).sum();
    intake.input.consume(bytes);
    intake.input.past_end = read.is_none();
    request.answer(core, read, position)
}

/// The text needs no full stop, and what follows one is left unread.
fn read_from_text(core: &mut Core, [text, term, options]: [Cell; 3]) -> Truth {
    let request = Request::new(core, term, options)?;
    let text = any_text(core, text)?;
    let text = text.as_str();
    let read = match mi_term::read_term(text, &request.syntax) {
        Err(error) if error.kind == SyntaxErrorKind::EndOfFile => None,
        Err(error) if error.kind == SyntaxErrorKind::EndOfClauseExpected => {
            Reader::new(text).read(&request.syntax)
        }
        read => Some(read),
    };
    let position = locate(&read, text, Position::default());
    request.answer(core, read, position)
}
