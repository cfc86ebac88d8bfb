//! Tokenized text as the trainers take it.

use serde::{Deserialize, Serialize};

use super::{Vocabulary, WordId};

/// Sentences of one language. Words are numbered from the most frequent down.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Corpus {
    /// Every word that occurs.
    pub vocabulary: Vocabulary,
    /// The sentences, in their given order.
    pub sentences: Vec<Vec<WordId>>,
}

impl Corpus {
    /// Numbers the words of `sentences`. Words of equal frequency are numbered alphabetically.
    pub fn new<S: IntoIterator<Item: AsRef<str>>>(sentences: impl IntoIterator<Item = S>) -> Self {
        let mut seen = Vocabulary::default();
        let sentences = sentences
            .into_iter()
            .map(|words| words.into_iter().map(|word| seen.intern(word.as_ref())).collect())
            .collect();
        let mut corpus = Self { vocabulary: seen, sentences };

        let counts = corpus.counts();
        let mut ranked: Vec<_> = corpus.vocabulary.words().enumerate().collect();
        ranked.sort_unstable_by_key(|&(old, word)| (std::cmp::Reverse(counts[old]), word));
        let mut vocabulary = Vocabulary::default();
        let mut renumbered = vec![WordId::default(); ranked.len()];
        for (old, word) in ranked {
            renumbered[old] = vocabulary.intern(word);
        }
        corpus.sentences.iter_mut().flatten().for_each(|word| *word = renumbered[word.index()]);
        Self { vocabulary, sentences: corpus.sentences }
    }

    /// How often each word occurs, by id.
    pub fn counts(&self) -> Vec<u32> {
        let mut counts = vec![0; self.vocabulary.len()];
        self.sentences.iter().flatten().for_each(|word| counts[word.index()] += 1);
        counts
    }
}

/// Two corpora whose sentences translate each other, one for one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Bitext {
    /// The side translated from.
    pub source: Corpus,
    /// The side translated into.
    pub target: Corpus,
}

impl Bitext {
    /// Reads pairs whose words are separated by white space.
    pub fn from_spaced(pairs: &[(&str, &str)]) -> Self {
        Self {
            source: Corpus::new(pairs.iter().map(|pair| pair.0.split_whitespace())),
            target: Corpus::new(pairs.iter().map(|pair| pair.1.split_whitespace())),
        }
    }

    /// The number of sentence pairs.
    pub fn len(&self) -> usize {
        self.source.sentences.len()
    }

    /// Whether there are no sentence pairs.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The source and target sentence at `index`.
    pub fn pair(&self, index: usize) -> (&[WordId], &[WordId]) {
        (&self.source.sentences[index], &self.target.sentences[index])
    }
}
