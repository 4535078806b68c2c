//! A report as one web page that needs no other file.

use ferrule_device_catalog::Value;
use ferrule_translation::{Language, tr, translate};

use super::Listing;

const STYLE: &str = "\
@page { size: landscape; margin: 12mm }
body { font: 10pt system-ui, sans-serif; color: #000; background: #fff }
h1 { font-size: 15pt; margin-bottom: 0 }
table { border-collapse: collapse; width: 100% }
th, td { border: 0.5pt solid #999; padding: 2pt 5pt; text-align: left; vertical-align: top; white-space: pre-wrap }
thead th { border-bottom: 1.5pt solid #000 }
tbody th { background: #eee; break-after: avoid }
tr { break-inside: avoid }
.number { text-align: right }";

pub(super) fn page(title: &str, listing: &Listing) -> String {
    frame(title, "", &format!("<h1>{}</h1>\n{}", escaped(title), table(listing)))
}

/// Makes a page of its body. `style` adds to the usual one.
pub(super) fn frame(title: &str, style: &str, body: &str) -> String {
    let (title, language) = (escaped(title), Language::current().code());
    let footer = tr!("Page {} of {}", "' counter(page) '", "' counter(pages) '");
    format!(
        "<!DOCTYPE html>\n<html lang=\"{language}\">\n<head>\n<meta charset=\"utf-8\">\n<title>{title}</title>\n<style>\n\
         @page {{ @bottom-right {{ font: 8pt system-ui, sans-serif; content: '{footer}' }} }}\n\
         {STYLE}{style}\n</style>\n</head>\n<body>\n{body}</body>\n</html>\n"
    )
}

pub(super) fn table(listing: &Listing) -> String {
    let printed: Vec<usize> = listing.repeated.into_iter().chain(listing.grouped..listing.columns.len()).collect();
    let columns = Vec::from_iter(printed.iter().map(|index| translate(listing.columns[*index])));
    let header: String = columns.iter().map(|name| format!("<th>{}</th>", escaped(name))).collect();
    let mut page = format!("<p>{}</p>\n<table>\n<thead><tr>{header}</tr></thead>\n", escaped(&listing.summary));
    for group in listing.rows.chunk_by(|one, other| one[..listing.grouped] == other[..listing.grouped]) {
        page.push_str("<tbody>\n");
        let shared = listing.columns.iter().zip(&group[0][..listing.grouped]);
        let shared = shared.filter(|(_, value)| value.as_text() != Some(""));
        let heading =
            shared.map(|(name, value)| format!("{}: {value}", translate(name))).collect::<Vec<_>>().join(" · ");
        if !heading.is_empty() {
            page.push_str(&format!("<tr><th colspan=\"{}\">{}</th></tr>\n", columns.len(), escaped(&heading)));
        }
        for row in group {
            page.push_str("<tr>");
            page.extend(printed.iter().map(|index| match &row[*index] {
                Value::Text(text) => format!("<td>{}</td>", escaped(text)),
                number => format!("<td class=\"number\">{number}</td>"),
            }));
            page.push_str("</tr>\n");
        }
        page.push_str("</tbody>\n");
    }
    page + "</table>\n"
}

pub(super) fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
