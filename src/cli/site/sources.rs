//! The project's own files: those of the checkout that holds this program, or else a copy that it carries.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{env, fs, process};

use anyhow::{Context, ensure};
use taiyaku::pack::{PartEntry, write_atomically};

static CARRIED_FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/carried_files.rs"));

/// A folder with `build.sh` and what it needs to make the wasm module and the built parts.
pub struct Sources {
    root: PathBuf,
}

impl Sources {
    pub fn find() -> anyhow::Result<Self> {
        let checkout = Path::new(env!("CARGO_MANIFEST_DIR"));
        if env::current_exe()?.starts_with(checkout.join("target")) {
            return Ok(Self { root: checkout.to_owned() });
        }
        // Named by its contents, so that each release builds in a folder of its own.
        let contents: Vec<u8> = CARRIED_FILES.iter().flat_map(|(_, bytes)| bytes.iter().copied()).collect();
        let name = format!("source-{}", &PartEntry::describe("", &contents).sha256[..12]);
        let root = dirs::cache_dir().unwrap_or_else(env::temp_dir).join("taiyaku").join(name);
        for (file, bytes) in CARRIED_FILES.iter().filter(|(file, _)| !root.join(file).exists()) {
            write_file(&root.join(file), bytes)?;
        }
        Ok(Self { root })
    }

    pub fn path(&self, file: &str) -> PathBuf {
        self.root.join(file)
    }

    /// Runs `build.sh`, which uses this very program wherever it needs one.
    pub fn build(&self, arguments: &[&OsStr]) -> anyhow::Result<()> {
        let mut script = process::Command::new("bash");
        script.arg(self.path("build.sh")).args(arguments).env("TAIYAKU_PROGRAM", env::current_exe()?);
        let status = script.status().context("cannot run bash. Install it, or on Windows use WSL")?;
        ensure!(status.success(), "a build step failed. Mend the cause given above, and run this again");
        Ok(())
    }
}

/// Writes a file in one step, making its folder if need be.
pub fn write_file(path: &Path, bytes: &[u8]) -> anyhow::Result<()> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
    }
    Ok(write_atomically(path, bytes)?)
}
