//! Cutting text into sentences and words, and joining it again.

mod end_to_end;
mod properties;
mod sentences;
mod tokens;

use std::sync::{Arc, LazyLock};

use proptest::test_runner::{Config, RngSeed};
use taiyaku::pack::Store;
use taiyaku::text::{Language, load_language};

static MODELS: LazyLock<Store> =
    LazyLock::new(|| Store::open(concat!(env!("CARGO_MANIFEST_DIR"), "/models").as_ref()).unwrap());

fn language(code: &str) -> Arc<dyn Language> {
    load_language(code, &MODELS).unwrap()
}

/// The same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(8), failure_persistence: None, ..Config::default() }
}
