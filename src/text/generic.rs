//! Any other language. Words are cut at spaces and punctuation; scripts without spaces, such as
//! Chinese, are cut into characters, which phrase extraction groups again.

use unicode_segmentation::UnicodeSegmentation;

use super::script::{Script, Scripts, is_unspaced};
use super::truecase::Truecaser;
use super::{Detokenized, Language, Span, Token, TokenKind, join, scan, sentences};

pub(super) struct Generic<'a> {
    pub code: &'a str,
    pub scripts: Scripts,
    pub truecaser: &'a Truecaser,
}

impl Generic<'_> {
    /// Tokens in their written case.
    pub fn cut(sentence: &str, scripts: Scripts) -> Vec<Token> {
        scan::scan(sentence, scripts, is_abbreviation, &mut |piece, tokens| match piece.kind {
            TokenKind::Word if piece.text().starts_with(is_unspaced) => {
                let characters = piece.text().grapheme_indices(true);
                tokens.extend(characters.map(|(at, character)| piece.part(at, at + character.len()).token()));
            }
            TokenKind::Punctuation => tokens.push(scan::punctuation(piece, tokens)),
            _ => tokens.push(piece.token()),
        })
    }

    fn is_written_in_han(&self) -> bool {
        if self.scripts == Scripts::ALL {
            return matches!(self.code.split(['-', '_']).next(), Some("zh" | "ja" | "yue" | "cmn"));
        }
        self.scripts.contains(Script::Han)
    }
}

fn is_abbreviation(word: &str, after: &str) -> bool {
    matches!(word, "Dr" | "Prof" | "Mr" | "Mrs" | "St" | "Sr" | "Sra" | "Nr" | "bzw" | "ca")
        || scan::is_initial(word, after)
}

impl Language for Generic<'_> {
    fn code(&self) -> &str {
        self.code
    }

    fn sentences(&self, text: &str) -> Vec<Span> {
        sentences::split(text, is_abbreviation)
    }

    fn tokenize(&self, sentence: &str) -> Vec<Token> {
        let mut tokens = Self::cut(sentence, self.scripts);
        self.truecaser.apply(&mut tokens);
        tokens
    }

    fn detokenize(&self, words: &[Token]) -> Detokenized {
        if self.is_written_in_han() { join::unspaced(words, "，") } else { join::spaced(words, &|_| None) }
    }

    fn sentence_separator(&self) -> &'static str {
        if self.is_written_in_han() { "" } else { " " }
    }

    fn script_share(&self, text: &str) -> f32 {
        self.scripts.share(text)
    }
}
