//! CC-CEDICT, the Chinese-English dictionary: `習慣 习惯 [xi2 guan4] /habit/to be used to/`.

use rustc_hash::FxHashMap;

use super::{Bilingual, Translation};
use crate::pack::Arrange;
use crate::text::Pos;

/// A Chinese-English dictionary, in which simplified and traditional spellings are both found.
#[derive(Debug, Default)]
pub struct Cedict {
    foreign: FxHashMap<String, Vec<Sense>>,
    glosses: FxHashMap<String, Vec<Sense>>,
    sounds: FxHashMap<String, Vec<String>>,
}

/// A translation, whether it is a verb, and its weight.
type Sense = (String, bool, f32);

/// A file that is not in CC-CEDICT's format.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NotCedict {
    /// A line of another form.
    #[error("line {0} is not a dictionary entry. Write it as in CC-CEDICT: 習慣 习惯 [xi2 guan4] /habit/custom/")]
    Line(usize),
    /// Nothing but comments and blank lines.
    #[error("it has no entries. Name a dictionary in the format of CC-CEDICT")]
    Empty,
}

impl Cedict {
    /// Reads the text of a dictionary file.
    pub fn parse(text: &str) -> Result<Self, NotCedict> {
        let mut dictionary = Self::default();
        for (index, line) in text.lines().map(str::trim).enumerate() {
            if !line.is_empty() && !line.starts_with('#') {
                dictionary.add(line).ok_or(NotCedict::Line(index + 1))?;
            }
        }
        for senses in dictionary.foreign.values_mut() {
            senses.best_first(|found| found.2);
        }
        if dictionary.sounds.is_empty() { Err(NotCedict::Empty) } else { Ok(dictionary) }
    }

    fn add(&mut self, line: &str) -> Option<()> {
        let (spellings, rest) = line.split_once('[')?;
        let (pinyin, glosses) = rest.split_once(']')?;
        let mut spellings: Vec<_> = spellings.split_whitespace().rev().collect();
        spellings.dedup();
        let glosses = glosses.trim().strip_prefix('/').filter(|_| !spellings.is_empty())?;
        let glosses =
            glosses.split(['/', ';']).map(without_notes).filter(|gloss| !gloss.is_empty() && gloss.is_ascii());
        for (rank, gloss) in glosses.enumerate() {
            let (verb, weight) = (gloss.strip_prefix("to "), 1.0 / (1.0 + 0.3 * rank as f32));
            let english = verb.unwrap_or(&gloss).to_lowercase();
            for &spelling in &spellings {
                self.foreign.entry(english.clone()).or_default().push((spelling.to_owned(), verb.is_some(), weight));
                self.glosses.entry(spelling.to_owned()).or_default().push((english.clone(), verb.is_some(), weight));
            }
        }
        for spelling in spellings {
            self.sounds.entry(spelling.to_owned()).or_default().push(pinyin.replace(|c: char| !c.is_alphabetic(), ""));
        }
        Some(())
    }
}

/// A gloss without what it has in brackets, and without placeholders for its objects.
fn without_notes(gloss: &str) -> String {
    let outside = gloss.split(['(', ')']).step_by(2).flat_map(str::split_whitespace);
    outside.filter(|word| !["sb", "sth"].contains(word)).collect::<Vec<_>>().join(" ")
}

fn translations(senses: Option<&Vec<Sense>>) -> Vec<Translation<'_>> {
    let pos = |is_verb| if is_verb { Pos::Verb } else { Pos::X };
    senses
        .into_iter()
        .flatten()
        .map(|(text, is_verb, weight)| Translation { text, pos: pos(*is_verb), weight: *weight })
        .collect()
}

impl Bilingual for Cedict {
    fn foreign(&self, english: &str) -> Vec<Translation<'_>> {
        translations(self.foreign.get(english))
    }

    fn glosses(&self, foreign: &str) -> Vec<Translation<'_>> {
        translations(self.glosses.get(foreign))
    }

    fn sounds(&self, foreign: &str) -> Vec<String> {
        self.sounds.get(foreign).cloned().unwrap_or_default()
    }
}
