//! The stages that train the reordering models.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::corpus::Side;
use super::{Extraction, Recipe, ReorderingRecipe, Representation, TrainError, Trainer};
use crate::cluster::bilingual_classes;
use crate::pack::mix_all;
use crate::phrase::training::{Block, Evidence};
use crate::reorder::patterns::{Conditioning, PatternData, PatternModel};
use crate::reorder::word_order::{Attachment, WordOrder};
use crate::text::{Bitext, Corpus, WordId};

type Labeller = Box<dyn Fn(&[WordId]) -> Option<u32> + Sync>;

/// Each side's cluster for each phrase, by the hash of its words.
type PhraseClusters = [Vec<(u64, u32)>; 2];

impl Trainer<'_> {
    pub(super) fn word_order(&self, recipe: &Recipe) -> Result<Option<WordOrder>, TrainError> {
        let Some(settings) = &recipe.word_order else { return Ok(None) };
        let attachment = if is_head_final(recipe, &self.source) { Attachment::Previous } else { Attachment::Next };
        self.optional_stage("word order model", &(self.links_key(recipe), settings, attachment), || {
            let classes = self.classes(&self.source, settings.classes)?;
            let annotations = self.source.annotations();
            Ok(WordOrder::estimate(
                &self.bitext()?.source,
                &annotations,
                &self.links(recipe)?,
                classes,
                attachment,
                settings,
            ))
        })
    }

    /// The recipe's own model, and the one for the next pattern.
    pub(super) fn pattern_models(&self, recipe: &Recipe) -> Result<[Option<PatternModel>; 2], TrainError> {
        let Some(settings) = &recipe.reordering else { return Ok([None, None]) };
        let next = settings.next.then(|| self.pattern_model(recipe, settings, Conditioning::PREVIOUS_PAIR));
        Ok([self.pattern_model(recipe, settings, settings.conditioning)?, next.transpose()?.flatten()])
    }

    fn pattern_model(
        &self,
        recipe: &Recipe,
        settings: &ReorderingRecipe,
        conditioning: Conditioning,
    ) -> Result<Option<PatternModel>, TrainError> {
        let events = settings.events.unwrap_or(recipe.extraction);
        let labels = (
            settings.representation,
            settings.classes,
            &recipe.head_final,
            [&self.source, &self.target].map(Side::parser_key),
        );
        let inputs = (self.table_key(recipe), self.evidence_key(recipe, events), conditioning, settings.local, labels);
        self.optional_stage("reordering model", &inputs, || {
            let found = self.phrase_alignments(recipe, events)?;
            let [source, target] = self.labellers(recipe, settings, events)?;
            let data = PatternData {
                bitext: self.bitext()?,
                alignments: &self.links(recipe)?,
                evidence: found.as_ref().map_or(Evidence::WordLinks, |found| Evidence::PhraseAlignments(found)),
                entries: &self.table(recipe)?.unpack(),
                labellers: [&*source, &*target],
            };
            Ok(PatternModel::estimate(data, conditioning, settings.local))
        })
    }

    fn labellers(
        &self,
        recipe: &Recipe,
        settings: &ReorderingRecipe,
        events: Extraction,
    ) -> Result<[Labeller; 2], TrainError> {
        Ok(match settings.representation {
            Representation::Lex => {
                [(); 2].map(|()| Box::new(|words: &[WordId]| Some((hash(words) >> 33) as u32)) as Labeller)
            }
            Representation::Class => {
                let clusters = self.checkpoints.stage(
                    "phrase clusters",
                    &(self.evidence_key(recipe, events), settings.classes),
                    || {
                        Ok(cluster_phrases(
                            self.bitext()?,
                            &self.phrase_alignments(recipe, events)?.unwrap_or_default(),
                            settings.classes,
                        ))
                    },
                )?;
                Arc::unwrap_or_clone(clusters).map(|clusters| {
                    let clusters: FxHashMap<u64, u32> = clusters.into_iter().collect();
                    Box::new(move |words: &[WordId]| clusters.get(&hash(words)).copied()) as Labeller
                })
            }
            by_tags => {
                [self.tag_labeller(recipe, &self.source, by_tags)?, self.tag_labeller(recipe, &self.target, by_tags)?]
            }
        })
    }

    /// Each word has its usual tag, so that a phrase's label does not depend on the sentence that it is in.
    fn tag_labeller(
        &self,
        recipe: &Recipe,
        side: &Side,
        representation: Representation,
    ) -> Result<Labeller, TrainError> {
        let untagged =
            || TrainError::Recipe(format!("nothing tags {}. Set reordering.representation to lex or class", side.code));
        let (tags, is_head_final) = (self.usual_tags(side)?.ok_or_else(untagged)?, is_head_final(recipe, side));
        Ok(Box::new(move |words| {
            let [first, last] = [words.first()?, words.last()?].map(|word| u32::from(tags[word.index()].0));
            Some(match representation {
                Representation::EndsPos => first << 15 ^ last,
                _ if is_head_final => last,
                _ => first,
            })
        }))
    }
}

fn is_head_final(recipe: &Recipe, side: &Side) -> bool {
    recipe.head_final.iter().any(|code| code == side.code)
}

fn hash(words: &[WordId]) -> u64 {
    mix_all(words.iter().map(|word| word.0.into()))
}

/// Rewrites every phrase alignment as a sentence pair of pseudo-words, and clusters those (Nagata et al. 2006, 4.2).
fn cluster_phrases(bitext: &Bitext, alignments: &[Vec<Vec<Block>>], count: usize) -> PhraseClusters {
    let mut ids = [FxHashMap::<u64, WordId>::default(), FxHashMap::default()];
    let (mut sides, mut links) = ([Corpus::default(), Corpus::default()], Vec::new());
    for (index, blocks) in
        alignments.iter().enumerate().flat_map(|(index, best)| best.iter().map(move |blocks| (index, blocks)))
    {
        let (source, target) = bitext.pair(index);
        let mut intern = |side: usize, words: &[WordId]| {
            *ids[side].entry(hash(words)).or_insert_with_key(|hash| sides[side].vocabulary.intern(&hash.to_string()))
        };
        let mut pairs: Vec<_> = blocks
            .iter()
            .map(|&block| (block, intern(0, &source[block.source()]), intern(1, &target[block.target()])))
            .collect();
        links.extend(pairs.iter().map(|pair| (pair.1, pair.2)));
        sides[1].sentences.push(pairs.iter().map(|pair| pair.2).collect());
        pairs.sort_unstable();
        sides[0].sentences.push(pairs.iter().map(|pair| pair.1).collect());
    }
    let [source, target] = sides;
    let classes: [_; 2] = bilingual_classes(&Bitext { source, target }, links, count).into();
    std::array::from_fn(|side| ids[side].iter().map(|(&hash, &word)| (hash, classes[side].of(word).0.into())).collect())
}
