//! Encodings other than UTF-8, by way of the host's `TextDecoder`, whose tables need no download.

use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

#[wasm_bindgen]
extern "C" {
    type TextDecoder;

    #[wasm_bindgen(constructor, catch)]
    fn new(label: &str) -> Result<TextDecoder, JsValue>;

    #[wasm_bindgen(method, getter)]
    fn encoding(this: &TextDecoder) -> String;

    #[wasm_bindgen(method)]
    fn decode(this: &TextDecoder, bytes: &[u8]) -> String;
}

pub(super) fn name(label: &str) -> Option<String> {
    TextDecoder::new(label).ok().map(|decoder| decoder.encoding())
}

pub(super) fn decode(name: &str, bytes: &[u8]) -> String {
    TextDecoder::new(name).map_or_else(|_| String::from_utf8_lossy(bytes).into_owned(), |decoder| decoder.decode(bytes))
}

pub(super) fn guess_widely(_: &[u8]) -> Option<String> {
    None
}
