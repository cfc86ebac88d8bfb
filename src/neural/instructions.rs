//! Which of an x86 processor's vector instructions inference uses.

use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Instructions {
    Plain,
    Avx2,
    /// With VNNI.
    Avx512,
}

impl Instructions {
    /// The widest that there are. To measure what they gain, `TAIYAKU_SIMD` can be `avx2` or `off`.
    #[inline]
    pub fn chosen() -> Self {
        static CHOSEN: LazyLock<Instructions> = LazyLock::new(|| {
            Instructions::available().min(match std::env::var("TAIYAKU_SIMD").as_deref() {
                Ok("off") => Instructions::Plain,
                Ok("avx2") => Instructions::Avx2,
                _ => Instructions::Avx512,
            })
        });
        *CHOSEN
    }

    fn available() -> Self {
        if is_x86_feature_detected!("avx512vnni") && is_x86_feature_detected!("avx512bw") {
            Self::Avx512
        } else if is_x86_feature_detected!("avx2") {
            Self::Avx2
        } else {
            Self::Plain
        }
    }
}
