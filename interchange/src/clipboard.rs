//! Cells as spreadsheets put them on the clipboard: tabs between them, and quotes around those that hold a tab or a
//! line break.

use crate::csv_file::{guarded, unguarded};

/// The text for these rows.
pub fn write(rows: &[Vec<String>]) -> String {
    let cell = |text: &String| match guarded(text) {
        text if text.contains(['\t', '\n']) || text.starts_with('"') => format!("\"{}\"", text.replace('"', "\"\"")),
        text => text.into_owned(),
    };
    let mut text = rows.iter().map(|row| row.iter().map(cell).collect::<Vec<_>>().join("\t")).collect::<Vec<_>>();
    // One cell has no line end, so that it can go into a line of code.
    if rows.len() > 1 || text.concat().is_empty() {
        text.push(String::new());
    }
    text.join("\n")
}

/// The rows of this text. Unlike in a file, an empty line is a row, and a quote need not be closed: Excel copies a cell
/// such as `"A" side` as it is.
pub fn read(text: &str) -> Vec<Vec<String>> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut rest = text.strip_suffix('\n').unwrap_or(&text);
    let (mut rows, mut row) = (Vec::new(), Vec::new());
    loop {
        let plain = || rest.split_at(rest.find(['\t', '\n']).unwrap_or(rest.len()));
        let (cell, after) = quoted(rest).unwrap_or_else(|| (plain().0.to_owned(), plain().1));
        row.push(unguarded(&cell).to_owned());
        if !after.starts_with('\t') {
            rows.push(std::mem::take(&mut row));
        }
        let Some(next) = after.get(1..) else { return rows };
        rest = next;
    }
}

/// The cell in quotes that the text starts with, and what follows it.
fn quoted(text: &str) -> Option<(String, &str)> {
    let inner = text.strip_prefix('"')?;
    let mut end = inner.find('"')?;
    while inner[end..].starts_with("\"\"") {
        end += 2 + inner[end + 2..].find('"')?;
    }
    let (cell, after) = (&inner[..end], &inner[end + 1..]);
    let needs_quotes = cell.contains(['\t', '\n', '"']);
    (needs_quotes && (after.is_empty() || after.starts_with(['\t', '\n']))).then(|| (cell.replace("\"\"", "\""), after))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_what_spreadsheets_copy() {
        assert_eq!(read("1\t2,5\r\n\t\"two\r\n\"\"lines\"\"\"\r\n"), [["1", "2,5"], ["", "two\n\"lines\""]]);
        assert_eq!(
            read("a\r\n\r\n\"A\" side\r\n\"open\r\n\"B\"\r\n"),
            [["a"], [""], ["\"A\" side"], ["\"open"], ["\"B\""]]
        );
    }

    #[test]
    fn cells_come_back_unchanged() {
        for cell in ["", "=1+1", "'=x", "-5", "\"B\"", "a\tb", "a\nb", "2\" pipe"] {
            for rows in [vec![vec![cell.to_owned()]], vec![vec![cell.to_owned(); 2]; 2], vec![vec![cell.to_owned()]; 2]]
            {
                assert_eq!(read(&write(&rows)), rows);
            }
        }
        assert_eq!(write(&[vec!["=1+1".into()]]), "'=1+1");
    }
}
