//! Expectation maximisation over a corpus, for both directions at once.

mod footprint;
mod slots;
mod translations;

use rayon::prelude::*;

pub use self::footprint::parts_within;
use self::slots::Pair;
use self::translations::Translations;
use super::aligner::Words;
use super::model::{Inference, MAX_CLASSES, Ordering, OrderingCounts, Stage};
use super::{Alignment, AlignmentModel, Heuristic, Hint, Links, Settings, WordTable, symmetrize};
use crate::cluster::word_classes;
use crate::text::{Bitext, WordId};

/// Pairs are counted in batches of a fixed size, so that sums do not depend on the number of threads.
const BATCH: usize = 1024;

/// How far training has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Progress {
    /// The passes over the corpus that are finished.
    pub done: usize,
    /// The passes in all.
    pub total: usize,
}

/// What training found. Each list of alignments has one for every pair of the corpus.
#[derive(Clone, Debug, PartialEq)]
pub struct Trained {
    /// The best alignments in which each target word has at most one source word.
    pub forward: Vec<Alignment>,
    /// The best alignments in which each source word has at most one target word.
    pub backward: Vec<Alignment>,
    /// The links that the two directions together find probable.
    pub posterior: Vec<Alignment>,
    /// The word translation probabilities.
    pub table: WordTable,
    /// The indexes of the pairs that have no links because they are longer than the settings allow.
    pub too_long: Vec<usize>,
    words: [Words; 2],
    stem_length: usize,
    ordering: Ordering,
}

impl Trained {
    /// The model to save, or to align other pairs with.
    pub fn model(&self) -> AlignmentModel {
        let (words, table, ordering) = (self.words.clone(), self.table.clone(), self.ordering.clone());
        AlignmentModel { words, stem_length: self.stem_length, table, ordering }
    }

    /// Both directions' alignments combined, for every pair of the corpus that was trained on.
    pub fn symmetrized(&self, bitext: &Bitext, how: Heuristic) -> Vec<Alignment> {
        let combine = |index: usize| {
            let (source, target) = bitext.pair(index);
            symmetrize(&self.forward[index], &self.backward[index], (source.len(), target.len()), how)
        };
        (0..bitext.len()).into_par_iter().map(combine).collect()
    }
}

/// Trains the statistical models on `bitext` and aligns it. The result does not depend on the number of threads.
pub fn train(bitext: &Bitext, settings: &Settings, progress: impl FnMut(Progress)) -> Trained {
    train_with_hints(bitext, &[], settings, progress)
}

/// Like [`train`], with outside evidence for some links of each pair. Pairs beyond the end of `hints` have none.
pub fn train_with_hints(
    bitext: &Bitext,
    hints: &[Vec<Hint>],
    settings: &Settings,
    mut progress: impl FnMut(Progress),
) -> Trained {
    let is_too_long = |index: &usize| bitext.pair(*index).0.len().max(bitext.pair(*index).1.len()) > settings.max_words;
    let usable = |index| Some(Pair::from(bitext.pair(index))).filter(|_| !is_too_long(&index)).unwrap_or_default();
    let mut trainer = Trainer::new(bitext, (0..bitext.len()).map(usable).collect(), hints, settings);

    let stages = [
        (Stage::Model1, settings.model1_iterations),
        (Stage::Hmm, settings.hmm_iterations),
        (Stage::Model3, settings.model3_iterations),
        (Stage::Model4, settings.model4_iterations),
    ];
    let total = stages.iter().fold(1_usize, |total, stage| total.saturating_add(stage.1));
    let mut passes =
        stages.into_iter().flat_map(|(stage, rounds)| std::iter::repeat_n(stage, rounds)).enumerate().peekable();
    while let Some((done, stage)) = passes.next() {
        progress(Progress { done, total });
        trainer.ordering.stage = stage;
        trainer.iterate(passes.peek().map_or(stage, |next| next.1) > Stage::Hmm);
    }
    let decode = |pair: &mut Inference, index| trainer.load(index, pair).map(|_| pair.decode(&trainer.ordering));
    let decoded = (0..bitext.len()).into_par_iter().map_init(Inference::default, decode).map(Option::unwrap_or_default);
    let (forward, (backward, posterior)) =
        decoded.map(|Links { forward, backward, posterior }| (forward, (backward, posterior))).unzip();
    progress(Progress { done: total, total });
    let [source_classes, target_classes] = trainer.classes;
    Trained {
        forward,
        backward,
        posterior,
        table: trainer.translations.finish(settings.min_count),
        too_long: (0..bitext.len()).filter(is_too_long).collect(),
        words: [
            Words::new(&bitext.source.vocabulary, source_classes),
            Words::new(&bitext.target.vocabulary, target_classes),
        ],
        stem_length: settings.stem_length,
        ordering: trainer.ordering,
    }
}

struct Trainer<'a> {
    pairs: Vec<Pair<'a>>,
    hints: &'a [Vec<Hint>],
    translations: Translations,
    ordering: Ordering,
    /// For each source word, the target word that is spelled the same.
    twins: Vec<Option<WordId>>,
    classes: [Vec<u8>; 2],
}

impl<'a> Trainer<'a> {
    fn new(bitext: &Bitext, pairs: Vec<Pair<'a>>, hints: &'a [Vec<Hint>], settings: &Settings) -> Self {
        let class_count = settings.classes.clamp(1, MAX_CLASSES);
        let classify = |corpus| word_classes(corpus, class_count).by_word().iter().map(|class| class.0 as u8).collect();
        let (classes, translations) = rayon::join(
            || rayon::join(|| classify(&bitext.source), || classify(&bitext.target)).into(),
            || Translations::new([&bitext.source, &bitext.target], &pairs, settings),
        );
        let nothing = OrderingCounts::new(class_count);
        let ordering = Ordering {
            stage: Stage::Model1,
            classes: class_count,
            null_probability: settings.null_probability.clamp(1e-4, 0.99),
            same_spelling: settings.same_spelling.clamp(1e-3, 1e3),
            threshold: settings.threshold,
            jumps: [0, 1].map(|_| nothing.jumps.clone().estimate()),
            fertility: [0, 1].map(|_| nothing.fertility.estimate()),
        };
        let twins = bitext.source.vocabulary.words().map(|word| bitext.target.vocabulary.id(word)).collect();
        Self { pairs, hints, translations, ordering, twins, classes }
    }

    /// Puts the pair at `index` into `inference`, unless a side of it is empty.
    fn load(&self, index: usize, inference: &mut Inference) -> Option<Pair<'a>> {
        let pair = Some(self.pairs[index]).filter(|pair| pair.iter().all(|side| !side.is_empty()))?;
        self.translations.fill(index, pair, &mut inference.words);
        for (side, words) in pair.iter().enumerate() {
            inference.ranks[side].clear();
            inference.ranks[side].extend(words.iter().map(|word| word.0));
            inference.classes[side].clear();
            inference.classes[side].extend(words.iter().map(|word| self.classes[side][word.index()]));
        }
        for (source, twin) in pair[0].iter().enumerate().filter_map(|(at, word)| Some((at, self.twins[word.index()]?)))
        {
            for target in (0..pair[1].len()).filter(|&target| pair[1][target] == twin) {
                inference.favour(source, target, self.ordering.same_spelling);
            }
        }
        inference.take_hints(self.hints.get(index).map_or(&[], Vec::as_slice));
        Some(pair)
    }

    /// One round of EM, which also prepares Models 3 and 4 if it is `for_sampling`.
    fn iterate(&mut self, for_sampling: bool) {
        let batches = (0..self.pairs.len()).into_par_iter().step_by(BATCH);
        let counts: Vec<_> = batches.map(|start| self.expect(start, for_sampling)).collect();
        self.translations.estimate();
        for given in 0..2 {
            let mut total = OrderingCounts::new(self.ordering.classes);
            counts.iter().for_each(|batch| total.merge(&batch[given]));
            self.ordering.fertility[given] = total.fertility.estimate();
            self.ordering.jumps[given] = total.jumps.estimate();
        }
    }

    /// The E-step for the batch that begins at `start`.
    fn expect(&self, start: usize, for_sampling: bool) -> [OrderingCounts; 2] {
        let mut inference = Inference::default();
        let mut counts = [0, 1].map(|_| OrderingCounts::new(self.ordering.classes));
        for index in start..self.pairs.len().min(start + BATCH) {
            if let Some(pair) = self.load(index, &mut inference) {
                inference.expect(&self.ordering, for_sampling, &mut counts);
                self.translations.count(index, pair, &mut inference.posteriors);
            }
        }
        counts
    }
}
