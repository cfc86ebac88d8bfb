//! The example base: aligned sentence pairs, stored once and searched from either language (section 2.6).

#[cfg(not(target_arch = "wasm32"))]
mod build;
mod index;
mod sentence;
mod side;
mod synonyms;
mod table;

use std::collections::BTreeSet;
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

pub use index::{Index, Place, Postings, sample};
pub use sentence::{MAX_NODES, Node, Sentence, Set};

use self::{side::Side, synonyms::Synonyms};
use super::AlignedPair;
use super::analysis::{Grammar, Word};
use crate::lexicon::{Dictionary, Meaning};
use crate::pack::{Part, ensure};
use crate::text::Language;

/// Aligned Japanese-English sentence pairs. The default is empty.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct ExampleBase {
    sides: [Side; 2],
    ids: Ids,
    /// The Japanese modifiers and heads, as numbers of words, that the thesaurus knows as phrases.
    phrases: BTreeSet<[u32; 2]>,
    #[serde(skip)]
    derived: Derived,
}

/// What is worked out when it is first needed, and forgotten when an example is added.
#[derive(Clone, Debug, Default)]
struct Derived {
    indexes: [OnceLock<Index>; 2],
    synonyms: [OnceLock<Synonyms>; 2],
}

impl ExampleBase {
    /// The name of the part in a model folder.
    pub const PART: &str = "ja-en.examples";

    /// The number of examples.
    pub fn len(&self) -> usize {
        self.sides[0].len()
    }

    /// Whether there are no examples.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Adds an example, which serves both directions at once. Returns `false`, and adds nothing, if a
    /// side is empty or has more than 64 content words.
    pub fn push(&mut self, pair: &AlignedPair, id: Option<u32>) -> bool {
        let fits = |side: usize| self.sides[side].has_room_for(&pair.sides[side]);
        if !(fits(0) && fits(1) && self.len() < Place::MAX_SENTENCES) {
            return false;
        }
        for (side, (analysis, members)) in self.sides.iter_mut().zip(pair.sides.iter().zip(&pair.members)) {
            side.push(analysis, members);
        }
        self.ids.0.push(id);
        let numbers: Vec<usize> = self.sides[0].words.numbers(self.len() - 1).collect();
        let number = |node: usize| numbers[pair.sides[0].nodes[node].head] as u32;
        self.phrases.extend(pair.phrase_modifiers.iter().map(|&modifier| [number(modifier), number(modifier + 1)]));
        self.derived = Derived::default();
        true
    }

    pub(super) fn directed(&self, source: Grammar) -> Directed<'_> {
        let side = source as usize;
        let index = self.derived.indexes[side].get_or_init(|| Index::new(&self.sides[side]));
        Directed { base: self, source: &self.sides[side], target: &self.sides[1 - side], index, grammar: source }
    }
}

impl Part for ExampleBase {
    const KIND: &'static [u8; 4] = b"EXMP";
    const COMPRESSION: i32 = 10;

    fn validate(&self) -> Result<(), String> {
        let counts = [self.sides[1].len(), self.ids.0.len()];
        ensure(counts == [self.len(); 2] && self.len() <= Place::MAX_SENTENCES, "the sides differ in length")?;
        let words = self.sides[0].words.items.len();
        ensure(self.phrases.iter().flatten().all(|&word| (word as usize) < words), "a phrase has an unknown word")
    }
}

/// The examples' ids. They mostly rise, so each is stored as the step from the one before.
#[derive(Clone, Debug, Default)]
struct Ids(Vec<Option<u32>>);

impl Serialize for Ids {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let numbers = || self.0.iter().map(|id| id.map_or(-1, i64::from));
        numbers()
            .zip([0].into_iter().chain(numbers()))
            .map(|(id, last)| id - last)
            .collect::<Vec<_>>()
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Ids {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let advance = |id: &mut i64, step: i64| {
            *id = id.wrapping_add(step);
            Some(u32::try_from(*id).ok())
        };
        Ok(Self(Vec::deserialize(deserializer)?.into_iter().scan(0, advance).collect()))
    }
}

/// An example base as one direction of translation sees it.
#[derive(Clone, Copy)]
pub struct Directed<'a> {
    base: &'a ExampleBase,
    pub source: &'a Side,
    pub target: &'a Side,
    pub index: &'a Index,
    grammar: Grammar,
}

impl<'a> Directed<'a> {
    pub fn postings(self, lemma_hash: u32) -> Option<&'a Postings> {
        self.index.postings(self.source, lemma_hash)
    }

    pub fn meaning(self, word: &Word, dictionary: &Dictionary) -> Option<&'a Meaning> {
        self.index.meaning(self.source, word.lemma_hash, dictionary)
    }

    pub fn synonyms(self, dictionary: &Dictionary) -> &'a Synonyms {
        self.base.derived.synonyms[self.grammar as usize].get_or_init(|| {
            let phrases: Vec<_> =
                self.base.phrases.iter().copied().filter(|_| self.grammar == Grammar::Japanese).collect();
            Synonyms::new(self.source, self.index, &phrases, dictionary)
        })
    }

    pub fn id(self, sentence: usize) -> Option<u32> {
        self.base.ids.0[sentence]
    }

    /// Both sides of an example as text, in the spelling that the tokenizers normalise to.
    pub fn texts(self, sentence: usize, languages: [&dyn Language; 2]) -> [String; 2] {
        [(self.source, languages[0]), (self.target, languages[1])].map(|(side, language)| {
            language.detokenize(&side.words.get(sentence).flat_map(Word::tokens).collect::<Vec<_>>()).text
        })
    }
}
