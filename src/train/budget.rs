//! Prunes a model until it fits a download budget.

use super::{Progress, Recipe, TrainError, TrainedModel, Trainer};
use crate::lm;

/// The search ends at a model that fills this share of the budget.
const FULL: f64 = 0.93;
/// Or after so many trials, if one of them fitted.
const TRIALS: usize = 4;
/// At this scale, all that can be pruned has been.
const LEAST_SCALE: f64 = 1e-4;
/// Tuned weights take a few more bytes than built-in ones.
const RESERVE: u64 = 500;

/// A scale of pruning, and the bytes that it gave.
#[derive(Clone, Copy)]
struct Trial {
    scale: f64,
    size: f64,
}

impl Trainer<'_> {
    /// Like [`Trainer::train`], but pruned until [`TrainedModel::write`] writes at most `budget` bytes.
    /// Also gives the recipe that made it.
    pub fn train_within(&self, recipe: &Recipe, budget: u64) -> Result<(TrainedModel, Recipe), TrainError> {
        let report = self.checkpoints.report;
        let whole = self.train(recipe)?;
        let sizes = whole.sizes()?;
        if sizes.total() + RESERVE <= budget {
            return Ok((whole, recipe.clone()));
        }
        let keeps_aligner = sizes.aligner <= budget / 4;
        if !keeps_aligner {
            report(Progress::Note("the aligner is left out, as it would take over a quarter of --max-size"));
        }
        let dropped = if keeps_aligner { 0 } else { sizes.aligner };
        let fixed = sizes.tokenizers + sizes.aligner - dropped;
        let (pairs, room) = (whole.table.len(), budget.saturating_sub(RESERVE) as f64);
        let mut over = Trial { scale: 1.0, size: (sizes.total() - dropped) as f64 };
        let mut under = Trial { scale: 0.0, size: fixed as f64 };
        let mut best = (over.size <= room).then(|| (TrainedModel { aligner: None, ..whole }, recipe.clone()));
        let mut trials = 0;
        while over.size > room && (best.is_none() || trials < TRIALS && under.size < FULL * room) {
            if over.scale <= LEAST_SCALE {
                return Err(TrainError::TooLarge { least: over.size as u64 + RESERVE });
            }
            let share = (room * (1.0 + FULL) / 2.0 - under.size) / (over.size - under.size);
            // Size falls ever more slowly with the scale, so each miss makes the next step bolder.
            let share = if best.is_none() { share.max(0.0).powi(1 + trials as i32) } else { share };
            let scale = (under.scale + share * (over.scale - under.scale)).max(LEAST_SCALE);
            let pruned = scaled(recipe, pairs, scale);
            let mut model = self.train(&pruned)?;
            model.aligner = model.aligner.filter(|_| keeps_aligner);
            let trial = Trial { scale, size: model.sizes()?.total() as f64 };
            report(Progress::Note(&format!("with {} phrase pairs: {:.2} MB", model.table.len(), trial.size / 1e6)));
            if trial.size <= room {
                (under, best) = (trial, Some((model, pruned)));
            } else {
                over = trial;
            }
            trials += 1;
        }
        best.ok_or(TrainError::TooLarge { least: over.size as u64 + RESERVE })
    }
}

/// `recipe` with `scale` times its table's `pairs`, and the other models pruned to match.
/// N-grams seen once go first, as they buy the least for their bytes.
fn scaled(recipe: &Recipe, pairs: usize, scale: f64) -> Recipe {
    let prune = |ngrams: &mut lm::Settings, strictness: f64| {
        let least = [0.15, 0.45].map(|share| (strictness * share / scale).round() as u32);
        ngrams.min_counts.resize(ngrams.min_counts.len().max(2), 1);
        ngrams.min_counts.iter_mut().zip([least[0], least[1].max(2)]).for_each(|(old, new)| *old = new.max(*old));
        ngrams.bits = ngrams.bits.min(6);
    };
    let (mut recipe, thinning) = (recipe.clone(), (0.25 / scale).max(1.0));
    recipe.phrases.max_pairs = ((pairs as f64 * scale) as usize).max(1);
    prune(&mut recipe.language_model, 1.0);
    recipe.class_language_model.iter_mut().for_each(|model| prune(&mut model.ngrams, 2.0));
    recipe
        .word_order
        .iter_mut()
        .for_each(|model| model.bits = model.bits.saturating_sub(thinning.log2().round() as u32));
    recipe.cooccurrence.iter_mut().for_each(|model| model.min_count = (f64::from(model.min_count) * thinning) as u32);
    recipe
        .templates
        .iter_mut()
        .for_each(|model| model.table.max_pairs = recipe.phrases.max_pairs.min(model.table.max_pairs));
    recipe
}
