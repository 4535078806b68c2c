//! The ST that declares the hardware: a located global for each module, and the simulated field.

use std::collections::BTreeMap;

use ferrule_compiler::{Origin, Source};
use ferrule_device_catalog::{ChannelKind, Device};
use ferrule_image::{Location, SymbolTable, Type};
use ferrule_project_format::{IoLayout, Object, ObjectId, Project};

use crate::Finding;

/// The global list of the modules. Behind its name they are found even where the code declares a name of theirs.
pub(crate) const MODULES: &str = "IoConfig_Globals";
/// The global list of the simulated field.
pub(crate) const FIELD: &str = "sim";

const ANALOG_INPUT: &str =
    "TYPE Io_AnalogInput :\nSTRUCT\n    Value : REAL;\n    Status : BYTE;\nEND_STRUCT\nEND_TYPE\n\n";

pub(crate) fn sources(project: &Project, controller: ObjectId) -> Vec<Source> {
    let layout = IoLayout::of(project, controller);
    let (mut modules, mut field) = (String::new(), String::new());
    let mut devices = BTreeMap::new();
    for object in project.subtree(controller) {
        let Some(address) = layout.block_start(object, 0) else { continue };
        let model = object.device.model.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        modules += &format!("    {} AT {address} : Io_{model};\n", object.name);
        field += &format!("    {} : Sim_{model};\n", object.name);
        devices.insert(model, &*object.device);
    }
    if devices.is_empty() {
        return Vec::new();
    }
    let (mut module_types, mut field_types) = (ANALOG_INPUT.to_owned(), String::new());
    for (model, device) in devices {
        module_types += &structure(&format!("Io_{model}"), device, "HwError", |kind| match kind {
            ChannelKind::AnalogInput => "Io_AnalogInput",
            _ if kind.is_discrete() => "BIT",
            _ => "REAL",
        });
        field_types +=
            &structure(
                &format!("Sim_{model}"),
                device,
                "offline",
                |kind| if kind.is_discrete() { "BOOL" } else { "REAL" },
            );
    }
    let source = |list: &str, text: String| Source { path: format!("{list}.st"), text, origin: Origin::Generated };
    vec![
        source(MODULES, format!("{module_types}VAR_GLOBAL\n{modules}END_VAR\n")),
        source(FIELD, format!("{field_types}{{attribute 'qualified_only'}}\nVAR_GLOBAL\n{field}END_VAR\n")),
    ]
}

/// An object's variable in one of the two lists, where the compiler has put it.
pub(crate) struct Declared<'a> {
    symbols: &'a SymbolTable,
    list: &'static str,
    object: &'a Object,
    /// Looked up once, since a list can have thousands of members.
    place: Option<Location>,
}

impl<'a> Declared<'a> {
    pub fn find(symbols: &'a SymbolTable, list: &'static str, object: &'a Object) -> Self {
        let place = symbols.resolve(&format!("{list}.{}", object.name)).ok().and_then(|variable| variable.fixed());
        Self { symbols, list, object, place }
    }

    /// The place of a member such as `ch1.Value`.
    pub fn member(&self, path: &str) -> Result<Location, Finding> {
        let enter = |outer: Location, name| {
            let Type::Structure(structure) = &self.symbols[outer.ty] else { return None };
            let member = structure.member(name)?;
            Some(Location { address: member.placement.address(outer.address), bit: member.bit, ty: member.ty })
        };
        self.place.and_then(|place| path.split('.').try_fold(place, enter)).ok_or_else(|| {
            let Self { list, object, .. } = self;
            let message = format!("the code hides `{list}.{}.{path}`, which belongs to the hardware", object.name);
            Finding::error(object, None, message, format!("rename the program or file that is called `{list}`"))
        })
    }
}

/// A member for each channel, and then a flag.
fn structure(name: &str, device: &Device, flag: &str, type_of: fn(ChannelKind) -> &'static str) -> String {
    let member = |number| Some(format!("    ch{number} : {};\n", type_of(device.channel(number)?.kind)));
    let channels: String = (1..=device.channel_count()).filter_map(member).collect();
    format!("TYPE {name} :\nSTRUCT\n{channels}    {flag} : BOOL;\nEND_STRUCT\nEND_TYPE\n\n")
}
