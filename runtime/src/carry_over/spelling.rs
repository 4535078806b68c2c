//! Retained values as IEC literals, for a file that people can read.

use std::collections::HashSet;

use ferrule_image::{Location, SymbolTable, Type, TypeId};
use ferrule_runtime_link::SavedValue;
use ferrule_translation::tr;

use super::inventory::elements;
use super::retained::{Retained, RetainedVariables};

/// Starts the hexadecimal bytes of a value that no literal gives back exactly, such as NaN.
const BYTES: &str = "BYTES#";

impl RetainedVariables {
    /// The values that belong to these variables.
    pub fn spell(&self, symbols: &SymbolTable, retained: &Retained) -> Vec<SavedValue> {
        let spelled = self.pair(retained).filter_map(|(value, variable)| {
            let (part, _) = variable?;
            let (element, _) = elements(symbols, part.location.ty);
            let each = value.bytes.chunks(symbols.size_of(element).max(1) as usize);
            let literals = each.map(|bytes| literal(symbols, element, bytes)).collect();
            Some(SavedValue { path: part.path.clone(), type_name: symbols.type_name(part.location.ty), literals })
        });
        spelled.collect()
    }

    /// The values that have a variable of their path and type, and the paths of the others. One bad literal refuses all.
    pub fn parse(&self, symbols: &SymbolTable, values: &[SavedValue]) -> Result<(Retained, Vec<String>), String> {
        let plain = |name: &str| name.split_whitespace().collect::<String>().to_lowercase();
        let (named, mut found, mut others) = (self.by_path(), Vec::new(), Vec::new());
        let mut seen = HashSet::new();
        for SavedValue { path, type_name, literals } in values {
            if !seen.insert((plain(path), plain(type_name))) {
                return Err(tr!("`{path}` is given twice"));
            }
            let variable = named.get(&plain(path));
            let Some(variable) =
                variable.filter(|(part, _)| plain(&symbols.type_name(part.location.ty)) == plain(type_name))
            else {
                others.push(path.clone());
                continue;
            };
            let (element, count) = elements(symbols, variable.0.location.ty);
            if literals.len() as u64 != count {
                return Err(tr!("`{path}` takes {count} values, but {} are given", literals.len()));
            }
            let bytes = literals.iter().map(|text| bytes_of(symbols, element, text)).collect::<Result<Vec<_>, _>>();
            let bytes = bytes.map_err(|cause| format!("`{path}`: {cause}"))?.concat();
            found.push((matches!(symbols[element], Type::String { .. }), Retained::value(variable, bytes)));
        }
        // In a union, the zeros behind a string's end must not clear the other members.
        found.sort_by_key(|(is_string, _)| !is_string);
        Ok((found.into_iter().map(|(_, value)| value).collect(), others))
    }
}

fn literal(symbols: &SymbolTable, ty: TypeId, bytes: &[u8]) -> String {
    let mut bytes = bytes.to_vec();
    if let Type::String { wide, .. } = symbols[ty] {
        let characters = bytes.chunks_mut(1 + usize::from(wide));
        characters.skip_while(|unit| unit.iter().any(|byte| *byte != 0)).for_each(|unit| unit.fill(0));
    }
    let text = symbols.read(Location { address: 0, bit: None, ty }, &bytes).map(|value| value.to_string());
    let exact = text.ok().filter(|text| bytes_of(symbols, ty, text).is_ok_and(|again| again == bytes));
    exact.unwrap_or_else(|| bytes.iter().fold(BYTES.into(), |text: String, byte| text + &format!("{byte:02X}")))
}

fn bytes_of(symbols: &SymbolTable, ty: TypeId, literal: &str) -> Result<Vec<u8>, String> {
    let mut bytes = vec![0; symbols.size_of(ty) as usize];
    let Some(digits) = literal.strip_prefix(BYTES) else {
        let stored = symbols.encode(ty, literal)?.store(Location { address: 0, bit: None, ty }, &mut bytes);
        return stored.map(|()| bytes).map_err(|cause| cause.to_string());
    };
    let byte = |index: usize| u8::from_str_radix(digits.get(2 * index..2 * index + 2)?, 16).ok();
    let parsed: Option<Vec<_>> = (0..bytes.len()).map(byte).collect();
    let whole = parsed.filter(|parsed| 2 * parsed.len() == digits.len());
    whole.ok_or_else(|| tr!("`{literal}` does not have {} hexadecimal digits", 2 * bytes.len()))
}
