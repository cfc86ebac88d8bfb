//! Japanese: a bunsetsu chunker and a dependency parser over bunsetsu, on IPADIC's words.

mod attach;
mod chunker;
#[cfg(not(target_arch = "wasm32"))]
pub mod train;
mod words;

use serde::{Deserialize, Serialize};

use self::{attach::Chunk, words::Word};
use super::{Relation, Tree, linear::Weights};
use crate::text::Token;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Japanese {
    chunker: Weights,
    parser: Weights,
}

impl Japanese {
    pub fn parse(&self, tokens: &[Token]) -> Tree {
        let words: Vec<Word> = tokens.iter().map(Word::new).collect();
        let chunk_starts = chunker::chunk_starts(&self.chunker, &words);
        let ranges = attach::ranges(&chunk_starts, words.len());
        let chunks: Vec<Chunk> = ranges.iter().map(|range| Chunk::new(&words[range.clone()])).collect();
        let head_words: Vec<usize> =
            ranges.iter().map(|range| range.start + words::head_word(&tokens[range.clone()])).collect();

        let mut tree = Tree { chunk_starts, ..Tree::default() };
        for ((range, &head), parent) in ranges.iter().zip(&head_words).zip(attach::attach(&self.parser, &chunks)) {
            for word in range.clone() {
                let (head, relation) = match parent {
                    _ if word != head => (Some(head), words::inner_relation(&tokens[word], word < head)),
                    None => (None, Relation::Root),
                    Some(parent) => (
                        Some(head_words[parent]),
                        words::outer_relation(&tokens[range.clone()], &tokens[ranges[parent].clone()]),
                    ),
                };
                tree.heads.push(head);
                tree.relations.push(relation);
            }
        }
        tree
    }
}
