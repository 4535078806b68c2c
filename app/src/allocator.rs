//! Checking code makes millions of small objects, on several threads. The system's allocator is slower at that, and keeps
//! what each thread has freed.

use libmimalloc_sys::{mi_option_set, mi_option_t};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// `mi_option_purge_delay`, which the bindings do not name.
const PURGE_DELAY: mi_option_t = 15;

/// Gives freed memory back to the system after so many milliseconds, not a second. Only the first call counts.
#[expect(unsafe_code, reason = "the allocator is C")]
pub fn give_back_after(milliseconds: u8) {
    static ONCE: std::sync::Once = std::sync::Once::new();
    // SAFETY: it stores a number, and the allocator copes with the old and the new one alike.
    ONCE.call_once(|| unsafe { mi_option_set(PURGE_DELAY, milliseconds.into()) });
}
