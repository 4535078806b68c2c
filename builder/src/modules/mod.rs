//! The modules as the simulated bus needs them.

mod analog;
mod assembly;
mod conflicts;
mod counter;
mod discrete;
mod module_settings;
mod overspeed;
mod readings;
mod ring;
mod sampling;
mod settings;
mod temperature;

use std::collections::BTreeMap;

use ferrule_device_catalog::{ChannelKind, Logic as LogicKind, PointRole, Role, Value};
use ferrule_image::io::{Channel, FailSafe, Io, Logic, Module};
use ferrule_image::{Location, SymbolTable};
use ferrule_project_format::{Object, ObjectId, Project};

pub(crate) use conflicts::conflicts;
pub(crate) use counter::metering_sources;
pub(crate) use module_settings::ModuleSettings;
pub(crate) use sampling::{sample_queues, sample_sources};
pub(crate) use settings::ChannelSettings;

use crate::Finding;
use crate::declarations::{Declared, ERROR_MIRROR, FIELD, MODULES};

/// The settings of a controller's modules, without the mappings. `symbols` may be those of an earlier build, as long
/// as the project has the same modules.
pub fn module_settings(project: &Project, controller: ObjectId, symbols: &SymbolTable) -> Result<Io, Finding> {
    let mut indices = BTreeMap::new();
    let mut modules = Vec::new();
    for object in project.subtree(controller).filter(|object| !object.device.signals.is_empty()) {
        let parent = project.ancestry(object.id).find_map(|outer| indices.get(&outer.id).copied());
        indices.insert(object.id, modules.len());
        modules.push(module(project, object, parent, &Places::of(symbols, object))?);
    }
    let assemblies = project.with_role(controller, Role::Assembly).map(|object| assembly::of(project, object, symbols));
    let bus = project.children(controller).find(|object| object.device.role == Role::Bus);
    // A bus without these parameters is run by a task of the application, so an exception takes the link down.
    let switch =
        |key, otherwise| bus.and_then(|bus| project.get(bus.id, key)).map_or(otherwise, |it| it == Value::Bool(true));
    Ok(Io {
        modules,
        assemblies: assemblies.collect::<Result<_, _>>()?,
        ring: bus.and_then(|bus| ring::of(project, bus, &indices, symbols)),
        fail_safe: FailSafe {
            on_stop: switch("failsafe_on_stop", false),
            on_exception: switch("failsafe_on_exception", true),
        },
        ..Io::default()
    })
}

/// An object's two variables.
pub(crate) struct Places<'a> {
    /// `NAME`, which the program sees.
    pub module: Declared<'a>,
    /// `sim.NAME`.
    pub field: Declared<'a>,
}

impl<'a> Places<'a> {
    fn of(symbols: &'a SymbolTable, object: &'a Object) -> Self {
        Self { module: Declared::find(symbols, MODULES, object), field: Declared::find(symbols, FIELD, object) }
    }

    /// A member of a channel, such as `Status`.
    pub fn member(&self, channel: ChannelSettings, name: &str) -> Result<Location, Finding> {
        self.module.member(&format!("ch{}.{name}", channel.number))
    }

    /// A signal that a channel may have besides its terminal, such as `open`.
    pub fn signal(&self, channel: ChannelSettings, name: &str) -> Option<Location> {
        self.field.optional(&format!("ch{}_{name}", channel.number))
    }
}

fn module(project: &Project, object: &Object, parent: Option<usize>, places: &Places) -> Result<Module, Finding> {
    let values = object.device.points.iter().filter(|point| point.role == PointRole::Value);
    let mut channels = Vec::new();
    for (settings, value) in ChannelSettings::all(project, object).zip(values) {
        channels.push(channel(settings, places.module.member(&value.name)?, places)?);
    }
    let settings = ModuleSettings { project, object };
    let mut logic = vec![Logic::Readings(readings::of(project, object, places)?)];
    logic.extend(temperature::logic(settings, places)?);
    match object.device.logic {
        Some(LogicKind::FlowMetering) => logic.push(counter::flow_metering(settings, places)?),
        Some(LogicKind::Overspeed) => logic.push(overspeed::logic(settings, places)?),
        Some(LogicKind::Sampling) | None => {}
    }
    Ok(Module {
        name: object.name.clone(),
        parent,
        offline: places.field.member("offline")?,
        hardware_error: places.module.member("HwError")?,
        error_mirror: places.module.optional(ERROR_MIRROR),
        disabled: project.is_disabled(object.id),
        quiet: settings.value("raises_bus_error") == Value::Bool(false),
        channels,
        logic,
    })
}

fn channel(settings: ChannelSettings, value: Location, places: &Places) -> Result<Channel, Finding> {
    let has = |logic| settings.object.device.logic == Some(logic);
    let behaviour = match settings.kind() {
        Some(ChannelKind::DiscreteInput) => discrete::input(settings, places)?,
        Some(ChannelKind::DiscreteOutput | ChannelKind::PowerOutput) | None => discrete::output(settings),
        Some(ChannelKind::AnalogInput) if has(LogicKind::Sampling) => sampling::input(settings, places)?,
        Some(ChannelKind::AnalogInput) => analog::input(settings, places)?,
        Some(ChannelKind::AnalogOutput) => analog::output(settings, places)?,
        Some(ChannelKind::TemperatureInput) => temperature::input(settings, places)?,
        Some(ChannelKind::Frequency) if has(LogicKind::Overspeed) => overspeed::input(settings, places)?,
        Some(ChannelKind::Frequency) => counter::frequency(settings, places)?,
        Some(ChannelKind::Encoder) => counter::encoder(settings, places)?,
    };
    let (terminal, open) = (places.field.member(&format!("ch{}", settings.number))?, places.signal(settings, "open"));
    Ok(Channel { terminal, value, masked: settings.is_on("mask"), open, behaviour })
}
