//! The `io` table, as the mapping file of CODESYS.

use ferrule_interchange::Encoding;

use crate::plant::{MANIFEST, Plant};

const HEAD: &str = "//CoDeSys Mapping Export V1.2\r\n\
    //Mapped variable,//Parameter name @ counter in device,//Unit,//Description,//IEC address,//Device name\r\n//";

#[test]
fn export_lists_every_channel_below_the_object_with_its_address() {
    let plant = Plant::with_modules();
    plant.done("set plant AI1 io.ch2=GVL.level io.ch2.unit=m 'io.ch2.description=Tank, north'");
    plant.done("csv export plant PLC io out.csv");
    let file = plant.read("out.csv");
    assert!(file.starts_with(&format!("\u{feff}{HEAD}")));
    let document = plant.open();
    let objects = document.project().subtree(document.project().active_controller());
    assert_eq!(file.lines().count(), 3 + objects.map(|object| object.device.points.len()).sum::<usize>());
    for row in [
        ",ch1,,,%IX0.0,DI1",
        ",ch11,,,%QX1.2,DO1",
        "GVL.level,ch2.Value,m,\"Tank, north\",%ID4,AI1",
        ",ch2.Status,,,%IB20,AI1",
        ",ch2,,,%QD3,AO1",
        ",HwError,,,%IX80.0,Crate0",
    ] {
        assert!(file.lines().any(|line| line == row), "{row} in\n{file}");
    }
}

#[test]
fn rows_match_by_device_and_channel_and_a_space_clears() {
    let plant = Plant::with_modules();
    plant.done("set plant DI1 io.ch1=GVL.kept io.ch2=GVL.cleared io.ch2.unit=kept");
    let rows = "remark\n,ch1,,,,DI1\n ,ch2,,,,DI1\nApplication.GVL.run,Канал 3,,Насос работает,%IX64.2,di1\n\
        GVL.a,Value@2,м,,,AI1\nGVL.b,CH2.status,,,,AI1\nGVL.c,HwError,,,,Crate0\n";
    plant.write("in.csv", Encoding::Windows1251.encode(&format!("{HEAD}{rows}").replace(',', ";")));
    let changes = plant.done("csv import plant Bus io in.csv");
    let expected = [
        "Crate0 io.HwError: (empty) -> GVL.c",
        "DI1 io.ch2: GVL.cleared -> (empty)",
        "DI1 io.ch3: (empty) -> GVL.run",
        "DI1 io.ch3.description: (empty) -> Насос работает",
        "AI1 io.ch2.Value: (empty) -> GVL.a",
        "AI1 io.ch2.Value.unit: (empty) -> м",
        "AI1 io.ch2.Status: (empty) -> GVL.b",
    ];
    assert_eq!(changes.lines().collect::<Vec<_>>(), expected);
}

#[test]
fn text_never_becomes_a_formula_and_comes_back_unchanged() {
    let plant = Plant::with_modules();
    let blank = plant.read(MANIFEST);
    let texts =
        ["=SUM(A1)", "+24 V", "-K1", "@x", "'=quoted", "'plain", "-5", "say \"hi\"; twice", "two\nlines", "// x"];
    for (channel, text) in (1..).zip(texts) {
        let status = plant.command("set plant DI1").arg(format!("io.ch{channel}.description={text}")).status();
        assert!(status.unwrap().success());
    }
    let described = plant.read(MANIFEST);
    plant.done("csv export plant DI1 io out.csv");
    for cell in [",'=SUM(A1),", ",'+24 V,", ",'-K1,", ",'@x,", ",-5,"] {
        assert!(plant.read("out.csv").contains(cell), "{cell}");
    }
    plant.write(MANIFEST, blank);
    plant.done("csv import plant DI1 io out.csv");
    assert_eq!(plant.read(MANIFEST), described);
}

#[test]
fn a_description_in_the_first_column_is_not_taken_for_a_remark() {
    let plant = Plant::with_modules();
    plant.write("in.csv", "Description,Channel\n// A remark\n# 2 pump,ch1\n");
    assert_eq!(plant.done("csv import plant DI1 io in.csv"), "DI1 io.ch1.description: (empty) -> # 2 pump\n");
}

#[test]
fn the_encoding_can_be_named() {
    let plant = Plant::with_modules();
    plant.write("in.csv", Encoding::Windows1252.encode("Channel,Description\nch1,é\n"));
    plant.done("csv import plant DI1 io in.csv --encoding cp1252");
    assert_eq!(plant.json("get plant DI1")["io.ch1.description"], "é");
}

#[test]
fn unknown_devices_channels_and_variables_are_all_reported() {
    let plant = Plant::with_modules();
    plant
        .write("in.csv", format!("{HEAD}\nGVL.ok,ch1,,,,DI1\nGVL.x,ch33,,,,DI1\nGVL.x,ch1,,,,DI7\n1 + 1,ch2,,,,DI1\n"));
    let faults = [
        "row 5, column Parameter name",
        "ch1 to ch32",
        "row 6, column Device name: 'DI7'",
        "row 7, column Mapped variable",
    ];
    plant.refuses("csv import plant Crate0 io in.csv", &faults);
}

#[test]
fn a_line_that_a_spreadsheet_took_for_one_cell_is_read() {
    let plant = Plant::with_modules();
    let rows = "remark\r\n\"GVL.level,ch2.Value,m,\"\"Tank, north\"\",%ID4,AI1\"\r\nGVL.run,ch1,,Pump,%IX0.0,DI1\r\n";
    plant.write("in.csv", format!("{HEAD}{rows}"));
    plant.done("csv import plant PLC io in.csv");
    let module = plant.json("get plant AI1");
    assert_eq!([&module["io.ch2.Value"], &module["io.ch2.Value.description"]], ["GVL.level", "Tank, north"]);
    assert_eq!(plant.json("get plant DI1")["io.ch1"], "GVL.run");
}
