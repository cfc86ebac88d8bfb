//! Any text as a Moses phrase table. What is read must be a valid table, and survive being written.

#![no_main]

use taiyaku::formats::moses;
use taiyaku::pack::Part;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(table) = moses::parse_phrase_table(text) else { return };
    table.validate().unwrap();
    let written = moses::write_phrase_table(&table);
    if !written.is_empty() {
        assert_eq!(moses::parse_phrase_table(&written).unwrap().len(), written.lines().count());
    }
});
