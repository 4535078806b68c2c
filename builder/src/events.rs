//! The events of modules: the archives of discrete inputs, and the queues from which a bus calls handlers.

use ferrule_device_catalog::{ChannelKind, Role};
use ferrule_image::io::{DiscreteEvents, EventQueue};
use ferrule_project_format::{Object, ObjectId, Project};
use ferrule_translation::tr;

use crate::Finding;
use crate::declarations::{Declared, MODULES, is_os_bus};
use crate::modules::{ChannelSettings, Places, metering_sources, sample_sources};

/// The global list of the queues. No object's name starts with `__`, so none hides it.
const QUEUES: &str = "__IoEvents";
/// A queue has room for this many events of each source, and for no fewer than `SHORTEST_QUEUE` in all.
const EVENTS_OF_A_SOURCE: u32 = 4;
const SHORTEST_QUEUE: u32 = 64;

/// A kind of event that has a handler of its own.
pub(crate) struct Kind {
    /// `RegulBusEvents` has the output `<name>Handler`.
    name: &'static str,
    /// The bundled structure, which must have a timestamp, and the method that takes it.
    event: &'static str,
    callback: &'static str,
    /// How many sources of such events a module has.
    sources: fn(&Project, &Object) -> u32,
}

const DIGITAL: Kind =
    Kind { name: "Di", event: "DigitalEvent", callback: "callbackDigitalEvent", sources: timestamped };
pub(crate) const SAMPLES: Kind =
    Kind { name: "Ai", event: "FcmData", callback: "callbackFcmData", sources: sample_sources };
pub(crate) const METERING: Kind =
    Kind { name: "Da", event: "SiknEvent", callback: "callbackSiknEvent", sources: metering_sources };
const KINDS: &[Kind] = &[DIGITAL, SAMPLES, METERING];

/// How many inputs of a module have timestamps.
pub(crate) fn timestamped(project: &Project, object: &Object) -> u32 {
    let channels = ChannelSettings::all(project, object).filter(|_| object.device.role == Role::Module);
    channels.filter(|channel| channel.is_on("timestamp")).count() as u32
}

/// For a module whose inputs can have timestamps, the number of its archives and their declaration.
pub(crate) fn archives(object: &Object) -> Option<(u32, String)> {
    let device = Some(&object.device).filter(|device| device.role == Role::Module)?;
    let is_input = |number: &u32| device.channel(*number).is_some_and(|it| it.kind == ChannelKind::DiscreteInput);
    let count = (1..=device.channel_count()).rfind(is_input)?;
    Some((count, format!("    Events : ARRAY[0..{}] OF __SYSTEM.DigitalEventArchive;\n", count - 1)))
}

/// The name and the text of the list with the queues, and with the function that empties them before a scan.
pub(crate) fn delivery(project: &Project, controller: ObjectId) -> Option<(&'static str, String)> {
    let bus = project.children(controller).find(|object| is_os_bus(object))?;
    let (mut types, mut queues, mut code) = (String::new(), String::new(), String::new());
    for Kind { name, event, callback, sources } in KINDS {
        let sources: u32 = project.subtree(bus.id).map(|object| sources(project, object)).sum();
        if sources == 0 {
            continue;
        }
        let length = (sources * EVENTS_OF_A_SOURCE).max(SHORTEST_QUEUE);
        let (queue, handler) = (format!("{QUEUES}.{}.{name}", bus.name), format!("{MODULES}.{}", bus.name));
        let handler = format!("{handler}.regulbus_events.{name}Handler");
        types += &format!(
            "TYPE IoQueued__{name} : STRUCT node : POINTER TO __SYSTEM.DeviceNode; event : __SYSTEM.{event}; END_STRUCT END_TYPE\n"
        );
        queues += &format!("    {name} : ARRAY[1..{length}] OF IoQueued__{name};\n    {name}Count : DINT;\n");
        // What comes before the first scan waits for it, since that is when a program registers its handlers.
        code += &format!(
            "FOR index := 1 TO MIN({queue}Count, {length}) DO
    IF {handler} <> 0 THEN {handler}.{callback}({queue}[index].node, {queue}[index].event); END_IF
END_FOR
IF has_scanned OR {handler} <> 0 THEN {queue}Count := 0; END_IF\n"
        );
    }
    let text = format!(
        "{types}TYPE IoQueued__All : STRUCT\n{queues}END_STRUCT END_TYPE
{{attribute 'qualified_only'}}
VAR_GLOBAL {} : IoQueued__All; __has_scanned : BOOL; END_VAR
{{attribute 'before_scan'}}
FUNCTION IoEvents__Deliver
VAR index : DINT; has_scanned : BOOL; END_VAR
has_scanned := {QUEUES}.__has_scanned; {QUEUES}.__has_scanned := TRUE;
{code}END_FUNCTION\n",
        bus.name
    );
    (!queues.is_empty()).then_some((QUEUES, text))
}

/// A module's way into the queue for a kind of event, if its bus has one.
pub(crate) fn queue(kind: &Kind, project: &Project, object: &Object, module: &Declared) -> Option<EventQueue> {
    let bus = project.ancestry(object.id).find(|object| is_os_bus(object))?;
    let queues = Declared::find(module.symbols, QUEUES, bus);
    Some(EventQueue {
        list: queues.event_list(queues.place().ok()?, kind.name, &format!("{}Count", kind.name))?,
        node: module.place().ok()?.address,
        lost: Declared::find(module.symbols, MODULES, bus).optional("regulbus_events.LostEvents")?,
    })
}

/// Where the changes of a discrete input go, if it has timestamps.
pub(crate) fn of_input(channel: ChannelSettings, places: &Places) -> Result<Option<Box<DiscreteEvents>>, Finding> {
    if !channel.is_on("timestamp") {
        return Ok(None);
    }
    let (module, index) = (&places.module, channel.number - 1);
    let (object, archives) = (module.place()?, module.member("Events")?);
    let is_own = archives.address.wrapping_sub(object.address) < module.symbols.size_of(object.ty);
    let archive = module.element(archives, index).filter(|_| is_own);
    let archive = archive.and_then(|(archive, _)| module.event_list(archive, "E", "Count")).ok_or_else(|| {
        let message = tr!("the application has no room for the timestamps of this module");
        Finding::error(
            channel.object,
            channel.setting("timestamp"),
            message,
            tr!("make an online change or a download"),
        )
    })?;
    let queue = queue(&DIGITAL, channel.project, channel.object, module);
    Ok(Some(Box::new(DiscreteEvents { index: index as u8, archive, queue })))
}
