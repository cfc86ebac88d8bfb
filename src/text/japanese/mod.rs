//! Japanese morphological analysis: the cheapest path through a lattice of IPADIC words, as in MeCab
//! (Kudo, Yamamoto and Matsumoto 2004, section 2), with IPADIC's costs rounded to a byte.
//!
//! The lattice is ours rather than vibrato's because the dictionary is the download. vibrato stores
//! a double array, 16-bit costs and a feature string for every entry; here the file is the trie that
//! is searched, and lemmas and most of each reading follow from the surface.
//!
//! It departs from MeCab in three ways. Numbers, Latin words and punctuation are cut beforehand, and
//! only give context to the runs of kana and kanji between them. Unknown katakana words stay whole.
//! And common words are also known by their readings,
//! so that だいすき becomes the 大好き that the other models were trained on.

mod dictionary;
mod lattice;
mod tags;
#[cfg(not(target_arch = "wasm32"))]
pub(super) mod train;

pub(super) use dictionary::Dictionary;
use dictionary::Fixed;

use super::scan::{self, Piece};
use super::script::{Script, Scripts, is_unspaced};
use super::{Detokenized, Language, Pos, Span, Token, TokenKind, join, sentences};

pub(super) struct Japanese<'a> {
    pub dictionary: &'a Dictionary,
}

impl Japanese<'_> {
    fn analyse(&self, piece: Piece<'_>, tokens: &mut Vec<Token>, visit: &mut dyn FnMut(usize)) {
        let dictionary = self.dictionary;
        let left = match tokens.last() {
            Some(last) if last.kind == TokenKind::Protected => Fixed::Name,
            _ => Fixed::of(piece.before().trim_end().chars().next_back()),
        };
        let right = Fixed::of(piece.after().trim_start().chars().next());
        let context = |fixed| dictionary.fixed_class(fixed).context;
        for word in lattice::best_path(dictionary, piece.text(), context(left), context(right)) {
            let mut token = piece.part(word.start, word.end).token();
            dictionary.describe(word.entry, &mut token);
            visit(word.entry);
            tokens.push(token);
        }
    }

    /// Tokenizes, and tells `visit` each dictionary entry that was used.
    fn tokenize_visiting(&self, sentence: &str, visit: &mut dyn FnMut(usize)) -> Vec<Token> {
        let mut tokens = scan::scan(sentence, Scripts::JAPANESE, |_, _| false, &mut |piece, tokens| match piece.kind {
            TokenKind::Word if piece.text().starts_with(is_unspaced) => self.analyse(piece, tokens, visit),
            TokenKind::Punctuation => tokens.push(punctuation(piece, tokens)),
            _ => tokens.push(piece.token()),
        });
        for token in tokens.iter_mut().filter(|token| token.tag.is_empty()) {
            let fixed = match token.kind {
                TokenKind::Number => Fixed::Number,
                TokenKind::Punctuation => Fixed::of(token.form.chars().next()),
                TokenKind::Word | TokenKind::Protected => Fixed::Name,
            };
            token.tag.clone_from(&self.dictionary.fixed_class(fixed).tag);
            if token.kind == TokenKind::Word {
                token.pos = Pos::Propn;
            }
        }
        tokens
    }
}

fn punctuation(piece: Piece<'_>, tokens: &[Token]) -> Token {
    let token = scan::punctuation(piece, tokens);
    let form = match token.form.as_str() {
        "," => "、",
        "." => "。",
        "“" => "「",
        "”" => "」",
        "~" => "〜",
        _ => return token,
    };
    piece.token_as(form, TokenKind::Punctuation)
}

impl Language for Japanese<'_> {
    fn code(&self) -> &str {
        "ja"
    }

    fn sentences(&self, text: &str) -> Vec<Span> {
        sentences::split(text, |word, after| {
            matches!(word, "Mr" | "Mrs" | "Ms" | "Dr" | "No") || scan::is_initial(word, after)
        })
    }

    fn tokenize(&self, sentence: &str) -> Vec<Token> {
        self.tokenize_visiting(sentence, &mut |_| {})
    }

    fn detokenize(&self, words: &[Token]) -> Detokenized {
        join::unspaced(words, "、")
    }

    fn sentence_separator(&self) -> &'static str {
        ""
    }

    fn script_share(&self, text: &str) -> f32 {
        // Text with no kana, and a character that starts no Japanese word, is Chinese.
        let is_foreign = |c| matches!(c, '一'..='鿿') && self.dictionary.child(0, c).is_none();
        let has_kana = text.chars().any(|c| Script::of(c) == Some(Script::Kana));
        let is_clause = text.chars().filter(|&c| is_unspaced(c)).count() > 3;
        if !has_kana && is_clause && text.contains(is_foreign) { 0.0 } else { Scripts::JAPANESE.share(text) }
    }
}
