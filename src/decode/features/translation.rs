//! How well each phrase's sides translate each other, and how far the evidence for that can be trusted.

use crate::decode::feature::{Feature, Registry, Scores, Slot};
use crate::decode::options::TranslationOption;
use crate::lexicon::Origin;

pub struct Translation {
    probabilities: [Slot; 4],
    seen_once: Slot,
    seen_twice: Slot,
    unlinked_source: Slot,
    unlinked_target: Slot,
    /// Och and Ney's alignment template and lexicon models.
    template: Option<[Slot; 2]>,
}

impl Translation {
    pub fn new(has_templates: bool, slots: &mut Registry) -> Self {
        Self {
            probabilities: [
                ("phrase-forward", 0.3),
                ("phrase-backward", 0.2),
                ("lexical-forward", 0.1),
                ("lexical-backward", 0.15),
            ]
            .map(|(name, weight)| slots.add(name, weight)),
            seen_once: slots.add("seen-once", 0.0),
            seen_twice: slots.add("seen-twice", 0.0),
            unlinked_source: slots.add("unlinked-source", -0.1),
            unlinked_target: slots.add("unlinked-target", 0.0),
            template: has_templates.then(|| [slots.add("template", 0.6), slots.add("template-lexicon", 0.4)]),
        }
    }
}

impl Feature for Translation {
    type Prepared = ();
    type State = ();

    fn prepare(&self, option: &TranslationOption, scores: &mut Scores) {
        let (target, found) = (&option.target, option.target.scores);
        if let (Origin::Template, Some([template, lexicon])) = (option.origin, self.template) {
            scores.add(template, found.forward);
            scores.add(lexicon, found.lexical_forward);
        } else {
            let values = [found.forward, found.backward, found.lexical_forward, found.lexical_backward];
            self.probabilities.into_iter().zip(values).for_each(|(slot, value)| scores.add(slot, value));
            scores.add(self.seen_once, f32::from(target.count == 1));
            scores.add(self.seen_twice, f32::from(target.count == 2));
        }
        let linked = target.links.iter().fold(0, |all, links| all | links);
        scores.add(self.unlinked_source, option.source.len() as f32 - linked.count_ones() as f32);
        scores.add(self.unlinked_target, target.links.iter().filter(|&&links| links == 0).count() as f32);
    }
}
