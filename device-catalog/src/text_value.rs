//! Reads the kinds of parameter that are stored as text, each into one spelling.

use std::net::Ipv4Addr;

use crate::Value;

pub fn names(text: &str) -> Option<Value> {
    let names: Vec<&str> = text.split([',', ';']).map(str::trim).filter(|name| !name.is_empty()).collect();
    let is_name = |name: &&str| name.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '.');
    names.iter().all(is_name).then(|| Value::Text(names.join(", ")))
}

/// Also takes CODESYS's spelling, `NAME := 'value'`.
pub fn defines(text: &str) -> Option<Value> {
    let define = |item: &str| {
        let (name, value) = item.split_once('=').unwrap_or((item, ""));
        let (name, value) = (name.trim_end_matches(':').trim(), value.trim());
        let value = value.strip_prefix('\'').and_then(|value| value.strip_suffix('\'')).unwrap_or(value).trim();
        let is_name = !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_');
        let is_value = !value.contains(|c: char| c.is_control() || c == '\'');
        (is_name && is_value).then(|| if value.is_empty() { name.to_owned() } else { format!("{name}={value}") })
    };
    let defines: Option<Vec<String>> = text.split(',').filter(|item| !item.trim().is_empty()).map(define).collect();
    Some(Value::Text(defines?.join(", ")))
}

/// Windows copies a path with quotes around it, and with backslashes, which no other system reads.
pub fn path(text: &str) -> Option<Value> {
    let path = text.trim_matches(|c: char| c == '"' || c.is_whitespace()).replace('\\', "/");
    (!path.contains(char::is_control)).then_some(Value::Text(path))
}

pub fn ip_address(text: &str) -> Option<Value> {
    (text.is_empty() || text.parse::<Ipv4Addr>().is_ok()).then(|| Value::Text(text.into()))
}

pub fn mac_address(text: &str) -> Option<Value> {
    let pairs: Vec<&str> = text.split([':', '-']).collect();
    let is_pair = |pair: &&str| pair.len() == 2 && pair.bytes().all(|digit| digit.is_ascii_hexdigit());
    (text.is_empty() || pairs.len() == 6 && pairs.iter().all(is_pair))
        .then(|| Value::Text(pairs.join(":").to_ascii_uppercase()))
}
