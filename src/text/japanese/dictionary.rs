//! The analyser's words and costs, as flat arrays that are searched as they are stored.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::tags;
use crate::pack::{Offsets, PackedInts, QuantisedFloats};
use crate::text::Token;
use crate::text::strings::StringList;

/// Readings are stored with katakana moved down into ASCII, at a byte each.
pub(super) const KATAKANA_SHIFT: u32 = 0x3080;

/// What many entries have in common.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Class {
    /// The row and column of the connection matrix. In IPADIC they are always the same.
    pub context: u16,
    pub tag: String,
    pub inflection: String,
    /// The lemma is the form less this many characters, plus `lemma_ending`.
    pub lemma_cut: u8,
    pub lemma_ending: String,
    pub note: Note,
}

/// What an entry's note holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) enum Note {
    /// The reading up to the last kanji. The kana after that are read as written.
    #[default]
    StemReading,
    /// The whole reading, which is empty for an unknown word.
    Reading,
    /// The usual spelling of a word that is here written in kana.
    Spelling,
}

/// The neighbours of a run of kana and kanji, which are cut without the lattice.
#[derive(Clone, Copy)]
pub(super) enum Fixed {
    Edge,
    Number,
    Name,
    Symbol,
    Open,
    Close,
    Stop,
    Comma,
}

impl Fixed {
    pub const COUNT: usize = 8;

    pub fn of(c: Option<char>) -> Self {
        match c {
            None => Self::Edge,
            Some('0'..='9') => Self::Number,
            Some('「' | '『' | '(' | '[' | '【' | '〈' | '《' | '〔') => Self::Open,
            Some('」' | '』' | ')' | ']' | '】' | '〉' | '》' | '〕') => Self::Close,
            Some('。' | '.') => Self::Stop,
            Some('、' | ',') => Self::Comma,
            Some(c) if crate::text::script::is_unspaced(c) => Self::Edge,
            Some(c) if c.is_alphabetic() || c == '%' => Self::Name,
            Some(_) => Self::Symbol,
        }
    }
}

/// The kinds of character that an unknown word can be made of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Letter {
    Kanji,
    Numeral,
    Hiragana,
    Katakana,
}

impl Letter {
    pub const COUNT: usize = 4;

    pub fn of(c: char) -> Self {
        match c {
            '\u{3041}'..='\u{309F}' => Self::Hiragana,
            '\u{30A1}'..='\u{30FF}' | '\u{31F0}'..='\u{31FF}' => Self::Katakana,
            '〇' | '一' | '二' | '三' | '四' | '五' | '六' | '七' | '八' | '九' | '十' | '百' | '千' | '万' | '億'
            | '兆' => Self::Numeral,
            _ => Self::Kanji,
        }
    }
}

/// A trie of surfaces in breadth-first order, whose root is node 0, and the entries of its nodes.
#[derive(Debug, Serialize, Deserialize)]
pub(in crate::text) struct Dictionary {
    /// The character that leads to node `n + 1`.
    pub(super) labels: PackedInts,
    /// Each node's range of `labels`.
    pub(super) children: Offsets,
    /// The entries of each node, and after them those for the unknown words of each [`Letter`].
    pub(super) entries: Offsets,
    pub(super) entry_classes: PackedInts,
    pub(super) entry_costs: QuantisedFloats,
    pub(super) entry_notes: StringList,
    /// The first are those of [`Fixed`].
    pub(super) classes: Vec<Class>,
    pub(super) contexts: u16,
    /// The cost of each pair of contexts, with the later word's as the row.
    pub(super) connections: QuantisedFloats,
}

impl Dictionary {
    pub fn is_valid(&self) -> bool {
        let (nodes, entries) = (self.labels.len() + 1, self.entries.total());
        self.children.len() == nodes
            && self.children.total() == self.labels.len()
            && self.entries.len() == nodes + Letter::COUNT
            && (nodes..nodes + Letter::COUNT).all(|group| !self.entries.range(group).is_empty())
            && self.entries.ranges().all(|range| range.len() <= 64)
            && [self.entry_classes.len(), self.entry_costs.len(), self.entry_notes.len()] == [entries; 3]
            && self.entry_notes.is_valid()
            && self.entry_classes.all_below(self.classes.len())
            && self.classes.len() >= Fixed::COUNT
            && self.classes.iter().all(|class| class.context < self.contexts)
            && self.connections.len() == usize::from(self.contexts).pow(2)
    }

    pub(super) fn child(&self, node: usize, c: char) -> Option<usize> {
        self.labels.find(self.children.range(node), c.into()).map(|label| label + 1)
    }

    pub(super) fn unknown_entries(&self, letter: Letter) -> Range<usize> {
        self.entries.range(self.children.len() + letter as usize)
    }

    pub(super) fn class(&self, entry: usize) -> &Class {
        &self.classes[self.entry_classes.get(entry) as usize]
    }

    pub(super) fn fixed_class(&self, fixed: Fixed) -> &Class {
        &self.classes[fixed as usize]
    }

    pub(super) fn connection(&self, earlier: u16, later: u16) -> f32 {
        self.connections.get(usize::from(later) * usize::from(self.contexts) + usize::from(earlier))
    }

    /// Fills in the analysis of `token`, whose form is the entry's surface.
    pub(super) fn describe(&self, entry: usize, token: &mut Token) {
        let (class, note) = (self.class(entry), self.entry_notes.get(entry));
        let unshift = |c: char| char::from_u32(u32::from(c) + KATAKANA_SHIFT).filter(|_| c.is_ascii()).unwrap_or(c);
        let ending = kana_ending(&token.form).chars().map(katakana);
        token.reading = match class.note {
            Note::StemReading => note.chars().map(unshift).chain(ending).collect(),
            Note::Reading => note.chars().map(unshift).collect(),
            Note::Spelling => ending.collect(),
        };
        if class.note == Note::Spelling && !note.is_empty() {
            note.clone_into(&mut token.form);
        }
        let kept = token.form.chars().count().saturating_sub(class.lemma_cut.into());
        token.lemma = token.form.chars().take(kept).chain(class.lemma_ending.chars()).collect();
        token.pos = tags::universal(&class.tag);
        token.tag.clone_from(&class.tag);
        token.inflection.clone_from(&class.inflection);
    }
}

/// The kana after the last kanji of `word`.
pub(super) fn kana_ending(word: &str) -> &str {
    &word[word.trim_end_matches(|c| matches!(Letter::of(c), Letter::Hiragana | Letter::Katakana)).len()..]
}

pub(super) fn katakana(c: char) -> char {
    if matches!(c, 'ぁ'..='ゖ') { char::from_u32(u32::from(c) + 0x60).unwrap_or(c) } else { c }
}
