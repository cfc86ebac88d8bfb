//! A word as the example base knows it: its spelling, and what it does in its node.

use serde::{Deserialize, Serialize};

use crate::syntax::{atom, mix};
use crate::text::{Pos, Token, TokenKind};

/// Separates the tokens of a number, which is one word here. No token contains it.
pub const JOINER: char = '\t';

/// What a word does in its node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Part {
    /// The content word.
    #[default]
    Head,
    /// More of the content word: the counter of 2日, or the particle of "give up".
    Stem,
    /// An auxiliary, or the like, which goes wherever the node goes.
    Inner,
    /// An article, which gives way to another determiner.
    Article,
    /// What ties the node to its parent: a case particle, a preposition or a conjunction.
    Connector,
    /// Punctuation within the sentence.
    Punctuation,
    /// The punctuation that ends the sentence.
    Ending,
}

impl Part {
    pub fn is_content(self) -> bool {
        matches!(self, Self::Head | Self::Stem)
    }

    /// Whether it belongs to the place that a phrase fills, rather than to the phrase.
    pub fn is_outer(self) -> bool {
        matches!(self, Self::Connector | Self::Punctuation)
    }
}

/// A set of grammatical marks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Marks(pub u8);

impl Marks {
    pub const NONE: Self = Self(0);
    pub const NEGATIVE: Self = Self(1);
    pub const PAST: Self = Self(2);
    pub const QUESTION: Self = Self(4);
    /// A word such as どこ or "who".
    pub const INTERROGATIVE: Self = Self(8);
    /// A number, whose lemma is its value.
    pub const NUMBER: Self = Self(16);

    pub fn has(self, mark: Self) -> bool {
        self.0 & mark.0 != 0
    }

    /// The marks of two words together. Negatives cancel, as in なければならない.
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        Self((self.0 | other.0) & !(self.0 & other.0 & Self::NEGATIVE.0))
    }

    /// The marks in which an example may never differ from the input.
    pub fn essential(self) -> u32 {
        (self.0 & (Self::NEGATIVE.0 | Self::PAST.0 | Self::QUESTION.0)).into()
    }
}

/// Everything about a word but its spelling.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Class {
    pub part: Part,
    pub pos: Pos,
    pub kind: TokenKind,
    pub marks: Marks,
    /// How a content word is inflected, in its grammar's own code.
    pub paradigm: u8,
    /// What a function word or an inflection adds to the meaning; 0 if only politeness or emphasis.
    pub sense: u16,
    /// A function word's node, counted from that of the last content word before it.
    pub owner: i8,
}

/// The code for [`Class::sense`] of a named sense.
pub fn sense(name: &str) -> u16 {
    if name.is_empty() { 0 } else { (atom(name) % u32::from(u16::MAX)) as u16 + 1 }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Word {
    /// Empty for a word that was left unsaid.
    pub form: Box<str>,
    pub lemma: Box<str>,
    pub class: Class,
    pub form_hash: u32,
    /// The same for all numbers but one, so that an example of any number is found.
    pub lemma_hash: u32,
}

impl Word {
    pub fn new(form: &str, lemma: &str, class: Class) -> Self {
        let lemma_hash = if class.marks.has(Marks::NUMBER) && lemma != "1" { mix(0, &[]) } else { atom(lemma) };
        Self { form: form.into(), lemma: lemma.into(), class, form_hash: atom(form), lemma_hash }
    }

    pub fn is_unsaid(&self) -> bool {
        self.form.is_empty()
    }

    pub fn value(&self) -> Option<u64> {
        self.class.marks.has(Marks::NUMBER).then(|| self.lemma.parse().ok())?
    }

    /// The tokens that it is written as.
    pub fn forms(&self) -> impl Iterator<Item = &str> {
        self.form.split(JOINER).filter(|form| !form.is_empty())
    }

    /// The part of speech, with the kinds of noun as one, since taggers confuse them.
    pub fn category(&self) -> Pos {
        match self.class.pos {
            Pos::Propn | Pos::X | Pos::Sym => Pos::Noun,
            pos => pos,
        }
    }

    /// How many bytes the form and the lemma start with in common.
    pub fn stem_len(&self) -> usize {
        self.form.chars().zip(self.lemma.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
    }

    /// Whether it is a quotation mark or a bracket.
    pub fn encloses(&self) -> bool {
        self.class.part == Part::Punctuation && self.form.starts_with(|mark| "「」『』“”‘'\"()".contains(mark))
    }

    /// The key of a node that has no other content word.
    pub fn key(&self) -> u32 {
        mix(0, &[self.lemma_hash, self.category() as u32])
    }

    pub fn tokens(&self) -> impl Iterator<Item = Token> {
        self.forms().map(|form| Token { kind: self.class.kind, ..Token::plain(form, crate::text::Span::default()) })
    }
}
