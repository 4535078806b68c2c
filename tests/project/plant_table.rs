//! Tables that cover a whole crate, bus or controller, and the reports.

use ferrule_interchange::Table::{Io, Parameters};
use ferrule_project_format::Edit;

use crate::plant::Plant;
use crate::tables::Tables;

#[test]
fn one_sheet_fills_a_plant() {
    let mut plant = Tables::with_modules();
    let file = "Устройство;Канал;Маскирование;K1;debounce_ms;interval_ms\nMainTask;;;;;20\ndi1;32;да;;5\nAI1;2;;6,25\n";
    let expected = [
        "MainTask interval_ms: 10 -> 20",
        "DI1 ch32.mask: false -> true",
        "DI1 ch32.debounce_ms: 0 -> 5",
        "AI1 ch2.k1: 1 -> 6.25",
    ];
    let changes = plant.import("PLC", Parameters, file).unwrap();
    assert!(changes.len() == 4 && expected.iter().all(|change| changes.contains(&(*change).into())), "{changes:?}");

    let exported = plant.export("PLC", Parameters);
    assert!(exported.starts_with("\u{feff}device,channel,mask,"), "{exported}");
    assert_eq!(Tables::with_modules().import("PLC", Parameters, exported).unwrap(), changes);
}

#[test]
fn rows_that_fit_no_device_are_all_reported() {
    let file = "device,channel,k0,address\nAI7,1,1\nDI1,1,1\nAI1,,1\nCrate0,1,,2\nMainTask,,,\n";
    let faults = [
        "row 2, column device: 'AI7'",
        "row 3, column k0: '1' is not allowed: DI1 has no such parameter",
        "row 4, column channel",
        "row 5, column channel",
        "row 6, column device: 'MainTask'",
    ];
    let plant = Tables::with_modules();
    plant.refuses("Bus", Parameters, file, &faults);
    plant.refuses("Bus", Parameters, "channel,k0\n1,2\n", &["needs the column 'device'"]);
}

#[test]
fn a_file_of_only_the_objects_own_parameters_needs_no_device() {
    let file = "master_timeout_ms,auto_timeouts,bus_cycle_ms\n300,false,2\n";
    let mut plant = Tables::with_modules();
    plant.import("Bus", Parameters, file).unwrap();
    assert_eq!(plant.0.get(plant.id("Bus"), "master_timeout_ms").unwrap().to_string(), "300");
}

#[test]
fn crates_can_swap_their_addresses() {
    let mut plant = Tables::with_modules();
    plant.add("Bus", "R500 Crate");
    plant.add("Bus", "R500 Crate");
    let changes = plant.import("Bus", Parameters, "device,address\nCrate1,2\nCrate2,1\n").unwrap();
    assert_eq!(changes, ["Crate1 address: 1 -> 2", "Crate2 address: 2 -> 1"]);
    plant.refuses("Bus", Parameters, "device,address\nCrate1,1\n", &["row 2, column address", "Crate2 already has"]);
}

#[test]
fn what_is_changed_in_a_module_of_an_assembly_is_changed_in_the_assembly() {
    let mut plant = Tables::with_modules();
    plant.0.apply(&Edit::MakeAssembly { module: plant.id("AI1"), size: 3 }).unwrap();
    let assembly = plant.0[plant.0.assembly_of(plant.id("AI1")).unwrap()].name.clone();
    assert_eq!(plant.import("AI2", Parameters, "channel,k0\n1,5\n").unwrap(), [format!("{assembly} ch1.k0: 0 -> 5")]);
    plant.refuses("PLC", Parameters, "device,channel,k0\nAI1,1,6\nAI3,1,7\n", &["'7' contradicts row 2"]);
    assert!(!plant.export("PLC", Parameters).contains("AI2,1,"));
}

#[test]
fn headers_are_read_as_the_manual_prints_them() {
    let mut plant = Tables::with_modules();
    plant.add("Crate0", "R500 AO 08 031");
    let file = "\tМаскирование\tK0\tK1\tТаймаут ПАЗ (мс)\tПредустановленное значение ПАЗ (эл.вел.)\tСтратегия ПАЗ\tТип канала\n\
        2\tнет\t0\t1\t500\t4,5\tПредустановленное\t4..20 mA\n";
    let changes = plant.import("AO1", Parameters, file).unwrap().join("\n");
    assert!(["ch2.", "-> 500", "-> 4.5", "-> 4..20 mA"].iter().all(|part| changes.contains(part)), "{changes}");
    // Seconds are not milliseconds.
    assert_eq!(plant.import("AO1", Parameters, "Канал;Таймаут ПАЗ (с)\n1;2\n").unwrap(), [""; 0]);
}

#[test]
fn two_inputs_cannot_be_imported_onto_one_variable() {
    let mut plant = Tables::with_modules();
    let file = |rows: &str| format!("Variable,Channel,Device,Address\n{rows}");
    plant.refuses(
        "PLC",
        Io,
        file("GVL.a,ch1,DI1\n\ngvl.A,ch2,DI1\n"),
        &["row 4, column Variable", "DI1.ch1, in row 2"],
    );
    plant.refuses("PLC", Io, file("GVL.w,ch1.Status,AI1\nGVL.w.3,ch2,DI1\n"), &["row 3", "AI1.ch1.Status, in row 2"]);
    assert_eq!(
        plant.import("PLC", Io, file("GVL.a,ch1,DI1,%IX90.0\nGVL.a,ch1,DO1\nGVL.a,ch2,DO1\n")).unwrap().len(),
        3
    );
    plant.refuses("PLC", Io, file("GVL.a,ch2,DI1\n"), &["DI1.ch1, which this file leaves as it is"]);
    assert_eq!(plant.import("PLC", Io, file("GVL.a,ch2,DI1\n ,ch1,DI1\n")).unwrap().len(), 2);
    // A pair that `ferrule set` has made does not stop the project's own export.
    plant.set("DI1", "io.ch9", "GVL.a");
    assert_eq!(plant.import("PLC", Io, plant.export("PLC", Io)).unwrap(), [""; 0]);
}

#[test]
fn the_io_list_has_every_channel_with_its_place() {
    let plant = Plant::with_modules();
    plant.done("set plant AI1 io.ch2=GVL.level io.ch2.unit=m 'io.ch2.description=<b>Tank & pit' ch2.mask=true");
    let list = plant.done("report plant io-list -");
    assert_eq!(list.lines().count(), 1 + 32 + 32 + 8 + 8);
    let row = ",AI1,R500 AI 08 041,ch2.Value,input,REAL,4..20 mA,%ID4,GVL.level,m,<b>Tank & pit,masked";
    assert!(list.lines().any(|line| line.starts_with("Crate0,") && line.ends_with(row)), "{list}");
    plant.done("report plant io-list io.html");
    assert!(plant.read("io.html").contains("<td>GVL.level</td><td>m</td><td>&lt;b&gt;Tank &amp; pit</td>"));
    assert!(plant.read("io.html").contains("<tr><td>AI1</td><td>ch1.Value</td>"));
    plant.refuses("report plant io-list io.pdf", &[".html, .xlsx or .csv"]);
}

#[test]
fn the_bill_of_materials_counts_what_is_to_be_ordered() {
    let mut plant = Tables::with_modules();
    plant.0.apply(&Edit::MakeAssembly { module: plant.id("AI1"), size: 3 }).unwrap();
    ["R500 DA 03 011", "R500 DA 03 011 Encoder"].into_iter().for_each(|model| plant.add("Crate0", model));
    plant.set("DI1", "disabled", "true");
    let report = ferrule_interchange::Report::Materials;
    let file = report.write(&plant.0, plant.id("PLC"), "", "bom.csv".as_ref(), ferrule_interchange::Separator::Tab);
    let file = String::from_utf8(file.unwrap()).unwrap();
    let counts: Vec<_> =
        file.lines().map(|line| line.split('\t').collect::<Vec<_>>()).map(|it| [it[0], it[2], it[3]]).collect();
    for part in [
        ["R500 AI 08 041", "3", "0"],
        ["R500 CU 00 051", "1", "0"],
        ["R500 DA 03 011", "2", "0"],
        ["R500 DI 32 011", "1", "1"],
    ] {
        assert!(counts.contains(&part), "{part:?} in\n{file}");
    }
    assert!(["RegulBus", "Task", "Assembly", "CU 00 xxx", "Encoder"].iter().all(|word| !file.contains(word)), "{file}");
}
