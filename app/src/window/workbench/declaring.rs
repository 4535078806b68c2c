//! Writes declarations for the user: a variable, or a method, a property or an action.

use anyhow::{Context, Result, anyhow, ensure};
use ferrule_compiler::Origin;
use ferrule_compiler::analysis::SymbolKind;
use ferrule_compiler::analysis::declarations::{self, Fields, Owner};
use ferrule_editors::Target;
use ferrule_editors::code::Meanings;
use ferrule_editors::symbols::Bookmark;
use ferrule_editors::symbols::declaration_table::sections_of;
use ferrule_project_format::check_identifier;
use ferrule_translation::tr;

use super::Workbench;
use crate::window::dialog::{Dialog, Input};
use crate::window::shell::Shell;

/// Where a new variable can go.
struct Home {
    label: String,
    path: String,
    /// The [`Owner::name`].
    owner: String,
    section: &'static str,
}

impl Workbench {
    /// Offers the undeclared name of the caret's line, if there is one. The project must be analysed.
    pub(super) fn ask_to_declare(&self, path: &str, caret: usize, shell: &mut Shell) -> Result<()> {
        let (Some((application, file)), Some(source)) = (self.analysing.latest.file(path), self.sources.get(path))
        else {
            return Ok(());
        };
        let line = source.editor.line_range(source.editor.caret_position().0);
        let (name, ty) = Meanings { application, file }.undeclared(line, caret).unwrap_or_default();
        let homes = self.homes(path, caret);
        let labels: Vec<_> = homes.iter().map(|home| home.label.clone()).collect();
        let first = labels.first().context(tr!("This file has nothing that declares variables."))?.clone();
        let dialog = Dialog::new(tr!("Declare a variable"), "")
            .optional_fields()
            .field(tr!("Name"), Input::Text, &source.text[name])
            .field(tr!("Type"), Input::Text, ty.unwrap_or("INT".into()))
            .field(tr!("Section"), Input::Choice(labels), first)
            .field(tr!("Initial value"), Input::Text, "")
            .field(tr!("Address"), Input::Text, "")
            .field(tr!("Comment"), Input::Text, "");
        let origin = path.to_owned();
        shell.ask(dialog.bench_button(tr!("Declare"), move |bench, shell, values| {
            let home = homes.iter().find(|home| home.label == values[2]).unwrap_or(&homes[0]);
            let [names, ty, initial, address, comment] = [0, 1, 3, 4, 5].map(|field| values[field].trim().to_owned());
            ensure!(!names.is_empty(), tr!("type its name first"));
            let text = bench.document.project().source(&home.path).unwrap_or_default();
            let owner = declarations::owners(text)
                .into_iter()
                .find(|it| it.name == home.owner)
                .context(tr!("the declaration is gone"))?;
            let is_taken = owner
                .rows
                .iter()
                .flat_map(|row| row.fields.names.split(", "))
                .any(|it| ferrule_image::same_name(it, &names));
            ensure!(!is_taken, tr!("`{names}` is declared there already"));
            let (label, section) = (tr!("Declare {names}"), home.section.into());
            let text = declarations::add(text, &owner, &Fields { section, names, address, ty, initial, comment });
            bench.rewrite(&home.path, text.map_err(|cause| anyhow!(cause))?, label, shell)?;
            bench.sources.entry(origin.clone()).and_modify(|source| source.editor.focus());
            Ok(())
        }));
        Ok(())
    }

    /// The sections of the POUs around the caret, the innermost first, then the global lists.
    fn homes(&self, path: &str, caret: usize) -> Vec<Home> {
        let owners = declarations::owners(self.document.project().source(path).unwrap_or_default());
        let mut around: Vec<&Owner> =
            owners.iter().rev().filter(|it| it.extent.contains(&caret) && it.kind != SymbolKind::List).collect();
        around.truncate(2);
        let mut homes = Vec::new();
        for (depth, owner) in around.into_iter().enumerate() {
            let label = |section: &str| if depth == 0 { section.into() } else { format!("{section} ({})", owner.name) };
            let home = |section: &&'static str| Home {
                label: label(section),
                path: path.into(),
                owner: owner.name.clone(),
                section,
            };
            homes.extend(sections_of(owner.kind).iter().map(home));
        }
        let Some(index) = self.analysing.latest.file(path).map(|(application, _)| &application.index) else {
            return homes;
        };
        let lists = index.symbols().map(|id| &index[id]).filter(|it| it.kind == SymbolKind::List);
        for list in lists.filter(|it| index.workspace.origin(it.file) == Some(&Origin::Application)) {
            let (label, path) = (format!("VAR_GLOBAL ({})", list.name), index.workspace.path(list.file).into());
            homes.push(Home { label, path, owner: String::new(), section: "VAR_GLOBAL" });
        }
        homes
    }

    fn add_part(&mut self, pou: &Bookmark, kind: SymbolKind, name: &str, ty: &str, shell: &mut Shell) -> Result<()> {
        check_identifier(name).map_err(|cause| anyhow!(cause))?;
        let (application, id) =
            pou.find(&self.analysing.latest).filter(|_| self.is_analysed()).context(tr!("the declaration is gone"))?;
        let (index, symbol) = (&application.index, &application.index[id]);
        ensure!(
            symbol.children.iter().all(|it| !ferrule_image::same_name(&index[*it].name, name)),
            tr!("`{name}` is declared there already")
        );
        ensure!(kind != SymbolKind::Property || !ty.is_empty(), tr!("a property needs a type"));
        let (path, old) = (index.workspace.path(symbol.file).to_owned(), index.workspace.text(symbol.file));
        let result = if ty.is_empty() { String::new() } else { format!(" : {ty}") };
        let (head, tail) = match (kind, symbol.kind) {
            (SymbolKind::Method, SymbolKind::Interface) => {
                (format!("METHOD {name}{result}\nVAR_INPUT"), "\nEND_VAR\nEND_METHOD")
            }
            (SymbolKind::Method, _) => (format!("METHOD {name}{result}\nVAR_INPUT\nEND_VAR\n"), "\nEND_METHOD"),
            (SymbolKind::Property, SymbolKind::Interface) => (format!("PROPERTY {name}{result}"), "\nEND_PROPERTY"),
            (SymbolKind::Property, _) => {
                (format!("PROPERTY {name}{result}\nGET\n    "), "\nEND_GET\nSET\nEND_SET\nEND_PROPERTY")
            }
            _ => (format!("ACTION {name}\n"), "\nEND_ACTION"),
        };
        // It goes before the POU's last keyword, or behind the parts that follow that.
        let (own, closer) = (&old[..symbol.extent.end], format!("END_{}", symbol.kind.keyword()));
        let last_word = own.trim_end_matches(|it: char| it.is_alphanumeric() || it == '_').len();
        let at = if own[last_word..].eq_ignore_ascii_case(&closer) { last_word } else { own.len() };
        let before = format!("{}\n\n{head}", old[..at].trim_end());
        let text = format!("{before}{tail}{}{}", if at == last_word { "\n" } else { "" }, &old[at..]);
        self.rewrite(&path, text, tr!("Declare {name}"), shell)?;
        shell.context.memory_mut(|memory| memory.stop_text_input());
        self.open(Target::Source(path, Some(before.len()..before.len())), shell);
        Ok(())
    }
}

pub fn ask_for_part(pou: Bookmark, kind: SymbolKind, shell: &mut Shell) {
    let (title, ty) = match kind {
        SymbolKind::Method => (tr!("New method of {}", pou.name), Some((tr!("Type of the result"), "BOOL"))),
        SymbolKind::Property => (tr!("New property of {}", pou.name), Some((tr!("Type"), "INT"))),
        _ => (tr!("New action of {}", pou.name), None),
    };
    let dialog = Dialog::new(title, "").field(tr!("Name"), Input::Text, "");
    let dialog = ty.into_iter().fold(dialog, |dialog, (label, usual)| dialog.field(label, Input::Text, usual));
    shell.ask(dialog.bench_button(tr!("Add"), move |bench, shell, values| {
        bench.add_part(&pou, kind, values[0].trim(), values.get(1).map_or("", |ty| ty.trim()), shell)
    }));
}
