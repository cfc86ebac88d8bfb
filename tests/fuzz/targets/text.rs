//! Any text through sentence splitting, tokenizing, the number and name rules, decoding and joining.

#![no_main]

use taiyaku::text::TokenKind;
use taiyaku::translator::Options;
use taiyaku_fuzz::{TRANSLATORS, check_spans};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for translator in &*TRANSLATORS {
        let translation = translator.translate(text, &Options { pop_limit: Some(2), ..Options::default() }).unwrap();
        check_spans(text, &translation);
        for sentence in &translation.sentences {
            let tokens = translator.source_language().tokenize(sentence.source_span.of(text));
            for protected in tokens.iter().filter(|token| token.kind == TokenKind::Protected) {
                assert!(sentence.renderings[0].text.contains(&protected.form), "{text:?} lost {:?}", protected.form);
            }
        }
    }
});
