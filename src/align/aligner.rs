//! The saved statistical model, which aligns pairs that it was not trained on.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::model::{Inference, Ordering, stem};
use super::phrases::{self, PhraseAlignment, Picker};
use super::{Alignment, Hint, Links, WordProbabilities, WordTable};
use crate::pack::{PackError, PackedInts, Part, Store, ensure};
use crate::text::{Token, WordId};

/// One side's words, in alphabetical order so that finding one needs no index built at load.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Words {
    text: String,
    spans: crate::pack::Offsets,
    ids: PackedInts,
    /// By id.
    classes: Vec<u8>,
    unseen_class: u8,
}

impl Words {
    #[cfg(not(target_arch = "wasm32"))]
    pub(super) fn new(vocabulary: &crate::text::Vocabulary, classes: Vec<u8>) -> Self {
        let mut sorted: Vec<_> = vocabulary.words().zip(0..).collect();
        sorted.sort_unstable();
        let members = |class: &u8| classes.iter().filter(|other| *other == class).count();
        Self {
            text: sorted.iter().map(|word| word.0).collect(),
            spans: crate::pack::Offsets::from_lengths(sorted.iter().map(|word| word.0.len())),
            ids: sorted.iter().map(|word| word.1).collect(),
            unseen_class: (0..=classes.iter().copied().max().unwrap_or(0)).max_by_key(members).unwrap_or(0),
            classes,
        }
    }

    fn is_sound(&self, classes: usize) -> bool {
        [self.spans.len(), self.ids.len()] == [self.classes.len(); 2]
            && self.spans.ranges().all(|span| self.text.get(span).is_some())
            && self.ids.all_below(self.classes.len())
            && self.classes.iter().chain([&self.unseen_class]).all(|&class| usize::from(class) < classes)
    }

    /// The words from `word` on in alphabetical order.
    fn from(&self, word: &str) -> impl Iterator<Item = (&str, WordId)> {
        let (mut low, mut high) = (0, self.ids.len());
        while low < high {
            let middle = low.midpoint(high);
            if &self.text[self.spans.range(middle)] < word { low = middle + 1 } else { high = middle }
        }
        (low..self.ids.len()).map(|at| (&self.text[self.spans.range(at)], WordId(self.ids.get(at))))
    }

    /// The id of `word` as it is, or else in lower case, or else with a capital.
    fn id(&self, word: &str) -> Option<WordId> {
        let exact = |word: &str| self.from(word).next().filter(|found| found.0 == word).map(|found| found.1);
        let capitalised = || word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1));
        exact(word).or_else(|| exact(&word.to_lowercase())).or_else(|| exact(&capitalised().collect::<String>()))
    }

    /// A known word with the same stem as `word`.
    fn relative(&self, word: &str, stem_length: usize) -> Option<WordId> {
        let wanted = stem(word, stem_length);
        self.from(wanted).next().filter(|found| stem(found.0, stem_length) == wanted).map(|found| found.1)
    }
}

/// The statistical models of one language pair, in both directions: the part `<from>-<to>.aligner`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AlignmentModel {
    pub(super) words: [Words; 2],
    pub(super) stem_length: usize,
    pub(super) table: WordTable,
    pub(super) ordering: Ordering,
}

impl Part for AlignmentModel {
    const KIND: &'static [u8; 4] = b"ALGN";
    const COMPRESSION: i32 = 10;

    fn validate(&self) -> Result<(), String> {
        ensure(self.ordering.is_sound(), "its word order model is inconsistent")?;
        ensure(self.words.iter().all(|words| words.is_sound(self.ordering.classes)), "its word list is inconsistent")?;
        ensure(self.table.fits(self.words.each_ref().map(|words| words.ids.len())), "its table does not fit its words")
    }
}

/// Aligns any pair with a saved model.
#[derive(Clone, Debug)]
pub struct Aligner {
    model: Arc<AlignmentModel>,
    /// Whether the model's source is this aligner's target.
    transposed: bool,
}

impl Aligner {
    /// A pair with more words than this on either side gets no links: time grows with the cube of the length.
    pub const MAX_WORDS: usize = 1000;

    /// The name of the part that is trained with these languages as source and target.
    pub fn part_name(from: &str, to: &str) -> String {
        format!("{from}-{to}.aligner")
    }

    /// An aligner with the model's own source and target.
    pub fn new(model: AlignmentModel) -> Self {
        Self { model: Arc::new(model), transposed: false }
    }

    /// The aligner from `from` to `to`, if `store` has a model for the two in either order.
    pub fn load(from: &str, to: &str, store: &Store) -> Result<Option<Self>, PackError> {
        let transposed = !store.contains(&Self::part_name(from, to));
        let name = if transposed { Self::part_name(to, from) } else { Self::part_name(from, to) };
        Ok(store.shared_optional(&name)?.map(|model| Self { model, transposed }))
    }

    pub(super) fn accepts(source: &[&str], target: &[&str]) -> bool {
        [source, target].iter().all(|side| (1..=Self::MAX_WORDS).contains(&side.len()))
    }

    /// The best statistical links between two sentences.
    pub fn align(&self, source: &[Token], target: &[Token]) -> Alignment {
        self.links(&forms(source), &forms(target), &[]).posterior
    }

    /// Each direction's links between two lists of words, and their combination, given some `hints`.
    pub fn links(&self, source: &[&str], target: &[&str], hints: &[Hint]) -> Links {
        if !Self::accepts(source, target) {
            return Links::default();
        }
        if !self.transposed {
            return self.model.links([source, target], hints);
        }
        let hints: Vec<_> = hints.iter().map(|hint| Hint { link: hint.link.transposed(), ..*hint }).collect();
        let Links { forward, backward, posterior } = self.model.links([target, source], &hints);
        Links { forward: backward.transposed(), backward: forward.transposed(), posterior: posterior.transposed() }
    }

    /// The translation probabilities of the words of two sentences, by source and target position.
    pub fn probabilities(
        &self,
        source: &[&str],
        target: &[&str],
    ) -> impl Fn(usize, usize) -> WordProbabilities + use<'_> {
        let sides = if self.transposed { [target, source] } else { [source, target] };
        let [first, second] = [0, 1].map(|side| self.model.look_up(side, sides[side]));
        let between = move |a: usize, b: usize| self.model.table.between(&first[a].1, &second[b].1);
        move |source, target| {
            if self.transposed { between(target, source).transposed() } else { between(source, target) }
        }
    }

    /// The best ways to cut two sentences into phrases that translate each other.
    pub fn phrases(&self, source: &[Token], target: &[Token], settings: &phrases::Settings) -> Vec<PhraseAlignment> {
        Picker::new(settings).pick((source.len(), target.len()), self.probabilities(&forms(source), &forms(target)))
    }
}

impl AlignmentModel {
    fn look_up(&self, side: usize, sentence: &[&str]) -> Vec<(Option<WordId>, super::model::Entry)> {
        let look_up = |word: &&str| {
            let id = self.words[side].id(word);
            let relative = if id.is_none() { self.words[side].relative(word, self.stem_length) } else { None };
            (id, self.table.entry(side, id, relative))
        };
        sentence.iter().map(look_up).collect()
    }

    fn links(&self, sentences: [&[&str]; 2], hints: &[Hint]) -> Links {
        let entries = [0, 1].map(|side| self.look_up(side, sentences[side]));
        let mut pair = Inference::default();
        for (side, words) in self.words.iter().enumerate() {
            let ids = entries[side].iter().map(|entry| entry.0);
            pair.ranks[side] = ids.clone().map(|id| id.map_or(u32::MAX, |id| id.0)).collect();
            pair.classes[side] = ids.map(|id| id.map_or(words.unseen_class, |id| words.classes[id.index()])).collect();
            pair.words[side].reshape(entries[side].len(), entries[1 - side].len());
            pair.words[side].null = entries[1 - side].iter().map(|entry| entry.1.null).collect();
        }
        for (source, (_, source_entry)) in entries[0].iter().enumerate() {
            for (target, (_, target_entry)) in entries[1].iter().enumerate() {
                let both = self.table.between(source_entry, target_entry);
                *pair.words[0].at_mut(target, source) = both.target_given_source;
                *pair.words[1].at_mut(source, target) = both.source_given_target;
                if sentences[0][source] == sentences[1][target] {
                    pair.favour(source, target, self.ordering.same_spelling);
                }
            }
        }
        pair.take_hints(hints);
        pair.decode(&self.ordering)
    }
}

fn forms(tokens: &[Token]) -> Vec<&str> {
    tokens.iter().map(|token| token.form.as_str()).collect()
}
