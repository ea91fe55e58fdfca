//! Files as people save them, and places in them.

use mi_term::{DecodeError, Decoded, Encoding, LineIndex, decode};

use crate::check;

const TEXT: &str = "café('€').\nb.\n";

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_text() {
    for line_end in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{feff}"] {
            let saved = format!("{mark}{}", TEXT.replace('\n', line_end));
            for (bytes, encoding) in [
                (saved.clone().into_bytes(), Encoding::Utf8),
                (utf16(&saved, u16::to_le_bytes), Encoding::Utf16Le),
                (utf16(&saved, u16::to_be_bytes), Encoding::Utf16Be),
                (b"caf\xe9('\x80').\r\nb.\r\n\x1a".to_vec(), Encoding::Windows1252),
            ] {
                assert_eq!(decode(&bytes), Ok(Decoded { text: TEXT.to_owned(), encoding }));
            }
        }
    }
    let chinese = "一万(二十一).";
    assert_eq!(decode(&utf16(chinese, u16::to_be_bytes)).unwrap().text, chinese);
    assert_eq!(decode(b"").unwrap().text, "");
}

#[test]
fn what_is_not_text_is_refused() {
    let cases: [(&[u8], _); 6] = [
        (b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0\x3e\0", DecodeError::Binary),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", DecodeError::Binary),
        (b"\x1f\x8b\x02\x03\x11", DecodeError::Binary),
        (b"\xef\xbb\xbfa\xff", DecodeError::Malformed(Encoding::Utf8)),
        (b"\xff\xfea\0.", DecodeError::Malformed(Encoding::Utf16Le)),
        (b"\xff\xfe\0\0a\0\0\0", DecodeError::Utf32),
    ];
    for (bytes, error) in cases {
        assert_eq!(decode(bytes), Err(error), "{bytes:?}");
    }
}

#[test]
fn positions_count_characters() {
    let cases =
        [("0", "1:1"), ("4", "1:4"), ("5", "1:5"), ("13", "1:11"), ("14", "2:1"), ("99", "3:1")];
    check(&cases, |offset| {
        LineIndex::new(TEXT).position(TEXT, offset.parse().unwrap()).to_string()
    });
}
