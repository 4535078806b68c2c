//! Generates the editor's parser from `grammar/` and compiles it.

#[path = "grammar/notation.rs"]
mod notation;

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use tree_sitter_generate::{OptLevel, PARSER_HEADER, generate_parser_for_grammar};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=grammar");
    // The manual is embedded, and the compiler alone would not notice a new page.
    println!("cargo::rerun-if-changed=../docs");
    let grammar = notation::read("structured_text", &fs::read_to_string("grammar/structured_text.ebnf")?);
    let (_, parser) = generate_parser_for_grammar(&grammar.json, Some((0, 1, 0)), OptLevel::default(), &mut Vec::new())
        .map_err(|error| error.to_string())?;

    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::create_dir_all(out.join("tree_sitter"))?;
    fs::write(out.join("tree_sitter/parser.h"), PARSER_HEADER)?;
    fs::write(out.join("parser.c"), parser)?;
    fs::write(out.join("reserved.rs"), format!("&{:?}", grammar.reserved))?;
    cc::Build::new()
        .std("c11")
        .warnings(false)
        .include(&out)
        .file(out.join("parser.c"))
        .file("grammar/scanner.c")
        .compile("structured_text");
    Ok(())
}
