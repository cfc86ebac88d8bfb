//! Any text as CoNLL-U or KNP.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let _ = taiyaku::syntax::read_treebank(text);
});
