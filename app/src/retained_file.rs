//! The file in which retained values are saved: JSON, with one variable to a line.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use ferrule_project_format::text::TextFile;
use ferrule_runtime_link::SavedValue;
use ferrule_translation::tr;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::cli::write_result;

const FORMAT: u32 = 1;

#[derive(Deserialize)]
struct Header {
    format: u32,
}

#[derive(Deserialize)]
struct Contents {
    retained: Vec<Entry>,
}

#[derive(Deserialize)]
struct Entry {
    variable: String,
    #[serde(rename = "type")]
    type_name: String,
    value: Value,
}

/// Writes the file whole, or leaves it as it was.
pub fn write(file: &Path, values: &[SavedValue]) -> Result<()> {
    ensure!(!values.is_empty(), tr!("the application has no RETAIN or PERSISTENT variables"));
    let line = |SavedValue { path, type_name, literals }: &SavedValue| {
        let value = if type_name.starts_with("ARRAY[") { json!(literals) } else { json!(literals.concat()) };
        format!("    {{ \"variable\": {}, \"type\": {}, \"value\": {value} }}", json!(path), json!(type_name))
    };
    let lines = values.iter().map(line).collect::<Vec<_>>().join(",\n");
    write_result(file, format!("{{\n  \"format\": {FORMAT},\n  \"retained\": [\n{lines}\n  ]\n}}\n").as_bytes())
}

/// Reads a file, which someone may have edited.
pub fn read(file: &Path) -> Result<Vec<SavedValue>> {
    let bytes = fs::read(file).with_context(|| tr!("cannot read {}", file.display()))?;
    parse(&bytes).with_context(|| tr!("{} is not a usable file of retained values", file.display()))
}

fn parse(bytes: &[u8]) -> Result<Vec<SavedValue>> {
    let file = TextFile::from_bytes(bytes, None)?;
    ensure!(serde_json::from_str::<Header>(file.text())?.format <= FORMAT, tr!("a newer release of Ferrule made it"));
    let value = |Entry { variable, type_name, value }: Entry| {
        let literal = |value: &Value| match value {
            Value::String(text) => Ok(text.clone()),
            Value::Bool(_) | Value::Number(_) => Ok(value.to_string()),
            _ => bail!(tr!("the value of `{variable}` is neither a literal nor a list of literals")),
        };
        let all = value.as_array().map_or(std::slice::from_ref(&value), Vec::as_slice);
        Ok(SavedValue { literals: all.iter().map(literal).collect::<Result<_>>()?, path: variable, type_name })
    };
    serde_json::from_str::<Contents>(file.text())?.retained.into_iter().map(value).collect()
}
