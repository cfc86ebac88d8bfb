//! The hybrid's own part: its weights, its settings and its two logistic models.

use serde::{Deserialize, Serialize};

use super::features::{Feature, Values};
use super::logistic::Logistic;
use crate::pack::{Part, ensure};

/// How wide the hybrid searches.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Settings {
    /// The width of the network's beam.
    pub beam: usize,
    /// Candidates taken from the phrase decoder.
    pub drafts: usize,
    /// Candidates taken from the example engine.
    pub proposals: usize,
    /// The best candidates, which are also scored in reverse.
    pub finalists: usize,
    /// A candidate this far behind the best is no finalist.
    pub margin: f32,
    /// Longer sentences are cut at clause boundaries.
    pub clause_words: usize,
    /// A word that training saw fewer times becomes a slot.
    pub least_count: u8,
    /// The bonus for writing a content word of the drafts, in everyday and in formal text.
    pub guidance: [f32; 2],
    /// The same for writing two words that are adjacent in the drafts.
    pub order_guidance: [f32; 2],
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            beam: 5,
            drafts: 6,
            proposals: 2,
            finalists: 5,
            margin: 3.5,
            clause_words: 24,
            least_count: 4,
            guidance: [1.0, 3.0],
            order_guidance: [0.3, 0.8],
        }
    }
}

impl Settings {
    /// Checks that the search can run with these settings.
    pub fn validate(&self) -> Result<(), String> {
        let counts = [self.beam, self.drafts, self.finalists];
        ensure(counts.iter().all(|count| (1..=64).contains(count)), "beam, drafts and finalists must be from 1 to 64")?;
        ensure((12..=80).contains(&self.clause_words), "clause-words must be from 12 to 80")?;
        ensure(
            self.guidance
                .iter()
                .chain(&self.order_guidance)
                .chain([&self.margin])
                .all(|bonus| (0.0..=20.0).contains(bonus)),
            "margin and guidance must be from 0 to 20",
        )
    }
}

/// What tuning learns for one direction: the part `<from>-<to>.hybrid`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct HybridWeights {
    /// How wide to search.
    pub settings: Settings,
    /// Each feature's name, and its weights in everyday and in formal text.
    pub(super) by_feature: Vec<(String, [f32; 2])>,
    pub(super) formality: Logistic,
    pub(super) confidence: Option<Logistic>,
}

impl Default for HybridWeights {
    fn default() -> Self {
        Self {
            settings: Settings::default(),
            by_feature: Vec::new(),
            formality: Logistic(vec![-16.0, 4.0, 15.0]),
            confidence: None,
        }
    }
}

impl HybridWeights {
    /// The name of a direction's part.
    pub fn part_name(from: &str, to: &str) -> String {
        format!("{from}-{to}.hybrid")
    }

    /// Each tuned feature's name, and its weights in everyday and in formal text.
    pub fn by_feature(&self) -> &[(String, [f32; 2])] {
        &self.by_feature
    }

    /// The weights for text of this formality. A feature that is newer than the part keeps its untuned weight.
    pub(super) fn at(&self, formality: f32) -> Values {
        Values(Feature::ALL.map(|feature| {
            let tuned = self.by_feature.iter().find(|(name, _)| name == feature.name());
            let [everyday, formal] = tuned.map_or(Feature::UNTUNED.map(|weights| weights[feature]), |tuned| tuned.1);
            everyday + formality * (formal - everyday)
        }))
    }
}

impl Part for HybridWeights {
    const KIND: &'static [u8; 4] = b"HYBR";

    fn validate(&self) -> Result<(), String> {
        let logistic = self.confidence.iter().chain([&self.formality]).flat_map(|model| &model.0);
        let mut weights = self.by_feature.iter().flat_map(|(_, weights)| weights).chain(logistic);
        ensure(weights.all(|weight| weight.abs() < 1e6), "a weight is out of range")?;
        self.settings.validate()
    }
}
