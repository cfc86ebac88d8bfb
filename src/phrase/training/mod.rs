//! Estimates the models of [`phrase`](super) from a word-aligned corpus.

mod blocks;
mod builder;
mod cooccurrence;
mod counts;
mod pruning;
mod scoring;

use serde::{Deserialize, Serialize};

pub use blocks::{Block, consistent_blocks};
pub use cooccurrence::CooccurrenceSettings;
pub use scoring::Evidence;

use super::{ClassMap, PhraseTable, Templates, WordLexicon};
use crate::align::Alignment;
use crate::spill::{SpillError, Workspace};
use crate::text::Bitext;

/// Words less likely than this never fill a template.
const LEAST_TEMPLATE_WORD: f32 = 0.002;

/// How a phrase table is extracted, pruned and stored.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Settings {
    /// The most words on either side of a pair.
    pub max_length: usize,
    /// The most translations of one source phrase.
    pub max_translations: usize,
    /// The most pairs in the table; the least useful go first.
    pub max_pairs: usize,
    /// How much longer a pair is kept, in log odds, if no two smaller pairs make it up.
    pub indivisible_bonus: f32,
    /// How much sooner a pair is dropped, in log odds, for each unlinked word at an edge.
    pub loose_edge_penalty: f32,
    /// Whether a frequent word that is often unlinked may be left untranslated.
    pub deletions: bool,
    /// Bits for each score, at most 8.
    pub bits: u32,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            max_length: 7,
            max_translations: 20,
            max_pairs: 2_000_000,
            indivisible_bonus: 1.0,
            loose_edge_penalty: 0.7,
            deletions: true,
            bits: 6,
        }
    }
}

impl PhraseTable {
    /// Extracts, scores and prunes the phrase pairs of a corpus.
    pub fn estimate(
        bitext: &Bitext,
        alignments: &[Alignment],
        evidence: Evidence,
        settings: &Settings,
        workspace: &Workspace,
    ) -> Result<Self, SpillError> {
        let entries = scoring::score_pairs(bitext, alignments, evidence, settings, workspace)?;
        let [source, target] = [&bitext.source, &bitext.target].map(|side| side.vocabulary.clone());
        Ok(Self::from_entries(source, target, entries, settings.bits))
    }
}

impl Templates {
    /// Extracts templates: the phrase pairs of the corpus with its words replaced by their classes.
    pub fn estimate(
        bitext: &Bitext,
        alignments: &[Alignment],
        [source_classes, target_classes]: [ClassMap; 2],
        settings: &Settings,
        workspace: &Workspace,
    ) -> Result<Self, SpillError> {
        let classed =
            Bitext { source: source_classes.apply(&bitext.source), target: target_classes.apply(&bitext.target) };
        let settings = Settings { deletions: false, ..settings.clone() };
        Ok(Self {
            table: PhraseTable::estimate(&classed, alignments, Evidence::WordLinks, &settings, workspace)?,
            lexicon: WordLexicon::estimate(bitext, alignments, LEAST_TEMPLATE_WORD),
            source_classes,
            target_classes,
        })
    }
}

#[cfg(test)]
mod tests;
