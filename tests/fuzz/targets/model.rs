//! The model loader, behind the checksum: edits one part's payload, seals it again, loads and translates.
//!
//! The input is the part's number and a list of edits, because real payloads are too large to be inputs.

#![no_main]

use std::io::Read;
use std::sync::LazyLock;

use taiyaku::align::Aligner;
use taiyaku::pack::Store;
use taiyaku::translator::{Options, Translator};

const HEADER_LEN: usize = 22;
/// The magic number, the kind and the version.
const KEPT_LEN: usize = 10;
const TEXTS: [(&str, &str, &str); 2] =
    [("ja", "en", "彼は猫を3匹飼っていない。"), ("en", "ja", "Tom doesn't keep 3 cats.")];

struct Unpacked {
    name: String,
    header: Vec<u8>,
    payload: Vec<u8>,
}

/// The model that `run.sh` makes, with the shipped parsers.
static MODELS: LazyLock<Store> = LazyLock::new(|| {
    let mut store = Store::open(std::env::var("FUZZ_SMALL_MODEL").unwrap().as_ref()).unwrap();
    for name in ["ja.parser", "en.parser"] {
        store.insert(name, taiyaku_fuzz::MODELS.sealed(name).unwrap().into_owned());
    }
    // Decoded once, the parts that an input leaves alone are shared.
    query(&store);
    store
});

static PARTS: LazyLock<Vec<Unpacked>> = LazyLock::new(|| {
    let unpack = |name: &str| {
        let (sealed, mut payload) = (MODELS.sealed(name).unwrap(), Vec::new());
        brotli_decompressor::Decompressor::new(&sealed[HEADER_LEN..], 1 << 16).read_to_end(&mut payload).unwrap();
        Unpacked { name: name.to_owned(), header: sealed[..KEPT_LEN].to_vec(), payload }
    };
    let only = std::env::var("FUZZ_PARTS").unwrap_or_default();
    MODELS.names().filter(|name| only.split(',').any(|wanted| name.contains(wanted))).map(unpack).collect()
});

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&number, edits)) = input.split_first() else { return };
    let part = &PARTS[usize::from(number) % PARTS.len()];
    let mut payload = part.payload.clone();
    edits.chunks_exact(6).for_each(|edit| apply(edit, &mut payload));
    let mut store = MODELS.clone();
    store.insert(&part.name, seal(&part.header, &payload));
    query(&store);
});

fn apply(edit: &[u8], payload: &mut Vec<u8>) {
    let &[kind, value, a, b, c, d] = edit else { return };
    let Some(last) = payload.len().checked_sub(1) else { return };
    // Sizes and settings are mostly at the two ends, so those are chosen more often.
    let distance = u32::from_le_bytes([a, b, c, d]) as usize % (payload.len() >> ((kind >> 4 & 3) * 5)).max(1);
    let at = if kind & 0x80 == 0 { distance } else { last - distance };
    let run = at..payload.len().min(at + (1 << (kind & 7)));
    match kind & 15 {
        0..8 => payload[run].fill(value),
        8..13 => payload[at] = payload[at].wrapping_add(value),
        13 => payload.swap(at, last.min(at + usize::from(value))),
        14 => payload.insert(at, value),
        _ => {
            payload.remove(at);
        }
    }
}

/// A valid file around `payload`, as uncompressed Brotli blocks (RFC 7932, section 9.2).
fn seal(header: &[u8], payload: &[u8]) -> Vec<u8> {
    let mut body = Vec::with_capacity(payload.len() + 1024);
    for block in payload.chunks(1 << 16) {
        let bits = ((block.len() as u32 - 1) << 3 | 1 << 19) << u32::from(body.is_empty());
        body.extend(&bits.to_le_bytes()[..3]);
        body.extend(block);
    }
    body.push(3 << u8::from(body.is_empty()));
    let fields = [payload.len() as u32, body.len() as u32, crc32fast::hash(&body)].map(u32::to_le_bytes);
    [header, fields.as_flattened(), &body].concat()
}

fn query(store: &Store) {
    let mut tokens = Vec::new();
    for (from, to, text) in TEXTS {
        let Ok(translator) = Translator::load(store, from, to) else { return };
        for engine in translator.engines() {
            let options = Options { engine: Some(engine), nbest: 2, pop_limit: Some(10), ..Options::default() };
            translator.translate(text, &options).unwrap();
        }
        translator.similar_examples(text, 2);
        translator.phrase_alternatives(text, 0..1);
        tokens.push(translator.prepare(text).tokens);
    }
    if let Ok(Some(aligner)) = Aligner::load("ja", "en", store) {
        aligner.align(&tokens[0], &tokens[1]);
    }
}
