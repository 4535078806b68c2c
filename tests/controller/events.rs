//! The timestamps of discrete inputs, and their faults.

use ferrule_project_format::Edit;
use serde_json::json;

use crate::bench::Bench;
use crate::rig::{Rig, eventually};

const DI: &str = "R500 DI 32 011";

fn handler(first: &str) -> String {
    format!(
        "FUNCTION_BLOCK Journal IMPLEMENTS IDiEventsHandler
         VAR_OUTPUT text : STRING(200); from_second : INT; END_VAR
         METHOD callbackDigitalEvent
         VAR_INPUT pNode : POINTER TO PsRegulBus_OS.PsSysDhub.DeviceNode; event : PsRegulBus_OS.DigitalEvent; END_VAR
         text := CONCAT(CONCAT(text, pNode^.Name), CONCAT('.', TO_STRING(event.usiChannel)));
         text := CONCAT(text, SEL(event.xValue, '- ', '+ '));
         IF pNode = ADR(DI2) THEN from_second := from_second + 1; END_IF
         END_METHOD
         END_FUNCTION_BLOCK
         PROGRAM PLC_PRG VAR {first} journal : Journal; registered : BOOL; seen : STRING(200); END_VAR
         IF NOT registered THEN Bus.regulbus_events.RegisterDiEventsHandler(journal); registered := TRUE; END_IF
         seen := journal.text;
         END_PROGRAM"
    )
}

#[test]
fn an_archive_keeps_the_last_ten_changes_until_it_is_cleared() {
    let program = "PROGRAM PLC_PRG VAR take : BOOL; ch, e, taken : INT; END_VAR
        IF take THEN FOR ch := 0 TO 31 DO
            FOR e := 0 TO DI1.Events[ch].Count + DI2.Events[ch].Count - 1 DO taken := taken + 1; END_FOR
            DI1.Events[ch].Clear(); DI2.Events[ch].Clear();
        END_FOR END_IF END_PROGRAM";
    let bench = Bench::with(&[DI, DI]).program(program);
    let mut plc = bench.set("DI1", "ch2.timestamp=true, ch3.timestamp=true, ch3.mask=true").start();
    for scan in 0..13 {
        let level = scan % 2 == 0;
        plc.write(&format!("sim.DI1.ch1={level} sim.DI1.ch2={level} sim.DI1.ch3={level} sim.DI2.ch2={level}")).scan(1);
    }
    let counts = "DI1.Events[0].Count DI1.Events[1].Count DI1.Events[2].Count DI2.Events[1].Count PLC_PRG.taken";
    assert_eq!(plc.read(counts), json!([0, 10, 0, 0, 0]));
    let ends = "DI1.Events[1].E[0].xValue DI1.Events[1].E[0].uliTS DI1.Events[1].E[9].xValue DI1.Events[1].E[9].uliTS";
    assert_eq!(plc.read(ends), json!([false, 30_000_000, true, 120_000_000]));
    assert_eq!(plc.after("PLC_PRG.take=TRUE", counts), json!([0, 0, 0, 0, 10]));
    assert_eq!(plc.read("DI2.Name Crate0.Name"), json!(["DI2", "Crate0"]));
}

#[test]
fn an_event_has_the_time_at_which_a_debounced_change_began_and_the_inverted_value() {
    let mut plc = Bench::with(&[DI]).set("DI1", "ch1.timestamp=true, ch1.invert=true, ch1.debounce_ms=30").start();
    plc.scan(2).write("sim.DI1.ch1=TRUE").scan(2).write("sim.DI1.ch1=FALSE").scan(1).write("sim.DI1.ch1=TRUE").scan(9);
    let event = "DI1.Events[0].Count DI1.Events[0].E[0].xValue DI1.Events[0].E[0].uliTS";
    assert_eq!(plc.read(event), json!([1, false, 50_000_000]));
}

#[test]
fn a_handler_is_called_before_the_scan_that_sees_the_change() {
    let bench = Bench::with(&[DI, DI]).program(&handler("")).set("DI1", "ch1.timestamp=true, ch32.timestamp=true");
    let bench = bench.set("DI2", "ch5.timestamp=true");
    assert_eq!(bench.messages(), "");
    let mut plc = bench.start();
    assert_eq!(plc.write("sim.DI1.ch1=TRUE").scan(2).read("PLC_PRG.seen"), json!(["DI1.0+ "]));
    let writes = "sim.DI2.ch5=TRUE sim.DI2.ch6=TRUE sim.DI1.ch32=TRUE sim.DI1.ch1=FALSE";
    let seen = json!(["DI1.0+ DI1.0- DI1.31+ DI2.4+ ", 1]);
    assert_eq!(plc.after(writes, "PLC_PRG.seen PLC_PRG.journal.from_second"), seen);
    assert_eq!(plc.scan(3).read("PLC_PRG.seen PLC_PRG.journal.from_second"), seen);
}

#[test]
fn events_wait_in_a_stop_outlast_an_online_change_and_have_the_time_of_day() {
    let rig = Rig::with_modules(&handler(""));
    crate::rig::Outcome::of(rig.command("add plant Crate0").arg(DI)).done();
    rig.ferrule("set plant DI2 ch1.timestamp=true").done();
    let rig = rig.running();
    rig.online("stop").done();
    rig.online("write sim.DI2.ch1=TRUE").done();
    rig.edit(&handler("added : ARRAY[1..100] OF INT := [1];"));
    rig.ferrule("set plant DI1 ch1.timestamp=true").done();
    rig.online("download plant --online-change").done();
    rig.online("write sim.DI1.ch1=TRUE").done();
    rig.online("start").done();
    let seen = json!(["DI2.0+ DI1.0+ ", 1]);
    eventually(|| (rig.read("PLC_PRG.seen PLC_PRG.journal.from_second") == seen).then_some(()));
    let now = std::time::UNIX_EPOCH.elapsed().unwrap().as_secs() as i64;
    assert!((rig.number("DI2.Events[0].E[0].uliTS") / 1_000_000_000 - now).abs() < 3600);

    rig.ferrule("set plant DI1 ch1.timestamp=false").done();
    rig.ferrule("set plant DI2 ch1.timestamp=false").done();
    rig.online("download plant --online-change").done();
    assert_eq!(rig.read("DI1.Events[0].Count DI2.Events[0].Count"), json!([0, 0]));

    rig.ferrule("set plant DI2 ch1.timestamp=true").done();
    rig.online("download plant").done();
    assert_eq!(rig.read("DI2.ch1 DI2.Events[0].Count"), json!([true, 0]), "a download changes no input");
}

#[test]
fn an_open_wire_reads_as_off_and_a_namur_input_tells_of_it() {
    let mut plc = Bench::with(&[DI, "R500 DI 16 032"]).set("DI2", "ch4.mask=true").start();
    let faults =
        "sim.DI1.ch1=TRUE sim.DI1.ch1_open=TRUE sim.DI2.ch2=TRUE sim.DI2.ch2_open=TRUE sim.DI2.ch16_short=TRUE";
    let seen = plc.write("sim.DI2.ch4_open=TRUE").after(faults, "DI1.ch1 DI2.ch2 DI2.ch16 DI2.Open DI2.Short");
    assert_eq!(seen, json!([false, false, true, 0b10, 0x8000]));
}

#[test]
fn a_unit_test_gets_its_events_and_a_full_queue_counts_what_it_loses() {
    let test = "{attribute 'test'} PROGRAM Delivered
        PLC_PRG();
        IF sim.DI2.ch1 THEN ASSERT_EQUAL('DI2.0+ ', PLC_PRG.seen); TEST_DONE(); END_IF
        sim.DI2.ch1 := TRUE;
        END_PROGRAM";
    let bench = Bench::with(&[DI, DI]).program(&format!("{}\n{test}", handler(""))).set("DI2", "ch1.timestamp=true");
    let mut bench = bench.add("Application", "Task").set("Task1", "programs=Delivered, interval_ms=1");
    bench.ferrule("test plant").done();

    let blinking = "PROGRAM Delivered sim.DI2.ch1 := NOT sim.DI2.ch1; END_PROGRAM";
    let mut plc = bench.program(&format!("{}\n{blinking}", handler(""))).set("MainTask", "interval_ms=100").start();
    assert_eq!(plc.scan(2).read("PLC_PRG.journal.from_second Bus.regulbus_events.LostEvents"), json!([64, 36]));
}

#[test]
fn the_older_bus_has_archives_but_no_handlers() {
    let bench = Bench::with(&[DI]).set("DI1", "ch1.timestamp=true");
    let object = bench.id("Bus");
    let mut plc = bench.edit(Edit::UpdateDevice { object, model: "RegulBus".into() }).start();
    assert_eq!(plc.after("sim.DI1.ch1=TRUE", "DI1.Events[0].Count"), json!([1]));
    assert!(plc.0.read("Bus.regulbus_events").is_err());
}
