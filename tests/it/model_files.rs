//! Model folders that are damaged, and the arrays inside their parts.

use std::fs;
use std::path::Path;

use proptest::prelude::*;
use taiyaku::pack::{MANIFEST_FILE, Manifest, ModelWriter, Offsets, PackedInts, QuantisedFloats, SortedLists, Store};

use crate::command_line::{failure, taiyaku};
use crate::training::training_arguments;

const PART: &str = "xx-en.phrases";

/// The error from translating with a freshly trained model after `damage`, which gets its folder and one part's file.
fn error_after(damage: impl FnOnce(&Path, &Path)) -> String {
    let scratch = tempfile::tempdir().unwrap();
    taiyaku().args(training_arguments(scratch.path(), "model")).assert().success();
    let folder = scratch.path().join("model");
    let manifest = Manifest::parse(&fs::read(folder.join(MANIFEST_FILE)).unwrap()).unwrap();
    damage(&folder, &folder.join(&manifest.parts[PART].file));
    failure(taiyaku().args(["translate", "--from", "xx", "--to", "en", "neku", "--models"]).arg(folder))
}

fn edit(file: &Path, change: impl FnOnce(&mut Vec<u8>)) {
    let mut bytes = fs::read(file).unwrap();
    change(&mut bytes);
    fs::write(file, bytes).unwrap();
}

/// Changes the part and lists it again, so that the manifest's hash does not catch the change.
fn edit_and_relist(folder: &Path, change: impl FnOnce(&mut Vec<u8>)) {
    let mut sealed = Store::open(folder).unwrap().sealed(PART).unwrap().into_owned();
    change(&mut sealed);
    let mut writer = ModelWriter::open(folder).unwrap();
    writer.add_sealed(PART, &sealed).unwrap();
    writer.commit().unwrap();
}

#[test]
fn a_missing_model_or_part_is_named() {
    assert!(error_after(|folder, _| fs::remove_dir_all(folder).unwrap()).contains("no model in"));
    let error = error_after(|_, file| fs::remove_file(file).unwrap());
    assert!(error.contains(PART) && error.contains("is missing"), "{error}");
}

#[test]
fn a_truncated_part_is_named() {
    assert!(
        error_after(|_, file| edit(file, |bytes| bytes.truncate(100))).contains("xx-en.phrases is truncated: 100 of")
    );
    assert!(
        error_after(|folder, _| edit_and_relist(folder, |bytes| bytes.truncate(5)))
            .contains("xx-en.phrases is truncated: 5 of")
    );
}

#[test]
fn a_corrupt_part_or_manifest_is_named() {
    assert!(
        error_after(|_, file| edit(file, |bytes| bytes[60] ^= 1)).contains("xx-en.phrases is corrupt: its SHA-256")
    );
    assert!(
        error_after(|folder, _| edit_and_relist(folder, |bytes| bytes[60] ^= 1))
            .contains("xx-en.phrases is corrupt: its checksum")
    );
    assert!(
        error_after(|folder, _| fs::write(folder.join(MANIFEST_FILE), "<html>").unwrap())
            .contains("manifest.json is corrupt")
    );
}

#[test]
fn a_newer_part_or_manifest_asks_for_an_update() {
    assert!(error_after(|folder, _| edit_and_relist(folder, |bytes| bytes[8] = 99)).contains("format version 99"));
    assert!(
        error_after(|folder, _| fs::write(folder.join(MANIFEST_FILE), r#"{"version": 7}"#).unwrap())
            .contains("Update Taiyaku")
    );
}

#[test]
fn a_manifest_cannot_point_outside_its_folder() {
    let manifest = r#"{"version": 1, "parts": {"a": {"file": "../a", "size": 0, "sha256": ""}}}"#;
    assert!(Manifest::parse(manifest.as_bytes()).unwrap_err().to_string().contains("not a plain file name"));
}

/// Never regenerate these fixtures: they stand for what users have stored.
#[test]
fn a_model_and_a_memory_of_the_first_release_still_open() {
    let translate = || {
        let mut command = taiyaku();
        command.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures"));
        command.args(["translate", "--from", "xx", "--to", "en", "--models", "model-1", "neku inoo mirat."]);
        command
    };
    translate().assert().success().stdout("Cats see dogs.\n");
    let remembered = "The cats keep an eye on the <dogs> & \"pups\".\n";
    translate().args(["--memory", "memory-1.tmx"]).assert().success().stdout(remembered);
}

fn round_trip<T: serde::Serialize + serde::de::DeserializeOwned>(value: &T) -> T {
    postcard::from_bytes(&postcard::to_allocvec(value).unwrap()).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn packed_integers_keep_their_values(values: Vec<u32>, shift in 0..32_u32) {
        let values: Vec<u32> = values.iter().map(|value| value >> shift).collect();
        prop_assert_eq!(round_trip(&PackedInts::new(&values)).iter().collect::<Vec<_>>(), values);
    }

    #[test]
    fn offsets_keep_their_lengths(lengths in prop::collection::vec(0..70_000_usize, 0..20)) {
        let offsets = round_trip(&Offsets::from_lengths(lengths.iter().copied()));
        prop_assert_eq!(offsets.ranges().map(|range| range.len()).collect::<Vec<_>>(), lengths);
    }

    #[test]
    fn sorted_lists_find_exactly_their_items(pairs in prop::collection::btree_set((0..5_u32, prop_oneof![0..9_u32, any::<u32>(), Just(u32::MAX)]), 0..60)) {
        let lists = round_trip(&SortedLists::from_pairs(5, pairs.iter().copied()));
        for (list, item) in pairs.iter().copied().chain((0..5).flat_map(|list| (0..9).map(move |item| (list, item)))) {
            prop_assert_eq!(lists.find(list as usize, item), pairs.iter().position(|&pair| pair == (list, item)));
        }
    }

    #[test]
    fn quantised_values_stay_within_a_step(values in prop::collection::vec(-16.0..0.0_f32, 0..400)) {
        let quantised = round_trip(&QuantisedFloats::new(&values, 5));
        for (at, value) in values.iter().enumerate() {
            prop_assert!((quantised.get(at) - value).abs() <= 0.75);
        }
    }
}
