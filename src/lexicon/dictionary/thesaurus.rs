//! Synonym, phrase-synonym and hypernym relations, as Nakazawa et al. (2006, section 4) use them.
//!
//! The paper mines a Japanese dictionary's definitions. Here words are synonyms when they share an
//! English gloss, a WordNet synset, a Sudachi group or a JMdict cross-reference; hypernyms are
//! WordNet's; and a phrase is a synonym of a word when its parts' glosses make up that word's gloss.

use serde::{Deserialize, Serialize};

use super::strings::Lists;
use super::{Dictionary, without_note};
use crate::lexicon::script::has_japanese;
use crate::lexicon::{EnglishForm, inflect_english};
use crate::pack::{Arrange, PackedInts, ensure};
use crate::text::Pos;

const SYNONYM: f32 = 0.97;
const EACH_LATER_SENSE: f32 = 0.88;
const EACH_LATER_GLOSS: f32 = 0.95;
const EACH_HYPERNYM: f32 = 0.75;
const MOST_HYPERNYMS: usize = 4;
const MOST_SENSES: usize = 3;
const MOST_GLOSSES: usize = 2;

#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Thesaurus {
    /// For each sense, its synset if it has one: doubled, plus 1 if the synset is only a hypernym.
    pub(super) synsets: Lists,
    /// For each synset, its hypernym, or itself if it has none.
    pub(super) parents: PackedInts,
    /// For each Japanese string, its synonym groups.
    pub(super) groups: Lists,
}

impl Thesaurus {
    pub(super) fn validate(&self, words: usize, senses: usize) -> Result<(), String> {
        let synsets = self.parents.len();
        ensure(self.synsets.has_shape(senses, synsets.saturating_mul(2)), "synsets do not match senses")?;
        ensure(self.parents.all_below(synsets), "a hypernym is missing")?;
        ensure(self.groups.has_shape(words, 1 << 30), "synonym groups do not match words")
    }
}

/// Names a set of synonymous expressions within one [`Dictionary`]: the paper's SYNID.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct ConceptId(pub u32);

#[derive(Clone, Copy)]
enum Kind {
    Gloss,
    VerbGloss,
    Synset,
    Group,
}

impl Kind {
    fn id(self, number: usize) -> ConceptId {
        ConceptId((number as u32) << 2 | self as u32)
    }
}

/// How a concept stands to an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Relation {
    /// The expression means this.
    Synonym,
    /// The expression is a kind of this.
    Hypernym,
}

/// One thing that an expression means, or is a kind of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Concept {
    /// Which concept.
    pub id: ConceptId,
    /// How it stands to the expression.
    pub relation: Relation,
    /// The paper's node score: near 1 for a synonym in the main sense, less the further it strays.
    pub score: f32,
}

/// All the concepts of an expression.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Meaning(Vec<Concept>);

impl Meaning {
    fn new(mut concepts: Vec<Concept>) -> Self {
        concepts.arrange_by(|a, b| a.id.cmp(&b.id).then(b.score.total_cmp(&a.score)));
        concepts.dedup_by_key(|concept| concept.id);
        Self(concepts)
    }

    /// The concepts, in the order of their ids.
    pub fn concepts(&self) -> &[Concept] {
        &self.0
    }

    /// From 0, with no concept in common, to just under 1 for synonyms.
    pub fn similarity(&self, other: &Self) -> f32 {
        let mut others = other.0.iter().peekable();
        let shared = self.0.iter().filter_map(|concept| {
            while others.next_if(|other| other.id < concept.id).is_some() {}
            others.next_if(|other| other.id == concept.id).map(|other| other.score * concept.score)
        });
        shared.fold(0.0, f32::max)
    }
}

impl Dictionary {
    /// What a word or phrase of either language means. It must be in its dictionary form.
    pub fn meaning(&self, lemma: &str) -> Meaning {
        let mut concepts = Vec::new();
        if has_japanese(lemma) {
            self.add_word(lemma, &mut concepts);
        } else {
            for (_, sense, _) in self.english_senses(lemma).into_iter().take(MOST_SENSES) {
                concepts.push(synonym(self.gloss_id(lemma, sense), SYNONYM));
                self.add_synsets(sense, SYNONYM, &mut concepts);
            }
        }
        Meaning::new(concepts)
    }

    /// What a Japanese word and its modifier mean together: 一番 and 近い give "nearest", as 最寄り does.
    pub fn phrase_meaning(&self, modifier: &str, head: &str) -> Meaning {
        let mut concepts = Vec::new();
        for link in ["", "の", "な", "を", "が", "に"] {
            self.add_word(&[modifier, link, head].concat(), &mut concepts);
        }
        let heads = self.main_glosses(head);
        for (first, _, first_score) in self.main_glosses(modifier) {
            for &(second, sense, second_score) in &heads {
                let english = match (first, self.classes[sense].pos()) {
                    ("most", Pos::Adj | Pos::Adv) => inflect_english(second, EnglishForm::Superlative),
                    ("more", Pos::Adj | Pos::Adv) => inflect_english(second, EnglishForm::Comparative),
                    (_, Pos::Verb) => format!("{second} {first}"),
                    _ => format!("{first} {second}"),
                };
                if self.english.find(&english).is_some() {
                    concepts.push(synonym(self.gloss_id(&english, sense), first_score * second_score));
                }
            }
        }
        Meaning::new(concepts)
    }

    fn add_word(&self, word: &str, concepts: &mut Vec<Concept>) {
        let Some(id) = self.japanese.find(word) else { return };
        concepts.extend(self.thesaurus.groups.get(id).map(|group| synonym(Kind::Group.id(group), SYNONYM)));
        for (gloss, sense, score) in self.main_glosses(word) {
            concepts.push(synonym(self.gloss_id(gloss, sense), score));
            self.add_synsets(sense, score, concepts);
        }
    }

    /// The leading glosses of the leading senses of the likeliest entry, with their senses and scores.
    fn main_glosses(&self, word: &str) -> Vec<(&str, usize, f32)> {
        let Some(&(entry, _)) = self.japanese_entries(word).first() else { return Vec::new() };
        let mut glosses = Vec::new();
        for (sense, score) in self.senses.range(entry).zip(decaying(SYNONYM, EACH_LATER_SENSE)).take(MOST_SENSES) {
            let scored = self.glosses.get(sense).zip(decaying(score, EACH_LATER_GLOSS)).take(MOST_GLOSSES);
            glosses.extend(scored.map(|(gloss, score)| (without_note(self.english.get(gloss)), sense, score)));
        }
        glosses
    }

    fn gloss_id(&self, gloss: &str, sense: usize) -> ConceptId {
        let kind = if self.classes[sense].pos() == Pos::Verb { Kind::VerbGloss } else { Kind::Gloss };
        kind.id(self.english.rank(gloss))
    }

    fn add_synsets(&self, sense: usize, score: f32, concepts: &mut Vec<Concept>) {
        let Some(code) = self.thesaurus.synsets.get(sense).next() else { return };
        let parent = |&synset: &usize| Some(self.thesaurus.parents.get(synset) as usize).filter(|&up| up != synset);
        let levels = (0..=MOST_HYPERNYMS).zip(decaying(score, EACH_HYPERNYM)).skip(code % 2);
        for (synset, (level, score)) in std::iter::successors(Some(code / 2), parent).zip(levels) {
            let relation = if level == 0 { Relation::Synonym } else { Relation::Hypernym };
            concepts.push(Concept { id: Kind::Synset.id(synset), relation, score });
        }
    }
}

fn synonym(id: ConceptId, score: f32) -> Concept {
    Concept { id, relation: Relation::Synonym, score }
}

fn decaying(first: f32, factor: f32) -> impl Iterator<Item = f32> {
    std::iter::successors(Some(first), move |score| Some(score * factor))
}
