//! Finding what was declared, where the compiler has put it.

use ferrule_image::io::EventList;
use ferrule_image::{Elementary, Location, SymbolTable, Type};
use ferrule_project_format::Object;
use ferrule_translation::tr;

use crate::Finding;

/// An object's variable in one of the generated lists.
#[derive(Clone, Copy)]
pub(crate) struct Declared<'a> {
    pub symbols: &'a SymbolTable,
    list: &'static str,
    object: &'a Object,
    place: Option<Location>,
}

impl<'a> Declared<'a> {
    pub fn find(symbols: &'a SymbolTable, list: &'static str, object: &'a Object) -> Self {
        let place = symbols.resolve(&format!("{list}.{}", object.name)).ok().and_then(|variable| variable.fixed());
        Self { symbols, list, object, place }
    }

    /// The place of the variable itself.
    pub fn place(&self) -> Result<Location, Finding> {
        self.place.ok_or_else(|| self.hidden(""))
    }

    /// The place of a member such as `ch1.Value`.
    pub fn member(&self, path: &str) -> Result<Location, Finding> {
        self.optional(path).ok_or_else(|| {
            let device = &self.object.device;
            let mut described = device.points.iter().map(|it| &it.name).chain(device.signals.iter().map(|it| &it.name));
            if self.place.is_none() || described.any(|name| name == path) {
                return self.hidden(&format!(".{path}"));
            }
            let message = tr!("the description of {} lacks `{path}`, which the simulator needs", device.model);
            Finding::error(self.object, None, message, tr!("add it, or make the model `like` one that has it"))
        })
    }

    /// The place of a member that only some models have.
    pub fn optional(&self, path: &str) -> Option<Location> {
        path.split('.').try_fold(self.place?, |outer, name| member(self.symbols, outer, name))
    }

    /// One bit of an integer member, if it has that many.
    pub fn bit(&self, path: &str, bit: u32) -> Option<Location> {
        let word = self.optional(path).filter(|word| bit < self.symbols.size_of(word.ty) * 8)?;
        Some(Location { address: word.address + bit / 8, bit: Some((bit % 8) as u8), ty: Elementary::Bool.into() })
    }

    /// The list that two members of a structure make: an array, and the count of its elements that are in use.
    pub fn event_list(&self, owner: Location, array: &str, count: &str) -> Option<EventList> {
        let (array, count) = (member(self.symbols, owner, array)?, member(self.symbols, owner, count)?);
        let (first, capacity) = self.element(array, 0)?;
        Some(EventList { count, start: first.address, stride: self.symbols.size_of(first.ty), capacity })
    }

    /// The element at a position in an array, and the array's length.
    pub fn element(&self, array: Location, position: u32) -> Option<(Location, u32)> {
        let Type::Array { element, dimensions } = &self.symbols[array.ty] else { return None };
        let length = Some(dimensions.first()?.length() as u32).filter(|length| position < *length)?;
        let address = array.address + position * self.symbols.size_of(*element);
        Some((Location { address, bit: None, ty: *element }, length))
    }

    fn hidden(&self, path: &str) -> Finding {
        let Self { list, object, .. } = self;
        let message = tr!("the code hides `{list}.{}{path}`, which belongs to the hardware", object.name);
        Finding::error(object, None, message, tr!("rename the program or file that is called `{list}`"))
    }
}

fn member(symbols: &SymbolTable, outer: Location, name: &str) -> Option<Location> {
    let Type::Structure(structure) = &symbols[outer.ty] else { return None };
    Some(structure.member(name)?.location(outer.address))
}
