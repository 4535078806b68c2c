//! What to tell about a name.

use std::ops::Range;

use ferrule_compiler::analysis::{SymbolId, SymbolKind};
use ferrule_project_format::{IoLayout, MappingField, Setting};
use ferrule_translation::tr;

use crate::Application;

const MOST_CHANNELS: usize = 6;
const MOST_PARAMETERS: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    /// The name in its file.
    pub range: Range<usize>,
    /// Its declaration with type and address, and those of its parameters, a line each.
    pub code: String,
    pub comment: Option<String>,
    /// What it belongs to, and the channels that it is mapped to.
    pub notes: Vec<String>,
}

impl Application {
    pub fn hover(&self, file: usize, offset: usize) -> Option<Hover> {
        let (index, mention) = (&self.index, self.index.mention_at(file, offset)?);
        let (range, symbol) = (mention.range(), &index[mention.symbol]);
        if let Some(object) = self.object_of(mention.symbol).map(|object| &self.project[object]) {
            let (code, comment) = (format!("{} : {}", object.name, object.device.model), object.device.title.text());
            return Some(Hover { range, code, comment: Some(comment.into()), notes: Vec::new() });
        }
        // An instance is called with the pins of its block.
        let block = symbol
            .members
            .filter(|it| symbol.kind == SymbolKind::Variable && index[*it].kind == SymbolKind::FunctionBlock);
        let callee = block.unwrap_or(mention.symbol);
        let owners = index[callee].bases.iter().rev().chain([&callee]);
        let pins: Vec<_> = owners.flat_map(|it| &index[*it].children).filter(|it| index[**it].is_parameter()).collect();
        let mut code = index.declaration(mention.symbol);
        code.extend(pins.iter().take(MOST_PARAMETERS).map(|pin| format!("\n    {}", index.declaration(**pin))));
        code.extend((pins.len() > MOST_PARAMETERS).then_some("\n    …"));
        let is_written = self.definition(mention.symbol).is_some();
        let owner =
            symbol.parent.filter(|_| is_written).map(|owner| tr!("Declared in {}", index.qualified_name(owner)));
        let comment = index.comment(mention.symbol).or_else(|| index.comment(block?));
        Some(Hover { range, code, comment, notes: owner.into_iter().chain(self.channels(mention.symbol)).collect() })
    }

    fn channels(&self, symbol: SymbolId) -> Vec<String> {
        let layout = std::cell::LazyCell::new(|| IoLayout::of(&self.project, self.controller));
        let mapped = self.links().iter().filter(|link| link.names.last().is_some_and(|(_, last)| *last == symbol));
        let line = |link: &crate::links::Link| {
            let (Setting::Mapping { point, .. }, object) = (link.setting, &self.project[link.object]) else {
                return None;
            };
            let (channel, address) = (&object.device.points[point].name, layout.address(object, point));
            let address = address.map(|address| format!(" AT {address}")).unwrap_or_default();
            let line = tr!("{} is mapped to {}", link.text, format!("{}.{channel}{address}", object.name));
            let description = object.mapping(point, MappingField::Description);
            Some(if description.is_empty() { line } else { format!("{line}: {description}") })
        };
        mapped.filter_map(line).take(MOST_CHANNELS).collect()
    }
}
