//! A model's manifest, and its parts as they arrive.

use std::collections::BTreeMap;

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::to_js;
use crate::pack::{Manifest, PartEntry, Store};
use crate::translator::Translator;

/// The parts that have arrived. Every direction loads from them, and shares what it has decoded.
#[wasm_bindgen]
#[derive(Default)]
pub struct Parts {
    pub(super) store: Store,
}

#[wasm_bindgen]
impl Parts {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn add(&mut self, name: &str, sealed: Vec<u8>) {
        self.store.insert(name, sealed);
    }

    pub fn has(&self, name: &str) -> bool {
        self.store.contains(name)
    }

    pub fn remove(&mut self, name: &str) {
        self.store.remove(name);
    }
}

#[derive(Serialize)]
struct Contents<'a> {
    parts: &'a BTreeMap<String, PartEntry>,
    directions: Vec<Direction>,
}

#[derive(Serialize)]
struct Direction {
    from: String,
    to: String,
    first: Vec<String>,
    later: Vec<String>,
}

/// A manifest's parts, and which of them each direction needs first and later.
#[wasm_bindgen(js_name = readManifest)]
pub fn read_manifest(json: &[u8]) -> Result<JsValue, JsError> {
    let Manifest { parts, .. } = Manifest::parse(json)?;
    let names = || parts.keys().map(String::as_str);
    let describe = |(from, to): (String, String)| {
        let needed = Translator::parts(&from, &to, names());
        Direction { from, to, first: needed.first, later: needed.later }
    };
    to_js(&Contents { parts: &parts, directions: Translator::directions(names()).into_iter().map(describe).collect() })
}
