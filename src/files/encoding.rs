//! Text as people save it. Decoding remembers the form, so that a save can restore it.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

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
        let cr_only = text.contains('\r') && !text.contains('\n');
        let text = if cr_only {
            text.replace('\r', "\n")
        } else {
            text.into_owned()
        };
        (
            text,
            Encoding {
                charset,
                bom: bom_length > 0,
                cr_only,
            },
        )
    }

    /// Falls back to UTF-8 when the text has outgrown Windows-1252, so no character is lost.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let body = if self.cr_only {
            text.replace('\n', "\r")
        } else {
            text.to_owned()
        };
        let text = if self.bom {
            format!("\u{feff}{body}")
        } else {
            body
        };
        match self.charset {
            Charset::Utf8 => text.into_bytes(),
            Charset::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Charset::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Charset::Windows1252 => match WINDOWS_1252.encode(&text) {
                (bytes, _, false) => bytes.into_owned(),
                (_, _, true) => text.as_bytes().to_vec(),
            },
        }
    }
}

/// The charset, and the length of its byte-order mark.
fn sniff(bytes: &[u8]) -> (Charset, usize) {
    // Source text is mostly ASCII, so unmarked UTF-16 shows as a zero in every other byte.
    let mostly_zero = |offset: usize| {
        let zeros = bytes
            .iter()
            .skip(offset)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count();
        zeros * 4 > bytes.len()
    };
    match bytes {
        [0xEF, 0xBB, 0xBF, ..] => (Charset::Utf8, 3),
        [0xFF, 0xFE, ..] => (Charset::Utf16Le, 2),
        [0xFE, 0xFF, ..] => (Charset::Utf16Be, 2),
        _ if mostly_zero(1) => (Charset::Utf16Le, 0),
        _ if mostly_zero(0) => (Charset::Utf16Be, 0),
        _ if std::str::from_utf8(bytes).is_ok() => (Charset::Utf8, 0),
        _ => (Charset::Windows1252, 0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_decodes_to_the_same_text_and_encodes_to_the_same_bytes() {
        let text = "// café €\n(a: 1)\n";
        let utf16 =
            |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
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
        assert_eq!(Encoding::decode(&encoding.encode("café 海")).0, "café 海");
    }
}
