//! Trains the spelling model: EM cuts word pairs into pieces, then Kneser-Ney smooths their trigrams.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::model::{BOUNDARY, COST_UNITS, Level, SpellingModel};
use super::romanise::is_glide;
use super::sound_similarity;
use crate::pack::SortedLists;

/// A pair less alike than this is a translation, not a loan.
const LEAST_SIMILARITY: f32 = 0.55;
const MOST_LETTERS: usize = 5;
const ITERATIONS: usize = 4;
/// A piece seen fewer times than this is taken for a misalignment.
const LEAST_USES: u32 = 3;
const DISCOUNT: f64 = 0.85;

/// Every way to cut one pair. Edges lead from node 0 to the last node, and are sorted by their start.
struct Lattice {
    nodes: usize,
    /// Start, end and piece.
    edges: Vec<(u16, u16, u32)>,
}

impl SpellingModel {
    pub(in crate::lexicon) fn train<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        let is_loan = |&(kana, latin): &(&str, &str)| {
            (2..=20).contains(&latin.len())
                && latin.bytes().all(|letter| letter.is_ascii_alphabetic())
                && sound_similarity(kana, latin) >= LEAST_SIMILARITY
        };
        let pairs: Vec<_> = pairs.filter(is_loan).map(|(kana, latin)| (kana, latin.to_ascii_lowercase())).collect();
        let mut ids = FxHashMap::default();
        let lattices: Vec<_> = pairs.iter().map(|(kana, latin)| Lattice::new(kana, latin, &mut ids)).collect();
        let mut pieces = vec![["", ""]; ids.len()];
        ids.into_iter().for_each(|(piece, id)| pieces[id as usize] = piece);

        let prior = |[kana, latin]: &[&str; 2]| 0.05 + f64::from(sound_similarity(kana, latin));
        let mut weights: Vec<_> = pieces.iter().map(|piece| prior(piece) * prior(piece)).collect();
        for _ in 0..ITERATIONS {
            let mut counts = vec![0.0; weights.len()];
            lattices.iter().for_each(|lattice| lattice.count(&weights, &mut counts));
            let total: f64 = counts.iter().sum();
            weights = counts.iter().map(|count| count / total).collect();
        }

        let mut words: Vec<_> = lattices.iter().filter_map(|lattice| lattice.best(&weights)).collect();
        let mut uses = vec![0; pieces.len()];
        words.iter().flatten().for_each(|&piece| uses[piece as usize] += 1);
        words.retain(|word| word.iter().all(|&piece| uses[piece as usize] >= LEAST_USES));
        let mut kept: Vec<_> = (0..pieces.len()).filter(|&piece| uses[piece] >= LEAST_USES).collect();
        kept.sort_by_key(|&piece| (std::cmp::Reverse(uses[piece]), pieces[piece]));
        let numbers: FxHashMap<_, _> = kept.iter().map(|&piece| piece as u32).zip(BOUNDARY + 1..).collect();
        words.iter_mut().flatten().for_each(|piece| *piece = numbers[piece]);
        let pieces = [["", ""]].into_iter().chain(kept.iter().map(|&piece| pieces[piece]));
        Self { pieces: pieces.map(|piece| piece.map(str::to_owned)).collect(), levels: levels(&words) }
    }
}

impl Lattice {
    fn new<'a>(kana: &'a str, latin: &'a str, ids: &mut FxHashMap<[&'a str; 2], u32>) -> Self {
        // A syllable takes the ッ before it, and the small kana and ー after it.
        let starts_syllable =
            |&(at, c): &(usize, char)| at == 0 || !(is_glide(c) || c == 'ー' || kana[..at].ends_with('ッ'));
        let bounds: Vec<_> =
            kana.char_indices().filter(starts_syllable).map(|(at, _)| at).chain([kana.len()]).collect();
        let (syllables, letters) = (bounds.len() - 1, latin.len());
        let node = |syllable: usize, letter: usize| (syllable * (letters + 1) + letter) as u16;
        let is_plausible = |syllable: usize, letter: usize| {
            (syllable * letters).abs_diff(letter * syllables) <= 3 * syllables
                && (syllable == 0) == (letter == 0)
                && (syllable == syllables) == (letter == letters)
        };
        let mut edges = Vec::new();
        let starts = (0..syllables).flat_map(|syllable| (0..letters).map(move |letter| (syllable, letter)));
        for (syllable, letter) in starts.filter(|&(syllable, letter)| is_plausible(syllable, letter)) {
            for end in letter + 1..=letters.min(letter + MOST_LETTERS) {
                let spelling = &latin[letter..end];
                // These letters alone can be two syllables: クス, アイ.
                let most = if spelling.starts_with('x') || spelling == "i" { 2 } else { 1 };
                for next in (syllable + 1..=syllables.min(syllable + most)).filter(|&next| is_plausible(next, end)) {
                    let id = ids.len() as u32;
                    let piece = *ids.entry([&kana[bounds[syllable]..bounds[next]], spelling]).or_insert(id);
                    edges.push((node(syllable, letter), node(next, end), piece));
                }
            }
        }
        Self { nodes: usize::from(node(syllables, letters)) + 1, edges }
    }

    fn edges(&self) -> impl DoubleEndedIterator<Item = (usize, usize, usize)> {
        self.edges.iter().map(|&(from, to, piece)| (from.into(), to.into(), piece as usize))
    }

    /// Adds each piece's expected uses, by the forward-backward algorithm.
    fn count(&self, weights: &[f64], counts: &mut [f64]) {
        let (mut forward, mut backward) = (vec![0.0; self.nodes], vec![0.0; self.nodes]);
        forward[0] = 1.0;
        self.edges().for_each(|(from, to, piece)| forward[to] += forward[from] * weights[piece]);
        if forward[self.nodes - 1] > f64::MIN_POSITIVE {
            backward[self.nodes - 1] = 1.0 / forward[self.nodes - 1];
            for (from, to, piece) in self.edges().rev() {
                backward[from] += weights[piece] * backward[to];
                counts[piece] += forward[from] * weights[piece] * backward[to];
            }
        }
    }

    fn best(&self, weights: &[f64]) -> Option<Vec<u32>> {
        let mut best = vec![(0.0, None); self.nodes];
        best[self.nodes - 1].0 = 1.0;
        for (from, to, piece) in self.edges().rev() {
            if weights[piece] * best[to].0 > best[from].0 {
                best[from] = (weights[piece] * best[to].0, Some((to, piece as u32)));
            }
        }
        let steps = std::iter::successors(Some(best[0].1?), |&(to, _)| best[to].1);
        Some(steps.map(|(_, piece)| piece).collect())
    }
}

/// Interpolated Kneser-Ney with one discount. Trigrams seen once are left to the bigrams.
fn levels(words: &[Vec<u32>]) -> [Level; 3] {
    let mut counts: [BTreeMap<Vec<u32>, f64>; 3] = Default::default();
    for word in words {
        for trigram in [&[BOUNDARY; 2], word.as_slice(), &[BOUNDARY]].concat().windows(3) {
            for start in 0..3 {
                let count = counts[2 - start].entry(trigram[start..].to_vec()).or_default();
                *count += 1.0;
                if *count > 1.0 {
                    break;
                }
            }
        }
    }
    // The context of a word's first piece needs a place among the bigrams.
    counts[0].entry(vec![BOUNDARY]).or_insert(1.0);
    counts[1].entry(vec![BOUNDARY; 2]).or_insert(1.0);

    let cost = |probability: f64| (-libm::log(probability) * f64::from(COST_UNITS)).round().clamp(0.0, 255.0) as u32;
    // Each n-gram of the level before, with its index and probability.
    let mut shorter = FxHashMap::from_iter([(Vec::new(), (0_u32, 0.0))]);
    counts.map(|counts| {
        let (mut totals, mut freed) = (vec![0.0_f64; shorter.len()], vec![0.0; shorter.len()]);
        let mut kept = Vec::new();
        for (ngram, count) in counts {
            let Some(&(context, _)) = shorter.get(&ngram[..ngram.len() - 1]) else { continue };
            let is_kept = ngram.len() < 3 || count > 1.0;
            totals[context as usize] += count;
            freed[context as usize] += if is_kept { DISCOUNT } else { count };
            kept.extend(is_kept.then_some((context, ngram, count)));
        }
        let probability = |(context, ngram, count): &(u32, Vec<u32>, f64)| {
            let lower = shorter.get(&ngram[1..]).map_or(0.0, |lower| lower.1);
            (count - DISCOUNT + freed[*context as usize] * lower) / totals[*context as usize]
        };
        let probabilities: Vec<_> = kept.iter().map(probability).collect();
        let pairs = kept.iter().map(|(context, ngram, _)| (*context, ngram[ngram.len() - 1]));
        let level = Level {
            next: SortedLists::from_pairs(shorter.len(), pairs),
            costs: probabilities.iter().map(|&probability| cost(probability)).collect(),
            backoffs: freed.iter().zip(&totals).map(|(&freed, &total)| cost((freed / total).min(1.0))).collect(),
        };
        shorter = kept.into_iter().map(|(_, ngram, _)| ngram).zip((0..).zip(probabilities)).collect();
        level
    })
}
