//! What a caller can ask of the example engine.

use super::ExampleBase;

/// The methods that can be switched off, to see what each adds. By default all are on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Methods {
    /// Insert nodes for unsaid pronouns (section 2.2). The base and the engine should agree on this.
    pub pronouns: bool,
    /// Align and translate names and loanwords by their sound (section 2.3).
    pub transliteration: bool,
    /// Take a statistical aligner's links as evidence when aligning a pair.
    pub statistical_links: bool,
    /// Let an example of one number serve another (section 3.4).
    pub numerals: bool,
    /// Rank translations with the language model (section 3.5).
    pub language_model: bool,
    /// Match synonyms and hypernyms (section 4).
    pub flexible_matching: bool,
    /// Let an example lend its function words to another content word.
    pub frames: bool,
    /// How examples are chosen.
    pub selection: Selection,
}

impl Default for Methods {
    fn default() -> Self {
        Self {
            pronouns: true,
            transliteration: true,
            statistical_links: true,
            numerals: true,
            language_model: true,
            flexible_matching: true,
            frames: true,
            selection: Selection::Search,
        }
    }
}

/// How the examples that cover a sentence are chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    /// By a beam search over all features.
    Search,
    /// As in section 3.2: greedily, by size plus the similarity of the neighbouring nodes.
    Greedy,
}

/// The settings of one translation.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options<'a> {
    /// The most candidates to give. 0 counts as 1.
    pub nbest: usize,
    /// The user's own examples, which are preferred to the engine's.
    pub own: Option<&'a ExampleBase>,
    /// Weights for the first so many of [`FEATURES`](super::FEATURES), in place of the tuned ones.
    pub weights: &'a [f32],
    /// Which methods to use.
    pub methods: Methods,
    /// Looks at half as many examples, for a caller that has other candidates too.
    pub is_brief: bool,
}
