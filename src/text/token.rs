//! A token, and its place in the text that it came from.

use serde::{Deserialize, Serialize};

/// A range of UTF-8 bytes in a text, on character boundaries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// The byte after the last.
    pub end: usize,
}

impl Span {
    /// The span from `start` up to `end`.
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The part of `text` that this span covers.
    pub fn of(self, text: &str) -> &str {
        &text[self.start..self.end]
    }

    /// This span in a text that has `offset` more bytes in front.
    #[must_use]
    pub fn shifted(self, offset: usize) -> Self {
        Self::new(self.start + offset, self.end + offset)
    }
}

/// A Universal Dependencies part of speech.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[expect(missing_docs, reason = "the names are the standard's")]
pub enum Pos {
    Adj,
    Adp,
    Adv,
    Aux,
    Cconj,
    Det,
    Intj,
    Noun,
    Num,
    Part,
    Pron,
    Propn,
    Punct,
    Sconj,
    Sym,
    Verb,
    #[default]
    X,
}

/// How translation must treat a token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum TokenKind {
    /// An ordinary word.
    #[default]
    Word,
    /// A whole number, decimal, time, date or phone number in digits.
    Number,
    /// Punctuation.
    Punctuation,
    /// Text that must come through byte for byte, such as a URL or an emoji.
    Protected,
}

/// A word of a sentence.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Token {
    /// The normalised, truecased spelling that models see.
    pub form: String,
    /// Where it is in the original text.
    pub span: Span,
    /// How translation must treat it.
    pub kind: TokenKind,
    /// The dictionary form; the same as `form` until an analyser knows better.
    pub lemma: String,
    /// The reading in katakana, or empty.
    pub reading: String,
    /// The coarse part of speech.
    pub pos: Pos,
    /// The language's own tag, such as `名詞,固有名詞,人名` or `VBD`, or empty.
    pub tag: String,
    /// The conjugation type and form, such as `一段,連用形`, or empty.
    pub inflection: String,
}

impl Token {
    /// Words that are only to be joined into text.
    pub fn bare(forms: impl IntoIterator<Item = impl Into<String>>) -> Vec<Self> {
        forms.into_iter().map(|form| Self { form: form.into(), ..Self::default() }).collect()
    }

    /// A word with no analysis.
    pub fn plain(form: &str, span: Span) -> Self {
        Self { form: form.to_owned(), lemma: form.to_owned(), span, ..Self::default() }
    }
}
