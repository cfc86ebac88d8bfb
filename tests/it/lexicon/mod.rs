//! The dictionary and all that is made of it.

mod dictionary;
mod fallback;
mod glossary;
mod numbers;

use std::sync::{Arc, LazyLock};

use taiyaku::lexicon::{Dictionary, Lexicon, Suggestion};
use taiyaku::pack::Store;
use taiyaku::text::{Language, Token, load_language};

pub static STORE: LazyLock<Store> =
    LazyLock::new(|| Store::open(concat!(env!("CARGO_MANIFEST_DIR"), "/models").as_ref()).unwrap());

pub fn language(code: &str) -> Arc<dyn Language> {
    load_language(code, &STORE).unwrap()
}

/// The source and target language for translating `text`.
pub fn languages_for(text: &str) -> (Arc<dyn Language>, Arc<dyn Language>) {
    let (japanese, english) = (language("ja"), language("en"));
    if text.contains(|c| c >= '\u{3000}') { (japanese, english) } else { (english, japanese) }
}

fn built_dictionary() -> Arc<Dictionary> {
    Dictionary::load(&STORE).unwrap().expect("the dictionary is not built: run ./build.sh")
}

fn lexicon_for(text: &str, dictionary: Option<Arc<Dictionary>>) -> (Lexicon, Vec<Token>) {
    let (source, target) = languages_for(text);
    (Lexicon::new(source.clone(), target, dictionary), source.tokenize(text))
}

/// Each suggestion as `source=target`, with the source as it is written.
pub fn shown(text: &str, tokens: &[Token], suggestions: &[Suggestion]) -> Vec<String> {
    let separator = languages_for(text).1.sentence_separator();
    let show = |suggestion: &Suggestion| {
        let (first, last) = (&tokens[suggestion.source.start], &tokens[suggestion.source.end - 1]);
        format!("{}={}", &text[first.span.start..last.span.end], suggestion.words.join(separator))
    };
    suggestions.iter().map(show).collect()
}
