//! Whole numbers in decimal, hexadecimal or binary.

use ferrule_translation::tr;
use serde::{Deserialize, Serialize};

use crate::{Elementary, Value};

/// The base in which whole numbers are shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Radix {
    #[default]
    Decimal,
    Hexadecimal,
    Binary,
}

impl Radix {
    pub const ALL: [Self; 3] = [Self::Decimal, Self::Hexadecimal, Self::Binary];

    pub fn name(self) -> &'static str {
        [tr!("Decimal"), tr!("Hexadecimal"), tr!("Binary")][self as usize]
    }
}

impl Value {
    /// The literal in a radix. Given the name of its type, a number has all its digits, and a negative one is shown as
    /// the bits that it is stored as.
    pub fn in_radix(&self, radix: Radix, type_name: &str) -> String {
        let number = match self {
            _ if radix == Radix::Decimal => return self.to_string(),
            Self::Signed(number) => i128::from(*number),
            Self::Unsigned(number) => i128::from(*number),
            _ => return self.with_parts(|part| part.in_radix(radix, "")),
        };
        let (bits, number) = match type_name.split('(').next().and_then(Elementary::named) {
            Some(ty) => (ty.bits() as usize, number & ((1 << ty.bits()) - 1)),
            None if number < 0 => return self.to_string(),
            None => (0, number),
        };
        if radix == Radix::Hexadecimal {
            return format!("16#{number:00$X}", bits / 4);
        }
        let mut digits = format!("{number:0bits$b}");
        (1..digits.len()).rev().skip(3).step_by(4).for_each(|at| digits.insert(at, '_'));
        format!("2#{digits}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_have_the_digits_of_their_type() {
        for (value, type_name, hexadecimal, binary) in [
            (Value::Unsigned(10), "BYTE", "16#0A", "2#0000_1010"),
            (Value::Signed(-2), "INT(-5..5)", "16#FFFE", "2#1111_1111_1111_1110"),
            (Value::Real(2.5), "REAL", "2.5", "2.5"),
            (Value::Array(vec![Value::Signed(17), Value::Signed(-1)]), "", "[16#11, -1]", "[2#1_0001, -1]"),
        ] {
            assert_eq!(value.in_radix(Radix::Hexadecimal, type_name), hexadecimal);
            assert_eq!(value.in_radix(Radix::Binary, type_name), binary);
        }
        assert_eq!(Value::Signed(i64::MIN).in_radix(Radix::Hexadecimal, "LINT"), "16#8000000000000000");
    }
}
