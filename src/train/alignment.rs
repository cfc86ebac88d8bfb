//! The stages that align words and phrases. Words are aligned with the languages in alphabetical
//! order, so that both directions of a pair share the work.

use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::checkpoints::fingerprint;
use super::{Extraction, Progress, Recipe, TrainError, Trainer};
use crate::align::{self, Aligner, Alignment, AlignmentModel, Job, Knowledge, Method, WordTable, phrases::Picker};
use crate::lexicon::Dictionary;
use crate::phrase::training::{Block, consistent_blocks};
use crate::text::{Bitext, Corpus};

/// What is held beside the aligner's own tables: the program, and the corpus as word ids and links.
const PROGRAM_BYTES: usize = 80_000_000;
const BYTES_PER_WORD: usize = 12;
const BYTES_PER_PAIR: usize = 260;

/// Each sentence pair's N best phrase alignments.
type PhraseAlignments = Vec<Vec<Vec<Block>>>;

#[derive(Serialize, Deserialize)]
struct Aligned {
    links: Arc<Vec<Alignment>>,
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
            let (count, parts) = (self.bitext()?.len(), self.parts(settings)?);
            let (mut links, mut too_long) = (vec![Alignment::default(); count], 0);
            let mut align_part = |part: usize, done: usize| {
                let bitext = self.part(part, parts)?;
                let job = Job::new(&bitext, knowledge.as_ref());
                let advance =
                    |step: align::Progress| Progress::Advanced(done * step.total + step.done, parts * step.total);
                let trained = job.train(method, settings, |step| report(advance(step)));
                links[part..]
                    .iter_mut()
                    .step_by(parts)
                    .zip(job.links(method, &trained))
                    .for_each(|(at, new)| *at = new);
                too_long += trained.too_long.len();
                Ok::<_, TrainError>(trained)
            };
            (1..parts).try_for_each(|part| align_part(part, part - 1).map(drop))?;
            let trained = align_part(0, parts - 1)?;
            if too_long > 0 {
                let limit = settings.max_words;
                report(Progress::Note(&format!(
                    "{too_long} pairs have over {limit} words on a side, and give no phrases"
                )));
            }
            Ok(Aligned { links: Arc::new(links), model: trained.model(), table: trained.table })
        })
    }

    /// Into how many parts the corpus must be dealt, for alignment to stay within the memory limit.
    fn parts(&self, settings: &align::Settings) -> Result<usize, TrainError> {
        let Some(limit) = self.workspace.memory_limit else { return Ok(1) };
        let bitext = self.bitext()?;
        let text: usize = self.source.sentences.iter().chain(&self.target.sentences).map(|text| text.len()).sum();
        let words: usize = bitext.source.sentences.iter().chain(&bitext.target.sentences).map(Vec::len).sum();
        let held = PROGRAM_BYTES + text + words * BYTES_PER_WORD + bitext.len() * BYTES_PER_PAIR;
        let parts = align::parts_within(limit.saturating_sub(held) / 10 * 9, bitext, settings);
        if parts > 1 {
            let note =
                format!("to stay within the memory limit, words are aligned in {parts} parts, which is less exact");
            (self.checkpoints.report)(Progress::Note(&note));
        }
        Ok(parts)
    }

    /// Every `parts`th pair from `first` on, with the languages in alphabetical order.
    fn part(&self, first: usize, parts: usize) -> Result<Bitext, TrainError> {
        let deal = |corpus: &Corpus| Corpus {
            vocabulary: corpus.vocabulary.clone(),
            sentences: corpus.sentences.iter().skip(first).step_by(parts).cloned().collect(),
        };
        let (source, target) = self.alphabetical(deal(&self.bitext()?.source), deal(&self.bitext()?.target));
        Ok(Bitext { source, target })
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
    pub fn links(&self, recipe: &Recipe) -> Result<Arc<Vec<Alignment>>, TrainError> {
        let links = &self.aligned(recipe)?.links;
        if self.is_alphabetical() {
            return Ok(links.clone());
        }
        let transpose = || Ok(links.iter().map(Alignment::transposed).collect());
        self.checkpoints.in_memory("links", &self.links_key(recipe), transpose)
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
                    aligned.table.get(target[t], source[s]).transposed()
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
