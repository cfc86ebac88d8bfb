//! Aligns a remembered pair, leaving none of its content words out.

use std::ops::Range;
use std::sync::Arc;

use super::MOST_TOKENS;
use crate::align::{Aligner, Alignment};
use crate::lexicon::{Lexicon, correspondences};
use crate::pack::{Arrange, PackError, Store};
use crate::text::{Language, Pos, Token, TokenKind};

/// A sentence pair with its words and their links.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AlignedPair {
    /// The source sentence.
    pub source: String,
    /// Its translation.
    pub target: String,
    /// The words of `source`.
    pub source_tokens: Vec<Token>,
    /// The words of `target`.
    pub target_tokens: Vec<Token>,
    /// Which of them translate each other.
    pub links: Alignment,
}

#[derive(Clone)]
pub(super) struct PairAligner {
    pub source: Arc<dyn Language>,
    pub target: Arc<dyn Language>,
    aligner: Option<Aligner>,
    lexicon: Lexicon,
}

impl PairAligner {
    pub fn new(source: Arc<dyn Language>, target: Arc<dyn Language>) -> Self {
        Self { lexicon: Lexicon::new(source.clone(), target.clone(), None), source, target, aligner: None }
    }

    pub fn load(&mut self, store: &Store) -> Result<(), PackError> {
        self.aligner = Aligner::load(self.source.code(), self.target.code(), store)?;
        self.lexicon = Lexicon::load(self.source.code(), self.target.code(), store)?;
        Ok(())
    }

    /// Cut where the translator cuts its input.
    pub fn source_tokens(&self, source: &str) -> Vec<Token> {
        let mut tokens = self.source.tokenize(source);
        self.lexicon.respell(&mut tokens, |_| true);
        tokens
    }

    pub fn align(&self, source: &str, target: &str) -> AlignedPair {
        let (source_tokens, target_tokens) = (self.source_tokens(source), self.target.tokenize(target));
        let is_short = source_tokens.len().max(target_tokens.len()) <= 2 * MOST_TOKENS;
        let links = if is_short { self.links(&source_tokens, &target_tokens) } else { Vec::new() };
        let (source, target) = (source.to_owned(), target.to_owned());
        AlignedPair { source, target, source_tokens, target_tokens, links: links.into_iter().collect() }
    }

    fn links(&self, source: &[Token], target: &[Token]) -> Vec<(usize, usize)> {
        let mut links: Vec<_> =
            self.aligner.iter().flat_map(|aligner| aligner.align(source, target).pairs().collect::<Vec<_>>()).collect();
        let is_reversed = self.target.code() == "ja";
        let (japanese, english) = if is_reversed { (target, source) } else { (source, target) };
        let mut known = correspondences(self.lexicon.dictionary().map(Arc::as_ref), japanese, english);
        known.best_first(|found| found.score);
        for found in known {
            let (from, to) =
                if is_reversed { (found.english, found.japanese) } else { (found.japanese, found.english) };
            // A word that has a link can still take the free words beside it: 座禅 is "zazen meditation".
            let is_beside = |link: &(usize, usize)| link.1 + 1 == to.start || link.1 == to.end;
            let mut own = links.iter().filter(|link| from.contains(&link.0)).peekable();
            if (own.peek().is_none() || own.any(is_beside)) && links.iter().all(|link| !to.contains(&link.1)) {
                link_all(&mut links, from, to);
            }
        }
        link_leftovers(source, target, &mut links);
        links
    }
}

/// Whether a word carries meaning of its own. Where there are no tags, short words are taken to be grammar.
pub(super) fn is_content(token: &Token) -> bool {
    match (token.kind, token.pos) {
        (TokenKind::Punctuation, _) => false,
        (TokenKind::Word, Pos::X) => {
            token.form.len() > 3 || token.form.len() > 1 && token.form.starts_with(char::is_uppercase)
        }
        (TokenKind::Word, pos) => {
            matches!(pos, Pos::Noun | Pos::Propn | Pos::Verb | Pos::Adj | Pos::Adv | Pos::Num | Pos::Intj)
        }
        _ => true,
    }
}

fn link_all(links: &mut Vec<(usize, usize)>, source: Range<usize>, target: Range<usize>) {
    links.extend(source.flat_map(|from| target.clone().map(move |to| (from, to))));
}

/// The words that no model can link are often just what the user corrected. Each run of them in the
/// source takes the run in the target that is nearest to where its neighbours went.
fn link_leftovers(source: &[Token], target: &[Token], links: &mut Vec<(usize, usize)>) {
    let mut targets = unlinked_runs(target, &|at| links.iter().any(|link| link.1 == at));
    for run in unlinked_runs(source, &|at| links.iter().any(|link| link.0 == at)) {
        let nearest = links.iter().min_by_key(|link| link.0.abs_diff(run.start).min(link.0.abs_diff(run.end - 1)));
        let expected = nearest.map_or(0, |link| link.1);
        let Some(best) = (0..targets.len()).min_by_key(|&index| targets[index].start.abs_diff(expected)) else {
            return;
        };
        link_all(links, run, targets.remove(best));
    }
}

fn unlinked_runs(tokens: &[Token], is_linked: &dyn Fn(usize) -> bool) -> Vec<Range<usize>> {
    let free: Vec<_> = (0..tokens.len()).filter(|&at| is_content(&tokens[at]) && !is_linked(at)).collect();
    free.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len()).collect()
}

/// The target words linked to `source`, and those between them, unless one of those is linked elsewhere.
pub(super) fn counterpart(links: &Alignment, source: &Range<usize>) -> Option<Range<usize>> {
    let linked = links.pairs().filter(|link| source.contains(&link.0)).map(|link| link.1);
    let target = linked.clone().min()?..linked.max()? + 1;
    links.pairs().all(|link| source.contains(&link.0) || !target.contains(&link.1)).then_some(target)
}
