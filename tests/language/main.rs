//! The language: cases written in ST, generated expressions, and text that is no program at all.

mod case;
mod expressions;
mod formatting;
mod optimisations;
mod questions;
mod recheck;
mod robustness;
mod russian;
mod sharing;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use case::Case;
use ferrule_compiler::Code;

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn cases() -> Vec<Case> {
    let files = ferrule_project_format::find_sources(&repository().join("tests/language/cases")).unwrap();
    files.into_iter().map(Case::read).collect()
}

/// `CASE=timers cargo test --test language cases` runs only the cases with that in their path.
#[test]
fn cases_do_what_their_headers_say() {
    let wanted = std::env::var("CASE").unwrap_or_default();
    let cases: Vec<_> = cases().into_iter().filter(|case| case.path.to_string_lossy().contains(&wanted)).collect();
    let (waiting, faults) = (Mutex::new(cases.iter()), Mutex::new(Vec::new()));
    let next = || waiting.lock().unwrap().next();
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().unwrap().get() {
            scope.spawn(|| {
                for case in std::iter::from_fn(next) {
                    let fault = case.run().err().map(|fault| format!("{}: {fault}", case.path.display()));
                    faults.lock().unwrap().extend(fault);
                }
            });
        }
    });
    let faults = faults.into_inner().unwrap();
    assert!(
        !cases.is_empty() && faults.is_empty(),
        "{} of {} failed:\n{}",
        faults.len(),
        cases.len(),
        faults.join("\n")
    );
}

#[test]
fn every_diagnostic_code_has_a_case_and_is_in_the_manual() {
    let manual = std::fs::read_to_string(repository().join("docs/diagnostics.md")).unwrap();
    let tested: BTreeSet<_> = cases().iter().flat_map(Case::diagnostics).filter_map(|(_, code)| code).collect();
    for code in Code::ALL.iter().map(|code| code.as_str()) {
        assert!(manual.contains(&format!("| {code} |")), "{code} is not in the manual");
        // That one needs a mapping, so its case is among the tests of the field.
        assert!(tested.contains(code) || code == Code::InputWritten.as_str(), "{code} has no case");
    }
}
