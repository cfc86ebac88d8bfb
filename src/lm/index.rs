//! Numbers every distinct n-gram of a text, by sorting once for each length.

use rayon::prelude::*;

const NONE: u32 = u32::MAX;

/// The n-grams of some sentences, numbered from 1 by length and then in symbol order. 0 is the empty one.
#[derive(Debug)]
pub struct NgramIndex {
    /// The n-grams by number.
    pub(crate) ngrams: Vec<Ngram>,
    /// The first number of each length from 0, then the total.
    bounds: Vec<usize>,
    sentence_starts: Vec<usize>,
    /// For each length less one, the number of the n-gram that starts at each position.
    at: Vec<Vec<u32>>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Ngram {
    /// This n-gram less its last symbol.
    pub prefix: u32,
    /// This n-gram less its first symbol.
    pub suffix: u32,
    pub last: u32,
    pub count: u32,
}

impl NgramIndex {
    /// Indexes n-grams up to `max_len` long. Every symbol below `alphabet` is a unigram, seen or not.
    pub fn new<S: IntoIterator<Item = u32>>(
        sentences: impl IntoIterator<Item = S>,
        alphabet: usize,
        max_len: usize,
    ) -> Self {
        let (mut text, mut sentence_starts) = (Vec::new(), Vec::new());
        for sentence in sentences {
            sentence_starts.push(text.len());
            text.extend(sentence.into_iter().chain([NONE]));
        }
        let mut ngrams = vec![Ngram::default()];
        ngrams.extend((0..alphabet as u32).map(|last| Ngram { last, ..Ngram::default() }));
        text.iter().filter(|&&symbol| symbol != NONE).for_each(|&symbol| ngrams[symbol as usize + 1].count += 1);
        let unigrams = text.iter().map(|symbol| symbol.saturating_add(1)).collect();
        let mut index = Self { bounds: vec![0, 1, ngrams.len()], ngrams, sentence_starts, at: vec![unigrams] };
        for len in 2..=max_len {
            index.add_length(&text, len);
        }
        index
    }

    fn add_length(&mut self, text: &[u32], len: usize) {
        let shorter = &self.at[len - 2];
        let mut occurrences: Vec<(u64, u32)> = (0..text.len())
            .filter(|&start| shorter[start] != NONE && text[start + len - 1] != NONE)
            .map(|start| (u64::from(shorter[start]) << 32 | u64::from(text[start + len - 1]), start as u32))
            .collect();
        occurrences.par_sort_unstable_by_key(|occurrence| occurrence.0);
        let mut at = vec![NONE; text.len()];
        for same in occurrences.chunk_by(|a, b| a.0 == b.0) {
            let (key, start) = same[0];
            same.iter().for_each(|&(_, start)| at[start as usize] = self.ngrams.len() as u32);
            let suffix = shorter[start as usize + 1];
            self.ngrams.push(Ngram { prefix: (key >> 32) as u32, suffix, last: key as u32, count: same.len() as u32 });
        }
        self.at.push(at);
        self.bounds.push(self.ngrams.len());
    }

    /// The numbers of the n-grams of one length.
    pub fn of_length(&self, len: usize) -> std::ops::Range<usize> {
        self.bounds[len]..self.bounds[len + 1]
    }

    /// The number of the n-gram at `span` of a sentence.
    pub fn number(&self, sentence: usize, span: std::ops::Range<usize>) -> u32 {
        span.len().checked_sub(1).map_or(0, |level| self.at[level][self.sentence_starts[sentence] + span.start])
    }
}
