//! Function blocks with VAR_GENERIC CONSTANT. Each set of values makes a block of its own.

use ferrule_translation::tr;
use rustc_hash::FxHashMap;

use super::Checker;
use crate::diagnostic::Code;
use crate::ir::Expr;
use crate::model::{BODY, Lazy, RecordId, RecordKind, Scope, Ty, Type, VariableId};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::ast::{Class, Expression};

/// A block can use itself with ever other values.
const MOST_VARIANTS: usize = 1000;

#[derive(Default)]
pub struct Variants {
    known: FxHashMap<(RecordId, Vec<i128>), RecordId>,
    /// Set once code is made, whose virtual calls rely on knowing every block.
    pub complete: bool,
}

impl<'a> Checker<'a> {
    fn generic_constants(&self, record: RecordId) -> Vec<VariableId> {
        self[record].variables.iter().copied().filter(|variable| self[*variable].class == Class::Generic).collect()
    }

    /// The type `path<values>`.
    pub(super) fn variant(&mut self, path: &[Name<'a>], written: &'a [Expression<'a>], span: Span) -> Option<Ty> {
        let ty = self.named_type(path)?;
        let general = if let Type::Record(record) = self[ty] { Some(record) } else { None };
        let constants = general.map(|general| self.generic_constants(general)).unwrap_or_default();
        if constants.len() != written.len() {
            let message = tr!("{} has {} generic constants, not {}", self.describe(ty), constants.len(), written.len());
            self.report(Code::Arguments, span, message, tr!("give one value for each VAR_GENERIC CONSTANT"));
            return None;
        }
        let mut values = Vec::new();
        for (constant, written) in constants.into_iter().zip(written) {
            let (ty, value) = (self.variable_type(constant), self.constant_expression(written, Ty::NOTHING)?);
            values.push(self.convert(value, ty, written.span));
        }
        let key = (general?, values.iter().map(Expr::constant_integer).collect::<Option<_>>()?);
        let variant = match self.variants.known.get(&key) {
            Some(known) => *known,
            None => self.add_variant(key, values, span)?,
        };
        Some(self[variant].ty)
    }

    fn add_variant(&mut self, key: (RecordId, Vec<i128>), values: Vec<Expr>, span: Span) -> Option<RecordId> {
        if self.variants.complete {
            let help = tr!("declare a variable, a pointer or an alias of this type");
            self.report(Code::Declaration, span, tr!("no declaration has the block with these values"), help);
            return None;
        } else if self.variants.known.len() == MOST_VARIANTS {
            self.too_deep(span);
            return None;
        }
        let (pou, unit) = (self[*self[key.0].routines.get(&BODY)?].pou?, self[key.0].unit);
        let variant = self.collect_record(pou, RecordKind::FunctionBlock, Scope { unit, ..Scope::default() });
        self.variants.known.insert(key, variant);
        for (constant, value) in self.generic_constants(variant).into_iter().zip(values) {
            self[constant].value = Lazy::Done(Some(value));
        }
        self.link_record(variant).then_some(variant)
    }
}
