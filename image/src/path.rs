//! The one way from a variable's name, such as `PLC_PRG.pumps[2].running`, to its place in memory.

use ferrule_translation::tr;

use crate::literal::{self, DirectAddress};
use crate::variable::Index;
use crate::{Dimension, Elementary, Member, Structure, StructureKind, SymbolTable, Type, TypeId, Variable};

/// How deeply indices may be nested, as in `a[b[i]]`.
const DEEPEST_INDEX: usize = 8;

/// Whether two names are the same but for letter case, in any alphabet.
pub fn same_name(one: &str, other: &str) -> bool {
    let lower = |name| str::chars(name).flat_map(char::to_lowercase);
    one.eq_ignore_ascii_case(other) || !one.is_ascii() && !other.is_ascii() && lower(one).eq(lower(other))
}

/// A call that is halted in the debugger, as [`abi::ENTER`] reported it.
#[derive(Clone, Copy, Debug)]
pub struct Frame<'a> {
    pub pou: &'a crate::Pou,
    pub address: u32,
    pub instance: u32,
}

/// Why a path names nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{path}`: {cause}")]
pub struct PathError {
    pub path: String,
    pub cause: String,
}

impl SymbolTable {
    /// Finds a variable by its path, in any letter case, with or without `Application.` in front. A path can have
    /// members, indices such as `[2]` or `[GVL.i + 1]`, `^` and a bit number, or be an address such as `%IX0.3`.
    pub fn resolve(&self, path: &str) -> Result<Variable, PathError> {
        self.resolve_in(path, None)
    }

    /// Like [`SymbolTable::resolve`], but the variables of a halted call and of its instance come first.
    pub fn resolve_in(&self, path: &str, frame: Option<Frame<'_>>) -> Result<Variable, PathError> {
        let text = path.trim();
        let found = if text.starts_with('%') { self.direct(text) } else { self.named(text, frame) };
        found.map_err(|cause| PathError { path: path.into(), cause })
    }

    fn direct(&self, text: &str) -> Result<Variable, String> {
        let DirectAddress { area, byte, bit, ty } = literal::direct_address(text)?;
        let (start, size) = self.areas[area];
        if byte.saturating_add(ty.size()) > size {
            return Err(tr!("the application uses no such address").into());
        }
        let mut variable = Variable::at(start + byte, ty.into());
        variable.bit = bit;
        Ok(variable)
    }

    fn named(&self, text: &str, frame: Option<Frame<'_>>) -> Result<Variable, String> {
        let (name, mut rest) = split_name(text);
        let mut variable = match (self.first(name, frame), rest.strip_prefix('.')) {
            (Err(_), Some(inner)) if name.eq_ignore_ascii_case("Application") => return self.named(inner, None),
            (found, _) => found?,
        };
        loop {
            if let Type::Reference(target) = self[variable.ty] {
                variable.follow(target);
            }
            let so_far = &text[..text.len() - rest.len()];
            rest = if let Some(after) = rest.strip_prefix('.') {
                let (name, after) = split_name(after);
                self.select(&mut variable, so_far, name)?;
                after
            } else if let Some((indices, after)) = split_indices(rest) {
                self.subscript(&mut variable, so_far, &indices, frame)?;
                after
            } else if let Some(after) = rest.strip_prefix('^') {
                let Type::Pointer(target) = self[variable.ty] else {
                    return Err(tr!("`{so_far}` is not a pointer"));
                };
                variable.follow(target);
                after
            } else if rest.is_empty() {
                return Ok(variable);
            } else {
                return Err(tr!("`{rest}` cannot follow `{so_far}` in a variable's name"));
            };
        }
    }

    fn first(&self, name: &str, frame: Option<Frame<'_>>) -> Result<Variable, String> {
        let within = |base: u32, member: &Member| {
            let mut variable = Variable::at(base, member.ty);
            variable.enter(member);
            variable
        };
        let is_it = |member: &&Member| same_name(&member.name, name);
        if let Some(Frame { pou, address, instance }) = frame {
            let local = pou.variables.iter().find(is_it).map(|member| within(address, member));
            let own = || Some(within(instance, self.structure(pou.instance?)?.member(name)?));
            if let Some(variable) = local.or_else(own) {
                return Ok(variable);
            }
        }
        if let Some(root) = self.roots.iter().find(is_it) {
            return Ok(within(0, root));
        }
        let lists = self.roots.iter().filter_map(|root| self.structure(root.ty));
        let mut open_lists = lists.filter(|list| list.kind == StructureKind::GlobalList { qualified_only: false });
        match open_lists.find_map(|list| list.member(name)) {
            Some(member) => Ok(within(0, member)),
            None if name.is_empty() => Err(tr!("a variable's name is needed, such as PLC_PRG.count").into()),
            None => Err(tr!(
                "there is no program, global list or global variable `{name}`; a program's variable is written as PLC_PRG.name"
            )),
        }
    }

    pub(crate) fn structure(&self, ty: TypeId) -> Option<&Structure> {
        match self.types.get(ty.0 as usize)? {
            Type::Structure(structure) => Some(structure),
            _ => None,
        }
    }

    fn select(&self, variable: &mut Variable, so_far: &str, name: &str) -> Result<(), String> {
        match (&self[variable.ty], name.parse::<u32>()) {
            (Type::Structure(structure), _) => {
                variable.enter(structure.member(name).ok_or_else(|| tr!("`{so_far}` has no variable `{name}`"))?);
            }
            (Type::Elementary(base), Ok(bit)) if base.is_integer() => {
                if bit >= base.bits() {
                    return Err(tr!("a {} has bits 0 to {}", base.name(), base.bits() - 1));
                }
                variable.advance(bit / 8);
                variable.bit = Some((bit % 8) as u8);
                variable.ty = Elementary::Bool.into();
            }
            _ => return Err(tr!("`{so_far}` is of type {}, which has no `{name}`", self.type_name(variable.ty))),
        }
        Ok(())
    }

    fn subscript(
        &self,
        variable: &mut Variable,
        so_far: &str,
        indices: &[&str],
        frame: Option<Frame<'_>>,
    ) -> Result<(), String> {
        let Type::Array { element, dimensions } = &self[variable.ty] else {
            return Err(tr!("`{so_far}` is not an array"));
        };
        if indices.len() != dimensions.len() {
            return Err(tr!("`{so_far}` takes {} indices", dimensions.len()));
        }
        for (rank, (text, &dimension)) in indices.iter().zip(dimensions).enumerate() {
            let inner = dimensions[rank + 1..].iter().map(|inner| inner.length() as u32);
            let stride = inner.fold(self.size_of(*element), u32::wrapping_mul);
            match literal::integer(text) {
                Ok(index) if (dimension.low.into()..=dimension.high.into()).contains(&index) => {
                    variable.advance(((index - i128::from(dimension.low)) as u32).wrapping_mul(stride));
                }
                Ok(index) => return Err(tr!("index {index} is outside {}..{}", dimension.low, dimension.high)),
                Err(_) => variable.index_by(self.variable_index(text, dimension, stride, frame)?),
            }
        }
        variable.ty = *element;
        Ok(())
    }

    fn variable_index(
        &self,
        text: &str,
        dimension: Dimension,
        stride: u32,
        frame: Option<Frame<'_>>,
    ) -> Result<Index, String> {
        let sum = text.rfind(['+', '-']).map(|sign| text.split_at(sign));
        let sum = sum.and_then(|(path, term)| Some((path, literal::integer(&term.replace(' ', "")).ok()?)));
        let (path, added) = sum.unwrap_or((text, 0));
        let wrong = || tr!("the index `{text}` is not a number or an integer variable");
        let variable = self.resolve_in(path, frame).map_err(|error| format!("{}: {}", wrong(), error.cause))?;
        match self[variable.ty] {
            Type::Elementary(base) | Type::Subrange { base, .. } | Type::Enumeration { base, .. }
                if base.is_integer() =>
            {
                Ok(Index { variable, base, added, dimension, stride })
            }
            _ => Err(wrong()),
        }
    }
}

/// The indices between the brackets that the text starts with, and what follows them.
fn split_indices(text: &str) -> Option<(Vec<&str>, &str)> {
    let inside = text.strip_prefix('[')?;
    let (mut indices, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, character) in inside.char_indices() {
        match character {
            '[' if depth == DEEPEST_INDEX => return None,
            '[' => depth += 1,
            ']' if depth > 0 => depth -= 1,
            ',' | ']' if depth == 0 => {
                indices.push(inside[start..at].trim());
                start = at + 1;
                if character == ']' {
                    return Some((indices, &inside[start..]));
                }
            }
            _ => {}
        }
    }
    None
}

fn split_name(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()))
}
