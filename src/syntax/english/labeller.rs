//! Names the relation of each arc in a finished tree.

use super::tagger::Word;
use crate::syntax::Relation;
use crate::syntax::linear::{Classifier, Features, best, conjoin};

/// Every relation, in the order of [`Relation::ALL`].
pub const LABELS: usize = Relation::ALL.len();
/// Bounds the work for a word with very many dependents.
const MAX_NEIGHBOURS: usize = 8;

/// A tree whose arcs can be described.
pub struct Arcs<'a> {
    words: &'a [Word],
    heads: &'a [Option<usize>],
    children: Vec<Vec<usize>>,
}

impl<'a> Arcs<'a> {
    pub fn new(words: &'a [Word], heads: &'a [Option<usize>]) -> Self {
        let mut children = vec![Vec::new(); words.len()];
        for (child, head) in heads.iter().enumerate() {
            if let Some(head) = head.filter(|&head| children[head].len() < MAX_NEIGHBOURS) {
                children[head].push(child);
            }
        }
        Self { words, heads, children }
    }

    pub fn describe(&self, at: usize, head_at: usize, features: &mut Features) {
        let get = |at: Option<usize>| at.and_then(|at| self.words.get(at)).copied().unwrap_or_default();
        let (word, head, grandparent) = (self.words[at], self.words[head_at], get(self.heads[head_at]));
        let (before, after) = (get(at.checked_sub(1)), get(Some(at + 1)));
        let side = u32::from(at < head_at);
        conjoin! { features;
            [side, word.tag],
            [side, word.form],
            [side, head.tag],
            [side, word.tag, head.tag],
            [side, word.form, head.tag],
            [side, word.pos, head.form],
            [word.form, head.form],
            [side, word.tag, head.pos, at.abs_diff(head_at).min(4) as u32],
            [side, word.pos, head.pos, grandparent.pos],
            [side, word.pos, before.tag],
            [side, word.pos, after.tag],
            [side, word.form, u32::from(self.children[at].is_empty())],
        }
        for &child in &self.children[at] {
            let (child_side, child) = (u32::from(child < at), self.words[child]);
            features.add_to_set(0, &[side, word.pos, head.pos, child_side, child.tag]);
            features.add_to_set(1, &[side, word.pos, child.form]);
        }
        for &sibling in self.children[head_at].iter().filter(|&&sibling| sibling != at) {
            let (place, sibling) = (u32::from(sibling < at) + u32::from(sibling < head_at), self.words[sibling]);
            features.add_to_set(2, &[side, word.pos, head.tag, place, sibling.pos]);
            features.add_to_set(3, &[side, word.pos, place, sibling.form]);
        }
    }

    pub fn label(&self, model: &impl Classifier) -> Vec<Relation> {
        let mut features = Features::default();
        let label = |(at, head): (usize, &Option<usize>)| {
            head.map_or(Relation::Root, |head| {
                self.describe(at, head, &mut features);
                let mut scores = model.scores::<LABELS>(&features);
                scores[Relation::Root as usize] = i32::MIN;
                Relation::ALL[best(&scores)]
            })
        };
        self.heads.iter().enumerate().map(label).collect()
    }
}
