//! The embedded pages, cut into sections, and the search in them.

use std::sync::LazyLock;

use include_dir::{Dir, include_dir};

static DOCS: Dir = include_dir!("$CARGO_MANIFEST_DIR/../docs");

/// The page to begin with, which also stands in for one that is missing.
const FIRST: &str = "ide.md";

/// The first page, then the others by their titles.
pub static PAGES: LazyLock<Vec<Page>> = LazyLock::new(|| {
    let files = DOCS.files().filter_map(|file| Some((file.path().to_str()?, file.contents_utf8()?)));
    let mut pages: Vec<_> =
        files.filter(|(name, _)| name.ends_with(".md")).map(|(name, text)| read(name, text)).collect();
    pages.sort_by_cached_key(|page| (page.file != FIRST, page.title().to_owned()));
    pages
});

pub struct Page {
    file: &'static str,
    /// There is at least one.
    pub sections: Vec<Section>,
}

impl Page {
    pub fn title(&self) -> &str {
        &self.sections[0].title
    }
}

#[derive(Default)]
pub struct Section {
    pub title: String,
    pub level: usize,
    pub blocks: Vec<Block>,
    /// All its text, in lower case.
    words: String,
}

pub enum Block {
    Markdown(String),
    Code(Vec<&'static str>),
    /// Rows of Markdown. The first holds the headings.
    Table(Vec<Vec<String>>),
}

/// A section of a page.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Spot {
    pub page: usize,
    pub section: usize,
}

impl Spot {
    /// Where a link such as `tasks.md#kinds` or `#kinds` leads from here. An unknown heading gives the top of its page.
    pub fn follow(self, link: &str) -> Option<Self> {
        let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
        let page = if file.is_empty() { self.page } else { PAGES.iter().position(|page| page.file == file)? };
        let section = PAGES[page].sections.iter().position(|section| anchor_of(&section.title) == anchor);
        Some(Self { page, section: section.unwrap_or(0) })
    }
}

/// The sections that have all the words: first those that have them in the heading, then by how often.
pub fn search(typed: &str) -> Vec<Spot> {
    let typed = typed.to_lowercase();
    let mut found = Vec::new();
    for (page, sections) in PAGES.iter().map(|page| &page.sections).enumerate() {
        for (section, Section { title, words, .. }) in sections.iter().enumerate() {
            let counts = |text: &str| typed.split_whitespace().map(|word| text.matches(word).count()).min();
            if let Some(count @ 1..) = counts(words) {
                found.push((counts(&title.to_lowercase()), count, Spot { page, section }));
            }
        }
    }
    found.sort_by_key(|(in_title, count, _)| std::cmp::Reverse((*in_title, *count)));
    found.into_iter().map(|(.., spot)| spot).collect()
}

fn read(file: &'static str, text: &'static str) -> Page {
    let (mut sections, mut is_code, mut may_indent) = (Vec::<Section>::new(), false, false);
    // The window has no decoder for pictures, and they show only what is behind the manual anyway.
    for line in text.lines().filter(|line| !line.starts_with("![")) {
        let is_fence = line.trim_start().starts_with("```");
        is_code ^= is_fence;
        let indented = line.strip_prefix("    ").filter(|_| may_indent);
        may_indent = indented.is_some() || line.is_empty();
        let heading = line.split_once(' ').filter(|(marks, _)| !is_code && marks.starts_with('#'));
        if let Some((marks, title)) = heading.filter(|(marks, _)| marks.bytes().all(|mark| mark == b'#')) {
            let (title, words) = (title.replace('`', ""), title.to_lowercase());
            sections.push(Section { title, level: marks.len(), blocks: Vec::new(), words });
            continue;
        }
        let Some(section) = sections.last_mut() else { continue };
        section.words.extend([" ", &line.to_lowercase()]);
        match (section.blocks.last_mut(), line.starts_with('|')) {
            _ if is_fence => section.blocks.extend(is_code.then(|| Block::Code(Vec::new()))),
            (Some(Block::Code(lines)), _) if is_code => lines.push(line),
            (Some(Block::Code(lines)), _) if indented.is_some() => lines.extend(indented),
            _ if let Some(code) = indented => section.blocks.push(Block::Code(vec![code])),
            (Some(Block::Table(rows)), true) if rows.len() == 1 && line.contains("---") => {}
            (Some(Block::Table(rows)), true) => rows.push(cells(line)),
            (_, true) => section.blocks.push(Block::Table(vec![cells(line)])),
            (Some(Block::Markdown(text)), false) => text.extend(["\n", line]),
            (_, false) if line.trim().is_empty() => {}
            (_, false) => section.blocks.push(Block::Markdown(line.into())),
        }
    }
    if sections.is_empty() {
        let blocks = vec![Block::Markdown(text.into())];
        sections.push(Section { title: file.into(), level: 1, blocks, words: text.to_lowercase() });
    }
    Page { file, sections }
}

fn cells(row: &str) -> Vec<String> {
    let row = row.trim().replace("\\|", "\0");
    let inside = row.strip_prefix('|').map_or(&*row, |rest| rest.strip_suffix('|').unwrap_or(rest));
    let cell = |text: &str| {
        let text = text.trim().replace('\0', "|");
        // By itself it would be read as a list, a quotation or a heading.
        if text.starts_with(['-', '+', '>', '#']) { format!("\\{text}") } else { text }
    };
    inside.split('|').map(cell).collect()
}

/// The name that links know a heading by.
fn anchor_of(title: &str) -> String {
    title
        .to_lowercase()
        .replace(' ', "-")
        .chars()
        .filter(|it| it.is_alphanumeric() || matches!(it, '-' | '_'))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_link_between_pages_leads_to_its_heading() {
        for (page, Page { file, .. }) in PAGES.iter().enumerate() {
            let text = DOCS.get_file(file).unwrap().contents_utf8().unwrap();
            let links = text.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
            for link in links.filter(|link| !link.contains('/') && (link.contains(".md") || link.starts_with('#'))) {
                let spot = Spot { page, section: 0 }.follow(link).unwrap_or_else(|| panic!("{file}: {link}"));
                let anchor = anchor_of(&PAGES[spot.page].sections[spot.section].title);
                assert!(link.split_once('#').is_none_or(|(_, wanted)| wanted == anchor), "{file}: {link}");
            }
        }
    }

    #[test]
    fn code_is_neither_a_heading_nor_a_table() {
        let page = read("a.md", "# A\n```\n# no\n| no\n```\n| x | a \\| b |\n|---|---|\n| - | |\n## B\n");
        assert_eq!(page.sections.len(), 2);
        let [Block::Code(_), Block::Table(rows)] = &page.sections[0].blocks[..] else { panic!("other blocks") };
        assert_eq!(rows, &[["x", "a | b"], ["\\-", ""]]);
    }
}
