//! Vector arithmetic shared by training and inference.
//!
//! Sums are taken in a fixed order and nothing is fused, so every instruction set gives the same bits.

use std::sync::LazyLock;

use super::wide::{self, Wide};

/// The width of an attention head.
pub const HEAD: usize = 64;
/// The most pieces that a sequence can have.
pub const MAX_POSITIONS: usize = 256;
/// Multiplies the dot product of a normalised query and key, which bounds it by about 12.
pub const ATTENTION_SCALE: f32 = 0.18;
/// Multiplies an embedding on its way in. The same row, unscaled, gives the output score.
pub const EMBEDDING_SCALE: f32 = 8.0;
/// Adding 1.5 * 2^23 leaves the nearest integer in the low bits.
pub const ROUNDER: f32 = 12_582_912.0;
const ROTARY_BASE: f32 = 2000.0;

/// Runs `work` compiled for the widest vectors that this processor has. Mark it `#[inline(always)]`.
#[inline(always)]
pub fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    {
        use super::instructions::Instructions;
        #[target_feature(enable = "avx512f")]
        fn avx512<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        #[target_feature(enable = "avx2")]
        fn avx2<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: the processor has the instructions that were chosen.
        match Instructions::chosen() {
            Instructions::Avx512 => return unsafe { avx512(work) },
            Instructions::Avx2 => return unsafe { avx2(work) },
            Instructions::Plain => {}
        }
    }
    work()
}

/// `e^x` to about six digits.
#[inline(always)]
pub fn exp(x: f32) -> f32 {
    exp_each(x.into()).first()
}

#[inline(always)]
fn exp_each(x: Wide) -> Wide {
    let power = x.clamp(-60.0, 60.0) * std::f32::consts::LOG2_E;
    let shifted = power + ROUNDER;
    let rest = (power - (shifted - ROUNDER)) * std::f32::consts::LN_2;
    let series = ((((rest * (1.0 / 120.0) + 1.0 / 24.0) * rest + 1.0 / 6.0) * rest + 0.5) * rest + 1.0) * rest + 1.0;
    series.times_two_to_the(shifted)
}

/// The dot product of two slices whose length is a multiple of 16.
#[inline(always)]
pub fn dot(left: &[f32], right: &[f32]) -> f32 {
    wide::sum_of(left, right, |left, right| left * right)
}

/// The sum of a slice whose length is a multiple of 16.
#[inline(always)]
pub fn sum(values: &[f32]) -> f32 {
    wide::sum_of(values, values, |value, _| value)
}

/// The largest of `values`, or zero if that is larger.
#[inline(always)]
pub fn peak(values: &[f32]) -> f32 {
    wide::largest_bits(values, u32::MAX)
}

/// Adds `factor * values` to `sums`.
#[inline(always)]
pub fn add_scaled(sums: &mut [f32], factor: f32, values: &[f32]) {
    wide::combine(sums, values, |sum, value| sum + value * factor);
}

/// Multiplies `values` by `factor`.
#[inline(always)]
pub fn scale(values: &mut [f32], factor: f32) {
    wide::change(values, |value| value * factor);
}

/// Scales `values` to a root mean square of one, and returns the factor.
#[inline(always)]
pub fn normalise(values: &mut [f32]) -> f32 {
    let factor = 1.0 / (dot(values, values) / values.len() as f32 + 1e-6).sqrt();
    scale(values, factor);
    factor
}

/// Adds `values` to `sums`.
pub fn add(sums: &mut [f32], values: &[f32]) {
    vectorised(
        #[inline(always)]
        || add_scaled(sums, 1.0, values),
    );
}

/// Squares the positive values and zeroes the rest.
pub fn squared_relu(values: &mut [f32]) {
    vectorised(
        #[inline(always)]
        || wide::change(values, |value| value.positive() * value.positive()),
    );
}

/// Normalises each run of `width` values.
pub fn normalise_each(values: &mut [f32], width: usize) {
    vectorised(
        #[inline(always)]
        || {
            for values in values.chunks_exact_mut(width) {
                normalise(values);
            }
        },
    );
}

/// The log probabilities that `scores` stand for. They are overwritten.
pub fn log_softmax(scores: &mut [f32]) -> Vec<f32> {
    let mut log_probs = scores.to_vec();
    vectorised(
        #[inline(always)]
        || {
            let peak = peak(scores);
            wide::change(
                scores,
                #[inline(always)]
                |score| exp_each(score - peak),
            );
            let normaliser = peak + libm::logf(sum(scores));
            wide::change(&mut log_probs, |log_prob| log_prob - normaliser);
        },
    );
    log_probs
}

/// Turns each head of `row` by the angles of `position`; a `direction` of -1 turns it back.
#[inline(always)]
pub fn rotate(row: &mut [f32], position: usize, direction: f32) {
    const HALF: usize = HEAD / 2;
    static TURNS: LazyLock<Vec<[[f32; HALF]; 2]>> = LazyLock::new(|| {
        let speeds: [f32; HALF] = std::array::from_fn(|pair| libm::powf(ROTARY_BASE, -(pair as f32) / HALF as f32));
        let turn = |position| [libm::cosf, libm::sinf].map(|wave| speeds.map(|speed| wave(position as f32 * speed)));
        (0..MAX_POSITIONS).map(turn).collect()
    });
    let [cosines, sines] = TURNS[position];
    for head in row.as_chunks_mut::<HEAD>().0 {
        for pair in 0..HALF {
            let (x, y, sine) = (head[pair], head[pair + HALF], sines[pair] * direction);
            head[pair] = x * cosines[pair] - y * sine;
            head[pair + HALF] = x * sine + y * cosines[pair];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fast_exponential_is_accurate() {
        for x in (-500..500).map(|tenths| tenths as f32 / 10.0) {
            assert!((exp(x) / x.exp() - 1.0).abs() < 2e-5, "{x}");
        }
    }

    #[test]
    fn rotated_dot_products_depend_only_on_distance() {
        let product = |first, second| {
            let mut query: Vec<_> = (0..HEAD).map(|at| (at as f32).sin()).collect();
            let mut key: Vec<_> = (0..HEAD).map(|at| (at as f32 * 0.7).cos()).collect();
            rotate(&mut query, first, 1.0);
            rotate(&mut key, second, 1.0);
            dot(&query, &key)
        };
        assert!((product(3, 1) - product(42, 40)).abs() < 1e-3);
        assert!((product(3, 1) - product(3, 2)).abs() > 0.1);
    }
}
