//! Any bytes as a file of pairs and as a stream of lines. What is read must survive being written.

#![no_main]

use taiyaku::formats::{Format, LineStream, ReadOptions, parse_bitext, write_bitext};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    LineStream::new(bytes, "fuzz", None).for_each(drop);
    let options = ReadOptions { keep_untranslated: bytes.len() % 2 == 1, ..ReadOptions::new("ja", "en") };
    let Ok(read) = parse_bitext(bytes, "fuzz", &options) else { return };
    // Control codes are not text, and line ends and byte-order marks are normalised.
    let is_lossy =
        |c: char| c.is_control() && !matches!(c, '\t' | '\n') || matches!(c, '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}');
    if read.pairs.iter().any(|(source, target)| source.contains(is_lossy) || target.contains(is_lossy)) {
        return;
    }
    for format in [Format::Tsv, Format::Csv, Format::Tmx] {
        let written = write_bitext(&read.pairs, format, "ja", "en");
        assert_eq!(parse_bitext(written.as_bytes(), "fuzz", &options).unwrap().pairs, read.pairs, "{written:?}");
    }
});
