//! Any text as HTML and as subtitles.

#![no_main]

use taiyaku::document::{translate_html, translate_subtitles};
use taiyaku::translator::Options;
use taiyaku_fuzz::TRANSLATORS;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let translator = &TRANSLATORS[usize::from(text.is_ascii())];
    let mut translate = |text: &str| translator.translate(text, &Options { pop_limit: Some(2), ..Options::default() });
    let _ = translate_html(text, &mut translate);
    let _ = translate_subtitles(text, &mut translate);
});
