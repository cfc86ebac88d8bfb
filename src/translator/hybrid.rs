//! The hybrid engine as the translator uses it.

use super::{Input, Options, Rendering, Translator};
use crate::example::Candidate;
use crate::hybrid::{Hybrid, Proposal, Ranked, Sentence};
use crate::lexicon::Origin;

/// In a longer sentence the example engine costs the most and wins the least, unless it has the user's examples.
const MOST_WORDS_FOR_EXAMPLES: usize = 16;

impl Translator {
    /// The hybrid engine, if its parts are loaded.
    pub fn hybrid(&self) -> Option<&Hybrid> {
        self.hybrid.as_ref()
    }

    /// The example engine's translations that `hybrid` has a use for.
    pub fn proposals(&self, hybrid: &Hybrid, sentence: &str, input: &Input) -> Vec<Proposal> {
        self.proposed(hybrid, sentence, input, &Options::default())
            .iter()
            .map(|found| proposal(found, sentence))
            .collect()
    }

    fn proposed(&self, hybrid: &Hybrid, sentence: &str, input: &Input, options: &Options) -> Vec<Candidate> {
        let settings = &hybrid.weights().settings;
        let longest = if self.memory.is_empty() { MOST_WORDS_FOR_EXAMPLES } else { usize::MAX };
        if settings.proposals == 0 || input.tokens.len() > settings.clause_words.min(longest) {
            return Vec::new();
        }
        self.search_examples(sentence, input, &Options { nbest: settings.proposals, ..options.clone() }, true)
    }

    /// The renderings, and the confidence in the first.
    pub(super) fn by_hybrid(
        &self,
        hybrid: &Hybrid,
        sentence: &str,
        input: &Input,
        options: &Options,
    ) -> (Vec<Rendering>, Option<f32>) {
        let found = self.proposed(hybrid, sentence, input, options);
        let proposals: Vec<_> = found.iter().map(|found| proposal(found, sentence)).collect();
        let sentence = Sentence { tokens: &input.tokens, suggestions: &input.suggestions, proposals: &proposals };
        let outcome = hybrid.translate(sentence, &self.request(options));
        let render = |ranked: Ranked| Rendering {
            features: ranked.features,
            examples: ranked.proposal.map_or_else(Vec::new, |at| found[at].examples.clone()),
            ..self.render(ranked.candidate, &[], ranked.origin)
        };
        (outcome.ranked.into_iter().map(render).collect(), outcome.confidence)
    }
}

fn proposal(found: &Candidate, sentence: &str) -> Proposal {
    let bare = |text: &str| text.trim_end_matches(['.', '。', '!', '！']).to_lowercase();
    let is_attested = matches!(&found.examples[..], [example] if bare(&example.source) == bare(sentence));
    let is_remembered = found.examples.iter().any(|example| example.id.is_none());
    let origin = if is_remembered { Origin::Memory } else { Origin::Example };
    Proposal { words: found.words.clone(), links: found.links.clone(), origin, is_attested }
}
