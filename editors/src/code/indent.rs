//! Automatic indent and the ends of blocks. It reads the words of lines, since the block being typed has no end yet and so no syntax tree.

use super::buffer::{Buffer, is_word};

/// How far up the opening line of a block is looked for.
const REACH: usize = 2000;
const BLOCKS: &[&str] = &["IF", "CASE", "FOR", "WHILE", "REPEAT", "STRUCT", "UNION", "VAR"];
const POU_ENDS: &[&str] =
    &["END_PROGRAM", "END_FUNCTION", "END_FUNCTION_BLOCK", "END_METHOD", "END_ACTION", "END_TYPE"];
const MIDDLES: &[&str] = &["ELSE", "ELSIF", "UNTIL"];

/// One level of indent, in the manner that the text already has.
pub fn step(buffer: &Buffer) -> &'static str {
    let mut firsts = (0..buffer.line_count().min(REACH)).filter_map(|line| buffer.indent(line).chars().next());
    if firsts.next() == Some('\t') { "\t" } else { "    " }
}

/// Whether the line after this one belongs one level deeper.
pub fn opens_block(line: &str) -> bool {
    let code = code_of(line);
    let first = words(&code).next().unwrap_or_default();
    depth_change(&code) > 0 || matches!(first, "ELSE" | "ELSIF") || code.trim_end().ends_with([':', '('])
}

/// For a line that starts with the end or the middle of a block, the line that opened the block.
pub fn opening_line(buffer: &Buffer, line: usize) -> Option<usize> {
    let code = code_of(buffer.line(line));
    words(&code).next().filter(|first| is_end(first) || MIDDLES.contains(first))?;
    let mut depth = 0;
    (line.saturating_sub(REACH)..line).rev().find(|&above| {
        depth += depth_change(&code_of(buffer.line(above)));
        depth > 0
    })
}

/// The words that would end the block which a line opens, if it has no end yet.
pub fn missing_end(buffer: &Buffer, line: usize) -> Option<String> {
    let code = code_of(buffer.line(line));
    let (first, last) = (block_of(words(&code).next()?)?, words(&code).last()?);
    let is_statement = !matches!(first, "STRUCT" | "UNION" | "VAR");
    let is_whole = !is_statement || matches!(last, "THEN" | "OF" | "DO" | "REPEAT");
    let next = (line + 1..buffer.line_count()).take(REACH).find(|next| !buffer.line(*next).trim().is_empty());
    let has_body = next.is_some_and(|next| buffer.indent(next).len() > buffer.indent(line).len());
    if !is_whole || has_body || depth_change(&code) != 1 {
        return None;
    }
    // Blocks of this kind that are open here, less those that are ended further down.
    let change = |line: usize| -> Option<i32> {
        let code = code_of(buffer.line(line));
        let own =
            |word: &str| i32::from(block_of(word) == Some(first)) - i32::from(word.strip_prefix("END_") == Some(first));
        words(&code).all(|word| !POU_ENDS.contains(&word)).then(|| words(&code).map(own).sum())
    };
    let highest = |changes: &mut dyn Iterator<Item = i32>| {
        changes.fold((0, 0), |(sum, most), it| (sum + it, most.max(sum + it))).1
    };
    let open = highest(&mut (0..=line).rev().take(REACH).map_while(change));
    let ended = highest(&mut (line + 1..buffer.line_count()).take(REACH).map_while(change).map(|it| -it));
    (open > ended).then(|| format!("END_{first}{}", if is_statement { ";" } else { "" }))
}

/// The keyword with which a line ends a block, if it has no other code.
pub fn lone_end(line: &str) -> Option<String> {
    let code = code_of(line);
    Some(code.trim().trim_end_matches(';').to_owned()).filter(|word| is_end(word))
}

fn block_of(word: &str) -> Option<&'static str> {
    BLOCKS.iter().copied().find(|block| *block == word || *block == "VAR" && word.starts_with("VAR_"))
}

fn depth_change(code: &str) -> i32 {
    words(code).map(|word| i32::from(block_of(word).is_some()) - i32::from(is_end(word))).sum()
}

fn is_end(word: &str) -> bool {
    word.strip_prefix("END_").is_some_and(|block| BLOCKS.contains(&block))
}

fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|character| !is_word(character)).filter(|word| !word.is_empty())
}

/// A line in upper case, without its comments, pragmas and strings.
fn code_of(mut line: &str) -> String {
    const SKIPPED: [(&str, &str); 5] = [("//", "\n"), ("(*", "*)"), ("{", "}"), ("'", "'"), ("\"", "\"")];
    let mut code = String::new();
    while let Some(next) = line.chars().next() {
        if let Some((open, close)) = SKIPPED.iter().find(|(open, _)| line.starts_with(open)) {
            line = line[open.len()..].split_once(close).map_or("", |(_, rest)| rest);
            code.push(' ');
        } else {
            code.push(next.to_ascii_uppercase());
            line = &line[next.len_utf8()..];
        }
    }
    code
}
