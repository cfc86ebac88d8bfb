//! Keeps the result of each stage under a hash of everything that it depends on.

use std::any::Any;
use std::cell::RefCell;
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use serde::{Serialize, de::DeserializeOwned};

use super::{Progress, TrainError};
use crate::pack::{PackError, PartEntry, write_atomically};

pub(super) struct Checkpoints<'a> {
    pub folder: Option<PathBuf>,
    in_memory: RefCell<HashMap<String, Arc<dyn Any + Send + Sync>>>,
    pub report: &'a (dyn Fn(Progress) + Sync),
}

/// A short hash of `inputs`.
pub(super) fn fingerprint(inputs: &impl Serialize) -> String {
    let bytes =
        postcard::to_allocvec(&(env!("CARGO_PKG_VERSION"), inputs)).expect("inputs are sequences of known length");
    PartEntry::describe("", &bytes).sha256[..24].to_owned()
}

fn file_name(stage: &str, inputs: &impl Serialize) -> String {
    format!("{}.{}.stage", stage.replace(' ', "-"), fingerprint(inputs))
}

impl<'a> Checkpoints<'a> {
    pub fn new(folder: Option<PathBuf>, report: &'a (dyn Fn(Progress) + Sync)) -> Result<Self, PackError> {
        if let Some(path) = &folder {
            std::fs::create_dir_all(path).map_err(|cause| PackError::Io {
                action: "create",
                path: path.clone(),
                cause,
            })?;
        }
        Ok(Self { folder, in_memory: RefCell::default(), report })
    }

    /// The result of the stage `name` for `inputs`: a kept one if there is one, else from `compute`.
    pub fn stage<T: Serialize + DeserializeOwned + Send + Sync + 'static>(
        &self,
        name: &str,
        inputs: &impl Serialize,
        compute: impl FnOnce() -> Result<T, TrainError>,
    ) -> Result<Arc<T>, TrainError> {
        self.in_memory(name, inputs, || self.on_disk(name, inputs, compute))
    }

    /// Like [`Checkpoints::stage`], for a result that is quicker to compute again than to read.
    pub fn in_memory<T: Send + Sync + 'static>(
        &self,
        name: &str,
        inputs: &impl Serialize,
        compute: impl FnOnce() -> Result<T, TrainError>,
    ) -> Result<Arc<T>, TrainError> {
        let key = file_name(name, inputs);
        if let Some(kept) = self.in_memory.borrow().get(&key).and_then(|kept| Arc::clone(kept).downcast().ok()) {
            return Ok(kept);
        }
        let result = Arc::new(compute()?);
        self.in_memory.borrow_mut().insert(key, result.clone());
        Ok(result)
    }

    /// Like [`Checkpoints::stage`], for a result that the caller will hold.
    pub fn on_disk<T: Serialize + DeserializeOwned>(
        &self,
        name: &str,
        inputs: &impl Serialize,
        compute: impl FnOnce() -> Result<T, TrainError>,
    ) -> Result<T, TrainError> {
        let key = file_name(name, inputs);
        if let Some(result) = self.read(&key).and_then(|bytes| postcard::from_bytes(&bytes).ok()) {
            (self.report)(Progress::Resumed(name));
            return Ok(result);
        }
        (self.report)(Progress::Started(name));
        let result = compute()?;
        self.write(&key, || postcard::to_allocvec(&result).expect("results are sequences of known length"))?;
        (self.report)(Progress::Finished);
        Ok(result)
    }

    /// A checkpoint that is missing or damaged is simply computed again.
    fn read(&self, key: &str) -> Option<Vec<u8>> {
        let mut bytes = std::fs::read(self.folder.as_ref()?.join(key)).ok()?;
        let checksum = bytes.split_off(bytes.len().checked_sub(4)?);
        (checksum == crc32fast::hash(&bytes).to_le_bytes()).then_some(bytes)
    }

    fn write(&self, key: &str, encode: impl FnOnce() -> Vec<u8>) -> Result<(), PackError> {
        let Some(folder) = &self.folder else { return Ok(()) };
        let mut bytes = encode();
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        write_atomically(&folder.join(key), &bytes)
    }
}
