//! Words as subword pieces: byte-pair encoding (Sennrich, Haddow and Birch 2016, section 3.2).
//!
//! The subword libraries that can train bring a regex engine (`tokenizers`) or C++ (`sentencepiece`),
//! and neither fits the wasm module. Over words that are already cut, encoding is one short loop.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::shape::ALIGNMENT;
use crate::text::{Language, Vocabulary, WordId};

/// Longer words are not worth spelling out, and would make encoding quadratic.
const MAX_WORD_BYTES: usize = 96;

/// A row of one language's embedding table: a marker, a slot or a piece of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Piece(pub(super) u16);

impl Piece {
    /// Starts the decoder's input, and ends every sentence.
    pub const BOUNDARY: Self = Self(0);
    /// A character that training saw too seldom.
    pub const UNKNOWN: Self = Self(1);
    /// The placeholders that stand for numbers.
    pub(super) const NUMBER_SLOTS: Range<u16> = 2..6;
    /// The placeholders that stand for names, terms and rare words.
    pub(super) const WORD_SLOTS: Range<u16> = 6..14;
    /// The number of pieces that are not text.
    pub(super) const RESERVED: usize = 14;

    pub(super) fn index(self) -> usize {
        self.0.into()
    }

    /// The slots for numbers, or those for words.
    pub fn slots(for_numbers: bool) -> impl Iterator<Item = Self> {
        if for_numbers { Self::NUMBER_SLOTS } else { Self::WORD_SLOTS }.map(Self)
    }

    /// Whether it is a slot of either kind.
    pub fn is_slot(self) -> bool {
        (Self::NUMBER_SLOTS.start..Self::WORD_SLOTS.end).contains(&self.0)
    }

    /// Whether it is part of a word.
    pub fn is_text(self) -> bool {
        self.index() >= Self::RESERVED
    }
}

/// One language's pieces.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Subwords {
    /// Characters, then merged pieces in the order in which they were learnt.
    pub(super) pieces: Vocabulary,
    /// Whether a word's first piece starts with a space. A script without spaces has thousands of
    /// characters, which a marker would double; its tokenizer finds the words again instead.
    pub(super) spaced: bool,
}

impl Subwords {
    /// The number of rows in the embedding table.
    pub(super) fn rows(&self) -> usize {
        (Piece::RESERVED + self.pieces.len()).next_multiple_of(ALIGNMENT)
    }

    /// The number of pieces that are text.
    pub fn text_pieces(&self) -> usize {
        self.pieces.len()
    }

    /// The words that text pieces spell. `language` finds them if the pieces do not mark them.
    pub fn decode(&self, pieces: &[Piece], language: &dyn Language) -> Vec<String> {
        let text: String =
            pieces.iter().map(|piece| self.pieces.word(WordId((piece.index() - Piece::RESERVED) as u32))).collect();
        if self.spaced {
            text.split(' ').filter(|word| !word.is_empty()).map(str::to_owned).collect()
        } else {
            language.tokenize(&text).into_iter().map(|token| token.form).collect()
        }
    }

    /// Appends the pieces of `word`.
    pub fn encode(&self, word: &str, pieces: &mut Vec<Piece>) {
        if word.is_empty() || word.len() > MAX_WORD_BYTES {
            return pieces.push(Piece::UNKNOWN);
        }
        let text = if self.spaced { &[" ", word].concat() } else { word };
        let piece = |id: WordId| Piece((id.index() + Piece::RESERVED) as u16);
        if let Some(id) = self.pieces.id(text) {
            return pieces.push(piece(id));
        }
        let mut cuts: Vec<_> = text.char_indices().map(|(at, _)| at).chain([text.len()]).collect();
        let merged = |cuts: &[usize], cut: usize| Some((self.pieces.id(&text[cuts[cut - 1]..cuts[cut + 1]])?, cut));
        while let Some((_, cut)) = (1..cuts.len() - 1).filter_map(|cut| merged(&cuts, cut)).min() {
            cuts.remove(cut);
        }
        pieces
            .extend(cuts.windows(2).map(|ends| self.pieces.id(&text[ends[0]..ends[1]]).map_or(Piece::UNKNOWN, piece)));
    }
}
