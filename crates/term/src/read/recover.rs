//! Finds where to read on after an error.

use super::SyntaxError;
use super::lexer::{Flaw, Kind, Lexer, Token};
use crate::Span;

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
        if start <= error.span.start {
            error = Flaw::UnclosedQuote.error(lexer.text, Span::new(start, start + line.len()));
        }
        if ends_sentence(line) {
            return (error, lexer.offset);
        }
    }
}

/// Whether the token from `start` to `lexer` is quoted text that was not meant to leave its line.
fn is_runaway_quote(mut lexer: Lexer<'_>, start: usize, token: Token) -> bool {
    if token.kind == Kind::Invalid(Flaw::UnclosedQuote) {
        return true;
    }
    let source = &lexer.text[start..lexer.offset];
    let Some((first_line, _)) = source.split_once('\n') else { return false };
    if !source.starts_with(['\'', '"', '`']) {
        return false;
    }
    // Text that is meant to span lines is followed by punctuation. What follows a quote that was
    // meant to open is the start of its text, and then an odd number of quotes on that line.
    let is_continued =
        first_line.trim_end().ends_with('\\') || first_line.trim_end().ends_with("\\c");
    let end = lexer.offset;
    let is_closed_well = !lexer.token().kind.starts_term();
    let rest_of_line = &lexer.text[end..lexer.line_end(end)];
    let leaves_quote_open = rest_of_line.matches(&source[..1]).count() % 2 == 1;
    !is_continued && (!is_closed_well || leaves_quote_open)
}

/// Whether a line ends in a full stop, perhaps with a comment after it.
fn ends_sentence(line: &str) -> bool {
    let before_comments = line.match_indices('%').map(|(offset, _)| &line[..offset]);
    before_comments.chain([line]).any(|code| code.trim_end().ends_with('.'))
}
