//! A parameter's name as it stands above a column, on screen or in a manual.

use ferrule_device_catalog::{Parameter, same_words};

/// Each unit's spellings.
const UNITS: [&[&str]; 13] = [
    &["ms", "мс", "мсек"],
    &["µs", "μs", "us", "мкс"],
    &["s", "sec", "с", "сек"],
    &["min", "мин"],
    &["Hz", "Гц"],
    &["kHz", "кГц"],
    &["mA", "мА"],
    &["V", "В"],
    &["mV", "мВ"],
    &["Ω", "Ohm", "Ом"],
    &["rpm", "1/min", "об/мин"],
    &["°C", "C", "℃"],
    &["%", "percent"],
];

/// Whether a heading is the parameter's key or label, perhaps with a unit after it: `Debounce time, ms` or
/// `Таймаут ПАЗ (мс)`. Another unit than the parameter's would be another number, and does not match.
pub(super) fn is_heading_of(parameter: &Parameter, heading: &str) -> bool {
    let (name, unit) = split_unit(heading);
    let is_own_unit = |unit: &str| match parameter.unit.as_deref() {
        Some(own) => same_words(own, unit) || spellings(own).is_some_and(|known| Some(known) == spellings(unit)),
        // A remark such as "(electrical value)" changes nothing. "(mA)" on a bare number might.
        None => spellings(unit).is_none(),
    };
    let is_label = |label: &String| match split_unit(label) {
        (bare, Some(own)) if same_words(bare, name) => unit.is_none_or(|unit| spellings(unit) == spellings(own)),
        _ => false,
    };
    parameter.is_called(heading)
        || unit.is_some_and(|unit| parameter.is_called(name) && is_own_unit(unit))
        || unit.is_none_or(|unit| spellings(unit).is_some())
            && [&parameter.label.en, &parameter.label.ru].into_iter().any(is_label)
}

fn split_unit(heading: &str) -> (&str, Option<&str>) {
    let heading = heading.trim();
    let split = match heading.strip_suffix([')', ']']) {
        Some(open) => open.rsplit_once(['(', '[']),
        None => heading.rsplit_once(',').filter(|(_, unit)| unit.split_whitespace().count() == 1),
    };
    split.map_or((heading, None), |(name, unit)| (name.trim_end().trim_end_matches(','), Some(unit.trim())))
}

/// Which of the known units this is. A Russian `с` looks like a `C`, so the exact spelling comes first.
fn spellings(unit: &str) -> Option<usize> {
    let unit = unit.trim_end_matches('.');
    let exact = UNITS.iter().position(|names| names.contains(&unit));
    exact.or_else(|| UNITS.iter().position(|names| names.iter().any(|name| same_words(name, unit))))
}
