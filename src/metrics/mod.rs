//! Scores for translations.
//!
//! A [`TestSet`] scores running text with any [`Metric`], and [`paired_bootstrap`] says whether two
//! systems really differ. [`References`] is the layer below, for tuners that already have words.

mod bleu;
mod bootstrap;
mod chrf;
mod nist;
mod rating;
mod references;
mod test_set;
mod tokenize;

pub use bleu::BleuStats;
pub use bootstrap::{Comparison, paired_bootstrap};
pub use rating::{RatingError, Ratings, rating_sheet, score_rating_sheet};
pub use references::References;
pub use test_set::{Measurement, Metric, MetricError, TestSet};
pub use tokenize::{tokenize_13a, tokenize_with};
