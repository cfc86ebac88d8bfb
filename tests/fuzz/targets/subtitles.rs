//! Any text as subtitles.

#![no_main]

use taiyaku::document::translate_subtitles;
use taiyaku_fuzz::quickly;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let _ = translate_subtitles(text, &mut |plain| quickly(text, plain));
});
