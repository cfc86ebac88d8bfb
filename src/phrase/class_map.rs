//! Word classes as a model stores them, with classes for words that it has never seen.

use serde::{Deserialize, Serialize};

use crate::pack::PackedInts;
use crate::text::WordId;

/// The class of every word of a vocabulary, and of words outside it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ClassMap {
    by_word: PackedInts,
    /// For unseen words that begin with a digit, with a capital, and with anything else.
    unseen: [u32; 3],
}

impl ClassMap {
    /// The class of a word, as a word of the class vocabulary. `form` matters only if `word` is unseen.
    #[inline]
    pub fn of(&self, word: WordId, form: &str) -> WordId {
        WordId(if word.index() < self.by_word.len() {
            self.by_word.get(word.index())
        } else {
            self.unseen[shape(form)]
        })
    }

    /// Keeps `classes`. An unseen word gets the class with most words of its shape.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn new(classes: &crate::cluster::Classes, vocabulary: &crate::text::Vocabulary) -> Self {
        let mut members = vec![[0_u32; 3]; classes.count()];
        for (class, form) in classes.by_word().iter().zip(vocabulary.words()) {
            members[class.index()][shape(form)] += 1;
        }
        let largest = |shape: usize| (0..members.len()).max_by_key(|&class| (members[class][shape], members[class][2]));
        Self {
            by_word: classes.by_word().iter().map(|class| u32::from(class.0)).collect(),
            unseen: std::array::from_fn(|shape| largest(shape).unwrap_or(0) as u32),
        }
    }

    /// `corpus` with each word replaced by its class.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn apply(&self, corpus: &crate::text::Corpus) -> crate::text::Corpus {
        let mut vocabulary = crate::text::Vocabulary::default();
        for class in 0..=self.by_word.iter().chain(self.unseen).max().unwrap_or(0) {
            vocabulary.intern(&class.to_string());
        }
        let sentences = corpus.sentences.iter().map(|words| words.iter().map(|&word| self.of(word, "")).collect());
        crate::text::Corpus { vocabulary, sentences: sentences.collect() }
    }
}

fn shape(form: &str) -> usize {
    match form.chars().next() {
        Some(first) if first.is_ascii_digit() => 0,
        Some(first) if first.is_uppercase() => 1,
        _ => 2,
    }
}
