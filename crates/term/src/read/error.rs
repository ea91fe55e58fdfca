//! Syntax errors.

use std::borrow::Cow;

use crate::Span;

/// Text that is not a term. It displays as a message for the person who wrote the text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", wording.message)]
pub struct SyntaxError {
    /// The text to point at. It is empty where something is missing.
    pub span: Span,
    /// What kind of fault it is.
    pub kind: SyntaxErrorKind,
    wording: Box<Wording>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Wording {
    message: Cow<'static, str>,
    hint: Option<Cow<'static, str>>,
}

impl SyntaxError {
    pub(super) fn new(
        kind: SyntaxErrorKind,
        span: Span,
        message: impl Into<Cow<'static, str>>,
    ) -> Self {
        SyntaxError {
            span,
            kind,
            wording: Box::new(Wording { message: message.into(), hint: None }),
        }
    }

    pub(super) fn with_hint(mut self, hint: impl Into<Cow<'static, str>>) -> Self {
        self.wording.hint = Some(hint.into());
        self
    }

    /// How to mend it, where that can be told.
    pub fn hint(&self) -> Option<String> {
        self.wording.hint.as_deref().map(str::to_owned)
    }
}

/// The kinds of [`SyntaxError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SyntaxErrorKind {
    /// Two terms with nothing to join them: `f(a b)`.
    OperatorExpected,
    /// No term where one must stand: `f(a,)`.
    TermExpected,
    /// Operators whose priorities do not allow this nesting: `a = b = c`.
    OperatorClash,
    /// A clause runs into the next, or into the end of the text.
    MissingFullStop,
    /// The text holds no term at all.
    EndOfFile,
    /// More text where only one term is wanted.
    EndOfClauseExpected,
    /// A bracket that is never closed.
    UnclosedBracket,
    /// A closing bracket that matches no opening one.
    UnmatchedBracket,
    /// Something after a list's tail: `[a|b,c]`.
    ListRest,
    /// Layout between a name and its arguments: `f (a)`.
    SpaceBeforeParenthesis,
    /// A variable with arguments: `Likes(a,b)`.
    VariableAsFunctor,
    /// A quote that is never closed.
    UnclosedQuote,
    /// A `/*` that is never closed.
    UnclosedComment,
    /// A curly quote, as word processors make.
    TypographicQuote,
    /// A character that cannot stand here.
    IllegalCharacter,
    /// A backslash sequence that means nothing: `'\q'`.
    UndefinedEscape,
    /// A backslash sequence whose number is no character.
    IllegalCharacterCode,
    /// A malformed number.
    IllegalNumber,
    /// A float too large to hold.
    FloatOverflow,
    /// Back-quoted text, which means nothing in ISO Prolog.
    BackQuotedText,
}

impl SyntaxErrorKind {
    /// The `Name` in `syntax_error(Name)`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::OperatorExpected => "operator_expected",
            Self::TermExpected => "cannot_start_term",
            Self::OperatorClash => "operator_clash",
            Self::MissingFullStop => "missing_full_stop",
            Self::EndOfFile => "end_of_file",
            Self::EndOfClauseExpected => "end_of_clause_expected",
            Self::UnclosedBracket => "unclosed_bracket",
            Self::UnmatchedBracket => "unmatched_bracket",
            Self::ListRest => "list_rest",
            Self::SpaceBeforeParenthesis => "space_before_parenthesis",
            Self::VariableAsFunctor => "variable_as_functor",
            Self::UnclosedQuote => "unclosed_quote",
            Self::UnclosedComment => "end_of_file_in_block_comment",
            Self::TypographicQuote => "typographic_quote",
            Self::IllegalCharacter => "illegal_character",
            Self::UndefinedEscape => "undefined_char_escape",
            Self::IllegalCharacterCode => "illegal_character_code",
            Self::IllegalNumber => "illegal_number",
            Self::FloatOverflow => "float_overflow",
            Self::BackQuotedText => "back_quoted_text",
        }
    }
}
