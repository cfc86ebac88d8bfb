//! Which models a command uses.

use std::io::Write;
use std::path::PathBuf;

use taiyaku::pack::{BUILT_FOLDER, MANIFEST_FILE, PackError, Store};

static EMBEDDED_PARTS: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/embedded_parts.rs"));

/// The `--models` option.
#[derive(Clone, Debug, clap::Args)]
pub struct ModelArgs {
    /// Folder of models [default: the Japanese-English models inside this program]
    #[arg(long, value_name = "DIR")]
    pub models: Option<PathBuf>,
}

impl ModelArgs {
    /// The parts of the named folder, or else the shipped ones.
    pub fn store(&self) -> Result<Store, PackError> {
        self.models.as_deref().map_or_else(shipped, Store::open)
    }

    /// Prints each part's size and name. Reading a folder's part checks its hash.
    pub fn list(&self) -> anyhow::Result<()> {
        let store = self.store()?;
        let mut out = std::io::stdout().lock();
        for name in store.names() {
            writeln!(out, "{:>10}  {name}", store.sealed(name)?.len())?;
        }
        Ok(())
    }
}

/// The embedded parts, and the example base and dictionary if they have been built.
pub fn shipped() -> Result<Store, PackError> {
    let mut store = Store::default();
    for &(name, sealed) in EMBEDDED_PARTS {
        store.insert(name, sealed);
    }
    if let Some(folder) = built_folders().into_iter().find(|folder| folder.join(MANIFEST_FILE).is_file()) {
        store.fill_from(Store::open(&folder)?);
    }
    Ok(store)
}

/// Where built parts may be: in the checkout for `target/release/taiyaku`, else with the user's data.
fn built_folders() -> Vec<PathBuf> {
    if let Some(folder) = std::env::var_os("TAIYAKU_BUILT") {
        return vec![folder.into()];
    }
    let checkout = std::env::current_exe().ok().and_then(|program| Some(program.ancestors().nth(3)?.join("models")));
    let installed = dirs::data_dir().map(|data| data.join("taiyaku"));
    [checkout, installed].into_iter().flatten().map(|folder| folder.join(BUILT_FOLDER)).collect()
}
