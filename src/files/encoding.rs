//! Text as people save it. Decoding remembers the form, so that a save can restore it.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

const BYTE_ORDER_MARK: char = '\u{feff}';

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Charset {
    #[default]
    Utf8,
    Utf16Le,
    Utf16Be,
    Windows1252,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Encoding {
    charset: Charset,
    bom: bool,
    /// Lines end in a lone CR, which the parsers do not take for a line end.
    cr_only: bool,
}

impl Encoding {
    pub fn decode(bytes: &[u8]) -> (String, Encoding) {
        let (charset, bom_length) = sniff(bytes);
        let body = &bytes[bom_length..];
        let text = match charset {
            Charset::Utf8 => String::from_utf8_lossy(body),
            Charset::Utf16Le => UTF_16LE.decode_without_bom_handling(body).0,
            Charset::Utf16Be => UTF_16BE.decode_without_bom_handling(body).0,
            Charset::Windows1252 => WINDOWS_1252.decode_without_bom_handling(body).0,
        };

        let encoding = Encoding {
            charset,
            bom: bom_length > 0,
            cr_only: text.contains('\r') && !text.contains('\n'),
        };
        if encoding.cr_only {
            (text.replace('\r', "\n"), encoding)
        } else {
            (text.into_owned(), encoding)
        }
    }

    /// Falls back to UTF-8 when the text has outgrown Windows-1252, so no character is lost.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let mut text = text.to_owned();
        if self.cr_only {
            text = text.replace('\n', "\r");
        }
        if self.bom {
            text.insert(0, BYTE_ORDER_MARK);
        }

        match self.charset {
            Charset::Utf8 => text.into_bytes(),
            Charset::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Charset::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Charset::Windows1252 => {
                let (bytes, _, lost_characters) = WINDOWS_1252.encode(&text);
                if lost_characters {
                    text.into_bytes()
                } else {
                    bytes.into_owned()
                }
            }
        }
    }
}

/// The charset, and the length of its byte-order mark.
fn sniff(bytes: &[u8]) -> (Charset, usize) {
    match bytes {
        [0xEF, 0xBB, 0xBF, ..] => (Charset::Utf8, 3),
        [0xFF, 0xFE, ..] => (Charset::Utf16Le, 2),
        [0xFE, 0xFF, ..] => (Charset::Utf16Be, 2),
        // Source text is mostly ASCII, so unmarked UTF-16 shows as a zero in every other byte.
        _ if is_mostly_zero(bytes, 1) => (Charset::Utf16Le, 0),
        _ if is_mostly_zero(bytes, 0) => (Charset::Utf16Be, 0),
        _ if std::str::from_utf8(bytes).is_ok() => (Charset::Utf8, 0),
        _ => (Charset::Windows1252, 0),
    }
}

/// Whether more than half of every other byte, counted from `first`, is zero.
fn is_mostly_zero(bytes: &[u8], first: usize) -> bool {
    let every_other = bytes.iter().skip(first).step_by(2);
    let zeros = every_other.filter(|&&byte| byte == 0).count();
    zeros > bytes.len() / 4
}

#[cfg(test)]
mod tests {
    use super::*;

    fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(to_bytes).collect()
    }

    #[test]
    fn every_form_decodes_to_the_same_text_and_encodes_to_the_same_bytes() {
        let text = "// café €\n(a: 1)\n";
        let marked = format!("\u{feff}{text}");
        let forms: [Vec<u8>; 8] = [
            text.into(),
            marked.clone().into(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
            utf16(text, u16::to_be_bytes),
            b"// caf\xE9 \x80\n(a: 1)\n".to_vec(),
            text.replace('\n', "\r").into(),
        ];
        for bytes in forms {
            let (decoded, encoding) = Encoding::decode(&bytes);
            assert_eq!(decoded, text);
            assert_eq!(encoding.encode(&decoded), bytes);
        }
    }

    #[test]
    fn a_character_beyond_windows_1252_is_kept() {
        let (_, encoding) = Encoding::decode(b"caf\xE9");
        let (saved, _) = Encoding::decode(&encoding.encode("café 海"));
        assert_eq!(saved, "café 海");
    }
}
