//! A translation by the example engine, with the evidence for it.

use serde::Serialize;

use super::NodeTree;
use crate::align::Alignment;
use crate::lexicon::Origin;

/// One translation of a sentence.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Candidate {
    /// The target tokens.
    pub words: Vec<String>,
    /// Where each came from.
    pub origins: Vec<Origin>,
    /// Which input token became which word.
    pub links: Alignment,
    /// The weighted sum of the features.
    pub score: f32,
    /// The value of each of [`FEATURES`](super::FEATURES).
    pub features: Vec<f32>,
    /// The sentence pairs that it draws on.
    pub examples: Vec<UsedExample>,
    /// The input's nodes. A very long input is cut up, and then has several roots.
    pub tree: NodeTree,
    /// How the examples were combined. A piece comes after its parent.
    pub pieces: Vec<Piece>,
}

/// A sentence pair that a translation drew on.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct UsedExample {
    /// Its id in the corpus, which for the shipped base is Tatoeba's. `None` for the user's own.
    pub id: Option<u32>,
    /// Its source side.
    pub source: String,
    /// Its target side.
    pub target: String,
    /// Positions of the input tokens that it translated.
    pub source_words: Vec<usize>,
    /// Positions of the output words that it gave.
    pub target_words: Vec<usize>,
    /// How well it matched. From the example engine: the nodes matched, plus their neighbours' similarities.
    pub score: f32,
}

/// The translation of some connected nodes of the input.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Piece {
    /// Positions in [`Candidate::tree`].
    pub nodes: Vec<usize>,
    /// Its words, with `[n]` where the phrase of node `n` goes, and round brackets on words that may be left out.
    pub pattern: String,
    /// Positions of the output words that it gave.
    pub target_words: Vec<usize>,
    /// Its position in [`Candidate::examples`], or `None` if it needed no example.
    pub example: Option<usize>,
    /// The piece that it is attached to.
    pub parent: Option<usize>,
    /// How it is attached.
    pub attachment: Attachment,
}

/// How a piece is joined to its parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Attachment {
    /// It has no parent.
    Root,
    /// It takes the place of a phrase in the parent's example.
    ChildBond,
    /// It goes on the side of its parent that it had in its own example.
    ParentBond,
    /// Neither example tells where it goes.
    Heuristic,
}

impl Candidate {
    /// Renumbers the input tokens, each of which becomes a run of them.
    pub(super) fn spread(&mut self, runs: &[std::ops::Range<usize>]) {
        let spread = |tokens: &mut Vec<usize>| *tokens = tokens.iter().flat_map(|&token| runs[token].clone()).collect();
        self.links =
            self.links.pairs().flat_map(|(token, word)| runs[token].clone().map(move |token| (token, word))).collect();
        self.examples.iter_mut().for_each(|example| spread(&mut example.source_words));
        self.tree.iter_mut().for_each(|node| spread(&mut node.tokens));
    }

    /// The translations of consecutive stretches of a sentence, as one.
    pub(super) fn joined(stretches: impl Iterator<Item = Self>) -> Self {
        let (mut whole, mut links) = (Self::default(), Vec::new());
        for mut next in stretches {
            let (words, examples, nodes, pieces) =
                (whole.words.len(), whole.examples.len(), whole.tree.len(), whole.pieces.len());
            let shift = |positions: &mut [usize], by: usize| positions.iter_mut().for_each(|position| *position += by);
            next.examples.iter_mut().for_each(|example| shift(&mut example.target_words, words));
            next.tree.iter_mut().for_each(|node| shift(node.parent.as_mut_slice(), nodes));
            for piece in &mut next.pieces {
                shift(&mut piece.nodes, nodes);
                shift(&mut piece.target_words, words);
                shift(piece.example.as_mut_slice(), examples);
                shift(piece.parent.as_mut_slice(), pieces);
            }
            links.extend(next.links.pairs().map(|(token, word)| (token, word + words)));
            whole.features.resize(next.features.len(), 0.0);
            whole.features.iter_mut().zip(next.features).for_each(|(sum, value)| *sum += value);
            whole.score += next.score;
            whole.words.extend(next.words);
            whole.origins.extend(next.origins);
            whole.examples.extend(next.examples);
            whole.tree.extend(next.tree);
            whole.pieces.extend(next.pieces);
        }
        Self { links: links.into_iter().collect(), ..whole }
    }
}
