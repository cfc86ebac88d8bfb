//! Scores a system's output on a test set. The error rates are those of Och and Ney (2002), section 5.

use serde::{Deserialize, Serialize};

use super::{References, bleu, chrf, nist};

/// A way to score translations against references.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
pub enum Metric {
    /// Word n-gram precision with a brevity penalty
    Bleu,
    /// Character n-gram F-score
    Chrf,
    /// Word n-gram matches weighted by information
    Nist,
    /// Sentence error rate: sentences that equal no reference
    Ser,
    /// Word error rate against the first reference
    Wer,
    /// Position-independent word error rate against the first reference
    Per,
    /// Word error rate against the nearest reference
    Mwer,
}

impl Metric {
    /// Every metric.
    pub const ALL: [Self; 7] = [Self::Bleu, Self::Chrf, Self::Nist, Self::Ser, Self::Wer, Self::Per, Self::Mwer];

    /// The name as papers print it.
    pub fn name(self) -> &'static str {
        ["BLEU", "chrF", "NIST", "SER", "WER", "PER", "mWER"][self as usize]
    }

    fn score(self, counts: &[f64]) -> f64 {
        match self {
            Self::Bleu => bleu::score(counts),
            Self::Chrf => chrf::score(counts),
            Self::Nist => nist::score(counts),
            Self::Ser | Self::Wer | Self::Per | Self::Mwer => 100.0 * counts[0] / counts[1].max(1.0),
        }
    }
}

/// Translations cannot be scored.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MetricError {
    /// There is nothing to score.
    #[error("there are no references to score against. Give one for each sentence")]
    Empty,
    /// A sentence has no reference.
    #[error("sentence {0} has no reference. Give at least one for each sentence")]
    NoReference(usize),
    /// The translations do not pair up with the references.
    #[error("there are {found} translations for {expected} references. Give one line for each sentence")]
    Unequal {
        /// The number of translations.
        found: usize,
        /// The number of sentences in the test set.
        expected: usize,
    },
}

type Tokenizer<'a> = Box<dyn Fn(&str) -> Vec<String> + Send + Sync + 'a>;

/// Sentences' references, and the tokenizer that word-based metrics use on them.
pub struct TestSet<'a> {
    texts: Vec<Vec<String>>,
    words: Vec<Vec<Vec<String>>>,
    tokenize: Tokenizer<'a>,
}

impl<'a> TestSet<'a> {
    /// `references` holds one or more texts for each sentence. [`super::tokenize_13a`] gives sacreBLEU's scores.
    pub fn new(
        references: Vec<Vec<String>>,
        tokenize: impl Fn(&str) -> Vec<String> + Send + Sync + 'a,
    ) -> Result<Self, MetricError> {
        if references.is_empty() {
            return Err(MetricError::Empty);
        }
        if let Some(index) = references.iter().position(Vec::is_empty) {
            return Err(MetricError::NoReference(index + 1));
        }
        let words = references.iter().map(|texts| texts.iter().map(|text| tokenize(text)).collect()).collect();
        Ok(Self { texts: references, words, tokenize: Box::new(tokenize) })
    }

    /// Scores one translation of each sentence.
    pub fn measure(&self, metric: Metric, translations: &[impl AsRef<str>]) -> Result<Measurement, MetricError> {
        if translations.len() != self.texts.len() {
            return Err(MetricError::Unequal { found: translations.len(), expected: self.texts.len() });
        }
        let texts = translations.iter().map(AsRef::as_ref);
        let words = texts.clone().map(&self.tokenize).zip(&self.words);
        let each = |count: fn(&[String], &References) -> Vec<f64>| {
            words.clone().map(|(words, references)| count(&words, &References::new(references))).collect()
        };
        let sentences = match metric {
            Metric::Chrf => texts.zip(&self.texts).map(|(text, references)| chrf::counts(text, references)).collect(),
            Metric::Nist => {
                let information = nist::Information::new(self.words.iter().flatten());
                words.map(|(words, references)| information.counts(&words, references)).collect()
            }
            Metric::Bleu => each(|words, references| references.bleu_stats(words).to_array().to_vec()),
            Metric::Ser => each(|words, references| {
                rate(Some((usize::from(references.word_errors(words).all(|errors| errors > 0)), 1)))
            }),
            Metric::Wer => {
                each(|words, references| rate(references.word_errors(words).zip(references.lengths()).next()))
            }
            Metric::Mwer => {
                each(|words, references| rate(references.word_errors(words).zip(references.lengths()).min()))
            }
            Metric::Per => each(|words, references| {
                rate(references.lengths().next().map(|length| (references.unordered_errors(words), length)))
            }),
        };
        Ok(Measurement { metric, sentences })
    }
}

fn rate(errors_and_length: Option<(usize, usize)>) -> Vec<f64> {
    let (errors, length) = errors_and_length.unwrap_or_default();
    vec![errors as f64, length as f64]
}

/// One system's counts for one metric, kept by sentence so that they can be resampled.
#[derive(Clone, Debug, PartialEq)]
pub struct Measurement {
    metric: Metric,
    /// Never empty.
    sentences: Vec<Vec<f64>>,
}

impl Measurement {
    /// The score of the whole test set. All but NIST are percentages.
    pub fn score(&self) -> f64 {
        self.score_of(0..self.sentences.len())
    }

    pub(super) fn sentence_count(&self) -> usize {
        self.sentences.len()
    }

    pub(super) fn score_of(&self, sentences: impl Iterator<Item = usize>) -> f64 {
        let mut sums = vec![0.0; self.sentences[0].len()];
        for sentence in sentences {
            sums.iter_mut().zip(&self.sentences[sentence]).for_each(|(sum, count)| *sum += count);
        }
        self.metric.score(&sums)
    }
}
