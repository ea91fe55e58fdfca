//! Finds where to read on after an error.

use super::lexer::{Flaw, Kind, Lexer, Token};
use super::{SyntaxError, SyntaxErrorKind};
use crate::Span;
use crate::chars::is_alphanumeric;

/// Goes over the faulty sentence at `lexer` again. Returns the error to report and the sentence's end.
///
/// A quote left open pairs up with the next one, lines later, and turns the text in between inside
/// out. The parser then stumbles far from the cause. So such a quote takes the blame, and is taken to
/// end with its line.
pub(super) fn recover(mut lexer: Lexer<'_>, mut error: SyntaxError) -> (SyntaxError, usize) {
    loop {
        lexer.skip_layout();
        let start = lexer.offset;
        let token = lexer.token();
        if matches!(token.kind, Kind::FullStop | Kind::EndOfText) {
            return (error, token.span.end);
        }
        if !is_runaway_quote(lexer, start, token) {
            continue;
        }
        lexer.offset = lexer.line_end(start);
        let line = lexer.text[start..lexer.offset].trim_end();
        if start <= error.span.start || error.kind == SyntaxErrorKind::UnclosedBracket {
            error = Flaw::UnclosedQuote.error(lexer.text, Span::new(start, start + line.len()));
        }
        if ends_sentence(line) {
            return (error, lexer.offset);
        }
    }
}

/// Whether the token from `start` to `lexer` is quoted text that was not meant to leave its line.
fn is_runaway_quote(lexer: Lexer<'_>, start: usize, token: Token) -> bool {
    if token.kind == Kind::Invalid(Flaw::UnclosedQuote) {
        return true;
    }
    let source = &lexer.text[start..lexer.offset];
    let Some((first_line, _)) = source.split_once('\n') else { return false };
    if !source.starts_with(['\'', '"', '`']) {
        return false;
    }
    if first_line.trim_end().trim_end_matches('c').ends_with('\\') {
        return false;
    }
    // If the quote that closed it was meant to open, its own text and closing quote follow.
    let rest_of_line = &lexer.text[lexer.offset..lexer.line_end(lexer.offset)];
    rest_of_line.starts_with(is_alphanumeric) || rest_of_line.matches(&source[..1]).count() % 2 == 1
}

/// Whether a line ends in a full stop, perhaps with a comment after it.
fn ends_sentence(line: &str) -> bool {
    let before_comments = line.match_indices('%').map(|(offset, _)| &line[..offset]);
    before_comments.chain([line]).any(|code| code.trim_end().ends_with('.'))
}
