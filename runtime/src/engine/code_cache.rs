//! The machine code of functions, by a hash of all that goes into it: the function, the compiler and the processor.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use serde_bytes::ByteBuf;

/// For how many applications an unused function is kept: one that was compared and not loaded must not push out the rest.
const KEPT_FOR: u32 = 3;

#[derive(Debug, Default)]
pub struct CodeCache(Mutex<Content>);

#[derive(Debug, Default)]
struct Content {
    /// Each with the number of the application that used it last.
    functions: HashMap<Vec<u8>, (Vec<u8>, u32)>,
    application: u32,
}

/// Hashes and machine code, as they are stored.
pub type Functions = Vec<(ByteBuf, ByteBuf)>;

impl CodeCache {
    fn content(&self) -> MutexGuard<'_, Content> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn begin_application(&self) {
        let Content { functions, application } = &mut *self.content();
        *application += 1;
        functions.retain(|_, (_, used)| *application - *used <= KEPT_FOR);
    }

    /// Those of the application that was compiled last.
    pub fn latest(&self) -> Functions {
        let content = self.content();
        let used = content.functions.iter().filter(|(_, (_, used))| *used == content.application);
        used.map(|(hash, (code, _))| (hash.clone().into(), code.clone().into())).collect()
    }

    pub fn extend(&self, functions: Functions) {
        functions.into_iter().for_each(|(hash, code)| _ = wasmtime::CacheStore::insert(self, &hash, code.into_vec()));
    }
}

impl wasmtime::CacheStore for CodeCache {
    fn get(&self, hash: &[u8]) -> Option<Cow<'_, [u8]>> {
        let Content { functions, application } = &mut *self.content();
        let (code, used) = functions.get_mut(hash)?;
        *used = *application;
        Some(code.clone().into())
    }

    fn insert(&self, hash: &[u8], code: Vec<u8>) -> bool {
        let Content { functions, application } = &mut *self.content();
        functions.insert(hash.into(), (code, *application));
        true
    }
}

#[cfg(test)]
mod tests {
    use wasmtime::CacheStore;

    use super::*;

    #[test]
    fn a_function_stays_while_it_is_used_and_a_little_longer() {
        let cache = CodeCache::default();
        cache.insert(b"used", vec![1]);
        cache.insert(b"idle", vec![2]);
        for _ in 0..KEPT_FOR {
            cache.begin_application();
            assert!(cache.get(b"used").is_some() && cache.content().functions.len() == 2);
        }
        assert_eq!(cache.latest(), [(b"used".to_vec().into(), vec![1].into())]);
        cache.begin_application();
        assert!(cache.get(b"used").is_some() && cache.get(b"idle").is_none());
    }
}
