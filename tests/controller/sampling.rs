//! Analog inputs that hand over every sample.

use serde_json::json;

use crate::rig::Rig;
use crate::temperature::{module, near};

/// 5 mA is the code 13107, and 10 mA twice that.
const READER: &str = "
    FUNCTION_BLOCK Handler IMPLEMENTS IAiEventsHandler
    VAR_OUTPUT samples : DINT; last : PsRegulBus_OS.FcmData; END_VAR
    METHOD callbackFcmData
    VAR_INPUT pNode : POINTER TO PsRegulBus_OS.PsSysDhub.DeviceNode; data : PsRegulBus_OS.FcmData; END_VAR
    IF data.usiChannel = 0 THEN samples := samples + data.uiSamplesCount; last := data; END_IF
    END_METHOD
    END_FUNCTION_BLOCK
    PROGRAM PLC_PRG
    VAR
        h : Handler; data : PsIoDrvRegulBus.PsRegulBusCore.TFcmChannelData;
        scan, from, buffers : DINT; first : ULINT; overflowed : BOOL; most : DINT := GVL_FCM.MAX_SAMPLES_NUM;
    END_VAR
    Bus.regulbus_events.RegisterAiEventsHandler(h);
    scan := scan + 1;
    overflowed := M.channelsData[0].IsOverflowed;
    WHILE scan >= from AND NOT M.channelsData[0].IsEmpty DO
        IF M.channelsData[0].Get(data) THEN buffers := buffers + 1; END_IF
        IF buffers = 1 THEN first := data.TimeStamp; END_IF
    END_WHILE
    sim.M.ch1 := 10;
    END_PROGRAM";

fn sampler(settings: &str) -> Rig {
    module("R500 AI 08 242", settings, READER)
}

#[test]
fn a_buffer_of_every_10_ms_reaches_the_queue_and_the_handler() {
    let rig = sampler("sampling_khz=4");
    let names = "PLC_PRG.buffers PLC_PRG.h.samples PLC_PRG.data.samplesCount PLC_PRG.data.samplesData[39] \
                 PLC_PRG.data.TimeStamp PLC_PRG.h.last.uliTs PLC_PRG.most M.ch1.Value";
    for scans in ["--cycles 11", "--cycles 2 --interval 100ms", "--cycles 35 --interval 3ms"] {
        let seen = rig.run(&format!("--set sim.M.ch1=5 {scans}"), names);
        assert_eq!(seen, json!([10, 400, 40, 26214, 90_000_000, 90_000_000, 100, 10.0]), "{scans}");
    }
}

#[test]
fn a_queue_that_is_not_read_loses_its_oldest_buffers() {
    let rig = sampler("");
    let read_at = |scan: u32| {
        rig.run(
            &format!("--set PLC_PRG.from={scan} --cycles {scan}"),
            "PLC_PRG.overflowed PLC_PRG.buffers PLC_PRG.first",
        )
    };
    assert_eq!([read_at(101), read_at(104)], [json!([false, 100, 0]), json!([true, 100, 30_000_000])]);
}

#[test]
fn samples_pass_the_filter_and_the_value_is_their_mean() {
    let rig = sampler("ch1.filter_order=2 ch1.filter_k1=0.5 ch1.filter_k2=0.5 ch2.filter=high");
    let names = "PLC_PRG.data.samplesData[0] PLC_PRG.data.samplesData[1] M.ch1.Value M.ch2.Value M.ch2.Status";
    near(rig.run("--set sim.M.ch1=5 --set sim.M.ch2=4 --cycles 2", names), &[19661.0, 26214.0, 9.75, 4.0, 0.0], 0.0);
}
