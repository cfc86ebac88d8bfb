//! What can go wrong with a model folder, each with its remedy.

use std::path::PathBuf;

/// A model could not be read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PackError {
    /// The folder has no manifest.
    #[error("no model in {}: it has no manifest.json. Name a folder that `taiyaku train` wrote", .0.display())]
    NoModel(PathBuf),
    /// A part that the task needs is not there.
    #[error("the model part {0} is missing. Download, build or train the model again")]
    Missing(String),
    /// A part is shorter than it was when written.
    #[error("the model part {name} is truncated: {found} of {expected} bytes. Download or copy it again")]
    Truncated {
        /// The part's name.
        name: String,
        /// Its size now.
        found: u64,
        /// Its size when written.
        expected: u64,
    },
    /// A part's bytes are not those that were written, or make no sense.
    #[error("the model part {name} is corrupt: {reason}. Download, copy or train it again")]
    Corrupt {
        /// The part's name.
        name: String,
        /// Which check failed.
        reason: String,
    },
    /// A part was written by a later release.
    #[error(
        "the model part {name} has format version {found}, newer than version {supported} that this Taiyaku reads. Update Taiyaku"
    )]
    Newer {
        /// The part's name.
        name: String,
        /// The version in the file.
        found: u16,
        /// The newest version known here.
        supported: u16,
    },
    /// The file system refused.
    #[error("cannot {action} {}: {cause}. Check the path, its permissions and the free disk space", path.display())]
    Io {
        /// What was being done.
        action: &'static str,
        /// The file or folder.
        path: PathBuf,
        /// The system's reason.
        cause: std::io::Error,
    },
}

impl PackError {
    pub(super) fn corrupt(name: &str, reason: impl ToString) -> Self {
        Self::Corrupt { name: name.to_owned(), reason: reason.to_string() }
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub(super) fn io(action: &'static str, path: &std::path::Path) -> impl FnOnce(std::io::Error) -> Self {
        let path = path.to_owned();
        move |cause| Self::Io { action, path, cause }
    }
}
