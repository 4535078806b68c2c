//! For a user who reads Russian the messages change, and nothing that is built or written does.

use ferrule::examples::EXAMPLES;
use ferrule_builder::Options;
use ferrule_device_catalog::{Catalog, Wording};
use ferrule_interchange::code::{self, ImportOptions};
use ferrule_interchange::{Format, ReadOptions, Separator, Table};
use ferrule_project_format::{Edit, Project, Setting};
use ferrule_translation::Language;

use crate::catalog;
use crate::plant::Plant;

fn products(project: &Project) -> (Option<Vec<u8>>, [Option<Vec<u8>>; 2]) {
    let controller = project.active_controller();
    let build = ferrule_builder::build(project, controller, &Options { instrumented: true, ..Options::default() });
    let export = |table| ferrule_interchange::export(project, controller, table, Format::Csv(Separator::Comma)).ok();
    (build.image.map(|image| image.to_bytes()), [Table::Parameters, Table::Io].map(export))
}

#[test]
fn images_and_tables_have_the_same_bytes() {
    // The catalog is read anew, since it makes up the names of the assemblies.
    let text = "[[device]]\nmodel = \"Own DI\"\nlike = \"R500 DI 32 011\"";
    let [english, russian] = Language::ALL.map(|language| {
        language.during(|| {
            let own = Catalog::builtin().with([("own.toml", text)]).unwrap();
            let models: Vec<_> = own.devices().map(|device| device.model.clone()).collect();
            let with = |model| catalog::with(own.find(model).unwrap()).unwrap();
            let hardware = ["R500 AI 08 041 Assembly", "R500 AO 08 031", "R500 DI 32 011"].map(with);
            let projects = EXAMPLES.iter().map(|example| example.project().unwrap()).chain(hardware);
            (models, projects.map(|project| products(&project)).collect::<Vec<_>>())
        })
    });
    assert!(english.1.iter().all(|(image, tables)| image.is_some() && tables.iter().all(Option::is_some)));
    assert!(english == russian);
}

#[test]
fn imported_code_has_the_same_text() {
    let plant = Plant::empty();
    let declaration = "<Declaration>PROGRAM Boiler</Declaration><Implementation><NWL /></Implementation>";
    plant.write("Boiler.TcPOU", format!("<TcPlcObject><POU Name=\"Boiler\">{declaration}</POU></TcPlcObject>"));
    Language::Russian.select();
    let mut project = Project::new(Catalog::DEFAULT_CONTROLLER).unwrap();
    let (controller, files) = (project.active_controller(), [plant.path("Boiler.TcPOU")]);
    let import = code::import(&project, controller, &files, ImportOptions::default()).unwrap();
    assert!(import.warnings[0].contains("у Boiler язык LD или FBD, который"), "{:?}", import.warnings);
    project.apply(&import.edit).unwrap();
    let (_, text) = project.sources_of(controller).find(|(path, _)| path.ends_with("Boiler.st")).unwrap();
    assert!(text.is_ascii() && text.contains("Boiler is written in LD or FBD"), "{text}");
}

#[test]
fn refusals_findings_and_remarks_are_in_russian() {
    let mut project = Plant::with_modules().open().project().clone();
    Language::Russian.select();
    let controller = project.active_controller();
    let [task, module] = ["MainTask", "AI1"].map(|name| project.find(controller, name).unwrap());
    let mut set = |object, key, text: &str| {
        let setting = Setting::find(&project[object].device, key).unwrap();
        project.apply(&Edit::Set { object, setting, text: text.into() }).map(drop).map_err(|error| error.to_string())
    };
    let refusal = "priority у MainTask: '99' недопустимо: ожидается целое число от 0 до 15";
    assert_eq!(set(task, "priority", "99"), Err(refusal.into()));
    set(module, "io.ch1", "PLC_PRG.level").unwrap();
    let build = ferrule_builder::build(&project, controller, &Options::default());
    let finding = build.messages[0].to_string();
    assert!(
        finding.contains("ошибка: не удаётся привязать `PLC_PRG.level`: в `PLC_PRG` нет переменной `level`\n  совет:"),
        "{finding}"
    );

    let import =
        ferrule_interchange::import(&project, module, Table::Parameters, b"channel,k0\n9,1", &ReadOptions::default());
    assert_eq!(
        import.unwrap_err().to_string(),
        "строка 2, столбец channel: '9' недопустимо: ожидается канал от 1 до 8"
    );
}

#[test]
fn a_rule_is_worded_in_each_language_or_once_for_all() {
    let builtin = Catalog::builtin();
    for device in builtin.devices() {
        let rules = device.holds.iter().map(|it| &it.rule).chain(device.needs.iter().map(|it| &it.rule));
        for rule in rules.chain(device.slots.iter().map(|it| &it.rule)) {
            assert!(rule.is_ascii() && !Language::Russian.during(|| rule.is_ascii()), "{rule}");
        }
    }
    let described = |rule: &str| {
        let text = format!(
            "[[device]]\nmodel = \"Own\"\nlike = \"R500 DI 32 011\"\nneeds = [{{ any = [\"os-bus\"], rule = {rule} }}]"
        );
        let catalog = builtin.with([("own.toml", text.as_str())]).map_err(|error| error.to_string())?;
        Ok::<Wording, String>(catalog.find("Own").unwrap().needs[0].rule.clone())
    };
    Language::Russian.select();
    assert_eq!(*described("\"only with the new bus\"").unwrap(), "only with the new bus");
    assert_eq!(*described("{ en = \"new bus\", ru = \"новая шина\" }").unwrap(), "новая шина");
    let refusal = described("{ en = \"new bus\" }").unwrap_err();
    assert!(refusal.starts_with("own.toml:1: ") && refusal.contains("ru = \"…\""), "{refusal}");
}
