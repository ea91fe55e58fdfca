//! Character classes, on which the reader and the writer must agree.

use unicode_ident::{is_xid_continue, is_xid_start};

/// Whether the character can be part of a symbolic atom such as `=..` or `→`.
#[inline]
pub fn is_symbol_char(c: char) -> bool {
    match c {
        '#' | '$' | '&' | '*' | '+' | '-' | '.' | '/' | ':' => true,
        '<' | '=' | '>' | '?' | '@' | '\\' | '^' | '~' => true,
        '\0'..='\x7f' => false,
        _ => !is_xid_continue(c) && !c.is_numeric() && !is_typographic_quote(c) && is_visible(c),
    }
}

/// Whether the character can continue a name or a variable.
#[inline]
pub(crate) fn is_alphanumeric(c: char) -> bool {
    if c.is_ascii() { c.is_ascii_alphanumeric() || c == '_' } else { is_xid_continue(c) }
}

#[inline]
pub(crate) fn starts_variable(c: char) -> bool {
    c == '_' || (c.is_uppercase() && is_xid_start(c))
}

/// Any letter but a capital starts an atom, so that scripts without case can name things.
#[inline]
pub(crate) fn starts_atom(c: char) -> bool {
    is_xid_start(c) && !c.is_uppercase()
}

/// White space, and the invisible characters that come along with text copied from a page.
#[inline]
pub(crate) fn is_layout(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}')
}

pub(crate) fn is_typographic_quote(c: char) -> bool {
    matches!(c, '‘'..='‟')
}

/// Whether the character leaves a mark: it is no space, control, format or unassigned character.
pub(crate) fn is_visible(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_graphic();
    }
    // The standard library shows its table of printable characters only through `escape_debug`,
    // which also escapes combining marks unless they follow something.
    is_xid_start(c) || String::from_iter(['a', c]).escape_debug().count() == 2
}

pub(crate) fn is_variable_name(name: &str) -> bool {
    name.starts_with(starts_variable) && name.chars().all(is_alphanumeric)
}

/// Whether an atom with this name reads back only if it is quoted.
pub(crate) fn needs_quotes(name: &str) -> bool {
    if name.starts_with(starts_atom) {
        !name.chars().all(is_alphanumeric)
    } else if name.starts_with(is_symbol_char) {
        name == "." || name.starts_with("/*") || !name.chars().all(is_symbol_char)
    } else {
        !matches!(name, "[]" | "{}" | "!" | ";")
    }
}
