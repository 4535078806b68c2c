//! Description files: TOML in which a table may be `like` another, and then gives only what differs.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use ferrule_translation::tr;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::{Spanned, Table, Value};

use crate::label::fold;
use crate::{CatalogError, closest};

/// The lists in which a name stands for `{ like = "name" }`.
const LISTS_OF_TABLES: [&str; 7] = ["parameters", "channels", "points", "members", "signals", "needs", "holds"];
const DEEPEST: usize = 32;

/// The tables that others can be like: shared ones by their names, and devices by their models.
#[derive(Clone, Debug, Default)]
pub(crate) struct Descriptions {
    named: HashMap<String, Arc<Table>>,
}

/// One `[[device]]`, and where it stands.
pub(crate) struct Entry {
    pub table: Table,
    file: String,
    line: usize,
    model: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(default)]
    device: Vec<Spanned<Table>>,
    #[serde(default)]
    shared: HashMap<String, Spanned<Table>>,
}

impl Descriptions {
    /// Reads files, and returns their devices.
    pub fn add<'a>(&mut self, files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Vec<Entry>, CatalogError> {
        let (mut entries, mut models, mut shared_here) = (Vec::new(), HashSet::new(), HashSet::new());
        for (name, text) in files {
            let line = |offset: usize| text.bytes().take(offset).filter(|byte| *byte == b'\n').count() + 1;
            let fault =
                |offset, cause: &str| CatalogError { file: name.into(), line: line(offset), cause: cause.into() };
            let file: File = toml::from_str(text)
                .map_err(|error| fault(error.span().map_or(0, |span| span.start), error.message()))?;
            for (shared, table) in file.shared {
                let at = table.span().start;
                self.named.insert(shared.clone(), Arc::new(table.into_inner()));
                if !shared_here.insert(shared.clone()) {
                    return Err(fault(at, &tr!("there is already a shared table '{shared}'; choose another name")));
                }
            }
            for table in file.device {
                let (at, table) = (table.span().start, table.into_inner());
                let model = table.get("model").and_then(Value::as_str).filter(|model| !model.trim().is_empty());
                let model =
                    model.ok_or_else(|| fault(at, tr!("a device needs its name, as model = \"…\"")))?.to_owned();
                if !models.insert(fold(&model)) {
                    return Err(fault(at, &tr!("{model} is already described")));
                }
                // A description that replaces another may be like it.
                self.named.entry(model.clone()).or_insert_with(|| Arc::new(table.clone()));
                entries.push(Entry { table, file: name.into(), line: line(at), model });
            }
        }
        Ok(entries)
    }

    /// What a table describes, with all that it is like filled in.
    pub fn resolve<T: DeserializeOwned>(&self, table: &Table) -> Result<T, String> {
        let table = self.expand(table, 0)?;
        table.try_into().map_err(|error| error.to_string().split_whitespace().collect::<Vec<_>>().join(" "))
    }

    /// What a shared table describes.
    pub fn shared<T: DeserializeOwned>(&self, name: &str) -> Result<T, String> {
        self.resolve(self.find(name)?)
    }

    fn find(&self, name: &str) -> Result<&Table, String> {
        self.named.get(name).map(|table| &**table).ok_or_else(|| {
            let near = closest(name, self.named.keys().map(String::as_str));
            let hint = near.map(|near| format!("; {}", tr!("did you mean '{near}'?"))).unwrap_or_default();
            tr!("there is no model or shared table '{name}'{hint}")
        })
    }

    fn expand(&self, table: &Table, depth: usize) -> Result<Table, String> {
        if depth > DEEPEST {
            return Err(tr!("`like` leads in a circle").into());
        }
        let bases = match table.get("like") {
            Some(Value::Array(names)) => names.as_slice(),
            other => other.map(std::slice::from_ref).unwrap_or_default(),
        };
        let mut whole = Table::new();
        for base in bases {
            let name = base.as_str().ok_or(tr!("`like` takes a name in quotes, or a list of them"))?;
            merge(&mut whole, self.expand(self.find(name)?, depth + 1)?);
        }
        let own = table.iter().filter(|(key, _)| *key != "like");
        let own = own.map(|(key, value)| Ok((key.clone(), self.expand_value(key, value, depth + 1)?)));
        merge(&mut whole, own.collect::<Result<_, String>>()?);
        Ok(whole)
    }

    fn expand_value(&self, key: &str, value: &Value, depth: usize) -> Result<Value, String> {
        let item = |item: &Value| match item {
            Value::String(name) if LISTS_OF_TABLES.contains(&key) => {
                self.expand(self.find(name)?, depth).map(Value::Table)
            }
            other => self.expand_value(key, other, depth),
        };
        match value {
            Value::Table(table) => self.expand(table, depth).map(Value::Table),
            Value::Array(items) => items.iter().map(item).collect::<Result<_, _>>().map(Value::Array),
            other => Ok(other.clone()),
        }
    }
}

impl Entry {
    pub fn fault(&self, cause: String) -> CatalogError {
        CatalogError { file: self.file.clone(), line: self.line, cause: format!("{}: {cause}", self.model) }
    }
}

/// Tables within tables merge too; anything else is replaced.
fn merge(into: &mut Table, from: Table) {
    if into.is_empty() {
        return *into = from;
    }
    for (key, value) in from {
        match (into.get_mut(&key), value) {
            (Some(Value::Table(inner)), Value::Table(from)) => merge(inner, from),
            (_, value) => drop(into.insert(key, value)),
        }
    }
}
