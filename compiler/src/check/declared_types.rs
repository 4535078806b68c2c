//! The types of declarations.

use ferrule_image::{Dimension, Elementary};
use ferrule_translation::tr;

use super::Checker;
use super::names::Want;
use crate::analysis::Usage;
use crate::diagnostic::Code;
use crate::ir::Expr;
use crate::model::{AliasId, Entity, EnumerationId, Lazy, RecordKind, Scope, Storage, Ty, Type, UnitKind, VariableId};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::ast::{self, Class, TypeKind};

const DEFAULT_CAPACITY: u32 = 80;
const LONGEST_STRING: i128 = 1 << 24;
const DEEPEST_TYPE: u32 = 100;

impl<'a> Checker<'a> {
    pub(super) fn resolve_type(&mut self, written: &'a ast::TypeReference<'a>) -> Ty {
        let ty = self.type_of(written).unwrap_or(Ty::ERROR);
        self.within_depth(ty, written.span)
    }

    fn within_depth(&mut self, ty: Ty, span: Span) -> Ty {
        if self.types.depth(ty) <= DEEPEST_TYPE {
            return ty;
        }
        self.too_deep(span);
        Ty::ERROR
    }

    fn type_of(&mut self, written: &'a ast::TypeReference<'a>) -> Option<Ty> {
        let kind = match &written.kind {
            TypeKind::Invalid => return None,
            TypeKind::Named(path) => return self.named_type(path),
            TypeKind::Generic(path, values) => return self.variant(path, values, written.span),
            TypeKind::Enumeration(_) => {
                let enumeration = self.enumeration_at.get(&written.span).copied();
                if enumeration.is_none() {
                    self.report(
                        Code::Declaration,
                        written.span,
                        tr!("this enumeration needs a name"),
                        tr!("declare it as a TYPE"),
                    );
                }
                return Some(self.enumeration_type(enumeration?));
            }
            TypeKind::String { wide, capacity: None } => Type::String { capacity: DEFAULT_CAPACITY, wide: *wide },
            TypeKind::String { wide, capacity: Some(capacity) } => {
                Type::String { capacity: self.constant_between(capacity, 0, LONGEST_STRING)? as u32, wide: *wide }
            }
            TypeKind::Subrange(name, bounds) => {
                let base = self.integer_base(std::slice::from_ref(name))?;
                let (low, high) = self.bounds(bounds, base, 0)?;
                Type::Subrange { base, low, high }
            }
            TypeKind::Array(dimensions, element) => {
                let bounds: Vec<_> = dimensions.iter().map(|bounds| self.bounds(bounds, Elementary::Dint, 1)).collect();
                let mut ty = self.inner_type(element)?;
                for (index, bounds) in bounds.into_iter().rev().enumerate() {
                    let dimension = bounds.map(|(low, high)| Dimension { low: low as i32, high: high as i32 })?;
                    ty = self.types.intern(Type::Array { element: ty, dimension, joined: index > 0 });
                }
                return Some(ty);
            }
            TypeKind::OpenArray(rank, element) => Type::OpenArray { element: self.inner_type(element)?, rank: *rank },
            TypeKind::Pointer(target) => Type::Pointer(self.inner_type(target)?),
            TypeKind::Reference(target) => Type::Reference(self.inner_type(target)?),
        };
        Some(self.types.intern(kind))
    }

    /// What an array holds, or a pointer or reference leads to.
    fn inner_type(&mut self, written: &'a ast::TypeReference<'a>) -> Option<Ty> {
        let ty = self.resolve_type(written);
        if ty == Ty::BIT || matches!(self[ty], Type::Reference(_) | Type::OpenArray { .. }) {
            let message = tr!("{} cannot be part of another type", self.quote(written.span));
            self.report(
                Code::Declaration,
                written.span,
                message,
                if ty == Ty::BIT { tr!("use BOOL") } else { tr!("use a POINTER") },
            );
            return None;
        }
        (ty != Ty::ERROR).then_some(ty)
    }

    /// `slack` lets an array have no elements, as `1..COUNT` does for a count of 0.
    fn bounds(&mut self, (low, high): &'a ast::Bounds<'a>, base: Elementary, slack: i128) -> Option<(i128, i128)> {
        let (least, greatest) = base.range();
        let (first, last) = (self.constant_between(low, least, greatest), self.constant_between(high, least, greatest));
        let literal = matches!(high.kind, ast::ExpressionKind::Integer(_));
        if first? > last? + if literal { 0 } else { slack } {
            let message = tr!("the bounds {}..{} are the wrong way round", first?, last?);
            self.report(Code::OutOfRange, low.span.to(high.span), message, tr!("write the lower bound first"));
            return None;
        }
        first.zip(last)
    }

    fn integer_base(&mut self, path: &[Name<'a>]) -> Option<Elementary> {
        let ty = self.named_type(path)?;
        let base = self.integer(ty);
        if base.is_none() {
            self.report(
                Code::Declaration,
                path[0].span,
                tr!("this must be an integer type"),
                tr!("use INT or another integer"),
            );
        }
        base
    }

    /// The types whose names are built in.
    pub(super) fn builtin_type(&mut self, name: Name<'a>) -> Option<Ty> {
        Elementary::named(name.text).map(Ty::from).or(name.is("BIT").then_some(Ty::BIT))
    }

    pub(super) fn named_type(&mut self, path: &[Name<'a>]) -> Option<Ty> {
        let last = *path.last()?;
        if let [name] = path {
            if let Some(ty) = self.builtin_type(*name) {
                return Some(ty);
            }
            if super::arguments::generic_named(name.text).is_some() {
                return self.type_named_by(self.bundled("AnyType")?, last);
            }
        }
        let mut entity = self.lookup(path[0], Want::Type);
        if path.len() > 1 {
            entity = self.namespaces.get(&path[0].key()).map(|unit| Entity::Namespace(*unit)).or(entity);
        }
        if entity.is_none() {
            self.unknown_name(path[0], Want::Type);
        }
        self.mention(path[0], entity?, Usage::Name);
        for pair in path.windows(2) {
            let Entity::Namespace(unit) = entity? else {
                self.report(
                    Code::UnknownType,
                    pair[0].span,
                    tr!("`{}` is not a library", pair[0]),
                    tr!("name the type alone"),
                );
                return None;
            };
            entity = self.lookup_qualified(unit, pair[0], pair[1], Want::Type);
            self.mention(pair[1], entity?, Usage::Name);
        }
        self.type_named_by(entity?, last)
    }

    fn type_named_by(&mut self, entity: Entity, name: Name<'a>) -> Option<Ty> {
        match entity {
            Entity::Alias(alias) => Some(self.alias_type(alias)).filter(|ty| *ty != Ty::ERROR),
            Entity::Record(record) if !self[record].kind.is_single() => {
                if self[record].modifiers.access == ast::Access::Internal && self[record].unit != self.scope.unit {
                    self.report(
                        Code::Access,
                        name.span,
                        tr!("{name} is INTERNAL"),
                        tr!("only its own library can use it"),
                    );
                }
                Some(self[record].ty)
            }
            _ => {
                let help = tr!("only a FUNCTION_BLOCK has instances; a PROGRAM is used by its own name");
                self.report(Code::UnknownType, name.span, tr!("`{name}` is not a type"), help);
                None
            }
        }
    }

    pub(super) fn alias_type(&mut self, alias: AliasId) -> Ty {
        let (name, written, unit) = (self[alias].name, self[alias].written_type, self[alias].unit);
        // An enumeration's own members are found through its name while their values are worked out.
        if let (Lazy::Working, Some(enumeration)) = (&self[alias].ty, self.enumeration_at.get(&written.span)) {
            return self.enumeration_type(*enumeration);
        }
        let base_of = |checker: &mut Self| match checker.resolve_type(written) {
            Ty::ERROR => Ty::ERROR,
            base => checker.types.add_alias(alias, base),
        };
        self.lazily(|model| &mut model[alias].ty, Scope { unit, ..Scope::default() }, name.span, base_of)
            .unwrap_or(Ty::ERROR)
    }

    /// Works a fact out once. `None` if that is impossible, which has then been reported.
    pub(super) fn lazily<T: Clone>(
        &mut self,
        slot: impl for<'m> Fn(&'m mut crate::model::Model<'a>) -> &'m mut Lazy<T>,
        scope: Scope,
        span: Span,
        work: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        match slot(self).clone() {
            Lazy::Done(known) => return Some(known),
            Lazy::Working => {
                self.circular(span, tr!("break the circle"));
                return None;
            }
            Lazy::Pending => *slot(self) = Lazy::Working,
        }
        let found = self.declaring(scope, span, work);
        *slot(self) = found.clone().map_or(Lazy::Pending, Lazy::Done);
        found
    }

    pub(super) fn enumeration_type(&mut self, id: EnumerationId) -> Ty {
        let (name, written, scope) = (self[id].name, self[id].written, self[id].scope);
        let work = |checker: &mut Self| {
            let base = match written.base.as_ref().map(|base| &base.kind) {
                Some(TypeKind::Named(path)) => checker.integer_base(path),
                _ => None,
            };
            let base = base.unwrap_or(Elementary::Int);
            let ty = checker.types.intern(Type::Enumeration(id, base));
            checker[id].ty = Lazy::Done(ty);
            for (member, value) in &written.members {
                let next = checker[id].values.last().map_or(0, |previous| previous + 1);
                let number = value.as_ref().and_then(|value| checker.constant_integer(value, ty)).unwrap_or(next);
                // CODESYS takes 16#8000 for an INT's bits.
                if !base.holds(number) && (value.is_none() || number.unsigned_abs() >> base.bits() != 0) {
                    let message = tr!("`{member}` would be {number}, which does not fit {}", base.name());
                    checker.report(
                        Code::OutOfRange,
                        member.span,
                        message,
                        tr!("put a wider type behind the `)`, such as DINT"),
                    );
                }
                checker[id].values.push(base.wrap(number));
            }
            ty
        };
        self.lazily(|model| &mut model[id].ty, scope, name.span, work).unwrap_or(Ty::ERROR)
    }

    pub(super) fn enumerator(&mut self, id: EnumerationId, index: usize, span: Span) -> Expr {
        let ty = self.enumeration_type(id);
        match (self[id].values.get(index), self.scalar(ty)) {
            (Some(number), Some(base)) => Expr::integer(*number, base).typed(ty),
            _ => self.fail(
                Code::Circular,
                span,
                tr!("this member has no value yet"),
                tr!("use only members that stand before it"),
            ),
        }
    }

    pub(super) fn variable_type(&mut self, variable: VariableId) -> Ty {
        let (name, scope, written) = (self[variable].name, self[variable].scope, self[variable].written_type);
        let work = |checker: &mut Self| written.map_or(Ty::ERROR, |written| checker.resolve_type(written));
        self.lazily(|model| &mut model[variable].ty, scope, name.span, work).unwrap_or(Ty::ERROR)
    }

    /// The rules for a declaration that its type alone does not settle.
    pub(super) fn check_variable(&mut self, variable: VariableId) {
        let ty = self.variable_type(variable);
        let (name, class, scope) = (self[variable].name, self[variable].class, self[variable].scope);
        self.layout(ty, name.span);
        self.is_indirect(variable);
        if let Storage::Located(address) = self[variable].storage {
            self.located(address, ty, name.span);
        }
        let element = self.flattened(ty).0;
        let generic = self.generic_of(variable).is_some();
        let (message, help) = match (self[element], self[variable].storage) {
            (Type::Error, _) => return,
            _ if class == Class::External => return self.check_external(variable, ty),
            _ if scope.record.is_some_and(|record| self[record].kind == RecordKind::Interface)
                && scope.routine.is_none() =>
            {
                (tr!("an interface has no variables").into(), tr!("declare a PROPERTY"))
            }
            (Type::OpenArray { .. }, _) if !matches!(class, Class::InOut | Class::Input) => {
                (tr!("ARRAY[*] is only for VAR_IN_OUT").into(), tr!("give the bounds"))
            }
            (Type::Reference(_), _) if class == Class::InOut => {
                (tr!("an in-out is a reference already").into(), tr!("remove REFERENCE TO"))
            }
            _ if class == Class::Generic && (self.integer(ty).is_none() || scope.routine.is_some()) => {
                (tr!("a generic constant is a whole number of a function block").into(), tr!("use VAR CONSTANT"))
            }
            _ if generic && class != Class::Input => {
                (tr!("ANY types are only for VAR_INPUT").into(), tr!("give one type"))
            }
            (Type::Record(record), _) if self[record].modifiers.is_abstract && class != Class::InOut => (
                tr!("{} is ABSTRACT, so it has no instances", self[record].name),
                tr!("use a block that extends it, or a REFERENCE"),
            ),
            (kind, Storage::Located(address))
                if address.bit.is_some() && kind != Type::Elementary(Elementary::Bool) =>
            {
                (tr!("only a BOOL fits at a bit's address").into(), tr!("use %…B, %…W or %…D"))
            }
            _ => {
                if self[variable].constant && self[variable].storage == Storage::Static {
                    self.constant_value(variable);
                }
                if self[scope.unit].kind == UnitKind::Application {
                    self.note_declaration(variable);
                }
                return;
            }
        };
        self.report(Code::Declaration, name.span, message, help);
    }

    fn check_external(&mut self, variable: VariableId, ty: Ty) {
        let (name, scope) = (self[variable].name, self[variable].scope);
        let Some(Entity::Variable(global)) =
            self.in_scope(scope, |checker| checker.lookup_global(name, Want::Value(ty)))
        else {
            self.unknown.insert((name.span.file, name.key()));
            return self.report(
                Code::UnknownName,
                name.span,
                tr!("there is no global `{name}`"),
                tr!("declare it in VAR_GLOBAL"),
            );
        };
        self.mention(name, Entity::Variable(global), Usage::Name);
        let declared = self.variable_type(global);
        if declared != Ty::ERROR && !self.types.same(declared, ty) && self.channels_type(declared) != Some(ty) {
            let message = tr!("the global `{name}` is of type {}", self.describe(declared));
            self.report(Code::TypeMismatch, name.span, message, tr!("give it the same type here"));
        }
    }
}
