//! English lemmas: a list of irregular forms, and suffix rules checked against WordNet's words.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::text::Vocabulary;

pub const NOUN: u8 = 1;
pub const VERB: u8 = 2;
pub const ADJECTIVE: u8 = 4;
pub const ADVERB: u8 = 8;

/// The Penn tags that mark an inflection, with the word class and the regular ending.
const INFLECTIONS: [(&str, u8, &str); 9] = [
    ("NNS", NOUN, "s"),
    ("VBZ", VERB, "s"),
    ("VBD", VERB, "ed"),
    ("VBN", VERB, "ed"),
    ("VBG", VERB, "ing"),
    ("JJR", ADJECTIVE, "er"),
    ("JJS", ADJECTIVE, "est"),
    ("RBR", ADVERB, "er"),
    ("RBS", ADVERB, "est"),
];

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Lemmatizer {
    pub(super) words: Vocabulary,
    /// For each word, the classes in which it is a lemma; in the high half, an irregular form.
    #[serde(with = "serde_bytes")]
    pub(super) classes: Vec<u8>,
    /// From `form tag` to the lemma, where the rules are wrong.
    pub(super) irregular: BTreeMap<String, String>,
}

impl Lemmatizer {
    pub fn is_valid(&self) -> bool {
        self.words.len() == self.classes.len()
    }

    fn classes(&self, word: &str) -> u8 {
        self.words.id(word).map_or(0, |id| self.classes[id.index()])
    }

    /// A bit for each thing that the word list allows a lower-case word to be. It guides the tagger.
    pub fn readings(&self, word: &str) -> u32 {
        let inflected = INFLECTIONS.iter().zip(8..).filter(|((_, class, ending), _)| {
            word.ends_with(ending) && stems(word, ending).iter().any(|stem| self.classes(stem) & class != 0)
        });
        inflected.fold(self.classes(word).into(), |readings, (_, bit)| readings | 1 << bit)
    }

    /// The lemma of a lower-case word that has this Penn tag.
    pub fn lemma(&self, word: &str, tag: &str) -> String {
        self.irregular.get(&format!("{word} {tag}")).cloned().unwrap_or_else(|| self.regular_lemma(word, tag))
    }

    pub(super) fn regular_lemma(&self, word: &str, tag: &str) -> String {
        let Some(&(_, class, ending)) = INFLECTIONS.iter().find(|inflection| inflection.0 == tag) else {
            return word.to_owned();
        };
        let stems = stems(word, ending);
        let known = stems.iter().find(|stem| self.classes(stem) & class != 0);
        let guessed = || stems.first().filter(|_| self.classes(word) & class == 0);
        known.or_else(guessed).map_or(word, String::as_str).to_owned()
    }
}

/// What `word` could be a regular inflection of, likeliest first.
fn stems(word: &str, ending: &str) -> Vec<String> {
    let Some(stem) = word.strip_suffix(ending).filter(|stem| stem.len() > 1 && stem.is_ascii()) else {
        return Vec::new();
    };
    let shortened = stem[..stem.len() - 1].to_owned();
    if ending == "s" {
        return match stem.strip_suffix("ie") {
            Some(root) if root.len() > 1 => vec![format!("{root}y"), stem.to_owned()],
            _ if ["sse", "che", "she", "xe"].iter().any(|end| stem.ends_with(end)) => vec![shortened, stem.to_owned()],
            _ if stem.ends_with('e') => vec![stem.to_owned(), shortened],
            _ if stem.ends_with('s') => Vec::new(),
            _ => vec![stem.to_owned()],
        };
    }
    let is_vowel = |letter: u8| b"aeiou".contains(&letter);
    let (plain, with_e) = (stem.to_owned(), format!("{stem}e"));
    match *stem.as_bytes() {
        [.., b'i'] if ending != "ing" => vec![shortened + "y", with_e, plain],
        [.., a, b] if a == b && b"lsfzeo".contains(&b) => vec![plain, with_e, shortened],
        [.., a, b] if a == b => vec![shortened, plain],
        // A short stem would have doubled its consonant: "hoped" is from "hope", not "hop".
        [.., a, b, c] if !is_vowel(a) && is_vowel(b) && !b"wxy".contains(&c) => vec![with_e, plain],
        [_, b's' | b'u' | b'v'] | [.., b'c' | b'u' | b'v' | b'z'] => vec![with_e, plain],
        _ => vec![plain, with_e],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn regular_endings_come_off_by_the_word_list() {
        let mut lemmatizer = Lemmatizer::default();
        for word in ["hop", "hope", "try", "visit", "watch", "die"] {
            lemmatizer.words.intern(word);
            lemmatizer.classes.push(VERB);
        }
        let forms = ["hoped VBD", "hopping VBG", "tries VBZ", "visited VBN", "watches VBZ", "died VBD", "blogs NNS"];
        let lemmas = forms.map(|form| form.split_once(' ').map(|(word, tag)| lemmatizer.lemma(word, tag)).unwrap());
        assert_eq!(lemmas, ["hope", "hop", "try", "visit", "watch", "die", "blog"]);
    }
}
