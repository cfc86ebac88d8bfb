//! What a translation is scored on. The paper ranks by size and similarity alone, and plans to add
//! probabilities (its footnote 1). Here all three, and the language model, are in one linear model.

use crate::example::analysis::Grammar;

macro_rules! features {
    ($($(#[$doc:meta])* $variant:ident $name:literal $into_english:literal $into_japanese:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Feature {
            $($(#[$doc])* $variant,)*
        }

        /// The names of the example engine's features, in the order of their values and weights.
        pub const FEATURES: &[&str] = &[$($name),*];
        const WEIGHTS: [Values; 2] = [Values([$($into_english),*]), Values([$($into_japanese),*])];
    };
}

// The weights, into English and into Japanese, lie between a first guess and what `taiyaku eval-examples
// --tune` made of it: a small development set overfits them.
features! {
    LanguageModel "language-model" 0.43 0.46,
    Words "words" 0.86 0.91,
    /// The number of pieces. Fewer pieces are larger examples.
    Pieces "pieces" -2.12 -1.58,
    /// How like the input's the nodes just below the example are.
    ChildSimilarity "child-similarity" 0.76 0.67,
    ParentSimilarity "parent-similarity" 1.03 0.85,
    /// The log share of the examples of these nodes that have these content words.
    ContentShare "content-share" 0.19 0.26,
    /// The same for all the words and their order.
    PatternShare "pattern-share" 0.41 0.37,
    /// One over the number of examples that have these content words.
    Rarity "rarity" -1.73 -1.32,
    /// The log probability of each output content word, given the likeliest input node.
    TargetWords "target-words" 0.01 0.07,
    /// The log probability that each input node has one of the output words.
    SourceWords "source-words" 0.51 0.44,
    /// Input nodes that match example nodes which have no translation of their own.
    UnalignedSource "unaligned-source" -0.51 -0.67,
    UnalignedTarget "unaligned-target" -0.70 -0.63,
    /// Nodes whose function words mean the same but are spelt otherwise.
    OtherSpelling "other-spelling" -0.99 -0.76,
    /// Nodes that agree in negation, tense and question, but not in other auxiliaries.
    OtherModality "other-modality" -2.23 -2.15,
    /// Pieces with a negative on one side only.
    Negation "negation" -2.00 -2.00,
    /// Pieces whose example hangs on its own parent otherwise than the input does.
    OtherBond "other-bond" -0.07 -0.22,
    /// Child bonds that have another particle than the input.
    LooseBond "loose-bond" -0.69 -0.69,
    /// Phrases that fill a place of another grammatical role than they had.
    OtherRole "other-role" -0.86 -1.07,
    /// Phrases that bring their own preposition or particle to a child bond.
    OwnConnector "own-connector" -0.24 -0.49,
    /// Phrases whose preposition or particle is that of the child bond.
    SameConnector "same-connector" 0.74 0.66,
    /// Phrases of the example that the input lacks.
    Deleted "deleted" -0.80 -0.86,
    /// Phrases that are attached by a parent bond or a heuristic.
    Inserted "inserted" -0.50 -0.67,
    /// Of those, the ones that lack a translation of their particle.
    Unconnected "unconnected" -2.31 -2.21,
    /// Of those, in how many ways their place differs from the one that they had in their example.
    Displaced "displaced" -0.82 -0.78,
    /// Estimated pronouns that are not in the output.
    SilentPronoun "silent-pronoun" 0.12 -0.09,
    /// Pronouns that are kept from a bond.
    KeptPronoun "kept-pronoun" -1.08 -0.89,
    /// Unaligned words of the example that are left out.
    Dropped "dropped" -0.88 -0.82,
    /// Phrases of the input that come out as nothing, though they are not subjects.
    Silent "silent" -4.00 -4.00,
    /// Whether the main piece was only a part of its example, and no finite clause.
    Unfinished "unfinished" -2.00 -1.00,
    /// Whether the main piece is a question on one side only.
    OtherMood "other-mood" -2.00 -0.50,
    /// Subjects and objects that found no child bond.
    InsertedArgument "inserted-argument" -0.50 0.00,
    /// Pronouns that move into or out of the subject's place.
    OtherCase "other-case" -2.00 -0.50,
    /// Words of the example's other phrases that lay in the middle of the piece.
    Torn "torn" -1.00 -1.00,
    /// Examples whose content word was replaced.
    Frames "frames" -0.48 -0.82,
    /// Synonyms and hypernyms that were matched, each counted the more the lower its node score.
    Paraphrases "paraphrases" -2.00 -2.00,
    /// Pieces from the dictionary or another suggestion.
    Suggested "suggested" -3.01 -2.84,
    /// The log probability of suggestions, and of the words put into frames.
    WordChoice "word-choice" 0.46 0.47,
    /// Words that are copied untranslated.
    Unknown "unknown" -10.00 -10.00,
    /// Nodes that are translated from the user's own examples.
    Own "own" 6.00 6.00,
}

/// A value, or a weight, for each feature.
#[derive(Clone, Copy, Debug)]
pub struct Values(pub [f32; FEATURES.len()]);

impl Values {
    pub const ZERO: Self = Self([0.0; FEATURES.len()]);

    pub fn weights(source: Grammar) -> Self {
        WEIGHTS[source as usize]
    }

    pub fn get(&self, feature: Feature) -> f32 {
        self.0[feature as usize]
    }

    pub fn add(&mut self, feature: Feature, value: impl Into<f32>) {
        self.0[feature as usize] += value.into();
    }

    pub fn add_all(&mut self, other: &Self) {
        self.0.iter_mut().zip(other.0).for_each(|(sum, value)| *sum += value);
    }

    pub fn dot(&self, weights: &Self) -> f32 {
        self.0.iter().zip(weights.0).map(|(value, weight)| value * weight).sum()
    }
}
