//! Words as small integers.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

/// A word's number in one [`Vocabulary`]. No number is reserved, so any text can be a word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct WordId(pub u32);

impl WordId {
    /// The number as an array index.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A list of distinct words that can be searched both ways.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    /// The words end to end, as a model has so many that an allocation each would slow loading.
    text: String,
    ends: Vec<u32>,
    ids: HashTable<WordId>,
}

fn spelling<'a>(text: &'a str, ends: &[u32], id: WordId) -> &'a str {
    &text[id.index().checked_sub(1).map_or(0, |before| ends[before] as usize)..ends[id.index()] as usize]
}

impl Vocabulary {
    /// The id of `word`, which is added if it is new.
    pub fn intern(&mut self, word: &str) -> WordId {
        self.id(word).unwrap_or_else(|| self.push(word))
    }

    fn push(&mut self, word: &str) -> WordId {
        let id = WordId(self.len() as u32);
        self.text.push_str(word);
        self.ends.push(u32::try_from(self.text.len()).expect("distinct words total less than 4 GB"));
        let rehash = |&id: &WordId| FxBuildHasher.hash_one(spelling(&self.text, &self.ends, id));
        self.ids.insert_unique(FxBuildHasher.hash_one(word), id, rehash);
        id
    }

    /// The id of `word`, if it is known.
    pub fn id(&self, word: &str) -> Option<WordId> {
        self.ids.find(FxBuildHasher.hash_one(word), |&id| self.word(id) == word).copied()
    }

    /// The word that has this id. Panics on an id from a larger vocabulary.
    #[inline]
    pub fn word(&self, id: WordId) -> &str {
        spelling(&self.text, &self.ends, id)
    }

    /// The words in the order of their ids.
    pub fn words(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.len() as u32).map(|id| self.word(WordId(id)))
    }

    /// The number of words.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are no words.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }
}

impl PartialEq for Vocabulary {
    fn eq(&self, other: &Self) -> bool {
        (&self.text, &self.ends) == (&other.text, &other.ends)
    }
}

impl Eq for Vocabulary {}

impl Serialize for Vocabulary {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.words())
    }
}

impl<'de> Deserialize<'de> for Vocabulary {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let words = Vec::<&str>::deserialize(deserializer)?;
        let mut vocabulary = Self {
            text: String::with_capacity(words.iter().map(|word| word.len()).sum()),
            ends: Vec::with_capacity(words.len()),
            ids: HashTable::with_capacity(words.len()),
        };
        for (number, word) in words.into_iter().enumerate() {
            if vocabulary.intern(word).index() != number {
                return Err(D::Error::custom("a word is listed twice"));
            }
        }
        Ok(vocabulary)
    }
}
