//! Sentence pairs as training examples, varied towards what people type and what the hybrid sends.

use fastrand::Rng;
use wana_kana::ConvertJapanese;

use super::anchors;
use super::network::Example;
use crate::neural::math::MAX_POSITIONS;
use crate::neural::subwords::{Piece, Subwords};
use crate::text::{Bitext, Corpus, Pos, Token, TokenKind};

/// Two sentences of this length still fit the network when joined.
const MAX_PIECES: usize = MAX_POSITIONS / 2 - 1;
const SLOT_CHANCE: f32 = 0.14;
/// Words that take several pieces are the kind that slots stand for in use.
const RARE_SLOT_CHANCE: f32 = 0.25;
const UNPUNCTUATED_CHANCE: f32 = 0.1;
const BY_SOUND_CHANCE: f32 = 0.08;

/// A tokenized sentence in each of the two languages.
pub type TokenPair = [Vec<Token>; 2];

struct Word {
    pieces: Box<[Piece]>,
    /// In lower case, or spelt as it is read.
    casual: Box<[Piece]>,
    kind: TokenKind,
}

/// A sentence pair that is ready to be varied.
pub struct Pair {
    sides: [Vec<Word>; 2],
    /// Positions of words that a slot may replace on both sides.
    anchors: Vec<[usize; 2]>,
}

/// Cuts `pairs` into pieces, leaving out those that are empty or too long.
pub fn prepare(pairs: &[TokenPair], subwords: &[Subwords; 2]) -> Vec<Pair> {
    let fits = |pair: &&TokenPair| pair.iter().all(|tokens| (1..=MAX_PIECES).contains(&tokens.len()));
    let pairs: Vec<_> = pairs.iter().filter(fits).collect();
    let corpus = |side: usize| Corpus::new(pairs.iter().map(|pair| pair[side].iter().map(|token| &token.form)));
    let anchors = anchors::find(&Bitext { source: corpus(0), target: corpus(1) });
    let is_nominal = |token: &Token| {
        token.kind != TokenKind::Punctuation && matches!(token.pos, Pos::Noun | Pos::Propn | Pos::Num | Pos::X)
    };
    let prepare = |(pair, mut anchors): (&TokenPair, Vec<[usize; 2]>)| {
        anchors.retain(|anchor| (0..2).all(|side| is_nominal(&pair[side][anchor[side]])));
        let sides = [0, 1].map(|side| pair[side].iter().map(|token| Word::new(token, &subwords[side])).collect());
        Pair { sides, anchors }
    };
    let is_short = |words: &Vec<Word>| {
        words.iter().map(|word| word.pieces.len().max(word.casual.len())).sum::<usize>() <= MAX_PIECES
    };
    pairs.into_iter().zip(anchors).map(prepare).filter(|pair| pair.sides.iter().all(is_short)).collect()
}

/// Like [`prepare`] for dictionary pairs, which teach nothing once hidden or if they cannot be spelt.
pub fn prepare_terms(terms: &[TokenPair], subwords: &[Subwords; 2]) -> Vec<Pair> {
    let is_spelt = |pair: &Pair| pair.sides.iter().flatten().all(|word| !word.pieces.contains(&Piece::UNKNOWN));
    prepare(terms, subwords).into_iter().filter(is_spelt).map(|pair| Pair { anchors: Vec::new(), ..pair }).collect()
}

impl Word {
    fn new(token: &Token, subwords: &Subwords) -> Self {
        let encode = |word: &str| {
            let mut pieces = Vec::new();
            subwords.encode(word, &mut pieces);
            pieces.into_boxed_slice()
        };
        let is_read = token.kind == TokenKind::Word && !token.reading.is_empty() && token.reading != token.form;
        let casual = if is_read { token.reading.to_hiragana() } else { token.form.to_lowercase() };
        Self { pieces: encode(&token.form), casual: encode(&casual), kind: token.kind }
    }
}

impl Pair {
    /// The pair as it stands, translating out of language `from`.
    pub fn plain(&self, from: usize) -> Example {
        let pieces = |side: usize| self.sides[side].iter().flat_map(|word| word.pieces.iter().copied());
        [from, 1 - from].map(|side| pieces(side).chain([Piece::BOUNDARY]).collect())
    }

    /// The pair with, by chance, slots on both sides and a careless source.
    pub fn varied(&self, from: usize, random: &mut Rng) -> Example {
        let mut words =
            self.sides.each_ref().map(|words| words.iter().map(|word| word.pieces.to_vec()).collect::<Vec<_>>());
        let unpunctuated = random.f32() < UNPUNCTUATED_CHANCE;
        let casual_share = if random.f32() < BY_SOUND_CHANCE { [0.4, 1.0][usize::from(random.bool())] } else { 0.0 };
        let keeps_commas = random.bool();
        for (at, word) in self.sides[from].iter().enumerate() {
            let is_last = at + 1 == self.sides[from].len();
            if word.kind == TokenKind::Punctuation && unpunctuated && at > 0 && (is_last || !keeps_commas) {
                words[from][at].clear();
            } else if random.f32() < casual_share {
                words[from][at] = word.casual.to_vec();
            }
        }
        self.hide_anchors(from, &mut words, random);
        [from, 1 - from].map(|side| words[side].iter().flatten().copied().chain([Piece::BOUNDARY]).collect())
    }

    fn hide_anchors(&self, from: usize, words: &mut [Vec<Vec<Piece>>; 2], random: &mut Rng) {
        let mut free = [false, true].map(|for_numbers| Piece::slots(for_numbers).collect::<Vec<_>>());
        let hides_many = random.f32() < SLOT_CHANCE;
        let mut previous = None;
        for &anchor in &self.anchors {
            let word = &self.sides[from][anchor[from]];
            let is_number = word.kind == TokenKind::Number;
            let is_rare = is_number || word.pieces.len() > 2 || word.pieces.contains(&Piece::UNKNOWN);
            let free = &mut free[usize::from(is_number)];
            let chance = if hides_many { 0.7 } else { f32::from(is_rare) * RARE_SLOT_CHANCE };
            if random.f32() >= chance || free.is_empty() {
                continue;
            }
            // Neighbours on both sides often share a slot, as the words of a name or a term do.
            let continues = !is_number && previous == Some(anchor.map(|at| at.wrapping_sub(1))) && random.bool();
            let slot =
                if continues { Vec::new() } else { vec![free.swap_remove(random.u32(..free.len() as u32) as usize)] };
            (0..2).for_each(|side| words[side][anchor[side]].clone_from(&slot));
            previous = (!is_number).then_some(anchor);
        }
    }
}

/// Appends `next` to `example`, which teaches the network lengths that the corpus lacks.
pub fn join(example: &mut Example, next: Example) {
    for (pieces, next) in example.iter_mut().zip(next) {
        pieces.pop();
        pieces.extend(next);
    }
}

/// All `rows` pieces of one side's embedding table, commonest first.
pub fn rank_pieces(pairs: &[Pair], side: usize, rows: usize) -> Vec<Piece> {
    let mut counts = vec![0_usize; rows];
    counts[..Piece::RESERVED].fill(pairs.len());
    pairs
        .iter()
        .flat_map(|pair| &pair.sides[side])
        .flat_map(|word| &word.pieces)
        .for_each(|piece| counts[piece.index()] += 1);
    let mut ranking: Vec<_> = (0..rows as u16).map(Piece).collect();
    ranking.sort_by_key(|piece| std::cmp::Reverse(counts[piece.index()]));
    ranking
}
