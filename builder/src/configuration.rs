//! Checks of the device tree that no single edit can make, since they depend on several settings.

use ferrule_device_catalog::{MAX_POLL_INTERVAL_MS, Role};
use ferrule_project_format::{Object, ObjectId, Project, Setting};

use crate::modules::{ChannelSettings, conflicts};
use crate::{Finding, tasks};

pub(crate) fn check(project: &Project, controller: ObjectId) -> Vec<Finding> {
    let violations = project.violations(controller).into_iter();
    let help = "change the device tree so that it keeps this rule";
    let mut findings: Vec<_> =
        violations.map(|broken| Finding::error(&project[broken.object], broken.setting, broken.rule, help)).collect();
    for object in project.subtree(controller) {
        match object.device.role {
            Role::Bus => check_bus(project, object, &mut findings),
            Role::Task => check_task(project, object, &mut findings),
            _ => {}
        }
        let channels = (1..=object.device.channel_count()).map(|number| ChannelSettings { project, object, number });
        findings.extend(channels.filter_map(check_channel));
        findings.extend(conflicts(project, object));
    }
    findings
}

fn check_bus(project: &Project, bus: &Object, findings: &mut Vec<Finding>) {
    let setting = |key| Setting::parameter(&bus.device, key);
    let timing = project.bus_timing(bus.id);
    let interval = timing.poll_interval_ms();
    if interval > MAX_POLL_INTERVAL_MS {
        let message = format!("the poll interval is {interval} ms, but may not exceed {MAX_POLL_INTERVAL_MS} ms");
        let help = "shorten bus_cycle_ms or raise crates_per_cycle";
        findings.push(Finding::error(bus, setting("poll_interval_ms"), message, help));
    }
    if timing.crates_per_cycle > timing.crates {
        let message =
            format!("{} crates are polled in a cycle, but the bus has {}", timing.crates_per_cycle, timing.crates);
        findings.push(Finding::warning(bus, setting("crates_per_cycle"), message, "set it to 0 to poll all crates"));
    }
    for key in ["master_timeout_ms", "module_timeout_ms"] {
        let timeout = project.get(bus.id, key).and_then(|value| value.as_integer());
        if let Some(timeout) = timeout.filter(|timeout| *timeout <= interval.into()) {
            let message =
                format!("the timeout of {timeout} ms runs out between two polls, which are {interval} ms apart");
            findings.push(Finding::warning(bus, setting(key), message, "raise it, or turn auto_timeouts on"));
        }
    }
}

fn check_task(project: &Project, task: &Object, findings: &mut Vec<Finding>) {
    let setting = |key| Setting::parameter(&task.device, key);
    if tasks::programs(project, task).is_empty() {
        findings.push(Finding::warning(
            task,
            setting("programs"),
            "the task calls no program",
            "name one, such as PLC_PRG",
        ));
    }
    if tasks::task(project, task).priority < 2 {
        let message = "priorities 0 and 1 are meant for the bus and for redundancy";
        findings.push(Finding::warning(task, setting("priority"), message, "choose one from 2 to 15"));
    }
}

fn check_channel(channel: ChannelSettings) -> Option<Finding> {
    let limits = (channel.real("low_limit"), channel.real("high_limit"));
    if let (Some(low), Some(high)) = limits
        && low > high
    {
        let message = format!("the low limit {low} is above the high limit {high}, so every value would be rejected");
        return Some(Finding::error(channel.object, channel.setting("low_limit"), message, "swap the two limits"));
    }
    let is_scaled =
        ["k0", "k1"].into_iter().filter_map(|key| channel.setting(key)).any(|k| channel.object.is_changed(k));
    let reported =
        channel.text("value_type").filter(|kind| kind != "engineering" && is_scaled && limits == (None, None))?;
    let message = format!("K0 and K1 have no effect, since the program gets the {reported} value");
    Some(Finding::warning(channel.object, channel.setting("value_type"), message, "set value_type to engineering"))
}
