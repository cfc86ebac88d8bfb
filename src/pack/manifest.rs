//! `manifest.json`: the list of a model folder's parts, with the size and hash of each.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::PackError;

/// The manifest's file name.
pub const MANIFEST_FILE: &str = "manifest.json";
const VERSION: u16 = 1;

/// The contents of a model folder.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Manifest {
    /// The manifest's own format version.
    pub version: u16,
    /// The parts by name, such as `ja-en.phrases`.
    pub parts: BTreeMap<String, PartEntry>,
}

/// Where a part is and what its bytes must be.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PartEntry {
    /// The file's name. It contains the hash, so a new version never overwrites the one in use.
    pub file: String,
    /// The file's length in bytes.
    pub size: u64,
    /// The file's SHA-256, in lower-case hexadecimal.
    pub sha256: String,
}

impl Default for Manifest {
    fn default() -> Self {
        Self { version: VERSION, parts: BTreeMap::new() }
    }
}

impl Manifest {
    /// Reads a manifest, refusing one from a later release or one that points outside its folder.
    pub fn parse(json: &[u8]) -> Result<Self, PackError> {
        #[derive(Deserialize)]
        struct VersionOnly {
            version: u16,
        }
        let corrupt = |error| PackError::corrupt(MANIFEST_FILE, error);
        let VersionOnly { version } = serde_json::from_slice(json).map_err(corrupt)?;
        if version > VERSION {
            return Err(PackError::Newer { name: MANIFEST_FILE.to_owned(), found: version, supported: VERSION });
        }
        let manifest: Self = serde_json::from_slice(json).map_err(corrupt)?;
        let is_plain = |file: &str| !file.starts_with('.') && !file.contains(['/', '\\', ':']);
        match manifest.parts.values().find(|entry| !is_plain(&entry.file)) {
            Some(entry) => Err(PackError::corrupt(MANIFEST_FILE, format!("{:?} is not a plain file name", entry.file))),
            None => Ok(manifest),
        }
    }
}

impl PartEntry {
    /// Describes `bytes` as the part called `name`.
    pub fn describe(name: &str, bytes: &[u8]) -> Self {
        let sha256 = sha256_hex(bytes);
        Self { file: format!("{name}.{}.bin", &sha256[..8]), size: bytes.len() as u64, sha256 }
    }

    /// Checks that `bytes` are the ones described.
    pub fn verify(&self, name: &str, bytes: &[u8]) -> Result<(), PackError> {
        let found = bytes.len() as u64;
        if found < self.size {
            Err(PackError::Truncated { name: name.to_owned(), found, expected: self.size })
        } else if sha256_hex(bytes) != self.sha256 {
            Err(PackError::corrupt(name, "its SHA-256 differs from the manifest's"))
        } else {
            Ok(())
        }
    }
}

fn sha256_hex(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}
