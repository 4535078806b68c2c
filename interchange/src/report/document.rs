//! A whole project as one page to print.

use ferrule_device_catalog::{Parameter, Role};
use ferrule_project_format::{Object, ObjectId, Project, Setting};
use ferrule_translation::{counted, tr};

use super::html::{self, escaped};
use super::io_list;

const STYLE: &str = "
header { margin: 25mm 0 10mm; break-after: page }
header h1 { font-size: 28pt; margin-bottom: 8mm }
header p { font-size: 13pt; margin: 2mm 0; white-space: pre-wrap }
nav li { margin: 1mm 0 }
nav ul { columns: 2 }
a { color: inherit }
section { break-before: page }
h2, h3 { break-after: avoid; margin: 6mm 0 2mm }
h3 + p { break-before: avoid; margin: 0 0 2mm }
h3 small { font-weight: normal }
.settings { table-layout: fixed }
.settings td { overflow-wrap: anywhere }
pre { font: 9pt/1.25 ui-monospace, Consolas, monospace; margin: 0; white-space: pre-wrap; overflow-wrap: anywhere; tab-size: 4 }
pre span { display: block; margin-left: 7ch; min-height: 1.25em; counter-increment: line }
pre { counter-reset: line }
pre span::before { content: counter(line); float: left; width: 5ch; margin-left: -7ch; text-align: right; color: #777 }";

/// A part that starts on a page of its own.
struct Section {
    title: String,
    body: String,
    /// The anchor and the title of each of its parts that the contents list.
    parts: Vec<(String, String)>,
}

pub(super) fn of(project: &Project, name: &str) -> String {
    let mut sections = Vec::new();
    for &controller in project.controllers() {
        let mut add = |title: &str, body: String| {
            if !body.is_empty() {
                sections.push(Section { title: format!("{}: {title}", project[controller].name), body, parts: vec![] });
            }
        };
        let objects = |is_wanted: fn(Role) -> bool| -> String {
            let wanted = project.subtree(controller).filter(|object| is_wanted(object.device.role));
            wanted.map(|object| self::object(project, object)).collect()
        };
        add(tr!("Hardware"), objects(|role| !matches!(role, Role::Application | Role::Task | Role::Library)));
        add(tr!("Application and tasks"), objects(|role| matches!(role, Role::Application | Role::Task)));
        let list = io_list::of(project, controller);
        add(tr!("I/O list"), if list.rows.is_empty() { String::new() } else { html::table(&list) });
        add(tr!("Libraries"), project.with_role(controller, Role::Library).map(|it| library(project, it)).collect());
    }
    sections.push(code(project));

    let information = project.information();
    let title = if information.title.is_empty() { name } else { &information.title };
    let given = |text: &str| if text.is_empty() { tr!("not given").into() } else { text.to_owned() };
    let lines = [
        tr!("Project: {name}"),
        tr!("Author: {}", given(&information.author)),
        tr!("Version: {}", given(&information.version)),
        information.description.clone(),
    ];
    let lines: String = lines.iter().map(|line| format!("<p>{}</p>\n", escaped(line))).collect();
    let mut body =
        format!("<header>\n<h1>{}</h1>\n{lines}</header>\n<nav>\n<h2>{}</h2>\n<ol>\n", escaped(title), tr!("Contents"));
    let link = |anchor: &str, title: &str| format!("<a href=\"#{anchor}\">{}</a>", escaped(title));
    for (number, Section { title, parts, .. }) in (1..).zip(&sections) {
        let parts: String = parts.iter().map(|(anchor, title)| format!("<li>{}</li>\n", link(anchor, title))).collect();
        let parts = if parts.is_empty() { parts } else { format!("\n<ul>\n{parts}</ul>\n") };
        body += &format!("<li>{}{parts}</li>\n", link(&format!("part-{number}"), title));
    }
    body += "</ol>\n</nav>\n";
    for (number, section) in (1..).zip(&sections) {
        let title = escaped(&section.title);
        body += &format!("<section id=\"part-{number}\">\n<h2>{number}. {title}</h2>\n{}</section>\n", section.body);
    }
    html::frame(title, STYLE, &body)
}

fn object(project: &Project, object: &Object) -> String {
    let device = &object.device;
    let place = match object.parent {
        Some(parent) => match io_list::slot(project, object) {
            Some(slot) => tr!("In {}, slot {slot}.", project[parent].name),
            None => tr!("In {}.", project[parent].name),
        },
        None => tr!("Source folders: {}. Values in bold differ from the defaults.", object.source_folders.join(", ")),
    };
    let mut rows = String::new();
    let mut row = |parameter: &Parameter, key: &str, values: String| {
        let unit = parameter.unit.as_ref().map(|unit| format!(", {unit}")).unwrap_or_default();
        let label = escaped(&format!("{}{unit}", parameter.label.text()));
        rows += &format!("<tr><td>{label}</td><td>{}</td><td>{values}</td></tr>\n", escaped(key));
    };
    let own = Setting::built_in(device).filter(|it| object.is_changed(*it)).chain(Setting::parameters(device));
    for setting in own.filter(|setting| project.applies(object.id, *setting)) {
        if let Some(parameter) = setting.description(device) {
            row(parameter, &parameter.key, value(project, object.id, setting));
        }
    }
    for parameter in device.channel_parameters() {
        let values = channels(project, object, &parameter.key);
        if !values.is_empty() {
            row(parameter, &format!("chN.{}", parameter.key), values);
        }
    }
    let mut text = format!(
        "<h3>{} <small>{} · {}</small></h3>\n<p>{}</p>\n",
        escaped(&object.name),
        escaped(&device.model),
        escaped(device.title.text()),
        escaped(&place)
    );
    if !rows.is_empty() {
        let header = [tr!("Parameter"), tr!("Key"), tr!("Value")].map(|name| format!("<th>{name}</th>")).concat();
        text += &format!(
            "<table class=\"settings\">\n<thead><tr>{header}</tr></thead>\n<tbody>\n{rows}</tbody>\n</table>\n"
        );
    }
    text
}

/// One parameter of all channels, where neighbours with one value share a line: `ch2–ch8: 0`.
fn channels(project: &Project, object: &Object, key: &str) -> String {
    let value = |number| {
        let setting = Setting::channel(&object.device, number, key).filter(|it| project.applies(object.id, *it))?;
        Some((number, value(project, object.id, setting)))
    };
    let values: Vec<(u32, String)> = (1..=object.device.channel_count()).filter_map(value).collect();
    let runs = values.chunk_by(|one, next| one.0 + 1 == next.0 && one.1 == next.1).map(|run| match run {
        [(first, value), .., (last, _)] => format!("ch{first}–ch{last}: {value}"),
        _ => format!("ch{}: {}", run[0].0, run[0].1),
    });
    runs.collect::<Vec<_>>().join("\n")
}

fn value(project: &Project, id: ObjectId, setting: Setting) -> String {
    let (value, device) = (project.value(id, setting), &project[id].device);
    let text = escaped(&value.to_string());
    let is_usual =
        value == setting.default_value(device) || setting.has_formula(device) && project.is_computed(id, setting);
    if is_usual { text } else { format!("<b>{text}</b>") }
}

/// A library's code is not the project's, so its files are only listed.
fn library(project: &Project, library: &Object) -> String {
    let file = |(path, text): &(&str, &str)| {
        format!("<li>{}, {}</li>\n", escaped(path), counted(text.lines().count(), "line", "lines"))
    };
    object(project, library)
        + &match project.library_sources(library.id) {
            Ok(files) => format!("<ul>\n{}</ul>\n", files.iter().map(file).collect::<String>()),
            Err(cause) => format!("<p>{}</p>\n", escaped(&cause)),
        }
}

fn code(project: &Project) -> Section {
    let files: std::collections::BTreeMap<&str, &str> =
        project.controllers().iter().flat_map(|controller| project.sources_of(*controller)).collect();
    let mut section = Section { title: tr!("Source code").into(), body: String::new(), parts: Vec::new() };
    for (number, (path, text)) in (1..).zip(files) {
        let lines: String = text.lines().map(|line| format!("<span>{}</span>", escaped(line))).collect();
        section.body += &format!("<h3 id=\"file-{number}\">{}</h3>\n<pre>{lines}</pre>\n", escaped(path));
        section.parts.push((format!("file-{number}"), path.into()));
    }
    section
}
