//! Checking code makes millions of small objects, on several threads. The system's allocator is slower at that, and keeps
//! what each thread has freed.

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Gives freed memory back after 10 ms, not a second: the peaks of a check and of the build after it would add up.
#[cfg(feature = "gui")]
#[expect(unsafe_code, reason = "the allocator is C")]
pub fn keep_no_reserve() {
    /// `mi_option_purge_delay`, which the bindings do not name.
    const PURGE_DELAY: libmimalloc_sys::mi_option_t = 15;
    static ONCE: std::sync::Once = std::sync::Once::new();
    // SAFETY: it stores a number, and the allocator copes with the old and the new one alike.
    ONCE.call_once(|| unsafe { libmimalloc_sys::mi_option_set(PURGE_DELAY, 10) });
}

/// By itself the allocator gives memory back only while more is freed, so a quiet controller would keep the 19 MB of
/// each login.
#[expect(unsafe_code, reason = "the allocator is C")]
pub fn give_back() {
    // SAFETY: any thread may ask for this at any time.
    unsafe { libmimalloc_sys::mi_collect(true) }
}
