//! The kernel for x86 processors with AVX2.

use std::arch::x86_64::{
    __m256i, _mm_loadu_si128, _mm256_add_epi32, _mm256_cvtepi8_epi16, _mm256_madd_epi16, _mm256_set1_epi32,
};

/// Used only within [`multiply`], where AVX2 is known to be there.
#[derive(Clone, Copy)]
struct Vector(__m256i);

#[target_feature(enable = "avx2")]
pub fn multiply(weights: &[i8], inputs: &[i16], depth: usize, outputs: &mut [f32]) {
    super::multiply_in::<Vector, 4>(weights, inputs, depth, outputs);
}

impl super::Lanes for Vector {
    type Weights = __m256i;

    #[inline(always)]
    fn zero() -> Self {
        Self(bytemuck::Zeroable::zeroed())
    }

    #[inline(always)]
    fn widen(weights: &[i8; 16]) -> __m256i {
        // SAFETY: AVX2 is there, and 16 bytes are read.
        unsafe { _mm256_cvtepi8_epi16(_mm_loadu_si128(weights.as_ptr().cast())) }
    }

    #[inline(always)]
    fn add_products(self, weights: __m256i, inputs: &[i16; 2]) -> Self {
        // SAFETY: AVX2 is there.
        Self(unsafe {
            _mm256_add_epi32(self.0, _mm256_madd_epi16(weights, _mm256_set1_epi32(bytemuck::cast(*inputs))))
        })
    }

    #[inline(always)]
    fn rounded(self) -> [f32; 8] {
        bytemuck::cast::<_, [i32; 8]>(self.0).rounded()
    }
}
