//! What a name means where it stands: locals first, then the instance, the application and the libraries.

use ferrule_translation::tr;

use super::{Checker, builtins};
use crate::diagnostic::Code;
use crate::model::{Entity, RecordId, RecordKind, Scope, Ty, Type, UnitId, UnitKind, VariableId};
use crate::syntax::Name;
use crate::syntax::ast::{Attribute, Damage};
use crate::vendor_libraries;

/// What a name is needed as. Names that cannot be that are passed over, so `ton : TON` works.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Want {
    /// With the type that is expected, which tells equally named members of enumerations apart.
    Value(Ty),
    Type,
    Callable,
}

impl<'a> Checker<'a> {
    pub(super) fn lookup(&mut self, name: Name<'a>, want: Want) -> Option<Entity> {
        let Scope { routine, record, .. } = self.scope;
        let local = routine.and_then(|routine| self[routine].names.get(&name.key()).copied());
        // The members of a structure are no names for its own declarations.
        let record = record.filter(|record| !matches!(self[*record].kind, RecordKind::Structure | RecordKind::Union));
        let member = record.and_then(|record| self.member_named(record, name));
        let near = [local, member].into_iter().flatten().find(|entity| self.suits(*entity, want));
        near.or_else(|| self.enumerator_in_place(name, want)).or_else(|| self.lookup_global(name, want))
    }

    /// The members of an enumeration that is declared in place are known wherever its values are wanted.
    fn enumerator_in_place(&self, name: Name<'a>, want: Want) -> Option<Entity> {
        let Want::Value(hint) = want else { return None };
        let Type::Enumeration(id, _) = self[hint] else { return None };
        self[id].scope.record?;
        let index = self[id].written.members.iter().position(|(member, _)| member.key() == name.key())?;
        Some(Entity::Enumerator(id, index))
    }

    pub(super) fn member_named(&self, record: RecordId, name: Name<'a>) -> Option<Entity> {
        self[record].ancestors.iter().find_map(|ancestor| self[*ancestor].names.get(&name.key()).copied())
    }

    /// Like [`Checker::member_named`], but a standard block's inputs also go by the standard's names.
    pub(super) fn pin_named(&self, record: RecordId, name: Name<'a>) -> Option<Entity> {
        let aliased = |variable: &VariableId| self.pin_alias(*variable).is_some_and(|alias| name.is(alias));
        self.member_named(record, name).or_else(|| self.members(record).into_iter().find(aliased).map(Entity::Variable))
    }

    pub(super) fn lookup_global(&mut self, name: Name<'a>, want: Want) -> Option<Entity> {
        let own = self.scope.unit;
        if let Some(entity) = self.lookup_in(own, name, want) {
            return Some(entity);
        }
        let mut found: Option<(UnitId, Entity)> = None;
        for unit in self.units_seen() {
            match (found, self.lookup_in(unit, name, want)) {
                (None, Some(entity)) => found = Some((unit, entity)),
                (Some((first, _)), Some(_)) if self[first].kind == self[unit].kind => {
                    let (first, second) = (self[first].namespace, self[unit].namespace);
                    let message = tr!("`{name}` is in both of the libraries {first} and {second}");
                    self.report(
                        Code::Ambiguous,
                        name.span,
                        message,
                        tr!("write `{first}.{name}` or `{second}.{name}`"),
                    );
                }
                _ => {}
            }
        }
        let namespace =
            || self.namespaces.get(&name.key()).filter(|_| want != Want::Callable).map(|unit| Entity::Namespace(*unit));
        found.map(|(_, entity)| entity).or_else(namespace)
    }

    /// The other units whose names this scope sees, the stronger first.
    pub(super) fn units_seen(&self) -> Vec<UnitId> {
        let own = self.scope.unit;
        let mut units: Vec<_> =
            UnitId::all(self).filter(|unit| *unit != own && self[*unit].kind >= self[own].kind).collect();
        units.sort_by_key(|unit| self[*unit].kind);
        units
    }

    pub(super) fn lookup_in(&mut self, unit: UnitId, name: Name<'a>, want: Want) -> Option<Entity> {
        let item = self[unit].items.get(&name.key()).copied().filter(|item| self.suits(*item, want));
        let mut candidates = self[unit].unqualified.get(&name.key()).cloned().unwrap_or_default();
        candidates.retain(|entity| self.owner_if_qualified(*entity).is_none() && self.suits(*entity, want));
        let is_variable = |entity: &Entity| matches!(entity, Entity::Variable(_));
        let expected = |entity: &Entity| match (entity, want) {
            (Entity::Enumerator(own, _), Want::Value(ty)) => {
                matches!(self[ty], Type::Enumeration(wanted, _) if wanted == *own)
            }
            _ => false,
        };
        let is_program = |item: &Entity| matches!(item, Entity::Record(record) if self[*record].kind.is_single());
        if item.as_ref().is_some_and(is_program) {
            return item;
        } else if candidates.iter().any(is_variable) {
            candidates.retain(is_variable);
        } else if candidates.iter().any(expected) {
            candidates.retain(expected);
        } else if item.is_some() {
            return item;
        }
        if let [first, second, ..] = candidates[..] {
            let (first, second) = (self.owner(first), self.owner(second));
            let message = tr!("`{name}` is in both {first} and {second}");
            self.report(Code::Ambiguous, name.span, message, tr!("write `{first}.{name}` or `{second}.{name}`"));
        }
        let list = || {
            self[unit]
                .lists
                .get(&name.key())
                .filter(|_| matches!(want, Want::Value(_)))
                .map(|list| Entity::Record(*list))
        };
        candidates.first().copied().or_else(list)
    }

    fn suits(&mut self, entity: Entity, want: Want) -> bool {
        match (want, entity) {
            (Want::Value(_), _) | (Want::Callable, Entity::Routine(_) | Entity::Record(_)) => true,
            (Want::Type, _) => matches!(entity, Entity::Record(_) | Entity::Alias(_) | Entity::Namespace(_)),
            (Want::Callable, Entity::Variable(variable)) => {
                let ty = self.variable_type(variable);
                let ty = if let Type::Reference(target) = self[ty] { target } else { ty };
                // A module that is called `Limit` must not hide the function.
                let is_block =
                    matches!(self[ty], Type::Record(record) if self[record].kind == RecordKind::FunctionBlock);
                ty == Ty::ERROR || is_block && self.device(ty).is_none()
            }
            _ => false,
        }
    }

    /// The list or the enumeration that an unqualified name is in, and its attributes.
    fn owner_of(&self, entity: Entity) -> Option<(Name<'a>, &[Attribute<'a>])> {
        match entity {
            Entity::Variable(variable) => {
                self[variable].scope.record.map(|list| (self[list].name, &self[list].attributes[..]))
            }
            Entity::Enumerator(enumeration, _) => Some((self[enumeration].name, self[enumeration].attributes)),
            _ => None,
        }
    }

    fn owner(&self, entity: Entity) -> &'a str {
        self.owner_of(entity).map_or("", |(name, _)| name.text)
    }

    pub(super) fn owner_if_qualified(&self, entity: Entity) -> Option<Name<'a>> {
        let (name, attributes) = self.owner_of(entity)?;
        Attribute::find(attributes, "qualified_only").map(|_| name)
    }

    /// Reports a name that means nothing, once for each file.
    pub(super) fn unknown_name(&mut self, name: Name<'a>, want: Want) {
        self.errors += 1;
        if want != Want::Type {
            self.note_undeclared(name.span, if let Want::Value(hint) = want { hint } else { Ty::NOTHING });
        }
        let Scope { unit, record, routine } = self.scope;
        let damaged =
            routine.and_then(|routine| self[routine].pou).is_some_and(|pou| pou.damage == Damage::Declarations)
                || record.is_some_and(|record| self[record].damaged);
        if damaged && want != Want::Type
            || self.skipped.contains(&name.key())
            || !self.unknown.insert((name.span.file, name.key()))
        {
            return;
        }
        if let Some(library) = vendor_libraries::providing(name.text) {
            let message = tr!("`{name}` needs the library {library}, which this project does not have");
            return self.report(
                Code::MissingLibrary,
                name.span,
                message,
                tr!("add a folder of ST that declares it as a library"),
            );
        }
        let units: Vec<_> = std::iter::once(unit).chain(self.units_seen()).collect();
        let mut hidden = units.iter().filter_map(|unit| self[*unit].unqualified.get(&name.key())).flatten();
        let help = match hidden.find_map(|entity| self.owner_if_qualified(*entity)) {
            Some(owner) => Some(tr!("write `{owner}.{name}`, since {owner} is `qualified_only`")),
            None => suggestion(name, self.names_seen(&units, want)),
        };
        let (code, message, otherwise) = match want {
            Want::Type => {
                (Code::UnknownType, tr!("there is no type `{name}`"), tr!("declare it, or add the library that has it"))
            }
            Want::Callable => (
                Code::UnknownName,
                tr!("there is no function or instance `{name}`"),
                tr!("declare it, or add the library that has it"),
            ),
            Want::Value(_) => {
                (Code::UnknownName, tr!("`{name}` is not declared"), tr!("declare it between VAR and END_VAR"))
            }
        };
        self.report(code, name.span, message, help.unwrap_or_else(|| otherwise.into()));
    }

    fn names_seen(&self, units: &[UnitId], want: Want) -> Vec<&'a str> {
        // A file of nothing but unknown names must not take long.
        const MOST_SUGGESTIONS: usize = 200;
        if self.unknown.len() > MOST_SUGGESTIONS {
            return Vec::new();
        }
        let mut names: Vec<_> = units.iter().flat_map(|unit| self[*unit].items.keys()).map(|key| key.0).collect();
        if want == Want::Type {
            names.extend(ferrule_image::Elementary::ALL.map(|ty| ty.name()).into_iter().chain(["STRING", "WSTRING"]));
            return names;
        }
        names.extend(
            units
                .iter()
                .flat_map(|unit| self[*unit].unqualified.keys().chain(self[*unit].lists.keys()))
                .map(|key| key.0),
        );
        names.extend(self.scope.routine.iter().flat_map(|routine| self[*routine].names.keys()).map(|key| key.0));
        names.extend(self.scope.record.iter().flat_map(|record| self.member_names(*record)));
        names.extend(builtins::names().filter(|_| want == Want::Callable));
        names
    }

    fn member_names(&self, record: RecordId) -> Vec<&'a str> {
        self[record].ancestors.iter().flat_map(|ancestor| self[*ancestor].names.keys()).map(|key| key.0).collect()
    }

    pub(super) fn unknown_member(&mut self, record: RecordId, name: Name<'a>) {
        if self[record].damaged {
            self.errors += 1;
        } else {
            self.not_in(self[record].name.text, self.member_names(record), name);
        }
    }

    /// Finds `namespace.name`, or reports it. Where two vendors give one name to different functions, the bundled
    /// libraries have the second as `Namespace__Name`.
    pub(super) fn lookup_qualified(
        &mut self,
        unit: UnitId,
        namespace: Name<'a>,
        name: Name<'a>,
        want: Want,
    ) -> Option<Entity> {
        let bundled = self[unit].kind == UnitKind::Bundled;
        let is_special =
            |key: &str| key.split_once("__").is_some_and(|(outer, inner)| namespace.is(outer) && name.is(inner));
        let special = bundled.then(|| self[unit].items.iter().find(|(key, _)| is_special(key.0))).flatten();
        let entity = special.map(|(_, entity)| *entity).or_else(|| self.lookup_in(unit, name, want));
        // A library passes on the namespaces of those that it uses.
        let inner = self.namespaces.get(&name.key()).filter(|inner| bundled && **inner == unit);
        let entity = entity.or(inner.map(|inner| Entity::Namespace(*inner)));
        match entity {
            Some(_) => {}
            None if bundled => {
                let message = tr!("`{name}` needs more of the library {namespace} than Ferrule bundles");
                self.report(
                    Code::MissingLibrary,
                    name.span,
                    message,
                    tr!("add a folder of ST that declares it as a library"),
                );
            }
            None => self.not_in(namespace.text, self[unit].items.keys().map(|key| key.0).collect(), name),
        }
        entity
    }

    pub(super) fn not_in(&mut self, owner: &str, members: Vec<&'a str>, name: Name<'a>) {
        let help = suggestion(name, members).unwrap_or_else(|| tr!("look at the declaration of {owner}"));
        self.report(Code::UnknownMember, name.span, tr!("{owner} has no `{name}`"), help);
    }

    /// A POU or a type of the bundled libraries, whatever the application declares.
    pub(super) fn bundled(&self, name: &'a str) -> Option<Entity> {
        let unit = self.units.iter().find(|unit| unit.kind == UnitKind::Bundled)?;
        let key = crate::syntax::Caseless(name);
        unit.items.get(&key).copied().or_else(|| unit.lists.get(&key).map(|list| Entity::Record(*list)))
    }
}

/// Asks whether the most similar of the names was meant.
pub fn suggestion(name: Name<'_>, names: Vec<&str>) -> Option<String> {
    let (typed, length) = (name.text.to_lowercase(), name.text.chars().count());
    let farthest = (length / 3).clamp(1, 3);
    let near =
        names.into_iter().filter(|other| !other.contains("__") && other.chars().count().abs_diff(length) <= farthest);
    let (distance, nearest) = near.map(|other| (strsim::osa_distance(&typed, &other.to_lowercase()), other)).min()?;
    (distance <= farthest && distance > 0 && length > 1).then(|| tr!("did you mean `{nearest}`?"))
}
