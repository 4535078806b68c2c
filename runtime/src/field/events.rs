//! Leaving events where the program finds them.

use ferrule_image::io::{EventList, EventQueue};

use crate::engine::LiveMemory;

/// Adds an event to a list. If that is full, the oldest makes room.
pub fn archive(list: &EventList, event: &[u8], memory: &LiveMemory) {
    let Some(last) = list.capacity.checked_sub(1) else { return };
    let count = count(list, memory);
    if count > last {
        memory.copy_from(list.start, memory, element(list, 1), last.saturating_mul(list.stride));
    }
    memory.set(element(list, count.min(last)), event);
    memory.set_scalar(list.count, (count.min(last) + 1).into());
}

/// Adds an event to those that wait for a handler, or counts it as lost.
pub fn enqueue(queue: &EventQueue, event: &[u8], memory: &LiveMemory) {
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
