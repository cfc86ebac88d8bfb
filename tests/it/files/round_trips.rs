use proptest::prelude::*;
use proptest::sample::select;
use taiyaku::formats::{Format, ReadOptions, parse_bitext, write_bitext};

use super::read;
use crate::text::seeded;

/// Text full of separators, quotes and formula starts. `letter` keeps it in its language.
fn text(letter: &'static str) -> impl Strategy<Value = String> {
    let part = || {
        let fragments =
            select(&["\"", "'", ",", ";", "\t", "\n", "|", " ", "=", "-", "@", "<", "&", "]]>", "# ", "😆", "1", "ja"]);
        prop::collection::vec(fragments, 0..5).prop_map(|parts| parts.concat())
    };
    (part(), part()).prop_map(move |(before, after)| format!("{before}{letter}{after}").trim().to_owned())
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn every_format_round_trips(
        pairs in prop::collection::vec((text("猫"), text("cat")), 1..5),
        format in select(&[Format::Tsv, Format::Csv, Format::Tmx, Format::Xliff, Format::Tbx]),
    ) {
        prop_assert_eq!(read(write_bitext(&pairs, format, "ja", "en")).pairs, pairs);
    }

    #[test]
    fn the_format_without_quoting_round_trips_single_lines(pairs in prop::collection::vec((text("猫"), text("cat")), 1..5)) {
        let plain = |text: &String| text.replace(['\n', '\t', '|', '\'', '#'], "x");
        let pairs: Vec<_> = pairs.iter().map(|(first, second)| (plain(first), plain(second))).collect();
        prop_assert_eq!(read(write_bitext(&pairs, Format::Pipes, "ja", "en")).pairs, pairs);
    }

    #[test]
    fn any_bytes_give_pairs_or_a_refusal(bytes in prop::collection::vec(any::<u8>(), 0..60)) {
        if let Ok(read) = parse_bitext(&bytes, "bytes", &ReadOptions::new("ja", "en")) {
            prop_assert!(!read.pairs.is_empty() && read.pairs.iter().all(|pair| !pair.0.is_empty() && !pair.1.is_empty()));
        }
    }
}

#[test]
fn exported_cells_cannot_run_as_formulas() {
    let pairs =
        [("=1+1", "@SUM(A1)"), ("＋猫", "-cat, too"), ("'=猫", "a;=1")].map(|(ja, en)| (ja.to_owned(), en.to_owned()));
    let csv = write_bitext(&pairs, Format::Csv, "ja", "en");
    assert_eq!(csv, "\u{FEFF}ja,en\r\n'=1+1,'@SUM(A1)\r\n'＋猫,\"'-cat, too\"\r\n''=猫,\"a;=1\"\r\n");
    assert_eq!(read(csv).pairs, pairs);
}
