//! Words back into running text, with or without spaces.

use super::script::is_unspaced;
use super::truecase::capitalise;
use super::{Detokenized, Span, Token, TokenKind};

impl Detokenized {
    pub(super) fn push(&mut self, word: &str, after_space: bool) {
        if after_space && !self.text.is_empty() && !word.is_empty() {
            self.text.push(' ');
        }
        self.spans.push(Span::new(self.text.len(), self.text.len() + word.len()));
        self.text.push_str(word);
    }
}

/// How one word is written, and whether it is attached to the word before.
pub(super) type Spelling<'a> = (&'a str, bool);

/// Joins words with spaces and capitalises sentences. `special` spells what a language treats its own way.
pub(super) fn spaced<'a>(words: &'a [Token], special: &dyn Fn(usize) -> Option<Spelling<'a>>) -> Detokenized {
    let mut joined = Detokenized::default();
    let (mut needs_capital, mut previous) = (true, "");
    for (at, word) in words.iter().enumerate() {
        let is_protected = word.kind == TokenKind::Protected;
        let form = if is_protected { "" } else { word.form.as_str() };
        let (text, attaches) =
            if is_protected { (&*word.form, false) } else { special(at).unwrap_or_else(|| mark(form)) };
        let has_stop = !previous.is_empty() && joined.text.trim_end_matches('"').ends_with('.');
        let text = if form == "." && has_stop { "" } else { text };
        let is_held = matches!(
            previous,
            "“" | "‘" | "「" | "『" | "(" | "[" | "【" | "«" | "¿" | "¡" | "-" | "–" | "/" | "°" | "〜"
        ) || matches!(previous, "$" | "£" | "¥" | "€" | "#")
            && form.starts_with(|c: char| c.is_ascii_digit());
        let is_unspaced = joined.text.ends_with(is_unspaced) && form.starts_with(is_unspaced);
        let after_space = !(attaches || is_held || is_unspaced);
        if needs_capital && !is_protected && !text.contains(char::is_uppercase) {
            joined.push(&capitalise(text), after_space);
        } else {
            joined.push(text, after_space);
        }
        needs_capital = match form {
            "." | "?" | "!" | "。" => true,
            "“" | "「" => needs_capital || matches!(previous, "," | ":" | "”"),
            "”" | "」" => previous == ".",
            _ => needs_capital && !word.form.contains(char::is_alphanumeric),
        };
        previous = form;
    }
    joined
}

fn mark(form: &str) -> Spelling<'_> {
    match form {
        "“" | "「" | "『" => ("\"", false),
        "”" | "」" | "』" => ("\"", true),
        "‘" => ("'", false),
        "【" => ("[", false),
        "】" => ("]", true),
        "。" => (".", true),
        "、" => (",", true),
        "・" => ("", true),
        "〜" => ("~", true),
        "." | "," | "?" | "!" | ":" | ";" | ")" | "]" | "%" | "..." | "'" | "-" | "–" | "/" | "°" | "»" | "।" | "،"
        | "؟" => (form, true),
        _ => (form, false),
    }
}

/// Joins words without spaces, in full-width punctuation. `comma` is the language's own.
pub(super) fn unspaced(words: &[Token], comma: &str) -> Detokenized {
    let mut joined = Detokenized::default();
    let is_link = |word: &Token| {
        word.kind == TokenKind::Protected && (word.form.contains("://") || word.form.starts_with(['#', '＃']))
    };
    for (at, word) in words.iter().enumerate() {
        let is_japanese = comma == "、";
        let text = match word.form.as_str() {
            form if word.kind == TokenKind::Protected => form,
            "." | "。" if joined.text.ends_with('。') => "",
            "," => comma,
            "." => "。",
            "?" => "？",
            "!" => "！",
            "(" => "（",
            ")" => "）",
            ":" => "：",
            ";" => "；",
            "%" if is_japanese => "％",
            "..." => "…",
            "“" if is_japanese => "「",
            "”" if is_japanese => "」",
            form => form,
        };
        let is_spaced_letter = |c: char| c.is_alphanumeric() && !is_unspaced(c);
        let previous = at.checked_sub(1).map(|previous| &words[previous]);
        let is_unit =
            previous.is_some_and(|previous| previous.kind == TokenKind::Number) && super::number::is_suffix(text);
        let would_fuse = joined.text.ends_with(is_spaced_letter)
            && (text.starts_with(is_spaced_letter) || word.kind == TokenKind::Protected && text.is_ascii())
            && !is_unit;
        // Other programs end a link or a hashtag only at a space.
        let ends_link = previous.is_some_and(is_link) && text.starts_with(char::is_alphanumeric);
        joined.push(text, would_fuse || ends_link);
    }
    joined
}
