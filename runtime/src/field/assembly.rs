//! The votes and the diagnostics of a redundant assembly.

use ferrule_image::Location;
use ferrule_image::io::{Assembly, AssemblyChannel, Health, Vote, Voted};

use super::conditioning::{FAILURE, REJECTED};
use crate::engine::LiveMemory;

const MOST_MEMBERS: usize = 3;

/// A flag for each member. Those of members that an assembly lacks are FALSE.
type Members = [bool; MOST_MEMBERS];

/// The last good value of each voted input, by channel.
#[derive(Default)]
pub struct AssemblyState(Vec<Vec<u64>>);

impl AssemblyState {
    /// Has a value for each voted input.
    pub fn fit(&mut self, assembly: &Assembly) {
        self.0.resize_with(assembly.channels.len(), Vec::new);
        self.0.iter_mut().zip(&assembly.channels).for_each(|(last, channel)| last.resize(channel.values.len(), 0));
    }

    /// Goes by what the members show to the program, so that a force on a member has its effect.
    pub fn vote(&mut self, assembly: &Assembly, memory: &LiveMemory) {
        let size = assembly.members.len();
        let online: Members =
            std::array::from_fn(|index| assembly.members.get(index).is_some_and(|it| !memory.flag(it.hardware_error)));
        let (mut inputs, mut outputs, mut degraded) = (online, online, count(online) < size);
        for (channel, last) in assembly.channels.iter().zip(&mut self.0) {
            let is_faulty = |faults: &Vec<Location>| !channel.masked && faults.iter().any(|fault| memory.flag(*fault));
            let sound: Members =
                std::array::from_fn(|index| online[index] && !channel.faults.get(index).is_some_and(is_faulty));
            let so_far = if channel.is_output { &mut outputs } else { &mut inputs };
            *so_far = std::array::from_fn(|index| so_far[index] && sound[index]);
            degraded |= (1..size).contains(&count(sound));
            for (voted, last) in channel.values.iter().zip(last) {
                *last = winner(voted, sound, size, memory).map_or(*last, |winner| memory.scalar(winner));
                memory.set_scalar(voted.point.assembly, *last);
            }
            report_status(channel, online, sound, memory);
        }
        for (index, member) in assembly.members.iter().enumerate().take(MOST_MEMBERS) {
            report_health(&member.health, [online, inputs, outputs].map(|flags| flags[index]), memory);
        }
        report_health(&assembly.health, [online, inputs, outputs].map(|flags| count(flags) > 0), memory);
        memory.set_flag(assembly.hardware_error, count(online) == 0);
        memory.set_flag(assembly.degraded, degraded);
    }
}

fn count(members: Members) -> usize {
    members.into_iter().filter(|flag| *flag).count()
}

/// The member's point whose value counts, unless none is sound.
fn winner(voted: &Voted, sound: Members, size: usize, memory: &LiveMemory) -> Option<Location> {
    let mut ballots = [(0.0, voted.point.assembly); MOST_MEMBERS];
    let mut cast = 0;
    for (point, _) in voted.point.members.iter().zip(sound).filter(|(_, sound)| *sound) {
        ballots[cast] = (memory.number(*point), *point);
        cast += 1;
    }
    let ballots = &mut ballots[..cast];
    ballots.sort_unstable_by(|one, other| one.0.total_cmp(&other.0));
    let ballot = match if cast == size { voted.vote } else { voted.degraded_vote } {
        Vote::Least => ballots.first(),
        Vote::Greatest => ballots.last(),
        Vote::Median => ballots.get(cast / 2),
    };
    ballot.map(|(_, point)| *point)
}

/// The status is that of the members in the vote. With none left it has every cause that they have.
fn report_status(channel: &AssemblyChannel, online: Members, sound: Members, memory: &LiveMemory) {
    let Some(status) = &channel.status else { return };
    let of = |members: Members| {
        let counted = status.members.iter().zip(members).filter(|(_, counted)| *counted);
        counted.map(|(point, _)| memory.scalar(*point)).reduce(|all, bits| all | bits)
    };
    let failed = || of(online).unwrap_or(FAILURE.into()) | u64::from(REJECTED);
    memory.set_scalar(status.assembly, if channel.masked { 0 } else { of(sound).unwrap_or_else(failed) });
}

fn report_health(health: &Health, flags: [bool; 3], memory: &LiveMemory) {
    for (point, flag) in [health.hardware, health.inputs, health.outputs].into_iter().zip(flags) {
        point.into_iter().for_each(|point| memory.set_flag(point, flag));
    }
}
