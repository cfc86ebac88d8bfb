//! Runs the network over a tree of target prefixes, so that a prefix is computed once however many
//! hypotheses and candidates share it.

use super::linear::{Linear, Rows};
use super::math::{self, ATTENTION_SCALE, EMBEDDING_SCALE, HEAD, vectorised};
use super::model::Network;
use super::shape::{Block, BlockKind};
use super::subwords::Piece;

/// A prefix's place in a [`PrefixTree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Prefix(usize);

/// A piece on its way through the network.
struct Node {
    piece: Piece,
    position: usize,
    /// The rows that it attends to in its own sentence.
    own: Vec<usize>,
    children: Vec<(Piece, Prefix)>,
    /// The log probability of each next piece.
    next: Vec<f32>,
}

/// The keys and values of one attention block, a row for each node.
#[derive(Clone, Default)]
struct Memory {
    keys: Vec<f32>,
    values: Vec<f32>,
}

/// An encoded source, and every prefix of its translations that has been asked for.
pub struct PrefixTree<'a> {
    network: &'a Network,
    blocks: Vec<Block>,
    memories: Vec<Memory>,
    nodes: Vec<Node>,
    evaluated: usize,
}

impl<'a> PrefixTree<'a> {
    /// The empty prefix.
    pub const ROOT: Prefix = Prefix(0);

    /// Encodes `source`. It, and all targets, end in the boundary and have at most `MAX_POSITIONS` pieces.
    pub fn new(network: &'a Network, source: &[Piece]) -> Self {
        let (model, [encoder, blocks]) = (&*network.model, network.model.shape.blocks());
        let rows: Vec<_> = (0..source.len()).collect();
        let pieces: Vec<_> = source.iter().enumerate().map(|(at, &piece)| Node::new(piece, at, rows.clone())).collect();
        let encoded =
            run(network, &network.source().table, &encoder, &mut vec![Memory::default(); encoder.len()], &pieces);
        let mut memories = vec![Memory::default(); blocks.len()];
        for (block, memory) in blocks.iter().zip(&mut memories).filter(|(block, _)| block.kind == BlockKind::Source) {
            memory.extend(&model.matrices[block.first..], &encoded, &[]);
        }
        Self { network, blocks, memories, nodes: vec![Node::new(Piece::BOUNDARY, 0, vec![0])], evaluated: 0 }
    }

    /// `prefix` followed by `piece`. It is computed at the next [`PrefixTree::evaluate`].
    pub fn extend(&mut self, prefix: Prefix, piece: Piece) -> Prefix {
        let (child, parent) = (Prefix(self.nodes.len()), &mut self.nodes[prefix.0]);
        if let Some(&(_, known)) = parent.children.iter().find(|known| known.0 == piece) {
            return known;
        }
        parent.children.push((piece, child));
        let node = Node::new(piece, parent.position + 1, [&parent.own[..], &[child.0]].concat());
        self.nodes.push(node);
        child
    }

    /// Computes the new prefixes, a batch at a time.
    pub fn evaluate(&mut self) {
        /// Enough rows to repay reading the weights, and few enough for their scores to stay in cache.
        const BATCH: usize = 32;
        let table = &self.network.target().table;
        for nodes in self.nodes[self.evaluated..].chunks_mut(BATCH) {
            let mut scores = table.apply(&run(self.network, table, &self.blocks, &mut self.memories, nodes));
            let pieces = scores.len() / nodes.len();
            for (node, scores) in nodes.iter_mut().zip(scores.chunks_exact_mut(pieces)) {
                node.next = math::log_softmax(scores);
            }
        }
        self.evaluated = self.nodes.len();
    }

    /// The log probability of each piece after an evaluated `prefix`.
    pub fn next(&self, prefix: Prefix) -> &[f32] {
        &self.nodes[prefix.0].next
    }

    /// The log probability of each target.
    pub fn score(&mut self, targets: &[Vec<Piece>]) -> Vec<f32> {
        let mut paths = Vec::new();
        for pieces in targets {
            let mut path = vec![Self::ROOT];
            for (at, &piece) in pieces[..pieces.len() - 1].iter().enumerate() {
                path.push(self.extend(path[at], piece));
            }
            paths.push((path, &pieces[..]));
        }
        self.evaluate();
        let total = |(path, pieces): &(Vec<Prefix>, &[Piece])| {
            path.iter().zip(*pieces).map(|(&prefix, piece)| self.next(prefix)[piece.index()]).sum::<f32>()
        };
        paths.iter().map(total).collect()
    }
}

impl Node {
    fn new(piece: Piece, position: usize, own: Vec<usize>) -> Self {
        Self { piece, position, own, children: Vec::new(), next: Vec::new() }
    }
}

impl Memory {
    /// Adds rows. They are turned by the positions of `placed`, if there are any.
    fn extend(&mut self, matrices: &[Linear], inputs: &Rows, placed: &[Node]) {
        self.keys.extend(heads(&matrices[1], inputs, placed));
        self.values.extend(matrices[2].apply(inputs));
    }

    /// Replaces each head of `query` by its mixture of the values of `rows`.
    #[inline(always)]
    fn attend(&self, query: &mut [f32], rows: &[usize], weights: &mut Vec<f32>) {
        let (keys, values) = (self.keys.as_chunks::<HEAD>().0, self.values.as_chunks::<HEAD>().0);
        let count = query.len() / HEAD;
        weights.resize(rows.len(), 0.0);
        for (head, query) in query.as_chunks_mut::<HEAD>().0.iter_mut().enumerate() {
            for (weight, row) in weights.iter_mut().zip(rows) {
                *weight = math::dot(query, &keys[row * count + head]) * ATTENTION_SCALE;
            }
            for weight in weights.iter_mut() {
                *weight = math::exp(*weight);
            }
            let (share, mut sum) = (1.0 / weights.iter().sum::<f32>(), [0.0; HEAD]);
            for (weight, row) in weights.iter().zip(rows) {
                math::add_scaled(&mut sum, weight * share, &values[row * count + head]);
            }
            *query = sum;
        }
    }
}

/// Queries or keys.
fn heads(matrix: &Linear, inputs: &Rows, placed: &[Node]) -> Vec<f32> {
    let mut heads = matrix.apply(inputs);
    let width = heads.len() / placed.len().max(1);
    vectorised(
        #[inline(always)]
        || {
            for (row, node) in placed.iter().enumerate() {
                math::rotate(&mut heads[row * width..][..width], node.position, 1.0);
            }
        },
    );
    math::normalise_each(&mut heads, HEAD);
    heads
}

/// Takes `nodes` through a stack of blocks, adding their keys and values to `memories`.
fn run(network: &Network, table: &Linear, blocks: &[Block], memories: &mut [Memory], nodes: &[Node]) -> Rows {
    let shape = network.model.shape;
    let mut stream = Vec::with_capacity(nodes.len() * shape.width);
    for node in nodes {
        stream.extend(table.weights_of(node.piece.index()).map(|weight| weight * EMBEDDING_SCALE));
    }
    let mut weights = Vec::new();
    for (block, memory) in blocks.iter().zip(memories) {
        let (matrices, inputs) = (&network.model.matrices[block.first..], Rows::normalised(&stream, shape.width));
        let outputs = if block.kind == BlockKind::FeedForward {
            let mut inner = matrices[0].apply(&inputs);
            math::squared_relu(&mut inner);
            matrices[1].apply(&Rows::new(&inner, shape.hidden))
        } else {
            let sees_source = block.kind == BlockKind::Source;
            if !sees_source {
                memory.extend(matrices, &inputs, nodes);
            }
            let all_rows: Vec<_> = (0..memory.keys.len() / shape.width).filter(|_| sees_source).collect();
            let mut mixed = heads(&matrices[0], &inputs, if sees_source { &[] } else { nodes });
            vectorised(
                #[inline(always)]
                || {
                    for (query, node) in mixed.chunks_exact_mut(shape.width).zip(nodes) {
                        memory.attend(query, if sees_source { &all_rows } else { &node.own }, &mut weights);
                    }
                },
            );
            matrices[3].apply(&Rows::new(&mixed, shape.width))
        };
        math::add(&mut stream, &outputs);
    }
    Rows::normalised(&stream, shape.width)
}
