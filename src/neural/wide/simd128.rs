//! Four floats at a time. `plain.rs` says what each function does.

use std::arch::wasm32::{
    f32x4_add, f32x4_extract_lane, f32x4_gt, f32x4_mul, f32x4_pmax, f32x4_pmin, f32x4_splat, f32x4_sub,
    i16x8_narrow_i32x4, i32x4_add, i32x4_max, i32x4_shl, i32x4_shr, u32x4_splat, v128, v128_and, v128_any_true,
    v128_or,
};

use bytemuck::cast;

use super::{LANES, operators};

#[derive(Clone, Copy)]
pub struct Wide(v128);

operators! {
    Add add f32x4_add;
    Sub sub f32x4_sub;
    Mul mul f32x4_mul;
}

impl From<f32> for Wide {
    #[inline(always)]
    fn from(value: f32) -> Self {
        Self(f32x4_splat(value))
    }
}

impl Wide {
    #[inline(always)]
    fn load(values: [f32; 4]) -> Self {
        Self(cast(values))
    }

    #[inline(always)]
    pub fn first(self) -> f32 {
        f32x4_extract_lane::<0>(self.0)
    }

    #[inline(always)]
    pub fn clamp(self, low: f32, high: f32) -> Self {
        Self(f32x4_pmin(f32x4_pmax(self.0, f32x4_splat(low)), f32x4_splat(high)))
    }

    #[inline(always)]
    pub fn positive(self) -> Self {
        Self(f32x4_pmax(f32x4_splat(0.0), self.0))
    }

    #[inline(always)]
    pub fn times_two_to_the(self, power: Self) -> Self {
        Self(i32x4_add(self.0, i32x4_shl(power.0, 23)))
    }
}

#[inline(always)]
pub fn change(values: &mut [f32], each: impl Fn(Wide) -> Wide) {
    for four in values.as_chunks_mut().0 {
        *four = cast(each(Wide::load(*four)).0);
    }
}

#[inline(always)]
pub fn combine(values: &mut [f32], others: &[f32], each: impl Fn(Wide, Wide) -> Wide) {
    for (four, &others) in values.as_chunks_mut().0.iter_mut().zip(others.as_chunks().0) {
        *four = cast(each(Wide::load(*four), Wide::load(others)).0);
    }
}

#[inline(always)]
pub fn sum_of(left: &[f32], right: &[f32], each: impl Fn(Wide, Wide) -> Wide) -> f32 {
    let mut sums = [Wide::from(0.0); 4];
    for (left, right) in left.as_chunks().0.as_chunks::<4>().0.iter().zip(right.as_chunks().0.as_chunks::<4>().0) {
        let add = |at: usize| sums[at] + each(Wide::load(left[at]), Wide::load(right[at]));
        sums = [add(0), add(1), add(2), add(3)];
    }
    cast::<_, [f32; LANES]>([sums[0].0, sums[1].0, sums[2].0, sums[3].0]).iter().sum()
}

#[inline(always)]
pub fn largest_bits(values: &[f32], mask: u32) -> f32 {
    let mut largest = u32x4_splat(0);
    for &four in values.as_chunks().0 {
        largest = i32x4_max(largest, v128_and(Wide::load(four).0, u32x4_splat(mask)));
    }
    f32::from_bits(cast::<_, [u32; 4]>(largest).into_iter().fold(0, u32::max))
}

#[inline(always)]
pub fn low_bits(levels: &mut [i16], values: &[f32], each: impl Fn(Wide) -> Wide) {
    let low = |four| i32x4_shr(i32x4_shl(each(Wide::load(four)).0, 20), 20);
    for (eight, &[first, second]) in levels.as_chunks_mut::<8>().0.iter_mut().zip(values.as_chunks().0.as_chunks().0) {
        *eight = cast(i16x8_narrow_i32x4(low(first), low(second)));
    }
}

#[inline(always)]
pub fn any_above(values: &[f32], floor: f32) -> bool {
    let (mut found, (fours, rest)) = (u32x4_splat(0), values.as_chunks());
    for &four in fours {
        found = v128_or(found, f32x4_gt(Wide::load(four).0, f32x4_splat(floor)));
    }
    v128_any_true(found) || rest.iter().any(|&value| value > floor)
}
