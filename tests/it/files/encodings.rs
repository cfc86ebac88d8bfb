use std::io::Write;

use encoding_rs::{EUC_JP, GBK, ISO_2022_JP, SHIFT_JIS, WINDOWS_1252};
use taiyaku::formats::{LineStream, Notice, SkipReason, Skipped, decode};

use super::{PAIRS, read, refusal, texts, tsv};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

/// `text` in every encoding, with every line end, plain and gzipped.
fn variants(text: &str) -> Vec<Vec<u8>> {
    let mut variants = Vec::new();
    for text in ["\n", "\r\n", "\r"].map(|end| text.replace('\n', end)) {
        for text in [format!("\u{FEFF}{text}"), text.clone()] {
            variants.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            variants.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            variants.push(text.into_bytes());
        }
        variants.extend([SHIFT_JIS, EUC_JP, ISO_2022_JP].map(|encoding| encoding.encode(&text).0.into_owned()));
    }
    variants.iter().flat_map(|bytes| [bytes.clone(), gzip(bytes)]).collect()
}

#[test]
fn every_encoding_and_line_end_gives_the_same_pairs() {
    for bytes in variants(&tsv()) {
        assert_eq!(texts(&read(&bytes)), PAIRS, "{bytes:?}");
    }
}

#[test]
fn a_stream_gives_the_same_lines_as_a_file() {
    for bytes in variants("猫が好きです。\n\nはい。\n") {
        let lines: Vec<_> = LineStream::new(bytes.as_slice(), "pipe", None).map(Result::unwrap).collect();
        assert_eq!(lines, ["猫が好きです。", "", "はい。"], "{bytes:?}");
    }
}

#[test]
fn one_short_line_is_enough_to_tell_the_encoding() {
    let cases = [
        (SHIFT_JIS, "駅,station"),
        (EUC_JP, "駅,station"),
        (EUC_JP, "東京都"),
        (SHIFT_JIS, "ﾃﾞｰﾀ型"),
        (WINDOWS_1252, "Don’t go to the cafés – “été”"),
        (WINDOWS_1252, "Grüße"),
    ];
    for (encoding, text) in cases {
        assert_eq!(decode(&encoding.encode(text).0, "line", None).unwrap().text, text);
    }
}

#[test]
fn a_corpus_in_another_language_is_not_mistaken_for_japanese() {
    let text = "我们明天去北京看朋友，你要不要一起来？\n".repeat(10);
    assert_eq!(decode(&GBK.encode(&text).0, "corpus", None).unwrap().text, text);
}

#[test]
fn a_guessed_encoding_is_reported_and_can_be_overridden() {
    assert_eq!(read(SHIFT_JIS.encode(&tsv()).0).notices, [Notice::Encoding("shift_jis".to_owned())]);
    assert_eq!(decode(b"\x89w", "word", Some(&"latin1".parse().unwrap())).unwrap().text, "‰w");
    assert!("klingon".parse::<taiyaku::formats::Encoding>().unwrap_err().to_string().contains("shift_jis"));
}

#[test]
fn a_damaged_byte_costs_one_row() {
    let pairs = read([tsv().as_bytes(), b"\xE7\x8A\tdog\n"].concat());
    assert_eq!(texts(&pairs), PAIRS);
    assert_eq!(pairs.skipped, [Skipped { line: 4, reason: SkipReason::Undecodable }]);
}

#[test]
fn other_kinds_of_file_are_refused_by_name() {
    assert!(refusal(b"PK\x03\x04\x14\0").contains("Excel"));
    assert!(refusal((0..=255).collect::<Vec<u8>>()).contains("not text"));
    assert!(refusal(&gzip(tsv().as_bytes())[..30]).contains("cut short"));
    assert!(refusal(gzip(&vec![b'a'; 1 << 20]).repeat(2000)).contains("200 times its size"));
}
