//! Users' files, read and written as the command line does.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::{TextPair, text_pairs, to_js};
use crate::formats::{self, Format, ReadOptions};

#[derive(Serialize)]
struct PairFile {
    pairs: Vec<TextPair>,
    skipped: Vec<SkippedRow>,
    notices: Vec<String>,
}

#[derive(Serialize)]
struct SkippedRow {
    line: usize,
    reason: String,
}

#[wasm_bindgen(js_name = readText)]
pub fn read_text(bytes: &[u8], name: &str) -> Result<String, JsError> {
    Ok(formats::decode(bytes, name, None)?.text)
}

#[wasm_bindgen(js_name = readPairs)]
pub fn read_pairs(bytes: &[u8], name: &str, from: &str, to: &str, is_glossary: bool) -> Result<JsValue, JsError> {
    let options = ReadOptions { keep_untranslated: is_glossary, ..ReadOptions::new(from, to) };
    let read = formats::parse_bitext(bytes, name, &options)?;
    to_js(&PairFile {
        pairs: read.pairs.into_iter().map(|(source, target)| TextPair { source, target }).collect(),
        skipped: read.skipped.iter().map(|row| SkippedRow { line: row.line, reason: row.reason.to_string() }).collect(),
        notices: read.notices.iter().map(ToString::to_string).collect(),
    })
}

#[wasm_bindgen(js_name = writePairs)]
pub fn write_pairs(pairs: JsValue, format: &str, from: &str, to: &str) -> Result<String, JsError> {
    let unknown = || JsError::new(&format!("{format} is not a format. Use tmx, tsv or csv"));
    Ok(formats::write_bitext(&text_pairs(pairs)?, Format::from_name(format).ok_or_else(unknown)?, from, to))
}
