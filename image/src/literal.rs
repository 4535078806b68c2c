//! Reading IEC literals, for source code and for values that users enter. Errors say what is wrong.

use ferrule_translation::tr;

use crate::{CodePage, Elementary};

/// An integer such as `-5`, `1_000` or `16#FF`.
pub fn integer(text: &str) -> Result<i128, String> {
    let (negative, unsigned) = split_sign(text);
    let (radix, digits) = match unsigned.split_once('#') {
        None => (10, unsigned),
        Some((radix @ ("2" | "8" | "10" | "16"), digits)) => (radix.parse().unwrap_or(10), digits),
        Some(_) => return Err(tr!("the base of a number is 2, 8, 10 or 16").into()),
    };
    let digits = digits.replace('_', "");
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err(tr!("`{text}` is not a whole number"));
    }
    let magnitude = u64::from_str_radix(&digits, radix).map_err(|_| tr!("{text} needs more than 64 bits"))?;
    Ok(if negative { -i128::from(magnitude) } else { magnitude.into() })
}

/// A finite number such as `2.5` or `1E-3`.
pub fn real(text: &str) -> Result<f64, String> {
    match text.replace('_', "").parse::<f64>() {
        Ok(number) if number.is_finite() => Ok(number),
        Ok(_) if text.contains(|c: char| c.is_ascii_digit()) => Err(tr!("{text} is too large for an LREAL")),
        _ => integer(text).map(|whole| whole as f64).map_err(|_| tr!("`{text}` is not a number such as 2.5")),
    }
}

/// Whether the text starts with a minus, and the text without its sign.
pub(crate) fn split_sign(text: &str) -> (bool, &str) {
    text.strip_prefix('-').map_or_else(|| (false, text.strip_prefix('+').unwrap_or(text)), |rest| (true, rest))
}

/// The characters of a string literal, given without its quotes: bytes of the code page, or UTF-16 if `wide`.
pub fn string(body: &str, wide: bool, code_page: CodePage) -> Result<Vec<u16>, String> {
    let mut units = Vec::new();
    let mut rest = body.chars();
    let digits = if wide { 4 } else { 2 };
    while let Some(mut character) = rest.next() {
        if character == '$' {
            let text = rest.as_str();
            let hex = text.get(..digits).filter(|hex| hex.bytes().all(|digit| digit.is_ascii_hexdigit()));
            if let Some(unit) = hex.and_then(|hex| u16::from_str_radix(hex, 16).ok()) {
                units.push(unit);
                rest = text[digits..].chars();
                continue;
            }
            character = match rest.next().map(|escape| escape.to_ascii_uppercase()) {
                Some(same @ ('$' | '\'' | '"')) => same,
                Some('L' | 'N') => '\n',
                Some('P') => '\x0c',
                Some('R') => '\r',
                Some('T') => '\t',
                _ => {
                    return Err(tr!(
                        "`$` must be followed by $, a quote, L, N, P, R, T or {digits} hexadecimal digits"
                    ));
                }
            };
        }
        if wide {
            units.extend_from_slice(character.encode_utf16(&mut [0; 2]));
        } else {
            let byte = code_page
                .byte(character)
                .ok_or_else(|| tr!("`{character}` is not in {}, the application's `code_page`", code_page.name()))?;
            units.push(byte.into());
        }
    }
    Ok(units)
}

/// A string's characters as they lie in memory, without a terminator.
pub fn string_bytes(units: &[u16], wide: bool) -> Vec<u8> {
    units.iter().flat_map(|unit| unit.to_le_bytes().into_iter().take(1 + usize::from(wide))).collect()
}

/// An address such as `%IX2.3` or `%MW1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DirectAddress {
    /// 0 for `%I`, 1 for `%Q`, 2 for `%M`.
    pub area: usize,
    pub byte: u32,
    pub bit: Option<u8>,
    /// The type that its size letter stands for.
    pub ty: Elementary,
}

/// Reads a direct address. Its number counts units of its own size, so `%MW1` is bytes 2 and 3.
pub fn direct_address(text: &str) -> Result<DirectAddress, String> {
    let wrong = || tr!("`{text}` is not an address such as %IX0.1, %QB2 or %MW3");
    let upper = text.to_ascii_uppercase();
    let (area, rest) = ["%I", "%Q", "%M"]
        .iter()
        .enumerate()
        .find_map(|(area, prefix)| Some((area, upper.strip_prefix(prefix)?)))
        .ok_or_else(wrong)?;
    let (ty, rest) = rest
        .chars()
        .next()
        .and_then(|letter| Some((size_letter(letter)?, &rest[1..])))
        .unwrap_or((Elementary::Bool, rest));
    let numbers: Vec<u32> = rest.split('.').map(str::parse).collect::<Result<_, _>>().map_err(|_| wrong())?;
    let (byte, bit) = match (ty, numbers.as_slice()) {
        (Elementary::Bool, &[bit]) => (Some(bit / 8), Some((bit % 8) as u8)),
        (Elementary::Bool, &[byte, bit]) if bit < 8 => (Some(byte), Some(bit as u8)),
        (Elementary::Bool, &[_, _]) => return Err(tr!("`{text}`: a byte has bits 0 to 7")),
        (_, &[number]) => (number.checked_mul(ty.size()), None),
        _ => return Err(wrong()),
    };
    Ok(DirectAddress { area, byte: byte.ok_or_else(wrong)?, bit, ty })
}

/// The type that X, B, W, D or L stands for in an address or a partial access.
pub fn size_letter(letter: char) -> Option<Elementary> {
    match letter.to_ascii_uppercase() {
        'X' => Some(Elementary::Bool),
        'B' => Some(Elementary::Byte),
        'W' => Some(Elementary::Word),
        'D' => Some(Elementary::Dword),
        'L' => Some(Elementary::Lword),
        _ => None,
    }
}
