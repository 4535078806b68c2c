//! `ferrule models`.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Context;
use ferrule_device_catalog::{Catalog, Device, IoPoint, Parameter, Role, closest};
use ferrule_project_format::{Document, Setting};

use super::print;

#[derive(clap::Args)]
#[command(after_help = r#"Examples:
  ferrule models
  ferrule models "R500 AI 08 041"
  ferrule models --search "r200 analog"
  ferrule models --project plant --fits Crate0"#)]
pub struct Models {
    /// The model whose parameters and channels to list
    #[arg(conflicts_with_all = ["search", "fits"])]
    model: Option<String>,
    /// Only models with all these words in their name or title
    #[arg(long, value_name = "WORDS")]
    search: Option<String>,
    /// Also the models that this project describes
    #[arg(long, value_name = "PROJECT")]
    project: Option<PathBuf>,
    /// Only models that can be added to this object of the project
    #[arg(long, value_name = "OBJECT", requires = "project")]
    fits: Option<String>,
    /// The controller of that object [default: the active one]
    #[arg(long, value_name = "NAME", requires = "fits")]
    controller: Option<String>,
}

impl Models {
    pub fn run(self) -> anyhow::Result<()> {
        let document = self.project.as_deref().map(Document::open).transpose()?;
        let project = document.as_ref().map(Document::project);
        let catalog = project.map_or_else(Catalog::builtin, |project| project.catalog().clone());
        if let Some(model) = self.model {
            let unknown = || match closest(&model, catalog.devices().map(|device| device.model.as_str())) {
                Some(near) => format!("the catalog has no model '{model}'; did you mean {near}?"),
                None => format!("the catalog has no model '{model}'; `ferrule models` lists them"),
            };
            return print(describe(catalog.find(&model).with_context(unknown)?));
        }
        let mut devices: Vec<Arc<Device>> = match project.zip(self.fits) {
            Some((project, name)) => {
                project.fitting(project.find(project.controller(self.controller.as_deref())?, &name)?)
            }
            None => catalog.devices().filter(|device| device.role != Role::Assembly).cloned().collect(),
        };
        devices.retain(|device| self.search.as_ref().is_none_or(|words| device.matches(words)));
        devices.sort_by(|left, right| (&left.series, &left.model).cmp(&(&right.series, &right.model)));
        let width = devices.iter().map(|device| device.model.chars().count()).fold(16, usize::max);
        let line = |device: &Arc<Device>| format!("{:<width$} {}{}\n", device.model, device.title.en, own(device.own));
        print(devices.iter().map(line).collect::<String>())
    }
}

fn describe(device: &Device) -> String {
    let mut text = format!("{}: {}{}\n", device.model, device.title.en, own(device.own));
    text.extend(device.needs.iter().map(|need| format!("Note: {}.\n", need.rule)));
    let parameters = Setting::parameters(device).chain(Setting::built_in(device));
    text.extend(parameters.filter_map(|setting| Some(parameter("", setting.description(device)?))));
    let mut first = 1;
    for group in &device.channels {
        text += &format!("\nFor N from {first} to {}:\n", first + group.count - 1);
        text.extend(group.parameters.iter().map(|of_channel| parameter("chN.", of_channel)));
        let points = device.points.iter().filter(|point| point.channel == Some(first));
        text.extend(points.map(|it| point(&it.name.replace(&format!("ch{first}"), "chN"), it)));
        first += group.count;
    }
    text.extend(device.points.iter().filter(|it| it.channel.is_none()).map(|it| point(&it.name, it)));
    text
}

fn parameter(prefix: &str, parameter: &Parameter) -> String {
    let unit = parameter.unit.as_ref().map(|unit| format!(" {unit}")).unwrap_or_default();
    let values = match (parameter.formula, &parameter.automatic) {
        (Some(_), None) => "computed".into(),
        (Some(_), Some(switch)) => format!("{}; computed while {switch} is on", parameter.allowed()),
        (None, _) => format!("{}; default '{}'{unit}", parameter.allowed(), parameter.default),
    };
    format!("\n{prefix}{}: {values}{}\n    {}\n", parameter.key, own(parameter.own), parameter.help.en)
}

fn point(name: &str, point: &IoPoint) -> String {
    let bits = point.bits.iter().enumerate().filter(|(_, label)| !label.en.is_empty());
    let bits: String = bits.map(|(bit, label)| format!("    bit {bit}: {}\n", label.en)).collect();
    format!("\nio.{name}: a {} variable\n{bits}", point.data_type.name())
}

fn own(is_own: bool) -> &'static str {
    if is_own { " (Ferrule's own)" } else { "" }
}
