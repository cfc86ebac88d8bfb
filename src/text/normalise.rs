//! One spelling for characters that people regard as the same, with a map back to the original.
//!
//! This is NFC, plus NFKC for width variants and ligatures only: full NFKC would turn 10² into 102.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::Span;
use super::script::is_unspaced;

/// `text` with width variants, ligatures, accents, quotes and spaces in their plain forms.
pub fn normalise(text: &str) -> String {
    Normalised::new(text, 0).text
}

/// Normalised text in which all white space is U+0020.
pub(super) struct Normalised {
    pub text: String,
    /// For each byte of `text`, the original characters that it came from.
    origins: Vec<Span>,
}

impl Normalised {
    /// Normalises `original`, which starts `offset` bytes into the text that spans refer to.
    pub fn new(original: &str, offset: usize) -> Self {
        let mut text = String::with_capacity(original.len());
        let mut origins = Vec::with_capacity(original.len());
        let mut chars = original.char_indices().peekable();
        let mut is_drawn_out = false;
        while let Some((start, first)) = chars.next() {
            if is_invisible(first) {
                continue;
            }
            let is_space = first.is_whitespace();
            while chars.next_if(|&(_, c)| if is_space { c.is_whitespace() } else { joins_previous(c) }).is_some() {}
            let end = chars.peek().map_or(original.len(), |next| next.0);
            let cluster = &original[start..end];
            if is_space {
                if !is_wrap_inside_word(&text, cluster, chars.peek().map(|next| next.1)) {
                    text.push(' ');
                }
            } else if first == 'ー' && draws_out(&text, is_drawn_out || chars.peek().is_some_and(|next| next.1 == 'ー'))
            {
                origins.iter_mut().rev().take('ー'.len_utf8()).for_each(|origin: &mut Span| origin.end = offset + end);
                is_drawn_out = true;
                continue;
            } else if cluster.len() == first.len_utf8() && matches!(first, '!'..='~' | 'ぁ'..='ゖ' | '一'..='鿿') {
                text.push(first);
            } else {
                push_plain(&mut text, cluster);
            }
            is_drawn_out = false;
            origins.resize(text.len(), Span::new(start, end).shifted(offset));
        }
        Self { text, origins }
    }

    /// The original span of the non-empty range `start..end` of the normalised text.
    pub fn origin(&self, start: usize, end: usize) -> Span {
        Span::new(self.origins[start].start, self.origins[end - 1].end)
    }
}

fn push_plain(text: &mut String, cluster: &str) {
    let visible = cluster.chars().filter(|&c| !is_invisible(c));
    match cluster.chars().next() {
        Some('‘' | '’' | '‚' | '‛' | 'ʼ' | '´') => text.push('\''),
        Some('“' | '”' | '„' | '‟' | '〝' | '〟') => text.push('"'),
        Some('‐' | '‑' | '−' | '‒') => text.push('-'),
        Some('―' | '─') => text.push('—'),
        Some('～') => text.push('〜'),
        Some('…' | '‥') => text.push_str("..."),
        Some('\u{2F00}'..='\u{2FDF}' | '\u{3300}'..='\u{3357}' | '㍻'..='㍾' | '㋿' | 'ﬀ'..='ﬆ')
        | Some('\u{FF01}'..='\u{FFE2}' | '￥' | '￦' | '\u{1D400}'..='\u{1D7FF}') => text.extend(visible.nfkc()),
        _ => text.extend(visible.nfc()),
    }
}

/// Whether a long-vowel mark after `before` is only emphasis, as in すごーーい and サッカーー.
fn draws_out(before: &str, is_repeated: bool) -> bool {
    before.ends_with('ー') || is_repeated && before.ends_with(|c| matches!(c, 'ぁ'..='ゖ'))
}

fn joins_previous(c: char) -> bool {
    !c.is_ascii() && (matches!(c, 'ﾞ' | 'ﾟ' | '\u{1160}'..='\u{11FF}') || is_combining_mark(c))
}

/// Zero-width characters, direction marks, variation selectors and control codes.
pub(super) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}' | '\u{FEFF}')
        || matches!(c, '\u{FE00}'..='\u{FE0F}' | '\u{E0100}'..='\u{E01EF}')
        || c.is_control() && !c.is_whitespace()
}

/// Whether `space` is a line break that only the page width put there.
fn is_wrap_inside_word(before: &str, space: &str, next: Option<char>) -> bool {
    let mut before = before.chars().rev();
    space.contains(['\n', '\r'])
        && match (before.next(), next) {
            (Some('-'), Some(next)) => next.is_lowercase() && before.next().is_some_and(char::is_alphabetic),
            (Some(last), Some(next)) => is_unspaced(last) && is_unspaced(next),
            _ => false,
        }
}
