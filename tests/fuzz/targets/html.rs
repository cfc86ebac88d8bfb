//! Any text as HTML, and then its translation as HTML.

#![no_main]

use taiyaku::document::translate_html;
use taiyaku_fuzz::quickly;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(translated) = translate_html(text, &mut |plain| quickly(text, plain)) {
        let _ = translate_html(&translated, &mut |plain| quickly(text, plain));
    }
});
