//! The front of the example engine: tokens and suggestions in, candidates out.

use std::ops::Range;
use std::sync::Arc;

use super::analysis::{Analyser, Grammar};
use super::search::{Search, Values};
use super::{Candidate, ExampleBase, Options};
use crate::lexicon::{Lexicon, Origin, Suggestion};
use crate::lm::LanguageModel;
use crate::pack::{Arrange, PackError, Store};
use crate::text::{Language, Pos, Span, Token, TokenKind, load_language};

/// A longer input is cut into stretches. With the unsaid words, a stretch has at most 64 nodes.
const MAX_TOKENS: usize = 56;

/// Translates between Japanese and English by combining pieces of real sentences.
#[derive(Clone)]
pub struct ExampleEngine {
    pub(super) source: Analyser,
    pub(super) target: Arc<dyn Language>,
    pub(super) base: Arc<ExampleBase>,
    pub(super) lexicon: Lexicon,
    pub(super) model: Option<Arc<LanguageModel>>,
}

impl ExampleEngine {
    /// `None` unless the languages are Japanese and English and the store has the example base and the
    /// source's parser. The dictionary and the language model are used if they are there.
    pub fn load(from: &str, to: &str, store: &Store) -> Result<Option<Self>, PackError> {
        let is_possible = Grammar::of(from).is_some() && store.contains(&crate::syntax::Parser::part_name(from));
        match is_possible.then(|| store.shared_optional(ExampleBase::PART)).transpose()?.flatten() {
            Some(base) => Self::with_base(from, to, store, base),
            None => Ok(None),
        }
    }

    /// Like [`ExampleEngine::load`], with these examples in place of the store's.
    pub fn with_base(from: &str, to: &str, store: &Store, base: Arc<ExampleBase>) -> Result<Option<Self>, PackError> {
        let Some(grammar) = Grammar::of(from).filter(|grammar| grammar.other().code() == to) else { return Ok(None) };
        let Some(source) = Analyser::load(grammar, store)? else { return Ok(None) };
        let (target, lexicon) = (load_language(to, store)?, Lexicon::load(from, to, store)?);
        Ok(Some(Self {
            source,
            target,
            base,
            lexicon,
            model: store.shared_optional(&LanguageModel::part_name(from, to))?,
        }))
    }

    /// The tuned weight of each of [`FEATURES`](super::FEATURES).
    pub fn weights(&self) -> Vec<f32> {
        Values::weights(self.source.grammar).0.to_vec()
    }

    pub(super) fn weights_for(&self, options: &Options) -> Values {
        let mut weights = Values::weights(self.source.grammar);
        weights.0.iter_mut().zip(options.weights).for_each(|(weight, &given)| *weight = given);
        weights
    }

    /// The best translations of a sentence, best first; at least one. Forced suggestions are obeyed, and
    /// a word that nothing translates is copied. Takes time linear in the sentence's length.
    pub fn translate(&self, tokens: &[Token], suggestions: &[Suggestion], options: &Options) -> Vec<Candidate> {
        let mut suggestions: Vec<&Suggestion> =
            suggestions.iter().filter(|found| !found.source.is_empty() && found.source.end <= tokens.len()).collect();
        suggestions.arrange_by_key(|suggestion| suggestion.source.start);
        let (units, runs) = collapse(tokens, &suggestions);
        let translate = |stretch: Range<usize>| {
            let runs = &runs[stretch.clone()];
            let mut candidates = self.translate_stretch(units[stretch].to_vec(), &within(&suggestions, runs), options);
            candidates.iter_mut().for_each(|candidate| candidate.spread(runs));
            candidates
        };
        let mut lists: Vec<Vec<Candidate>> = stretches(&units).into_iter().map(translate).collect();
        if lists.len() == 1 {
            return lists.swap_remove(0);
        }
        let count = lists.iter().map(Vec::len).max().unwrap_or(1);
        let at_rank =
            |rank: usize| Candidate::joined(lists.iter().filter_map(|list| list.get(rank).or(list.last()).cloned()));
        (0..count).map(at_rank).collect()
    }

    fn translate_stretch(
        &self,
        mut tokens: Vec<Token>,
        suggestions: &[Suggestion],
        options: &Options,
    ) -> Vec<Candidate> {
        let analysis = self.source.analyse(&mut tokens, options.methods.pronouns);
        Search::new(self, options, &tokens, suggestions, &analysis).map(Search::run).unwrap_or_default()
    }
}

/// Makes the tokens of each forced suggestion one protected token. Also gives the tokens behind each new one.
fn collapse(tokens: &[Token], by_start: &[&Suggestion]) -> (Vec<Token>, Vec<Range<usize>>) {
    let (mut units, mut runs) = (Vec::new(), Vec::<Range<usize>>::new());
    let mut forced = by_start.iter().filter(|suggestion| suggestion.forced).peekable();
    while let Some(start) = Some(runs.last().map_or(0, |run| run.end)).filter(|&start| start < tokens.len()) {
        while forced.next_if(|suggestion| suggestion.source.start < start).is_some() {}
        let Some(suggestion) = forced.next_if(|suggestion| suggestion.source.start == start) else {
            units.push(tokens[start].clone());
            runs.push(start..start + 1);
            continue;
        };
        // The parsers see a number or a name.
        let (form, pos) = if suggestion.origin == Origin::Number { ("20", Pos::Num) } else { ("Name", Pos::Propn) };
        let span = Span::new(tokens[start].span.start, tokens[suggestion.source.end - 1].span.end);
        units.push(Token { kind: TokenKind::Protected, pos, ..Token::plain(form, span) });
        runs.push(suggestion.source.clone());
    }
    (units, runs)
}

/// The suggestions that start and end at the edges of `runs`, counted in runs.
fn within(by_start: &[&Suggestion], runs: &[Range<usize>]) -> Vec<Suggestion> {
    let (Some(first), Some(last)) = (runs.first(), runs.last()) else { return Vec::new() };
    let from = by_start.partition_point(|suggestion| suggestion.source.start < first.start);
    let renumbered = |suggestion: &&Suggestion| {
        let start = runs.binary_search_by_key(&suggestion.source.start, |run| run.start).ok()?;
        let end = runs.binary_search_by_key(&suggestion.source.end, |run| run.end).ok()? + 1;
        Some(Suggestion { source: start..end, ..(*suggestion).clone() })
    };
    by_start[from..].iter().take_while(|suggestion| suggestion.source.start < last.end).filter_map(renumbered).collect()
}

/// Cuts a long input after punctuation, or else before a content word.
fn stretches(tokens: &[Token]) -> Vec<Range<usize>> {
    let (mut stretches, mut start) = (Vec::new(), 0);
    while start + MAX_TOKENS < tokens.len() {
        let cuts = || (start + MAX_TOKENS / 4..=start + MAX_TOKENS).rev();
        let after_mark = cuts()
            .find(|&cut| tokens[cut - 1].kind == TokenKind::Punctuation && tokens[cut].kind != TokenKind::Punctuation);
        let after_particle = || {
            cuts().find(|&cut| {
                matches!(tokens[cut - 1].pos, Pos::Adp | Pos::Sconj)
                    && matches!(tokens[cut].pos, Pos::Noun | Pos::Propn)
            })
        };
        let cut = after_mark.or_else(after_particle).unwrap_or(start + MAX_TOKENS);
        stretches.push(start..cut);
        start = cut;
    }
    stretches.extend((start < tokens.len()).then_some(start..tokens.len()));
    stretches
}
