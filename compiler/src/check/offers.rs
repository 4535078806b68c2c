//! What may be written at a caret, found by the same rules that check it afterwards.

use super::access::Meaning;
use super::names::Want;
use super::{Checker, builtins};
use crate::model::{Entity, Model, RecordId, RecordKind, RoutineId, Scope, Ty, Type, UnitId, UnitKind, VariableId};
use crate::source::File;
use crate::syntax::ast::{Access, Class, Expression, ExpressionKind, Pou, PouKind};
use crate::syntax::{Caseless, Parsed};
use crate::{Options, Origin};

/// A checker that knows the declarations, and stands in one POU. It checks no code but what it is asked about.
pub struct Prompter<'a>(Checker<'a>);

/// A name that means something at the caret.
pub struct Offer<'a> {
    pub name: &'a str,
    pub entity: Entity,
    /// 0 for a local name, and more the farther away it is declared.
    pub distance: u8,
}

/// What a call calls.
pub enum Callee {
    Declared(Entity, Vec<VariableId>),
    Builtin(String, &'static [&'static str], bool),
}

impl<'a> Prompter<'a> {
    /// `is_around` tells whether a POU's text holds the caret, which is in `file`.
    pub fn new(
        files: &'a [&'a File<'a>],
        origins: &'a [Origin],
        parsed: &'a [&'a Parsed<'a>],
        options: &'a Options,
        file: usize,
        is_around: impl Fn(&Pou<'a>) -> bool,
    ) -> Self {
        let mut checker = Checker { prompted: Some(file as u32), ..Checker::new(files, parsed, options) };
        checker.collect(origins, parsed);
        RecordId::all(&checker).for_each(|record| _ = checker.link_record(record));
        let around = RoutineId::all(&checker).filter_map(|id| Some((id, checker[id].pou?)));
        let around = around.filter(|(_, pou)| pou.span.file as usize == file && is_around(pou));
        let innermost = around.min_by_key(|(_, pou)| std::cmp::Reverse(pou.span.start));
        let top = Scope { unit: checker.file_units[file], ..Scope::default() };
        checker.scope = innermost.map_or(top, |(routine, _)| checker[routine].scope);
        Self(checker)
    }

    pub fn model(&self) -> &Model<'a> {
        &self.0
    }

    /// Works out a variable's type, or a routine's result, so that the model can describe it.
    pub fn type_of(&mut self, entity: Entity) -> Option<Ty> {
        match entity {
            Entity::Variable(variable) => Some(self.0.variable_type(variable)),
            Entity::Routine(routine) => {
                let is_setter = self.0[routine].pou?.kind == PouKind::Setter;
                let value = if is_setter { self.0[routine].parameters.last().copied() } else { self.0[routine].result };
                Some(self.0.variable_type(value?))
            }
            Entity::Enumerator(enumeration, _) => Some(self.0.enumeration_type(enumeration)),
            _ => None,
        }
    }

    /// The names that need nothing in front of them. Of two that are spelt alike, the nearer comes first.
    pub fn names_in_scope(&self) -> Vec<Offer<'a>> {
        let (checker, mut offers) = (&self.0, Vec::new());
        let Scope { unit, record, routine } = checker.scope;
        let local = routine.iter().flat_map(|routine| &checker[*routine].names);
        offers.extend(local.map(|(name, entity)| Offer { name: name.0, entity: *entity, distance: 0 }));
        offers.extend(record.into_iter().flat_map(|record| self.members(record)));
        for unit in std::iter::once(unit).chain(checker.units_seen()) {
            offers.extend(self.names_of(unit));
        }
        let namespaces = checker.namespaces.iter();
        offers.extend(namespaces.map(|(name, unit)| Offer {
            name: name.0,
            entity: Entity::Namespace(*unit),
            distance: 7,
        }));
        offers
    }

    /// What may follow `owner` and a dot.
    pub fn members_of(&mut self, owner: &'a Expression<'a>) -> Vec<Offer<'a>> {
        let mut offers = match self.0.meaning(owner, Want::Value(Ty::NOTHING)) {
            Meaning::Namespace(unit, _) => self.names_of(unit),
            Meaning::Type(ty) => self.enumerators(ty),
            meaning => match self.0.as_target(meaning, owner.span).map(|it| (it.place.ty, self.0[it.place.ty])) {
                Some((_, Type::Record(record) | Type::Interface(record))) => self.members(record),
                Some((ty, _)) => self.enumerators(ty),
                None => Vec::new(),
            },
        };
        // A list may share its name with a POU of its file.
        if let ExpressionKind::Name(name) = owner.kind
            && let Some(list) = self.0[self.0.scope.unit].lists.get(&name.key())
            && self.0[self.0.scope.unit].items.contains_key(&name.key())
        {
            offers.extend(self.members(*list));
        }
        offers
    }

    /// The type that an expression names, or that of its value.
    pub fn type_named_or_held(&mut self, expression: &'a Expression<'a>) -> Ty {
        match self.0.meaning(expression, Want::Value(Ty::NOTHING)) {
            Meaning::Type(ty) => ty,
            meaning => self.0.as_value(meaning, expression.span).ty,
        }
    }

    /// The members of a type, if it is an enumeration.
    pub fn enumerators(&self, ty: Ty) -> Vec<Offer<'a>> {
        let Type::Enumeration(id, _) = self.0[ty] else { return Vec::new() };
        let members = self.0[id].written.members.iter().enumerate();
        members
            .map(|(index, (name, _))| Offer { name: name.text, entity: Entity::Enumerator(id, index), distance: 0 })
            .collect()
    }

    /// What must stand before an enumerator's dot, unless its own name is enough here.
    pub fn qualifier(&mut self, entity: Entity) -> Option<&'a str> {
        let Entity::Enumerator(id, index) = entity else { return None };
        let (member, ty) = (self.0[id].written.members[index].0, self.0.enumeration_type(id));
        (self.0.lookup(member, Want::Value(ty)) != Some(entity)).then_some(self.0[id].name.text)
    }

    pub fn callee(&mut self, written: &'a Expression<'a>) -> Option<Callee> {
        let checker = &mut self.0;
        let routine = match checker.meaning(written, Want::Callable) {
            Meaning::Builtin(name) => {
                let (pins, is_extensible) = builtins::pins(name.text)?;
                return Some(Callee::Builtin(name.text.to_uppercase(), pins, is_extensible));
            }
            Meaning::Function(routine) => routine,
            Meaning::Method(receiver, name) => checker.find_routine(receiver.record, (name.key(), PouKind::Method))?,
            other => {
                let target = checker.as_target(other, written.span)?;
                let Type::Record(record) = checker[target.place.ty] else { return None };
                let mut pins = checker.members(record);
                pins.retain(|pin| matches!(checker[*pin].class, Class::Input | Class::InOut | Class::Output));
                return Some(Callee::Declared(Entity::Record(record), pins));
            }
        };
        Some(Callee::Declared(Entity::Routine(routine), checker[routine].parameters.clone()))
    }

    /// From outside, a block shows its pins and what is public.
    fn members(&self, record: RecordId) -> Vec<Offer<'a>> {
        let checker = &self.0;
        let is_inside = checker.scope.record.is_some_and(|own| checker.descends(own, record));
        let is_open = is_inside || checker[record].kind != RecordKind::FunctionBlock;
        let distance = |entity: Entity| match entity {
            Entity::Variable(variable) => match checker[variable].class {
                Class::Input | Class::InOut | Class::Output => Some(1),
                _ if is_open => Some(1),
                // They can be read, which only one's own blocks should be.
                _ => (checker[checker[variable].scope.unit].kind == UnitKind::Application).then_some(2),
            },
            Entity::Routine(routine) => match checker[routine].pou?.modifiers.access {
                Access::Private => (checker.scope.record == checker[routine].scope.record).then_some(1),
                Access::Protected => is_inside.then_some(1),
                _ => Some(1),
            },
            _ => Some(1),
        };
        let all = checker[record].ancestors.iter().flat_map(|ancestor| &checker[*ancestor].names);
        all.filter_map(|(name, entity)| Some(Offer { name: name.0, entity: *entity, distance: distance(*entity)? }))
            .collect()
    }

    fn names_of(&self, unit: UnitId) -> Vec<Offer<'a>> {
        let (checker, distance) = (&self.0, 3 + self.0[unit].kind as u8);
        let items = checker[unit].items.iter().map(|(name, entity)| (name, *entity));
        // A bundled list's name is only that of its file.
        let lists = checker[unit].lists.iter().filter(|_| checker[unit].kind != UnitKind::Bundled);
        let free = checker[unit].unqualified.iter().flat_map(|(name, all)| all.iter().map(move |it| (name, *it)));
        let free = free.filter(|(_, entity)| checker.owner_if_qualified(*entity).is_none());
        let all = free.chain(items).chain(lists.map(|(name, list)| (name, Entity::Record(*list))));
        all.map(|(Caseless(name), entity)| Offer { name, entity, distance }).collect()
    }
}
