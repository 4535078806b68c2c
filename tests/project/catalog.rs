//! The catalog as a whole, and users' own descriptions.

use std::collections::BTreeSet;

use ferrule_builder::Options;
use ferrule_device_catalog::{Catalog, Device, Role};
use ferrule_project_format::{Document, Edit, Project, Setting};

use crate::plant::Plant;

/// The first controller in which a model can stand, with the model in it.
pub fn with(device: &Device) -> Option<Project> {
    let catalog = Catalog::builtin();
    if let Some(member) = &device.member_model {
        let mut project = with(catalog.find(member)?)?;
        let module = project.subtree(project.active_controller()).find(|it| it.device.model == *member)?.id;
        return project.apply(&Edit::MakeAssembly { module, size: 3 }).ok().map(|()| project);
    }
    let controllers = catalog.controllers().filter(|it| device.role != Role::Controller || it.model == device.model);
    controllers.into_iter().find_map(|controller| {
        let mut project = Project::new(&controller.model).unwrap();
        place(&mut project, device).then_some(project)
    })
}

fn place(project: &mut Project, device: &Device) -> bool {
    let objects = |project: &Project| project.subtree(project.active_controller()).cloned().collect::<Vec<_>>();
    let model = || device.model.clone();
    let catalog = project.catalog().clone();
    let is_there = |project: &Project| objects(project).iter().any(|object| object.device.model == device.model);
    if is_there(project) {
        return true;
    }
    if let Some(bus) = objects(project).iter().find(|it| it.device.role == Role::Bus && device.role == Role::Bus) {
        return project.apply(&Edit::UpdateDevice { object: bus.id, model: model() }).is_ok();
    }
    let holder = catalog.devices().find(|holder| holder.accepts(device) && holder.role != Role::Controller);
    holder.is_some_and(|holder| place(project, holder))
        && objects(project).iter().any(|parent| {
            is_there(project)
                || project
                    .apply(&Edit::AddObject { parent: parent.id, model: model(), name: None, index: None })
                    .is_ok()
        })
}

#[test]
fn every_model_can_be_placed_saved_and_built() {
    let plant = Plant::empty();
    plant.write("lib/Limits.st", "VAR_GLOBAL top : INT; END_VAR");
    for (number, device) in Catalog::builtin().devices().enumerate() {
        let mut project = with(device).unwrap_or_else(|| panic!("{} can stand nowhere", device.model));
        let library = project.with_role(project.active_controller(), Role::Library).next().cloned();
        if let Some(library) = library {
            let setting = Setting::find(&library.device, "folder").unwrap();
            project.apply(&Edit::Set { object: library.id, setting, text: "../lib".into() }).unwrap();
        }
        let folder = plant.path(&number.to_string());
        Document::create(&folder, project).unwrap();
        let document = Document::open(&folder).unwrap();
        let (project, controller) = (document.project(), document.project().active_controller());
        assert!(project.subtree(controller).any(|object| object.device.model == device.model));
        let build = ferrule_builder::build(project, controller, &Options::default());
        assert!(build.image.is_some(), "{}: {:?}", device.model, build.messages);
    }
}

#[test]
fn each_series_has_its_cpus_and_basic_modules() {
    let catalog = Catalog::builtin();
    for (series, cpus) in [("R500", 26), ("R200", 8), ("R600", 4), ("R400", 2), ("R050", 6)] {
        let of_series = || catalog.devices().filter(|device| device.series.as_deref() == Some(series));
        assert_eq!(of_series().filter(|device| device.role == Role::Controller).count(), cpus, "{series}");
        let codes: BTreeSet<&str> = of_series().filter_map(|device| device.code()).collect();
        assert!(series == "R400" || codes.is_superset(&["CU", "DI", "DO", "AI", "AO"].into()), "{series}");
    }
}

const OWN: &str = r#"
[[device]]
model = "Acme DI 04"
like = "R500 DI 32 011"
title = { en = "4 inputs", ru = "4 входа" }
faceplate = { number = "04" }

[[device.channels]]
kind = "discrete-input"
count = 4

[[device.channels.parameters]]
key = "invert"
type = "bool"
default = true
label = { en = "Invert", ru = "Инверсия" }
help = { en = "TRUE while off.", ru = "TRUE без сигнала." }
"#;

#[test]
fn a_project_brings_its_own_descriptions() {
    let plant = Plant::with_modules();
    plant.write("acme.toml", [b"\xEF\xBB\xBF", OWN.replace('\n', "\r\n").as_bytes()].concat());
    assert!(plant.done("describe plant acme.toml").starts_with("Acme DI 04\n"));
    assert!(plant.done("models --project plant --fits Crate0 --search acme").starts_with("Acme DI 04"));
    plant.done("add plant Crate0 'acme di 04' --name Own");
    assert_eq!(plant.json("run plant --print Own.ch4 --json")["Own.ch4"], true);
    std::fs::remove_dir_all(plant.path("plant/devices")).unwrap();
    plant.refuses("check plant", &["Own", "Acme DI 04", "devices/"]);
}

#[test]
fn a_faulty_description_is_refused_with_its_place() {
    let plant = Plant::with_modules();
    for (good, bad, words) in [
        ("count = 4", "count = ", ["acme.toml:10", ""]),
        ("count = 4", "count = 4000000000", ["acme.toml:2: Acme DI 04", "at most 256"]),
        ("count = 4", "cuont = 4", ["acme.toml:2", "cuont"]),
        ("32 011", "32 O11", ["no model or shared table", "did you mean"]),
        ("R500 DI 32 011", "Acme DI 04", ["Acme DI 04", "circle"]),
        ("default = true", "default = 7", ["invert", "true or false"]),
        ("\"invert\"", "\"name\"", ["'name'", "reserved"]),
        ("faceplate", "class = \"acme\"\nfaceplate", ["'acme'", "stand nowhere"]),
        ("faceplate", "name = \"1 x\"\nfaceplate", ["1 x", "Latin letters"]),
        ("Acme DI 04", "R500 DI 32 011", ["R500 DI 32 011", "already described"]),
    ] {
        plant.write("acme.toml", OWN.replace(good, bad));
        plant.refuses("describe plant acme.toml", &words);
        assert!(!plant.path("plant/devices").exists());
    }
}

fn describe_like(plant: &Plant, like: &str, keys: &str) {
    let keys = keys.replace("LABEL", "label = { en = 'x', ru = 'x' }");
    plant.write("acme.toml", format!("[[device]]\nmodel = 'Acme'\nlike = 'R500 {like}'\n{keys}"));
}

#[test]
fn a_description_that_the_simulator_would_misread_is_refused() {
    let plant = Plant::with_modules();
    let (ai, ao, di) = ("AI 08 041", "AO 08 031", "DI 32 011");
    let group = |like: &str, keys: &str| format!("channels = [{{ like = '{like}', count = 2, {keys} }}]");
    let point = |keys: &str| format!("points = [{{ {keys}, LABEL }}]");
    for (like, keys, cause) in [
        (ai, "channels = [{ kind = 'analog-input', count = 2 }]".into(), "like = \"analog-inputs\""),
        (ao, "channels = [{ kind = 'analog-output', count = 2 }]".into(), "the choice range"),
        (ai, group("analog-inputs", "members = ['measured-status', 'measured-value']"), "is a REAL"),
        (ao, group("analog-outputs", "members = [{ name = 'Value', type = 'INT', LABEL }]"), "is a REAL"),
        (di, group("encoder-input", "members = ['measured-value', 'measured-status']"), "is a DINT"),
        (
            ai,
            group("analog-inputs", "parameters = [{ like = 'input-range', default = 'A', choices = [{ key = 'A' }] }]"),
            "'A' is not",
        ),
        (
            di,
            group("discrete-inputs", "parameters = [{ like = 'invert', type = 'integer', default = 1 }]"),
            "true or false",
        ),
        (
            di,
            group(
                "discrete-outputs",
                "parameters = [{ like = 'failsafe1', default = '1', choices = [{ key = '1' }] }]",
            ),
            "hold",
        ),
        (di, point("name = 'Type', type = 'WORD'"), "'Type' cannot"),
        (di, point("name = 'name', type = 'WORD'"), "'name' cannot"),
        (di, point("name = 'a.b', type = 'WORD'"), "'a.b' cannot"),
        (ai, point("name = 'ch1', type = 'WORD'"), "two points"),
        (di, point("name = 'Volts', type = 'BYTE', healthy = 300"), "does not fit a BYTE"),
        ("AI 08 031", point("name = 'ColdJunction', type = 'INT'"), "must be a REAL"),
        (di, "signals = [{ name = 'to', LABEL }]".into(), "'to' cannot"),
        (di, "conversion_ms = -5".into(), "conversion_ms"),
        (di, "parameters = [{ like = 'debounce', key = 'bus_cycle_ms', formula = 'poll-interval' }]".into(), "formula"),
    ] {
        describe_like(&plant, like, &keys);
        plant.refuses("describe plant acme.toml", &["acme.toml:1: Acme: ", cause]);
    }
    describe_like(&plant, di, "logic = 'overspeed'");
    plant.done("describe plant acme.toml");
    plant.done("add plant Crate0 Acme");
    plant.refuses("check plant", &["the description of Acme lacks `State`"]);
}

#[test]
fn a_range_of_ones_own_is_read_as_it_is_written() {
    let plant = Plant::with_modules();
    let range = "{ like = 'input-range', default = '0...5 V', choices = [{ key = '0...5 V' }, { key = '-24..-2V' }] }";
    describe_like(
        &plant,
        "AI 08 041",
        &format!("channels = [{{ like = 'analog-inputs', count = 2, parameters = [{range}] }}]"),
    );
    plant.done("describe plant acme.toml");
    plant.done("add plant Crate0 Acme --name Own");
    plant.done("set plant Own ch2.range=-24..-2V");
    let seen = plant.json(
        "run plant --set sim.Own.ch1=3 --set sim.Own.ch2=-2.25 --print Own.ch1.Value --print Own.ch2.Value --json",
    );
    assert_eq!([&seen["Own.ch1.Value"], &seen["Own.ch2.Value"]], [3.0, -2.25]);
}
