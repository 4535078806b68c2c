//! Changing parameters online.

use ferrule_runtime_link::Request;
use serde_json::json;

use crate::rig::Rig;

#[test]
fn tuned_parameters_work_at_once_are_listed_and_end_with_a_reset() {
    let rig = Rig::with_modules("PROGRAM PLC_PRG END_PROGRAM").running();
    let stored = || std::fs::read(rig.path("plant/ferrule.json")).unwrap();
    let before = stored();
    rig.online("write sim.AI1.ch1=12").done();
    rig.online("tune plant AI1 ch1.value_type=engineering ch1.k1=2").done();
    rig.online("tune plant ai1 ch1.k0=1 ch2.k0=0").done();
    assert_eq!(rig.read("AI1.ch1.Value"), json!([25.0]));
    rig.online("tune plant AI1 ch1.k1=1").done();
    let tuned = |key, value| json!({"object": "AI1", "key": key, "value": value});
    assert_eq!(rig.status()["tuned"], json!([tuned("ch1.value_type", "engineering"), tuned("ch1.k0", "1")]));

    rig.online("tune plant AI1 ch1.low_limit=5 ch1.high_limit=4").refused("above the high limit");
    rig.online("tune plant AI1 ch1.k0=5 ch1.k1=x").refused("'x' is not allowed");
    rig.online("tune plant AI1 io.ch1=PLC_PRG.x").refused("cannot be changed online");
    rig.online("tune plant Crate0 address=4").refused("cannot be changed online");
    rig.online("tune plant MainTask interval_ms=4").refused("cannot be changed online");
    assert_eq!(rig.read("AI1.ch1.Value"), json!([13.0]));
    assert_eq!(stored(), before);

    rig.online("untune").done();
    assert_eq!((rig.read("AI1.ch1.Value"), &rig.status()["tuned"]), (json!([12.0]), &json!([])));
    rig.online("tune plant Bus master_timeout_ms=99 auto_timeouts=false").done();
    rig.online("tune plant DI1 ch1.invert=true").done();
    assert_eq!(rig.read("DI1.ch1"), json!([true]));
    rig.online("reset warm").done();
    assert_eq!((rig.read("DI1.ch1"), &rig.status()["tuned"]), (json!([false]), &json!([])));
}

#[test]
fn settings_made_for_another_application_or_state_are_refused() {
    let rig = Rig::with_modules("PROGRAM PLC_PRG END_PROGRAM").running();
    rig.online("tune plant DI1 ch1.invert=true").done();
    let client = rig.client();
    let application = client.status().unwrap().application.unwrap().fingerprint;
    let stale = Request::Tune { application, before: Vec::new(), after: Vec::new(), settings: Vec::new() };
    assert!(client.send(stale).wait().unwrap_err().to_string().contains("changed meanwhile"));
    rig.ferrule("set plant AI1 ch3.mask=true").done();
    rig.online("tune plant DI1 ch2.invert=true").refused("download it first");
}
