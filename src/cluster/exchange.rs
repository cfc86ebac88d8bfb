//! The exchange algorithm (Kneser and Ney 1993), and its two-step bilingual form (Och 1999).
//!
//! Each word in turn moves to the class that most raises the likelihood of a class bigram model.
//! With `h(n) = n ln n`, that is `Σ h(N(c, c')) - 2 Σ h(N(c))` up to a constant. The bilingual form
//! adds `Σ h(L(c, E)) - Σ h(L(c))`, where `L` counts links to the fixed classes `E` of the other side.

use super::{ClassId, Classes};
use crate::text::{Bitext, Corpus, WordId};

const MAX_CLASSES: usize = 4096;
const MAX_PASSES: usize = 12;
/// A pass that moves less than this share of the running words is the last.
const SETTLED: f64 = 0.004;
/// A smaller gain is rounding noise, and following it could move a word to and fro for ever.
const MIN_GAIN: f64 = 1e-7;

/// Sorts the words of `corpus` into `count` classes (at least 1, at most 4,096) of words used alike.
pub fn word_classes(corpus: &Corpus, count: usize) -> Classes {
    Exchange::new(corpus, count, Vec::new(), 0).run()
}

/// Classes for the source and the target side, such that a source class tends to translate as one target class.
///
/// `links` lists every occurrence of a source word that is aligned to a target word. To cluster
/// phrases, give a bitext in which each aligned phrase is one pseudo-word.
pub fn bilingual_classes(
    bitext: &Bitext,
    links: impl IntoIterator<Item = (WordId, WordId)>,
    count: usize,
) -> (Classes, Classes) {
    let target = word_classes(&bitext.target, count);
    let links = links.into_iter().map(|(from, to)| (from.0, u32::from(target.of(to).0))).collect();
    (Exchange::new(&bitext.source, count, links, target.count).run(), target)
}

/// For each word, the items seen with it and how often.
struct Neighbours {
    starts: Vec<usize>,
    items: Vec<(u32, u32)>,
}

impl Neighbours {
    fn new(words: usize, pairs: impl Iterator<Item = (u32, u32)>) -> Self {
        let mut keys: Vec<u64> = pairs.map(|(word, item)| u64::from(word) << 32 | u64::from(item)).collect();
        keys.sort_unstable();
        let (mut starts, mut items) = (vec![0; words + 1], Vec::new());
        for run in keys.chunk_by(|a, b| a == b) {
            starts[(run[0] >> 32) as usize + 1] += 1;
            items.push((run[0] as u32, run.len() as u32));
        }
        (0..words).for_each(|word| starts[word + 1] += starts[word]);
        Self { starts, items }
    }

    fn of(&self, word: usize) -> &[(u32, u32)] {
        &self.items[self.starts[word]..self.starts[word + 1]]
    }
}

/// One word's counts with each class, and the classes for which they are not zero.
struct Tally {
    counts: Vec<u32>,
    seen: Vec<usize>,
}

impl Tally {
    fn new(classes: usize) -> Self {
        Self { counts: vec![0; classes], seen: Vec::new() }
    }

    fn refill(&mut self, items: impl Iterator<Item = (usize, u32)>) {
        self.seen.drain(..).for_each(|class| self.counts[class] = 0);
        for (class, count) in items {
            if self.counts[class] == 0 {
                self.seen.push(class);
            }
            self.counts[class] += count;
        }
    }

    fn iter(&self) -> impl Iterator<Item = (usize, u32)> {
        self.seen.iter().map(|&class| (class, self.counts[class]))
    }
}

/// What moves with a word from class to class.
struct Profile {
    before: Tally,
    after: Tally,
    linked: Tally,
    /// How often the word follows itself; the tallies leave that out.
    repeats: u32,
    frequency: u32,
    links: u32,
}

/// `n ln n`, from a table where `n` is small.
struct Entropy(Vec<f64>);

impl Entropy {
    fn new() -> Self {
        Self((0..1 << 16).map(Self::compute).collect())
    }

    fn compute(n: u32) -> f64 {
        f64::from(n) * libm::log(f64::from(n.max(1)))
    }

    #[inline]
    fn of(&self, n: u32) -> f64 {
        self.0.get(n as usize).copied().unwrap_or_else(|| Self::compute(n))
    }

    #[inline]
    fn rise(&self, n: u32, by: u32) -> f64 {
        self.of(n + by) - self.of(n)
    }
}

struct Exchange {
    /// The number of classes. The sentence boundary is one more word, alone in one more class.
    count: usize,
    class_of: Vec<usize>,
    frequencies: Vec<u32>,
    predecessors: Neighbours,
    successors: Neighbours,
    links: Neighbours,
    /// Class bigram counts twice over, so that both rows and columns are contiguous.
    by_first: Vec<Vec<u32>>,
    by_second: Vec<Vec<u32>>,
    by_linked: Vec<Vec<u32>>,
    sizes: Vec<u32>,
    link_sizes: Vec<u32>,
    entropy: Entropy,
}

impl Exchange {
    fn new(corpus: &Corpus, count: usize, links: Vec<(u32, u32)>, linked_classes: usize) -> Self {
        let (words, count) = (corpus.vocabulary.len(), count.clamp(1, MAX_CLASSES));
        let bigrams = || {
            corpus.sentences.iter().filter(|sentence| !sentence.is_empty()).flat_map(|sentence| {
                let (ids, boundary) = (sentence.iter().map(|word| word.0), [words as u32]);
                boundary.into_iter().chain(ids.clone()).zip(ids.chain(boundary))
            })
        };
        let mut exchange = Self {
            count,
            // The most frequent words start alone and all others together.
            class_of: (0..words).map(|word| word.min(count - 1)).chain([count]).collect(),
            frequencies: corpus.counts(),
            predecessors: Neighbours::new(words + 1, bigrams().map(|(first, second)| (second, first))),
            successors: Neighbours::new(words + 1, bigrams()),
            links: Neighbours::new(words + 1, links.into_iter()),
            by_first: vec![vec![0; count + 1]; count + 1],
            by_second: vec![vec![0; count + 1]; count + 1],
            by_linked: vec![vec![0; count + 1]; linked_classes],
            sizes: vec![0; count + 1],
            link_sizes: vec![0; count + 1],
            entropy: Entropy::new(),
        };
        (0..=words).for_each(|word| exchange.count_word(word));
        exchange
    }

    fn count_word(&mut self, word: usize) {
        let class = self.class_of[word];
        for &(next, count) in self.successors.of(word) {
            let next = self.class_of[next as usize];
            self.by_first[class][next] += count;
            self.by_second[next][class] += count;
            self.sizes[class] += count;
        }
        for &(linked, count) in self.links.of(word) {
            self.by_linked[linked as usize][class] += count;
            self.link_sizes[class] += count;
        }
    }

    fn run(mut self) -> Classes {
        let (before, after) = (Tally::new(self.count + 1), Tally::new(self.count + 1));
        let linked = Tally::new(self.by_linked.len());
        let mut profile = Profile { before, after, linked, repeats: 0, frequency: 0, links: 0 };
        let mut gains = vec![0.0; self.count];
        let running_words: f64 = self.frequencies.iter().copied().map(f64::from).sum();
        for _ in 0..MAX_PASSES {
            let mut moved = 0.0;
            for word in 0..self.frequencies.len() {
                let old = self.class_of[word];
                self.describe(word, &mut profile);
                self.update(old, &profile, |total, count| *total -= count);
                self.weigh(&profile, &mut gains);
                let better = |best: usize, class| if gains[class] > gains[best] + MIN_GAIN { class } else { best };
                let new = (0..self.count).fold(old, better);
                self.update(new, &profile, |total, count| *total += count);
                self.class_of[word] = new;
                moved += if new == old { 0.0 } else { f64::from(profile.frequency) };
            }
            if moved <= SETTLED * running_words {
                break;
            }
        }
        self.class_of.pop();
        Classes { count: self.count, by_word: self.class_of.iter().map(|&class| ClassId(class as u16)).collect() }
    }

    fn describe(&self, word: usize, profile: &mut Profile) {
        let classify =
            |&(other, count): &(u32, u32)| (other as usize != word).then(|| (self.class_of[other as usize], count));
        profile.before.refill(self.predecessors.of(word).iter().filter_map(classify));
        profile.after.refill(self.successors.of(word).iter().filter_map(classify));
        profile.linked.refill(self.links.of(word).iter().map(|&(class, count)| (class as usize, count)));
        profile.frequency = self.frequencies[word];
        profile.repeats = profile.frequency - profile.after.iter().map(|(_, count)| count).sum::<u32>();
        profile.links = profile.linked.iter().map(|(_, count)| count).sum();
    }

    /// Adds a word's counts to those of `class`, or takes them away.
    fn update(&mut self, class: usize, profile: &Profile, apply: impl Fn(&mut u32, u32)) {
        let before = profile.before.iter().map(|(other, count)| (other, class, count));
        let after = profile.after.iter().map(|(other, count)| (class, other, count));
        for (first, second, count) in before.chain(after).chain([(class, class, profile.repeats)]) {
            apply(&mut self.by_first[first][second], count);
            apply(&mut self.by_second[second][first], count);
        }
        profile.linked.iter().for_each(|(linked, count)| apply(&mut self.by_linked[linked][class], count));
        apply(&mut self.sizes[class], profile.frequency);
        apply(&mut self.link_sizes[class], profile.links);
    }

    /// The change in log-likelihood from putting a word, now in no class, into each class.
    fn weigh(&self, profile: &Profile, gains: &mut [f64]) {
        let entropy = &self.entropy;
        for (class, gain) in gains.iter_mut().enumerate() {
            // Both sums below reach the bigram (class, class), as if the other did not: correct for that.
            let (before, after) = (profile.before.counts[class], profile.after.counts[class]);
            let own = self.by_first[class][class];
            *gain = entropy.rise(own + before, after + profile.repeats)
                - entropy.rise(own, after)
                - 2.0 * entropy.rise(self.sizes[class], profile.frequency);
            if profile.links > 0 {
                *gain -= entropy.rise(self.link_sizes[class], profile.links);
            }
        }
        let sums =
            [(&profile.before, &self.by_first), (&profile.after, &self.by_second), (&profile.linked, &self.by_linked)];
        for (tally, totals) in sums {
            for (other, count) in tally.iter() {
                gains.iter_mut().zip(&totals[other]).for_each(|(gain, &total)| *gain += entropy.rise(total, count));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn class(corpus: &Corpus, classes: &Classes, word: &str) -> ClassId {
        classes.of(corpus.vocabulary.id(word).unwrap())
    }

    #[test]
    fn words_that_are_used_alike_share_a_class() {
        let text = ["the cat runs", "a dog runs", "the dog sleeps", "a cat sleeps", "the bird runs", "a bird sleeps"];
        let corpus = Corpus::new(text.map(str::split_whitespace));
        let classes = word_classes(&corpus, 3);
        let [the, a, cat, dog, bird, runs, sleeps] =
            ["the", "a", "cat", "dog", "bird", "runs", "sleeps"].map(|word| class(&corpus, &classes, word));
        assert_eq!((the, cat, cat, runs), (a, dog, bird, sleeps));
        assert!(the != cat && cat != runs && runs != the);
    }

    #[test]
    fn links_separate_words_that_context_cannot() {
        // One-word source sentences all look alike; only their translations differ.
        let pairs = [("p", "a x"), ("q", "b x"), ("r", "a y"), ("s", "b y")].repeat(3);
        let bitext = Bitext::from_spaced(&pairs);
        let link = |index| (bitext.pair(index).0[0], bitext.pair(index).1[index % 4 / 2]);
        let (source, _) = bilingual_classes(&bitext, (0..pairs.len()).map(link), 2);
        let [p, q, r, s] = ["p", "q", "r", "s"].map(|word| class(&bitext.source, &source, word));
        assert_eq!((p, r), (q, s));
        assert_ne!(p, r);
    }

    #[test]
    fn an_empty_corpus_and_zero_classes_are_harmless() {
        assert_eq!(word_classes(&Corpus::default(), 5).by_word(), []);
        assert_eq!(word_classes(&Corpus::new([["a", "a", "b"]]), 0).by_word(), [ClassId(0); 2]);
    }
}
