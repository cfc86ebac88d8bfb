//! The example side of the SYNGRAPH (section 4): which words and phrases of the base name each concept.

use crate::example::analysis::Word;
use crate::lexicon::{ConceptId, Dictionary, Meaning, Relation};

use super::{index::Index, side::Side};

/// A word of the base, or a word with its modifier, that has a concept as a SYN node.
#[derive(Clone, Copy, Debug)]
pub struct Expression {
    concept: ConceptId,
    /// Numbers in the vocabulary.
    pub head: u32,
    pub modifier: Option<u32>,
    /// Whether the expression means the concept, or only a kind of it.
    pub relation: Relation,
    pub score: f32,
}

/// Sorted by concept.
#[derive(Clone, Debug)]
pub struct Synonyms(Vec<Expression>);

/// A hypernym further off than the first has too many kinds to say anything.
const LOWEST_SCORE: f32 = 0.7;

impl Synonyms {
    /// `phrases` are the numbers of a modifier and its head.
    pub fn new(side: &Side, index: &Index, phrases: &[[u32; 2]], dictionary: &Dictionary) -> Self {
        let mut expressions = Vec::new();
        let mut add = |meaning: Meaning, head: u32, modifier: Option<u32>| {
            let close = meaning.concepts().iter().filter(|concept| concept.score >= LOWEST_SCORE);
            expressions.extend(close.map(|concept| Expression {
                concept: concept.id,
                head,
                modifier,
                relation: concept.relation,
                score: concept.score,
            }));
        };
        let word = |number: u32| -> &Word { &side.words.items[number as usize] };
        for head in index.words().map(|head| head as u32) {
            add(dictionary.meaning(&word(head).lemma), head, None);
        }
        for &[modifier, head] in phrases {
            add(dictionary.phrase_meaning(&word(modifier).lemma, &word(head).lemma), head, Some(modifier));
        }
        expressions.sort_by_key(|expression| expression.concept);
        Self(expressions)
    }

    pub fn of(&self, concept: ConceptId) -> &[Expression] {
        let rest = &self.0[self.0.partition_point(|expression| expression.concept < concept)..];
        &rest[..rest.partition_point(|expression| expression.concept == concept)]
    }
}
