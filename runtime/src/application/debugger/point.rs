//! A breakpoint or a log point, checked against an application and bound to its code.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use ferrule_image::{Location, Pou, SiteId, SourceMap, Structure, StructureKind, SymbolTable, Type, TypeId, Variable};
use ferrule_runtime_link::{DebugPoint, HitRule, PointState, SourceLine, Spot};
use ferrule_translation::tr;

use crate::expression::{Condition, Moment, Scope, Template};

/// A variable whose changes are looked for is compared after every statement.
const LARGEST_WATCHED: u32 = 1024;

pub struct Point {
    pub given: DebugPoint,
    pub trigger: Trigger,
    instance: Option<Variable>,
    /// For each POU that has its statement, since the variants of a generic block differ. A change has one, for none.
    scoped: Vec<Scoped>,
    hits: AtomicU64,
    trouble: OnceLock<String>,
}

pub enum Trigger {
    Statement(SiteId),
    Change(Variable),
}

struct Scoped {
    pou: Option<u32>,
    condition: Option<Condition>,
    message: Option<Template>,
}

/// How a task has come to a point.
pub struct Meeting<'a> {
    pub moment: Moment<'a>,
    pub task: &'a str,
    pub pou: u32,
    /// The instance of the innermost call that works on a function block.
    pub block: Option<u32>,
}

/// What comes of that.
pub enum Outcome {
    Nothing,
    Halt,
    Log(String),
    /// The condition has failed for the first time, for this reason.
    Trouble(String),
}

/// Says what is wrong with a point, as a controller with this application would. Its task is not looked at.
pub fn check_point(point: &DebugPoint, symbols: &SymbolTable, source_map: &SourceMap) -> Result<(), String> {
    Point::new(point, symbols, source_map).map(drop)
}

/// The first statement on a line, if the application was built from that very text.
pub fn site_of(line: &SourceLine, source_map: &SourceMap) -> Result<SiteId, String> {
    if !source_map.files.iter().any(|file| file.path == line.file && file.fingerprint == line.fingerprint) {
        return Err(tr!("the application was not built from this text of {}", line.file));
    }
    let site = source_map.statement_on(&line.file, line.line);
    site.ok_or_else(|| tr!("no statement that can run starts on line {}", line.line))
}

impl Point {
    pub fn new(given: &DebugPoint, symbols: &SymbolTable, source_map: &SourceMap) -> Result<Self, String> {
        let rules = &given.rules;
        let (trigger, mut pous) = match &given.spot {
            Spot::Line(line) => {
                let site = site_of(line, source_map)?;
                let pous = (0..).zip(&source_map.pous).filter(|(_, pou)| pou.sites.contains(&site.0));
                (Trigger::Statement(site), pous.map(Some).collect())
            }
            Spot::Change(path) => (Trigger::Change(watched(path, symbols)?), vec![None]),
        };
        if pous.is_empty() {
            // Without its POU, a local's name could be taken for a global's.
            if filled(&rules.condition).is_some() || rules.message.contains('{') {
                return Err(tr!("an earlier release has built the application; download it again for this").into());
            }
            pous.push(None);
        }
        if matches!(rules.hits, HitRule::EqualTo(0) | HitRule::MultipleOf(0)) {
            return Err(tr!("the hit count: hits count from 1").into());
        }
        let bind = |pou: &Option<(u32, &Pou)>| {
            let scope = Scope { symbols, pou: pou.map(|(_, pou)| pou) };
            let condition = filled(&rules.condition).map(|text| Condition::new(text, scope)).transpose();
            let message = filled(&rules.message).map(|text| Template::new(text, scope)).transpose();
            Ok(Scoped {
                pou: pou.map(|(index, _)| index),
                condition: condition.map_err(|cause| tr!("the condition: {cause}"))?,
                message: message.map_err(|cause| tr!("the text to log: {cause}"))?,
            })
        };
        let blocks: Vec<_> = pous.iter().flatten().filter_map(|(_, pou)| pou.instance).collect();
        let instance = filled(&rules.instance).map(|path| instance(path, &blocks, symbols)).transpose();
        Ok(Self {
            given: given.clone(),
            trigger,
            instance: instance.map_err(|cause| tr!("the instance: {cause}"))?,
            scoped: pous.iter().map(bind).collect::<Result<_, String>>()?,
            hits: AtomicU64::new(0),
            trouble: OnceLock::new(),
        })
    }

    pub fn state(&self) -> PointState {
        PointState { refusal: None, hits: self.hits.load(Relaxed), trouble: self.trouble.get().cloned() }
    }

    /// Counts a hit, if this is one.
    pub fn meet(&self, Meeting { moment, task, pou, block }: Meeting<'_>) -> Outcome {
        let is_meant = |instance: &Variable| instance.locate(moment.memory).is_ok_and(|at| Some(at.address) == block);
        let is_in_task = filled(&self.given.rules.task).is_none_or(|name| ferrule_image::same_name(name, task));
        let scoped = self.scoped.iter().find(|scoped| scoped.pou.is_none_or(|own| own == pou));
        let Some(scoped) = scoped.filter(|_| is_in_task && self.instance.as_ref().is_none_or(is_meant)) else {
            return Outcome::Nothing;
        };
        match scoped.condition.as_ref().map_or(Ok(true), |condition| condition.holds(moment)) {
            Ok(true) if self.given.rules.hits.admits(self.hits.fetch_add(1, Relaxed) + 1) => {
                scoped.message.as_ref().map_or(Outcome::Halt, |message| Outcome::Log(message.fill(moment)))
            }
            Err(cause) if self.trouble.set(cause.clone()).is_ok() => Outcome::Trouble(cause),
            _ => Outcome::Nothing,
        }
    }
}

pub fn filled(text: &str) -> Option<&str> {
    Some(text.trim()).filter(|text| !text.is_empty())
}

fn watched(path: &str, symbols: &SymbolTable) -> Result<Variable, String> {
    let variable = symbols.resolve(path).map_err(|error| error.to_string())?;
    let size = symbols.size_of(variable.ty);
    // The parts of a program or a module lie apart.
    let is_whole =
        || symbols.read(Location { address: 0, bit: None, ty: variable.ty }, &vec![0; size as usize]).is_ok();
    match (1..=LARGEST_WATCHED).contains(&size) && is_whole() {
        true => Ok(variable),
        false => Err(tr!("`{path}` is not one variable of at most {LARGEST_WATCHED} bytes; name a part of it")),
    }
}

/// An instance that the code of one of these types can work on. A function's code has none, and takes any.
fn instance(path: &str, types: &[TypeId], symbols: &SymbolTable) -> Result<Variable, String> {
    let block = |ty: TypeId| match symbols.types.get(ty.0 as usize) {
        Some(Type::Structure(block)) if block.kind == StructureKind::FunctionBlock => Some(block),
        _ => None,
    };
    let variable = symbols.resolve(path).map_err(|error| error.to_string())?;
    let own = block(variable.ty).ok_or_else(|| tr!("`{path}` is not an instance of a function block"))?;
    let extends = |base: &Structure| {
        base.members.len() <= own.members.len()
            && base.members.iter().zip(&own.members).all(|(one, other)| one.name == other.name)
    };
    match types.first().filter(|_| !types.iter().filter_map(|ty| block(*ty)).any(extends)) {
        Some(ty) => Err(tr!("`{path}` is of type {}, but this is the code of {}", own.name, symbols.type_name(*ty))),
        None => Ok(variable),
    }
}
