//! The build script: lists what the binary embeds, namely the committed model parts and its own sources.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// What an installed binary needs to compile the wasm module, write a site and build the other parts.
const CARRIED: &[&str] = &["Cargo.toml", "Cargo.lock", "build.sh", ".build", "src", "www", "models/NOTICE.md"];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=src/cli/embed_assets.rs");
    // The wasm module downloads its parts, and need not be rebuilt when they change.
    if env::var("CARGO_CFG_TARGET_ARCH")? == "wasm32" {
        return Ok(());
    }
    println!("cargo::rerun-if-changed=src");
    let (root, out) = (PathBuf::from(env::var("CARGO_MANIFEST_DIR")?), PathBuf::from(env::var("OUT_DIR")?));
    write_table(&out.join("embedded_parts.rs"), model_parts(&root.join("models"))?)?;
    write_table(&out.join("carried_files.rs"), copy_sources(&root, &out.join("carried"))?)
}

fn model_parts(models: &Path) -> Result<Vec<(String, PathBuf)>, Box<dyn Error>> {
    println!("cargo::rerun-if-changed=models/manifest.json");
    let manifest: serde_json::Value = serde_json::from_slice(&fs::read(models.join("manifest.json"))?)?;
    let mut parts = Vec::new();
    for (name, entry) in manifest["parts"].as_object().ok_or("models/manifest.json lists no parts")? {
        let file = entry["file"].as_str().ok_or("a part in models/manifest.json names no file")?;
        parts.push((name.clone(), models.join(file)));
    }
    Ok(parts)
}

/// The binary embeds copies, so that editing a page does not recompile it. In a checkout it reads the originals.
fn copy_sources(root: &Path, out: &Path) -> Result<Vec<(String, PathBuf)>, Box<dyn Error>> {
    let mut pending: Vec<String> = CARRIED.iter().map(|&path| path.to_owned()).collect();
    let mut copies = Vec::new();
    while let Some(path) = pending.pop() {
        let (original, copy) = (root.join(&path), out.join(&path));
        if original.is_dir() {
            for entry in fs::read_dir(original)? {
                pending.push(format!("{path}/{}", entry?.file_name().to_string_lossy()));
            }
        } else if original.is_file() {
            fs::create_dir_all(copy.parent().unwrap_or(out))?;
            fs::write(&copy, fs::read(original)?)?;
            copies.push((path, copy));
        }
    }
    copies.sort();
    Ok(copies)
}

/// Writes an expression of type `&[(&str, &[u8])]`.
fn write_table(path: &Path, files: Vec<(String, PathBuf)>) -> Result<(), Box<dyn Error>> {
    let mut table = String::from("&[\n");
    for (name, file) in files {
        writeln!(table, "({name:?}, include_bytes!({file:?})),")?;
    }
    Ok(fs::write(path, table + "]")?)
}
