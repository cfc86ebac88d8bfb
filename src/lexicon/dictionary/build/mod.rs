//! Builds the dictionary from its sources.

mod jmdict;
mod names;
mod sources;
mod wordnet;

use std::sync::OnceLock;

use rustc_hash::FxHashMap;
pub use sources::SourceError;

use super::strings::{Lists, SortedStrings};
use super::thesaurus::Thesaurus;
use super::{Dictionary, WordClass, without_note};
use crate::lexicon::script::{is_all, is_katakana};
use crate::lexicon::transliterate::SpellingModel;
use crate::pack::Offsets;

/// Collects entries and relations, from the published sources or one by one.
#[derive(Debug, Default)]
pub struct DictionaryBuilder {
    entries: Vec<RawEntry>,
    groups: Vec<Vec<String>>,
    /// Each synset's hypernym, or itself.
    parents: Vec<u32>,
}

#[derive(Debug, Default)]
struct RawEntry {
    /// The headword, then other spellings and readings.
    forms: Vec<String>,
    rarity: u32,
    senses: Vec<RawSense>,
}

#[derive(Debug)]
struct RawSense {
    class: WordClass,
    glosses: Vec<String>,
    /// Coded as in [`Thesaurus::synsets`].
    synset: Option<u32>,
}

impl RawEntry {
    fn single(forms: Vec<String>, rarity: u32, class: WordClass, glosses: Vec<String>) -> Self {
        Self { forms, rarity, senses: vec![RawSense { class, glosses, synset: None }] }
    }
}

impl DictionaryBuilder {
    /// Adds a common word of one sense. `forms` are its headword, then other spellings and readings.
    pub fn word(&mut self, forms: &[&str], class: WordClass, glosses: &[&str]) -> &mut Self {
        self.entries.push(RawEntry::single(owned(forms), 0, class, owned(glosses)));
        self
    }

    /// Makes these Japanese words synonyms.
    pub fn synonyms(&mut self, words: &[&str]) -> &mut Self {
        self.groups.push(owned(words));
        self
    }

    /// Makes the first sense of the word headed `narrow` a kind of that of the word headed `broad`.
    pub fn hypernym(&mut self, narrow: &str, broad: &str) -> &mut Self {
        if let (Some(narrow), Some(broad)) = (self.synset_of(narrow), self.synset_of(broad)) {
            self.parents[narrow as usize] = broad;
        }
        self
    }

    fn synset_of(&mut self, headword: &str) -> Option<u32> {
        let entry = self.entries.iter_mut().find(|entry| entry.forms.first().is_some_and(|form| form == headword))?;
        let code = entry.senses.first_mut()?.synset.get_or_insert_with(|| {
            self.parents.push(self.parents.len() as u32);
            2 * (self.parents.len() as u32 - 1)
        });
        Some(*code / 2)
    }

    /// Numbers everything, and learns how loanwords are spelt.
    pub fn build(&self) -> Dictionary {
        let usable = |entry: &&RawEntry| !entry.forms.is_empty() && !entry.senses.is_empty();
        let mut entries: Vec<_> = self.entries.iter().filter(usable).collect();
        entries.sort_by_key(|&entry| (&entry.forms[0], entry.rarity));
        let senses: Vec<_> = entries.iter().flat_map(|entry| &entry.senses).collect();
        let japanese = SortedStrings::new(entries.iter().flat_map(|entry| &entry.forms).map(String::as_str).collect());
        let english = SortedStrings::new(senses.iter().flat_map(|sense| &sense.glosses).map(String::as_str).collect());

        let mut headed = vec![0; japanese.len()];
        entries.iter().for_each(|entry| headed[japanese.rank(&entry.forms[0])] += 1);
        let variants: Vec<_> = entries.iter().map(|entry| ids(&japanese, &entry.forms[1..])).collect();
        let glosses: Vec<_> = senses.iter().map(|sense| ids(&english, &sense.glosses)).collect();
        let loanwords = entries
            .iter()
            .filter(|entry| is_all(&entry.forms[0], is_katakana))
            .filter_map(|entry| Some((entry.forms[0].as_str(), without_note(entry.senses[0].glosses.first()?))));
        Dictionary {
            thesaurus: self.thesaurus(&japanese, &senses),
            spelling: SpellingModel::train(loanwords),
            japanese,
            english,
            headed: Offsets::from_lengths(headed),
            variants: Lists::new(&variants),
            rarities: entries.iter().map(|entry| entry.rarity).collect(),
            senses: Offsets::from_lengths(entries.iter().map(|entry| entry.senses.len())),
            classes: senses.iter().map(|sense| sense.class).collect(),
            glosses: Lists::new(&glosses),
            entries_by_variant: OnceLock::new(),
            senses_by_gloss: OnceLock::new(),
        }
    }

    /// Keeps only the groups that join two known words, and the synsets that some sense leads to.
    fn thesaurus(&self, japanese: &SortedStrings, senses: &[&RawSense]) -> Thesaurus {
        let mut groups = vec![Vec::new(); japanese.len()];
        for (group, words) in
            (0..).zip(self.groups.iter().map(|words| ids(japanese, words)).filter(|ids| ids.len() > 1))
        {
            words.into_iter().for_each(|word| groups[word as usize].push(group));
        }
        let mut used = vec![false; self.parents.len()];
        for mut synset in senses.iter().filter_map(|sense| Some(sense.synset? as usize / 2)) {
            while !std::mem::replace(&mut used[synset], true) {
                synset = self.parents[synset] as usize;
            }
        }
        let kept = || (0..).zip(&used).filter_map(|(synset, &used)| used.then_some(synset));
        let numbers: FxHashMap<u32, u32> = kept().zip(0..).collect();
        let recode = |code: u32| 2 * numbers[&(code / 2)] + code % 2;
        let synsets: Vec<_> = senses.iter().map(|sense| sense.synset.map(recode).into_iter().collect()).collect();
        Thesaurus {
            synsets: Lists::new(&synsets),
            parents: kept().map(|synset| numbers[&self.parents[synset as usize]]).collect(),
            groups: Lists::new(&groups),
        }
    }
}

fn ids(strings: &SortedStrings, words: &[String]) -> Vec<u32> {
    words.iter().filter_map(|word| strings.find(word)).map(|id| id as u32).collect()
}

fn owned(words: &[&str]) -> Vec<String> {
    words.iter().map(|&word| word.to_owned()).collect()
}

/// The texts of the elements `<name>` in `xml`, whose elements are one to a line as in JMdict and KANJIDIC.
fn elements<'a>(xml: &'a str, opening: &'a str) -> impl Iterator<Item = &'a str> {
    xml.lines().filter_map(move |line| Some(line.strip_prefix(opening)?.rsplit_once("</")?.0))
}

/// The parts of `xml` between each `opening` and its `closing`.
fn blocks<'a>(xml: &'a str, opening: &'a str, closing: &'a str) -> impl Iterator<Item = &'a str> {
    xml.split(opening).skip(1).filter_map(move |rest| Some(rest.split_once(closing)?.0))
}
