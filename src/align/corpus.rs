//! Aligns a whole corpus by any method.

use std::ops::Range;

use rayon::prelude::*;

use super::method::{Expert, Pair};
use super::{Aligner, Alignment, Knowledge, Links, Method, Progress, Settings, Trained, train_with_hints};
use crate::lexicon::transfer::Unit;
use crate::text::{Bitext, Corpus};

/// A corpus, and what there is to know about it beside its statistics.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    /// The pairs.
    pub bitext: &'a Bitext,
    /// The dictionary and rules. Without them every method is statistical.
    pub knowledge: Option<&'a Knowledge>,
    /// An outside system's candidates for the first pairs, which replace those of the rules.
    pub candidates: &'a [Vec<Unit>],
}

impl<'a> Job<'a> {
    /// A job without outside candidates.
    pub fn new(bitext: &'a Bitext, knowledge: Option<&'a Knowledge>) -> Self {
        Self { bitext, knowledge, candidates: &[] }
    }

    /// Trains the statistical models as `method` needs them. Methods that are alike in being guided can share them.
    pub fn train(&self, method: Method, settings: &Settings, progress: impl FnMut(Progress)) -> Trained {
        let hints = |expert: Option<&mut Expert>, _, pair: Pair| {
            let fits = pair.source.len().max(pair.target.len()) <= settings.max_words;
            expert.filter(|_| fits).map(|expert| expert.hints(pair)).unwrap_or_default()
        };
        let hints = if method.is_guided() { self.each_pair(0..self.bitext.len(), &hints) } else { Vec::new() };
        train_with_hints(self.bitext, &hints, settings, progress)
    }

    /// Every pair's links, from what [`Job::train`] gave for this corpus.
    pub fn links(&self, method: Method, trained: &Trained) -> Vec<Alignment> {
        self.links_of(0..self.bitext.len(), method, trained)
    }

    /// Like [`Job::links`], for some of the pairs. Panics if the corpus does not have them.
    pub fn links_of(&self, pairs: Range<usize>, method: Method, trained: &Trained) -> Vec<Alignment> {
        self.each_pair(pairs, &|expert, index, pair| {
            if trained.too_long.binary_search(&index).is_ok() {
                return Alignment::default();
            }
            let [forward, backward, posterior] =
                [&trained.forward, &trained.backward, &trained.posterior].map(|all| all[index].clone());
            let links = Links { forward, backward, posterior };
            match expert {
                Some(expert) => expert.finish(method, pair, &links),
                None => method.combine(&links, (pair.source.len(), pair.target.len())),
            }
        })
    }

    /// Every pair's links by a saved model, with no training.
    pub fn links_by(&self, method: Method, aligner: &Aligner) -> Vec<Alignment> {
        self.each_pair(0..self.bitext.len(), &|expert, _, pair| match expert {
            Some(expert) => expert.align(aligner, method, pair),
            None => aligner.align_words(pair.source, pair.target, method, None),
        })
    }

    fn each_pair<T: Send>(
        &self,
        pairs: Range<usize>,
        work: &(dyn Fn(Option<&mut Expert>, usize, Pair) -> T + Sync),
    ) -> Vec<T> {
        // One share for each thread, as an expert grows faster with the words that it has looked up.
        let share = pairs.len().div_ceil(rayon::current_num_threads()).max(1);
        let work_on_share = |start: usize| {
            let mut expert = self.knowledge.map(Expert::new);
            (start..pairs.end.min(start + share)).map(move |index| {
                let (source, target) = (&words(&self.bitext.source, index), &words(&self.bitext.target, index));
                work(
                    expert.as_mut(),
                    index,
                    Pair { source, target, units: self.candidates.get(index).map(Vec::as_slice) },
                )
            })
        };
        pairs.clone().into_par_iter().step_by(share).flat_map_iter(work_on_share).collect()
    }
}

fn words(corpus: &Corpus, index: usize) -> Vec<&str> {
    corpus.sentences[index].iter().map(|&word| corpus.vocabulary.word(word)).collect()
}
