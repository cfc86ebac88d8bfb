//! The phrase pairs from which a sentence pair's alignments are built.

use super::{Block, MAX_WORDS, Settings};
use crate::align::WordProbabilities;
use crate::pack::Arrange;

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
    /// For the source phrases of the length in hand, each pair's score, and its rank among the phrase's pairs.
    scores: Vec<f32>,
    ranks: Vec<f64>,
    /// For those of the last length and of this, and each first target word: the last ones that growth reached.
    reached: [Vec<u128>; 2],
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
        // Only words whose total is over 1 can lift a phrase.
        let lift: f32 = self.totals.iter().map(|total| total.max(1.0)).product();
        if self.totals.iter().any(|&total| total >= weak && total * lift < settings.threshold * 0.999) {
            return;
        }
        self.scores.clear();
        self.scores.resize(self.sources * spans, 1.0);
        self.ranks.clear();
        self.ranks.resize(self.sources * spans, 1.0);
        for reached in &mut self.reached {
            reached.clear();
            reached.resize(self.sources * targets, 0);
        }
        for length in 1..=self.sources {
            let mut any = false;
            self.reached.swap(0, 1);
            for start in 0..=self.sources - length {
                // A span comes after those inside it, from which it may grow.
                for first in (0..targets).rev() {
                    let passing = self.extend_scores(start, start + length - 1, first, weak, settings.threshold);
                    let mut lasts = self.reach(start, length, first, passing);
                    self.reached[1][start * targets + first] = lasts;
                    while lasts != 0 {
                        let last = lasts.trailing_zeros() as usize;
                        self.ranked.push((self.ranks[(start * targets + first) * targets + last], first, last));
                        lasts &= lasts - 1;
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

    /// Takes the word `added` into the scores of the phrase from `start` against the spans from `first`.
    /// Gives a bit for the last word of each span that reaches the threshold.
    fn extend_scores(&mut self, start: usize, added: usize, first: usize, weak: f32, threshold: f32) -> u128 {
        let (targets, total) = (self.targets, self.totals[added]);
        let row =
            |source: usize| (source * targets + first) * targets + first..(source * targets + first + 1) * targets;
        for ((rank, &share), length) in self.ranks[row(start)].iter_mut().zip(&self.shares[row(added)]).zip(1_i32..) {
            *rank = (*rank * f64::from(share / length as f32)).max(1e-290);
        }
        let scores = &mut self.scores[row(start)];
        if total >= weak {
            for (score, share) in scores.iter_mut().zip(&self.shares[row(added)]) {
                let product = *score * (total * share);
                *score = if product > 1e-15 { product } else { 0.0 };
            }
        }
        // A longer span never scores less.
        let shortest = first + scores.partition_point(|&score| score < threshold);
        if shortest < targets { u128::MAX >> (128 - targets) >> shortest << shortest } else { 0 }
    }

    /// Those of the `passing` pairs that are a word pair, or one step from a pair that growth has reached.
    fn reach(&self, start: usize, length: usize, first: usize, passing: u128) -> u128 {
        let [shorter, same] = &self.reached;
        let row = |reached: &[u128], start: usize, first: usize| {
            if first < self.targets { reached[start * self.targets + first] } else { 0 }
        };
        let mut seeds = row(same, start, first + 1);
        if length == 1 {
            seeds |= 1 << first;
        }
        for start in (start..start + 2).filter(|_| length > 1) {
            seeds |= row(shorter, start, first) | row(shorter, start, first) << 1 | row(shorter, start, first + 1);
        }
        // Growth goes on to the right from the first pair that it reaches.
        passing & u128::MAX.checked_shl((seeds & passing).trailing_zeros()).unwrap_or(0)
    }

    /// Takes the given blocks as the candidates.
    pub fn adopt(&mut self, blocks: &[Block], settings: &Settings) {
        let fits = |range: &std::ops::Range<usize>, length| !range.is_empty() && range.end <= length;
        let inside = |block: &&Block| fits(&block.source, self.sources) && fits(&block.target, self.targets);
        let mut blocks: Vec<_> = blocks.iter().filter(inside).collect();
        blocks.arrange_by_key(|block| (block.source.start, block.source.end, block.target.start, block.target.end));
        blocks.dedup();
        self.clear();
        for group in blocks.chunk_by(|a, b| a.source == b.source) {
            for Block { source, target } in group {
                let power = source.clone().fold(1.0, |power, _| power * target.len() as f64);
                let (first, last) = (target.start, target.end - 1);
                self.ranked.push((self.score(source.clone(), first, last) / power, first, last));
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
