//! Everything that an application declares. The checker fills it in, and the emitter reads it.

mod types;

use std::ops::{Index, IndexMut};

use ferrule_image::Retention;
use ferrule_image::literal::DirectAddress;
use rustc_hash::FxHashMap;
pub use types::{Ty, Type, Types};

use crate::ir;
use crate::syntax::ast::{self, Attribute, Class, PouKind};
use crate::syntax::{Caseless, Name, Names};

macro_rules! tables {
    ($($table:ident: $id:ident => $element:ident,)*) => {
        #[derive(Default)]
        pub struct Model<'a> {
            pub types: Types,
            /// How much of `%I`, `%Q` and `%M` is used.
            pub areas: [u32; 3],
            /// The types that `__NEW` makes.
            pub allocated: Vec<Ty>,
            $(pub $table: Vec<$element<'a>>,)*
        }

        $(
            #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
            pub struct $id(pub u32);

            impl<'a> Index<$id> for Model<'a> {
                type Output = $element<'a>;

                fn index(&self, id: $id) -> &Self::Output {
                    &self.$table[id.0 as usize]
                }
            }

            impl IndexMut<$id> for Model<'_> {
                fn index_mut(&mut self, id: $id) -> &mut Self::Output {
                    &mut self.$table[id.0 as usize]
                }
            }

            impl<'a> $element<'a> {
                pub fn add_to(self, model: &mut Model<'a>) -> $id {
                    model.$table.push(self);
                    $id(model.$table.len() as u32 - 1)
                }
            }

            impl $id {
                /// Those that the model has now.
                pub fn all(model: &Model<'_>) -> impl Iterator<Item = Self> + use<> {
                    (0..model.$table.len() as u32).map(Self)
                }
            }
        )*
    };
}

tables! {
    units: UnitId => Unit,
    records: RecordId => Record,
    routines: RoutineId => Routine,
    variables: VariableId => Variable,
    aliases: AliasId => Alias,
    enumerations: EnumerationId => Enumeration,
}

/// The application, or one library.
pub struct Unit<'a> {
    pub kind: UnitKind,
    pub namespace: &'a str,
    pub lenient: bool,
    /// POUs and types.
    pub items: Names<'a, Entity>,
    pub lists: Names<'a, RecordId>,
    /// Global variables and members of enumerations, which need no name in front unless it is ambiguous.
    pub unqualified: Names<'a, Vec<Entity>>,
}

/// In the order in which names are looked up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum UnitKind {
    Application,
    Generated,
    Library,
    Bundled,
}

impl UnitKind {
    /// Whether the debugger can step through its code.
    pub fn is_traced(self) -> bool {
        matches!(self, Self::Application | Self::Library)
    }
}

/// What a name can stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entity {
    Variable(VariableId),
    Enumerator(EnumerationId, usize),
    Record(RecordId),
    Alias(AliasId),
    Routine(RoutineId),
    Namespace(UnitId),
}

/// Where something stands, which decides the names that it sees.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scope {
    pub unit: UnitId,
    pub record: Option<RecordId>,
    pub routine: Option<RoutineId>,
}

/// Declarations may come in any order, so each fact is worked out when it is first needed.
#[derive(Clone, Debug, Default)]
pub enum Lazy<T> {
    #[default]
    Pending,
    Working,
    Done(T),
}

/// Anything with members.
pub struct Record<'a> {
    pub name: Name<'a>,
    pub kind: RecordKind,
    pub unit: UnitId,
    pub ty: Ty,
    pub attributes: Vec<Attribute<'a>>,
    pub modifiers: ast::Modifiers,
    pub extends: &'a [ast::TypeReference<'a>],
    pub implements: &'a [ast::TypeReference<'a>],
    pub linked: Lazy<()>,
    /// The structure or function block that it extends.
    pub base: Option<RecordId>,
    /// Itself, then its bases from the nearest on, then every interface.
    pub ancestors: Vec<RecordId>,
    pub variables: Vec<VariableId>,
    pub names: Names<'a, Entity>,
    pub routines: FxHashMap<Selector<'a>, RoutineId>,
    pub layout: Lazy<Layout>,
    /// A mistake that was reported may have cost it members.
    pub damaged: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecordKind {
    Structure,
    Union,
    FunctionBlock,
    Interface,
    Program,
    List,
}

impl RecordKind {
    /// Whether there is just one of it, at a fixed address.
    pub fn is_single(self) -> bool {
        matches!(self, Self::Program | Self::List)
    }
}

/// What finds a routine in a record: its name, and whether it is called, read or written.
pub type Selector<'a> = (Caseless<'a>, PouKind);

/// The body of a program or function block.
pub const BODY: Selector<'static> = (Caseless(" body"), PouKind::Method);

#[derive(Clone, Copy, Debug, Default)]
pub struct Layout {
    pub size: u32,
    pub alignment: u32,
    /// Whether zeroed memory is not yet its initial value.
    pub needs_setup: bool,
    /// Whether it has, or holds something that has, a method marked `call_after_init`.
    pub needs_after_init: bool,
    /// Likewise for an `FB_Exit`.
    pub needs_exit: bool,
    /// Whether it holds a variable that is told its instance's path.
    pub has_paths: bool,
    /// How many levels of members it has.
    pub depth: u32,
}

/// What some code uses.
#[derive(Clone, Default)]
pub struct Needs {
    pub constants: Vec<VariableId>,
    pub routines: Vec<RoutineId>,
}

/// A body of code.
#[derive(Default)]
pub struct Routine<'a> {
    /// Absent if the compiler made it.
    pub pou: Option<&'a ast::Pou<'a>>,
    pub scope: Scope,
    pub variables: Vec<VariableId>,
    /// Inputs, in-outs and outputs, in the order of their declaration.
    pub parameters: Vec<VariableId>,
    pub result: Option<VariableId>,
    pub names: Names<'a, Entity>,
    pub code: Option<ir::Code>,
    pub needs: Needs,
}

pub struct Variable<'a> {
    pub name: Name<'a>,
    pub class: Class,
    pub scope: Scope,
    pub storage: Storage,
    pub constant: bool,
    pub retention: Option<Retention>,
    /// Absent for a result, and for what the compiler made.
    pub declaration: Option<&'a ast::Declaration<'a>>,
    pub written_type: Option<&'a ast::TypeReference<'a>>,
    pub ty: Lazy<Ty>,
    /// A constant's value, if the compiler can work it out.
    pub value: Lazy<Option<ir::Expr>>,
    /// Whether it holds the address of its value, as an in-out does.
    pub indirect: bool,
    /// A member's place in its record.
    pub offset: u32,
    pub bit: Option<u8>,
    /// Whether code takes its address, so that it must lie in memory.
    pub addressed: bool,
    pub used: bool,
    pub written: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    /// It lives during one call.
    Frame,
    Member(RecordId),
    Static,
    Located(DirectAddress),
}

/// A type declaration other than a structure.
pub struct Alias<'a> {
    pub name: Name<'a>,
    pub unit: UnitId,
    pub written_type: &'a ast::TypeReference<'a>,
    pub initial: Option<&'a ast::Expression<'a>>,
    pub ty: Lazy<Ty>,
}

pub struct Enumeration<'a> {
    pub name: Name<'a>,
    pub scope: Scope,
    pub written: &'a ast::Enumeration<'a>,
    pub attributes: &'a [Attribute<'a>],
    pub ty: Lazy<Ty>,
    pub values: Vec<i128>,
}

impl<'a> Variable<'a> {
    pub fn new(name: Name<'a>, class: Class, scope: Scope, storage: Storage) -> Self {
        Self {
            name,
            class,
            scope,
            storage,
            constant: false,
            retention: None,
            declaration: None,
            written_type: None,
            ty: Lazy::Pending,
            value: Lazy::Pending,
            indirect: class == Class::InOut,
            offset: 0,
            bit: None,
            addressed: false,
            used: false,
            written: false,
        }
    }

    /// Its type, once the checker has finished.
    pub fn known_type(&self) -> Ty {
        if let Lazy::Done(ty) = self.ty { ty } else { Ty::ERROR }
    }

    pub fn initial(&self) -> Option<&'a ast::Expression<'a>> {
        self.declaration?.initial.as_ref()
    }

    pub fn has_attribute(&self, name: &str) -> bool {
        self.declaration.is_some_and(|declaration| Attribute::find(&declaration.attributes, name).is_some())
    }
}

impl<'a> Model<'a> {
    /// Its name where it is declared. A library and what the compiler made have none.
    pub fn name_of(&self, entity: Entity) -> Option<Name<'a>> {
        Some(match entity {
            Entity::Variable(variable) => self[variable].name,
            Entity::Enumerator(enumeration, index) => self[enumeration].written.members[index].0,
            Entity::Record(record) => self[record].name,
            Entity::Alias(alias) => self[alias].name,
            Entity::Routine(routine) => self[routine].pou?.name,
            Entity::Namespace(_) => return None,
        })
    }

    /// Whether `record` is `ancestor`, extends it or implements it.
    pub fn descends(&self, record: RecordId, ancestor: RecordId) -> bool {
        self[record].ancestors.contains(&ancestor)
    }

    /// The record and those that it extends, the most basic first.
    pub fn lineage(&self, record: RecordId) -> Vec<RecordId> {
        let mut lineage: Vec<_> = std::iter::successors(Some(record), |record| self[*record].base).collect();
        lineage.reverse();
        lineage
    }

    /// Its variables and the inherited ones, in the order of their declaration.
    pub fn members(&self, record: RecordId) -> Vec<VariableId> {
        self.lineage(record).into_iter().flat_map(|record| self[record].variables.iter().copied()).collect()
    }

    /// A library's record has its namespace in front, since the application may have one of the same name.
    pub fn record_name(&self, record: RecordId) -> String {
        match &self[self[record].unit] {
            Unit { kind: UnitKind::Library, namespace, .. } => format!("{namespace}.{}", self[record].name),
            _ => self[record].name.to_string(),
        }
    }

    /// Whether it is a bundled helper that soon ends, and is given no null pointers. It needs no polls and no such checks.
    pub fn is_leaf(&self, routine: RoutineId) -> bool {
        let Routine { pou, scope, .. } = &self[routine];
        self[scope.unit].kind == UnitKind::Bundled
            && pou.is_some_and(|pou| Attribute::find(&pou.attributes, "ferrule_leaf").is_some())
    }

    /// Such as `Valve.Open`.
    pub fn routine_name(&self, routine: RoutineId) -> String {
        let Routine { pou: Some(pou), scope, .. } = &self[routine] else { return String::new() };
        match (pou.kind, scope.record.map(|owner| self[owner].name)) {
            (PouKind::Method | PouKind::Action, Some(owner)) => format!("{owner}.{}", pou.name),
            (PouKind::Getter, Some(owner)) => format!("{owner}.{}.Get", pou.name),
            (PouKind::Setter, Some(owner)) => format!("{owner}.{}.Set", pou.name),
            _ => pou.name.to_string(),
        }
    }

    /// What the symbol table calls a variable. One that a method keeps in the instance carries the method's name.
    pub fn symbol_name(&self, variable: VariableId) -> String {
        let Variable { name, scope, storage, .. } = &self[variable];
        match (storage, scope.routine.and_then(|routine| self[routine].pou)) {
            (Storage::Member(_), Some(method)) => format!("{}__{name}", method.name),
            _ => name.to_string(),
        }
    }
}
