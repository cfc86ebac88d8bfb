//! Trains the Japanese models. The treebanks cut words differently from our analyser, so their
//! sentences are analysed afresh and the annotation is carried over by character offsets.

use super::attach::{self, Chunk};
use super::{Japanese, chunker, words::Word};
use crate::syntax::linear::{Classifier, Features, Weights, best};
use crate::syntax::perceptron::{Perceptron, shuffled};
use crate::syntax::{GoldSentence, TreebankError};
use crate::text::{Language, Token};

const CHUNKER_EPOCHS: usize = 8;
const PARSER_EPOCHS: usize = 8;
const CHUNKER_MARGIN: i32 = 30;
const PARSER_MARGIN: i32 = 150;

struct Sentence<'a> {
    gold: &'a GoldSentence,
    tokens: Vec<Token>,
    words: Vec<Word>,
    /// Empty until the chunker has run, if the treebank has no bunsetsu.
    chunk_starts: Vec<usize>,
}

pub fn train(treebank: &[GoldSentence], language: &dyn Language) -> Result<Japanese, TreebankError> {
    let mut sentences: Vec<Sentence> = treebank.iter().map(|gold| Sentence::new(gold, language)).collect();
    sentences.retain(|sentence| !sentence.tokens.is_empty());
    if sentences.iter().all(|sentence| sentence.chunk_starts.is_empty()) {
        return Err(TreebankError::Lacks("bunsetsu, which only the KNP format marks"));
    }
    let chunker = train_chunker(&sentences);
    for sentence in sentences.iter_mut().filter(|sentence| sentence.chunk_starts.is_empty()) {
        sentence.chunk_starts = chunker::chunk_starts(&chunker, &sentence.words);
    }
    Ok(Japanese { chunker, parser: train_parser(&sentences) })
}

impl<'a> Sentence<'a> {
    fn new(gold: &'a GoldSentence, language: &dyn Language) -> Self {
        let tokens = language.tokenize(&gold.text());
        // A boundary that falls inside one of our words is lost.
        let word_at = |&start: &usize| {
            let offset = gold.tokens[start].span.start;
            if offset == 0 { Some(0) } else { tokens.binary_search_by_key(&offset, |token| token.span.start).ok() }
        };
        let mut chunk_starts: Vec<usize> = gold.tree.chunk_starts.iter().filter_map(word_at).collect();
        chunk_starts.dedup();
        Self { gold, words: tokens.iter().map(Word::new).collect(), tokens, chunk_starts }
    }

    /// Each chunk with its true head: the chunk that its last outgoing arc points into, if that is to the right.
    fn chunks(&self) -> (Vec<Chunk>, Vec<Option<usize>>) {
        let ranges = attach::ranges(&self.chunk_starts, self.words.len());
        let chunk_of = |word: usize| {
            let offset = self.gold.tokens[word].span.start;
            self.chunk_starts.partition_point(|&start| self.tokens[start].span.start <= offset).saturating_sub(1)
        };
        let mut heads = vec![None; ranges.len()];
        for (word, head) in self.gold.tree.heads.iter().enumerate() {
            if let Some(head) = head.map(chunk_of).filter(|&head| head > chunk_of(word)) {
                heads[chunk_of(word)] = Some(head);
            }
        }
        (ranges.into_iter().map(|range| Chunk::new(&self.words[range])).collect(), heads)
    }
}

fn train_chunker(sentences: &[Sentence]) -> Weights {
    let mut model = Perceptron::new(20);
    let mut features = Features::default();
    for sentence in shuffled(sentences, CHUNKER_EPOCHS).filter(|sentence| !sentence.chunk_starts.is_empty()) {
        for at in 1..sentence.words.len() {
            chunker::describe(&sentence.words, at, &mut features);
            let mut scores = model.scores::<2>(&features);
            model.learn(&features, &mut scores, sentence.chunk_starts.contains(&at).into(), CHUNKER_MARGIN);
        }
    }
    model.finish(100_000)
}

fn train_parser(sentences: &[Sentence]) -> Weights {
    let trees: Vec<_> = sentences.iter().map(Sentence::chunks).collect();
    let mut model = Perceptron::new(22);
    let mut features = Features::default();
    for (chunks, true_heads) in shuffled(&trees, PARSER_EPOCHS) {
        let mut heads = vec![None; chunks.len()];
        for at in (0..chunks.len() - 1).rev() {
            let candidates = attach::candidates(&heads, at);
            let truth = candidates.iter().position(|&candidate| Some(candidate) == true_heads[at]);
            if let Some(truth) = truth {
                let mut scores = attach::scores(&model, chunks, &heads, at, &candidates);
                scores[truth] -= PARSER_MARGIN;
                let rival = best(&scores);
                for (rank, change) in [(truth, 1), (rival, -1)].into_iter().filter(|_| rival != truth) {
                    attach::describe(chunks, &heads, at, &candidates, rank, &mut features);
                    model.update(&features, 0, change);
                }
                model.step();
            }
            heads[at] = Some(candidates[truth.unwrap_or(0)]);
        }
    }
    model.finish(400_000)
}
