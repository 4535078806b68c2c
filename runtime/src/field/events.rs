//! Leaving events where the program finds them.

use std::cell::RefCell;

use ferrule_image::Location;
use ferrule_image::io::{EventList, EventQueue};

use crate::engine::LiveMemory;

/// More than these do not wait, so that a long halt takes no more memory.
const MOST_WAITING: usize = 4096;

/// Events wait here while the task that takes them is in mid-scan, where it would clear those that it has not seen.
#[derive(Default)]
pub struct Outbox(RefCell<Vec<(Destination, Vec<u8>)>>);

#[derive(Clone, Copy)]
pub enum Destination {
    /// If it is full, the oldest event makes room.
    Archive(EventList),
    /// If it is full, the event counts as lost.
    Queue(EventQueue),
    /// Its count never goes back, and the oldest event is written over.
    Ring(EventList),
}

impl Outbox {
    pub fn post(&self, destination: Destination, event: &[u8]) {
        self.0.borrow_mut().push((destination, event.to_vec()));
    }

    /// Hands over, in order, the events whose lists are not in use.
    pub fn deliver(&mut self, memory: &LiveMemory, is_in_use: impl Fn(Location) -> bool) {
        let mut surplus = self.0.get_mut().len().saturating_sub(MOST_WAITING);
        self.0.get_mut().retain(|(destination, event)| {
            let (Destination::Archive(list) | Destination::Queue(EventQueue { list, .. }) | Destination::Ring(list)) =
                destination;
            let waits = surplus == 0 && is_in_use(list.count);
            surplus = surplus.saturating_sub(1);
            match destination {
                _ if waits => {}
                Destination::Archive(list) => archive(list, event, memory),
                Destination::Queue(queue) => enqueue(queue, event, memory),
                Destination::Ring(ring) => overwrite_oldest(ring, event, memory),
            }
            waits
        });
    }
}

fn overwrite_oldest(ring: &EventList, event: &[u8], memory: &LiveMemory) {
    let written = memory.scalar(ring.count);
    memory.set(element(ring, written.checked_rem(ring.capacity.into()).unwrap_or(0) as u32), event);
    memory.set_scalar(ring.count, written.wrapping_add(1));
}

fn archive(list: &EventList, event: &[u8], memory: &LiveMemory) {
    let Some(last) = list.capacity.checked_sub(1) else { return };
    let count = count(list, memory);
    if count > last {
        memory.copy_from(list.start, memory, element(list, 1), last.saturating_mul(list.stride));
    }
    memory.set(element(list, count.min(last)), event);
    memory.set_scalar(list.count, (count.min(last) + 1).into());
}

fn enqueue(queue: &EventQueue, event: &[u8], memory: &LiveMemory) {
    let count = count(&queue.list, memory);
    if count == queue.list.capacity {
        return memory.set_scalar(queue.lost, memory.scalar(queue.lost).wrapping_add(1));
    }
    let entry = element(&queue.list, count);
    memory.set(entry, &queue.node.to_le_bytes());
    memory.set(entry.wrapping_add(EventQueue::EVENT_OFFSET), event);
    memory.set_scalar(queue.list.count, (count + 1).into());
}

/// The program can write anything there.
fn count(list: &EventList, memory: &LiveMemory) -> u32 {
    (memory.number(list.count) as u32).min(list.capacity)
}

fn element(list: &EventList, index: u32) -> u32 {
    list.start.wrapping_add(index.wrapping_mul(list.stride))
}
