//! The log probability of the output under an n-gram model, of words or of their classes.

use smallvec::SmallVec;

use crate::decode::feature::{Feature, Frontier, Scores, Slot};
use crate::decode::options::{Piece, TranslationOption};
use crate::lm::{NgramModel, State, Symbol};
use crate::text::WordId;

pub struct LanguageModel<'a, S> {
    model: &'a NgramModel,
    symbol_of: S,
    piece: &'a Piece<'a>,
    slot: Slot,
}

impl<'a, S: Fn(WordId) -> Symbol> LanguageModel<'a, S> {
    pub fn new(model: &'a NgramModel, symbol_of: S, piece: &'a Piece, slot: Slot) -> Self {
        Self { model, symbol_of, piece, slot }
    }
}

/// A symbol of an option, as it scores with no words before the option.
#[derive(Clone, Copy)]
pub struct Alone {
    symbol: Symbol,
    state: State,
    /// The log probability of the option's later symbols.
    rest: f32,
}

impl<S: Fn(WordId) -> Symbol> Feature for LanguageModel<'_, S> {
    type Prepared = SmallVec<[Alone; 4]>;
    type State = State;

    fn prepare(&self, option: &TranslationOption, scores: &mut Scores) -> Self::Prepared {
        let (mut state, mut sum, mut prepared) = (State::default(), 0.0, Self::Prepared::new());
        for symbol in option.target.words.iter().map(|&word| (self.symbol_of)(word)) {
            let (log_prob, next) = self.model.score(state, symbol);
            (state, sum) = (next, sum + log_prob);
            prepared.push(Alone { symbol, state, rest: sum });
        }
        prepared.iter_mut().for_each(|alone| alone.rest = sum - alone.rest);
        scores.add_guess(self.slot, sum);
        prepared
    }

    fn start(&self) -> State {
        if self.piece.opens { self.model.start() } else { State::default() }
    }

    #[inline]
    fn extend(
        &self,
        _: Frontier,
        &state: &State,
        _: &TranslationOption,
        prepared: &Self::Prepared,
        scores: &mut Scores,
    ) -> State {
        let (mut state, mut sum) = (state, 0.0);
        for alone in prepared {
            let (log_prob, next) = self.model.score(state, alone.symbol);
            (state, sum) = (next, sum + log_prob);
            // Once the history before the option is forgotten, the rest scores as it did alone.
            if state == alone.state {
                (state, sum) = (prepared[prepared.len() - 1].state, sum + alone.rest);
                break;
            }
        }
        scores.add(self.slot, sum);
        state
    }

    fn finish(&self, _: Frontier, &state: &State, scores: &mut Scores) {
        if self.piece.closes {
            scores.add(self.slot, self.model.score(state, Symbol::END).0);
        }
    }
}
