//! What differs between two applications, in the words of their project.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use ferrule_image::io::Mapping;
use ferrule_image::{Image, Task, Type, subscript};
use ferrule_runtime_link::Difference;
use ferrule_translation::{phrase, tr};
use serde::Serialize;
use serde_json::Value;

use super::inventory::{Kind, inventory};

/// Things by their names, each with its properties by theirs. A property without a name is compared but not shown.
type Listing = BTreeMap<String, Vec<(&'static str, String)>>;

/// The images must differ.
pub fn differences(old: &Image, new: &Image) -> Vec<Difference> {
    let mut found = Vec::new();
    let listings = [files, tasks, hardware, mappings];
    for (kind, listing) in ["file", "task", "hardware", "mapping"].into_iter().zip(listings) {
        compare(kind, &listing(old), &listing(new), &mut found);
    }
    let (before, after) = (settings(old), settings(new));
    for (name, (old, new)) in before.iter().filter_map(|(name, old)| Some((name, (old, after.get(name)?)))) {
        let (object, key) = name;
        let kind = if *key == phrase!("programs") { "task" } else { "setting" };
        found.extend((old != new).then(|| Difference {
            kind: kind.into(),
            name: object.to_string(),
            change: change(key, old, new),
        }));
    }
    if found.is_empty() {
        let change = tr!("made by another release of Ferrule, or with other libraries or device descriptions").into();
        found.push(Difference { kind: "setting".into(), name: "build".into(), change });
    }
    found
}

fn compare(kind: &str, old: &Listing, new: &Listing, found: &mut Vec<Difference>) {
    for name in old.keys().chain(new.keys()).collect::<BTreeSet<_>>() {
        let mut add = |change: String| found.push(Difference { kind: kind.into(), name: name.clone(), change });
        match (old.get(name), new.get(name)) {
            (Some(old), Some(new)) => {
                let changed = old.iter().zip(new).filter(|(old, new)| old != new);
                changed.for_each(|((key, old), (_, new))| add(change(key, old, new)))
            }
            (Some(_), None) => add(tr!("removed").into()),
            (None, _) => add(tr!("added").into()),
        }
    }
}

fn change(what: &str, old: &str, new: &str) -> String {
    let [old, new] = [old, new].map(|value| if value.is_empty() { "none" } else { value });
    if what.is_empty() { tr!("changed").into() } else { tr!("{what} from {old} to {new}") }
}

fn files(image: &Image) -> Listing {
    let files = image.program.source_map.files.iter();
    files.map(|file| (file.path.clone(), vec![("", file.fingerprint.to_string())])).collect()
}

fn tasks(image: &Image) -> Listing {
    let properties = |Task { name, kind, interval, priority, watchdog, sensitivity }: &Task| {
        let properties = vec![
            ("kind", kind.name().into()),
            ("event", kind.variable().unwrap_or_default().into()),
            ("interval", format!("{interval:?}")),
            ("priority", priority.to_string()),
            ("watchdog", watchdog.map(|time| format!("{time:?}")).unwrap_or_default()),
            ("sensitivity", (*sensitivity).max(1).to_string()),
        ];
        (name.clone(), properties)
    };
    image.tasks.iter().map(properties).collect()
}

fn hardware(image: &Image) -> Listing {
    let io = &image.io;
    let modules = io.modules.iter().map(|module| (module.name.clone(), parameters(module)));
    let assemblies = (!io.assemblies.is_empty()).then(|| ("assemblies".into(), parameters(&io.assemblies)));
    modules.chain(assemblies).chain(io.ring.iter().map(|ring| ("ring".into(), parameters(ring)))).collect()
}

/// Settings without the addresses in them, which move with any variable.
fn parameters(settings: &impl Serialize) -> Vec<(&'static str, String)> {
    fn strip(value: &mut Value) {
        match value {
            Value::Object(fields) => {
                fields.retain(|name, _| !["address", "bit", "ty", "start", "node", "parent"].contains(&name.as_str()));
                fields.values_mut().for_each(strip);
            }
            Value::Array(items) => items.iter_mut().for_each(strip),
            _ => {}
        }
    }
    let mut value = serde_json::to_value(settings).unwrap_or_default();
    strip(&mut value);
    vec![("", value.to_string())]
}

fn mappings(image: &Image) -> Listing {
    let (symbols, parts) = (&image.program.symbols, inventory(&image.program, |part| part.kind == Kind::Data));
    // Of several paths to one place the last counts, and that is to be the module's own.
    let modules: BTreeSet<_> = image.io.modules.iter().map(|module| module.name.as_str()).collect();
    let mut ranked: Vec<_> = parts.iter().collect();
    ranked.sort_by_key(|part| part.path.split('.').any(|name| modules.contains(name)));
    let exact: HashMap<_, _> = ranked.iter().map(|part| ((part.location.address, part.location.bit), *part)).collect();
    let by_address: BTreeMap<_, _> = ranked.iter().map(|part| (part.location.address, *part)).collect();
    let path = |place: ferrule_image::Location| {
        let around = || by_address.range(..=place.address).next_back().map(|(_, part)| part);
        let Some(part) = exact.get(&(place.address, place.bit)).or_else(around) else { return String::new() };
        let (mut path, mut offset) =
            (part.path.trim_start_matches("IoConfig_Globals.").to_owned(), place.address - part.location.address);
        if let Type::Array { element, dimensions } = &symbols[part.location.ty] {
            let stride = symbols.size_of(*element).max(1);
            path += &subscript(dimensions, (offset / stride).into());
            offset %= stride;
        }
        let bit = place.bit.filter(|_| part.location.bit.is_none());
        bit.map_or(path.clone(), |bit| format!("{path}.{}", 8 * offset + u32::from(bit)))
    };
    let entry = |mapping: &Mapping| (path(mapping.channel), vec![("variable", path(mapping.variable))]);
    image.io.inputs.iter().chain(&image.io.outputs).map(entry).collect()
}

/// By object and key.
fn settings(image: &Image) -> BTreeMap<(&str, &str), String> {
    let general = [
        ("name", image.name.clone()),
        (phrase!("code page"), format!("{:?}", image.program.symbols.code_page)),
        (phrase!("fail-safe on stop"), image.io.fail_safe.on_stop.to_string()),
        (phrase!("fail-safe on exception"), image.io.fail_safe.on_exception.to_string()),
    ];
    let outline = image.outline.iter().map(|it| ((it.object.as_str(), it.key.as_str()), it.value.clone()));
    general.into_iter().map(|(key, value)| (("Application", key), value)).chain(outline).collect()
}
