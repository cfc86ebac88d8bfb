//! What look-ups return.

use serde::{Deserialize, Serialize};

use crate::text::Pos;

/// A Japanese word class, fine enough to say how the word inflects.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum WordClass {
    /// A noun.
    Noun,
    /// A pronoun.
    Pronoun,
    /// A numeral or a counter.
    Numeric,
    /// A prefix or a suffix.
    Affix,
    /// A verb like 食べる.
    IchidanVerb,
    /// A verb like 書く.
    GodanVerb,
    /// する, a verb that ends in it, or a noun that it makes a verb of.
    SuruVerb,
    /// 来る, or a verb that ends in it.
    KuruVerb,
    /// An adjective like 高い.
    IAdjective,
    /// An adjective like 静か.
    NaAdjective,
    /// A noun that modifies another by way of の.
    NoAdjective,
    /// A word that only stands before a noun.
    Prenominal,
    /// An adverb.
    Adverb,
    /// A conjunction.
    Conjunction,
    /// An interjection.
    Interjection,
    /// A particle or an auxiliary.
    Particle,
    /// A set phrase.
    Expression,
    /// The name of a person, place or organisation.
    Name,
    /// The meaning of a character that is not a word by itself.
    Kanji,
}

impl WordClass {
    /// The nearest Universal Dependencies part of speech.
    pub fn pos(self) -> Pos {
        match self {
            Self::Noun | Self::Affix | Self::Kanji => Pos::Noun,
            Self::Pronoun => Pos::Pron,
            Self::Numeric => Pos::Num,
            Self::IchidanVerb | Self::GodanVerb | Self::SuruVerb | Self::KuruVerb => Pos::Verb,
            Self::IAdjective | Self::NaAdjective | Self::NoAdjective | Self::Prenominal => Pos::Adj,
            Self::Adverb => Pos::Adv,
            Self::Conjunction => Pos::Cconj,
            Self::Interjection => Pos::Intj,
            Self::Particle => Pos::Part,
            Self::Expression => Pos::X,
            Self::Name => Pos::Propn,
        }
    }
}

/// One translation of a word.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gloss<'a> {
    /// The word or phrase in its dictionary form, without "to" or notes in brackets.
    pub text: &'a str,
    /// The class of the Japanese word in this sense.
    pub class: WordClass,
    /// From 0 to 1: highest for the first gloss of the first sense of a common word.
    pub weight: f32,
}

/// A dictionary entry, for people to read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Entry {
    /// The usual Japanese spelling.
    pub headword: String,
    /// The reading in kana, or empty if it is not stored.
    pub reading: String,
    /// Whether JMdict marks it as a common word.
    pub common: bool,
    /// Its senses, the most usual first.
    pub senses: Vec<Sense>,
}

/// One sense of an [`Entry`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Sense {
    /// The word's class in this sense.
    pub class: WordClass,
    /// English renderings, some with a note in brackets.
    pub glosses: Vec<String>,
}
