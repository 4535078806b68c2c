//! How well a name fits the few letters that were typed for it.

/// 0 if it is the very name, then 1 for its start, 2 for the start of one of its words, 3 for any part, and 4 for its first
/// letter and more of its letters in order. Letter case does not count.
pub fn likeness(typed: &str, name: &str) -> Option<u8> {
    let lower = |text| str::chars(text).map(|it| it.to_lowercase().next().unwrap_or(it));
    let starts = |text: &str| {
        let mut letters = text.chars().map(|it| it.to_lowercase().next().unwrap_or(it));
        lower(typed).all(|wanted| letters.next() == Some(wanted))
    };
    let mut letters = lower(name);
    if !lower(typed).all(|wanted| letters.any(|letter| letter == wanted)) {
        return None;
    }
    if starts(name) {
        return Some(u8::from(name.chars().count() != typed.chars().count()));
    }
    let pairs = name.chars().zip(name.char_indices().skip(1));
    let parts = pairs.filter(|(_, (at, _))| starts(&name[*at..]));
    let part =
        parts.map(
            |(before, (_, first))| {
                if !before.is_alphanumeric() || before.is_lowercase() && first.is_uppercase() { 2 } else { 3 }
            },
        );
    part.min().or((lower(typed).next() == lower(name).next()).then_some(4))
}

#[cfg(test)]
mod tests {
    use super::likeness;

    #[test]
    fn the_nearer_the_start_the_better() {
        let names = ["Run", "running", "isRunning", "prune", "ramp_up_now", "turn", "nur"];
        assert_eq!(names.map(|name| likeness("run", name)), [Some(0), Some(1), Some(2), Some(3), Some(4), None, None]);
        assert_eq!(likeness("НАС", "пускНасоса"), Some(2));
    }
}
