//! Interpolated modified Kneser-Ney estimation (Chen and Goodman 1998, section 3).
//!
//! Two departures. Where a corpus is too small to estimate a discount, half the count stands in.
//! Pruned n-grams give their whole count to the back-off weight, so the model still sums to one.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::counts::{Counted, Level, Text, hash};
use super::entries::{TrieNode, assemble};
use super::{LanguageModel, NgramModel, Symbol};
use crate::spill::{SpillError, Workspace};
use crate::text::Corpus;

/// Stands for the start marker's probability, which no query uses.
const NEVER: f64 = 1e-9;

/// How to estimate and store an n-gram model.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Settings {
    /// The longest n-gram.
    pub order: usize,
    /// The least count to keep bigrams, trigrams and so on. The highest so far holds for longer ones.
    pub min_counts: Vec<u32>,
    /// Bits for each probability, at most 8.
    pub bits: u32,
}

impl Default for Settings {
    fn default() -> Self {
        Self { order: 5, min_counts: Vec::new(), bits: 8 }
    }
}

impl LanguageModel {
    /// Estimates a model of `corpus`.
    pub fn estimate(corpus: &Corpus, settings: &Settings, workspace: &Workspace) -> Result<Self, SpillError> {
        Ok(Self { vocabulary: corpus.vocabulary.clone(), ngrams: NgramModel::estimate(corpus, settings, workspace)? })
    }
}

impl NgramModel {
    /// Estimates a model of the word ids of `corpus`.
    pub fn estimate(corpus: &Corpus, settings: &Settings, workspace: &Workspace) -> Result<Self, SpillError> {
        let (text, alphabet) = (Text::new(&corpus.sentences), corpus.vocabulary.len() + Symbol::MARKERS as usize);
        let least = |len: usize| settings.min_counts.iter().take(len - 1).copied().max().unwrap_or(0);
        let (unigrams, levels) = text.count(alphabet, settings.order.max(1), least, workspace)?;

        let mut trie = Trie { nodes: vec![TrieNode::default()], probs: vec![1.0 / (alphabet - 1) as f64] };
        let (mut level, total) = (Level::default(), unigrams.iter().sum());
        unigrams.iter().for_each(|&count| level.tally(count));
        let unigram =
            |(&count, last)| Ngram { parent: 0, last, suffix: 0, counted: Counted { start: 0, count, total } };
        trie.add(&unigrams.iter().zip(0..).map(unigram).collect::<Vec<_>>(), discounts(level.counts_of_counts));

        let mut node_of: FxHashMap<u64, u32> =
            (0..alphabet as u32).map(|symbol| (hash(&[symbol]), symbol + 1)).collect();
        for (level, len) in levels.into_iter().zip(2..) {
            let place = |counted: Counted| {
                let symbols = text.ngram(counted.start, len);
                let [parent, suffix] = [&symbols[..len - 1], &symbols[1..]].map(|part| node_of[&hash(part)]);
                Ngram { parent, last: symbols[len - 1], suffix, counted }
            };
            let mut ngrams: Vec<_> = level.kept.into_par_iter().map(place).collect();
            ngrams.par_sort_unstable_by_key(|ngram| (ngram.parent, ngram.last));
            let hashes = ngrams.iter().map(|ngram| hash(text.ngram(ngram.counted.start, len)));
            node_of = hashes.zip(trie.nodes.len() as u32..).filter(|_| len < settings.order).collect();
            trie.add(&ngrams, discounts(level.counts_of_counts));
        }
        drop(trie.probs);
        Ok(assemble(&trie.nodes, settings.bits))
    }
}

/// An n-gram, with the nodes of itself less its last symbol and less its first.
struct Ngram {
    parent: u32,
    last: u32,
    suffix: u32,
    counted: Counted,
}

struct Trie {
    nodes: Vec<TrieNode>,
    probs: Vec<f64>,
}

impl Trie {
    /// Adds the n-grams of the next length, which are in order.
    fn add(&mut self, ngrams: &[Ngram], discounts: [f64; 4]) {
        let share = |&Ngram { counted: Counted { count, total, .. }, .. }: &Ngram| {
            (f64::from(count) - discounts[count.min(3) as usize]) / f64::from(total.max(1))
        };
        for siblings in ngrams.chunk_by(|a, b| a.parent == b.parent) {
            let (parent, left_over) = (siblings[0].parent, 1.0 - siblings.iter().map(share).sum::<f64>());
            if parent != 0 {
                self.nodes[parent as usize].backoff = libm::log(left_over) as f32;
            }
            for ngram in siblings {
                let is_start = ngram.last == Symbol::START.0;
                let prob = if is_start { NEVER } else { share(ngram) + left_over * self.probs[ngram.suffix as usize] };
                self.probs.push(prob);
                self.nodes.push(TrieNode {
                    parent,
                    suffix: ngram.suffix,
                    log_prob: libm::log(prob) as f32,
                    backoff: 0.0,
                });
            }
        }
    }
}

/// The discounts for counts of 0, 1, 2, and 3 or more.
fn discounts(counts_of_counts: [u64; 5]) -> [f64; 4] {
    let seen = counts_of_counts.map(|seen| seen as f64);
    let y = seen[1] / (seen[1] + 2.0 * seen[2]);
    std::array::from_fn(|count| {
        let whole = count as f64;
        let estimate = whole - (whole + 1.0) * y * seen[count + 1] / seen[count];
        if estimate > 0.0 && estimate < whole { estimate } else { whole / 2.0 }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lm::State;
    use crate::pack::{seal, unseal};

    fn model(text: &str, order: usize, min_counts: &[u32]) -> LanguageModel {
        let corpus = Corpus::new(text.lines().map(str::split_whitespace));
        LanguageModel::estimate(
            &corpus,
            &Settings { order, min_counts: min_counts.to_vec(), bits: 8 },
            &Workspace::default(),
        )
        .unwrap()
    }

    fn probability(model: &LanguageModel, history: &str, symbol: Symbol) -> f32 {
        let history = history.split_whitespace().map(|word| model.symbol(word));
        let (_, state) = model.ngrams().score_all(model.ngrams().start(), history);
        model.ngrams().score(state, symbol).0.exp()
    }

    #[test]
    fn discounts_follow_the_counts_of_counts() {
        // n1 = 4, n2 = 2, n3 = 1, n4 = 1, so Y = 1/2.
        assert_eq!(discounts([0, 4, 2, 1, 1]), [0.0, 0.5, 1.25, 1.0]);
    }

    #[test]
    fn a_bigram_model_matches_values_worked_by_hand() {
        let model = model("a b\na c\nb", 2, &[]);
        // Distinct left neighbours: a 1, b 2, c 1, </s> 2, of 6. D1 = 1/3; D2 falls back to 1.
        // That leaves (2/3 + 2)/6 = 4/9 to spread over a, b, c, </s> and <unk>.
        let unigram_b = 1.0 / 6.0 + 4.0 / 45.0;
        let found = model.ngrams().score(State::default(), model.symbol("b")).0.exp();
        assert!((found - unigram_b).abs() < 1e-6);
        // Bigrams: four occur once and two twice, so D1 = 1/2. After "a" come b and c, once each.
        assert!((probability(&model, "a", model.symbol("b")) - (0.25 + 0.5 * unigram_b)).abs() < 1e-6);
        assert!((probability(&model, "a", Symbol::UNKNOWN) - 0.5 * 4.0 / 45.0).abs() < 1e-6);
    }

    #[test]
    fn every_history_sums_to_one_pruned_or_not() {
        let text = "a b c a b\nb c a\na b c\nc c c c\n<s> <unk>\n\na b d";
        for (order, min_counts) in [(1, &[][..]), (3, &[]), (5, &[]), (4, &[1, 2]), (4, &[3, 1])] {
            let model = model(text, order, min_counts);
            for history in ["", "a", "a b", "a b c", "c c c", "zebra b", "<s>"] {
                let symbols = model.vocabulary().words().map(|word| model.symbol(word));
                let sum: f32 = symbols
                    .chain([Symbol::END, Symbol::UNKNOWN])
                    .map(|symbol| probability(&model, history, symbol))
                    .sum();
                assert!((sum - 1.0).abs() < 1e-4, "order {order} after {history:?} sums to {sum}");
            }
        }
    }

    #[test]
    fn a_model_survives_its_file_and_its_entries() {
        let model = model("a b c a b\nb c a\na b c", 4, &[]);
        assert_eq!(unseal::<LanguageModel>("lm", &seal(&model)).unwrap(), model);
        assert_eq!(LanguageModel::from_entries(model.vocabulary().clone(), model.entries()), model);
    }

    #[test]
    fn an_empty_corpus_gives_a_uniform_model() {
        assert!((model("", 3, &[]).score_words(&["x"]) - 0.25_f32.ln()).abs() < 1e-6);
    }
}
