//! Sizes and offsets.

use ferrule_image::literal::DirectAddress;
use ferrule_translation::tr;

use super::Checker;
use crate::diagnostic::Code;
use crate::ir::{Base, Place};
use crate::model::{Layout, Lazy, RecordId, RecordKind, Scope, Storage, Ty, Type, VariableId};
use crate::source::Span;
use crate::syntax::ast::{Attribute, Class};

/// Every instance starts with a DWORD that tells its function block.
pub const INSTANCE_HEADER: u32 = 4;
const LARGEST: u32 = 512 << 20;
const LARGEST_AREA: u64 = 16 << 20;
const DEEPEST_RECORD: u32 = 100;
const UNUSABLE: Layout = Layout {
    size: 0,
    alignment: 1,
    needs_setup: false,
    needs_after_init: false,
    needs_exit: false,
    has_paths: false,
    depth: 0,
};

impl Checker<'_> {
    pub(super) fn layout(&mut self, ty: Ty, span: Span) -> Layout {
        let element = self.flattened(ty).0;
        if let Type::Record(record) = self[element]
            && self.record_layout(record, span).is_none()
        {
            return UNUSABLE;
        }
        let layout = self.known_layout(ty);
        if layout.size > LARGEST {
            self.too_large(span);
            return UNUSABLE;
        }
        Layout { needs_setup: layout.needs_setup || self.has_default(ty), ..layout }
    }

    fn too_large(&mut self, span: Span) {
        self.report(
            Code::Limit,
            span,
            tr!("{} needs more than 512 MiB", self.quote(span)),
            tr!("make its arrays smaller"),
        );
    }

    /// The place of a value at a direct address, for which its area then has room.
    pub(super) fn located(&mut self, address: DirectAddress, ty: Ty, span: Span) -> Place {
        let end = u64::from(address.byte) + u64::from(self.size_of(ty, span));
        if end > LARGEST_AREA {
            self.report(
                Code::Limit,
                span,
                tr!("this lies beyond the 16 MiB that an area can have"),
                tr!("use a lower address"),
            );
        }
        self.areas[address.area] = self.areas[address.area].max(end.min(LARGEST_AREA).next_multiple_of(8) as u32);
        Place { offset: address.byte, bit: address.bit, ..Place::new(Base::Area(address.area), ty, span) }
    }

    pub(super) fn size_of(&mut self, ty: Ty, span: Span) -> u32 {
        self.layout(ty, span).size
    }

    /// Whether the type, or an alias or array element in it, has an initial value other than zero.
    fn has_default(&self, ty: Ty) -> bool {
        match (self.types.alias(ty), self[ty]) {
            (Some((alias, base)), _) => self[alias].initial.is_some() || self.has_default(base),
            (_, Type::Array { element, .. }) => self.has_default(element),
            _ => self.default_number(ty) != 0,
        }
    }

    /// An enumeration starts as its member that is 0, or else as its first. A subrange starts as its lower bound.
    pub(super) fn default_number(&self, ty: Ty) -> i128 {
        match self[ty] {
            Type::Enumeration(id, _) if !self[id].values.contains(&0) => self[id].values.first().copied().unwrap_or(0),
            Type::Subrange { low, .. } => low,
            _ => 0,
        }
    }

    /// An in-out of type `ARRAY[*]` holds the bounds as well, so it is no plain address.
    pub(super) fn is_indirect(&mut self, variable: VariableId) -> bool {
        let ty = self.variable_type(variable);
        let is_result = self[variable].scope.routine.is_some_and(|routine| self[routine].result == Some(variable));
        self[variable].indirect = match self[ty] {
            Type::OpenArray { .. } => false,
            _ => self[variable].class == Class::InOut || is_result && self.scalar(ty).is_none(),
        };
        self[variable].indirect
    }

    pub(super) fn record_layout(&mut self, record: RecordId, span: Span) -> Option<Layout> {
        if matches!(self[record].layout, Lazy::Working) {
            let message = tr!("{} would contain itself", self[record].name);
            self.report(Code::Circular, span, message, tr!("use a POINTER or a REFERENCE to it"));
            return None;
        }
        let scope = Scope { unit: self[record].unit, record: Some(record), routine: None };
        self.lazily(|model| &mut model[record].layout, scope, span, |checker| checker.lay_out(record))
    }

    fn lay_out(&mut self, record: RecordId) -> Layout {
        let (kind, span) = (self[record].kind, self[record].name.span);
        let mut layout = match self[record].base {
            Some(base) => self.record_layout(base, span).unwrap_or(UNUSABLE),
            None if kind == RecordKind::FunctionBlock => {
                Layout { size: INSTANCE_HEADER, alignment: INSTANCE_HEADER, needs_setup: true, ..UNUSABLE }
            }
            None => UNUSABLE,
        };
        layout.needs_exit |= self[record].routines.contains_key(&super::life_cycle::FB_EXIT);
        layout.needs_setup |= self[record].routines.contains_key(&super::life_cycle::FB_INIT);
        layout.needs_after_init |= !self.marked_after_init(record).is_empty();
        let packing = self.packing(record);
        let mut next_bit = None;
        for variable in self[record].variables.clone() {
            if self[variable].storage != Storage::Member(record) {
                continue;
            }
            let ty = self.variable_type(variable);
            let member = match self.is_indirect(variable) {
                true => Layout { size: 4, alignment: 4, ..UNUSABLE },
                false => self.layout(ty, self[variable].name.span),
            };
            let alignment = member.alignment.min(packing);
            let packs_bit = ty == Ty::BIT && !self[variable].indirect;
            let bit = packs_bit.then(|| next_bit.filter(|bit| *bit < 8 && kind != RecordKind::Union).unwrap_or(0));
            let offset = match bit {
                _ if kind == RecordKind::Union => 0,
                Some(1..) => layout.size - 1,
                _ => layout.size.next_multiple_of(alignment),
            };
            next_bit = bit.map(|bit| bit + 1);
            (self[variable].offset, self[variable].bit) = (offset, bit);
            layout = Layout {
                size: layout.size.max(offset + member.size),
                alignment: layout.alignment.max(alignment),
                needs_setup: layout.needs_setup || member.needs_setup || self[variable].initial().is_some(),
                needs_after_init: layout.needs_after_init || member.needs_after_init,
                needs_exit: layout.needs_exit || member.needs_exit,
                has_paths: layout.has_paths || member.has_paths || self[variable].has_attribute("instance-path"),
                depth: layout.depth.max(member.depth + 1),
            };
            if layout.size > LARGEST {
                self.too_large(self[variable].name.span);
                return UNUSABLE;
            }
        }
        if layout.depth > DEEPEST_RECORD {
            self.too_deep(span);
            return UNUSABLE;
        }
        Layout { size: layout.size.next_multiple_of(layout.alignment), ..layout }
    }

    /// The greatest alignment that a member gets.
    fn packing(&mut self, record: RecordId) -> u32 {
        let Some(attribute) = Attribute::find(&self[record].attributes, "pack_mode") else { return 8 };
        match attribute.value.parse::<u32>() {
            Ok(mode @ (0 | 1 | 2 | 4 | 8)) => mode.max(1),
            _ => {
                self.report(
                    Code::Pragma,
                    attribute.span,
                    tr!("this `pack_mode` is unknown"),
                    tr!("use '0', '1', '2', '4' or '8'"),
                );
                8
            }
        }
    }
}
