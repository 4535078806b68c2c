//! The encodings that engineers' files come in.

use std::str::FromStr;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251, WINDOWS_1252};
use ferrule_translation::tr;

/// How a file's bytes stand for text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
    Windows1251,
    Windows1252,
}

/// Why bytes are not text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    #[error("{}", tr!("line {line} is not valid {}", encoding.name()))]
    Malformed { line: usize, encoding: Encoding },
    #[error(
        "{}", tr!("line {line} holds a NUL byte: the file is damaged, or is not text in UTF-8, UTF-16, Windows-1251 or Windows-1252"
    ))]
    Binary { line: usize },
}

impl Encoding {
    /// Every encoding.
    pub const ALL: [Self; 5] = [Self::Utf8, Self::Utf16Le, Self::Utf16Be, Self::Windows1251, Self::Windows1252];

    /// Such as `windows-1251`.
    pub fn name(self) -> &'static str {
        self.codec().name()
    }

    /// Whether each character is one byte.
    pub fn is_single_byte(self) -> bool {
        self.codec().is_single_byte()
    }

    /// The byte-order mark. A code page has none.
    pub fn mark(self) -> &'static [u8] {
        match self {
            Self::Utf8 => b"\xEF\xBB\xBF",
            Self::Utf16Le => b"\xFF\xFE",
            Self::Utf16Be => b"\xFE\xFF",
            Self::Windows1251 | Self::Windows1252 => b"",
        }
    }

    /// The bytes for a text, without a mark. A character that a code page lacks does not read back.
    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            _ => self.codec().encode(text).0.into_owned(),
        }
    }

    pub(super) fn from_mark(bytes: &[u8]) -> Option<Self> {
        Self::ALL.into_iter().find(|encoding| !encoding.is_single_byte() && bytes.starts_with(encoding.mark()))
    }

    pub(super) fn decode(self, bytes: &[u8]) -> Result<String, DecodeError> {
        let (text, malformed) = self.codec().decode_without_bom_handling(bytes);
        let line_of = |character| text.find(character).map(|offset| text[..offset].matches('\n').count() + 1);
        match line_of('\0') {
            Some(line) => Err(DecodeError::Binary { line }),
            None if malformed => Err(DecodeError::Malformed { line: line_of('\u{fffd}').unwrap_or(1), encoding: self }),
            None => Ok(text.into_owned()),
        }
    }

    fn codec(self) -> &'static encoding_rs::Encoding {
        match self {
            Self::Utf8 => UTF_8,
            Self::Utf16Le => UTF_16LE,
            Self::Utf16Be => UTF_16BE,
            Self::Windows1251 => WINDOWS_1251,
            Self::Windows1252 => WINDOWS_1252,
        }
    }
}

impl FromStr for Encoding {
    type Err = String;

    /// Takes the usual spellings: `utf-8`, `utf16le`, `windows-1251`, `cp1251`, `1252`.
    fn from_str(name: &str) -> Result<Self, String> {
        let plain = name.to_ascii_lowercase().replace(['-', '_', ' '], "");
        match ["windows", "win", "cp"].iter().find_map(|prefix| plain.strip_prefix(prefix)).unwrap_or(&plain) {
            "utf8" | "utf8sig" | "utf8bom" => Ok(Self::Utf8),
            "utf16" | "utf16le" => Ok(Self::Utf16Le),
            "utf16be" => Ok(Self::Utf16Be),
            "1251" => Ok(Self::Windows1251),
            "1252" | "latin1" | "iso88591" => Ok(Self::Windows1252),
            _ => Err(tr!("expected one of {}", Self::ALL.map(Self::name).join(", "))),
        }
    }
}
