//! What the fuzz targets share. `docs/files.md` says how to run them.

use std::sync::LazyLock;

use taiyaku::pack::Store;
use taiyaku::translator::{Engine, Options, TranslateError, Translation, Translator};

/// The shipped models.
pub static MODELS: LazyLock<Store> =
    LazyLock::new(|| Store::open(concat!(env!("CARGO_MANIFEST_DIR"), "/../../models").as_ref()).unwrap());

/// Japanese to English, and English to Japanese, with the phrase engine.
pub static TRANSLATORS: LazyLock<[Translator; 2]> = LazyLock::new(|| {
    [("ja", "en"), ("en", "ja")].map(|(from, to)| Translator::load_engine(&MODELS, from, to, Engine::Phrase).unwrap())
});

/// Translates `plain`, a piece of `document`, with the narrowest search, so that the time goes to the parsers.
pub fn quickly(document: &str, plain: &str) -> Result<Translation, TranslateError> {
    TRANSLATORS[usize::from(document.is_ascii())].translate(plain, &Options { pop_limit: Some(1), ..Options::default() })
}

/// Panics unless every span of `translation` is within its text, on character boundaries.
pub fn check_spans(source: &str, translation: &Translation) {
    for sentence in &translation.sentences {
        let original = sentence.source_span.of(source);
        assert!(sentence.source_words.iter().all(|word| original.get(word.span.start..word.span.end).is_some()));
        assert_eq!(sentence.target_span.of(&translation.text), sentence.renderings[0].text);
        for rendering in &sentence.renderings {
            assert!(rendering.words.iter().all(|word| rendering.text.get(word.span.start..word.span.end).is_some()));
            assert!(
                rendering
                    .links
                    .pairs()
                    .all(|(from, to)| from < sentence.source_words.len() && to < rendering.words.len())
            );
        }
    }
}
