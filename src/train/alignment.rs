//! The stages that align words and phrases. Words are aligned with the languages in alphabetical
//! order, so that both directions of a pair share the work.

use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::checkpoints::fingerprint;
use super::{Extraction, Progress, Recipe, TrainError, Trainer};
use crate::align::{
    self, Aligner, Alignment, AlignmentModel, Job, Knowledge, Method, WordProbabilities, WordTable, phrases::Picker,
};
use crate::lexicon::Dictionary;
use crate::phrase::training::{Block, consistent_blocks};
use crate::text::Bitext;

/// Each sentence pair's N best phrase alignments.
type PhraseAlignments = Vec<Vec<Vec<Block>>>;

#[derive(Serialize, Deserialize)]
struct Aligned {
    links: Vec<Alignment>,
    table: WordTable,
    model: AlignmentModel,
}

impl Trainer<'_> {
    fn is_alphabetical(&self) -> bool {
        self.source.code < self.target.code
    }

    fn alphabetical<T>(&self, source: T, target: T) -> (T, T) {
        if self.is_alphabetical() { (source, target) } else { (target, source) }
    }

    fn alphabetical_method(&self, recipe: &Recipe) -> Method {
        match recipe.alignment.links {
            Method::Forward if !self.is_alphabetical() => Method::Backward,
            Method::Backward if !self.is_alphabetical() => Method::Forward,
            method => method,
        }
    }

    fn aligned_key(&self, recipe: &Recipe) -> String {
        let (method, (first, second)) =
            (self.alphabetical_method(recipe), self.alphabetical(&self.source, &self.target));
        let dictionary = || self.store.sealed(Dictionary::PART).ok().map(|sealed| crc32fast::hash(&sealed));
        let knowledge = method.uses_knowledge().then(|| (first.parser_key(), second.parser_key(), dictionary()));
        fingerprint(&(&first.key, &second.key, method, &recipe.alignment.model, knowledge))
    }

    fn aligned(&self, recipe: &Recipe) -> Result<Arc<Aligned>, TrainError> {
        self.checkpoints.stage("word alignment", &self.aligned_key(recipe), || {
            let (method, settings, report) =
                (self.alphabetical_method(recipe), &recipe.alignment.model, self.checkpoints.report);
            let (first, second) = self.alphabetical(self.source.code, self.target.code);
            let knowledge =
                method.uses_knowledge().then(|| Knowledge::load(first, second, &self.store)).transpose()?.flatten();
            let Bitext { source, target } = self.bitext()?.clone();
            let (source, target) = self.alphabetical(source, target);
            let bitext = Bitext { source, target };
            let job = Job::new(&bitext, knowledge.as_ref());
            let trained = job.train(method, settings, |step| report(Progress::Advanced(step.done, step.total)));
            if !trained.too_long.is_empty() {
                let (count, limit) = (trained.too_long.len(), settings.max_words);
                report(Progress::Note(&format!(
                    "{count} pairs have over {limit} words on a side, and give no phrases"
                )));
            }
            Ok(Aligned { links: job.links(method, &trained), model: trained.model(), table: trained.table })
        })
    }

    /// The part that aligns new pairs and its name, unless there is one for these languages already.
    pub(super) fn aligner(&self, recipe: &Recipe) -> Result<Option<(String, Arc<AlignmentModel>)>, TrainError> {
        let (first, second) = self.alphabetical(self.source.code, self.target.code);
        let [name, turned] = [Aligner::part_name(first, second), Aligner::part_name(second, first)];
        if self.store.contains(&name) || self.store.contains(&turned) {
            return Ok(None);
        }
        Ok(Some((name, Arc::new(self.aligned(recipe)?.model.clone()))))
    }

    pub(super) fn links_key(&self, recipe: &Recipe) -> String {
        fingerprint(&(self.aligned_key(recipe), self.source.code))
    }

    /// Each sentence pair's word links.
    pub fn links(&self, recipe: &Recipe) -> Result<Vec<Alignment>, TrainError> {
        let links = &self.aligned(recipe)?.links;
        Ok(if self.is_alphabetical() { links.clone() } else { links.iter().map(Alignment::transposed).collect() })
    }

    pub(super) fn evidence_key(&self, recipe: &Recipe, extraction: Extraction) -> String {
        let search = (extraction != Extraction::WordLinks).then_some(&recipe.phrase_alignment);
        let max_len = (extraction == Extraction::NbestOfWordLinks).then_some(recipe.phrases.max_length);
        fingerprint(&(self.links_key(recipe), extraction, search, max_len))
    }

    /// Each sentence pair's N best phrase alignments, or `None` for an extraction that uses none.
    pub fn phrase_alignments(
        &self,
        recipe: &Recipe,
        extraction: Extraction,
    ) -> Result<Option<Arc<PhraseAlignments>>, TrainError> {
        let compute = || {
            let (aligned, links, bitext) = (self.aligned(recipe)?, self.links(recipe)?, self.bitext()?);
            let is_alphabetical = self.is_alphabetical();
            let best = |picker: &mut Picker, index: usize| {
                let (source, target) = bitext.pair(index);
                let lengths = (source.len(), target.len());
                let words = |s: usize, t: usize| {
                    if is_alphabetical {
                        return aligned.table.get(source[s], target[t]);
                    }
                    let turned = aligned.table.get(target[t], source[s]);
                    WordProbabilities {
                        target_given_source: turned.source_given_target,
                        source_given_target: turned.target_given_source,
                    }
                };
                let found = if extraction == Extraction::Ppicker {
                    picker.pick(lengths, words)
                } else {
                    let blocks = consistent_blocks(&links[index], lengths, recipe.phrases.max_length).into_iter();
                    let blocks: Vec<_> = blocks
                        .map(|block| align::phrases::Block { source: block.source(), target: block.target() })
                        .collect();
                    picker.pick_among(lengths, words, &blocks)
                };
                let compact = |block: align::phrases::Block| Block::new(block.source, block.target);
                found.into_iter().map(|found| found.blocks.into_iter().map(compact).collect()).collect()
            };
            Ok((0..bitext.len()).into_par_iter().map_init(|| Picker::new(&recipe.phrase_alignment), best).collect())
        };
        let key = self.evidence_key(recipe, extraction);
        (extraction != Extraction::WordLinks)
            .then(|| self.checkpoints.stage("phrase alignment", &key, compute))
            .transpose()
    }
}
