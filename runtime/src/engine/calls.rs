//! The levels of a call stack, at a halt or an exception alike, and the way to their variables.

use ferrule_image::{Frame, Placement, Pou, Program, StructureKind, Type, Variable, same_name};
use ferrule_runtime_link::{Call, CallMemory};
use ferrule_translation::tr;

/// Stands in for the address of what is lost. It is beyond any memory, whatever offset is added.
const LOST: u32 = 0x8000_0000;

/// A call of a POU, as yet without its place. `address_of` takes an index in the POU's variables.
pub fn describe_call(
    program: &Program,
    index: u32,
    instance: Option<u32>,
    address_of: impl Fn(usize) -> Option<u32>,
) -> Option<Call> {
    let (pou, symbols) = (program.source_map.pous.get(index as usize)?, &program.symbols);
    let block = pou.instance.filter(|_| works_on_block(program, pou));
    let own = pou.variables.iter().enumerate().filter(|(_, it)| matches!(it.placement, Placement::Offset(_)));
    let (locals, addresses) = own.map(|(position, local)| (local.name.clone(), address_of(position))).unzip();
    Some(Call {
        pou: pou.name.clone(),
        instance: block.zip(instance).and_then(|(ty, address)| {
            symbols.instance_at(address, |found| found == ty).or_else(|| symbols.instance_at(address, |_| true))
        }),
        place: None,
        locals,
        memory: CallMemory { pou: index, instance, locals: addresses },
    })
}

/// Whether a POU is a function block or belongs to one.
pub fn works_on_block(program: &Program, pou: &Pou) -> bool {
    let ty = pou.instance.and_then(|ty| program.symbols.types.get(ty.0 as usize));
    matches!(ty, Some(Type::Structure(structure)) if structure.kind == StructureKind::FunctionBlock)
}

/// Finds a variable as the code of a call would.
pub fn resolve_in_call(program: &Program, call: &Call, path: &str) -> Result<Variable, String> {
    let mut pou = program.source_map.pous.get(call.memory.pou as usize).ok_or(tr!("that call is not known"))?.clone();
    let own = pou.variables.iter_mut().filter(|local| matches!(local.placement, Placement::Offset(_)));
    own.zip(&call.memory.locals).for_each(|(local, at)| local.placement = Placement::Address(at.unwrap_or(LOST)));
    let frame = Frame { pou: &pou, address: 0, instance: call.memory.instance.unwrap_or(LOST) };
    let variable = program.symbols.resolve_in(path, Some(frame)).map_err(|error| error.to_string())?;
    let name = path.trim().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default();
    let local = call.locals.iter().zip(&call.memory.locals).find(|(local, _)| same_name(local, name));
    match (local, variable.fixed()) {
        (Some((_, None)), _) => Err(tr!("`{name}` was lost in the exception; with a breakpoint set it is kept")),
        (_, Some(location)) if location.address >= LOST => Err(tr!("`{path}`: this call's instance is not known")),
        _ => Ok(variable),
    }
}
