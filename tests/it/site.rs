//! `taiyaku site`. What the site does is tested in a browser, in `tests/browser`.

use std::fs;
use std::path::Path;

use assert_cmd::assert::Assert;
use taiyaku::pack::{ModelWriter, Store};

fn site(models: &Path, out: &Path) -> Assert {
    assert_cmd::cargo_bin_cmd!("taiyaku").arg("site").arg("--models").arg(models).arg("--out").arg(out).assert()
}

/// The command copies parts without decoding them, so any bytes will do.
fn model(parts: &[&str]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let mut writer = ModelWriter::open(folder.path()).unwrap();
    for name in parts {
        writer.add_sealed(name, name.as_bytes()).unwrap();
    }
    writer.commit().unwrap();
    folder
}

fn refusal(outcome: Assert) -> String {
    String::from_utf8_lossy(&outcome.code(1).get_output().stderr).into_owned()
}

#[test]
fn a_site_written_again_holds_only_the_new_model_under_a_new_version() {
    let module = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/web/core_bg.wasm");
    assert!(module.is_file(), "this test needs the wasm module: run ./build.sh first");
    let out = tempfile::tempdir().unwrap();
    let release = || fs::read_to_string(out.path().join("release.js")).unwrap();

    site(model(&["de-en.phrases", "de.text"]).path(), out.path()).success();
    let first = release();
    assert!(first.contains("\"index.html\"") && first.contains("\"models/de-en.phrases."));

    site(model(&["fr-en.phrases"]).path(), out.path()).success();
    assert_ne!(first.lines().next(), release().lines().next());
    let models = out.path().join("models");
    assert_eq!(Store::open(&models).unwrap().names().collect::<Vec<_>>(), ["fr-en.phrases"]);
    assert_eq!(fs::read_dir(models).unwrap().count(), 3, "the part, the manifest and the notice");
}

#[test]
fn a_folder_of_other_files_is_left_alone() {
    let out = tempfile::tempdir().unwrap();
    fs::write(out.path().join("index.html"), "mine").unwrap();
    assert!(refusal(site(model(&["de-en.phrases"]).path(), out.path())).contains("Name a new or empty folder"));
    assert_eq!(fs::read_to_string(out.path().join("index.html")).unwrap(), "mine");
}

#[test]
fn a_model_that_cannot_translate_is_refused() {
    let out = tempfile::tempdir().unwrap();
    assert!(refusal(site(model(&["de.text"]).path(), out.path())).contains("translates in no direction"));
}
