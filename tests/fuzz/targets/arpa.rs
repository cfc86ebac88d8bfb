//! Any text as an ARPA file. What is read must be a valid model, and survive being written.

#![no_main]

use taiyaku::formats::arpa;
use taiyaku::pack::Part;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(model) = arpa::parse(text) else { return };
    model.validate().unwrap();
    assert!(model.score_words(&["cat", "cat", "dog"]).is_finite());
    assert_eq!(arpa::parse(&arpa::write(&model)).unwrap().vocabulary(), model.vocabulary());
});
