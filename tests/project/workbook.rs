//! Tables as workbooks.

use ferrule_interchange::{Format as FileFormat, ReadOptions, Separator, Table};
use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook, Worksheet};

use crate::catalog::with;
use crate::plant::{MANIFEST, Plant};
use crate::tables::Tables;

/// A workbook whose sheet has these rows of text, and what `finish` adds.
fn workbook(rows: &[&[&str]], finish: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write_row_matrix(0, 0, rows.iter().map(|row| row.iter().copied())).unwrap();
    finish(sheet);
    workbook.save_to_buffer().unwrap()
}

#[test]
fn every_table_of_every_model_comes_back_unchanged() {
    for device in ferrule_device_catalog::Catalog::builtin().devices() {
        let blank = Tables(with(device).unwrap());
        let root = blank.0.active_controller();
        let object = blank.0.subtree(root).find(|object| object.device.model == device.model).unwrap().id;
        let filled = blank.filled(object);
        for table in [Table::Parameters, Table::Io].into_iter().filter(|it| it.check(&blank.0, object).is_ok()) {
            for format in [FileFormat::Csv(Separator::Semicolon), FileFormat::Xlsx] {
                let file = ferrule_interchange::export(&filled.0, object, table, format).unwrap();
                let read = |into: &Tables| {
                    let import = ferrule_interchange::import(&into.0, object, table, &file, &ReadOptions::default());
                    import.unwrap_or_else(|error| panic!("{}: {error}", device.model))
                };
                let again = read(&filled);
                assert_eq!((again.changes, again.warnings), (vec![], vec![]), "{}", device.model);
                let mut restored = blank.0.clone();
                restored.apply(&read(&blank).edit).unwrap();
                let export =
                    |project| ferrule_interchange::export(project, object, table, FileFormat::Csv(Separator::Tab));
                assert!(export(&restored) == export(&filled.0), "{} as {format:?}", device.model);
            }
        }
    }
}

#[test]
fn cells_are_read_as_their_user_sees_them() {
    let rows: &[&[&str]] = &[&[], &[], &["Канал", "Маскирование", "K0", "K1", "Тип канала", "averaging_ms"]];
    let file = workbook(rows, |sheet| {
        sheet.merge_range(0, 0, 0, 4, "Насосная, AI1", &Format::new()).unwrap();
        sheet.merge_range(3, 0, 3, 4, "Давления", &Format::new()).unwrap();
        sheet.merge_range(4, 4, 6, 4, "0..10 V", &Format::new()).unwrap();
        sheet.write_column(4, 0, [1, 2, 3]).unwrap().write(4, 1, true).unwrap();
        // A real number is beyond doubt, whatever the marks of the numbers that are text.
        sheet.write(4, 2, 1.234).unwrap().write(5, 2, "0,5").unwrap();
        sheet.write(4, 3, Formula::new("=0.1*3").set_result("0.30000000000000004")).unwrap();
        sheet.write(8, 0, 4).unwrap().write(8, 5, 40.0).unwrap();
        sheet.write(900_000, 16_000, "stray").unwrap();
    });
    let expected = [
        "AI1 ch1.mask: false -> true",
        "AI1 ch1.range: 4..20 mA -> 0..10 V",
        "AI1 ch1.k0: 0 -> 1.234",
        "AI1 ch1.k1: 1 -> 0.3",
        "AI1 ch2.range: 4..20 mA -> 0..10 V",
        "AI1 ch2.k0: 0 -> 0.5",
        "AI1 ch3.range: 4..20 mA -> 0..10 V",
        "AI1 ch4.averaging_ms: 0 -> 40",
    ];
    assert_eq!(Tables::with_modules().import("AI1", Table::Parameters, file).unwrap(), expected);
}

#[test]
fn utf_8_that_a_spreadsheet_took_for_a_code_page_is_mended() {
    let file = workbook(&[&["ï»¿Channel", "Description"], &["ch1", "Ð‘Ð°Ðº"], &["ch2", "Насос"]], |_| {});
    let changes = ["DI1 io.ch1.description: (empty) -> Бак", "DI1 io.ch2.description: (empty) -> Насос"];
    assert_eq!(Tables::with_modules().import("DI1", Table::Io, file).unwrap(), changes);
}

#[test]
fn dates_errors_and_percentages_are_no_numbers() {
    let file = workbook(&[&["channel", "k0"], &["1"], &["2"], &["3"]], |sheet| {
        let date = ExcelDateTime::from_ymd(2024, 5, 1).unwrap();
        sheet.write_with_format(1, 1, date, &Format::new().set_num_format("dd.mmm")).unwrap();
        sheet.write(2, 1, Formula::new("=1/0").set_result("#DIV/0!")).unwrap();
        sheet.write_with_format(3, 1, 0.05, &Format::new().set_num_format("0%")).unwrap();
    });
    let faults = [
        "row 2, column k0: the spreadsheet has made the date or time 2024-05-01",
        "row 3, column k0",
        "#DIV/0!",
        "'5%'",
    ];
    Tables::with_modules().refuses("AI1", Table::Parameters, file, &faults);
}

#[test]
fn the_sheet_that_holds_the_table_is_found_or_asked_for() {
    let plant = Plant::with_modules();
    let write = |sheets: &[(&str, &str, &str)]| {
        let mut workbook = Workbook::new();
        for (name, column, value) in sheets {
            let sheet = workbook.add_worksheet().set_name(*name).unwrap();
            sheet.write_row_matrix(0, 0, [["channel", column], ["1", value]]).unwrap();
        }
        // The name says CSV, and the content decides.
        plant.write("in.csv", workbook.save_to_buffer().unwrap());
    };
    let import = "csv import plant AI1 parameters in.csv --dry-run";
    write(&[("Notes", "remark", "x"), ("Old", "k0", "1")]);
    assert_eq!(plant.done(import), "AI1 ch1.k0: 0 -> 1\n");
    write(&[("Old", "k0", "1"), ("ai1", "k0", "2")]);
    assert_eq!(plant.done(import), "AI1 ch1.k0: 0 -> 2\n");
    write(&[("Old", "k0", "1"), ("New", "k0", "3")]);
    plant.refuses(import, &["'Old', 'New' each hold such a table"]);
    assert_eq!(plant.done(&format!("{import} --sheet new")), "AI1 ch1.k0: 0 -> 3\n");
}

#[test]
fn a_name_ending_in_xlsx_writes_a_workbook_in_which_text_stays_text() {
    let plant = Plant::with_modules();
    let blank = plant.read(MANIFEST);
    let texts = ["=SUM(A1)", "'=quoted", "'plain", "007", "1.50", "TRUE", "two\nlines", "_x0041_", "<b>&"];
    let descriptions = (1..).zip(texts).map(|(channel, text)| format!("io.ch{channel}.description={text}"));
    assert!(plant.command("set plant DI1").args(descriptions).status().unwrap().success());
    let described = plant.read(MANIFEST);
    plant.done("csv export plant PLC io out.XLSX");
    assert!(std::fs::read(plant.path("out.XLSX")).unwrap().starts_with(b"PK"));
    plant.write(MANIFEST, blank);
    plant.done("csv import plant PLC io out.XLSX");
    assert_eq!(plant.read(MANIFEST), described);
}

#[test]
fn a_damaged_workbook_is_refused() {
    let (tables, file) = (Tables::with_modules(), workbook(&[&["channel", "k0"], &["1", "2"]], |_| {}));
    tables.refuses("AI1", Table::Parameters, &file[..file.len() / 2], &["damaged workbook"]);
    tables.refuses("AI1", Table::Parameters, b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1 and no more", &["damaged workbook"]);
    tables.refuses("AI1", Table::Parameters, "<html><table><tr><td>channel", &["HTML or XML"]);
}
