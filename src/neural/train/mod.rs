//! Trains the network for both directions at once.
//!
//! A step's examples depend only on the seed and the step's number, and its gradient is summed in a
//! fixed order. So neither the number of threads nor stopping and resuming changes the result.

mod anchors;
mod attention;
#[cfg(target_arch = "x86_64")]
mod bf16;
mod checkpoint;
mod examples;
mod export;
#[cfg(target_arch = "x86_64")]
mod int8;
mod layers;
mod matrix;
mod merges;
mod network;
mod optimiser;
mod product;
mod settings;
mod softmax;
mod terms;

use std::path::{Path, PathBuf};

use fastrand::Rng;
use rayon::prelude::*;

pub use checkpoint::Checkpoint;
use examples::Pair;
pub use examples::TokenPair;
use layers::Dropout;
use matrix::Matrix;
use network::{Batch, Example, Network};
use product::Precision;
pub use settings::Settings;
use softmax::Softmax;
pub use terms::dictionary_terms;

use crate::neural::math;
use crate::pack::PackError;

/// A step's examples are dealt into this many gradients, which bounds the useful number of threads.
const LANES: usize = 4;
/// Sentences that go through the network together: few enough for their activations to stay in cache.
const BATCH_SENTENCES: usize = 56;
const LABEL_SMOOTHING: f32 = 0.1;
const JOIN_CHANCE: f32 = 0.03;
const REPORT_EVERY: u32 = 100;
const MAX_HELD_OUT: usize = 256;

/// Training could not start or go on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum TrainError {
    /// A setting is out of range.
    #[error("the neural settings cannot be used: {0}")]
    Settings(String),
    /// The corpus has nothing to learn from.
    #[error("no sentence pair has 1 to 127 subword pieces on both sides. Split the corpus into sentences")]
    NoPairs,
    /// The checkpoint cannot be resumed.
    #[error("cannot use the checkpoint {}: {reason}. Name another file, or delete it to start again", path.display())]
    Checkpoint {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        reason: String,
    },
    /// The weights are no longer finite.
    #[error("training diverged at step {0}. Lower the learning rates")]
    Diverged(u32),
    /// A file could not be written.
    #[error(transparent)]
    Pack(#[from] PackError),
}

/// What to learn from.
#[derive(Clone, Copy, Debug, Default)]
pub struct Data<'a> {
    /// The sentence pairs.
    pub pairs: &'a [TokenPair],
    /// Dictionary pairs, which teach words that the sentences lack, and one-word inputs.
    /// One list is for translating out of the first language, the other out of the second.
    pub terms: [&'a [TokenPair]; 2],
    /// Pairs that are only measured.
    pub held_out: &'a [TokenPair],
}

/// How far a run has come. Losses are in nats a piece.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    /// The steps done.
    pub step: u32,
    /// The loss on the examples since the last report.
    pub loss: f64,
    /// The loss on held-out pairs, out of the first language and out of the second.
    pub held_out: Option<[f64; 2]>,
}

/// Trains to the last step. If `file` is given, the run is saved there as it goes, and resumed from there.
pub fn train(
    data: Data,
    settings: &Settings,
    file: Option<&Path>,
    report: &mut dyn FnMut(Progress),
) -> Result<Checkpoint, TrainError> {
    settings.validate().map_err(TrainError::Settings)?;
    let mut state = start(data, settings, file)?;
    if state.step >= settings.steps {
        return Ok(state);
    }
    let [pairs, held_out] = [data.pairs, data.held_out].map(|pairs| examples::prepare(pairs, &state.subwords));
    let terms = data.terms.map(|terms| examples::prepare_terms(terms, &state.subwords));
    if pairs.is_empty() {
        return Err(TrainError::NoPairs);
    }
    let precision = [Precision::fastest(), Precision::fine()];
    let rankings = [0, 1].map(|side| examples::rank_pieces(&pairs, side, state.subwords[side].rows()));
    let zeros: Vec<_> = state.weights.iter().map(|matrix| Matrix::zeros(matrix.rows, matrix.columns)).collect();
    let mut lanes = vec![zeros; LANES];
    let (mut loss, mut pieces) = (0.0, 0);
    while state.step < settings.steps {
        let network = Network::new(&state.shape, &state.weights, precision);
        let run_lane = |(lane, gradients): (usize, &mut Vec<Matrix>)| {
            let mut random =
                Rng::with_seed(Rng::with_seed(settings.seed).u64(..) ^ (u64::from(state.step) << 8 | lane as u64));
            let examples = lane_examples(&pairs, &terms[lane % 2], settings, state.step, lane, &mut random);
            let rate = if (settings.dropout_steps[0]..settings.dropout_steps[1]).contains(&state.step) {
                settings.dropout
            } else {
                0.0
            };
            gradients.iter_mut().for_each(|gradient| gradient.fill(0.0));
            let run = |examples: &[Example]| {
                let (batch, dropout) = (Batch::new(lane % 2, examples), Dropout { rate, seed: random.u32(..) });
                let ranking = &rankings[1 - lane % 2];
                let softmax = if settings.samples_softmax(state.step) {
                    Softmax::sampled(&batch.expected, ranking, LABEL_SMOOTHING, &mut random)
                } else {
                    Softmax::exact(&batch.expected, ranking.len(), LABEL_SMOOTHING)
                };
                (network.run(&batch, dropout, &softmax, Some(gradients)), batch.expected.len())
            };
            examples
                .chunks(examples.len().div_ceil(examples.len().div_ceil(BATCH_SENTENCES)))
                .map(run)
                .collect::<Vec<_>>()
        };
        for (batch_loss, count) in lanes.par_iter_mut().enumerate().map(run_lane).collect::<Vec<_>>().concat() {
            (loss, pieces) = (loss + batch_loss, pieces + count);
        }
        drop(network);
        if !loss.is_finite() {
            return Err(TrainError::Diverged(state.step));
        }
        update(&mut state, &lanes, settings, precision[1]);
        if state.step.is_multiple_of(REPORT_EVERY) || state.step == settings.steps {
            file.map_or(Ok(()), |file| state.write(file))?;
            let held_out = (!held_out.is_empty())
                .then(|| measure(&state, &held_out[..held_out.len().min(MAX_HELD_OUT)], precision));
            report(Progress { step: state.step, loss: loss / pieces as f64, held_out });
            (loss, pieces) = (0.0, 0);
        }
    }
    Ok(state)
}

fn start(data: Data, settings: &Settings, file: Option<&Path>) -> Result<Checkpoint, TrainError> {
    if let Some(path) = file
        && let Some(saved) = Checkpoint::read(path)?
    {
        let reason = "it holds a network of another shape".to_owned();
        return if saved.shape == settings.shape {
            Ok(saved)
        } else {
            Err(TrainError::Checkpoint { path: path.to_owned(), reason })
        };
    }
    let learn = |side: usize| merges::learn(data.pairs.iter().map(|pair| pair[side].as_slice()), settings.pieces[side]);
    Ok(Checkpoint::new(settings.shape, [0, 1].map(learn), settings.seed))
}

/// Even lanes translate out of the first language, odd lanes out of the second.
fn lane_examples(
    pairs: &[Pair],
    terms: &[Pair],
    settings: &Settings,
    step: u32,
    lane: usize,
    random: &mut Rng,
) -> Vec<Example> {
    let from = lane % 2;
    let draw = |len: usize, count: usize| {
        let first = (step as usize * (LANES / 2) + lane / 2) * count;
        shuffled(len, first..first + count, settings.seed.wrapping_mul(2) + from as u64)
    };
    let mut examples: Vec<Example> = Vec::new();
    let mut can_join = false;
    for index in draw(pairs.len(), settings.batch / LANES) {
        let example = pairs[index].varied(from, random);
        let joins = can_join && random.f32() < JOIN_CHANCE;
        match examples.last_mut() {
            Some(last) if joins => examples::join(last, example),
            _ => examples.push(example),
        }
        can_join = !joins;
    }
    if step >= settings.terms_from && !terms.is_empty() {
        examples.extend(
            draw(terms.len(), settings.terms / LANES).into_iter().map(|index| terms[index].varied(from, random)),
        );
        random.shuffle(&mut examples);
    }
    examples
}

/// Part of an endless sequence that goes through `0..len` again and again, each time in a new order.
fn shuffled(len: usize, places: std::ops::Range<usize>, seed: u64) -> Vec<usize> {
    let mut order = Vec::new();
    let pick = |place: usize| {
        if order.is_empty() || place.is_multiple_of(len) {
            order = (0..len as u32).collect();
            Rng::with_seed(seed << 32 | (place / len) as u64).shuffle(&mut order);
        }
        order[place % len] as usize
    };
    places.map(pick).collect()
}

fn update(state: &mut Checkpoint, lanes: &[Vec<Matrix>], settings: &Settings, precision: Precision) {
    let (step, pace, tables) = (state.step, settings.pace(state.step), state.weights.len() - 2);
    state.weights.par_iter_mut().zip(&mut state.moments).enumerate().for_each(|(index, (weights, moments))| {
        let mut gradient = lanes[0][index].clone();
        lanes[1..].iter().for_each(|lane| math::add(&mut gradient, &lane[index]));
        if index < tables {
            optimiser::muon(weights, moments, &gradient, pace * settings.matrix_rate, precision);
        } else {
            optimiser::adam(weights, moments, &gradient, pace * settings.embedding_rate, step);
        }
    });
    state.step += 1;
}

fn measure(state: &Checkpoint, pairs: &[Pair], precision: [Precision; 2]) -> [f64; 2] {
    let network = Network::new(&state.shape, &state.weights, precision);
    [0, 1].map(|from| {
        let examples: Vec<_> = pairs.iter().map(|pair| pair.plain(from)).collect();
        let run = |examples| {
            let batch = Batch::new(from, examples);
            network.run(
                &batch,
                Dropout::default(),
                &Softmax::exact(&batch.expected, state.subwords[1 - from].rows(), 0.0),
                None,
            )
        };
        examples.chunks(BATCH_SENTENCES).map(run).sum::<f64>()
            / examples.iter().map(|[_, target]| target.len()).sum::<usize>() as f64
    })
}
