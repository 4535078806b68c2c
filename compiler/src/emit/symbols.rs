//! The symbol table, and the POUs of the source map.

use ferrule_image::{
    self as image, Elementary, Member, Placement, Structure, StructureKind, SymbolTable, TypeId, VariableClass,
};
use rustc_hash::FxHashMap;

use super::memory::{Frame, Memory};
use super::memory_map::Types;
use crate::check::Entries;
use crate::model::{Model, RecordId, RecordKind, RoutineId, Ty, Type, UnitId, UnitKind, VariableId};
use crate::syntax::ast::{Attribute, Class};
use crate::{Entry, Options, bundled};

/// The routines that the debugger knows, in the order of the source map.
pub struct Pous {
    pub routines: Vec<RoutineId>,
    pub described: Vec<image::Pou>,
}

struct Describer<'m, 'w> {
    model: &'m Model<'m>,
    memory: &'w mut Memory<'m>,
    types: Vec<image::Type>,
    known: FxHashMap<Ty, TypeId>,
    /// Structures that have an id, but no members yet.
    waiting: Vec<(RecordId, TypeId)>,
}

/// The routines that the debugger knows.
pub fn pous(model: &Model<'_>) -> impl Iterator<Item = RoutineId> {
    RoutineId::all(model).filter(|it| model[*it].pou.is_some() && model[model[*it].scope.unit].kind.is_traced())
}

pub fn describe<'m>(
    model: &'m Model<'m>,
    entries: &Entries<'_>,
    memory: &mut Memory<'m>,
    options: &Options,
) -> (SymbolTable, Pous, Types) {
    let types = Elementary::ALL.map(image::Type::Elementary).to_vec();
    let mut describer = Describer { model, memory, types, known: FxHashMap::default(), waiting: Vec::new() };
    let testing = matches!(options.entry, Entry::Tests);
    let shown = |record: &RecordId| {
        model[model[*record].unit].kind != UnitKind::Bundled || testing && model[*record].name.is(bundled::TEST_LIST)
    };
    let mut singles: Vec<_> =
        RecordId::all(model).filter(|record| model[*record].kind.is_single()).filter(shown).collect();
    singles.sort_by_key(|record| (model[model[*record].unit].kind, model[*record].kind == RecordKind::List));
    let mut roots: Vec<_> = singles.iter().map(|record| describer.root(model[*record].name.text, *record)).collect();
    roots.extend(entries.instance_names.iter().map(|(name, record)| describer.root(name, *record)));
    for library in UnitId::all(model).filter(|unit| model[*unit].kind == UnitKind::Library) {
        let own: Vec<_> = singles.iter().copied().filter(|record| model[*record].unit == library).collect();
        roots.push(describer.namespace(model[library].namespace, &own));
    }
    let routines: Vec<_> = pous(model).collect();
    let described = routines.iter().map(|routine| describer.pou(*routine)).collect();
    let allocated = model.allocated.iter().map(|ty| describer.type_id(*ty)).collect();
    let mut records = Vec::new();
    while let Some((record, id)) = describer.waiting.pop() {
        records.push((record, id));
        let members = model
            .members(record)
            .into_iter()
            .map(|variable| describer.member(variable, model[variable].offset))
            .collect();
        if let image::Type::Structure(structure) = &mut describer.types[id.0 as usize] {
            structure.members = members;
        }
    }
    let open = describer.known.iter().filter(|(ty, _)| matches!(model[**ty], Type::OpenArray { .. }));
    let mut open_arrays: Vec<_> = open.map(|(ty, id)| (*id, model.known_layout(*ty).size)).collect();
    open_arrays.sort_by_key(|(id, _)| id.0);
    let table = SymbolTable { types: describer.types, roots, areas: memory.areas, code_page: options.code_page };
    (table, Pous { routines, described }, Types { records, allocated, open_arrays })
}

impl Describer<'_, '_> {
    fn add(&mut self, ty: image::Type) -> TypeId {
        self.types.push(ty);
        TypeId(self.types.len() as u32 - 1)
    }

    fn root(&mut self, name: &str, record: RecordId) -> Member {
        let (ty, address) = (self.type_id(self.model[record].ty), self.memory.single(record));
        global(name, ty, address)
    }

    /// A library's programs, lists and global variables, behind its name.
    fn namespace(&mut self, name: &str, singles: &[RecordId]) -> Member {
        let model = self.model;
        let globals = singles
            .iter()
            .flat_map(|record| &model[*record].variables)
            .filter(|variable| model[**variable].class == Class::Global);
        let mut members: Vec<_> = globals.map(|variable| self.member(*variable, 0)).collect();
        members.extend(singles.iter().map(|record| self.root(model[*record].name.text, *record)).collect::<Vec<_>>());
        let structure = Structure::new(name.into(), StructureKind::Namespace, 0, members);
        global(name, self.add(image::Type::Structure(structure)), 0)
    }

    fn pou(&mut self, routine: RoutineId) -> image::Pou {
        let (model, frame) = (self.model, Frame::of(self.model, routine, true));
        let variables = model[routine]
            .variables
            .iter()
            .map(|variable| self.member(*variable, frame.offsets.get(variable).copied().unwrap_or(0)))
            .collect();
        image::Pou {
            name: model.routine_name(routine),
            instance: model[routine].scope.record.map(|record| self.type_id(model[record].ty)),
            variables,
            sites: 0..0,
        }
    }

    fn member(&mut self, id: VariableId, offset: u32) -> Member {
        let variable = &self.model[id];
        let mut ty = self.type_id(variable.known_type());
        if variable.indirect {
            ty = self.add(image::Type::Reference(ty));
        }
        let class = match variable.class {
            Class::Input => VariableClass::Input,
            Class::InOut => VariableClass::InOut,
            Class::Output => VariableClass::Output,
            _ if variable.constant => VariableClass::Constant,
            Class::Global => VariableClass::Global,
            _ => VariableClass::Local,
        };
        let placement = self.memory.variable(id).map_or(Placement::Offset(offset), Placement::Address);
        Member {
            name: self.model.symbol_name(id),
            ty,
            placement,
            bit: variable.bit,
            class,
            retention: variable.retention,
        }
    }

    fn type_id(&mut self, ty: Ty) -> TypeId {
        let (model, ty) = (self.model, self.model.types.plain(ty));
        if let Some(id) = self.known.get(&ty) {
            return *id;
        }
        let described = match model[ty] {
            Type::Elementary(elementary) => return elementary.into(),
            Type::Error | Type::Nothing => return Elementary::Bool.into(),
            Type::String { capacity, wide } => image::Type::String { capacity, wide },
            Type::Subrange { base, low, high } => image::Type::Subrange { base, low: low as i64, high: high as i64 },
            Type::Enumeration(id, base) => {
                let values = model[id]
                    .written
                    .members
                    .iter()
                    .zip(&model[id].values)
                    .map(|((name, _), value)| (name.to_string(), *value as i64));
                image::Type::Enumeration { name: model[id].name.to_string(), base, values: values.collect() }
            }
            Type::Array { .. } => {
                let (element, dimensions) = model.dimensions(ty);
                image::Type::Array { element: self.type_id(element), dimensions }
            }
            Type::Pointer(target) | Type::OpenArray { element: target, .. } => {
                image::Type::Pointer(self.type_id(target))
            }
            Type::Reference(target) => image::Type::Reference(self.type_id(target)),
            Type::Interface(record) => image::Type::Interface { name: model[record].name.to_string() },
            Type::Record(record) => {
                self.waiting.push((record, TypeId(self.types.len() as u32)));
                let kind = match model[record].kind {
                    RecordKind::Structure | RecordKind::Interface => StructureKind::Struct,
                    RecordKind::Union => StructureKind::Union,
                    RecordKind::FunctionBlock => StructureKind::FunctionBlock,
                    RecordKind::Program => StructureKind::Program,
                    RecordKind::List => StructureKind::GlobalList {
                        qualified_only: Attribute::find(&model[record].attributes, "qualified_only").is_some(),
                    },
                };
                let (name, size) = (model.record_name(record), model.known_layout(ty).size);
                image::Type::Structure(Structure::new(name, kind, size, Vec::new()))
            }
        };
        let id = self.add(described);
        self.known.insert(ty, id);
        id
    }
}

fn global(name: &str, ty: TypeId, address: u32) -> Member {
    Member {
        name: name.into(),
        ty,
        placement: Placement::Address(address),
        bit: None,
        class: VariableClass::Global,
        retention: None,
    }
}
