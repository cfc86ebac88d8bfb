//! A greedy left-to-right tagger. One class is a Penn tag together with a universal one.

use super::lemmas::Lemmatizer;
use crate::syntax::linear::{Classifier, Features, atom, best, conjoin};
use crate::text::Token;

/// The most tags that a model may have.
pub const MAX_TAGS: usize = 80;

/// What the classifiers see of a word.
#[derive(Clone, Copy, Debug, Default)]
pub struct Word {
    pub form: u32,
    shape: u32,
    prefixes: [u32; 2],
    suffixes: [u32; 4],
    readings: u32,
    /// The class that the tagger gave it, from 1.
    pub tag: u32,
    /// The universal part of that class, from 1.
    pub pos: u32,
}

impl Word {
    pub fn new(token: &Token, lemmatizer: &Lemmatizer) -> Self {
        let lower = spelling(token);
        let prefix = |len| atom(lower.char_indices().nth(len).map_or(&lower, |(end, _)| &lower[..end]));
        let suffix = |len: usize| atom(lower.char_indices().nth_back(len - 1).map_or("", |(start, _)| &lower[start..]));
        let is_number =
            lower.starts_with(|letter: char| letter.is_ascii_digit()) && !lower.ends_with(char::is_alphabetic);
        Self {
            form: atom(if is_number { "0" } else { &lower }),
            shape: shape(&token.form),
            prefixes: [1, 3].map(prefix),
            suffixes: [1, 2, 3, 4].map(suffix),
            readings: lemmatizer.readings(&lower),
            ..Self::default()
        }
    }
}

/// A word in lower case, with one kind of apostrophe and of quotation mark.
pub fn spelling(token: &Token) -> String {
    let plain = |letter| match letter {
        '’' | '‘' => '\'',
        '“' | '”' => '"',
        letter => letter,
    };
    token.form.chars().map(plain).flat_map(char::to_lowercase).collect()
}

/// The kinds of character in a word, in order, with runs counted once.
fn shape(form: &str) -> u32 {
    let kind = |letter: char| match letter {
        _ if letter.is_uppercase() => 1,
        _ if letter.is_alphabetic() => 2,
        _ if letter.is_numeric() => 3,
        '-' => 4,
        '.' => 5,
        _ => 6,
    };
    form.chars()
        .map(kind)
        .fold(0, |shape, kind| if shape & 7 == kind || shape >= 1 << 12 { shape } else { shape << 3 | kind })
}

/// The features for the word at `at`, given the tags of those before it.
pub fn describe(words: &[Word], at: usize, features: &mut Features) {
    let near = |offset: isize| at.checked_add_signed(offset).and_then(|at| words.get(at)).copied().unwrap_or_default();
    let [before2, before, word, after, after2] = [-2, -1, 0, 1, 2].map(near);
    let last = words[words.len() - 1].form;
    conjoin! { features;
        [],
        [word.form],
        [word.form, word.shape],
        [word.shape, u32::from(at == 0)],
        [word.prefixes[0]],
        [word.prefixes[1]],
        [word.suffixes[0]],
        [word.suffixes[1]],
        [word.suffixes[2]],
        [word.suffixes[3]],
        [word.readings],
        [word.readings, word.shape],
        [word.readings, before.tag],
        [word.readings, after.readings],
        [word.readings, after.form],
        [word.readings, before.form],
        [word.readings, before.tag, before2.tag],
        [before.tag],
        [before.tag, before2.tag],
        [before.tag, before2.form],
        [before.tag, before2.pos, near(-3).form],
        [before.tag, word.form],
        [before.tag, after.form],
        [before.form],
        [before2.form],
        [before.suffixes[2]],
        [after.form],
        [after2.form],
        [after.suffixes[2]],
        [after.readings, after2.readings],
        [word.form, after.form],
        [word.form, after.readings],
        [word.form, after2.readings],
        [word.form, before.form],
        [before.shape, word.shape, after.shape],
        [word.readings, words[0].form, u32::from(last == atom("?"))],
    }
}

/// Tags each word. `universal` gives the universal part of each class.
pub fn tag(model: &impl Classifier, universal: &[u32], words: &mut [Word]) {
    let mut features = Features::default();
    for at in 0..words.len() {
        describe(words, at, &mut features);
        let class = best(&model.scores::<MAX_TAGS>(&features)[..universal.len()]);
        (words[at].tag, words[at].pos) = (class as u32 + 1, universal[class]);
    }
}
