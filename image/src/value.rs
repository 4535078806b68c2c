use std::fmt::{self, Display, Write};

use serde::{Deserialize, Serialize};

use crate::{Elementary, Family, time_literal};

/// A variable's value, which can be shown without the symbol table. It displays as an IEC literal.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Value {
    Bool(bool),
    Signed(i64),
    Unsigned(u64),
    Real(f32),
    Lreal(f64),
    String {
        text: String,
        wide: bool,
    },
    /// A duration, a date or a time of day, in counts of its type.
    Time {
        ty: Elementary,
        count: u64,
    },
    /// `name` is such as `Phase.Idle`. A number that no member has reads as a plain integer.
    Enumerator {
        name: String,
        number: i64,
    },
    /// A pointer, a reference or an interface.
    Address(u32),
    /// The last index runs fastest.
    Array(Vec<Value>),
    Structure(Vec<(String, Value)>),
}

impl Value {
    /// The value of a variable that holds these bits.
    pub fn from_bits(ty: Elementary, bits: u64) -> Self {
        let number = ty.wrap(bits.into());
        match ty.family() {
            Family::Bool => Self::Bool(number != 0),
            Family::Signed => Self::Signed(number as i64),
            Family::Unsigned | Family::Bits => Self::Unsigned(number as u64),
            Family::Real if ty == Elementary::Real => Self::Real(f32::from_bits(bits as u32)),
            Family::Real => Self::Lreal(f64::from_bits(bits)),
            _ => Self::Time { ty, count: number as u64 },
        }
    }

    /// The literal, with `text` of each element or member.
    pub(crate) fn with_parts(&self, text: impl Fn(&Self) -> String) -> String {
        match self {
            Self::Array(elements) => format!("[{}]", elements.iter().map(text).collect::<Vec<_>>().join(", ")),
            Self::Structure(members) => {
                let members: Vec<_> =
                    members.iter().map(|(name, value)| format!("{name} := {}", text(value))).collect();
                format!("({})", members.join(", "))
            }
            _ => self.to_string(),
        }
    }

    /// The form that `--json` prints. JSON has no NaN or infinity, so those are strings.
    pub fn to_json(&self) -> serde_json::Value {
        match self {
            Self::Bool(truth) => (*truth).into(),
            Self::Signed(number) => (*number).into(),
            Self::Unsigned(number) => (*number).into(),
            // Through its shortest text, so that the REAL 0.1 prints as 0.1.
            Self::Real(number) if number.is_finite() => number.to_string().parse::<f64>().ok().into(),
            Self::Lreal(number) if number.is_finite() => (*number).into(),
            Self::String { text, .. } => text.as_str().into(),
            Self::Array(elements) => elements.iter().map(Self::to_json).collect(),
            Self::Structure(members) => members.iter().map(|(name, value)| (name.clone(), value.to_json())).collect(),
            _ => self.to_string().into(),
        }
    }
}

impl Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(truth) => out.write_str(if *truth { "TRUE" } else { "FALSE" }),
            Self::Signed(number) => write!(out, "{number}"),
            Self::Unsigned(number) => write!(out, "{number}"),
            Self::Real(number) => write_real(out, &format!("{number:?}")),
            Self::Lreal(number) => write_real(out, &format!("{number:?}")),
            Self::String { text, wide } => write_string(out, text, *wide),
            Self::Time { ty, count } => out.write_str(&time_literal::format(*ty, *count)),
            Self::Enumerator { name, .. } => out.write_str(name),
            Self::Address(address) => write!(out, "16#{address:08X}"),
            Self::Array(_) | Self::Structure(_) => out.write_str(&self.with_parts(Self::to_string)),
        }
    }
}

fn write_real(out: &mut fmt::Formatter<'_>, shortest: &str) -> fmt::Result {
    match shortest.split_once('e') {
        Some((mantissa, exponent)) if !mantissa.contains('.') => write!(out, "{mantissa}.0e{exponent}"),
        _ => out.write_str(&shortest.replace("inf", "Inf")),
    }
}

fn write_string(out: &mut fmt::Formatter<'_>, text: &str, wide: bool) -> fmt::Result {
    let quote = if wide { '"' } else { '\'' };
    out.write_char(quote)?;
    for character in text.chars() {
        match character {
            '\n' => out.write_str("$L")?,
            '\r' => out.write_str("$R")?,
            '\t' => out.write_str("$T")?,
            _ if character == '$' || character == quote => write!(out, "${character}")?,
            _ if character.is_ascii_control() => {
                write!(out, "${:01$X}", character as u32, if wide { 4 } else { 2 })?;
            }
            _ => out.write_char(character)?,
        }
    }
    out.write_char(quote)
}
