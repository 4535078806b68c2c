use encoding_rs::Encoding;
use ferrule_translation::tr;
use serde::{Deserialize, Serialize};

/// The single-byte encoding of an application's STRINGs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct CodePage(&'static Encoding);

impl Default for CodePage {
    fn default() -> Self {
        Self(encoding_rs::WINDOWS_1251)
    }
}

impl CodePage {
    /// The single-byte code page of this name, such as `windows-1252`.
    pub fn named(name: &str) -> Option<Self> {
        Encoding::for_label(name.as_bytes()).filter(|encoding| encoding.is_single_byte()).map(Self)
    }

    /// The name that [`CodePage::named`] takes.
    pub fn name(self) -> &'static str {
        self.0.name()
    }

    /// The byte for a character, if the page has it.
    pub fn byte(self, character: char) -> Option<u8> {
        if character.is_ascii() {
            return Some(character as u8);
        }
        let mut buffer = [0; 4];
        let (bytes, _, unmappable) = self.0.encode(character.encode_utf8(&mut buffer));
        (!unmappable).then(|| bytes[0])
    }

    /// The text that these bytes stand for.
    pub fn decode(self, bytes: &[u8]) -> String {
        self.0.decode_without_bom_handling(bytes).0.into_owned()
    }
}

impl From<CodePage> for String {
    fn from(page: CodePage) -> Self {
        page.name().into()
    }
}

impl TryFrom<String> for CodePage {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        Self::named(&name).ok_or_else(|| tr!("`{name}` is not a single-byte code page"))
    }
}
