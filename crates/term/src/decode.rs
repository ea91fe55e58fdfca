//! From the bytes of a file, however an editor saved it, to text.

use std::borrow::Cow;
use std::fmt;

/// An encoding that [`decode`] recognises.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// UTF-8, which includes ASCII.
    Utf8,
    /// UTF-16, low byte first.
    Utf16Le,
    /// UTF-16, high byte first.
    Utf16Be,
    /// Windows-1252, which includes the letters of Latin-1.
    Windows1252,
}

impl Encoding {
    fn codec(self) -> &'static encoding_rs::Encoding {
        match self {
            Encoding::Utf8 => encoding_rs::UTF_8,
            Encoding::Utf16Le => encoding_rs::UTF_16LE,
            Encoding::Utf16Be => encoding_rs::UTF_16BE,
            Encoding::Windows1252 => encoding_rs::WINDOWS_1252,
        }
    }

    fn decode(self, bytes: &[u8]) -> Option<Cow<'_, str>> {
        self.codec().decode_without_bom_handling_and_without_replacement(bytes)
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.codec().name())
    }
}

/// The text of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    /// The text, with no byte order mark and with `\n` for every line end.
    pub text: String,
    /// How it was encoded.
    pub encoding: Encoding,
}

/// Why bytes are not text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// They hold a zero, or many other control characters.
    #[error("this is a binary file, not Prolog text")]
    Binary,
    /// They do not follow the encoding that their byte order mark announces.
    #[error("the file is marked as {0} but is not valid {0}; save it again as UTF-8")]
    Malformed(Encoding),
    /// They start with the byte order mark of UTF-32.
    #[error("the file is in UTF-32, which is not supported; save it as UTF-8")]
    Utf32,
}

/// Decodes UTF-8 or UTF-16, with or without a byte order mark, and anything else as Windows-1252.
///
/// ```
/// let decoded = mi_term::decode(b"caf\xe9.\r\n")?;
/// assert_eq!(decoded.text, "café.\n");
/// # Ok::<(), mi_term::DecodeError>(())
/// ```
pub fn decode(bytes: &[u8]) -> Result<Decoded, DecodeError> {
    let marked = |encoding: Encoding, rest| {
        Ok((encoding, encoding.decode(rest).ok_or(DecodeError::Malformed(encoding))?))
    };
    let (encoding, text) = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err(DecodeError::Utf32),
        [0xef, 0xbb, 0xbf, rest @ ..] => marked(Encoding::Utf8, rest),
        [0xff, 0xfe, rest @ ..] => marked(Encoding::Utf16Le, rest),
        [0xfe, 0xff, rest @ ..] => marked(Encoding::Utf16Be, rest),
        _ => unmarked_utf16(bytes)
            .into_iter()
            .chain([Encoding::Utf8, Encoding::Windows1252])
            .find_map(|encoding| Some((encoding, encoding.decode(bytes)?)))
            .ok_or(DecodeError::Binary),
    }?;
    // DOS editors end a file with Ctrl-Z.
    let text = text.trim_end_matches('\x1a');
    if looks_binary(text) {
        return Err(DecodeError::Binary);
    }
    let text = if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_owned()
    };
    Ok(Decoded { text, encoding })
}

/// Prolog in any script is full of ASCII punctuation, which UTF-16 pairs with zero bytes.
fn unmarked_utf16(bytes: &[u8]) -> Option<Encoding> {
    if !bytes.contains(&0) {
        return None;
    }
    let (units, _) = bytes.as_chunks::<2>();
    let is_text = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    let little = units.iter().filter(|&&[low, high]| high == 0 && is_text(low)).count();
    let big = units.iter().filter(|&&[high, low]| high == 0 && is_text(low)).count();
    let encoding = if little >= big { Encoding::Utf16Le } else { Encoding::Utf16Be };
    (little.max(big) * 20 >= units.len()).then_some(encoding)
}

fn looks_binary(text: &str) -> bool {
    // Bell to carriage return, and escape, have their uses in text.
    let controls = text.bytes().filter(|byte| matches!(byte, 1..=6 | 14..=26 | 28..=31)).count();
    text.contains('\0') || (controls > 2 && controls * 50 > text.len())
}
