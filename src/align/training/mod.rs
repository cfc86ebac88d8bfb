//! Expectation maximisation over a corpus, for both directions at once.

mod slots;
mod translations;

use rayon::prelude::*;

use self::slots::Pair;
use self::translations::Translations;
use super::model::{Grid, Hmm, JumpCounts, Jumps, MAX_CLASSES, WordTable, posterior_links};
use super::{Alignment, Heuristic, Settings, symmetrize};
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
}

impl Trained {
    /// Both directions' alignments combined, for every pair of the corpus that was trained on.
    pub fn symmetrized(&self, bitext: &Bitext, how: Heuristic) -> Vec<Alignment> {
        let combine = |index: usize| {
            let (source, target) = bitext.pair(index);
            if self.too_long.binary_search(&index).is_ok() {
                return Alignment::default();
            }
            symmetrize(&self.forward[index], &self.backward[index], (source.len(), target.len()), how)
        };
        (0..bitext.len()).into_par_iter().map(combine).collect()
    }
}

/// Trains the statistical models on `bitext` and aligns it. The result does not depend on the number of threads.
pub fn train(bitext: &Bitext, settings: &Settings, mut progress: impl FnMut(Progress)) -> Trained {
    let is_too_long = |index: &usize| bitext.pair(*index).0.len().max(bitext.pair(*index).1.len()) > settings.max_words;
    let usable = |index| Some(Pair::from(bitext.pair(index))).filter(|_| !is_too_long(&index)).unwrap_or_default();
    let mut trainer = Trainer::new(bitext, (0..bitext.len()).map(usable).collect(), settings);

    let stages = [(Stage::Model1, settings.model1_iterations), (Stage::Hmm, settings.hmm_iterations)];
    let total = stages.iter().fold(1_usize, |total, stage| total.saturating_add(stage.1));
    for (done, stage) in stages.into_iter().flat_map(|(stage, rounds)| std::iter::repeat_n(stage, rounds)).enumerate() {
        progress(Progress { done, total });
        trainer.iterate(stage);
    }
    let decoded = (0..bitext.len()).into_par_iter().map_init(Worker::default, |worker, at| trainer.decode(at, worker));
    let (forward, (backward, posterior)) = decoded.map(|[a, b, c]| (a, (b, c))).unzip();
    progress(Progress { done: total, total });
    let too_long = (0..bitext.len()).filter(is_too_long).collect();
    Trained { forward, backward, posterior, table: trainer.translations.finish(), too_long }
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Model1,
    Hmm,
}

struct Trainer<'a> {
    settings: &'a Settings,
    null_probability: f32,
    pairs: Vec<Pair<'a>>,
    translations: Translations,
    /// For each source word, the target word that is spelled the same.
    twins: Vec<Option<WordId>>,
    class_count: usize,
    classes: [Vec<u8>; 2],
    jumps: [Jumps; 2],
}

/// One thread's memory for the pair at hand.
#[derive(Default)]
struct Worker {
    words: [Grid; 2],
    posteriors: [Grid; 2],
    classes: [Vec<u8>; 2],
    hmm: Hmm,
}

impl<'a> Trainer<'a> {
    fn new(bitext: &Bitext, pairs: Vec<Pair<'a>>, settings: &'a Settings) -> Self {
        let class_count = settings.classes.clamp(1, MAX_CLASSES);
        let classify = |corpus| word_classes(corpus, class_count).by_word().iter().map(|class| class.0 as u8).collect();
        let (classes, translations) = rayon::join(
            || rayon::join(|| classify(&bitext.source), || classify(&bitext.target)).into(),
            || Translations::new([&bitext.source, &bitext.target], &pairs, settings),
        );
        Self {
            null_probability: settings.null_probability.clamp(1e-4, 0.99),
            twins: bitext.source.vocabulary.words().map(|word| bitext.target.vocabulary.id(word)).collect(),
            jumps: [Jumps::uniform(class_count), Jumps::uniform(class_count)],
            settings,
            pairs,
            translations,
            class_count,
            classes,
        }
    }

    /// Gives `worker` the pair at `index`, unless a side of it is empty.
    fn load(&self, index: usize, worker: &mut Worker) -> Option<Pair<'a>> {
        let pair = Some(self.pairs[index]).filter(|pair| pair.iter().all(|side| !side.is_empty()))?;
        self.translations.fill(index, pair, &mut worker.words);
        for (source, twin) in pair[0].iter().enumerate().filter_map(|(at, word)| Some((at, self.twins[word.index()]?)))
        {
            for target in (0..pair[1].len()).filter(|&target| pair[1][target] == twin) {
                *worker.words[0].at_mut(target, source) *= self.settings.same_spelling;
                *worker.words[1].at_mut(source, target) *= self.settings.same_spelling;
            }
        }
        for (side, classes) in worker.classes.iter_mut().enumerate() {
            classes.clear();
            classes.extend(pair[side].iter().map(|word| self.classes[side][word.index()]));
        }
        Some(pair)
    }

    fn iterate(&mut self, stage: Stage) {
        let batches = (0..self.pairs.len()).into_par_iter().step_by(BATCH);
        let counts: Vec<_> = batches.map(|start| self.expect(stage, start)).collect();
        self.translations.estimate();
        if stage == Stage::Hmm {
            self.jumps = [0, 1].map(|given| {
                let mut total = JumpCounts::new(self.class_count);
                counts.iter().for_each(|batch| total.merge(&batch[given]));
                total.estimate()
            });
        }
    }

    /// The E-step for the batch that begins at `start`.
    fn expect(&self, stage: Stage, start: usize) -> [JumpCounts; 2] {
        let mut worker = Worker::default();
        let mut jump_counts = [0, 1].map(|_| JumpCounts::new(self.class_count));
        for index in start..self.pairs.len().min(start + BATCH) {
            let Some(pair) = self.load(index, &mut worker) else { continue };
            for (given, jump_counts) in jump_counts.iter_mut().enumerate() {
                let (words, posteriors) = (&worker.words[given], &mut worker.posteriors[given]);
                let (jumps, classes) = (&self.jumps[given], worker.classes[1 - given].as_slice());
                if stage == Stage::Model1 {
                    words.model1_posteriors(self.null_probability, posteriors);
                } else {
                    worker.hmm.prepare(jumps, self.null_probability, words.given, classes);
                    worker.hmm.posteriors(
                        words,
                        self.null_probability,
                        posteriors,
                        Some((jump_counts, jumps, classes)),
                    );
                }
            }
            self.translations.count(index, pair, &mut worker.posteriors);
        }
        jump_counts
    }

    /// The forward, backward and posterior alignment of the pair at `index`.
    fn decode(&self, index: usize, worker: &mut Worker) -> [Alignment; 3] {
        if self.load(index, worker).is_none() {
            return Default::default();
        }
        let [forward, backward] = [0, 1].map(|given| {
            let words = &worker.words[given];
            worker.hmm.prepare(&self.jumps[given], self.null_probability, words.given, &worker.classes[1 - given]);
            worker.hmm.posteriors(words, self.null_probability, &mut worker.posteriors[given], None);
            let links = worker.hmm.viterbi(words, self.null_probability).into_iter().enumerate();
            links.filter_map(|(at, link)| link.map(|to| if given == 0 { (to, at) } else { (at, to) })).collect()
        });
        [forward, backward, posterior_links(&worker.posteriors, self.settings.threshold)]
    }
}
