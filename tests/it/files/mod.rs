//! Reading and writing users' files and other tools'.

mod commands;
mod documents;
mod encodings;
mod layouts;
mod other_tools;
mod round_trips;

use taiyaku::formats::{Pairs, ReadOptions, parse_bitext};

const PAIRS: [(&str, &str); 3] = [
    ("猫が好きです。", "I like cats."),
    ("はい、そうです。", "Yes, it is."),
    ("「行く」と言った。", "\"I'll go,\" he said."),
];

fn tsv() -> String {
    PAIRS.map(|(japanese, english)| format!("{japanese}\t{english}\n")).concat()
}

fn read(bytes: impl AsRef<[u8]>) -> Pairs {
    parse_bitext(bytes.as_ref(), "pairs", &ReadOptions::new("ja", "en")).unwrap()
}

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    parse_bitext(bytes.as_ref(), "pairs", &ReadOptions::new("ja", "en")).unwrap_err().to_string()
}

fn texts(pairs: &Pairs) -> Vec<(&str, &str)> {
    pairs.pairs.iter().map(|pair| (pair.0.as_str(), pair.1.as_str())).collect()
}
