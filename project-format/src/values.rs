//! The values that are in force: set, default, taken from an assembly, or computed.

use ferrule_device_catalog::{
    BusDemands, BusTiming, Direction, Formula, ParameterType, Part, Role, Value, crate_timing_ms,
};

use crate::{Object, ObjectId, Project, Setting};

impl Project {
    /// The value that is in force.
    pub fn value(&self, id: ObjectId, setting: Setting) -> Value {
        let Some(object) = self.object(id) else { return Value::Off };
        if let Some((assembly, setting)) = self.inherited(object, setting) {
            return assembly.stored(setting);
        }
        let parameter = setting.description(&object.device).filter(|_| self.is_computed(id, setting));
        let Some((formula, max)) = parameter.and_then(|parameter| Some((parameter.formula?, parameter.max))) else {
            return object.stored(setting);
        };
        let inside =
            || crate_timing_ms(self.children(id).filter(|module| !module.device.points.is_empty()).count() as u32);
        let milliseconds = match formula {
            Formula::PollInterval => self.bus_timing(id).poll_interval_ms(),
            Formula::BusTimeout => self.bus_timing(id).timeout_ms(),
            Formula::ResponseTime => return Value::Real((self.bus_timing(id).response_time_ms() * 1e3).round() / 1e3),
            Formula::CrateCycle => inside().0,
            Formula::CrateTimeout => inside().1,
        };
        Value::Integer(i64::from(milliseconds).min(max.map_or(i64::MAX, |max| max as i64)))
    }

    /// The value of the setting with this key, such as `interval_ms` or `ch1.k0`, if the object has one.
    pub fn get(&self, id: ObjectId, key: &str) -> Option<Value> {
        Setting::find(&self.object(id)?.device, key).ok().map(|setting| self.value(id, setting))
    }

    /// Whether a setting follows from others at present, or from an assembly's, and so cannot be set.
    pub fn is_computed(&self, id: ObjectId, setting: Setting) -> bool {
        let Some(object) = self.object(id) else { return false };
        self.inherited(object, setting).is_some()
            || setting.description(&object.device).is_some_and(|parameter| {
                let is_on = |switch: &String| self.get(id, switch) == Some(Value::Bool(true));
                parameter.formula.is_some() && parameter.automatic.as_ref().is_none_or(is_on)
            })
    }

    /// Whether a setting matters, as the other settings and the CPU are at present. It can be set either way.
    pub fn applies(&self, id: ObjectId, setting: Setting) -> bool {
        let Some(object) = self.object(id) else { return false };
        let Some(parameter) = setting.description(&object.device) else { return true };
        let holds = |(key, values): (&String, &Vec<Value>)| {
            let of_channel = setting.channel_number().and_then(|number| Setting::channel(&object.device, number, key));
            let other = of_channel.or_else(|| Setting::parameter(&object.device, key));
            let value = other.map(|other| self.value(id, other).to_string());
            values.iter().any(|wanted| Some(wanted.to_string()) == value)
        };
        parameter.when.iter().all(holds)
            && (!parameter.needs_three || object.members.len() == 3)
            && (parameter.only_with.is_empty()
                || self.ancestry(id).any(|above| above.device.has_any(&parameter.only_with)))
    }

    /// Whether an object, or one above it, is taken out of service.
    pub fn is_disabled(&self, id: ObjectId) -> bool {
        self.ancestry(id).any(|object| object.is_changed(Setting::Disabled))
    }

    /// What a bus's poll interval, timeouts and response time follow from. What is disabled does not count.
    pub fn bus_timing(&self, bus: ObjectId) -> BusTiming {
        let number = |id, key| self.get(id, key).and_then(|value| value.as_real());
        let controller = self.controller_of(bus);
        let tasks = self.children(controller).flat_map(|child| self.children(child.id));
        let tasks = tasks.filter(|task| task.device.role == Role::Task && !self.is_disabled(task.id));
        let cyclic = tasks.filter(|task| self.get(task.id, "kind") == Some(Value::Text("cyclic".into())));
        let intervals: Vec<f64> = cyclic.filter_map(|task| number(task.id, "interval_ms")).collect();
        let mut timing = BusTiming {
            master: self.object(controller).map(|controller| controller.device.bus_master).unwrap_or_default(),
            cycle_ms: number(bus, "bus_cycle_ms").unwrap_or(1.0) as u32,
            crates_per_cycle: number(bus, "crates_per_cycle").unwrap_or(0.0) as u32,
            shortest_task_ms: intervals.iter().copied().reduce(f64::min).unwrap_or(0.0),
            longest_task_ms: intervals.iter().copied().fold(0.0, f64::max),
            ..BusTiming::default()
        };
        for device in self.in_service(bus).map(|object| &object.device) {
            timing.crates += u32::from(device.role == Role::Crate);
            timing.bytes += Part::ALL.map(|part| device.size_in(part)).iter().sum::<u32>();
            let has = |direction| device.channels.iter().any(|group| group.kind.direction() == direction);
            if has(Direction::Input) {
                timing.conversion.add(device.conversion_ms);
            }
            if has(Direction::Output) {
                timing.settling.add(device.settling_ms);
            }
            if let Some(BusDemands { bus_cycle_ms, crates_per_cycle }) = device.bus_demands {
                (timing.cycle_ms, timing.crates_per_cycle) = (bus_cycle_ms, crates_per_cycle);
            }
        }
        timing
    }

    /// An object and all below it, but for what is disabled.
    pub fn in_service(&self, id: ObjectId) -> impl Iterator<Item = &Object> {
        self.subtree(id).filter(|object| !self.is_disabled(object.id))
    }

    /// The assembly that a module belongs to.
    pub fn assembly_of(&self, module: ObjectId) -> Option<ObjectId> {
        self.object(module)?.assembly
    }

    /// An assembly's modules, in its order.
    pub fn members(&self, assembly: ObjectId) -> Vec<ObjectId> {
        self.object(assembly).map(|assembly| assembly.members.clone()).unwrap_or_default()
    }

    /// The assembly's setting that stands in for one of a module's.
    pub(crate) fn inherited(&self, module: &Object, setting: Setting) -> Option<(&Object, Setting)> {
        let assembly = self.object(module.assembly?)?;
        Some((assembly, assembly.counterpart(module, setting)?))
    }
}

impl Object {
    /// Whether a running application can take another value: the setting is the hardware's, and not its place.
    pub fn can_be_tuned(&self, setting: Setting) -> bool {
        let is_size = |key: &String| self.device.slots.as_ref().is_some_and(|slots| slots.count == *key);
        let parameter = setting.description(&self.device).filter(|it| !it.unique && !is_size(&it.key));
        !self.device.points.is_empty()
            && !matches!(setting, Setting::Disabled | Setting::Slot)
            && parameter.is_some_and(|parameter| parameter.kind != ParameterType::Modules)
    }

    /// An assembly's setting for one of its module's parameters.
    pub(crate) fn counterpart(&self, module: &Self, setting: Setting) -> Option<Setting> {
        match setting {
            // The module's parameters come after the assembly's own.
            Setting::Parameter(index) => Some(Setting::Parameter(
                (index + self.device.parameters.len()).checked_sub(module.device.parameters.len())?,
            )),
            Setting::Channel { .. } => Some(setting),
            _ => None,
        }
    }

    /// The setting that names an assembly's modules.
    pub(crate) fn members_setting(&self) -> Option<Setting> {
        let mut kinds = self.device.parameters.iter().map(|parameter| parameter.kind);
        kinds.position(|kind| kind == ParameterType::Modules).map(Setting::Parameter)
    }
}
