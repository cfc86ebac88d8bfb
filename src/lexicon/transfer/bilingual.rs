//! What transfer asks of a dictionary.

use crate::lexicon::script::{is_all, is_hiragana, is_kana};
use crate::lexicon::{Dictionary, romanise};
use crate::text::Pos;

/// One translation of a word.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Translation<'a> {
    /// The word or phrase, in its dictionary form.
    pub text: &'a str,
    /// Its part of speech, or [`Pos::X`] if the dictionary does not say.
    pub pos: Pos,
    /// From 0 to 1, how usual it is.
    pub weight: f32,
}

/// A dictionary between English and a foreign language.
pub trait Bilingual: Send + Sync {
    /// The foreign words for an English word or phrase, best first.
    fn foreign(&self, english: &str) -> Vec<Translation<'_>>;

    /// The English for a foreign word, best first.
    fn glosses(&self, foreign: &str) -> Vec<Translation<'_>>;

    /// The ways to say a foreign word or character, in Latin letters.
    fn sounds(&self, foreign: &str) -> Vec<String>;
}

fn translations(glosses: Vec<crate::lexicon::Gloss<'_>>) -> Vec<Translation<'_>> {
    glosses.iter().map(|gloss| Translation { text: gloss.text, pos: gloss.class.pos(), weight: gloss.weight }).collect()
}

impl Bilingual for Dictionary {
    fn foreign(&self, english: &str) -> Vec<Translation<'_>> {
        translations(self.japanese(english))
    }

    fn glosses(&self, foreign: &str) -> Vec<Translation<'_>> {
        // One hiragana is the reading of dozens of nouns, and hardly ever means any of them.
        let is_one_kana = foreign.chars().count() == 1 && is_all(foreign, is_hiragana);
        if is_one_kana { Vec::new() } else { translations(self.english(foreign)) }
    }

    fn sounds(&self, foreign: &str) -> Vec<String> {
        if is_all(foreign, is_kana) {
            return vec![romanise(foreign)];
        }
        let forms = self.spellings(foreign).into_iter().flat_map(|entry| entry.1);
        let names = self.english(foreign).into_iter().filter(|gloss| gloss.class.pos() == Pos::Propn);
        forms.filter(|form| is_all(form, is_kana)).map(romanise).chain(names.map(|name| name.text.to_owned())).collect()
    }
}
