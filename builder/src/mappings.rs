//! Binds channels to the variables that they are mapped to.

use ferrule_device_catalog::{Direction, IoPoint, PointType};
use ferrule_image::io::Mapping;
use ferrule_image::{Elementary, Location, SymbolTable, Type, TypeId};
use ferrule_project_format::{MappingField, Object, ObjectId, Project, Setting};
use ferrule_translation::tr;

use crate::Finding;
use crate::claims::Claims;
use crate::declarations::{Declared, MODULES};
use crate::modules::ChannelSettings;

/// Whether a variable of this type can be mapped to a point. Values are copied, never converted.
pub fn fits(symbols: &SymbolTable, ty: TypeId, point: PointType) -> bool {
    let Type::Elementary(ty) = symbols[ty] else { return false };
    let is_unsigned = |ty: Elementary| ty.is_integer() && !ty.is_signed();
    Elementary::named(point.name())
        .is_some_and(|wanted| ty == wanted || is_unsigned(ty) && is_unsigned(wanted) && ty.size() == wanted.size())
}

/// The mappings of the inputs, those of the outputs, and what the inputs write to.
pub(crate) fn bind<'a>(
    project: &'a Project,
    controller: ObjectId,
    symbols: &SymbolTable,
    findings: &mut Vec<Finding>,
) -> (Vec<Mapping>, Vec<Mapping>, Claims<'a>) {
    let mut binder = Binder { symbols, claims: Claims::default() };
    let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
    for object in project.subtree(controller).filter(|object| !object.device.points.is_empty()) {
        if project.is_disabled(object.id) {
            continue;
        }
        let assembly = project.assembly_of(object.id).map(|assembly| &project[assembly].name);
        let module = Declared::find(symbols, MODULES, object);
        for (index, point) in object.device.points.iter().enumerate() {
            let path = object.mapping(index, MappingField::Variable);
            if path.is_empty() {
                continue;
            }
            let setting = Some(Setting::Mapping { point: index, field: MappingField::Variable });
            if let Some(assembly) = assembly.filter(|_| point.direction == Direction::Output) {
                let message = tr!("this output is commanded by the assembly {assembly}");
                let help = tr!("clear this mapping, and map `{path}` to {} of {assembly}", point.name);
                findings.push(Finding::error(object, setting, message, help));
                continue;
            }
            match (module.member(&point.name), binder.variable(object, point, path)) {
                (Ok(channel), Ok(variable)) if point.direction == Direction::Input => {
                    inputs.push(Mapping { channel, variable })
                }
                (Ok(channel), Ok(variable)) => outputs.push(Mapping { channel, variable }),
                (Err(finding), _) => findings.push(finding),
                (_, Err((message, help))) => findings.push(Finding::error(object, setting, message, help)),
            }
            if point.channel.is_some_and(|number| ChannelSettings { project, object, number }.is_on("mask")) {
                let message = tr!("`{path}` is mapped to a channel that is masked, and so out of use");
                findings.push(Finding::warning(
                    object,
                    setting,
                    message,
                    tr!("unmask the channel, or clear the mapping"),
                ));
            }
        }
    }
    (inputs, outputs, binder.claims)
}

struct Binder<'s, 'a> {
    symbols: &'s SymbolTable,
    claims: Claims<'a>,
}

/// A message, and how to mend the fault.
type Refusal = (String, String);

impl<'a> Binder<'_, 'a> {
    fn variable(&mut self, object: &'a Object, point: &'a IoPoint, path: &str) -> Result<Location, Refusal> {
        let wanted = point.data_type.name();
        let declare = || tr!("map a {wanted} variable of a program or a global list");
        let found = self.symbols.resolve(path);
        let found = found.map_err(|error| (tr!("cannot map `{path}`: {}", error.cause), declare()))?;
        if !fits(self.symbols, found.ty, point.data_type) {
            let message = tr!("`{path}` is of type {}, but the channel is {wanted}", self.symbols.type_name(found.ty));
            return Err((message, tr!("declare it as {wanted}, or map a variable that is")));
        }
        let variable = found.fixed().ok_or_else(|| {
            (tr!("`{path}` lies behind a pointer or a reference, or has a variable index"), declare())
        })?;
        if point.direction == Direction::Input {
            if found.constant {
                return Err((tr!("`{path}` is a constant, so an input cannot write to it"), declare()));
            }
            self.claims.add(self.symbols, variable, object, point).map_err(|other| {
                (
                    tr!("`{path}` is already written by the input {other}"),
                    tr!("map each input to a variable of its own").into(),
                )
            })?;
        }
        Ok(variable)
    }
}
