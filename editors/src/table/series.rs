//! Text with a number that counts up from row to row.

/// The text with `steps` added to its last number, if it has one. Leading zeros keep their width.
pub fn counted_up(text: &str, steps: i64) -> Option<String> {
    if let (Ok(number), Some((_, fraction))) = (text.parse::<f64>(), text.split_once('.')) {
        return Some(format!("{:.*}", fraction.len(), number + steps as f64));
    }
    let end = text.rfind(|c: char| c.is_ascii_digit())? + 1;
    let before = text[..end].trim_end_matches(|c: char| c.is_ascii_digit());
    let digits = &text[before.len()..end];
    // The dash of a tag such as PT-101 is no sign.
    let unsigned = before.strip_suffix('-').filter(|rest| rest.is_empty() || rest.ends_with(['[', ',']));
    let before = unsigned.unwrap_or(before);
    let number = text[before.len()..end].parse::<i64>().ok()?.checked_add(steps)?;
    let width = if digits.starts_with('0') { digits.len() } else { 0 };
    Some(format!("{before}{number:0width$}{}", &text[end..]))
}

#[cfg(test)]
mod tests {
    use super::counted_up;

    #[test]
    fn the_last_number_counts() {
        for (text, expected) in [
            ("GVL.x[9]", "GVL.x[11]"),
            ("GVL.x[-1]", "GVL.x[1]"),
            ("GVL.a2[3,0].run", "GVL.a2[3,2].run"),
            ("GVL.di_008", "GVL.di_010"),
            ("GVL.word1.7", "GVL.word1.9"),
            ("PT-101", "PT-103"),
            ("Насос 1 работает", "Насос 3 работает"),
            ("-1", "1"),
            ("0.10", "2.10"),
        ] {
            assert_eq!(counted_up(text, 2).as_deref(), Some(expected));
        }
        assert_eq!(counted_up("GVL.level", 1), None);
    }
}
