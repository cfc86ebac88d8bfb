//! A number for every way to explain every produced word of a pair.

/// One direction's translation probabilities for a pair, or its posterior link probabilities.
#[derive(Clone, Debug, Default)]
pub struct Grid {
    /// The number of given words.
    pub given: usize,
    /// A row for each produced word, with a value for each given word.
    pub values: Vec<f32>,
    /// For each produced word, the value for its translating nothing.
    pub null: Vec<f32>,
}

impl Grid {
    /// Changes the shape, keeping the memory. The values are then arbitrary.
    pub fn reshape(&mut self, given: usize, produced: usize) {
        self.given = given;
        self.values.resize(given * produced, 0.0);
        self.null.resize(produced, 0.0);
    }

    pub fn produced(&self) -> usize {
        self.null.len()
    }

    #[inline]
    pub fn row(&self, produced: usize) -> &[f32] {
        &self.values[produced * self.given..][..self.given]
    }

    #[inline]
    pub fn row_mut(&mut self, produced: usize) -> &mut [f32] {
        &mut self.values[produced * self.given..][..self.given]
    }

    #[inline]
    pub fn at(&self, produced: usize, given: usize) -> f32 {
        self.values[produced * self.given + given]
    }

    #[inline]
    pub fn at_mut(&mut self, produced: usize, given: usize) -> &mut f32 {
        &mut self.values[produced * self.given + given]
    }

    /// Gives null whatever probability the links of each word leave.
    pub fn complete_nulls(&mut self) {
        for produced in 0..self.produced() {
            self.null[produced] = 1.0 - self.row(produced).iter().sum::<f32>();
        }
    }

    /// IBM Model 1's posteriors (Brown et al. 1993, section 4.1), but with a fixed probability of null.
    pub fn model1_posteriors(&self, null_probability: f32, posteriors: &mut Self) {
        posteriors.reshape(self.given, self.produced());
        let null_odds = null_probability / (1.0 - null_probability) * self.given as f32;
        for produced in 0..self.produced() {
            let null = null_odds * self.null[produced];
            let scale = 1.0 / (null + self.row(produced).iter().sum::<f32>());
            posteriors.null[produced] = null * scale;
            posteriors.row_mut(produced).iter_mut().zip(self.row(produced)).for_each(|(out, p)| *out = p * scale);
        }
    }
}
