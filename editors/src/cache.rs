//! What views work out from the project, kept until it changes.

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use egui::Id;
use ferrule_translation::Language;

/// Values by key and type, all of one revision of the project.
#[derive(Default)]
pub struct Cache {
    state: (u64, Language),
    values: RefCell<HashMap<(Id, TypeId), Rc<dyn Any>>>,
}

impl Cache {
    /// Forgets everything if the project's revision or the language has changed. Call it before drawing.
    pub fn follow(&mut self, state: (u64, Language)) {
        if std::mem::replace(&mut self.state, state) != state {
            self.values.get_mut().clear();
        }
    }

    pub(crate) fn get<T: 'static>(&self, id: Id, make: impl FnOnce() -> T) -> Rc<T> {
        let key = (id, TypeId::of::<T>());
        let known = self.values.borrow().get(&key).cloned();
        known.and_then(|value| value.downcast().ok()).unwrap_or_else(|| {
            let value = Rc::new(make());
            self.values.borrow_mut().insert(key, value.clone());
            value
        })
    }
}
