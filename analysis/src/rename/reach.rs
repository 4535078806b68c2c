//! Which symbols and objects take a new name together.

use std::collections::HashSet;

use ferrule_compiler::Origin;
use ferrule_compiler::analysis::{SymbolId, SymbolKind};
use ferrule_image::same_name;
use ferrule_project_format::ObjectId;
use ferrule_translation::tr;

use super::Subject;
use crate::{Analysis, Application};

const CALLED_BY_NAME: [&str; 3] = ["FB_Init", "FB_Exit", "FB_Reinit"];

pub(super) struct Reach {
    pub name: String,
    /// For each application.
    pub symbols: Vec<Vec<SymbolId>>,
    pub objects: Vec<ObjectId>,
}

pub(super) fn nothing() -> String {
    tr!("there is no declared name here").into()
}

impl Analysis {
    /// Shared code may mean one controller's variable there and another's here. Then both are renamed.
    pub(super) fn reach(&self, subject: &Subject) -> Result<Reach, String> {
        let (controller, name, first) = self.first_symbols(subject)?;
        let own =
            |application: &Application| if application.controller == controller { first.clone() } else { Vec::new() };
        let mut symbols: Vec<_> = self.applications.iter().map(own).collect();
        let mut places = HashSet::new();
        loop {
            let known = places.len();
            for (application, symbols) in self.applications.iter().zip(&mut symbols) {
                let (index, workspace) = (&application.index, &application.index.workspace);
                let met = places
                    .iter()
                    .filter_map(|(path, offset): &(&str, usize)| index.mention_at(workspace.find(path)?, *offset));
                let mut all: Vec<_> = met.map(|mention| mention.symbol).chain(symbols.iter().copied()).collect();
                all.sort();
                all.dedup();
                *symbols = all.into_iter().flat_map(|symbol| application.together(symbol)).collect();
                let written = index
                    .mentions_of(symbols)
                    .filter(|(file, _)| workspace.origin(*file) == Some(&Origin::Application));
                places.extend(written.map(|(file, mention)| (workspace.path(file), mention.range().start)));
            }
            if places.len() == known || self.applications.len() == 1 {
                break;
            }
        }
        let mut objects = Vec::from_iter(if let Subject::Object(object) = subject { Some(*object) } else { None });
        for (application, symbols) in self.applications.iter().zip(&mut symbols) {
            symbols.sort();
            symbols.dedup();
            for symbol in symbols {
                match application.object_of(*symbol) {
                    Some(object) => objects.extend((!objects.contains(&object)).then_some(object)),
                    None => application.check_own(*symbol)?,
                }
            }
        }
        Ok(Reach { name, symbols, objects })
    }

    fn first_symbols(&self, subject: &Subject) -> Result<(ObjectId, String, Vec<SymbolId>), String> {
        let (application, symbol) = match subject {
            Subject::Object(object) => {
                let project = &self.applications.first().ok_or_else(nothing)?.project;
                let name = project.object(*object).ok_or_else(nothing)?.name.clone();
                let application = self.of(project.controller_of(*object)).ok_or_else(nothing)?;
                return Ok((application.controller, name, application.symbols_of(*object)));
            }
            Subject::List(path) => {
                let (application, file) = self.file(path).ok_or_else(nothing)?;
                (application, application.list_of(file).ok_or_else(nothing)?)
            }
            Subject::At(path, offset) => {
                let (application, file) = self.file(path).ok_or_else(nothing)?;
                let mention = application.index.mention_at(file, *offset).ok_or_else(nothing)?;
                let (written, name) =
                    (&application.index.workspace.text(file)[mention.range()], &application.index[mention.symbol].name);
                if !same_name(written, name) {
                    return Err(tr!("`{written}` is only a second name of `{name}`"));
                }
                (application, mention.symbol)
            }
        };
        Ok((application.controller, application.index[symbol].name.to_string(), vec![symbol]))
    }
}

impl Application {
    /// The global list that a file names, if it has global variables.
    pub fn list_of(&self, file: usize) -> Option<SymbolId> {
        let index = &self.index;
        let own = index.outline(file).iter().copied().find(|it| index[*it].kind == SymbolKind::List);
        own.or_else(|| {
            index[index.symbols().find(|it| index[*it].file == file && index[*it].section == "VAR_GLOBAL")?].parent
        })
    }

    fn together(&self, symbol: SymbolId) -> Vec<SymbolId> {
        self.object_of(symbol).map_or_else(|| self.index.family(symbol), |object| self.symbols_of(object))
    }

    fn check_own(&self, symbol: SymbolId) -> Result<(), String> {
        let (declared, name) = (&self.index[symbol], self.index.qualified_name(symbol));
        match self.index.workspace.origin(declared.file) {
            Some(Origin::Generated) => Err(tr!("`{}` is named by the hardware", declared.name)),
            Some(Origin::Library { .. }) | None => Err(tr!("`{name}` belongs to a library, which is never changed")),
            _ if declared.kind == SymbolKind::Method
                && CALLED_BY_NAME.iter().any(|it| same_name(it, &declared.name)) =>
            {
                Err(tr!("`{}` is called because of its name", declared.name))
            }
            _ => Ok(()),
        }
    }
}
