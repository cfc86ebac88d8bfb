//! A hash that is part of the model format: the same on every platform and in every release.

/// Folds `value` into `hash`. The high bits of the result are the well-mixed ones.
#[inline]
pub(crate) fn mix(hash: u64, value: u64) -> u64 {
    (hash.rotate_left(29) ^ value).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// Hashes a sequence of numbers.
#[inline]
pub(crate) fn mix_all(values: impl IntoIterator<Item = u64>) -> u64 {
    values.into_iter().fold(0, mix)
}
