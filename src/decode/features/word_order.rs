//! How well the order in which source words are translated agrees with the [`WordOrder`] model.

use std::ops::Range;

use smallvec::SmallVec;

use crate::decode::feature::{Feature, Frontier, Positions, Registry, Scores, Slot};
use crate::decode::options::{Piece, TranslationOption};
use crate::reorder::word_order::{Annotation, Attachment, WordOrder, target_order};

pub struct Order {
    len: usize,
    attachment: Attachment,
    /// Row `i`, column `k`: the regret of translating all words below `i` before word `k`.
    /// A pair's regret is how much likelier, in log odds, the opposite order is.
    regrets: Vec<f32>,
    /// Row `i + 1`, column `k`: the chance of going from word `i` to word `k`. Row 0 is for the start.
    jumps: Vec<f32>,
    log_jumps: Vec<f32>,
    swap_slot: Slot,
    jump_slot: Slot,
}

impl Order {
    pub fn new(model: &WordOrder, piece: &Piece, slots: &mut Registry) -> Self {
        let annotations = Annotation::of(piece.tokens);
        let preferences = model.read(&piece.words, piece.tokens.iter().map(|token| token.form.as_str()), &annotations);
        let len = piece.tokens.len();
        let mut regrets = vec![0.0; (len + 1) * len];
        for (first, second) in (0..len).flat_map(|first| (0..len).map(move |second| (first, second))) {
            regrets[(first + 1) * len + second] =
                regrets[first * len + second] + preferences.before(first, second).min(0.0);
        }
        let (mut jumps, mut log_jumps) = (Vec::with_capacity(regrets.len()), Vec::with_capacity(regrets.len()));
        for from in (0..=len).map(|row| row.checked_sub(1)) {
            let row = jumps.len();
            jumps
                .extend((0..len).map(|to| if from == Some(to) { 0.0 } else { libm::expf(preferences.jump(from, to)) }));
            let log_total = libm::logf(jumps[row..].iter().sum());
            log_jumps.extend((0..len).map(|to| preferences.jump(from, to) - log_total));
        }
        let (swap_slot, jump_slot) = (slots.add("word-swaps", 0.1), slots.add("word-jumps", 0.3));
        Self { len, attachment: model.attachment(), regrets, jumps, log_jumps, swap_slot, jump_slot }
    }

    /// The regret of translating `words` before `later`.
    #[inline]
    fn regret(&self, words: &Range<usize>, later: Positions) -> f32 {
        let (low, high) = (&self.regrets[words.start * self.len..], &self.regrets[words.end * self.len..]);
        later.iter().map(|word| high[word] - low[word]).sum()
    }
}

impl Feature for Order {
    /// The option's source words, in the order of their translations.
    type Prepared = SmallVec<[u8; 16]>;
    /// One more than the word translated last.
    type State = u8;

    fn prepare(&self, option: &TranslationOption, scores: &mut Scores) -> Self::Prepared {
        let inner = target_order(option.source.len(), option.links(), self.attachment);
        let order: Self::Prepared = inner.iter().map(|&word| (option.source.start + usize::from(word)) as u8).collect();
        let mut later = Positions::of(&option.source);
        for pair in order.windows(2) {
            let (word, next) = (usize::from(pair[0]), usize::from(pair[1]));
            later.0 &= !(1 << word);
            scores.add(self.swap_slot, self.regret(&(word..word + 1), later));
            scores.add_guess(self.jump_slot, self.log_jumps[(word + 1) * self.len + next]);
        }
        order
    }

    #[inline]
    fn place(
        &self,
        from: Frontier,
        source: &Range<usize>,
        (&last, order): (&u8, &Self::Prepared),
        scores: &mut Scores,
    ) {
        scores.add(self.swap_slot, self.regret(source, from.after(source).remaining));
        scores.add_guess(self.jump_slot, self.log_jumps[usize::from(last) * self.len + usize::from(order[0])]);
    }

    #[inline]
    fn extend(
        &self,
        from: Frontier,
        &last: &u8,
        _: &TranslationOption,
        order: &Self::Prepared,
        scores: &mut Scores,
    ) -> u8 {
        let (mut last, mut remaining, mut probability) = (last, from.remaining, 1.0_f32);
        for &word in order {
            let row = &self.jumps[usize::from(last) * self.len..];
            probability *= row[usize::from(word)] / remaining.iter().map(|other| row[other]).sum::<f32>();
            remaining.0 &= !(1 << word);
            last = word + 1;
        }
        scores.add(self.jump_slot, libm::logf(probability.max(1e-30)));
        last
    }
}
