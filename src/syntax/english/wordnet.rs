//! Builds the lemmatizer from WordNet's word lists and a treebank's lemmas.

use std::collections::BTreeMap;
use std::path::Path;

use super::lemmas::{ADJECTIVE, ADVERB, Lemmatizer, NOUN, VERB};
use super::tagger::spelling;
use crate::syntax::GoldSentence;
use crate::text::Pos;

const FILES: [(&str, u8, &[&str]); 4] = [
    ("noun", NOUN, &["NNS"]),
    ("verb", VERB, &["VBD", "VBN", "VBG", "VBZ"]),
    ("adj", ADJECTIVE, &["JJR", "JJS"]),
    ("adv", ADVERB, &["RBR", "RBS"]),
];

/// WordNet's commoner single words, and their irregular forms.
#[derive(Clone, Debug, Default)]
pub struct WordList {
    classes: BTreeMap<String, u8>,
    irregular: Vec<(String, &'static str, String)>,
}

impl WordList {
    /// Reads the `index.*` and `*.exc` files of a WordNet folder.
    pub fn read(folder: &Path) -> std::io::Result<Self> {
        let mut list = Self::default();
        for (name, class, tags) in FILES {
            for line in std::fs::read_to_string(folder.join(format!("index.{name}")))?.lines() {
                list.add_entry(line, class);
            }
            for line in std::fs::read_to_string(folder.join(format!("{name}.exc")))?.lines() {
                list.add_exception(line, class, tags);
            }
        }
        Ok(list)
    }

    fn add_entry(&mut self, line: &str, class: u8) {
        let fields: Vec<&str> = line.split_whitespace().collect();
        let Some(senses) = fields.get(2).and_then(|senses| senses.parse::<usize>().ok()) else { return };
        let is_attested = fields.iter().rev().nth(senses).is_some_and(|tagged_senses| *tagged_senses != "0");
        let is_common = is_attested || senses > 1 || class == VERB || fields[0].len() <= 6;
        if is_common && fields[0].bytes().all(|letter| letter.is_ascii_lowercase()) {
            *self.classes.entry(fields[0].to_owned()).or_default() |= class;
        }
    }

    fn add_exception(&mut self, line: &str, class: u8, tags: &[&'static str]) {
        let mut fields = line.split(' ');
        let (Some(form), Some(lemma)) = (fields.next(), fields.next()) else { return };
        if self.classes.get(lemma).is_some_and(|classes| classes & class != 0) {
            let fits = |tag: &str| match tag {
                "VBG" => form.ends_with("ing"),
                "VBZ" => form.ends_with('s'),
                "VBD" | "VBN" => !form.ends_with("ing"),
                "JJS" | "RBS" => form.ends_with("st"),
                "JJR" | "RBR" => !form.ends_with("st"),
                _ => true,
            };
            self.irregular.extend(tags.iter().filter(|tag| fits(tag)).map(|&tag| (form.into(), tag, lemma.into())));
            *self.classes.entry(form.to_owned()).or_default() |= class << 4;
        }
    }

    /// The lemmatizer. Where the treebank has a form at least twice, its commonest lemma wins.
    pub(super) fn lemmatizer(&self, sentences: &[GoldSentence]) -> Lemmatizer {
        let mut lemmatizer = Lemmatizer::default();
        for (word, &classes) in &self.classes {
            lemmatizer.words.intern(word);
            lemmatizer.classes.push(classes);
        }
        let mut counts = BTreeMap::<_, u32>::new();
        for token in sentences.iter().flat_map(|sentence| &sentence.tokens) {
            if !token.lemma.is_empty() && !token.tag.is_empty() && token.pos != Pos::Propn {
                *counts.entry((spelling(token), token.tag.as_str(), token.lemma.to_lowercase())).or_default() += 1;
            }
        }
        let mut attested: Vec<_> = counts.into_iter().filter(|(_, count)| *count > 1).collect();
        attested.sort_by_key(|(_, count)| *count);
        for (form, tag, lemma) in self.irregular.iter().cloned().chain(attested.into_iter().map(|(entry, _)| entry)) {
            if lemmatizer.regular_lemma(&form, tag) == lemma {
                lemmatizer.irregular.remove(&format!("{form} {tag}"));
            } else {
                lemmatizer.irregular.insert(format!("{form} {tag}"), lemma);
            }
        }
        lemmatizer
    }
}
