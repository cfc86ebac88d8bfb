//! How models are stored: a folder of versioned, checksummed, compressed postcard parts.
//!
//! A type that implements [`Part`] can be written to a folder with `ModelWriter` and read back
//! through a [`Store`]. [`PackedInts`] and [`Quantiser`] keep the arrays inside a part small.

mod container;
mod error;
mod hash;
mod manifest;
mod offsets;
mod packed;
mod quantise;
mod sorted;
mod sorting;
mod store;
#[cfg(not(target_arch = "wasm32"))]
mod writer;

#[cfg(not(target_arch = "wasm32"))]
pub use container::seal;
pub use container::{Part, from_payload, unseal};
pub use error::PackError;
pub(crate) use hash::{mix, mix_all};
pub use manifest::{MANIFEST_FILE, Manifest, PartEntry};
pub use offsets::Offsets;
pub use packed::PackedInts;
pub use quantise::{QuantisedFloats, Quantiser};
pub use sorted::SortedLists;
pub(crate) use sorting::Arrange;
pub use store::{BUILT_FOLDER, Store};
#[cfg(not(target_arch = "wasm32"))]
pub use writer::{ModelWriter, write_atomically};

/// Turns a failed invariant into the error that [`Part::validate`] returns.
pub fn ensure(holds: bool, otherwise: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(otherwise.to_owned()) }
}
