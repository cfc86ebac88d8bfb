//! The features of the log-linear model.

use std::ops::{Index, IndexMut};

/// Declares each feature with its name and its untuned weights for everyday and for formal text.
macro_rules! features {
    ($($(#[$doc:meta])* $feature:ident = $name:literal, $everyday:literal, $formal:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Feature {
            $($(#[$doc])* $feature,)*
        }

        impl Feature {
            pub const ALL: [Self; [$($name),*].len()] = [$(Self::$feature),*];
            pub const UNTUNED: [Values; 2] = [Values([$($everyday),*]), Values([$($formal),*])];

            pub fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }
        }
    };
}

features! {
    /// The network's log probability of the translation.
    Neural = "neural", 0.7, 0.3;
    /// Its log probability of the source, given the translation.
    NeuralReverse = "neural-reverse", 1.0, 0.2;
    /// The n-gram model's log probability.
    LanguageModel = "hybrid-language-model", 0.25, 0.1;
    /// The number of words.
    Words = "length", 0.0, 0.0;
    /// The number of characters, in tens.
    Characters = "characters", 0.5, 1.0;
    /// The log probability of the target words under IBM Model 1.
    Lexical = "word-translation", 0.05, 0.05;
    /// The same of the source words.
    LexicalReverse = "word-translation-reverse", 0.1, 0.1;
    /// Source words that nothing translates, content words counting most.
    Uncovered = "uncovered", -2.0, -2.0;
    /// Target words that translate nothing, likewise.
    Unsupported = "unsupported", -0.5, -1.5;
    /// Target words that neither training nor any other engine has seen.
    Invented = "invented", -2.0, -2.0;
    /// Content words that occur more often than the source explains.
    Repetition = "repetition", -1.0, -1.0;
    /// Source words for which it has a translation from the dictionary.
    Dictionary = "dictionary-agreement", 0.3, 0.5;
    /// 1 if only one side is negative.
    Negation = "negation-differs", -1.0, -1.0;
    /// 1 if only one side is a question.
    Question = "question-differs", -1.0, -1.0;
    /// 1 if the source ends in the past tense and it has none.
    Tense = "past-tense-lost", -2.0, -1.0;
    /// Numbers that it does not say.
    Numbers = "numbers-lost", -6.0, -6.0;
    /// Source words that it translates as the user's memory does.
    Memory = "memory-agreement", 2.5, 2.5;
    /// Up to 1 if the dictionary or an example gives it for the whole input.
    Attested = "attested", 6.0, 3.0;
    /// 1 if the phrase decoder proposed it.
    FromPhrases = "from-phrases", 0.5, 1.0;
    /// If so, its score there less the best's.
    PhraseScore = "phrase-score", 0.4, 0.3;
    /// 1 over its rank, if the example engine proposed it.
    FromExamples = "from-examples", 0.7, 0.5;
    /// 1 if the network proposed it.
    FromNeural = "from-neural", 0.0, 0.0;
    /// Its words' expected matches in the phrase decoder's list.
    PhraseWords = "phrase-shared-words", 0.7, 0.8;
    /// The same of its pairs of adjacent words.
    PhrasePairs = "phrase-shared-bigrams", 0.5, 0.2;
    /// The same of its runs of three and four words.
    PhraseRuns = "phrase-shared-runs", 0.02, 0.02;
    /// Its words' expected matches under the network's probabilities.
    NeuralWords = "neural-shared-words", 0.3, 0.1;
    /// The same of its pairs of adjacent words.
    NeuralPairs = "neural-shared-bigrams", 0.4, 0.1;
}

/// A value or a weight for each feature.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Values(pub [f32; Feature::ALL.len()]);

impl Values {
    pub fn dot(&self, other: &Self) -> f32 {
        self.0.iter().zip(&other.0).map(|(value, weight)| value * weight).sum()
    }
}

impl Index<Feature> for Values {
    type Output = f32;

    fn index(&self, feature: Feature) -> &f32 {
        &self.0[feature as usize]
    }
}

impl IndexMut<Feature> for Values {
    fn index_mut(&mut self, feature: Feature) -> &mut f32 {
        &mut self.0[feature as usize]
    }
}
