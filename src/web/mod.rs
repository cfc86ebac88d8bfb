//! The wasm module: a thin shell over the library. `www/engine/worker.js` is its only caller.
//!
//! Every offset that crosses the boundary counts UTF-16 code units.

mod files;
mod offsets;
mod pair;
mod parts;
mod readings;
mod translator;
mod trees;

use serde::{Serialize, de::DeserializeOwned};
use wasm_bindgen::prelude::*;

/// Says on the console why the module trapped. The page then starts a new one.
#[wasm_bindgen(start)]
fn report_panics() {
    std::panic::set_hook(Box::new(|panic| web_sys::console::error_1(&panic.to_string().into())));
}

fn to_js(value: &impl Serialize) -> Result<JsValue, JsError> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

fn from_js<T: DeserializeOwned>(value: JsValue) -> Result<T, JsError> {
    Ok(serde_wasm_bindgen::from_value(value)?)
}

/// Reads an array of `{ source, target }`.
fn text_pairs(value: JsValue) -> Result<Vec<(String, String)>, JsError> {
    Ok(from_js::<Vec<TextPair>>(value)?.into_iter().map(|pair| (pair.source, pair.target)).collect())
}

#[derive(Serialize, serde::Deserialize)]
struct TextPair {
    source: String,
    target: String,
}
