//! Changing parameters online.

use crate::user::User;

#[test]
fn a_parameter_is_changed_in_the_controller_marked_and_then_kept() {
    let mut user = User::with_empty_program();
    user.simulate();
    user.open("AI1");
    user.click("Channels");
    user.click("the controller");
    user.fill("K1 of AI1.ch1", "2,5\n");
    user.see("1 CHANGED ONLINE");
    user.see("Differs from the project, which has 1");
    assert_eq!(user.value("K1 of AI1.ch1"), "2.5");
    assert!(!user.shows("Not saved"));

    user.click("the project");
    assert_eq!(user.value("K1 of AI1.ch1"), "1");
    user.see("Differs from the controller, which has 2.5");
    user.click("Keep in the project");
    user.see_no("Differs from");
    user.save();
    assert_eq!(user.saved("AI1", "ch1.k1"), "2.5");

    user.click("Discard");
    user.see_no("CHANGED ONLINE");
    user.see("Differs from the controller, which has 1");
}
