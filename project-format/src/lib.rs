//! The project model, its edits with undo, and its folder.
//!
//! A [`Project`] is plain data and cheap to clone. A [`Document`] holds one, changes it through [`Edit`]s, and saves it.

mod addresses;
mod clipboard;
pub mod compare;
mod document;
mod edit;
mod folder;
mod history;
mod information;
mod io_address;
mod library;
mod manifest;
mod names;
mod object;
mod placement;
mod project;
mod setting;
mod snapshot;
mod template;
pub mod text;
mod transaction;
mod values;
mod writers;

pub use addresses::{AddressConflict, IoLayout};
pub use document::Document;
pub use edit::{Edit, EditError};
pub use folder::{
    CodeFormat, DEVICES, DescriptionError, MANIFEST, OnConflict, OpenError, Outside, Reload, SaveError, Survey,
    find_files, find_sources, has_extension, is_source, read_code, write_atomically,
};
pub use history::Focus;
pub use information::Information;
pub use io_address::IoAddress;
pub use manifest::{ManifestError, to_json};
pub use names::{check_identifier, is_device_name};
pub use object::{Object, ObjectId};
pub use placement::Violation;
pub use project::{LookupError, Project};
pub use setting::{MappingField, Setting};
pub use snapshot::{Restoration, Snapshot};
pub use template::{Setup, SourceKind};
