//! Enters every declared name in the model, before any is looked up.

use ferrule_image::literal;
use ferrule_translation::tr;

use super::Checker;
use crate::analysis::Usage;
use crate::diagnostic::Code;
use crate::model::{
    Alias, BODY, Entity, Enumeration, Lazy, Record, RecordId, RecordKind, Routine, RoutineId, Scope, Storage, Ty, Type,
    Unit, UnitId, UnitKind, Variable, VariableId,
};
use crate::source::Span;
use crate::syntax::ast::{self, Attribute, Class, Damage, Definition, Item, PouKind, TypeKind};
use crate::syntax::{Caseless, Name, Parsed};
use crate::{Origin, bundled};

impl<'a> Checker<'a> {
    pub(super) fn collect(&mut self, origins: &'a [Origin], parsed: &[&'a Parsed<'a>]) {
        let application = self.unit(UnitKind::Application, "", self.options.lenient);
        for index in 0..parsed.len() {
            let unit = match origins.get(index) {
                Some(Origin::Application) => application,
                Some(Origin::Generated) => self.unit(UnitKind::Generated, "", false),
                Some(Origin::Library { namespace, lenient }) => self.unit(UnitKind::Library, namespace, *lenient),
                None => self.unit(UnitKind::Bundled, "", false),
            };
            self.file_units.push(unit);
        }
        let standard = self.unit(UnitKind::Bundled, "", false);
        for namespace in bundled::NAMESPACES {
            self.namespaces.entry(Caseless(namespace)).or_insert(standard);
        }
        // Room that is never used costs nothing, and growing the list would be felt in each completion.
        self.model.variables.reserve(self.files.iter().map(|file| file.text.len() / 32).sum());
        for (index, file) in parsed.iter().enumerate() {
            let scope = Scope { unit: self.file_units[index], ..Scope::default() };
            for item in &file.items {
                match item {
                    Item::Pou(pou) => self.collect_pou(pou, scope),
                    Item::Type(declaration) => self.collect_type(declaration, scope),
                    Item::Globals(section) => self.collect_globals(section),
                    _ if scope.unit == application => self.configuration.push(item),
                    _ => {}
                }
            }
        }
        self.collect_program_instances();
    }

    fn unit(&mut self, kind: UnitKind, namespace: &'a str, lenient: bool) -> UnitId {
        let is_it = |unit: &UnitId| self[*unit].kind == kind && Caseless(self[*unit].namespace) == Caseless(namespace);
        if let Some(unit) = UnitId::all(self).find(is_it) {
            return unit;
        }
        let (items, lists, unqualified) = Default::default();
        let unit = Unit { kind, namespace, lenient, items, lists, unqualified }.add_to(self);
        if kind == UnitKind::Library {
            self.namespaces.insert(Caseless(namespace), unit);
        }
        unit
    }

    fn record(&mut self, name: Name<'a>, kind: RecordKind, unit: UnitId, attributes: &[Attribute<'a>]) -> RecordId {
        let id = RecordId(self.records.len() as u32);
        let ty = self.types.intern(if kind == RecordKind::Interface { Type::Interface(id) } else { Type::Record(id) });
        let (modifiers, variables, names, routines, layout, linked) = Default::default();
        let (attributes, ancestors) = (attributes.to_vec(), vec![id]);
        let (extends, implements, base, damaged) = (&[], &[], None, false);
        Record {
            name,
            kind,
            unit,
            ty,
            attributes,
            modifiers,
            extends,
            implements,
            linked,
            base,
            ancestors,
            variables,
            names,
            routines,
            layout,
            damaged,
        }
        .add_to(self)
    }

    fn collect_pou(&mut self, pou: &'a ast::Pou<'a>, scope: Scope) {
        let kind = match pou.kind {
            PouKind::Program => RecordKind::Program,
            PouKind::FunctionBlock => RecordKind::FunctionBlock,
            PouKind::Interface => RecordKind::Interface,
            _ => {
                let routine = self.routine(pou, scope, &pou.sections.iter().collect::<Vec<_>>());
                return self.declare(scope, pou.name, Entity::Routine(routine));
            }
        };
        let id = self.collect_record(pou, kind, scope);
        self.declare(scope, pou.name, Entity::Record(id));
    }

    pub(super) fn collect_record(&mut self, pou: &'a ast::Pou<'a>, kind: RecordKind, scope: Scope) -> RecordId {
        let id = self.record(pou.name, kind, scope.unit, &pou.attributes);
        let record = &mut self[id];
        (record.modifiers, record.extends, record.implements) = (pou.modifiers, &pou.extends, &pou.implements);
        record.damaged = pou.damage == Damage::Declarations;
        let scope = Scope { record: Some(id), ..scope };
        let (temporary, kept): (Vec<_>, Vec<_>) =
            pou.sections.iter().partition(|section| section.class == Class::Temporary);
        for section in kept {
            self.collect_section(section, scope);
        }
        let body = self.routine(pou, scope, &temporary);
        self[id].routines.insert(BODY, body);
        let declares_only = |child: &ast::Pou<'_>| kind == RecordKind::Interface || child.modifiers.is_abstract;
        for child in pou.children.iter().filter(|child| !child.modifiers.is_optional || declares_only(child)) {
            let inherited = temporary.iter().copied().filter(|_| child.kind == PouKind::Action);
            let routine = self.routine(child, scope, &inherited.chain(&child.sections).collect::<Vec<_>>());
            let role = if child.kind == PouKind::Action { PouKind::Method } else { child.kind };
            let other_accessor = if role == PouKind::Getter { PouKind::Setter } else { PouKind::Getter };
            let paired = role != PouKind::Method && self[id].routines.contains_key(&(child.name.key(), other_accessor));
            if self[id].routines.insert((child.name.key(), role), routine).is_some() || !paired {
                self.declare(scope, child.name, Entity::Routine(routine));
            }
        }
        id
    }

    fn routine(&mut self, pou: &'a ast::Pou<'a>, scope: Scope, sections: &[&'a ast::Section<'a>]) -> RoutineId {
        let id = RoutineId(self.routines.len() as u32);
        let scope = Scope { routine: Some(id), ..scope };
        Routine { pou: Some(pou), scope, ..Routine::default() }.add_to(self);
        for section in sections {
            self.collect_section(section, scope);
        }
        match (&pou.result, pou.kind) {
            (None, _) => {}
            (Some(ty), PouKind::Program | PouKind::FunctionBlock | PouKind::Interface) => {
                self.report(
                    Code::Declaration,
                    ty.span,
                    tr!("only a function or a method has a result"),
                    tr!("use VAR_OUTPUT"),
                );
            }
            (Some(ty), kind) => {
                let class = if kind == PouKind::Setter { Class::Input } else { Class::Local };
                let variable =
                    Variable { written_type: Some(ty), ..Variable::new(pou.name, class, scope, Storage::Frame) };
                let variable = variable.add_to(self);
                // Where a variable has the POU's name, the variable is meant.
                self[id].names.entry(pou.name.key()).or_insert(Entity::Variable(variable));
                self[id].variables.push(variable);
                match kind {
                    PouKind::Setter => self[id].parameters.push(variable),
                    _ => self[id].result = Some(variable),
                }
            }
        }
        id
    }

    fn collect_type(&mut self, declaration: &'a ast::TypeDeclaration<'a>, scope: Scope) {
        let ast::TypeDeclaration { name, attributes, definition } = declaration;
        let entity = match definition {
            Definition::Structure { union, extends, members, damaged } => {
                let kind = if *union { RecordKind::Union } else { RecordKind::Structure };
                let record = self.record(*name, kind, scope.unit, attributes);
                self[record].extends = extends.as_slice();
                self[record].damaged = *damaged;
                for member in members {
                    self.collect_variables(member, Class::Local, false, Scope { record: Some(record), ..scope });
                }
                Entity::Record(record)
            }
            Definition::Alias { ty, initial } => {
                self.collect_enumeration(ty, *name, attributes, scope);
                let alias = Alias {
                    name: *name,
                    unit: scope.unit,
                    written_type: ty,
                    initial: initial.as_ref(),
                    ty: Lazy::Pending,
                };
                Entity::Alias(alias.add_to(self))
            }
        };
        self.declare(scope, *name, entity);
    }

    fn collect_enumeration(
        &mut self,
        ty: &'a ast::TypeReference<'a>,
        name: Name<'a>,
        attributes: &'a [Attribute<'a>],
        scope: Scope,
    ) {
        let written = match &ty.kind {
            TypeKind::Enumeration(written) => written,
            TypeKind::Array(_, inner) => return self.collect_enumeration(inner, name, attributes, scope),
            _ => return,
        };
        // Actions and accessors each have a copy of the variables that they share, but all of one type.
        let known = self.enumeration_at.get(&ty.span).copied();
        let id = known.unwrap_or_else(|| {
            Enumeration { name, scope, written, attributes, ty: Lazy::Pending, values: Vec::new() }.add_to(self)
        });
        self.enumeration_at.insert(ty.span, id);
        let mut seen = crate::syntax::Names::default();
        for (index, (member, _)) in written.members.iter().enumerate() {
            let entity = Entity::Enumerator(id, index);
            match seen.insert(member.key(), member.span) {
                Some(first) => self.duplicate(*member, first),
                None if scope.record.is_some_and(|record| self[record].kind != RecordKind::List)
                    || scope.routine.is_some() =>
                {
                    self.declare(scope, *member, entity);
                }
                None => self[scope.unit].unqualified.entry(member.key()).or_default().push(entity),
            }
        }
    }

    /// The scope of the global list of the file that `span` is in.
    pub(super) fn list_scope(&mut self, span: Span) -> Scope {
        let unit = self.file_units[span.file as usize];
        let name = Name { text: self.files[span.file as usize].stem(), span };
        let known = self[unit].lists.get(&name.key()).copied();
        let list = known.unwrap_or_else(|| self.record(name, RecordKind::List, unit, &[]));
        self[unit].lists.insert(name.key(), list);
        Scope { unit, record: Some(list), routine: None }
    }

    fn collect_globals(&mut self, section: &'a ast::Section<'a>) {
        let scope = self.list_scope(section.span);
        if let Some(list) = scope.record {
            self[list].attributes.extend(&section.attributes);
        }
        self.collect_section(section, scope);
    }

    fn collect_section(&mut self, section: &'a ast::Section<'a>, scope: Scope) {
        if section.class == Class::Instance && (scope.record.is_none() || scope.routine.is_none()) {
            self.report(Code::Declaration, section.span, tr!("only a method has VAR_INST"), tr!("use VAR or VAR_STAT"));
        }
        let is_elsewhere = self.prompted.is_some_and(|file| file != section.span.file);
        if is_elsewhere && scope.routine.is_some() && section.class == Class::Local && !section.constant {
            return;
        }
        for declaration in &section.declarations {
            for variable in self.collect_variables(declaration, section.class, section.constant, scope) {
                self[variable].retention = section.retention;
            }
        }
    }

    fn collect_variables(
        &mut self,
        declaration: &'a ast::Declaration<'a>,
        class: Class,
        constant: bool,
        scope: Scope,
    ) -> Vec<VariableId> {
        let passed = matches!(class, Class::Input | Class::InOut | Class::Output);
        let storage = match (self.location(declaration, passed && scope.routine.is_some()), scope.record) {
            (Some(located), _) => located,
            _ if class == Class::Static || class == Class::External || constant && !passed => Storage::Static,
            (_, Some(record)) if scope.routine.is_none() || class == Class::Instance => Storage::Member(record),
            _ => Storage::Frame,
        };
        if let Some(first) = declaration.names.first() {
            self.collect_enumeration(&declaration.ty, *first, &declaration.attributes, scope);
        }
        let declared = |name: &Name<'a>| Variable {
            constant,
            bit: if let Storage::Located(address) = storage { address.bit } else { None },
            declaration: Some(declaration),
            written_type: Some(&declaration.ty),
            ..Variable::new(*name, class, scope, storage)
        };
        declaration.names.iter().map(declared).map(|variable| self.add_variable(variable)).collect()
    }

    pub(super) fn add_variable(&mut self, variable: Variable<'a>) -> VariableId {
        let Variable { name, class, scope, storage, .. } = variable;
        let id = variable.add_to(self);
        if class == Class::External {
            return id;
        }
        self.declare(scope, name, Entity::Variable(id));
        if class == Class::Global {
            self[scope.unit].unqualified.entry(name.key()).or_default().push(Entity::Variable(id));
        }
        match (scope.routine, scope.record, storage) {
            (_, _, Storage::Member(record)) | (None, Some(record), _) => self[record].variables.push(id),
            (Some(routine), ..) => {
                self[routine].variables.push(id);
                if matches!(class, Class::Input | Class::InOut | Class::Output) {
                    self[routine].parameters.push(id);
                }
            }
            _ => {}
        }
        id
    }

    /// `AT %I*` leaves the place to a mapping or to VAR_CONFIG, so such a variable is an ordinary one.
    fn location(&mut self, declaration: &ast::Declaration<'a>, parameter: bool) -> Option<Storage> {
        let address =
            declaration.address.filter(|address| !["%I*", "%Q*", "%M*"].iter().any(|open| address.is(open)))?;
        match literal::direct_address(address.text) {
            Ok(direct) if !parameter => return Some(Storage::Located(direct)),
            Ok(_) => self.report(
                Code::Declaration,
                address.span,
                tr!("a parameter cannot have an address"),
                tr!("remove AT"),
            ),
            Err(cause) => self.report(Code::Literal, address.span, cause, tr!("write the area, the size and a number")),
        }
        None
    }

    fn declare(&mut self, scope: Scope, name: Name<'a>, entity: Entity) {
        if name.text.is_empty() {
            return;
        }
        if scope.routine.is_none() && scope.record.is_none() && self.builtin_type(name).is_some() {
            return self.report(
                Code::Duplicate,
                name.span,
                tr!("`{name}` is a built-in type"),
                tr!("choose another name"),
            );
        }
        let names = match (scope.routine, scope.record) {
            (Some(routine), _) => &mut self[routine].names,
            (None, Some(record)) => &mut self[record].names,
            (None, None) => &mut self[scope.unit].items,
        };
        let first = *names.entry(name.key()).or_insert(entity);
        if first != entity {
            self.duplicate(name, self.name_of(first).map(|name| name.span).unwrap_or_default());
        }
    }

    pub(super) fn duplicate(&mut self, name: Name<'a>, first: Span) {
        let file = &self.files[first.file as usize];
        let help = tr!("rename one of them; the first is at {}:{}", file.path, file.line(first.start));
        self.report(Code::Duplicate, name.span, tr!("`{name}` is declared twice"), help);
    }

    /// A program with one instance gets that name as a second one. With several it is a function block.
    fn collect_program_instances(&mut self) {
        let instances = self.program_instances();
        for instance in &instances {
            let Some(Entity::Record(program)) = self[UnitId(0)].items.get(&instance.program.key()).copied() else {
                continue;
            };
            self.mention(instance.program, Entity::Record(program), Usage::Call);
            if instances.iter().filter(|other| other.program.key() == instance.program.key()).count() > 1 {
                self[program].kind = RecordKind::FunctionBlock;
            }
            if self[program].kind.is_single() {
                self.declare(Scope::default(), instance.name, Entity::Record(program));
            } else {
                let scope = self.list_scope(instance.name.span);
                let storage = scope.record.map_or(Storage::Static, Storage::Member);
                let ty: Lazy<Ty> = Lazy::Done(self[program].ty);
                self.add_variable(Variable { ty, ..Variable::new(instance.name, Class::Global, scope, storage) });
            }
        }
    }
}
