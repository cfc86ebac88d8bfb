//! BLEU (Papineni et al. 2002), with sacreBLEU's smoothing of orders that have no match.

/// The longest n-gram that BLEU counts.
pub(super) const ORDER: usize = 4;

/// The counts from which BLEU is computed. Those of sentences add up to those of a corpus.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BleuStats {
    /// The hypothesis's n-grams that a reference also has, for n from 1 to 4.
    pub matches: [u32; ORDER],
    /// All the hypothesis's n-grams. The first is its length.
    pub totals: [u32; ORDER],
    /// The length of the reference that is nearest in length.
    pub reference_length: u32,
}

impl BleuStats {
    /// BLEU, from 0 to 100.
    pub fn score(&self) -> f64 {
        score(&self.to_array())
    }

    /// BLEU+1 (Lin and Och 2004), from 0 to 100, which stays informative for a single sentence.
    pub fn sentence_score(&self) -> f64 {
        let mut smoothed = *self;
        for order in 1..ORDER {
            smoothed.matches[order] += 1;
            smoothed.totals[order] += 1;
        }
        smoothed.score()
    }

    /// The hypothesis's length over the reference's.
    pub fn length_ratio(&self) -> f64 {
        f64::from(self.totals[0]) / f64::from(self.reference_length.max(1))
    }

    /// Matches, totals, then the reference length.
    pub(crate) fn to_array(self) -> [f64; 2 * ORDER + 1] {
        let ([a, b, c, d], [e, f, g, h]) = (self.matches, self.totals);
        [a, b, c, d, e, f, g, h, self.reference_length].map(f64::from)
    }

    fn combine(self, other: Self, operation: impl Fn(u32, u32) -> u32) -> Self {
        Self {
            matches: std::array::from_fn(|order| operation(self.matches[order], other.matches[order])),
            totals: std::array::from_fn(|order| operation(self.totals[order], other.totals[order])),
            reference_length: operation(self.reference_length, other.reference_length),
        }
    }
}

impl std::ops::Add for BleuStats {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.combine(other, u32::saturating_add)
    }
}

impl std::ops::Sub for BleuStats {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.combine(other, u32::saturating_sub)
    }
}

impl std::iter::Sum for BleuStats {
    fn sum<I: Iterator<Item = Self>>(stats: I) -> Self {
        stats.fold(Self::default(), |sum, next| sum + next)
    }
}

/// BLEU from counts laid out as [`BleuStats::to_array`] lays them out.
pub(super) fn score(counts: &[f64]) -> f64 {
    let (matches, totals, reference_length) = (&counts[..ORDER], &counts[ORDER..2 * ORDER], counts[2 * ORDER]);
    if matches[0] == 0.0 || totals.contains(&0.0) {
        return 0.0;
    }
    let (mut log_precision, mut stand_in) = (0.0, 1.0);
    for (&matched, &total) in matches.iter().zip(totals) {
        if matched == 0.0 {
            stand_in /= 2.0;
        }
        log_precision += libm::log(if matched == 0.0 { stand_in } else { matched } / total) / ORDER as f64;
    }
    100.0 * libm::exp(log_precision + (1.0 - reference_length / totals[0]).min(0.0))
}
