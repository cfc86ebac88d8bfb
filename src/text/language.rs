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

    /// Roughly what share of the words of `text`, from 0 to 1, is in this language's script.
    /// URLs and the like do not count. Of two languages, the one with the larger share is the likelier.
    fn script_share(&self, text: &str) -> f32;

    /// Whether `text` has something to translate from this language. If not, it should pass through.
    fn is_in_script(&self, text: &str) -> bool {
        self.script_share(text) >= 0.3
    }
}
