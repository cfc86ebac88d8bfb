//! Writes parts into a model folder so that a crash or a full disk leaves the old model whole.
//!
//! Part files are named by their hash, so new ones never overwrite old ones. Renaming the new
//! manifest into place is the one step that switches models; the old files are removed after it.

use std::fs;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::{MANIFEST_FILE, Manifest, PackError, Part, PartEntry, seal};

/// A set of changes to a model folder, which take effect together at [`ModelWriter::commit`].
#[derive(Debug)]
#[must_use = "nothing changes until `commit` is called"]
pub struct ModelWriter {
    folder: PathBuf,
    changes: Vec<(String, Option<PartEntry>)>,
}

impl ModelWriter {
    /// Starts changing `folder`, which is created if need be. Parts that are not replaced stay.
    pub fn open(folder: &Path) -> Result<Self, PackError> {
        fs::create_dir_all(folder).map_err(PackError::io("create", folder))?;
        read_manifest(folder)?;
        Ok(Self { folder: folder.to_owned(), changes: Vec::new() })
    }

    /// Adds or replaces a part, and returns its size on disk.
    pub fn add<T: Part>(&mut self, name: &str, part: &T) -> Result<u64, PackError> {
        self.add_sealed(name, &seal(part))
    }

    /// Like [`ModelWriter::add`], for a part that is already sealed.
    pub fn add_sealed(&mut self, name: &str, sealed: &[u8]) -> Result<u64, PackError> {
        let entry = PartEntry::describe(name, sealed);
        write_atomically(&self.folder.join(&entry.file), sealed)?;
        self.changes.push((name.to_owned(), Some(entry)));
        Ok(sealed.len() as u64)
    }

    /// Takes a part out of the model, if it is there.
    pub fn remove(&mut self, name: &str) {
        self.changes.push((name.to_owned(), None));
    }

    /// Makes the changes visible, then deletes the files that they replaced.
    pub fn commit(self) -> Result<(), PackError> {
        let mut manifest = read_manifest(&self.folder)?.unwrap_or_default();
        let mut replaced = Vec::new();
        for (name, entry) in self.changes {
            replaced.extend(match entry {
                Some(entry) => manifest.parts.insert(name, entry),
                None => manifest.parts.remove(&name),
            });
        }
        let json = serde_json::to_string_pretty(&manifest).expect("a manifest has only string keys") + "\n";
        write_atomically(&self.folder.join(MANIFEST_FILE), json.as_bytes())?;
        for old in replaced.iter().filter(|old| manifest.parts.values().all(|entry| entry.file != old.file)) {
            // The new model is complete by now; a leftover file only wastes space.
            let _ = fs::remove_file(self.folder.join(&old.file));
        }
        Ok(())
    }
}

/// Replaces `path` with `bytes` in one step: a reader sees the old file or the new, never a mixture.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), PackError> {
    let mut partial = path.as_os_str().to_owned();
    partial.push(".partial");
    let written = fs::File::create(&partial)
        .and_then(|mut file| file.write_all(bytes).and_then(|()| file.sync_all()))
        .and_then(|()| fs::rename(&partial, path));
    if written.is_err() {
        let _ = fs::remove_file(&partial);
    }
    written.map_err(PackError::io("write", path))
}

pub(super) fn read_manifest(folder: &Path) -> Result<Option<Manifest>, PackError> {
    let path = folder.join(MANIFEST_FILE);
    match fs::read(&path) {
        Ok(json) => Manifest::parse(&json).map(Some),
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => Ok(None),
        Err(error) => Err(PackError::io("read", &path)(error)),
    }
}
