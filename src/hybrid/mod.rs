//! The hybrid engine: one log-linear model (Och and Ney 2002, section 1.2) over the candidates of the
//! phrase decoder, the example engine, the memory and the neural model.
//!
//! A long sentence is cut into clauses. For each, the phrase decoder makes a draft. Words that the network
//! cannot be trusted with become slots, which the draft fills, and the network's search is drawn towards
//! the draft's words. Every candidate is then scored by the same features.

mod clause;
mod consensus;
mod cues;
mod cutting;
mod entries;
mod explain;
mod features;
mod gather;
mod join;
mod logistic;
#[cfg(not(target_arch = "wasm32"))]
mod optimise;
mod signals;
mod slots;
mod support;
#[cfg(not(target_arch = "wasm32"))]
mod tuning;
mod weights;

use std::sync::Arc;

use clause::Clause;
use cues::Cues;
use features::{Feature, Values};
#[cfg(not(target_arch = "wasm32"))]
pub use tuning::{Case, Tuning};
pub use weights::{HybridWeights, Settings};

use crate::align::{Aligner, Alignment};
use crate::decode::{Candidate, Decoder, FeatureScore, Request};
use crate::lexicon::{Lexicon, Origin, Suggestion};
use crate::neural::Network;
use crate::pack::{PackError, Store};
use crate::text::{Language, Token, load_language};

/// A translation of a whole sentence from the example engine.
#[derive(Clone, Debug, PartialEq)]
pub struct Proposal {
    /// The target words.
    pub words: Vec<String>,
    /// Which source word became which target word.
    pub links: Alignment,
    /// [`Origin::Memory`] if it was built from the user's own pairs, else [`Origin::Example`].
    pub origin: Origin,
    /// Whether a person gave it as the translation of this very sentence.
    pub is_attested: bool,
}

/// What the hybrid is given of a sentence.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sentence<'a> {
    /// Its words.
    pub tokens: &'a [Token],
    /// Translations of some of them from outside the engines.
    pub suggestions: &'a [Suggestion],
    /// The example engine's translations, best first. There need be none.
    pub proposals: &'a [Proposal],
}

/// One translation, with its evidence.
#[derive(Clone, Debug, PartialEq)]
pub struct Ranked {
    /// Its words, links, phrases and score. The values are those of `features`.
    pub candidate: Candidate,
    /// Each feature's value and weight.
    pub features: Vec<FeatureScore>,
    /// The engine that proposed it, or most of it.
    pub origin: Origin,
    /// Which of [`Sentence::proposals`] has the same words, if any.
    pub proposal: Option<usize>,
}

/// The hybrid's answer for a sentence.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    /// Distinct translations, best first. Never empty.
    pub ranked: Vec<Ranked>,
    /// The estimated chance that the first is good, if the engine has been tuned.
    pub confidence: Option<f32>,
}

/// Translates in one direction. Clones share the models.
#[derive(Clone)]
pub struct Hybrid {
    decoder: Decoder,
    lexicon: Lexicon,
    aligner: Aligner,
    network: Network,
    target: Arc<dyn Language>,
    /// The source's and the target's.
    cues: [&'static Cues; 2],
    weights: Arc<HybridWeights>,
}

impl Hybrid {
    /// The engine around a direction's decoder and lexicon, if `store` has a neural model and an aligner
    /// for it. Without tuned weights, built-in ones are used.
    pub fn load(
        store: &Store,
        from: &str,
        to: &str,
        decoder: &Decoder,
        lexicon: &Lexicon,
    ) -> Result<Option<Self>, PackError> {
        let Some(aligner) = Aligner::load(from, to, store)? else { return Ok(None) };
        let Some(network) = Network::load(from, to, store)? else { return Ok(None) };
        Ok(Some(Self {
            decoder: decoder.clone(),
            lexicon: lexicon.clone(),
            aligner,
            network,
            target: load_language(to, store)?,
            cues: [from, to].map(Cues::of),
            weights: store.shared_optional(&HybridWeights::part_name(from, to))?.unwrap_or_default(),
        }))
    }

    /// The same engine with other weights.
    #[must_use]
    pub fn with_weights(&self, weights: HybridWeights) -> Self {
        Self { weights: Arc::new(weights), ..self.clone() }
    }

    /// The weights and settings in use.
    pub fn weights(&self) -> &HybridWeights {
        &self.weights
    }

    /// Translates a sentence. The request's weights apply to the hybrid's features and to the decoder's.
    pub fn translate(&self, sentence: Sentence, request: &Request) -> Outcome {
        let formality = self.formality(sentence.tokens);
        let mut weights = self.weights.at(formality);
        for feature in Feature::ALL {
            if let Some(&weight) = request.weights.get(feature.name()).filter(|weight| weight.is_finite()) {
                weights[feature] = weight;
            }
        }
        let clauses = self.clauses(sentence, request, formality, &weights);
        let choices = join::best_choices(&clauses, &weights, request.nbest.max(1));
        let signals = signals::of_translation(&join::values(&clauses, &choices[0]), &clauses, formality);
        Outcome {
            ranked: choices.iter().map(|choice| self.join(sentence.tokens, &clauses, choice, &weights)).collect(),
            confidence: self.weights.confidence.as_ref().map(|model| model.chance(&signals)),
        }
    }

    /// From 0 for everyday language to 1 for the long sentences and rare words of formal writing.
    fn formality(&self, tokens: &[Token]) -> f32 {
        self.weights.formality.chance(&signals::of_source(tokens, self.network.source()))
    }

    /// The sentence's clauses, each with its scored candidates.
    fn clauses(&self, sentence: Sentence, request: &Request, formality: f32, weights: &Values) -> Vec<Clause> {
        let mut clauses = cutting::cut(sentence, self.cues[0], self.weights.settings.clause_words);
        let proposals = if clauses.len() == 1 { sentence.proposals } else { &[] };
        for clause in &mut clauses {
            self.gather(clause, proposals, request, formality, weights);
        }
        clauses
    }
}
