//! Words in files that separate them by spaces and reserve `|||` and `<s>`, escaped as Moses does it.

use std::borrow::Cow;
use std::fmt::Write;

pub(super) fn escape(word: &str) -> String {
    let mut escaped = String::with_capacity(word.len());
    for c in word.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            c if c.is_whitespace() || matches!(c, '|' | '[' | ']') => {
                write!(escaped, "&#{};", u32::from(c)).expect("a string can be written to")
            }
            c => escaped.push(c),
        }
    }
    escaped
}

/// A word that is not validly escaped, such as a bare `&`, was not meant to be.
pub(super) fn unescape(word: &str) -> Cow<'_, str> {
    quick_xml::escape::unescape(word).unwrap_or(word.into())
}

pub(super) fn join<'a>(words: impl Iterator<Item = &'a str>) -> String {
    words.map(escape).collect::<Vec<_>>().join(" ")
}
