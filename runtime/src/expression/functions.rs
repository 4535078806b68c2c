//! The standard functions that an expression may call. The application's own could change something.

use ferrule_image::Elementary;
use ferrule_translation::tr;

use super::typing::{operate, register};
use super::{Operator, Sort, Term, Unary};

pub enum Function {
    Absolute,
    Length,
    Choose(Operator),
    /// From the type that its name gives, if any.
    Convert(Option<Elementary>, Elementary),
}

pub fn named(name: &str) -> Result<Function, String> {
    let upper = name.to_ascii_uppercase();
    let conversion = || match upper.strip_prefix("TO_") {
        Some(to) => Some(Function::Convert(None, Elementary::named(to)?)),
        None => {
            let (from, to) = upper.split_once("_TO_")?;
            Some(Function::Convert(Some(Elementary::named(from)?), Elementary::named(to)?))
        }
    };
    Ok(match upper.as_str() {
        "ABS" => Function::Absolute,
        "LEN" => Function::Length,
        "MIN" => Function::Choose(Operator::Least),
        "MAX" => Function::Choose(Operator::Greatest),
        _ => conversion().ok_or_else(|| {
            tr!("`{name}` cannot be called here; ABS, MIN, MAX, LEN and conversions such as TO_REAL can")
        })?,
    })
}

impl Function {
    /// Gives nothing if it takes no such arguments.
    pub fn call(self, arguments: Vec<Term>) -> Option<Term> {
        let (count, mut arguments) = (arguments.len(), arguments.into_iter());
        let first = arguments.next()?;
        match self {
            Self::Choose(operator) if count > 1 => {
                arguments.try_fold(first, |left, right| operate(operator, left, right))
            }
            _ if count > 1 => None,
            Self::Absolute => {
                let (ty, held, is_literal) = (first.number()?, first.held(), first.is_literal());
                let held = if held.is_signed() { register(true, held.bits()) } else { held };
                Some(first.unary(Unary::Absolute, held).checked_as(ty).open(is_literal && ty.is_real()))
            }
            Self::Length => {
                matches!(first.sort, Sort::Text { .. }).then(|| first.unary(Unary::Length, Elementary::Int))
            }
            Self::Convert(from, to) => {
                let given = first.ty()?;
                let is_number = |ty: Elementary| ty.is_real() || ty.is_integer() && !given.is_real();
                let from = from.unwrap_or(first.held());
                let fits = from == given || first.number().is_some() && is_number(from);
                let is_plain = from.tick().is_none() || to.tick().is_none();
                let operation = if is_plain { Unary::Convert } else { Unary::Rescale };
                (fits && (is_plain || from.family() == to.family())).then(|| first.converted(from).unary(operation, to))
            }
            Self::Choose(_) => None,
        }
    }
}
