//! The description of one model.

use indexmap::IndexMap;
use serde::Deserialize;

use crate::channel::{self, Layout};
use crate::{
    BusDemands, BusMaster, ChannelGroup, Faceplate, Frame, IoBlock, IoPoint, Label, Logic, Need, Parameter, Part,
    PointDescription, PointRole, Rule, Signal, Slots, same_words,
};

/// Anything that can stand in the device tree: a controller, a crate, a module, a task.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Device {
    /// The name that files and commands use: `R500 AI 08 041`.
    pub model: String,
    pub role: Role,
    /// What placement rules call it.
    pub class: String,
    /// The pattern of a new object's name. `{n}` counts from 1; `{parent}` and `{KEY}` stand for its parent's name
    /// and a parameter's value.
    pub name: String,
    /// What it is, in a few words.
    pub title: Label,
    /// `R500`.
    pub series: Option<String>,
    /// The model is Ferrule's own: the manufacturer's documents do not name it.
    #[serde(default)]
    pub own: bool,
    /// What to order, where the model is one mode of a piece of hardware.
    pub hardware: Option<String>,
    /// It stands for its controller's CPU, whose model is what to order.
    #[serde(default)]
    pub is_cpu: bool,
    #[serde(default)]
    pub parameters: Vec<Parameter>,
    #[serde(default)]
    pub channels: Vec<ChannelGroup>,
    /// The values of the module as a whole, besides `HwError`.
    #[serde(default, rename = "points")]
    pub own_points: Vec<PointDescription>,
    /// What the simulated field has for the module as a whole, besides `offline`.
    #[serde(default, rename = "signals")]
    pub own_signals: Vec<Signal>,
    pub logic: Option<Logic>,
    /// What may stand below it.
    #[serde(default)]
    pub holds: Vec<Rule>,
    /// Makes a crate one of numbered slots, which may stay empty.
    pub slots: Option<Slots>,
    /// The module stands in such a crate, and so has a `slot`.
    #[serde(default)]
    pub slotted: bool,
    /// What it offers to the `needs` of all below it.
    #[serde(default)]
    pub tags: Vec<String>,
    #[serde(default)]
    pub needs: Vec<Need>,
    /// The model that it becomes when a change above it leaves a need unmet.
    pub instead: Option<String>,
    /// What a new one starts with.
    #[serde(default)]
    pub contents: Vec<Template>,
    /// How a controller runs its bus.
    #[serde(default)]
    pub bus_master: BusMaster,
    /// What a module needs of its bus's timing.
    pub bus_demands: Option<BusDemands>,
    /// How long its inputs take to convert, where that is known.
    pub conversion_ms: Option<f64>,
    /// How long its outputs take to settle, where that is known.
    pub settling_ms: Option<f64>,
    /// Two or three of it can form an assembly.
    #[serde(default)]
    pub redundant: bool,
    pub faceplate: Option<Faceplate>,
    pub frame: Option<Frame>,
    /// The model of an assembly's modules.
    #[serde(skip)]
    pub member_model: Option<String>,
    /// The rows of its I/O table.
    #[serde(skip)]
    pub points: Vec<IoPoint>,
    /// Its points as they have addresses.
    #[serde(skip)]
    pub blocks: Vec<IoBlock>,
    /// Every member of `sim.NAME`.
    #[serde(skip)]
    pub signals: Vec<Signal>,
    /// The byte after the channels of a module that has only outputs, where programs find a copy of `HwError`.
    #[serde(skip)]
    pub error_mirror: Option<u32>,
    #[serde(skip)]
    sizes: [u32; 4],
}

/// The part that an object plays in the tree, which chooses its editor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    Controller,
    Application,
    Task,
    Library,
    Bus,
    Crate,
    Module,
    /// Two or three modules that act as one.
    Assembly,
}

/// An object that is made along with its parent.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Template {
    pub model: String,
    pub name: Option<String>,
    /// Parameters that differ from their defaults.
    #[serde(default)]
    pub set: IndexMap<String, String>,
    /// What it holds besides its model's own contents.
    #[serde(default)]
    pub contents: Vec<Template>,
}

impl Device {
    /// The number of channels.
    pub fn channel_count(&self) -> u32 {
        self.channels.iter().map(|group| group.count).sum()
    }

    /// The group of the channel with this number, counted from 1.
    pub fn channel(&self, number: u32) -> Option<&ChannelGroup> {
        let mut last = 0;
        self.channels.iter().find(|group| {
            last += group.count;
            (1..=last).contains(&number)
        })
    }

    /// The columns of the channel table: each channel parameter once.
    pub fn channel_parameters(&self) -> Vec<&Parameter> {
        let mut columns: Vec<&Parameter> = Vec::new();
        for parameter in self.channels.iter().flat_map(|group| &group.parameters) {
            if columns.iter().all(|column| column.key != parameter.key) {
                columns.push(parameter);
            }
        }
        columns
    }

    /// The index in `points` of the point with this name or label. `ch1` also finds `ch1.Value`.
    pub fn find_point(&self, name: &str) -> Option<usize> {
        let exact = self.points.iter().position(|point| point.name.eq_ignore_ascii_case(name));
        exact.or_else(|| {
            self.points.iter().position(|point| {
                [&point.name, &point.label.en, &point.label.ru].into_iter().any(|known| {
                    let channel = known.split_once('.').filter(|_| point.role == PointRole::Value);
                    same_words(known, name) || channel.is_some_and(|(channel, _)| same_words(channel, name))
                })
            })
        })
    }

    /// The bytes that it takes of a part of the process image, a multiple of 4.
    pub fn size_in(&self, part: Part) -> u32 {
        self.sizes[part as usize]
    }

    /// Whether it can be taken out of service without removing it.
    pub fn can_be_disabled(&self) -> bool {
        match self.role {
            Role::Task | Role::Crate => true,
            Role::Module => !self.points.is_empty() && !self.is_cpu,
            _ => false,
        }
    }

    /// What it is among its kind, for a filter: `AI`, `PP`.
    pub fn code(&self) -> Option<&str> {
        self.faceplate.as_ref().map(|faceplate| faceplate.code.as_str())
    }

    /// Whether each word of a search is in its model or its title, in either language.
    pub fn matches(&self, search: &str) -> bool {
        let text = [&self.model, &self.title.en, &self.title.ru].map(|text| crate::label::fold(text));
        search.split_whitespace().map(crate::label::fold).all(|word| text.iter().any(|text| text.contains(&word)))
    }

    /// Checks the description, and derives what follows from it.
    pub(crate) fn complete(&mut self) -> Result<(), String> {
        crate::soundness::check_size(self)?;
        let Layout { points, blocks, sizes, error_mirror } = Layout::of(self);
        (self.points, self.blocks, self.sizes, self.error_mirror) = (points, blocks, sizes, error_mirror);
        self.signals = channel::signals(self);
        let of_channels = self.channels.iter_mut().flat_map(|group| &mut group.parameters);
        self.parameters.iter_mut().chain(of_channels).try_for_each(Parameter::complete)?;
        crate::soundness::check(self)?;
        crate::simulation::check(self)
    }
}
