//! Any text as each of the other files that are read: ARPA, phrase tables, links, treebanks, recipes and manifests.

#![no_main]

use taiyaku::align::Alignment;
use taiyaku::formats::{arpa, moses, tatoeba};
use taiyaku::pack::{Manifest, Part};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(model) = arpa::parse(text) {
        model.validate().unwrap();
        assert!(model.score_words(&["cat", "cat", "dog"]).is_finite());
        arpa::parse(&arpa::write(&model)).unwrap();
    }
    if let Ok(table) = moses::parse_phrase_table(text) {
        table.validate().unwrap();
        moses::write_phrase_table(&table);
    }
    let _ = text.parse::<Alignment>();
    let _ = tatoeba::Split::new(text);
    let _ = taiyaku::syntax::read_treebank(text);
    let _ = taiyaku::train::Recipe::parse(text, &[""; 0]).map(drop);
    let _ = Manifest::parse(text.as_bytes());
});
