//! Cuts a Japanese sentence into bunsetsu, by one decision before each word.

use super::words::Word;
use crate::syntax::linear::{Classifier, Features, best, conjoin};

/// The features for whether a bunsetsu starts at word `at`, which is not the first.
pub fn describe(words: &[Word], at: usize, features: &mut Features) {
    let near = |offset: isize| at.checked_add_signed(offset).and_then(|at| words.get(at)).copied().unwrap_or_default();
    let [a, b, c, d] = [-2, -1, 0, 1].map(near);
    conjoin! { features;
        [], [b.form], [c.form], [b.tag], [c.tag], [c.class], [c.lemma], [b.class, c.class],
        [b.tag, c.tag], [b.tag, b.inflection, c.tag], [b.class, b.inflection, c.class], [b.form, c.tag],
        [b.tag, c.lemma], [b.form, c.lemma], [a.tag, b.tag, c.tag], [b.tag, c.tag, d.tag],
        [a.form, b.form, c.class], [a.form, b.form, c.lemma], [a.tag, b.form, c.lemma], [b.form, c.form, d.form],
        [b.tag, c.form, d.tag], [c.form, d.form], [b.tag, c.tag, d.form], [a.form, b.tag, c.tag],
        [b.scripts[1], c.scripts[0]], [b.scripts[1], c.scripts[0], b.tag, c.tag], [b.last_letter, c.tag],
        [b.tag, c.first_letter], [b.last_letter, c.first_letter], [a.class, b.class, c.class, d.class],
        [near(-3).form, a.form, b.form, c.class],
    }
}

/// The first word of each bunsetsu.
pub fn chunk_starts(model: &impl Classifier, words: &[Word]) -> Vec<usize> {
    let mut features = Features::default();
    let starts_chunk = |&at: &usize| {
        at == 0 || {
            describe(words, at, &mut features);
            best(&model.scores::<2>(&features)) == 1
        }
    };
    (0..words.len()).filter(starts_chunk).collect()
}
