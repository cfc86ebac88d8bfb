//! Estimates of what the untranslated words will cost, which make a stack's hypotheses comparable.

use std::ops::Range;

use super::feature::Positions;

/// The best estimate for translating each span, whatever its context.
pub(super) struct FutureCosts {
    side: usize,
    by_span: Vec<f32>,
}

impl FutureCosts {
    pub fn new<'a>(len: usize, estimates: impl Iterator<Item = (&'a Range<usize>, f32)>) -> Self {
        let side = len + 1;
        let mut by_span = vec![f32::NEG_INFINITY; side * side];
        (0..side).for_each(|at| by_span[at * side + at] = 0.0);
        estimates.for_each(|(span, estimate)| by_span[span.start * side + span.end] = estimate);
        for (start, end) in (2..=len).flat_map(|width| (0..=len - width).map(move |start| (start, start + width))) {
            let splits = (start + 1..end).map(|cut| by_span[start * side + cut] + by_span[cut * side + end]);
            by_span[start * side + end] = splits.fold(by_span[start * side + end], f32::max);
        }
        Self { side, by_span }
    }

    #[inline]
    pub fn of(&self, start: usize, end: usize) -> f32 {
        self.by_span[start * self.side + end]
    }

    /// How the estimate for `remaining` changes when `source`, which lies in one of its gaps, is translated.
    #[inline]
    pub fn change(&self, remaining: Positions, source: &Range<usize>) -> f32 {
        let gap_start = source.start + 1 - (remaining.0 << (63 - source.start)).leading_ones() as usize;
        let gap_end = source.start + (remaining.0 >> source.start).trailing_ones() as usize;
        self.of(gap_start, source.start) + self.of(source.end, gap_end) - self.of(gap_start, gap_end)
    }
}
