//! Finds texts that share runs of characters, which needs no tokenizer and so makes adding cheap.

use rustc_hash::FxHashMap;

use crate::pack::Arrange;

#[derive(Clone, Debug, Default)]
pub(super) struct Index {
    texts_by_gram: FxHashMap<u64, Vec<u32>>,
    /// Each text's number of grams.
    sizes: Vec<u32>,
}

impl Index {
    /// Texts must be numbered from 0, in order.
    pub fn insert(&mut self, id: usize, text: &str) {
        let grams = grams(text);
        self.sizes.push(grams.len() as u32);
        grams.into_iter().for_each(|gram| self.texts_by_gram.entry(gram).or_default().push(id as u32));
    }

    /// The texts that share something with `text`: those that share most and rarest first, then the latest.
    pub fn search(&self, text: &str) -> Vec<usize> {
        const MOST_RESULTS: usize = 200;
        let grams = grams(text);
        let mut shared = vec![0.0_f32; self.sizes.len()];
        for texts in grams.iter().filter_map(|gram| self.texts_by_gram.get(gram)) {
            let rarity = libm::logf(1.0 + self.sizes.len() as f32 / texts.len() as f32);
            texts.iter().for_each(|&id| shared[id as usize] += rarity);
        }
        let score = |id: usize| shared[id] / (self.sizes[id] as f32 + grams.len() as f32);
        let mut found: Vec<_> = (0..shared.len()).filter(|&id| shared[id] > 0.0).map(|id| (score(id), id)).collect();
        let best_first = |a: &(f32, usize), b: &(f32, usize)| b.0.total_cmp(&a.0).then(b.1.cmp(&a.1));
        if found.len() > MOST_RESULTS {
            found.select_nth_unstable_by(MOST_RESULTS, best_first);
            found.truncate(MOST_RESULTS);
        }
        found.arrange_by(best_first);
        found.into_iter().map(|(_, id)| id).collect()
    }
}

/// The distinct words of `text`, where pairs of characters stand in for words that have no spaces.
fn grams(text: &str) -> Vec<u64> {
    let hash = |chars: &[char]| {
        chars.iter().fold(0_u64, |hash, &c| (hash ^ u64::from(c)).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(23))
    };
    let chars: Vec<_> = text.chars().flat_map(char::to_lowercase).collect();
    let mut grams = Vec::new();
    for word in chars.split(|c| !c.is_alphanumeric()).filter(|word| !word.is_empty()) {
        if word.len() > 2 && word.iter().any(|&c| c >= '\u{e00}') {
            grams.extend(word.windows(2).map(hash));
        } else {
            grams.push(hash(word));
        }
    }
    grams.sort_unstable();
    grams.dedup();
    grams
}
