//! How alike two foreign words are: the cosine of their English translations (Wu and Wang 2004, section 4.1).
//!
//! A translation counts word by word, so that "take out" and "pull out" overlap. A phrase that the
//! dictionary lacks is the sum of the longest entries that it is made of.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Bilingual;
use crate::pack::Arrange;

/// Words that glosses are full of, whatever they mean.
const EMPTY_WORDS: [&str; 12] = ["a", "an", "the", "to", "be", "of", "in", "on", "for", "one", "s", "with"];
const MOST_GLOSSES: usize = 24;
const LONGEST_PIECE: usize = 6;

/// The English words in a foreign word's translations, by their checksums, with weights of unit length.
#[derive(Debug, Default)]
pub(super) struct Vector {
    features: Vec<(u32, f32)>,
    /// Whether the dictionary has the word as a whole.
    pub is_entry: bool,
}

/// The feature that an English word in lower case is.
pub(super) fn feature(word: &str) -> u32 {
    crc32fast::hash(word.as_bytes())
}

impl Vector {
    fn new(mut features: Vec<(u32, f32)>, is_entry: bool) -> Self {
        features.arrange_by_key(|&(feature, weight)| (feature, weight.to_bits()));
        let sum = |run: &[(u32, f32)]| (run[0].0, run.iter().map(|feature| feature.1).sum::<f32>());
        let mut features: Vec<_> = features.chunk_by(|a, b| a.0 == b.0).map(sum).collect();
        let length = features.iter().map(|feature| feature.1 * feature.1).sum::<f32>().sqrt().max(1e-9);
        features.iter_mut().for_each(|feature| feature.1 /= length);
        Self { features, is_entry }
    }

    pub fn weight(&self, feature: u32) -> f32 {
        self.features.binary_search_by_key(&feature, |feature| feature.0).map_or(0.0, |at| self.features[at].1)
    }

    pub fn cosine(&self, other: &Self) -> f32 {
        let (short, long) = if self.features.len() < other.features.len() { (self, other) } else { (other, self) };
        short.features.iter().map(|&(feature, weight)| weight * long.weight(feature)).sum()
    }
}

/// The vectors of the words met so far.
#[derive(Default)]
pub(super) struct Vectors<'a> {
    pub dictionary: Option<&'a dyn Bilingual>,
    entries: FxHashMap<String, Rc<Vector>>,
}

impl Vectors<'_> {
    /// The vector of a dictionary entry, which is empty if there is none.
    pub fn entry(&mut self, word: &str) -> Rc<Vector> {
        if let Some(vector) = self.entries.get(word) {
            return Rc::clone(vector);
        }
        let glosses = self.dictionary.map(|dictionary| dictionary.glosses(word)).unwrap_or_default();
        let mut features = Vec::new();
        for gloss in glosses.iter().take(MOST_GLOSSES) {
            let text = gloss.text.to_lowercase();
            let words = text.split(|c: char| !c.is_alphanumeric());
            let words: Vec<_> =
                words.filter(|&word| word == text || !word.is_empty() && !EMPTY_WORDS.contains(&word)).collect();
            features.extend(words.iter().map(|word| (feature(word), gloss.weight.sqrt() / words.len() as f32)));
        }
        let vector = Rc::new(Vector::new(features, !glosses.is_empty()));
        // Long runs of words that are no entry seldom come again, and would fill the memory.
        if vector.is_entry || word.chars().count() <= 3 {
            self.entries.insert(word.to_owned(), Rc::clone(&vector));
        }
        vector
    }

    /// The vector of any word or phrase.
    pub fn phrase(&mut self, mut text: &str) -> Rc<Vector> {
        let whole = self.entry(text);
        if whole.is_entry || text.is_ascii() {
            return whole;
        }
        let mut features = Vec::new();
        while let Some(first) = text.chars().next() {
            let ends: Vec<_> = text.char_indices().take(LONGEST_PIECE).map(|(at, c)| at + c.len_utf8()).collect();
            let end = ends.into_iter().rev().find(|&end| self.entry(&text[..end]).is_entry).unwrap_or(first.len_utf8());
            features.extend(&self.entry(&text[..end]).features);
            text = &text[end..];
        }
        Rc::new(Vector::new(features, false))
    }
}

#[test]
fn similarity_is_the_cosine_worked_out_by_hand() {
    let dictionary = super::Cedict::parse("甲 [a] /red car/\n乙 [b] /red/\n丙 [c] /car/\n丁 [d] /the sea/").unwrap();
    let mut vectors = Vectors { dictionary: Some(&dictionary), ..Vectors::default() };
    let mut percent = |a, b| (100.0 * vectors.phrase(a).cosine(&vectors.phrase(b))).round();
    assert_eq!(
        [percent("甲", "乙"), percent("甲", "乙丙"), percent("甲", "丁"), percent("甲", "戊")],
        [71.0, 100.0, 0.0, 0.0]
    );
}
