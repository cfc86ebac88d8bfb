//! Alignment templates (Och and Ney 2002, section 2): phrase pairs over word classes, with their inner alignment.
//!
//! The original search fills a template's target classes a word at a time. Here each template is
//! filled before the search, with the likeliest words and with each runner-up in turn.

use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::{ClassMap, PhraseTable, TargetPhrase, WordLexicon, Words, linked_positions};
use crate::pack::Part;
use crate::text::WordId;

/// The log probability of the one-word template that any word can fall back on.
const LAST_RESORT: f32 = -8.0;

/// Templates and what is needed to fill them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Templates {
    pub(super) source_classes: ClassMap,
    pub(super) target_classes: ClassMap,
    pub(super) table: PhraseTable,
    pub(super) lexicon: WordLexicon,
}

/// A template filled with words.
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    /// How many source words it translates.
    pub source_len: usize,
    /// The words. `forward` is the template's probability, and `lexical_forward` that of the words in it.
    pub target: TargetPhrase,
}

impl Templates {
    /// The instances for phrases at the start of `source`, from at most `limit` templates of each length.
    pub fn instances(&self, source: &[WordId], limit: usize) -> Vec<Instance> {
        let classes: Words =
            source.iter().take(super::MAX_PHRASE_LEN).map(|&word| self.source_classes.of(word, "")).collect();
        let mut instances = Vec::new();
        for (last, entries) in self.table.prefixes(&classes).enumerate() {
            let templates = entries.map(|entry| self.table.target(&classes[..=last], entry));
            let filled = templates.map(|template| self.fill(source, &template)).filter(|filled| !filled.is_empty());
            instances.extend(filled.take(limit).flatten().map(|target| Instance { source_len: last + 1, target }));
        }
        if !instances.iter().any(|instance| instance.source_len == 1) {
            instances.extend(source.first().and_then(|&word| self.last_resort(word)));
        }
        instances
    }

    /// Whether `word` has any translation.
    pub fn knows(&self, word: WordId) -> bool {
        self.lexicon.translations(Some(word)).next().is_some()
    }

    /// Checks the templates against the size of the target vocabulary that they are used with.
    pub fn validate(&self, target_vocabulary_len: usize) -> Result<(), String> {
        self.table.validate().and(self.lexicon.validate(target_vocabulary_len))
    }

    fn last_resort(&self, word: WordId) -> Option<Instance> {
        let (best, log_prob) = self.lexicon.translations(Some(word)).max_by(|a, b| a.1.total_cmp(&b.1))?;
        let mut target = TargetPhrase {
            words: [best].into_iter().collect(),
            links: [1].into_iter().collect(),
            ..TargetPhrase::default()
        };
        (target.scores.forward, target.scores.lexical_forward) = (LAST_RESORT, log_prob);
        Some(Instance { source_len: 1, target })
    }

    fn fill(&self, source: &[WordId], template: &TargetPhrase) -> Vec<TargetPhrase> {
        let slots =
            template.words.iter().zip(&template.links).map(|(&class, &links)| self.two_best(source, class, links));
        let slots: Vec<_> = slots.collect();
        if slots.iter().any(SmallVec::is_empty) {
            return Vec::new();
        }
        let with_runner_up = |changed: Option<usize>| {
            let choices = slots.iter().enumerate().map(|(at, slot)| slot[usize::from(changed == Some(at))]);
            let mut filled =
                TargetPhrase { words: choices.clone().map(|choice| choice.0).collect(), ..template.clone() };
            filled.scores.lexical_forward = choices.map(|choice| choice.1).sum();
            filled
        };
        let changes = (0..slots.len()).filter(|&at| slots[at].len() > 1).map(Some);
        [None].into_iter().chain(changes).map(with_runner_up).collect()
    }

    /// The likeliest words of `class`, by their mean probability given the source words in `links`.
    fn two_best(&self, source: &[WordId], class: WordId, links: u32) -> SmallVec<[(WordId, f32); 4]> {
        let mut given: SmallVec<[Option<WordId>; 4]> = linked_positions(links).map(|at| Some(source[at])).collect();
        given.resize(given.len().max(1), None);
        let mut best = SmallVec::<[(WordId, f32); 4]>::new();
        for (word, _) in given.iter().flat_map(|&word| self.lexicon.translations(word)) {
            if self.target_classes.of(word, "") == class && best.iter().all(|seen| seen.0 != word) {
                let sum: f32 = given.iter().map(|&given| self.lexicon.probabilities(given, Some(word)).0).sum();
                let log_prob = libm::logf(sum / given.len() as f32);
                best.insert(best.partition_point(|seen| seen.1 >= log_prob), (word, log_prob));
                best.truncate(2);
            }
        }
        best
    }
}
