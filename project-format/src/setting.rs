//! One value that an object has, and the key by which files and commands name it.

use ferrule_device_catalog::number::DecimalMark;
use ferrule_device_catalog::{Device, Parameter, Value, closest};
use ferrule_translation::tr;

use crate::{IoAddress, names};

/// A cell of an object's forms and tables. Settings sort in the order in which they are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Setting {
    /// Whether the object is taken out of service. Its key is `disabled`.
    Disabled,
    /// Where a module stands in a crate of numbered slots. Its key is `slot`.
    Slot,
    /// An index in the device's parameters. Its key is such as `address`.
    Parameter(usize),
    /// A channel's number, from 1, and an index in its group's parameters. Its key is such as `ch1.k0`.
    Channel { number: u32, parameter: usize },
    /// An index in the device's points. Its key is such as `io.ch3` or `io.ch3.description`.
    Mapping { point: usize, field: MappingField },
}

/// A column of the I/O table that users fill in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum MappingField {
    Variable,
    Unit,
    Description,
    /// Given by hand. While it is empty, the address follows from the tree.
    Address,
}

impl MappingField {
    /// Every field, in the order of the table.
    pub const ALL: [Self; 4] = [Self::Variable, Self::Unit, Self::Description, Self::Address];

    fn suffix(self) -> &'static str {
        match self {
            Self::Variable => "",
            Self::Unit => ".unit",
            Self::Description => ".description",
            Self::Address => ".address",
        }
    }
}

impl Setting {
    /// The device's own parameter with this key or label.
    pub fn parameter(device: &Device, name: &str) -> Option<Self> {
        let built_in = || Self::built_in(device).find(|it| it.description(device).is_some_and(|it| it.is_called(name)));
        position(&device.parameters, name).map(Self::Parameter).or_else(built_in)
    }

    /// The parameters that the device's description gives it.
    pub fn parameters(device: &Device) -> impl Iterator<Item = Self> + use<> {
        (0..device.parameters.len()).map(Self::Parameter)
    }

    /// Those of [`Setting::Disabled`] and [`Setting::Slot`] that a device has.
    pub fn built_in(device: &Device) -> impl Iterator<Item = Self> + use<> {
        device.can_be_disabled().then_some(Self::Disabled).into_iter().chain(device.slotted.then_some(Self::Slot))
    }

    /// The number of the channel whose parameter it is.
    pub fn channel_number(self) -> Option<u32> {
        if let Self::Channel { number, .. } = self { Some(number) } else { None }
    }

    /// A channel's parameter with this key or label.
    pub fn channel(device: &Device, number: u32, name: &str) -> Option<Self> {
        position(&device.channel(number)?.parameters, name).map(|parameter| Self::Channel { number, parameter })
    }

    /// Every setting of a device, in order.
    pub fn all(device: &Device) -> impl Iterator<Item = Self> {
        let of_channels = (1..=device.channel_count()).flat_map(|number| {
            let count = device.channel(number).map_or(0, |group| group.parameters.len());
            (0..count).map(move |parameter| Self::Channel { number, parameter })
        });
        let mappings =
            (0..device.points.len()).flat_map(|point| MappingField::ALL.map(|field| Self::Mapping { point, field }));
        Self::built_in(device).chain(Self::parameters(device)).chain(of_channels).chain(mappings)
    }

    /// The setting with this key, in any letter case. The error says what there is instead.
    pub fn find(device: &Device, key: &str) -> Result<Self, String> {
        let key = key.trim();
        Self::with_key(device, key)
            .ok_or_else(|| tr!("{} has no parameter '{key}'; {}", device.model, alternatives(device, key)))
    }

    pub(crate) fn with_key(device: &Device, key: &str) -> Option<Self> {
        let key = &key.to_lowercase();
        if let Some(rest) = key.strip_prefix("io.") {
            return MappingField::ALL.into_iter().rev().find_map(|field| {
                Some(Self::Mapping { point: device.find_point(rest.strip_suffix(field.suffix())?)?, field })
            });
        }
        match split_channel(key) {
            Some((number, name)) => Self::channel(device, number, name),
            None => Self::parameter(device, key),
        }
    }

    /// A cause with the setting and the object that it is about in front: `ch1.k0 of AI1: …`.
    pub fn refusal(self, device: &Device, name: &str, cause: &str) -> String {
        tr!("{} of {name}: {cause}", self.key(device))
    }

    /// The key that [`Setting::find`] takes.
    pub fn key(self, device: &Device) -> String {
        let name = self.description(device).map_or("", |parameter| &parameter.key);
        match self {
            Self::Disabled | Self::Slot | Self::Parameter(_) => name.to_owned(),
            Self::Channel { number, .. } => format!("ch{number}.{name}"),
            Self::Mapping { point, field } => {
                format!("io.{}{}", device.points.get(point).map_or("", |point| &point.name), field.suffix())
            }
        }
    }

    /// The catalog's description. A mapping has none.
    pub fn description(self, device: &Device) -> Option<&Parameter> {
        match self {
            Self::Disabled => device.can_be_disabled().then(Parameter::disabled),
            Self::Slot => device.slotted.then(Parameter::slot),
            Self::Parameter(index) => device.parameters.get(index),
            Self::Channel { number, parameter } => device.channel(number)?.parameters.get(parameter),
            Self::Mapping { .. } => None,
        }
    }

    /// Whether it is computed, always or while a switch is on.
    pub fn has_formula(self, device: &Device) -> bool {
        self.description(device).is_some_and(|parameter| parameter.formula.is_some())
    }

    /// The value of a new object.
    pub fn default_value(self, device: &Device) -> Value {
        self.description(device).map_or(Value::Text(String::new()), |parameter| parameter.default.clone())
    }

    /// Reads a value as a user types it. The error says what is allowed.
    pub fn parse(self, device: &Device, text: &str, mark: DecimalMark) -> Result<Value, String> {
        match (self, self.description(device)) {
            (_, Some(parameter)) => parameter.parse_with(text, mark).map_err(|error| error.to_string()),
            (Self::Mapping { point, field }, _) if point < device.points.len() => match field {
                MappingField::Variable => names::variable_path(text).map(Value::Text),
                MappingField::Address if text.trim().is_empty() => Ok(Value::Text(String::new())),
                MappingField::Address => {
                    IoAddress::parse(device, point, text.trim()).map(|it| Value::Text(it.to_string()))
                }
                MappingField::Unit | MappingField::Description => {
                    Ok(Value::Text(text.trim().replace("\r\n", "\n").replace('\r', "\n")))
                }
            },
            _ => Err(tr!("{} has no such setting", device.model)),
        }
    }
}

fn position(parameters: &[Parameter], name: &str) -> Option<usize> {
    let by_key = parameters.iter().position(|parameter| parameter.key == name);
    by_key.or_else(|| parameters.iter().position(|parameter| parameter.is_called(name)))
}

fn split_channel(key: &str) -> Option<(u32, &str)> {
    let (number, name) = key.strip_prefix("ch")?.split_once('.')?;
    Some((number.parse().ok()?, name))
}

fn alternatives(device: &Device, typed: &str) -> String {
    let lowercase = typed.to_lowercase();
    let count = device.channel_count();
    let dotted = format!("{}.", lowercase.strip_prefix("io.").unwrap_or(&lowercase));
    if count > 0 && split_channel(&dotted).is_some_and(|(number, _)| device.channel(number).is_none()) {
        return tr!("its channels are ch1 to ch{count}");
    }
    if Setting::channel(device, 1, typed).is_some() {
        return tr!("each channel has its own, such as ch1.{lowercase}");
    }
    let keys: Vec<String> = Setting::all(device).map(|setting| setting.key(device)).collect();
    if let Some(key) = closest(typed, keys.iter().map(String::as_str)) {
        return tr!("did you mean {key}?");
    }
    let own = Setting::parameters(device).chain(Setting::built_in(device));
    let mut known: Vec<String> = own.map(|setting| setting.key(device)).collect();
    known.extend(device.channel_parameters().iter().map(|parameter| format!("chN.{}", parameter.key)));
    known.extend((count > 0).then(|| "io.chN".to_owned()));
    if known.is_empty() { tr!("it has none").into() } else { tr!("it has {}", known.join(", ")) }
}
