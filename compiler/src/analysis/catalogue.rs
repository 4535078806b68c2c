//! Turns the checker's model and notes into an [`Index`], which outlives them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Index, Mention, Symbol, SymbolId, SymbolKind, Undeclared, Usage};
use crate::Workspace;
use crate::check::Notes;
use crate::model::{
    AliasId, Entity, EnumerationId, Lazy, Model, RecordId, RecordKind, RoutineId, Scope, Ty, Type, UnitId, UnitKind,
    VariableId,
};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::ast::{Class, PouKind};

/// What is declared at one place is one symbol, however many copies the model has: a function and its result, a
/// property's accessors, a generic block's variants.
struct Catalogue<'m, 'a> {
    model: &'m Model<'a>,
    symbols: Vec<Symbol>,
    /// A list may have the place of its first variable, so lists are told apart.
    known: FxHashMap<(Span, bool), SymbolId>,
    libraries: FxHashMap<UnitId, SymbolId>,
    type_names: FxHashMap<Ty, Arc<str>>,
}

pub(super) fn index(workspace: Workspace, model: &Model<'_>, notes: Notes) -> Index {
    let (symbols, known, libraries, type_names) = Default::default();
    let mut catalogue = Catalogue { model, symbols, known, libraries, type_names };
    catalogue.declare_all(&workspace);

    let mut mentions = vec![Vec::new(); workspace.file_count()];
    for (id, symbol) in (0..).map(SymbolId).zip(&catalogue.symbols) {
        if !matches!(symbol.kind, SymbolKind::List | SymbolKind::Library) {
            mentions[symbol.file].push(Mention::new(symbol.range.clone(), id, Usage::Declaration));
        }
    }
    for note in &notes.mentions {
        let Some(id) = catalogue.find(note.entity) else { continue };
        // A program or a list before a dot is neither read nor written itself.
        let is_holder = matches!(note.entity, Entity::Record(_)) && note.usage != Usage::Call;
        mentions[note.span.file as usize].push(Mention::new(
            note.span.range(),
            id,
            if is_holder { Usage::Name } else { note.usage },
        ));
    }
    for of_file in &mut mentions {
        of_file.sort_by_key(|mention| (mention.range().start, std::cmp::Reverse(mention.usage)));
        of_file.dedup_by_key(|mention| mention.range().start);
    }
    let twins =
        notes.twins.iter().filter_map(|(one, other)| catalogue.find(*one).zip(catalogue.find(*other))).collect();
    let callee = |(span, routine): &(Span, RoutineId)| Some((*span, catalogue.find(Entity::Routine(*routine))?));
    let mut calls: Vec<_> = notes.calls.iter().filter_map(callee).collect();
    calls.retain(|(_, callee)| !catalogue.symbols[callee.0 as usize].name.starts_with("__"));
    calls.sort();
    calls.dedup();
    let undeclared = |(span, ty): (Span, _)| Undeclared { file: span.file as usize, range: span.range(), ty };
    let undeclared = notes.undeclared.into_iter().map(undeclared).collect();
    Index::new(workspace, catalogue.symbols, mentions, twins, calls, undeclared)
}

impl<'a> Catalogue<'_, 'a> {
    fn declare_all(&mut self, workspace: &Workspace) {
        let model = self.model;
        for unit in UnitId::all(model).filter(|unit| model[*unit].kind == UnitKind::Library) {
            let is_own = |file: &usize| matches!(workspace.origin(*file), Some(crate::Origin::Library { namespace, .. }) if namespace == model[unit].namespace);
            let file = (0..workspace.file_count()).find(is_own).unwrap_or_default() as u32;
            self.libraries.insert(unit, SymbolId(self.symbols.len() as u32));
            self.symbols.push(Symbol::new(
                model[unit].namespace,
                SymbolKind::Library,
                Span { file, ..Span::default() },
            ));
        }
        for record in RecordId::all(model) {
            self.declare(Entity::Record(record), Scope { unit: model[record].unit, ..Scope::default() });
        }
        for record in RecordId::all(model) {
            let bases =
                model[record].ancestors.iter().skip(1).filter_map(|base| self.find(Entity::Record(*base))).collect();
            self.find(Entity::Record(record))
                .into_iter()
                .zip([bases])
                .for_each(|(id, bases)| self.get(id).bases = bases);
        }
        for alias in AliasId::all(model) {
            let id = self.declare(Entity::Alias(alias), Scope { unit: model[alias].unit, ..Scope::default() });
            if let (Some(id), Lazy::Done(ty)) = (id, &model[alias].ty) {
                let base = model.types.alias(*ty).map_or(*ty, |(_, base)| base);
                self.set_type(id, if let Type::Enumeration(_, number) = model[base] { number.into() } else { base });
            }
        }
        RoutineId::all(model).for_each(|routine| self.declare_routine(routine));
        VariableId::all(model).for_each(|variable| self.declare_variable(variable));
        EnumerationId::all(model).for_each(|enumeration| self.declare_enumerators(enumeration));
        for id in (0..self.symbols.len() as u32).map(SymbolId) {
            self.symbols[id.0 as usize].parent.into_iter().for_each(|parent| self.get(parent).children.push(id));
        }
        for index in 0..self.symbols.len() {
            let mut children = std::mem::take(&mut self.symbols[index].children);
            children
                .sort_by_key(|child| (self.symbols[child.0 as usize].file, self.symbols[child.0 as usize].range.start));
            self.symbols[index].children = children;
        }
    }

    fn declare_routine(&mut self, routine: RoutineId) {
        let (model, entity) = (self.model, Entity::Routine(routine));
        let Some(pou) = model[routine].pou else { return };
        self.declare(entity, Scope { routine: None, ..model[routine].scope });
        let Some(id) = self.find(entity) else { return };
        let extent = &mut self.get(id).extent;
        *extent = extent.start.min(pou.span.range().start)..extent.end.max(pou.span.range().end);
        let given = model[routine].parameters.last().copied().filter(|_| pou.kind == PouKind::Setter);
        model[routine].result.or(given).into_iter().for_each(|value| self.set_type(id, model[value].known_type()));
    }

    fn declare_variable(&mut self, id: VariableId) {
        let variable = &self.model[id];
        if variable.class == Class::External {
            return;
        }
        let Some(id) = self.declare(Entity::Variable(id), variable.scope) else { return };
        self.set_type(id, variable.known_type());
        let in_structure = self
            .get(id)
            .parent
            .is_some_and(|it| matches!(self.get(it).kind, SymbolKind::Structure | SymbolKind::Union));
        let symbol = self.get(id);
        (symbol.section, symbol.is_constant) =
            (if in_structure { "" } else { variable.class.keyword() }, variable.constant);
        symbol.is_retained = variable.retention.is_some();
        symbol.address = variable.declaration.and_then(|it| Some(it.address?.span.range()));
        symbol.initial = variable.initial().map(|initial| initial.span.range());
    }

    fn declare_enumerators(&mut self, id: EnumerationId) {
        let enumeration = &self.model[id];
        let owner = self.known.get(&(enumeration.name.span, false)).copied();
        for index in 0..enumeration.written.members.len() {
            let Some(member) = self.declare(Entity::Enumerator(id, index), enumeration.scope) else { continue };
            let symbol = self.get(member);
            (symbol.parent, symbol.number, symbol.is_constant) = (owner, enumeration.values.get(index).copied(), true);
        }
    }

    /// Returns its id, unless it is known already or has no name.
    fn declare(&mut self, entity: Entity, within: Scope) -> Option<SymbolId> {
        let name = self.model.name_of(entity).filter(|name| !name.text.is_empty())?;
        let (key, id) = (self.key(entity, name), SymbolId(self.symbols.len() as u32));
        if *self.known.entry(key).or_insert(id) != id {
            return None;
        }
        let parent = within.routine.map(Entity::Routine).or(within.record.map(Entity::Record));
        let parent = self.find(parent.unwrap_or(Entity::Namespace(within.unit)));
        self.symbols.push(Symbol { parent, ..Symbol::new(name.text, SymbolKind::of(self.model, entity), name.span) });
        Some(id)
    }

    fn set_type(&mut self, id: SymbolId, ty: Ty) {
        let model = self.model;
        let name = self.type_names.entry(ty).or_insert_with(|| model.describe(ty).into()).clone();
        let mut inner = ty;
        while let Type::Array { element, .. }
        | Type::OpenArray { element, .. }
        | Type::Pointer(element)
        | Type::Reference(element) = model[inner]
        {
            inner = element;
        }
        let members = match model[inner] {
            Type::Record(record) | Type::Interface(record) => self.find(Entity::Record(record)),
            _ => None,
        };
        (self.get(id).ty, self.get(id).members) = (Some(name), members);
    }

    fn find(&self, entity: Entity) -> Option<SymbolId> {
        match entity {
            Entity::Namespace(unit) => self.libraries.get(&unit).copied(),
            _ => self.known.get(&self.key(entity, self.model.name_of(entity)?)).copied(),
        }
    }

    fn key(&self, entity: Entity, name: Name<'a>) -> (Span, bool) {
        (name.span, matches!(entity, Entity::Record(record) if self.model[record].kind == RecordKind::List))
    }

    fn get(&mut self, id: SymbolId) -> &mut Symbol {
        &mut self.symbols[id.0 as usize]
    }
}
