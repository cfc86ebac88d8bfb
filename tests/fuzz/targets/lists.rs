//! Any text as each of the files of one item a line, and as a recipe and a manifest. What is read is then used.

#![no_main]

use std::sync::Arc;

use taiyaku::align::{Alignment, Evaluation, Knowledge, Links, Method, Reference};
use taiyaku::lexicon::transfer::{Cedict, Rules, Unit};
use taiyaku_fuzz::MODELS;

const ENGLISH: [&str; 6] = ["he", "is", "used", "to", "hide", "cats"];
const CHINESE: [&str; 3] = ["他", "习惯", "猫"];

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (rules, dictionary) = (Rules::parse(text, "zh").ok(), Cedict::parse(text).ok());
    if rules.is_some() || dictionary.is_some() {
        let mut knowledge = Knowledge::load("en", "zh", &MODELS).unwrap().unwrap();
        rules.into_iter().for_each(|rules| knowledge.transfer.rules.prepend(rules));
        knowledge.transfer.dictionary = dictionary.map(|dictionary| Arc::new(dictionary) as _);
        knowledge.apply(Method::RuleBased, &ENGLISH, &CHINESE, &Links::default());
    }
    if let Ok(reference) = text.parse::<Reference>() {
        Evaluation::default().add(&text.parse::<Alignment>().unwrap_or_default(), &reference, (6, 3));
    }
    let _ = Unit::parse_line(text);
    let _ = taiyaku::metrics::score_rating_sheet(text);
    let _ = taiyaku::formats::tatoeba::Split::new(text);
    let _ = taiyaku::train::Recipe::parse(text, &[""; 0]);
    let _ = taiyaku::pack::Manifest::parse(text.as_bytes());
});
