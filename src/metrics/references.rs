//! One sentence's references, prepared so that many hypotheses can be scored against them.

use rustc_hash::FxHashMap;

use super::bleu::{BleuStats, ORDER};
use crate::text::Vocabulary;

/// Stands for every word that no reference has.
const OTHER_WORD: u32 = u32::MAX;

/// The reference translations of one sentence, as words.
#[derive(Clone, Debug, Default)]
pub struct References {
    vocabulary: Vocabulary,
    sentences: Vec<Vec<u32>>,
    /// Each n-gram's place in `most_uses`.
    ngrams: FxHashMap<Box<[u32]>, usize>,
    /// The most times that any one reference uses each n-gram.
    most_uses: Vec<u32>,
}

impl References {
    /// Prepares `references`, each a sequence of words.
    pub fn new<R: IntoIterator<Item: AsRef<str>>>(references: impl IntoIterator<Item = R>) -> Self {
        let mut prepared = Self::default();
        for reference in references {
            let words: Vec<_> = reference.into_iter().map(|word| prepared.vocabulary.intern(word.as_ref()).0).collect();
            let mut uses = vec![0; prepared.most_uses.len() + ORDER * words.len()];
            for ngram in (1..=ORDER).flat_map(|order| words.windows(order)) {
                let next = prepared.ngrams.len();
                uses[*prepared.ngrams.entry(ngram.into()).or_insert(next)] += 1;
            }
            prepared.most_uses.resize(prepared.ngrams.len(), 0);
            prepared.most_uses.iter_mut().zip(uses).for_each(|(most, uses)| *most = uses.max(*most));
            prepared.sentences.push(words);
        }
        prepared
    }

    /// The BLEU counts of `hypothesis`.
    pub fn bleu_stats(&self, hypothesis: &[impl AsRef<str>]) -> BleuStats {
        let words = self.number(hypothesis);
        let nearest = self.lengths().min_by_key(|&length| (length.abs_diff(words.len()), length));
        let mut stats = BleuStats {
            matches: [0; ORDER],
            totals: std::array::from_fn(|order| words.len().saturating_sub(order) as u32),
            reference_length: nearest.unwrap_or(0) as u32,
        };
        let mut unused = self.most_uses.clone();
        for start in 0..words.len() {
            for order in 0..ORDER.min(words.len() - start) {
                let Some(&ngram) = self.ngrams.get(&words[start..=start + order]) else { break };
                if unused[ngram] > 0 {
                    unused[ngram] -= 1;
                    stats.matches[order] += 1;
                }
            }
        }
        stats
    }

    /// The word edit distance from `hypothesis` to each reference.
    pub fn word_errors(&self, hypothesis: &[impl AsRef<str>]) -> impl Iterator<Item = usize> {
        let words = self.number(hypothesis);
        self.sentences.iter().map(move |reference| strsim::generic_levenshtein(&words, reference))
    }

    /// The word errors against the first reference when order is ignored.
    pub(super) fn unordered_errors(&self, hypothesis: &[impl AsRef<str>]) -> usize {
        let reference = self.sentences.first().map_or(&[][..], Vec::as_slice);
        let mut unused = vec![0_u32; self.vocabulary.len()];
        reference.iter().for_each(|&word| unused[word as usize] += 1);
        let mut matches = 0;
        for word in self.number(hypothesis) {
            if let Some(left @ 1..) = unused.get_mut(word as usize) {
                *left -= 1;
                matches += 1;
            }
        }
        hypothesis.len().max(reference.len()) - matches
    }

    /// Each reference's number of words.
    pub(super) fn lengths(&self) -> impl Iterator<Item = usize> {
        self.sentences.iter().map(Vec::len)
    }

    fn number(&self, words: &[impl AsRef<str>]) -> Vec<u32> {
        words.iter().map(|word| self.vocabulary.id(word.as_ref()).map_or(OTHER_WORD, |id| id.0)).collect()
    }
}
