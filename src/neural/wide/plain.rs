//! One float at a time.

use super::{LANES, operators};

/// Some floats side by side.
#[derive(Clone, Copy)]
pub struct Wide(f32);

operators! {
    Add add std::ops::Add::add;
    Sub sub std::ops::Sub::sub;
    Mul mul std::ops::Mul::mul;
}

impl From<f32> for Wide {
    #[inline(always)]
    fn from(value: f32) -> Self {
        Self(value)
    }
}

impl Wide {
    #[inline(always)]
    pub fn first(self) -> f32 {
        self.0
    }

    #[inline(always)]
    pub fn clamp(self, low: f32, high: f32) -> Self {
        Self(self.0.clamp(low, high))
    }

    /// Itself if it is positive, else zero.
    #[inline(always)]
    pub fn positive(self) -> Self {
        Self(if self.0 > 0.0 { self.0 } else { 0.0 })
    }

    /// The power is the integer in the low bits of `power`.
    #[inline(always)]
    pub fn times_two_to_the(self, power: Self) -> Self {
        Self(f32::from_bits(self.0.to_bits().wrapping_add(power.0.to_bits() << 23)))
    }
}

#[inline(always)]
pub fn change(values: &mut [f32], each: impl Fn(Wide) -> Wide) {
    for value in values {
        *value = each(Wide(*value)).0;
    }
}

#[inline(always)]
pub fn combine(values: &mut [f32], others: &[f32], each: impl Fn(Wide, Wide) -> Wide) {
    for (value, &other) in values.iter_mut().zip(others) {
        *value = each(Wide(*value), Wide(other)).0;
    }
}

/// The slices' length must be a multiple of [`LANES`].
#[inline(always)]
pub fn sum_of(left: &[f32], right: &[f32], each: impl Fn(Wide, Wide) -> Wide) -> f32 {
    let mut sums = [0.0; LANES];
    for (left, right) in left.as_chunks::<LANES>().0.iter().zip(right.as_chunks::<LANES>().0) {
        for lane in 0..LANES {
            sums[lane] += each(Wide(left[lane]), Wide(right[lane])).0;
        }
    }
    sums.iter().sum()
}

/// The largest of the values with their bits masked, or zero. Positive floats are ordered as their bits are.
#[inline(always)]
pub fn largest_bits(values: &[f32], mask: u32) -> f32 {
    let mut largest = 0;
    for value in values {
        largest = largest.max((value.to_bits() & mask).cast_signed());
    }
    f32::from_bits(largest.cast_unsigned())
}

/// The low 12 bits of what `each` makes of each value, signed. The slices' length must be a multiple of 8.
#[inline(always)]
pub fn low_bits(levels: &mut [i16], values: &[f32], each: impl Fn(Wide) -> Wide) {
    for (level, &value) in levels.iter_mut().zip(values) {
        *level = (each(Wide(value)).0.to_bits() as i16) << 4 >> 4;
    }
}

/// The slice can have any length.
#[inline(always)]
pub fn any_above(values: &[f32], floor: f32) -> bool {
    let mut found = false;
    for &value in values {
        found |= value > floor;
    }
    found
}
