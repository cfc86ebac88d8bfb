//! The phrase pairs from which a sentence pair's alignments are built.

use super::{Block, MAX_WORDS, Settings};
use crate::align::WordProbabilities;

/// Differences between word scores below this are noise, and must not decide where a word goes.
const FLOOR: f32 = 1e-7;

/// A phrase pair on offer.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub block: Block,
    /// The source words, one bit each.
    pub words: u128,
    /// The score, over what the same source words would score against the whole target sentence.
    pub score: f64,
}

/// One sentence pair's word scores and candidates.
#[derive(Debug, Default)]
pub struct Candidates {
    pub sources: usize,
    pub targets: usize,
    /// For each source word and target span, the span's part of the word's total.
    shares: Vec<f32>,
    /// For each source word, `Σ p(f | e) p(e | f)` over the whole target sentence.
    totals: Vec<f32>,
    /// The candidates by their first target word.
    pub starting_at: Vec<Vec<Candidate>>,
    /// For source phrases of the last and of this length: each pair's score, and whether growth reached it.
    scores: Vec<f32>,
    reached: [Vec<bool>; 2],
    /// One source phrase's target spans, with their ranks.
    ranked: Vec<(f64, usize, usize)>,
}

impl Candidates {
    /// Takes a pair's word probabilities. False if it is empty or too long.
    pub fn load(
        &mut self,
        (sources, targets): (usize, usize),
        words: &dyn Fn(usize, usize) -> WordProbabilities,
    ) -> bool {
        if sources.min(targets) == 0 || sources.max(targets) > MAX_WORDS {
            return false;
        }
        (self.sources, self.targets) = (sources, targets);
        self.shares.clear();
        self.shares.resize(sources * targets * targets, 0.0);
        self.totals.clear();
        for (source, shares) in self.shares.chunks_exact_mut(targets * targets).enumerate() {
            for last in 0..targets {
                let both = words(source, last);
                let score = (both.source_given_target * both.target_given_source).max(FLOOR);
                for first in 0..last {
                    shares[first * targets + last] = shares[first * targets + last - 1] + score;
                }
                shares[last * targets + last] = score;
            }
            let total = shares[targets - 1];
            shares.iter_mut().for_each(|share| *share /= total);
            self.totals.push(total);
        }
        true
    }

    /// The part of a source word's total that the target words `first..=last` give.
    #[inline]
    pub fn share(&self, source: usize, first: usize, last: usize) -> f32 {
        self.shares[(source * self.targets + first) * self.targets + last]
    }

    /// What turns the logarithm of a product of [`Candidate::score`]s into that of the paper's score.
    pub fn log_total(&self) -> f64 {
        self.totals.iter().map(|&total| libm::log(f64::from(total))).sum()
    }

    /// Starts from the word pairs and grows them toward their eight neighbours, while above the threshold.
    ///
    /// Source words whose total is below `weak` do not count against the threshold.
    pub fn grow(&mut self, settings: &Settings, weak: f32) {
        let (targets, spans) = (self.targets, self.targets * self.targets);
        self.clear();
        self.scores.clear();
        self.scores.resize(self.sources * spans, 1.0);
        for reached in &mut self.reached {
            reached.clear();
            reached.resize(self.sources * spans, false);
        }
        for length in 1..=self.sources {
            let mut any = false;
            self.reached.swap(0, 1);
            for start in 0..=self.sources - length {
                let (added, base) = (start + length - 1, start * spans);
                let total = self.totals[added];
                // A span comes after those inside it, from which it may grow.
                for (first, last) in
                    (0..targets).rev().flat_map(|first| (first..targets).map(move |last| (first, last)))
                {
                    let at = base + first * targets + last;
                    let score =
                        self.scores[at] * if total < weak { 1.0 } else { total * self.share(added, first, last) };
                    self.scores[at] = if score > 1e-15 { score } else { 0.0 };
                    self.reached[1][at] = score >= settings.threshold && self.can_grow(at, length, last > first);
                    if self.reached[1][at] {
                        self.ranked.push((self.score(start..start + length, first, last), first, last));
                    }
                }
                any |= !self.ranked.is_empty();
                self.offer(start..start + length, settings);
            }
            if !any {
                break;
            }
        }
    }

    /// Whether the pair at `at` is a word pair, or one step from a pair that growth has reached.
    #[inline]
    fn can_grow(&self, at: usize, source_length: usize, target_is_long: bool) -> bool {
        let [shorter, same] = &self.reached;
        let narrower = |reached: &[bool], at: usize| target_is_long && (reached[at - 1] || reached[at + self.targets]);
        if source_length == 1 {
            return !target_is_long || narrower(same, at);
        }
        let later = at + self.targets * self.targets;
        shorter[at] || shorter[later] || narrower(same, at) || narrower(shorter, at) || narrower(shorter, later)
    }

    /// Takes the given blocks as the candidates.
    pub fn adopt(&mut self, blocks: &[Block], settings: &Settings) {
        let fits = |range: &std::ops::Range<usize>, length| !range.is_empty() && range.end <= length;
        let inside = |block: &&Block| fits(&block.source, self.sources) && fits(&block.target, self.targets);
        let mut blocks: Vec<_> = blocks.iter().filter(inside).collect();
        blocks
            .sort_unstable_by_key(|block| (block.source.start, block.source.end, block.target.start, block.target.end));
        blocks.dedup();
        self.clear();
        for group in blocks.chunk_by(|a, b| a.source == b.source) {
            for Block { source, target } in group {
                self.ranked.push((
                    self.score(source.clone(), target.start, target.end - 1),
                    target.start,
                    target.end - 1,
                ));
            }
            self.offer(group[0].source.clone(), settings);
        }
    }

    fn clear(&mut self) {
        self.starting_at.resize_with(self.targets, Vec::new);
        self.starting_at.iter_mut().for_each(Vec::clear);
    }

    #[inline]
    fn score(&self, source: std::ops::Range<usize>, first: usize, last: usize) -> f64 {
        source.fold(1.0, |product, word| product * f64::from(self.share(word, first, last)))
    }

    /// Makes candidates of the best of `ranked`, and empties it.
    fn offer(&mut self, source: std::ops::Range<usize>, settings: &Settings) {
        if self.ranked.len() > settings.candidates {
            for (rank, first, last) in &mut self.ranked {
                *rank /= source.clone().fold(1.0, |power, _| power * (*last + 1 - *first) as f64);
            }
            let order = |a: &(f64, usize, usize), b: &(f64, usize, usize)| {
                b.0.total_cmp(&a.0).then((a.1, a.2).cmp(&(b.1, b.2)))
            };
            self.ranked.select_nth_unstable_by(settings.candidates, order);
            self.ranked.truncate(settings.candidates);
        }
        let words = u128::MAX >> (128 - source.len()) << source.start;
        while let Some((_, first, last)) = self.ranked.pop() {
            let (score, block) =
                (self.score(source.clone(), first, last), Block { source: source.clone(), target: first..last + 1 });
            self.starting_at[first].push(Candidate { block, words, score });
        }
    }
}
