//! Flexible matching (section 4).
//!
//! Each basic node of the input carries SYN nodes: the concepts that it, or it and a modifier, means
//! or is a kind of. The base files its words and phrases under the same concepts. Two expressions
//! match where their SYN nodes meet, node by node, so no paraphrase of a sentence is ever spelt out.

use super::Search;
use crate::example::analysis::{Marks, Word};
use crate::lexicon::{Concept, Dictionary, Relation};
use crate::pack::Arrange;
use crate::text::Pos;

const MOST_PARAPHRASES: usize = 6;
/// The lowest product of the two node scores.
const LOWEST_SCORE: f32 = 0.65;

/// An expression of the base that shares a SYN node with a node of the input.
#[derive(Clone, Copy, Debug)]
pub struct Paraphrase {
    pub lemma_hash: u32,
    pub key: u32,
    /// The key of the modifier that the example's node must have, if the expression is a phrase.
    pub example_modifier: Option<u32>,
    /// The input node's child that the SYN node also covers.
    pub input_modifier: Option<usize>,
    pub score: f32,
}

fn has_synonyms(word: &Word) -> bool {
    matches!(word.class.pos, Pos::Noun | Pos::Verb | Pos::Adj | Pos::Adv) && !word.class.marks.has(Marks::INTERROGATIVE)
}

/// Whether a word and its modifier are worth looking up in the thesaurus together.
pub fn may_make_phrase(modifier: &Word, head: &Word) -> bool {
    has_synonyms(modifier) && has_synonyms(head)
}

impl Search<'_> {
    /// The closest paraphrases of a node, best first.
    pub(super) fn find_paraphrases(&self, node: usize, dictionary: &Dictionary) -> Vec<Paraphrase> {
        let head = self.input.head(node);
        if !has_synonyms(head) || self.input.nodes[node].key != head.key() {
            return Vec::new();
        }
        let mut found = Vec::new();
        self.meet(head, self.meanings[node].concepts(), None, dictionary, &mut found);
        let modifier = node.checked_sub(1).filter(|&before| self.input.nodes[node].children.has(before));
        if let Some(modifier) = modifier.filter(|&modifier| may_make_phrase(self.input.head(modifier), head)) {
            let meaning = dictionary.phrase_meaning(&self.input.head(modifier).lemma, &head.lemma);
            self.meet(head, meaning.concepts(), Some(modifier), dictionary, &mut found);
        }
        found.best_first(|found| found.score);
        let mut best = Vec::<Paraphrase>::new();
        let identity =
            |paraphrase: &Paraphrase| (paraphrase.key, paraphrase.example_modifier, paraphrase.input_modifier);
        for paraphrase in found {
            if best.len() < MOST_PARAPHRASES && best.iter().all(|known| identity(known) != identity(&paraphrase)) {
                best.push(paraphrase);
            }
        }
        best
    }

    fn meet(
        &self,
        head: &Word,
        concepts: &[Concept],
        input_modifier: Option<usize>,
        dictionary: &Dictionary,
        found: &mut Vec<Paraphrase>,
    ) {
        for base in &self.bases {
            for concept in concepts.iter().filter(|concept| concept.score >= LOWEST_SCORE) {
                for expression in base.synonyms(dictionary).of(concept.id) {
                    let word = &base.source.words.items[expression.head as usize];
                    let modifier = expression.modifier.map(|modifier| &base.source.words.items[modifier as usize]);
                    let score = concept.score * expression.score;
                    // Two kinds of one thing, such as a dog and a cat, are no paraphrases of each other.
                    let are_siblings =
                        concept.relation == Relation::Hypernym && expression.relation == Relation::Hypernym;
                    let is_phrase = modifier.is_some() || input_modifier.is_some();
                    let fits = has_synonyms(word) && (is_phrase || word.category() == head.category());
                    if fits && !are_siblings && score >= LOWEST_SCORE && word.lemma_hash != head.lemma_hash {
                        let (lemma_hash, key, example_modifier) =
                            (word.lemma_hash, word.key(), modifier.map(Word::key));
                        found.push(Paraphrase { lemma_hash, key, example_modifier, input_modifier, score });
                    }
                }
            }
        }
    }
}
