//! Fuzzy-match repair (Koehn and Senellart 2010): a remembered translation with its differing words replaced.
//!
//! Only nouns, names, adjectives and numbers are swapped, one run for another. Any other difference,
//! such as a negation, changes the sentence around it, so the pair is then used only phrase by phrase.

use std::ops::Range;

use super::pair::{counterpart, is_content};
use super::{AlignedPair, Match};
use crate::lexicon::{EnglishForm, english_lemmas, inflect_english};
use crate::pack::Arrange;
use crate::text::{Pos, Span, Token, TokenKind};

const LEAST_SIMILARITY: f32 = 0.55;
const MOST_GAPS: usize = 3;
const ARTICLES: [&str; 3] = ["a", "an", "the"];

impl Match<'_> {
    /// The remembered translation, adapted to the sentence that `draft` translates by taking the words
    /// that differ from the draft. `None` if the differences are not simple enough.
    pub fn patch(&self, draft: &AlignedPair) -> Option<String> {
        let pair = self.pair;
        let gaps = gaps(&draft.source_tokens, &pair.source_tokens);
        (self.similarity >= LEAST_SIMILARITY && gaps.len() <= MOST_GAPS).then_some(())?;
        let swap = |(ours, theirs)| Some((swappable(pair, theirs)?, swappable(draft, ours)?));
        let mut swaps = gaps.into_iter().map(swap).collect::<Option<Vec<_>>>()?;
        swaps.arrange_by_key(|(old, _)| old.start);

        let (mut text, mut done) = (String::new(), 0);
        for (old, new) in swaps {
            let (span, words) = replacement(pair, old, draft, new);
            text += pair.target.get(done..span.start)?;
            let mut letters = words.chars();
            if text.is_empty() && !pair.target.starts_with(char::is_lowercase) {
                text.extend(letters.next().into_iter().flat_map(char::to_uppercase));
            }
            text.extend(letters);
            done = span.end;
        }
        Some(text + &pair.target[done..])
    }
}

/// The positions of a longest common subsequence.
pub(super) fn common_words(ours: &[Token], theirs: &[Token]) -> Vec<(usize, usize)> {
    let mut longest = vec![vec![0_u16; theirs.len() + 1]; ours.len() + 1];
    for (at, our) in ours.iter().enumerate().rev() {
        for (their_at, their) in theirs.iter().enumerate().rev() {
            let skipping = longest[at + 1][their_at].max(longest[at][their_at + 1]);
            longest[at][their_at] = if our.form == their.form { longest[at + 1][their_at + 1] + 1 } else { skipping };
        }
    }
    let (mut common, mut at, mut their_at) = (Vec::new(), 0, 0);
    while longest[at][their_at] > 0 {
        if ours[at].form == theirs[their_at].form {
            common.push((at, their_at));
            (at, their_at) = (at + 1, their_at + 1);
        } else if longest[at + 1][their_at] == longest[at][their_at] {
            at += 1;
        } else {
            their_at += 1;
        }
    }
    common
}

/// The runs of words that the two sentences do not share. A last full stop makes no difference.
fn gaps(ours: &[Token], theirs: &[Token]) -> Vec<(Range<usize>, Range<usize>)> {
    let [ours, theirs] = [ours, theirs].map(|tokens| match tokens {
        [rest @ .., last] if matches!(last.form.as_str(), "." | "。") => rest,
        _ => tokens,
    });
    let (mut gaps, mut next) = (Vec::new(), (0, 0));
    for (at, their_at) in common_words(ours, theirs).into_iter().chain([(ours.len(), theirs.len())]) {
        gaps.extend(((at, their_at) != next).then_some((next.0..at, next.1..their_at)));
        next = (at + 1, their_at + 1);
    }
    gaps
}

/// The target words for `source`, without the grammar around them, if both can be swapped for others.
fn swappable(pair: &AlignedPair, source: Range<usize>) -> Option<Range<usize>> {
    let is_nominal = |token: &Token| match token.pos {
        Pos::Adj => token.form == token.lemma,
        Pos::X => !matches!(token.form.as_str(), "not" | "n't" | "no" | "never"),
        pos => matches!(pos, Pos::Noun | Pos::Propn | Pos::Num) || token.kind == TokenKind::Protected,
    };
    let is_grammar =
        |token: &Token| ARTICLES.contains(&token.form.as_str()) || token.pos != Pos::X && !is_content(token);
    let mut target = counterpart(&pair.links, &source)?;
    let words = &pair.target_tokens;
    target = target.clone().find(|&at| !is_grammar(&words[at]))?..target.rfind(|&at| !is_grammar(&words[at]))? + 1;
    pair.source_tokens[source].iter().chain(&words[target.clone()]).all(is_nominal).then_some(target)
}

fn span_of(tokens: &[Token]) -> Span {
    Span::new(tokens[0].span.start, tokens[tokens.len() - 1].span.end)
}

/// What to put where. An English noun keeps the old one's number, and takes the article that suits it.
fn replacement(pair: &AlignedPair, old: Range<usize>, draft: &AlignedPair, new: Range<usize>) -> (Span, String) {
    let (old_words, new_words) = (&pair.target_tokens[old.clone()], &draft.target_tokens[new.clone()]);
    let (mut span, first) = (span_of(old_words), &new_words[0]);
    let mut words = span_of(new_words).of(&draft.target).to_owned();
    if new.start == 0 && first.span.of(&draft.target).eq_ignore_ascii_case(&first.form) {
        words.replace_range(..first.form.len(), &first.form);
    }
    let is_common =
        |token: &Token| token.kind == TokenKind::Word && token.form.bytes().all(|byte| byte.is_ascii_lowercase());
    let is_plural = |token: &Token| english_lemmas(&token.form).iter().any(|lemma| lemma.1 == EnglishForm::Plural);
    let (old_head, new_head) = (&old_words[old.len() - 1], &new_words[new.len() - 1]);
    let is_counted = new.start > 0 && matches!(draft.target_tokens[new.start - 1].form.as_str(), "a" | "an");
    if is_common(old_head) && is_common(new_head) && is_plural(old_head) && is_counted {
        words = inflect_english(&words, EnglishForm::Plural);
    }
    let before = old.start.checked_sub(1).map(|at| &pair.target_tokens[at]);
    if let Some(article) = before.filter(|before| ARTICLES.contains(&before.form.as_str())) {
        let is_name = is_common(old_head) && new_words.len() == 1 && first.form.starts_with(char::is_uppercase);
        if is_name || article.form != "the" {
            let indefinite = if words.starts_with(['a', 'e', 'i', 'o']) { "an " } else { "a " };
            words.insert_str(0, if is_name || is_plural(new_head) { "" } else { indefinite });
            span.start = article.span.start;
        }
    }
    (span, words)
}
