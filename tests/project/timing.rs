//! The bus's timing under each type of CPU.

use serde_json::json;

use crate::plant::Plant;

fn timing(plant: &Plant) -> serde_json::Value {
    let bus = plant.json("get plant Bus");
    json!(["bus_cycle_ms", "poll_interval_ms", "master_timeout_ms", "response_time_ms"].map(|key| bus[key].clone()))
}

#[test]
fn a_type_two_cpu_runs_its_bus_in_steps_of_five() {
    let plant = Plant::empty();
    plant.done("new plant --cpu 'R200 CU 00 031'");
    plant.done("add plant Bus 'R500 Crate'");
    assert_eq!(timing(&plant), json!([5, 10, 47, 50]));
    plant.refuses("set plant Bus bus_cycle_ms=7", &["multiples of 5 ms"]);
    plant.refuses("set plant Bus bus_cycle_ms=1", &["multiples of 5 ms"]);
    plant.done("set plant Crate1 disabled=true");
    assert_eq!(timing(&plant), json!([5, 5, 32, 30]));
    plant.refuses("set plant Crate0 disabled=true", &["holds the CPU"]);
}

#[test]
fn a_type_three_cpu_has_timeouts_of_twenty_or_the_shortest_task() {
    let plant = Plant::empty();
    plant.done("new plant --cpu 'R500 CU 00 161'");
    (0..3).for_each(|_| drop(plant.done("add plant Bus 'R500 Crate'")));
    assert_eq!(timing(&plant), json!([1, 1, 20, 14]));
    plant.done("set plant MainTask interval_ms=35.5");
    assert_eq!(timing(&plant), json!([1, 1, 36, 39.5]));
}

#[test]
fn the_response_time_takes_the_slowest_task_and_the_module_times_that_are_known() {
    let plant = Plant::with_modules();
    plant.done("add plant Application Task --name Slow");
    plant.done("set plant Slow interval_ms=100");
    plant.done("set plant Bus bus_cycle_ms=3");
    assert_eq!(timing(&plant), json!([3, 3, 26, 112]));
    // This module converts in 10 ms, and makes the bus run at 1 ms.
    plant.done("add plant Crate0 'R500 AI 08 242'");
    assert_eq!(timing(&plant), json!([3, 1, 20, 114]));
    assert!(plant.ends(0, "check plant").1.contains("bus_cycle_ms counts as 1, since AI2 (R500 AI 08 242)"));
    plant.done("set plant Slow disabled=true");
    assert_eq!(timing(&plant), json!([3, 1, 20, 24]));
    plant.done("set plant MainTask disabled=true");
    assert!(plant.ends(1, "check plant").1.contains("no task is enabled"));
}
