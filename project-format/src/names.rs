//! What objects, variables and source files may be called.

use std::path::Path;

use ferrule_device_catalog::is_reserved_word;
use ferrule_translation::tr;

/// Checks the name of an object, or of a new program or type.
pub fn check_identifier(name: &str) -> Result<(), String> {
    let is_letter = |c: char| c.is_ascii_alphabetic() || c == '_';
    if !name.starts_with(is_letter) || !name.chars().all(|c| is_letter(c) || c.is_ascii_digit()) {
        return Err(tr!("'{name}' cannot be a name: use Latin letters, digits and _, and start with a letter"));
    }
    if name.starts_with("__") || is_reserved_word(name) {
        return Err(tr!(
            "'{name}' cannot be a name: the word is reserved in ST code; try {}_1",
            name.trim_matches('_')
        ));
    }
    Ok(())
}

/// A mapped variable as it is stored. Whether it exists is the build's question, since it may be declared later.
pub(crate) fn variable_path(text: &str) -> Result<String, String> {
    let text = text.trim();
    let path = match text.split_once('.') {
        Some((first, rest)) if first.eq_ignore_ascii_case("Application") && !rest.is_empty() => rest,
        _ => text,
    };
    if !path.is_empty() && !path.split('.').enumerate().all(|(index, part)| is_path_part(part, index == 0)) {
        return Err(tr!("'{text}' is not allowed: expected a variable, such as PLC_PRG.start or GVL.levels[2]"));
    }
    Ok(path.split_whitespace().collect())
}

fn is_path_part(part: &str, first: bool) -> bool {
    let (name, indices) = part.split_at(part.find('[').unwrap_or(part.len()));
    let is_bit_number = !first && name.bytes().all(|byte| byte.is_ascii_digit());
    let starts_well = is_bit_number || name.starts_with(|c: char| c.is_alphabetic() || c == '_');
    let indices_are_closed = indices.is_empty() || indices.ends_with(']');
    !name.is_empty()
        && starts_well
        && name.chars().all(|c| c.is_alphanumeric() || c == '_')
        && indices_are_closed
        && indices.chars().all(|c| c.is_ascii_alphanumeric() || "[],-#_ ".contains(c))
}

/// Checks that a path stays inside the project, and can be checked out on every system.
pub(crate) fn check_relative(path: &str) -> Result<(), String> {
    for part in path.split('/') {
        if part.is_empty() || part.starts_with(['.', ' ']) || part.ends_with(['.', ' ']) {
            return Err(tr!("'{path}': no part of a path may be empty, or start or end with a dot or a space"));
        }
        if let Some(bad) = part.chars().find(|c| c.is_control() || "\\:*?\"<>|".contains(*c)) {
            return Err(tr!("'{path}': a file's name cannot hold {bad:?}"));
        }
        if part.len() > 200 {
            return Err(tr!("'{path}': the name is too long"));
        }
    }
    Ok(())
}

/// Checks the path of a new source file.
pub(crate) fn check_source_path<'a>(path: &str, mut folders: impl Iterator<Item = &'a str>) -> Result<(), String> {
    check_relative(path)?;
    if !crate::is_source(Path::new(path)) {
        return Err(tr!("'{path}': the name of a source file ends in .st"));
    }
    if let Some(part) = path.split('/').find(|part| is_device_name(part)) {
        return Err(tr!("'{path}': Windows cannot hold a file or folder called {part}"));
    }
    if !folders.any(|folder| is_inside(path, folder)) {
        return Err(tr!("'{path}' is outside the project's source folders, such as src/"));
    }
    Ok(())
}

/// Whether Windows takes a file of this name for a device, whatever its extension.
pub fn is_device_name(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let port = stem.strip_prefix("COM").or(stem.strip_prefix("LPT"));
    ["CON", "PRN", "AUX", "NUL"].contains(&&*stem) || port.is_some_and(|n| matches!(n.as_bytes(), [b'0'..=b'9']))
}

pub(crate) fn is_inside(path: &str, folder: &str) -> bool {
    path.strip_prefix(folder).is_some_and(|rest| rest.starts_with('/'))
}
