//! Interpolated modified Kneser-Ney estimation (Chen and Goodman 1998, section 3).
//!
//! Two departures. Where a corpus is too small to estimate a discount, half the count stands in.
//! Pruned n-grams give their whole count to the back-off weight, so the model still sums to one.

use serde::{Deserialize, Serialize};

use super::entries::{TrieNode, assemble};
use super::{LanguageModel, NgramIndex, NgramModel, Symbol};
use crate::text::{Corpus, WordId};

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
    pub fn estimate(corpus: &Corpus, settings: &Settings) -> Self {
        let ngrams = NgramModel::estimate(&corpus.sentences, corpus.vocabulary.len(), settings);
        Self { vocabulary: corpus.vocabulary.clone(), ngrams }
    }
}

impl NgramModel {
    /// Estimates a model of `sentences`, whose words are all below `vocabulary_len`.
    pub fn estimate(sentences: &[Vec<WordId>], vocabulary_len: usize, settings: &Settings) -> Self {
        let order = settings.order.max(1);
        let alphabet = vocabulary_len + Symbol::MARKERS as usize;
        let marked = sentences.iter().map(|words| {
            [Symbol::START]
                .into_iter()
                .chain(words.iter().copied().map(Symbol::of))
                .chain([Symbol::END])
                .map(|symbol| symbol.0)
        });
        let index = NgramIndex::new(marked, alphabet, order);
        let counts = adjusted_counts(&index, order);

        let mut probs = vec![1.0 / (alphabet - 1) as f64; counts.len()];
        let mut node_of = vec![0; counts.len()];
        let mut nodes = vec![TrieNode::default()];
        for len in 1..=order {
            let numbers: Vec<usize> = index.of_length(len).collect();
            let discounts = discounts(numbers.iter().map(|&number| counts[number]));
            let min_count = settings.min_counts.iter().take(len - 1).copied().max().unwrap_or(0);
            for siblings in numbers.chunk_by(|&a, &b| index.ngrams[a].prefix == index.ngrams[b].prefix) {
                let kept = || siblings.iter().copied().filter(|&number| index.ngrams[number].count >= min_count);
                let total = siblings.iter().map(|&number| f64::from(counts[number])).sum::<f64>().max(1.0);
                let share =
                    |number: usize| (f64::from(counts[number]) - discounts[counts[number].min(3) as usize]) / total;
                let left_over = 1.0 - kept().map(share).sum::<f64>();
                for number in kept() {
                    let ngram = index.ngrams[number];
                    let is_start = ngram.last == Symbol::START.0;
                    probs[number] =
                        if is_start { NEVER } else { share(number) + left_over * probs[ngram.suffix as usize] };
                    let parent = node_of[ngram.prefix as usize];
                    if parent != 0 {
                        nodes[parent as usize].backoff = libm::log(left_over) as f32;
                    }
                    node_of[number] = nodes.len() as u32;
                    let log_prob = libm::log(probs[number]) as f32;
                    nodes.push(TrieNode { parent, suffix: node_of[ngram.suffix as usize], log_prob, backoff: 0.0 });
                }
            }
        }
        assemble(&nodes, settings.bits)
    }
}

/// Below the highest order, an n-gram counts the distinct words before it, unless it opens a sentence.
fn adjusted_counts(index: &NgramIndex, order: usize) -> Vec<u32> {
    let mut counts = vec![0; index.ngrams.len()];
    index.ngrams[index.of_length(1).end..].iter().for_each(|ngram| counts[ngram.suffix as usize] += 1);
    let longest = index.of_length(order);
    for (number, ngram) in index.ngrams.iter().enumerate().skip(1) {
        if ngram.last != Symbol::START.0 && (counts[number] == 0 || longest.contains(&number)) {
            counts[number] = ngram.count;
        }
    }
    counts
}

/// The discounts for counts of 0, 1, 2, and 3 or more.
fn discounts(counts: impl Iterator<Item = u32>) -> [f64; 4] {
    let mut seen = [0.0_f64; 5];
    counts.filter(|&count| count < 5).for_each(|count| seen[count as usize] += 1.0);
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
        LanguageModel::estimate(&corpus, &Settings { order, min_counts: min_counts.to_vec(), bits: 8 })
    }

    fn probability(model: &LanguageModel, history: &str, symbol: Symbol) -> f32 {
        let history = history.split_whitespace().map(|word| model.symbol(word));
        let (_, state) = model.ngrams().score_all(model.ngrams().start(), history);
        model.ngrams().score(state, symbol).0.exp()
    }

    #[test]
    fn discounts_follow_the_counts_of_counts() {
        // n1 = 4, n2 = 2, n3 = 1, n4 = 1, so Y = 1/2.
        assert_eq!(discounts([1, 1, 1, 1, 2, 2, 3, 4, 9].into_iter()), [0.0, 0.5, 1.25, 1.0]);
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
