//! Puts the pages, the wasm module and a model together as a static site.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, ensure};
use taiyaku::pack::{MANIFEST_FILE, Manifest, ModelWriter, PartEntry, Store};
use taiyaku::translator::Translator;

use super::sources::{Sources, write_file};
use crate::cli::models::ModelArgs;

/// Lists every file of a version with its hash, for the service worker. `www/release.d.ts` describes it.
const RELEASE_FILE: &str = "release.js";
const NOTICE_FILE: &str = "NOTICE.md";

pub fn write_site(models: &ModelArgs, out: &Path) -> anyhow::Result<()> {
    let store = models.store()?;
    let directions = Translator::directions(store.names());
    ensure!(!directions.is_empty(), "this model translates in no direction. Name a folder that `taiyaku train` wrote");
    let is_empty = fs::read_dir(out).map_or(true, |mut entries| entries.next().is_none());
    ensure!(
        is_empty || out.join(RELEASE_FILE).is_file(),
        "{} holds files that are not a Taiyaku site. Name a new or empty folder",
        out.display()
    );

    let sources = Sources::find()?;
    let mut files = app_files(&sources)?;
    // The dictionaries behind the shipped analysers ask for their notices, whoever's model uses them.
    let own_notice = models.models.as_ref().map(|folder| folder.join(NOTICE_FILE)).filter(|file| file.is_file());
    let notice = own_notice.unwrap_or_else(|| sources.path("models").join(NOTICE_FILE));
    files.insert(format!("models/{NOTICE_FILE}"), read(&notice)?);

    // Marks the folder as a site, so that a run that fails half way can be repeated.
    if is_empty {
        write_file(&out.join(RELEASE_FILE), b"")?;
    }
    let manifest = write_model(&store, &out.join("models"))?;
    let parts = Manifest::parse(&manifest)?.parts.into_values();
    let parts: Vec<_> = parts.map(|part| PartEntry { file: format!("models/{}", part.file), ..part }).collect();
    files.insert(format!("models/{MANIFEST_FILE}"), manifest);
    for (file, bytes) in &files {
        write_file(&out.join(file), bytes)?;
    }
    write_file(&out.join(RELEASE_FILE), release_script(&files, &parts)?.as_bytes())?;

    let size = files.values().map(|bytes| bytes.len() as u64).chain(parts.iter().map(|part| part.size)).sum::<u64>();
    eprintln!("Wrote the site to {} ({:.1} MB)", out.display(), size as f64 / 1e6);
    Ok(())
}

/// The pages and the code, by their paths in the site.
fn app_files(sources: &Sources) -> anyhow::Result<BTreeMap<String, Vec<u8>>> {
    let module = sources.path("target/web/core_bg.wasm");
    if !module.is_file() {
        sources.build(&["wasm".as_ref()])?;
    }
    // Browsers can only unpack gzip for a script, and Zopfli's is the smallest.
    let options = zopfli::Options { iteration_count: std::num::NonZero::<u64>::MIN, ..Default::default() };
    let mut gzip = Vec::new();
    zopfli::compress(options, zopfli::Format::Gzip, &read(&module)?[..], &mut gzip)?;
    let mut files = BTreeMap::from([
        ("engine/core.wasm.bin".to_owned(), gzip),
        ("engine/core.js".to_owned(), read(&sources.path("target/web/core.js"))?),
    ]);

    let mut folders = vec![String::new()];
    while let Some(folder) = folders.pop() {
        let path = sources.path("www").join(&folder);
        for entry in fs::read_dir(&path).with_context(|| format!("cannot read {}", path.display()))? {
            let entry = entry?;
            let name = entry.file_name().to_string_lossy().into_owned();
            if entry.file_type()?.is_dir() {
                folders.push(format!("{folder}{name}/"));
            } else if !name.starts_with('.') && !name.ends_with(".d.ts") && name != "package.json" {
                files.insert(format!("{folder}{name}"), read(&entry.path())?);
            }
        }
    }
    for (_, script) in files.iter_mut().filter(|(file, _)| file.ends_with(".js")) {
        *script = without_comments(std::str::from_utf8(script)?).into_bytes();
    }
    Ok(files)
}

/// Empties the lines that hold only a comment, and drops indentation: a third of the bytes, which many hosts
/// would send uncompressed. Line numbers stay true. No script of the site has a string of several lines.
fn without_comments(script: &str) -> String {
    let mut is_in_comment = false;
    let mut kept = String::new();
    for line in script.lines().map(str::trim_start) {
        if is_in_comment || line.starts_with("/*") {
            let after = line.split_once("*/").map(|(_, after)| after);
            is_in_comment = after.is_none();
            kept += after.unwrap_or_default();
        } else if !line.starts_with("//") {
            kept += line;
        }
        kept.push('\n');
    }
    kept
}

/// Makes `folder` hold exactly the store's parts, and returns its manifest.
fn write_model(store: &Store, folder: &Path) -> anyhow::Result<Vec<u8>> {
    let mut writer = ModelWriter::open(folder)?;
    for name in Store::open(folder).unwrap_or_default().names() {
        writer.remove(name);
    }
    for name in store.names() {
        writer.add_sealed(name, &store.sealed(name)?)?;
    }
    writer.commit()?;
    read(&folder.join(MANIFEST_FILE))
}

fn release_script(files: &BTreeMap<String, Vec<u8>>, parts: &[PartEntry]) -> anyhow::Result<String> {
    let listed = files.iter().map(|(file, bytes)| PartEntry { file: file.clone(), ..PartEntry::describe(file, bytes) });
    let (files, parts) = (serde_json::to_string(&listed.collect::<Vec<_>>())?, serde_json::to_string(parts)?);
    // The manifest is among the files, so the version covers the parts too.
    let version = &PartEntry::describe("", files.as_bytes()).sha256[..16];
    Ok(format!("export const version = \"{version}\";\nexport const files = {files};\nexport const parts = {parts};\n"))
}

fn read(path: &Path) -> anyhow::Result<Vec<u8>> {
    fs::read(path).with_context(|| format!("cannot read {}", path.display()))
}
