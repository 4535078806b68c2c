//! What stands behind a dot.

use ferrule_image::Check;
use ferrule_translation::tr;

use super::Checker;
use super::access::{Lock, Meaning, Receiver, Target, not_null};
use super::names::Want;
use crate::analysis::Usage;
use crate::diagnostic::Code;
use crate::model::{Entity, RecordId, RecordKind, Storage, Ty, Type, UnitId};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::ast::{Class, Expression, ExpressionKind};

impl<'a> Checker<'a> {
    pub(super) fn member(&mut self, base: &'a Expression<'a>, name: Name<'a>, want: Want, span: Span) -> Meaning<'a> {
        let owner = match self.list_with(base, name) {
            Some((list, list_name)) => self.entity_meaning(Entity::Record(list), list_name),
            None => self.meaning(base, Want::Value(Ty::NOTHING)),
        };
        let target = match owner {
            Meaning::Namespace(unit, namespace) => return self.in_namespace(unit, namespace, name, want),
            Meaning::Type(ty) => return self.member_of_type(ty, name),
            owner => self.as_target(owner, base.span),
        };
        let Some(target) = target else { return Meaning::invalid() };
        match self[target.place.ty] {
            Type::Record(record) | Type::Interface(record) => self.member_of_instance(record, target, name, span),
            // As in `state : State`, where the variable hides the type.
            Type::Enumeration(id, _)
                if self[id].written.members.iter().any(|(member, _)| member.key() == name.key()) =>
            {
                self.member_of_type(target.place.ty, name)
            }
            _ if self.integer(target.place.ty).is_some() && !matches!(self[target.place.ty], Type::Pointer(_)) => {
                self.part_of_integer(target, name, span)
            }
            kind => {
                let message = tr!(
                    "{} is of type {}, which has no `{name}`",
                    self.quote(base.span),
                    self.describe(target.place.ty)
                );
                let help = if matches!(kind, Type::Pointer(_)) {
                    tr!("follow the pointer with `^` first")
                } else {
                    tr!("only structures and instances have members")
                };
                Meaning::Value(self.fail(Code::UnknownMember, name.span, message, help))
            }
        }
    }

    /// The global list that `base` names, if it has `member`. It may share its name with a POU of its file.
    fn list_with(&mut self, base: &Expression<'a>, member: Name<'a>) -> Option<(RecordId, Name<'a>)> {
        let ExpressionKind::Name(name) = base.kind else { return None };
        let list = *self[self.scope.unit].lists.get(&name.key())?;
        self[list].names.get(&member.key())?;
        let has_it = match self.lookup(name, Want::Value(Ty::NOTHING))? {
            Entity::Record(record) => self.member_named(record, member).is_some(),
            Entity::Variable(variable) => self[variable].scope.record != Some(list),
            _ => false,
        };
        (!has_it).then_some((list, name))
    }

    fn in_namespace(&mut self, unit: UnitId, namespace: Name<'a>, name: Name<'a>, want: Want) -> Meaning<'a> {
        let Some(entity) = self.lookup_qualified(unit, namespace, name, want) else {
            return Meaning::invalid();
        };
        match self.entity_meaning(entity, name) {
            Meaning::Variable(target) if matches!(entity, Entity::Record(_)) => {
                Meaning::Variable(Target { trail: self.application_trail(&format!("{namespace}.{name}")), ..target })
            }
            meaning => meaning,
        }
    }

    pub(super) fn member_of_type(&mut self, ty: Ty, name: Name<'a>) -> Meaning<'a> {
        let described = self.describe(ty);
        match self[ty] {
            Type::Enumeration(id, _) => {
                let members = &self[id].written.members;
                match members.iter().position(|(member, _)| member.key() == name.key()) {
                    Some(index) => return self.entity_meaning(Entity::Enumerator(id, index), name),
                    None => self.not_in(&described, members.iter().map(|(member, _)| member.text).collect(), name),
                }
            }
            Type::Record(record) => match self.member_named(record, name) {
                Some(Entity::Variable(variable))
                    if self[variable].storage == Storage::Static || self.frame.routine.is_none() =>
                {
                    let note = self.mention(name, Entity::Variable(variable), Usage::Read);
                    return self.variable_meaning(variable, None, None, name.span).noted(note);
                }
                Some(_) => {
                    let help = tr!("declare a variable of type {described}, and use its `{name}`");
                    self.report(Code::Misuse, name.span, tr!("{described} is a type, not an instance"), help);
                }
                None => self.unknown_member(record, name),
            },
            _ => self.not_in(&described, Vec::new(), name),
        }
        Meaning::invalid()
    }

    fn member_of_instance(&mut self, record: RecordId, mut target: Target, name: Name<'a>, span: Span) -> Meaning<'a> {
        match self.pin_named(record, name) {
            Some(Entity::Variable(variable)) => {
                let inside =
                    self.scope.record.is_some_and(|own| self.descends(own, record) || self.descends(record, own));
                let open = inside
                    || self[record].kind != RecordKind::FunctionBlock
                    || matches!(self[variable].class, Class::Input | Class::InOut);
                target.lock = target.lock.or((!open).then_some(Lock::Inside(record)));
                // What a block does to its own variables through THIS^ counts for them.
                target.variable = target.variable.filter(|_| self[record].kind != RecordKind::FunctionBlock || !inside);
                let trail = target.trail.take().map(|trail| trail.then(&format!(".{name}")));
                let note = self.mention_part(name, Entity::Variable(variable), target.note);
                self.variable_meaning(variable, Some(target), trail, span).noted(note)
            }
            Some(Entity::Routine(routine)) => {
                self.mention(name, Entity::Routine(routine), Usage::Name);
                let receiver = self.receiver(record, target);
                self.routine_meaning(routine, receiver, name)
            }
            Some(entity) => self.entity_meaning(entity, name),
            None => {
                self.unknown_member(record, name);
                Meaning::invalid()
            }
        }
    }

    pub(super) fn receiver(&mut self, record: RecordId, target: Target) -> Receiver {
        self.note_write(&target);
        let span = target.place.span;
        match self[record].kind {
            RecordKind::Interface => Receiver {
                record,
                address: not_null(self.load(target.place), Check::UnboundInterface, span),
                dynamic: true,
            },
            _ => Receiver { record, address: self.address_of(target.place), dynamic: target.dynamic },
        }
    }
}
