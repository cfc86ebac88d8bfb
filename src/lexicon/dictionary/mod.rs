//! The Japanese-English dictionary, with names, a thesaurus and a model of how loanwords are spelt.
//!
//! Everything is numbered: entries in the order of their headwords, senses in the order of their
//! entries. Only the way from Japanese to English is stored; the ways back are made on first use.

#[cfg(not(target_arch = "wasm32"))]
mod build;
mod entry;
mod strings;
mod thesaurus;

use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

#[cfg(not(target_arch = "wasm32"))]
pub use build::{DictionaryBuilder, SourceError};
pub use entry::{Entry, Gloss, Sense, WordClass};
use strings::{Lists, SortedStrings, group_of};
pub use thesaurus::{Concept, ConceptId, Meaning, Relation};

use super::script::{capitalised, has_japanese, is_all, is_hiragana, is_kana};
use super::{english_lemmas, transliterate::SpellingModel};
use crate::pack::{Arrange, Offsets, PackError, PackedInts, Part, Store, ensure};
use crate::text::Pos;

/// The rarity of a word that JMdict does not mark as common. The commonest have 0.
const UNCOMMON: u32 = 16;
const MOST_ENTRIES_SHOWN: usize = 8;

/// A read-only dictionary that can be searched from either language.
#[derive(Debug, Serialize, Deserialize)]
pub struct Dictionary {
    japanese: SortedStrings,
    /// Glosses, each perhaps followed by a note in brackets.
    english: SortedStrings,
    /// For each Japanese string, the entries that it heads.
    headed: Offsets,
    /// For each entry, its other spellings and readings.
    variants: Lists,
    rarities: PackedInts,
    /// For each entry, its senses.
    senses: Offsets,
    classes: Vec<WordClass>,
    /// For each sense, its English strings.
    glosses: Lists,
    thesaurus: thesaurus::Thesaurus,
    spelling: SpellingModel,
    #[serde(skip)]
    entries_by_variant: OnceLock<Lists>,
    #[serde(skip)]
    senses_by_gloss: OnceLock<Lists>,
}

impl Dictionary {
    /// The name of the part, which serves both directions.
    pub const PART: &str = "ja-en.dictionary";

    /// The store's dictionary, if it has been built.
    pub fn load(store: &Store) -> Result<Option<Arc<Self>>, PackError> {
        store.shared_optional(Self::PART)
    }

    /// The number of entries.
    pub fn entry_count(&self) -> usize {
        self.rarities.len()
    }

    /// The headwords of the entries that JMdict marks as common, sorted.
    pub fn common_words(&self) -> impl Iterator<Item = &str> {
        let is_common = |&word: &usize| self.rarities.slice(self.headed.range(word)).any(|rarity| rarity < UNCOMMON);
        (0..self.japanese.len()).filter(is_common).map(|word| self.japanese.get(word))
    }

    /// The English for a Japanese word or phrase in its dictionary form, best first.
    pub fn english(&self, japanese: &str) -> Vec<Gloss<'_>> {
        let mut glosses = Vec::new();
        for (entry, weight) in self.japanese_entries(japanese) {
            for (place, sense) in self.senses.range(entry).enumerate() {
                glosses.extend(self.glosses.get(sense).enumerate().map(|(rank, gloss)| Gloss {
                    text: without_note(self.english.get(gloss)),
                    class: self.classes[sense],
                    weight: weight * falloff(place, rank),
                }));
            }
        }
        best_first(glosses)
    }

    /// The Japanese for an English word or phrase in its dictionary form and exact case, best first.
    pub fn japanese(&self, english: &str) -> Vec<Gloss<'_>> {
        let gloss = |(entry, sense, weight)| Gloss { text: self.headword(entry), class: self.classes[sense], weight };
        best_first(self.english_senses(english).into_iter().map(gloss).collect())
    }

    /// The entries for a word of either language, best first. English may be inflected and in any case.
    pub fn entries(&self, word: &str) -> Vec<Entry> {
        let mut found: Vec<_> = self.japanese_entries(word).into_iter().map(|(entry, _)| entry).collect();
        if !has_japanese(word) {
            let lemmas = english_lemmas(&word.to_lowercase()).into_iter().map(|(lemma, _)| lemma);
            for spelling in [word.to_owned()].into_iter().chain(lemmas).chain([capitalised(word)]) {
                for (entry, ..) in self.english_senses(&spelling).into_iter().take(MOST_ENTRIES_SHOWN) {
                    if !found.contains(&entry) {
                        found.push(entry);
                    }
                }
            }
        }
        found.into_iter().take(MOST_ENTRIES_SHOWN).map(|entry| self.entry(entry)).collect()
    }

    /// Whether some Japanese word starts with `prefix`, so that a search for longer ones may go on.
    pub(super) fn continues(&self, prefix: &str) -> bool {
        self.japanese.starting_with(prefix).next().is_some()
    }

    /// Each entry that has this spelling or reading, best first: its class and all its forms.
    pub(super) fn spellings(&self, japanese: &str) -> Vec<(WordClass, Vec<&str>)> {
        let describe = |(entry, _)| (self.classes[self.senses.range(entry).start], self.forms(entry));
        self.japanese_entries(japanese).into_iter().map(describe).collect()
    }

    pub(super) fn spelling_model(&self) -> &SpellingModel {
        &self.spelling
    }

    fn headword(&self, entry: usize) -> &str {
        self.japanese.get(group_of(&self.headed, entry).0)
    }

    fn forms(&self, entry: usize) -> Vec<&str> {
        [self.headword(entry)].into_iter().chain(self.variants.get(entry).map(|id| self.japanese.get(id))).collect()
    }

    fn commonness(&self, entry: usize) -> f32 {
        libm::expf(-0.15 * self.rarities.get(entry) as f32)
    }

    fn japanese_entries(&self, word: &str) -> Vec<(usize, f32)> {
        let Some(id) = self.japanese.find(word) else { return Vec::new() };
        let by_variant = self.entries_by_variant.get_or_init(|| self.variants.inverted(self.japanese.len()));
        let variant_share = if is_all(word, is_hiragana) { 0.5 } else { 0.3 };
        let entries = self.headed.range(id).map(|entry| (entry, 1.0));
        let entries = entries.chain(by_variant.get(id).map(|entry| (entry, variant_share)));
        let mut entries: Vec<_> = entries.map(|(entry, share)| (entry, share * self.commonness(entry))).collect();
        entries.best_first(|found| found.1);
        entries
    }

    /// The entries and senses that `word` glosses, with weights, best first.
    fn english_senses(&self, word: &str) -> Vec<(usize, usize, f32)> {
        let by_gloss = self.senses_by_gloss.get_or_init(|| self.glosses.inverted(self.english.len()));
        let (bare, with_note) = (self.english.find(word), format!("{word} ("));
        let mut found = Vec::new();
        for gloss in bare.into_iter().chain(self.english.starting_with(&with_note)) {
            // A note narrows the meaning, so the word is less likely to be meant.
            let share = if Some(gloss) == bare { 1.0 } else { 0.6 };
            for sense in by_gloss.get(gloss) {
                let (entry, senses) = group_of(&self.senses, sense);
                let rank = self.glosses.get(sense).position(|other| other == gloss).unwrap_or(0);
                found.push((entry, sense, share * self.commonness(entry) * falloff(sense - senses.start, rank)));
            }
        }
        found.best_first(|found| found.2);
        found
    }

    fn entry(&self, entry: usize) -> Entry {
        let sense = |sense: usize| {
            let class = self.classes[sense];
            let to = if class.pos() == Pos::Verb { "to " } else { "" };
            Sense { class, glosses: self.glosses.get(sense).map(|id| [to, self.english.get(id)].concat()).collect() }
        };
        Entry {
            headword: self.headword(entry).to_owned(),
            reading: self.forms(entry).into_iter().find(|form| is_all(form, is_kana)).unwrap_or("").to_owned(),
            common: self.rarities.get(entry) < UNCOMMON,
            senses: self.senses.range(entry).map(sense).collect(),
        }
    }
}

impl Part for Dictionary {
    const KIND: &'static [u8; 4] = b"DICT";
    const COMPRESSION: i32 = 10;

    fn validate(&self) -> Result<(), String> {
        let (words, entries, senses) = (self.japanese.len(), self.entry_count(), self.classes.len());
        ensure(self.headed.len() == words && self.headed.total() == entries, "headwords do not match entries")?;
        ensure(self.variants.has_shape(entries, words), "spellings do not match entries")?;
        ensure(self.senses.len() == entries && self.senses.total() == senses, "senses do not match entries")?;
        ensure(self.senses.ranges().all(|senses| !senses.is_empty()), "an entry has no sense")?;
        ensure(self.glosses.has_shape(senses, self.english.len()), "glosses do not match senses")?;
        self.thesaurus.validate(words, senses)?;
        self.spelling.validate()
    }
}

fn without_note(gloss: &str) -> &str {
    gloss.bytes().position(|byte| byte == b'(').map_or(gloss, |note| gloss[..note].trim_end())
}

/// How much less likely later senses and later glosses are.
fn falloff(sense: usize, gloss: usize) -> f32 {
    1.0 / ((1.0 + 0.8 * sense as f32) * (1.0 + 0.7 * gloss as f32))
}

fn best_first(mut glosses: Vec<Gloss>) -> Vec<Gloss> {
    glosses.best_first(|found| found.weight);
    let mut distinct = Vec::<Gloss>::with_capacity(glosses.len());
    for gloss in glosses {
        if !distinct.iter().any(|seen| seen.text == gloss.text && seen.class.pos() == gloss.class.pos()) {
            distinct.push(gloss);
        }
    }
    distinct
}
