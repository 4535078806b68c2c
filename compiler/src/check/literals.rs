use ferrule_image::{Elementary, literal, time_literal};
use ferrule_translation::{phrase, tr, translate};

use super::Checker;
use crate::diagnostic::Code;
use crate::ir::{Expr, ExprKind, Literal};
use crate::model::{Ty, Type};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::ast::{Expression, ExpressionKind};

impl<'a> Checker<'a> {
    pub(super) fn literal(&mut self, expression: &'a Expression<'a>) -> Expr {
        let (value, help) = match &expression.kind {
            ExpressionKind::Truth(truth) => return Expr::truth(*truth),
            ExpressionKind::Typed(ty, value) => return self.typed_literal(*ty, value, expression.span),
            ExpressionKind::Integer(text) => (
                literal::integer(text).map(|number| Expr::whole(number).unwrap_or_else(Expr::invalid)),
                phrase!("write it as 255, 16#FF or 2#1111_1111; a time as T#5s"),
            ),
            ExpressionKind::Real(text) => (
                literal::real(text)
                    .map(|number| Expr { literal: Literal::Yes, ..Expr::real(number, Elementary::Lreal) }),
                phrase!("write it as 2.5 or 1.0E-3"),
            ),
            ExpressionKind::Time(text) => {
                let (prefix, body) = text.split_once('#').unwrap_or_default();
                let ty = time_literal::prefix_type(prefix).unwrap_or(Elementary::Time);
                (time_literal::parse(ty, body).map(|count| Expr::integer(count, ty)), phrase!("correct the literal"))
            }
            ExpressionKind::String(text) => {
                let wide = text.starts_with('"');
                let units = literal::string(&text[1..text.len() - 1], wide, self.options.code_page);
                let help = match &units {
                    Err(cause) if cause.contains("code_page") => {
                        phrase!(
                            "set the application's `code_page` (for loose files, --code-page) to one that has it, such as windows-1252, or use a \"WSTRING\""
                        )
                    }
                    _ => phrase!("write `$$` for a dollar sign"),
                };
                (units.map(|units| self.string_constant(&units, wide)), help)
            }
            _ => return Expr::invalid(),
        };
        value.unwrap_or_else(|cause| self.fail(Code::Literal, expression.span, cause, translate(help)))
    }

    pub(super) fn string_constant(&mut self, units: &[u16], wide: bool) -> Expr {
        let bytes = literal::string_bytes(&[units, &[0]].concat(), wide);
        Expr::new(ExprKind::Bytes(bytes.into()), Elementary::Dword).typed(self.types.string(units.len() as u32, wide))
    }

    /// A STRING that the compiler supplies.
    pub(super) fn text_constant(&mut self, text: &str) -> Expr {
        let page = self.options.code_page;
        let units: Vec<u16> = text.chars().map(|character| page.byte(character).unwrap_or(b'?').into()).collect();
        self.string_constant(&units, false)
    }

    /// A constant string as it would be after being stored in `ty`.
    pub(super) fn cut_to_capacity(&mut self, value: Expr, ty: Ty) -> Expr {
        let (ExprKind::Bytes(bytes), Type::String { capacity, wide }) = (&value.kind, self[ty]) else { return value };
        let unit = 1 + usize::from(wide);
        let kept = &bytes[..(bytes.len() - unit).min(capacity as usize * unit)];
        Expr { kind: ExprKind::Bytes([kept, &[0, 0][..unit]].concat().into()), ty, ..value }
    }

    /// `UTF8#'…'` is a STRING of UTF-8 bytes, and `UCHAR#'…'` the number of one character.
    fn unicode_literal(&mut self, name: Name<'a>, body: &str, span: Span) -> Expr {
        let spelt = |character: char| match character.is_ascii() {
            true => character.to_string(),
            false => character.to_string().bytes().map(|byte| format!("${byte:02X}")).collect(),
        };
        let units = literal::string(&body.chars().map(spelt).collect::<String>(), false, self.options.code_page);
        let value = units.and_then(|units| {
            match String::from_utf8_lossy(&literal::string_bytes(&units, false)).chars().collect::<Vec<_>>()[..] {
                _ if name.is("UTF8") => Ok(self.string_constant(&units, false)),
                [character] => Ok(Expr::integer(u32::from(character), Elementary::Udint)),
                _ => Err(tr!("UCHAR takes one character").into()),
            }
        });
        value.unwrap_or_else(|cause| self.fail(Code::Literal, span, cause, tr!("correct the literal")))
    }

    fn typed_literal(&mut self, name: Name<'a>, written: &'a Expression<'a>, span: Span) -> Expr {
        if matches!(written.kind, ExpressionKind::String(_)) && (name.is("STRING") || name.is("WSTRING")) {
            return self.literal(written);
        }
        if let (ExpressionKind::String(text), true) = (&written.kind, name.is("UTF8") || name.is("UCHAR")) {
            return self.unicode_literal(name, &text[1..text.len() - 1], span);
        }
        let Some(ty) = self.named_type(&[name]) else { return Expr::invalid() };
        if let (ExpressionKind::Name(member), Type::Enumeration(..)) = (&written.kind, self[ty]) {
            let meaning = self.member_of_type(ty, *member);
            return self.as_value(meaning, span);
        }
        // INT#16#FFFF gives the bits of an INT.
        let bits = matches!(written.kind, ExpressionKind::Integer(text) if text.contains('#'));
        let value = self.value(written, ty);
        match (self.elementary(ty), &value.kind) {
            _ if value.is_invalid() => value,
            (Some(base), ExprKind::Integer(number))
                if base.is_real() || base.holds(*number) || bits && number >> base.bits() == 0 && base.is_signed() =>
            {
                value.convert(base).typed(ty)
            }
            (Some(base), ExprKind::Real(_)) if base.is_real() => self.convert(value, ty, span),
            _ => self.fail(
                Code::OutOfRange,
                span,
                tr!("{} is no value of type {name}", self.quote(written.span)),
                tr!("use another type or value"),
            ),
        }
    }
}
