//! Scores a parser against a treebank.

use super::{GoldSentence, Parser, Tree};
use crate::text::{Language, Span, Token};

/// One measure of a parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Accuracy {
    /// What was counted.
    pub name: &'static str,
    /// How many were right.
    pub correct: usize,
    /// How many there were.
    pub total: usize,
}

impl Accuracy {
    /// The share that was right, from 0 to 100.
    pub fn percent(self) -> f64 {
        100.0 * self.correct as f64 / self.total.max(1) as f64
    }
}

#[derive(Default)]
struct Tally(Vec<Accuracy>);

impl Tally {
    fn count(&mut self, name: &'static str, is_correct: bool) {
        let index = self.0.iter().position(|measure| measure.name == name).unwrap_or_else(|| {
            self.0.push(Accuracy { name, correct: 0, total: 0 });
            self.0.len() - 1
        });
        self.0[index].correct += usize::from(is_correct);
        self.0[index].total += 1;
    }
}

impl Parser {
    /// Measures the parser, with predicted tags. A treebank of bunsetsu is analysed from raw text;
    /// any other keeps its own words, and its punctuation counts.
    pub fn evaluate(&self, treebank: &[GoldSentence], language: &dyn Language) -> Vec<Accuracy> {
        let mut tally = Tally::default();
        for gold in treebank {
            if gold.tree.chunk_starts.is_empty() {
                self.score_words(gold, &mut tally);
            } else {
                let mut tokens = language.tokenize(&gold.text());
                let tree = self.parse(&mut tokens);
                score_chunks(&chunk_arcs(&gold.tokens, &gold.tree), &chunk_arcs(&tokens, &tree), &tokens, &mut tally);
            }
        }
        tally.0
    }

    fn score_words(&self, gold: &GoldSentence, tally: &mut Tally) {
        let mut tokens: Vec<Token> = gold.tokens.iter().map(|token| Token::plain(&token.form, token.span)).collect();
        let tree = self.parse(&mut tokens);
        for (word, (token, truth)) in tokens.iter().zip(&gold.tokens).enumerate() {
            let is_attached = tree.head(word) == gold.tree.head(word);
            tally.count("UAS", is_attached);
            tally.count("LAS", is_attached && tree.relation(word) == gold.tree.relation(word));
            tally.count("universal tags", token.pos == truth.pos);
            if !truth.tag.is_empty() {
                tally.count("Penn tags", token.tag == truth.tag);
            }
            if !truth.lemma.is_empty() {
                tally.count("lemmas, ignoring case", token.lemma.to_lowercase() == truth.lemma.to_lowercase());
            }
        }
    }
}

/// A bunsetsu and its head.
type Arc = (Span, Option<Span>);

fn chunk_arcs(tokens: &[Token], tree: &Tree) -> Vec<Arc> {
    let starts = &tree.chunk_starts;
    let words = |chunk: usize| starts[chunk]..starts.get(chunk + 1).copied().unwrap_or(tokens.len());
    let span = |chunk: usize| Span::new(tokens[starts[chunk]].span.start, tokens[words(chunk).end - 1].span.end);
    let arc = |chunk: usize| {
        let head = words(chunk).filter_map(|word| tree.head(word)).find(|head| !words(chunk).contains(head));
        (span(chunk), head.map(|head| span(starts.partition_point(|&start| start <= head) - 1)))
    };
    (0..starts.len()).map(arc).collect()
}

/// Joins the bunsetsu that meet inside one of our words: the treebank cuts について in two, and IPADIC does not.
fn joined_within_words(arcs: &[Arc], tokens: &[Token]) -> Vec<Arc> {
    let is_inside_word =
        |offset: usize| tokens.iter().any(|token| token.span.start < offset && offset < token.span.end);
    let runs = arcs.chunk_by(|_, next| is_inside_word(next.0.start));
    let joined: Vec<Arc> =
        runs.map(|run| (Span::new(run[0].0.start, run[run.len() - 1].0.end), run[run.len() - 1].1)).collect();
    let around = |head: Span| joined.iter().map(|arc| arc.0).find(|chunk| chunk.end >= head.end);
    joined.iter().map(|&(chunk, head)| (chunk, head.and_then(around))).collect()
}

/// An arc is right only if both its bunsetsu start and end at the right characters. A sentence's last has no arc.
fn score_chunks(truth: &[Arc], found: &[Arc], tokens: &[Token], tally: &mut Tally) {
    let joined = joined_within_words(truth, tokens);
    for arc in &joined {
        if arc.1.is_some() {
            tally.count("attachment", found.contains(arc));
        }
        tally.count("bunsetsu recall", found.iter().any(|other| other.0 == arc.0));
    }
    for arc in found {
        tally.count("bunsetsu precision", joined.iter().any(|other| other.0 == arc.0));
    }
    for arc in truth.iter().filter(|arc| arc.1.is_some()) {
        tally.count("attachment, with boundaries inside our words counted as errors", found.contains(arc));
    }
}
