//! Checks of the device tree that no single edit can make, since they depend on several settings.

use ferrule_device_catalog::{MAX_POLL_INTERVAL_MS, Role, Value};
use ferrule_project_format::{Object, ObjectId, Project, Setting};
use ferrule_translation::tr;

use crate::modules::{ChannelSettings, conflicts};
use crate::{Finding, tasks};

pub(crate) fn check(project: &Project, controller: ObjectId) -> Vec<Finding> {
    let violations = project.violations(controller).into_iter();
    let help = tr!("change the device tree so that it keeps this rule");
    let mut findings: Vec<_> =
        violations.map(|broken| Finding::error(&project[broken.object], broken.setting, broken.rule, help)).collect();
    for object in project.in_service(controller) {
        match object.device.role {
            Role::Application => check_application(project, object, &mut findings),
            Role::Assembly => check_assembly(project, object, &mut findings),
            Role::Bus => check_bus(project, object, &mut findings),
            Role::Task => check_task(project, object, &mut findings),
            _ => {}
        }
        let channels = (1..=object.device.channel_count()).map(|number| ChannelSettings { project, object, number });
        // A module of an assembly would only repeat the assembly's faults.
        if project.assembly_of(object.id).is_none() {
            findings.extend(channels.filter_map(check_channel));
        }
        findings.extend(conflicts(project, object));
    }
    findings
}

fn check_bus(project: &Project, bus: &Object, findings: &mut Vec<Finding>) {
    let setting = |key| Setting::parameter(&bus.device, key);
    let timing = project.bus_timing(bus.id);
    let interval = timing.poll_interval_ms();
    if interval > MAX_POLL_INTERVAL_MS {
        let message = tr!("the poll interval is {interval} ms, but may not exceed {MAX_POLL_INTERVAL_MS} ms");
        let help = tr!("shorten bus_cycle_ms or raise crates_per_cycle");
        findings.push(Finding::error(bus, setting("poll_interval_ms"), message, help));
    }
    check_demands(project, bus, findings);
    check_cpus(project, bus, findings);
    if timing.crates_per_cycle > timing.crates && timing.master.bytes_per_ms.is_none() {
        let message =
            tr!("{} crates are polled in a cycle, but the bus has {}", timing.crates_per_cycle, timing.crates);
        findings.push(Finding::warning(
            bus,
            setting("crates_per_cycle"),
            message,
            tr!("set it to 0 to poll all crates"),
        ));
    }
    for key in ["master_timeout_ms", "module_timeout_ms"] {
        let timeout = project.get(bus.id, key).and_then(|value| value.as_integer());
        if let Some(timeout) = timeout.filter(|timeout| *timeout <= interval.into()) {
            let message = tr!("the timeout of {timeout} ms runs out between two polls, which are {interval} ms apart");
            findings.push(Finding::warning(bus, setting(key), message, tr!("raise it, or turn auto_timeouts on")));
        }
    }
}

fn check_demands(project: &Project, bus: &Object, findings: &mut Vec<Finding>) {
    let demanding = project.in_service(bus.id).find_map(|module| Some((module, module.device.bus_demands?)));
    let Some((module, demands)) = demanding else { return };
    for (key, demanded) in [("bus_cycle_ms", demands.bus_cycle_ms), ("crates_per_cycle", demands.crates_per_cycle)] {
        let setting = Setting::parameter(&bus.device, key).filter(|setting| project.applies(bus.id, *setting));
        if setting.is_some_and(|setting| project.value(bus.id, setting) != Value::Integer(demanded.into())) {
            let message = tr!("{key} counts as {demanded}, since {} ({}) needs that", module.name, module.device.model);
            findings.push(Finding::warning(bus, setting, message, tr!("set it to {demanded}")));
        }
    }
}

fn check_cpus(project: &Project, bus: &Object, findings: &mut Vec<Finding>) {
    const KEY: &str = "bus_number";
    let cpus: Vec<&Object> = project.subtree(bus.id).filter(|object| object.device.is_cpu).collect();
    if let [first, second] = cpus[..]
        && let Some(setting) = Setting::parameter(&second.device, KEY).filter(|setting| second.is_changed(*setting))
        && project.get(first.id, KEY) == project.get(second.id, KEY)
    {
        let message = tr!("{} works on the same internal bus", first.name);
        findings.push(Finding::error(second, Some(setting), message, tr!("give one CPU bus 1 and the other bus 2")));
    }
}

fn check_application(project: &Project, application: &Object, findings: &mut Vec<Finding>) {
    if project.in_service(application.id).all(|object| object.device.role != Role::Task) {
        findings.push(Finding::error(
            application,
            None,
            tr!("no task is enabled, so nothing would run"),
            tr!("enable one"),
        ));
    }
}

fn check_assembly(project: &Project, assembly: &Object, findings: &mut Vec<Finding>) {
    let count = project.members(assembly.id).len();
    if count < 2 {
        let message = tr!("an assembly has two or three modules, but this one has {count}");
        let help = tr!("name them in `modules`, or remove the assembly");
        return findings.push(Finding::error(assembly, Setting::parameter(&assembly.device, "modules"), message, help));
    }
    for setting in Setting::parameters(&assembly.device).filter(|_| count == 2) {
        let value = project.value(assembly.id, setting).to_string();
        if setting.description(&assembly.device).and_then(|it| it.choice(&value)).is_some_and(|it| it.needs_three) {
            let message = tr!("the vote '{value}' needs three modules, but the assembly has two");
            findings.push(Finding::error(
                assembly,
                Some(setting),
                message,
                tr!("choose another vote, or add a third module"),
            ));
        }
    }
}

fn check_task(project: &Project, task: &Object, findings: &mut Vec<Finding>) {
    let setting = |key| Setting::parameter(&task.device, key);
    if tasks::programs(project, task).is_empty() {
        findings.push(Finding::warning(
            task,
            setting("programs"),
            tr!("the task calls no program"),
            tr!("name one, such as PLC_PRG"),
        ));
    }
    if tasks::task(project, task).priority < 2 {
        let message = tr!("priorities 0 and 1 are meant for the bus and for redundancy");
        findings.push(Finding::warning(task, setting("priority"), message, tr!("choose one from 2 to 15")));
    }
}

fn check_channel(channel: ChannelSettings) -> Option<Finding> {
    let limits = (channel.real("low_limit"), channel.real("high_limit"));
    if let (Some(low), Some(high)) = limits
        && low > high
    {
        let message = tr!("the low limit {low} is above the high limit {high}, so every value would be rejected");
        return Some(Finding::error(channel.object, channel.setting("low_limit"), message, tr!("swap the two limits")));
    }
    let is_scaled =
        ["k0", "k1"].into_iter().filter_map(|key| channel.setting(key)).any(|k| channel.object.is_changed(k));
    let reported =
        channel.text("value_type").filter(|kind| kind != "engineering" && is_scaled && limits == (None, None))?;
    let message = tr!("K0 and K1 have no effect, since the program gets the {reported} value");
    Some(Finding::warning(channel.object, channel.setting("value_type"), message, tr!("set value_type to engineering")))
}
