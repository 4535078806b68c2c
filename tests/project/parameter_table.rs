//! The `parameters` table as CSV.

use ferrule_interchange::{Encoding, ReadOptions, Table};

use crate::plant::{MANIFEST, Plant};

const IMPORT: &str = "csv import plant AI1 parameters in.csv";
const CLEAN: &str = "channel,mask,k0,k1,range,value_type,high_limit\n1,false,-1.25,0.5,0..20 mA,engineering,12000\n2,true,255,1,0..10 V,adc,\n";

#[test]
fn every_form_of_a_file_gives_the_same_project() {
    let plant = Plant::with_modules();
    let blank = plant.read(MANIFEST);
    let imported = |bytes: &[u8]| {
        plant.write(MANIFEST, &blank);
        plant.write("in.csv", bytes);
        plant.done(IMPORT);
        plant.read(MANIFEST)
    };
    let expected = imported(CLEAN.as_bytes());
    let module = plant.json("get plant AI1");
    assert_eq!([&module["ch1.k0"], &module["ch1.high_limit"], &module["ch2.k0"]], [-1.25, 12000.0, 255.0]);

    let russian = "Настройки модуля; цех 2\r\n;;;\r\n Канал ;Маскирование;К0;К1;Тип канала;Тип передаваемой величины;Верхняя граница;\r\n\
        1,0;ЛОЖЬ;-1,25;5E-1;0…20 мА;Инженерная;12\u{a0}000;\r\n;;;;;;;\r\n\r\nКанал 2;да;16#FF;;0...10 В;коды ацп;;";
    let german = "sep=;\nHIGH_LIMIT;Value type;Range;K1;K0;Mask;Channel;Größe\n12.000,0;Engineering;0..20 MA;0,5;-1,25;FALSCH;1;ä\n;ADC code;0..10V;1,0;0xFF;WAHR;2\n";
    let mut forms = vec![Encoding::Windows1251.encode(russian), Encoding::Windows1252.encode(german)];
    for encoding in [Encoding::Utf8, Encoding::Utf16Le, Encoding::Utf16Be] {
        forms.extend([encoding.encode(russian), [encoding.mark(), &encoding.encode(russian)].concat()]);
    }
    forms.extend(
        [CLEAN.replace(',', "\t"), CLEAN.replace('\n', "\r"), CLEAN.replace(',', " , ")].map(String::into_bytes),
    );
    forms.push(CLEAN.replace("-1.25,0.5", "\"-1,25\",\"0,5\"").into_bytes());
    for form in forms {
        assert_eq!(imported(&form), expected, "{}", String::from_utf8_lossy(&form));
    }
}

#[test]
fn export_and_then_import_changes_nothing() {
    let plant = Plant::with_modules();
    plant.done("set plant AI1 ch1.k0=-1.234 ch1.k1=1e-12 'ch2.range=-10..10 V' ch3.low_limit=0.1");
    plant.done("set plant Bus auto_timeouts=false master_timeout_ms=300");
    plant.done("set plant MainTask programs=PLC_PRG,Other");
    let before = plant.read(MANIFEST);
    for object in ["DI1", "DO1", "AO1", "Bus", "Crate0", "MainTask", "Application", "AI1"] {
        for separator in ["semicolon", "tab", "comma"] {
            plant.done(&format!("csv export plant {object} parameters out.csv --separator {separator}"));
            assert_eq!(plant.ends(0, &format!("csv import plant {object} parameters out.csv")).1, "0 values changed\n");
        }
    }
    assert_eq!(plant.read(MANIFEST), before);
    let file = plant.read("out.csv");
    let starts = [
        "\u{feff}channel,mask,range,value_type,k0,k1,low_limit,high_limit",
        "1,false,4..20 mA,electrical,-1.234,1e-12,off,off",
        "2,false,'-10..10 V,",
    ];
    assert!(file.split("\r\n").zip(starts).all(|(line, start)| line.starts_with(start)), "{file}");
}

#[test]
fn absent_columns_and_empty_cells_keep_their_values() {
    let plant = Plant::with_modules();
    plant.done("set plant AI1 ch1.k0=3 ch1.k1=4 ch1.low_limit=5");
    plant.write("in.csv", "channel,k1,low_limit,colour\n1,,off,red\n2,8\n");
    let preview = plant.done(&format!("{IMPORT} --dry-run"));
    let (changes, messages) = plant.ends(0, IMPORT);
    assert_eq!([preview, changes], ["AI1 ch1.low_limit: 5 -> off\nAI1 ch2.k1: 1 -> 8\n"; 2]);
    assert!(messages.contains("warning: row 1, column colour"), "{messages}");
    let module = plant.json("get plant AI1");
    assert_eq!([&module["ch1.k0"], &module["ch1.k1"], &module["ch2.k1"]], [3, 4, 8]);
}

#[test]
fn semicolons_speak_for_a_decimal_comma() {
    let plant = Plant::with_modules();
    plant.write("in.csv", "channel;k0;k1\n1;1,234;5.678\n");
    let (changes, messages) = plant.ends(0, IMPORT);
    assert_eq!(changes, "AI1 ch1.k0: 0 -> 1.234\nAI1 ch1.k1: 1 -> 5.678\n");
    assert!(messages.contains("warning: row 2, column k1") && !messages.contains("k0"), "{messages}");
}

#[test]
fn every_bad_cell_is_reported_and_nothing_changes() {
    let plant = Plant::with_modules();
    plant.write("in.csv", "channel,k0,range\n1,5,4..20 mA\n\n2,abc,1..5 V\n9,x,\n1,6,\n3,1,5,0..10 V\n");
    let faults = [
        "row 4, column k0: 'abc' is not allowed: expected a number",
        "row 4, column range: '1..5 V' is not allowed: expected one of 4..20 mA,",
        "row 5, column channel: '9' is not allowed: expected a channel from 1 to 8",
        "row 5, column k0: 'x'",
        "row 6, column k0: '6' contradicts row 2",
        "row 7: '0..10 V' stands past the last column",
    ];
    plant.refuses(IMPORT, &faults);
}

#[test]
fn a_file_that_cannot_be_understood_is_refused_with_the_cause() {
    let plant = Plant::with_modules();
    for (content, cause) in [
        ("", "empty"),
        ("1,2,3\n", "whose columns are channel, mask"),
        ("k0,k1\n1,2\n", "needs the column 'channel'"),
        ("channel,k0,K0\n1,2,3\n", "twice"),
        ("channel,k0\n1,\"1,234\"\n", "'1,234' is ambiguous"),
        ("channel;k0;k1\n1;1.234;0,5\n", "'1.234' is ambiguous"),
        ("channel;k0;k1\n1;1,234;0.5\n", "'1,234' is ambiguous"),
        ("channel,k0,note\n1,2,\"open\n2,3,\n", "line 2 opens a quote"),
        ("PK\u{3}\u{4}", "workbook"),
    ] {
        plant.write("in.csv", content);
        plant.refuses(IMPORT, &["in.csv", cause]);
    }
    plant.refuses("csv import plant AI1 parameters none.csv", &["cannot read none.csv"]);
    plant.refuses("csv export plant Power1 parameters out.csv", &["Power1 has no parameters table"]);
    plant.refuses("csv export plant AI1 parameters plant/ferrule.json", &["a project's file"]);
}

#[test]
fn an_import_is_one_undo_step() {
    let mut document = Plant::with_modules().open();
    let module = document.project().find(document.project().active_controller(), "AI1").unwrap();
    let read = |document: &ferrule_project_format::Document| {
        ferrule_interchange::import(
            document.project(),
            module,
            Table::Parameters,
            CLEAN.as_bytes(),
            &ReadOptions::default(),
        )
        .unwrap()
    };
    let import = read(&document);
    assert_eq!(import.changes.len(), 9);
    document.apply(&import.edit).unwrap();
    assert_eq!(read(&document).changes, []);
    document.undo();
    assert_eq!(read(&document).changes, import.changes);
}
