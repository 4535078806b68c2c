//! The panel of the simulated field.

use ferrule_project_format::{Document, Edit, Project};

use crate::user::User;

/// Simulates crates that each have these modules.
fn simulate(crates: usize, models: &[&str]) -> User {
    let mut project = Project::new("R500 CU 00 051").unwrap();
    let mut add = |parent: &str, model: &str| {
        let parent = project.find(project.active_controller(), parent).unwrap();
        project.apply(&Edit::AddObject { parent, model: model.into(), name: None, index: None }).unwrap();
    };
    (1..crates).for_each(|_| add("Bus", "R500 Crate"));
    (0..crates).for_each(|number| models.iter().for_each(|model| add(&format!("Crate{number}"), model)));
    let mut user = User::at_start_page();
    Document::create(&user.folder(), project).unwrap();
    user.open_saved();
    user.simulate();
    user
}

#[test]
fn a_temperature_is_typed_in_degrees_and_faults_are_clicked() {
    let mut user = simulate(1, &["R500 AI 08 031"]);
    user.open("Crate0");
    user.click("More of AI1");
    user.fill("Temperature of sim.AI1.ch1", "900\n");
    user.see("from -200 to 850");
    user.fill("Temperature of sim.AI1.ch1", "100\n");
    user.see("LED AI1.ch1: 69.25");
    user.prepare("AI1.ch1.Status", "");
    user.see_exactly("AI1.ch1.Status = 0");
    user.click("sim.AI1.ch1_open");
    user.see_exactly("AI1.ch1.Status = 169");
    user.click("sim.Crate0.offline");
    user.see_exactly("AI1.ch1.Status = 129");
}

#[test]
fn only_rows_in_view_are_drawn_and_the_filter_finds_the_rest() {
    let mut user = simulate(3, &["R500 DI 32 011"; 20]);
    user.see_exactly("sim.DI1.offline");
    assert!(!user.shows("sim.DI60."));
    user.fill("Filter the field", "di60 ch32");
    user.click("sim.DI60.ch32");
    user.see_no("sim.DI1.offline");
    user.prepare("DI60.ch32", "");
    user.see_exactly("DI60.ch32 = TRUE");
    user.fill("Filter the field", "pump");
    user.see("Nothing matches");
}
