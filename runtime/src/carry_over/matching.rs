//! Planning an online change: which new variable each old one becomes.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use ferrule_image::{Image, Location, Program, Task, Type, TypeId, VariableClass, abi};
use ferrule_runtime_link::{Paths, Preview};
use ferrule_translation::{phrase, tr};

use super::conversion::{Conversion, Tables, extend};
use super::inventory::{Kind, Part, bytes_at, elements, inventory, is_container};
use super::online_change::{OnlineChange, Pointer, Shortened};
use super::overlap::Overlaps;
use super::pool::PoolMove;
use super::targets::{Pointee, Target, Targets, is_block};
use crate::engine::LiveMemory;

/// A listed variable by itself. Each remark has this where the variable goes.
const NO_REMARK: &str = "{path}";

/// How a value of one old type goes on in one new type.
#[derive(Clone)]
enum Fit {
    Data(Arc<Conversion>),
    Address(Pointee),
    /// Whether its members lie as they did.
    Composite(bool),
}

struct Planner<'a> {
    tables: Tables<'a>,
    /// The initial values of the old application and of the new.
    before: &'a LiveMemory,
    after: &'a LiveMemory,
    fits: HashMap<(TypeId, TypeId), Option<Fit>>,
    open_arrays: [&'a [(TypeId, u32)]; 2],
    reinits: BTreeMap<u32, Vec<u32>>,
    /// The new path of each of the change's pointers.
    pointer_paths: Vec<&'a str>,
    overlaps: Overlaps<'a>,
    change: OnlineChange,
    preview: Preview,
}

impl OnlineChange {
    /// Says why only a full download can make the change, if the configurations alone tell that.
    pub fn check(old: &Image, new: &Image) -> Result<(), String> {
        // An image before format 3 has the sensitivity 0, which counts as 1.
        let plain = |task: &Task| Task { sensitivity: task.sensitivity.max(1), ..task.clone() };
        if !old.tasks.iter().map(plain).eq(new.tasks.iter().map(plain)) {
            Err(tr!("the tasks have changed").into())
        } else if !old.io.has_modules_of(&new.io) {
            Err(tr!("the modules have changed").into())
        } else if old.program.symbols.code_page != new.program.symbols.code_page {
            Err(tr!("the code page has changed").into())
        } else {
            Ok(())
        }
    }

    /// Plans the change, or says why it is not safe. The memories hold the initial values of the two.
    pub fn plan(
        old: &Program,
        new: &Program,
        before: &LiveMemory,
        after: &LiveMemory,
    ) -> Result<(Self, Preview), String> {
        let tables = Tables { old: &old.symbols, new: &new.symbols };
        let targets = Targets::new(old, new, before, after);
        let areas = tables.old.areas.iter().zip(tables.new.areas).map(|(old, new)| (old.0, new.0, old.1.min(new.1)));
        let (bits, located, renumbered, shortened, pointers, reinits) = Default::default();
        let pool = PoolMove::plan(old, new, &targets);
        let change =
            Self { runs: areas.collect(), bits, located, renumbered, shortened, pointers, targets, pool, reinits };
        let with_reinit = new.map.blocks.iter().filter(|block| block.has_reinit);
        let reinits = with_reinit.map(|block| (block.ty.0, Vec::new())).collect();
        let (old_parts, new_parts) = (variables(old), variables(new));
        let mut planner = Planner {
            tables,
            before,
            after,
            fits: HashMap::new(),
            open_arrays: [&old.map.open_arrays, &new.map.open_arrays],
            reinits,
            pointer_paths: Vec::new(),
            overlaps: Overlaps::new(tables.new),
            change,
            preview: Preview::default(),
        };

        let named: HashMap<_, _> = new_parts.iter().map(|part| (key(part), part)).collect();
        let (mut old_kept, mut new_kept, mut orphaned) = (HashSet::new(), HashSet::new(), None);
        for part in &old_parts {
            orphaned = orphaned.filter(|depth| part.depth > *depth);
            let heir = named.get(&key(part)).filter(|_| orphaned.is_none());
            let heir = heir.and_then(|heir| Some((*heir, planner.fit(part, heir)?)));
            planner.add_target(part, heir.as_ref());
            match heir {
                // An alias or a static variable has several paths.
                Some((heir, fit)) if old_kept.insert(part.location) | new_kept.insert(heir.location) => {
                    planner.carry(part, heir, &fit)
                }
                Some(_) => {}
                None => orphaned = orphaned.or(Some(part.depth)),
            }
        }
        let fresh: Vec<_> = new_parts.iter().filter(|part| !new_kept.contains(&part.location)).collect();
        planner.check_initialisation(new, &new_parts, &new_kept)?;
        planner.keep_located(&fresh);
        planner.change.targets.parts.sort_by_key(|target| target.address);
        planner.compare_initial_targets();
        let Planner { mut change, mut preview, reinits, overlaps, .. } = planner;
        overlaps.check()?;
        let retyped: HashSet<_> = old_parts
            .iter()
            .filter(|it| it.kind == Kind::Address && !old_kept.contains(&it.location))
            .map(key)
            .collect();
        let remark = |part: &Part| match part {
            Part { is_overlaid: true, .. } => Some(phrase!("{path} (but for the bytes that it shares in its union)")),
            _ if retyped.contains(&key(part)) => Some(phrase!("{path} (it no longer leads where it did)")),
            _ => Some(NO_REMARK),
        };
        list_outermost(&new_parts, |part| !new_kept.contains(&part.location), remark, &mut preview.afresh);
        let if_gone = |part: &Part| (!named.contains_key(&key(part))).then_some(NO_REMARK);
        list_outermost(&old_parts, |part| !old_kept.contains(&part.location), if_gone, &mut preview.dropped);
        let export = |(ty, instances)| (abi::reinit_export(&tables.new.type_name(TypeId(ty))), instances);
        change.reinits = reinits.into_iter().filter(|(_, instances)| !instances.is_empty()).map(export).collect();
        Ok((change, preview))
    }
}

impl<'a> Planner<'a> {
    fn fit(&mut self, part: &Part, heir: &Part) -> Option<Fit> {
        let (tables, old, new) = (self.tables, part.location.ty, heir.location.ty);
        let work_out = || match part.kind {
            _ if part.kind != heir.kind => None,
            Kind::Data => tables.conversion(old, new).map(|conversion| Fit::Data(Arc::new(conversion))),
            _ if !tables.correspond(old, new) => None,
            Kind::Address => Some(Fit::Address(tables.pointee(old, new))),
            Kind::Composite => Some(Fit::Composite(tables.lie_alike(old, new))),
        };
        self.fits.entry((old, new)).or_insert_with(work_out).clone()
    }

    fn add_target(&mut self, part: &Part, heir: Option<&(&Part, Fit)>) {
        let (Location { address, ty, .. }, targets) = (part.location, &mut self.change.targets);
        let (size, moved) = (self.tables.old.size_of(ty), heir.map(|(heir, _)| heir.location.address));
        let conversion = match heir {
            Some((_, Fit::Data(conversion))) if !conversion.keeps_layout() => Some(conversion.clone()),
            _ => None,
        };
        if let Type::Array { element, ref dimensions } = self.tables.old[ty] {
            let now = heir.map(|(heir, _)| &self.tables.new[heir.location.ty]);
            if !matches!(now, Some(Type::Array { dimensions: now, .. }) if now == dimensions) {
                targets.resized.insert(address);
            }
            let end = heir.map(|(heir, _)| heir.location.address + self.tables.new.size_of(heir.location.ty));
            targets.ends.insert((address.wrapping_add(size), element), end);
        }
        let (is_leaf, now) = (part.kind != Kind::Composite, heir.map(|(heir, _)| heir.location.ty));
        targets.parts.push(Target { address, size, ty, is_leaf, moved, now, conversion });
    }

    fn carry(&mut self, part: &Part, heir: &'a Part, fit: &Fit) {
        let (old, new) = (part.location, heir.location);
        match fit {
            _ if heir.class == VariableClass::Constant => {}
            Fit::Composite(true) if old.address == new.address => {}
            Fit::Composite(_) => self.reinits.get_mut(&new.ty.0).into_iter().for_each(|all| all.push(new.address)),
            Fit::Address(pointee) => self.carry_pointer(part, heir, *pointee),
            Fit::Data(_) if old.bit.is_some() || new.bit.is_some() => {
                self.change.bits.push((old, new));
                self.overlaps.add_bit(heir, old);
                if self.before.flag(old) != self.after.flag(new) {
                    self.preview.unchanged.push(heir.path.clone());
                }
            }
            Fit::Data(conversion) => self.carry_bytes(part, heir, conversion),
        }
    }

    fn carry_pointer(&mut self, part: &Part, heir: &'a Part, pointee: Pointee) {
        let (from, to) = (part.location.address, heir.location.address);
        let size = |side: usize, part: &Part| {
            self.open_arrays[side].iter().find(|(ty, _)| *ty == part.location.ty).map(|(_, size)| *size)
        };
        let has_bounds = match (size(0, part), size(1, heir)) {
            (None, None) => false,
            (Some(old), Some(new)) if old == new => {
                extend(&mut self.change.runs, (from, to, old));
                true
            }
            // Without its bounds it stays unbound until the next call.
            _ => return,
        };
        let (is_rebound, is_doubtful) = (part.class == VariableClass::InOut, part.is_overlaid);
        self.change.pointers.push(Pointer { from, to, pointee, is_rebound, is_doubtful, has_bounds, known: (0, 0) });
        self.pointer_paths.push(&heir.path);
        self.overlaps.add(heir, (from, to, self.tables.old.size_of(part.location.ty)), false);
    }

    fn compare_initial_targets(&mut self) {
        for (pointer, path) in self.change.pointers.iter().zip(&self.pointer_paths) {
            let (old, new) =
                (u32::from_le_bytes(self.before.get(pointer.from)), u32::from_le_bytes(self.after.get(pointer.to)));
            if pointer.follow(&self.change.targets, self.tables.old, old).is_ok_and(|moved| moved != new) {
                self.preview.unchanged.push((*path).into());
            }
        }
    }

    fn carry_bytes(&mut self, part: &Part, heir: &'a Part, conversion: &Conversion) {
        let (old, new, mut starts_otherwise) = (part.location, heir.location, false);
        for (from, to, length) in conversion.runs(self.tables.old.size_of(old.ty)) {
            let run = (old.address + from, new.address + to, length);
            extend(&mut self.change.runs, run);
            self.overlaps.add(heir, run, conversion.renumbering.as_ref().is_some_and(|it| !it.changed.is_empty()));
            match &conversion.renumbering {
                Some(renumbering) => self.change.renumbered.push((run, renumbering.clone())),
                None => starts_otherwise |= bytes_at(self.before, run.0, length) != bytes_at(self.after, run.1, length),
            }
        }
        let (old_size, size) = conversion.strides;
        if size < old_size {
            let is_wide =
                matches!(self.tables.old[elements(self.tables.old, old.ty).0], Type::String { wide: true, .. });
            let texts = (0..self.tables.old.size_of(old.ty)).step_by(old_size as usize);
            let kept = texts.filter(|offset| conversion.offset(*offset).is_some());
            let sizes = (1 + u32::from(is_wide), size);
            self.change.shortened.extend(kept.map(|offset| Shortened { from: old.address + offset, sizes }));
        }
        let (gains, loses) = conversion.gains_and_loses();
        let Preview { afresh, dropped, unchanged, .. } = &mut self.preview;
        let lists = [
            (gains, afresh, phrase!("{path} (its new elements)")),
            (loses, dropped, phrase!("{path} (some elements)")),
            (starts_otherwise, unchanged, NO_REMARK),
        ];
        for (_, list, remark) in lists.into_iter().filter(|(applies, ..)| *applies) {
            list.push(remark.replace(NO_REMARK, &heir.path));
        }
    }

    /// The new code has initialised everything, and the old values then cover what a new instance did outside itself.
    fn check_initialisation(&self, new: &Program, parts: &[Part], kept: &HashSet<Location>) -> Result<(), String> {
        let is_new_instance = |part: &&Part| is_block(&new.symbols, part.location.ty) && !kept.contains(&part.location);
        let instances: HashMap<_, _> =
            parts.iter().filter(is_new_instance).map(|it| (it.location.address, it)).collect();
        let pool = new.map.pool.as_ref().filter(|_| self.change.pool.is_some());
        for Part { path, location, .. } in parts.iter().filter(|part| part.kind == Kind::Address) {
            let target = u32::from_le_bytes(self.after.get(location.address));
            match (kept.contains(location), instances.get(&target)) {
                (true, Some(instance)) => {
                    let instance = &instance.path;
                    return Err(tr!(
                        "the new `{instance}` is entered in `{path}` at initialisation, but that keeps its value"
                    ));
                }
                (false, _) if pool.is_some_and(|pool| pool.row.contains(&target)) => {
                    return Err(tr!(
                        "the new `{path}` gets memory from __NEW at initialisation, while the pool is in use"
                    ));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// A new variable at a direct address shows what lies there, unless it has an initial value of its own.
    fn keep_located(&mut self, fresh: &[&Part]) {
        let symbols = self.tables.new;
        let is_located = |address: u32| symbols.areas.iter().any(|(start, size)| address.wrapping_sub(*start) < *size);
        for Part { location, .. } in fresh.iter().filter(|it| it.kind == Kind::Data && is_located(it.location.address))
        {
            let bytes = bytes_at(self.after, location.address, symbols.size_of(location.ty));
            if location.bit.map_or(bytes.iter().any(|byte| *byte != 0), |_| self.after.flag(*location)) {
                self.change.located.push((*location, bytes));
            }
        }
    }
}

/// All parts but programs and lists, which have no place of their own.
fn variables(program: &Program) -> Vec<Part> {
    let mut parts = inventory(program, |_| true);
    parts.retain(|part| !is_container(&program.symbols, part.location.ty));
    parts
}

fn key(part: &Part) -> String {
    part.path.to_lowercase()
}

/// Names the parts that are `meant` and have a `remark`, but not their own parts, and none twice.
fn list_outermost(
    parts: &[Part],
    meant: impl Fn(&Part) -> bool,
    remark: impl Fn(&Part) -> Option<&'static str>,
    list: &mut Paths,
) {
    let (mut within, mut seen) = (None, HashSet::new());
    for part in parts {
        within = within.filter(|depth| part.depth > *depth);
        if within.is_none() && meant(part) {
            within = Some(part.depth);
            if let Some(remark) =
                remark(part).filter(|_| part.class != VariableClass::Constant && seen.insert(part.location))
            {
                list.push(remark.replace(NO_REMARK, &part.path));
            }
        }
    }
}
