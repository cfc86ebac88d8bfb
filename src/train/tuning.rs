//! Tunes a trained model's weights on a development set.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::{Progress, Recipe, TrainError, TrainedModel, Trainer};
use crate::decode::Request;
use crate::metrics::{References, tokenize_13a};
use crate::text::{Language, Token};
use crate::tune::{Candidate, Round, Tuned, tune};

/// How tuning went.
#[derive(Clone, Debug)]
pub struct Tuning {
    /// The features that were tuned, in the order of the weights in `tuned`.
    pub features: Vec<String>,
    /// The best round, and every candidate seen.
    pub tuned: Tuned,
}

impl Trainer<'_> {
    /// Replaces `model`'s weights by those tuned on `dev`. Pairs with the same source are several references.
    pub fn tune(
        &self,
        model: &mut TrainedModel,
        recipe: &Recipe,
        dev: &[(String, String)],
    ) -> Result<Tuning, TrainError> {
        (self.checkpoints.report)(Progress::Started("tuning"));
        let tuning = self.optimise(model, recipe, dev)?;
        (self.checkpoints.report)(Progress::Finished);
        Ok(tuning)
    }

    /// Like [`Trainer::tune`], but as a stage: weights that an earlier run left are taken as they are.
    pub fn tune_or_resume(
        &self,
        model: &mut TrainedModel,
        recipe: &Recipe,
        dev: &[(String, String)],
    ) -> Result<(), TrainError> {
        let inputs = (self.table_key(recipe), recipe.to_toml(), dev, self.dictionary);
        let optimise = || self.optimise(model, recipe, dev).map(|_| model.weights.clone());
        model.weights = self.checkpoints.on_disk("tuning", &inputs, optimise)?;
        Ok(())
    }

    fn optimise(
        &self,
        model: &mut TrainedModel,
        recipe: &Recipe,
        dev: &[(String, String)],
    ) -> Result<Tuning, TrainError> {
        let translator = model.translator()?;
        let (decoder, language) = (translator.decoder(), &**translator.target_language());
        let mut by_source = BTreeMap::<&str, Vec<_>>::new();
        dev.iter()
            .for_each(|(source, target)| by_source.entry(source).or_default().push(scored_words(language, target)));
        let inputs: Vec<_> = by_source.keys().map(|source| translator.prepare(source)).collect();
        let references: Vec<_> = by_source.into_values().map(References::new).collect();

        let all = decoder.weights(&Request::best(1));
        let slots: Vec<usize> = (0..all.len()).filter(|&slot| recipe.allows(all[slot].0)).collect();
        let features: Vec<String> = slots.iter().map(|&slot| all[slot].0.to_owned()).collect();
        let named = |weights: &[f32]| features.iter().cloned().zip(weights.iter().copied()).collect::<BTreeMap<_, _>>();
        let decode = |weights: &[f32]| {
            let request = Request { nbest: recipe.tuning.nbest, weights: &named(weights), search: None };
            let lists = inputs.par_iter().map(|input| {
                let candidates = decoder.decode(&input.tokens, &input.suggestions, &request).into_iter();
                let features = |values: &[f32]| slots.iter().map(|&slot| values[slot]).collect();
                candidates
                    .map(|found| Candidate {
                        features: features(&found.values),
                        words: output_words(language, found.words),
                    })
                    .collect()
            });
            lists.collect()
        };
        let (report, rounds) = (self.checkpoints.report, recipe.tuning.rounds);
        let after_round = |round: &Round| {
            let (bleu, ratio) = (round.bleu.score(), round.bleu.length_ratio());
            report(Progress::Note(&format!(
                "tuning round {}: dev BLEU {bleu:.2}, length ratio {ratio:.3}",
                round.number
            )));
            report(Progress::Advanced(round.number + 1, rounds + 1));
        };
        let start: Vec<f32> = slots.iter().map(|&slot| all[slot].1).collect();
        let tuned = tune(recipe.tuning.tuner, rounds, &references, &start, decode, after_round);
        model.weights.by_feature.extend(named(&tuned.best.weights));
        Ok(Tuning { features, tuned })
    }
}

/// Scripts without spaces are scored by our tokens, and the others by sacreBLEU's, to get its length ratio.
fn is_spaced(language: &dyn Language) -> bool {
    !language.sentence_separator().is_empty()
}

fn scored_words(language: &dyn Language, text: &str) -> Vec<String> {
    if is_spaced(language) {
        tokenize_13a(text)
    } else {
        language.tokenize(text).into_iter().map(|token| token.form).collect()
    }
}

fn output_words(language: &dyn Language, words: Vec<String>) -> Vec<String> {
    if !is_spaced(language) {
        return words;
    }
    tokenize_13a(&language.detokenize(&Token::bare(words)).text)
}
