//! The stages that lead from the tokenized corpus to each model. A stage's key lists all that it reads.

use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::checkpoints::fingerprint;
use super::corpus::Side;
use super::{Extraction, Links, Progress, Recipe, TrainError, Trainer};
use crate::align::{self, Alignment, WordProbabilities, WordTable, phrases::Picker, symmetrize};
use crate::decode::{ClassLanguageModel, VerbGroups};
use crate::lm::{LanguageModel, NgramModel};
use crate::pack::SortedLists;
use crate::phrase::training::{Block, Evidence, consistent_blocks};
use crate::phrase::{Cooccurrence, PhraseTable, Templates};
use crate::text::{Bitext, Pos};

/// Each sentence pair's N best phrase alignments.
pub(super) type PhraseAlignments = Vec<Vec<Vec<Block>>>;

/// What alignment training gives, with the languages in alphabetical order so that both directions share it.
#[derive(Serialize, Deserialize)]
struct Aligned {
    forward: Vec<Alignment>,
    backward: Vec<Alignment>,
    posterior: Vec<Alignment>,
    table: WordTable,
}

impl Trainer<'_> {
    fn is_alphabetical(&self) -> bool {
        self.source.code < self.target.code
    }

    fn aligned(&self, recipe: &Recipe) -> Result<Arc<Aligned>, TrainError> {
        let mut keys = [&self.source.key, &self.target.key];
        keys.sort();
        self.checkpoints.stage("word alignment", &(keys, &recipe.alignment.model), || {
            let mut bitext = self.bitext()?.clone();
            if !self.is_alphabetical() {
                bitext = Bitext { source: bitext.target, target: bitext.source };
            }
            let report = self.checkpoints.report;
            let trained = align::train(&bitext, &recipe.alignment.model, |step| {
                report(Progress::Advanced(step.done, step.total))
            });
            if !trained.too_long.is_empty() {
                let (count, limit) = (trained.too_long.len(), recipe.alignment.model.max_words);
                report(Progress::Note(&format!(
                    "{count} pairs have over {limit} words on a side, and give no phrases"
                )));
            }
            Ok(Aligned {
                forward: trained.forward,
                backward: trained.backward,
                posterior: trained.posterior,
                table: trained.table,
            })
        })
    }

    pub(super) fn links_key(&self, recipe: &Recipe) -> String {
        fingerprint(&(&self.source.key, &self.target.key, format!("{:?}", recipe.alignment)))
    }

    /// Each sentence pair's word links.
    pub fn links(&self, recipe: &Recipe) -> Result<Arc<Vec<Alignment>>, TrainError> {
        self.checkpoints.stage("word links", &self.links_key(recipe), || {
            let (aligned, bitext, is_alphabetical) = (self.aligned(recipe)?, self.bitext()?, self.is_alphabetical());
            let turned =
                |alignment: &Alignment| if is_alphabetical { alignment.clone() } else { alignment.transposed() };
            let [forward, backward] = if is_alphabetical {
                [&aligned.forward, &aligned.backward]
            } else {
                [&aligned.backward, &aligned.forward]
            };
            let links = |index: usize| match recipe.alignment.links {
                Links::Posterior => turned(&aligned.posterior[index]),
                Links::Symmetrized(how) => {
                    let (source, target) = bitext.pair(index);
                    symmetrize(&turned(&forward[index]), &turned(&backward[index]), (source.len(), target.len()), how)
                }
            };
            Ok((0..bitext.len()).into_par_iter().map(links).collect())
        })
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

    pub(super) fn table_key(&self, recipe: &Recipe) -> String {
        let is_replaced = recipe.templates.as_ref().is_some_and(|templates| templates.only);
        fingerprint(&(self.evidence_key(recipe, recipe.extraction), &recipe.phrases, is_replaced))
    }

    pub(super) fn table(&self, recipe: &Recipe) -> Result<Arc<PhraseTable>, TrainError> {
        self.checkpoints.stage("phrase table", &self.table_key(recipe), || {
            let bitext = self.bitext()?;
            if recipe.templates.as_ref().is_some_and(|templates| templates.only) {
                return Ok(PhraseTable::from_entries(
                    bitext.source.vocabulary.clone(),
                    bitext.target.vocabulary.clone(),
                    Vec::new(),
                    1,
                ));
            }
            let found = self.phrase_alignments(recipe, recipe.extraction)?;
            let evidence = found.as_ref().map_or(Evidence::WordLinks, |found| Evidence::PhraseAlignments(found));
            Ok(PhraseTable::estimate(bitext, &self.links(recipe)?, evidence, &recipe.phrases))
        })
    }

    pub(super) fn templates(&self, recipe: &Recipe) -> Result<Option<Templates>, TrainError> {
        let Some(settings) = &recipe.templates else { return Ok(None) };
        self.optional_stage("alignment templates", &(self.links_key(recipe), settings.classes, &settings.table), || {
            let classes = |side: &Side| side.classes(&self.checkpoints, settings.classes).map(Arc::unwrap_or_clone);
            let classes = [classes(&self.source)?, classes(&self.target)?];
            Ok(Templates::estimate(self.bitext()?, &self.links(recipe)?, classes, &settings.table))
        })
    }

    pub(super) fn language_model(&self, recipe: &Recipe) -> Result<Arc<LanguageModel>, TrainError> {
        self.checkpoints.stage("language model", &(&self.target.key, &recipe.language_model), || {
            Ok(LanguageModel::estimate(&self.bitext()?.target, &recipe.language_model))
        })
    }

    pub(super) fn class_language_model(&self, recipe: &Recipe) -> Result<Option<ClassLanguageModel>, TrainError> {
        let Some(settings) = &recipe.class_language_model else { return Ok(None) };
        self.optional_stage("class language model", &(&self.target.key, settings), || {
            let classes = Arc::unwrap_or_clone(self.target.classes(&self.checkpoints, settings.classes)?);
            let classed = classes.apply(&self.bitext()?.target);
            Ok(ClassLanguageModel {
                ngrams: NgramModel::estimate(&classed.sentences, classed.vocabulary.len(), &settings.ngrams),
                classes,
            })
        })
    }

    pub(super) fn cooccurrence(&self, recipe: &Recipe) -> Result<Option<Cooccurrence>, TrainError> {
        let Some(settings) = &recipe.cooccurrence else { return Ok(None) };
        self.optional_stage("word co-occurrence", &(&self.source.key, &self.target.key, settings), || {
            Ok(Cooccurrence::estimate(self.bitext()?, settings))
        })
    }

    /// The dictionary's entries of one word a side, where the corpus has both words.
    pub(super) fn dictionary_entries(&self) -> Result<SortedLists, TrainError> {
        if self.dictionary.is_empty() {
            return Err(TrainError::Recipe(
                "it asks for a dictionary, and none was given. Add --dictionary FILE".to_owned(),
            ));
        }
        let Bitext { source, target } = self.bitext()?;
        let ids = |(from, to): &(String, String)| {
            Some((source.vocabulary.id(from.trim())?.0, target.vocabulary.id(to.trim())?.0))
        };
        let mut pairs: Vec<_> = self.dictionary.iter().filter_map(ids).collect();
        pairs.sort_unstable();
        pairs.dedup();
        Ok(SortedLists::from_pairs(source.vocabulary.len(), pairs))
    }

    pub(super) fn verb_groups(&self) -> Result<VerbGroups, TrainError> {
        let verbs = |side: &Side| {
            let untagged = || {
                TrainError::Recipe(format!(
                    "nothing tags {}, so it has no verb groups. Set verb-groups to false",
                    side.code
                ))
            };
            let tags = side.usual_tags(&self.checkpoints)?.ok_or_else(untagged)?;
            Ok::<_, TrainError>(tags.iter().map(|tag| matches!(tag.1, Pos::Verb | Pos::Aux)).collect())
        };
        Ok(VerbGroups { source: verbs(&self.source)?, target: verbs(&self.target)? })
    }

    /// A stage whose result becomes one of the optional feature models.
    pub(super) fn optional_stage<T: Clone + Serialize + serde::de::DeserializeOwned + Send + Sync + 'static>(
        &self,
        name: &str,
        inputs: &impl Serialize,
        compute: impl FnOnce() -> Result<T, TrainError>,
    ) -> Result<Option<T>, TrainError> {
        self.checkpoints.stage(name, inputs, compute).map(|model| Some(Arc::unwrap_or_clone(model)))
    }
}
