//! An object of the device tree is two things: a `DeviceNode`, and its channels as they lie in `%I` or `%Q`.

use ferrule_image::literal;
use ferrule_translation::tr;

use super::Checker;
use super::access::{Meaning, Target};
use crate::diagnostic::Code;
use crate::ir::Place;
use crate::model::{Entity, RecordId, RecordKind, Ty, Type, UnitKind};
use crate::source::Span;
use crate::syntax::Caseless;
use crate::syntax::ast::{Attribute, Expression, ExpressionKind};

impl<'a> Checker<'a> {
    /// The block of an object of the device tree.
    pub(super) fn device(&self, ty: Ty) -> Option<RecordId> {
        let Type::Record(record) = self[ty] else { return None };
        let is_generated = self[self[record].unit].kind == UnitKind::Generated;
        (is_generated && self[record].kind == RecordKind::FunctionBlock).then_some(record)
    }

    /// An object stands for its channels where their structure is expected, or, without `expected`, wherever it can.
    pub(super) fn prefer_channels(&mut self, meaning: Meaning<'a>, expected: Option<Ty>) -> Meaning<'a> {
        let Meaning::Variable(target) = &meaning else { return meaning };
        let expected = expected.map(|ty| if let Type::Reference(inner) = self[ty] { inner } else { ty });
        let channels = self.channels(target).filter(|it| expected.is_none_or(|ty| ty == it.place.ty));
        channels.map_or(meaning, Meaning::Variable)
    }

    /// What has the bytes of a target: for an object, its channels. `hint` may ask for a pointer to the node instead.
    pub(super) fn bytes_of(&mut self, target: Target, hint: Ty, span: Span) -> Option<Target> {
        let Some(device) = self.device(target.place.ty) else { return Some(target) };
        if let Type::Pointer(wanted) = self[hint]
            && let Type::Record(node) = self[wanted]
            && self.descends(device, node)
        {
            return Some(target);
        }
        let channels = self.channels(&target);
        if channels.is_none() {
            let message = tr!("the channels of {} do not lie together in %I or %Q", self.quote(span));
            self.report(
                Code::Misuse,
                span,
                message,
                tr!("name a channel, or use the address as a POINTER TO DeviceNode"),
            );
        }
        channels
    }

    /// The structure of an object's channels, if they lie together.
    pub(super) fn channels_type(&self, object: Ty) -> Option<Ty> {
        let block = &self[self.device(object)?];
        let name = Attribute::find(&block.attributes, "channels_type")?.value;
        let Entity::Record(structure) = self[block.unit].items.get(&Caseless(name))? else { return None };
        Some(self[*structure].ty)
    }

    fn channels(&mut self, object: &Target) -> Option<Target> {
        let Place { ty, span, .. } = object.place;
        let address = Attribute::find(&self[self.device(ty)?].attributes, "channels_at")?.value;
        let place = self.located(literal::direct_address(address).ok()?, self.channels_type(ty)?, span);
        Some(Target { trail: object.trail.clone(), note: object.note, ..Target::at(place) })
    }
}

/// Whether it is a call of ADR, whose meaning depends on the pointer that it is compared with.
pub(super) fn is_address(expression: &Expression<'_>) -> bool {
    matches!(&expression.kind, ExpressionKind::Call(callee, _) if matches!(callee.kind, ExpressionKind::Name(name) if name.is("ADR")))
}
