//! Word and phrase alignment.

mod command;
mod rules;
mod shipped;
mod statistical;

use std::path::Path;

use taiyaku::pack::Store;

fn models() -> Store {
    Store::open(&Path::new(env!("CARGO_MANIFEST_DIR")).join("models")).unwrap()
}

fn words(sentence: &str) -> Vec<&str> {
    sentence.split(' ').collect()
}

/// Subject-object-verb sentences with their subject-verb-object translations, in an invented language.
fn invented_pairs(count: usize) -> Vec<(String, String)> {
    let mut random = fastrand::Rng::with_seed(7);
    let mut pair = || {
        let (subject, object, verb) = (random.u8(..20), random.u8(20..40), random.u8(..10));
        (format!("n{subject} n{object} wo v{verb}"), format!("N{subject} V{verb} N{object}"))
    };
    (0..count).map(|_| pair()).collect()
}
