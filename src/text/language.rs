//! The one trait behind which everything specific to a language's writing sits.

use super::{Span, Token};

/// Words joined into running text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Detokenized {
    /// The text as a person would type it.
    pub text: String,
    /// Where each word is in `text`.
    pub spans: Vec<Span>,
}

/// How a language is cut into sentences and words, and put together again.
pub trait Language: Send + Sync {
    /// The language's code, such as `ja`.
    fn code(&self) -> &str;

    /// The sentences of `text`, in order, without the white space around them.
    fn sentences(&self, text: &str) -> Vec<Span>;

    /// The tokens of a sentence, with spans into it.
    fn tokenize(&self, sentence: &str) -> Vec<Token>;

    /// Joins words into a sentence. Only `form` and `kind` are read; protected words are not altered.
    fn detokenize(&self, words: &[Token]) -> Detokenized;

    /// What goes between two sentences of a paragraph.
    fn sentence_separator(&self) -> &'static str;
}
