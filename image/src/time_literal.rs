//! Reading and writing the literals of durations, dates and times of day.

use ferrule_translation::tr;
use time::{Date, Month};

use crate::literal::split_sign;
use crate::{Elementary, Family};

const SECOND: u128 = 1_000_000_000;
const DAY: u128 = 86_400 * SECOND;
const UNITS: [(&str, u128); 7] =
    [("d", DAY), ("h", 3600 * SECOND), ("m", 60 * SECOND), ("s", SECOND), ("ms", 1_000_000), ("us", 1000), ("ns", 1)];
const JULIAN_DAY_OF_1970: i32 = 2_440_588;

/// The time or date type that the text before a literal's `#` names.
pub fn prefix_type(prefix: &str) -> Option<Elementary> {
    let short =
        [("T", Elementary::Time), ("LT", Elementary::Ltime), ("D", Elementary::Date), ("LD", Elementary::Ldate)];
    let short = short.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(prefix)).map(|(_, ty)| ty);
    short.or_else(|| Elementary::named(prefix).filter(|ty| ty.tick().is_some()))
}

/// The count that a variable of type `ty` holds for a literal's text after the `#`.
pub fn parse(ty: Elementary, body: &str) -> Result<u64, String> {
    let (nanoseconds, what) = match ty.family() {
        Family::Date => (date(body), tr!("D#2024-02-29, from 1970 on")),
        Family::TimeOfDay => (time_of_day(body), "TOD#13:05:09.25"),
        Family::DateAndTime => (date_and_time(body), tr!("DT#2024-02-29-13:05:09, from 1970 on")),
        _ if split_sign(body).0 => return Err(tr!("a {} cannot be negative", ty.name())),
        _ => (duration(split_sign(body).1), tr!("T#1h30m or T#2.5s, with units from d, h, m, s, ms in that order")),
    };
    let nanoseconds = nanoseconds.ok_or_else(|| tr!("`{body}` is not a valid {}; write it as {what}", ty.name()))?;
    let count = nanoseconds / u128::from(ty.tick().unwrap_or(1));
    let greatest = ty.range().1 as u64;
    u64::try_from(count)
        .ok()
        .filter(|count| *count <= greatest)
        .ok_or_else(|| tr!("the greatest {} is {}", ty.name(), format(ty, greatest)))
}

/// The literal for the count that a variable of type `ty` holds.
pub fn format(ty: Elementary, count: u64) -> String {
    let nanoseconds = u128::from(count) * u128::from(ty.tick().unwrap_or(1));
    let (prefix, body) = match (ty, ty.family()) {
        (Elementary::Time, _) => ("T", format_duration(nanoseconds, "0ms")),
        (Elementary::Date, _) => ("D", format_date(nanoseconds)),
        (_, Family::Date) => (ty.name(), format_date(nanoseconds)),
        (_, Family::TimeOfDay) => (ty.name(), format_time_of_day(nanoseconds)),
        (_, Family::DateAndTime) => {
            (ty.name(), format!("{}-{}", format_date(nanoseconds), format_time_of_day(nanoseconds % DAY)))
        }
        _ => (ty.name(), format_duration(nanoseconds, "0ns")),
    };
    format!("{prefix}#{body}")
}

fn duration(text: &str) -> Option<u128> {
    let text = text.replace('_', "").to_ascii_lowercase();
    let mut rest = text.as_str();
    let mut units = UNITS.iter();
    let mut total = None;
    while !rest.is_empty() {
        let (number, after) = rest.split_at(rest.find(|c: char| c.is_ascii_alphabetic())?);
        let (unit, after) = after.split_at(after.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(after.len()));
        let (_, scale) = units.find(|(name, _)| *name == unit)?;
        total = Some(total.unwrap_or(0) + decimal(number, *scale)?);
        rest = after;
    }
    total
}

/// A decimal number times `scale`, without the rounding errors of floating point.
fn decimal(text: &str, scale: u128) -> Option<u128> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, "0"));
    let fraction = fraction.get(..18).unwrap_or(fraction);
    Some(digits(whole)? * scale + digits(fraction)? * scale / 10_u128.pow(fraction.len() as u32))
}

fn digits(text: &str) -> Option<u128> {
    text.parse::<u64>().ok().filter(|_| !text.starts_with('+')).map(u128::from)
}

fn date(text: &str) -> Option<u128> {
    let [year, month, day] = text.split('-').collect::<Vec<_>>().try_into().ok()?;
    let month = Month::try_from(month.parse::<u8>().ok()?).ok()?;
    let date = Date::from_calendar_date(year.parse().ok()?, month, day.parse().ok()?).ok()?;
    Some(u128::try_from(date.to_julian_day() - JULIAN_DAY_OF_1970).ok()? * DAY)
}

fn time_of_day(text: &str) -> Option<u128> {
    let mut parts = text.splitn(3, ':');
    let (hours, minutes) = (digits(parts.next()?)?, digits(parts.next()?)?);
    let seconds = parts.next().map_or(Some(0), |seconds| decimal(seconds, SECOND))?;
    let total = (hours * 60 + minutes) * 60 * SECOND + seconds;
    // Existing code writes the end of a day as 24:00.
    (minutes < 60 && seconds < 60 * SECOND && total <= DAY).then_some(total)
}

fn date_and_time(text: &str) -> Option<u128> {
    let (day, clock) = text.rsplit_once('-')?;
    Some(date(day)? + time_of_day(clock)?)
}

fn format_duration(mut rest: u128, zero: &str) -> String {
    let mut text = String::new();
    for (unit, scale) in UNITS {
        if rest >= scale {
            text += &format!("{}{unit}", rest / scale);
            rest %= scale;
        }
    }
    if text.is_empty() { zero.into() } else { text }
}

fn format_date(nanoseconds: u128) -> String {
    let date = Date::from_julian_day(JULIAN_DAY_OF_1970 + (nanoseconds / DAY) as i32).unwrap_or(Date::MAX);
    format!("{}-{:02}-{:02}", date.year(), u8::from(date.month()), date.day())
}

fn format_time_of_day(nanoseconds: u128) -> String {
    let (seconds, fraction) = (nanoseconds / SECOND, nanoseconds % SECOND);
    let clock = format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    match fraction {
        0 => clock,
        _ if fraction % 1_000_000 == 0 => format!("{clock}.{:03}", fraction / 1_000_000),
        _ => format!("{clock}.{fraction:09}"),
    }
}
