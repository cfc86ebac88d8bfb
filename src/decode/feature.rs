//! What a feature of the log-linear model is.
//!
//! To add one, write a file in `features/` that implements [`Feature`], and list it in `features::all`.
//! Features are joined as nested pairs, so each keeps its own typed state and calls are inlined.

use std::collections::BTreeMap;
use std::hash::Hash;
use std::ops::Range;

use super::options::TranslationOption;
use crate::text::WordId;

/// A set of source positions below 64.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Positions(pub u64);

impl Positions {
    #[inline]
    pub fn of(range: &Range<usize>) -> Self {
        Self(if range.is_empty() { 0 } else { u64::MAX >> (64 - range.len()) << range.start })
    }

    #[inline]
    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    #[inline]
    pub fn iter(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let position = (self.0 != 0).then(|| self.0.trailing_zeros() as usize);
            self.0 &= self.0.wrapping_sub(1);
            position
        })
    }
}

/// How far a hypothesis has got through the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Frontier {
    /// The words not yet translated.
    pub remaining: Positions,
    /// Where the last phrase's source ended.
    pub last_end: usize,
}

impl Frontier {
    pub fn start(len: usize) -> Self {
        Self { remaining: Positions::of(&(0..len)), last_end: 0 }
    }

    #[inline]
    pub fn after(self, source: &Range<usize>) -> Self {
        Self { remaining: self.remaining.without(Positions::of(source)), last_end: source.end }
    }
}

/// One weighted value of the model.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    index: usize,
    weight: f32,
}

/// Hands out slots, and looks up their weights.
pub(super) struct Registry<'a> {
    /// Weights by name. Earlier maps win.
    sources: [&'a BTreeMap<String, f32>; 2],
    pub slots: Vec<(&'static str, f32)>,
}

impl<'a> Registry<'a> {
    pub fn new(sources: [&'a BTreeMap<String, f32>; 2]) -> Self {
        Self { sources, slots: Vec::with_capacity(48) }
    }

    /// `built_in` is the weight before any tuning, on the scale where the language model's is 0.5.
    pub fn add(&mut self, name: &'static str, built_in: f32) -> Slot {
        let weight = self.sources.iter().find_map(|weights| weights.get(name).copied()).unwrap_or(built_in);
        self.slots.push((name, weight));
        Slot { index: self.slots.len() - 1, weight }
    }
}

/// Where features report their values. The search keeps only the weighted sums.
#[derive(Debug, Default)]
pub(super) struct Scores<'a> {
    pub total: f32,
    /// Stands in for what later calls will add to `total`. It steers the search and is never part of a score.
    pub guess: f32,
    pub values: Option<&'a mut [f32]>,
}

impl Scores<'_> {
    #[inline]
    pub fn add(&mut self, slot: Slot, value: f32) {
        self.total += slot.weight * value;
        if let Some(values) = &mut self.values {
            values[slot.index] += value;
        }
    }

    #[inline]
    pub fn add_guess(&mut self, slot: Slot, value: f32) {
        self.guess += slot.weight * value;
    }
}

/// A feature, bound to one sentence. Each hook is for the values that need no more than it is given.
#[expect(unused_variables, reason = "the default hooks do nothing")]
pub(super) trait Feature {
    /// What the feature works out once for each option.
    type Prepared: Default;
    /// What it must remember of a hypothesis. Hypotheses with equal states are recombined.
    type State: Copy + Default + Eq + Hash;

    /// Scores an option by itself.
    fn prepare(&self, option: &TranslationOption, scores: &mut Scores) -> Self::Prepared {
        Self::Prepared::default()
    }

    /// The state before any phrase.
    fn start(&self) -> Self::State {
        Self::State::default()
    }

    /// Scores translating `source` next. Guesses may use the best `state` and option there are.
    /// This runs for every possible move, so it must be cheap.
    fn place(&self, from: Frontier, source: &Range<usize>, best: (&Self::State, &Self::Prepared), scores: &mut Scores) {
    }

    /// Scores appending an option to a hypothesis.
    fn extend(
        &self,
        from: Frontier,
        state: &Self::State,
        option: &TranslationOption,
        prepared: &Self::Prepared,
        scores: &mut Scores,
    ) -> Self::State {
        *state
    }

    /// Scores the end of a complete hypothesis.
    fn finish(&self, at: Frontier, state: &Self::State, scores: &mut Scores) {}

    /// Scores a whole translation, for values that do not fit the search.
    fn rescore(&self, words: &[WordId], scores: &mut Scores) {}
}

/// A feature whose model may be absent.
impl<F: Feature> Feature for Option<F> {
    type Prepared = F::Prepared;
    type State = F::State;

    #[inline]
    fn prepare(&self, option: &TranslationOption, scores: &mut Scores) -> F::Prepared {
        self.as_ref().map(|feature| feature.prepare(option, scores)).unwrap_or_default()
    }

    fn start(&self) -> F::State {
        self.as_ref().map(F::start).unwrap_or_default()
    }

    #[inline]
    fn place(&self, from: Frontier, source: &Range<usize>, best: (&F::State, &F::Prepared), scores: &mut Scores) {
        if let Some(feature) = self {
            feature.place(from, source, best, scores);
        }
    }

    #[inline]
    fn extend(
        &self,
        from: Frontier,
        state: &F::State,
        option: &TranslationOption,
        prepared: &F::Prepared,
        scores: &mut Scores,
    ) -> F::State {
        self.as_ref().map_or(*state, |feature| feature.extend(from, state, option, prepared, scores))
    }

    fn finish(&self, at: Frontier, state: &F::State, scores: &mut Scores) {
        self.iter().for_each(|feature| feature.finish(at, state, scores));
    }

    fn rescore(&self, words: &[WordId], scores: &mut Scores) {
        self.iter().for_each(|feature| feature.rescore(words, scores));
    }
}

/// Two features as one.
impl<A: Feature, B: Feature> Feature for (A, B) {
    type Prepared = (A::Prepared, B::Prepared);
    type State = (A::State, B::State);

    #[inline]
    fn prepare(&self, option: &TranslationOption, scores: &mut Scores) -> Self::Prepared {
        (self.0.prepare(option, scores), self.1.prepare(option, scores))
    }

    fn start(&self) -> Self::State {
        (self.0.start(), self.1.start())
    }

    #[inline]
    fn place(
        &self,
        from: Frontier,
        source: &Range<usize>,
        (state, prepared): (&Self::State, &Self::Prepared),
        scores: &mut Scores,
    ) {
        self.0.place(from, source, (&state.0, &prepared.0), scores);
        self.1.place(from, source, (&state.1, &prepared.1), scores);
    }

    #[inline]
    fn extend(
        &self,
        from: Frontier,
        state: &Self::State,
        option: &TranslationOption,
        prepared: &Self::Prepared,
        scores: &mut Scores,
    ) -> Self::State {
        (
            self.0.extend(from, &state.0, option, &prepared.0, scores),
            self.1.extend(from, &state.1, option, &prepared.1, scores),
        )
    }

    fn finish(&self, at: Frontier, state: &Self::State, scores: &mut Scores) {
        self.0.finish(at, &state.0, scores);
        self.1.finish(at, &state.1, scores);
    }

    fn rescore(&self, words: &[WordId], scores: &mut Scores) {
        self.0.rescore(words, scores);
        self.1.rescore(words, scores);
    }
}
