//! The build script: lists the committed model parts, for the binary to embed.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut table = String::from("&[\n");
    // The wasm module downloads its parts, and need not be rebuilt when they change.
    if env::var("CARGO_CFG_TARGET_ARCH")? != "wasm32" {
        println!("cargo::rerun-if-changed=models/manifest.json");
        let models = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("models");
        let manifest: serde_json::Value = serde_json::from_slice(&fs::read(models.join("manifest.json"))?)?;
        for (name, entry) in manifest["parts"].as_object().ok_or("models/manifest.json lists no parts")? {
            let path = models.join(entry["file"].as_str().ok_or("a part in models/manifest.json names no file")?);
            writeln!(table, "({name:?}, include_bytes!({path:?})),")?;
        }
    }
    println!("cargo::rerun-if-changed=src/cli/embed_assets.rs");
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("embedded_parts.rs"), table + "]")?)
}
