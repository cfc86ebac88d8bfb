//! Cuts a long sentence into pieces, so that time is linear in its length, and joins their translations.

use std::ops::Range;

use super::Candidate;
use crate::lexicon::Suggestion;
use crate::pack::Arrange;
use crate::reorder::Pattern;
use crate::text::{Pos, Token, TokenKind};

/// The suggestions that lie in the sentence, by start, less forced ones that clash with an earlier one.
pub(super) fn usable(suggestions: &[Suggestion], len: usize) -> Vec<&Suggestion> {
    let mut forced_span = vec![None; len];
    let mut kept = Vec::with_capacity(suggestions.len());
    for suggestion in
        suggestions.iter().filter(|suggestion| !suggestion.source.is_empty() && suggestion.source.end <= len)
    {
        let source = &suggestion.source;
        if suggestion.forced {
            if forced_span[source.clone()].iter().flatten().any(|&other| other != source) {
                continue;
            }
            forced_span[source.clone()].fill(Some(source));
        }
        kept.push(suggestion);
    }
    kept.arrange_by_key(|suggestion| suggestion.source.start);
    kept
}

/// Pieces of at most `max_words`, cut after punctuation where possible. Only a forced span can be longer.
pub(super) fn cut(tokens: &[Token], suggestions: &[&Suggestion], max_words: usize) -> Vec<Range<usize>> {
    let mut can_cut = vec![true; tokens.len() + 1];
    for suggestion in suggestions.iter().filter(|suggestion| suggestion.forced) {
        can_cut[suggestion.source.start + 1..suggestion.source.end].fill(false);
    }
    let mut pieces = Vec::new();
    let mut start = 0;
    while tokens.len() - start > max_words {
        let ideal = start + (tokens.len() - start).min(max_words * 3 / 2) / 2;
        let merit = |&end: &usize| {
            break_strength(&tokens[end - 1], &tokens[end]) * max_words as isize / 8 - end.abs_diff(ideal) as isize
        };
        let within = (start + 1..=start + max_words).filter(|&end| can_cut[end]).max_by_key(merit);
        let end = within.or_else(|| (start + 1..=tokens.len()).find(|&end| can_cut[end])).unwrap_or(tokens.len());
        pieces.push(start..end);
        start = end;
    }
    pieces.extend((start < tokens.len()).then_some(start..tokens.len()));
    pieces
}

fn break_strength(before: &Token, after: &Token) -> isize {
    let is_pause =
        before.kind == TokenKind::Punctuation && before.form.ends_with([',', ';', ':', '.', '、', '。', '，', '；']);
    match (is_pause, after.kind == TokenKind::Punctuation) {
        (_, true) => -4,
        (true, _) => 5,
        _ => isize::from([before.pos, after.pos].iter().any(|pos| matches!(pos, Pos::Sconj | Pos::Cconj))),
    }
}

/// The `count` best joins of the pieces' n-best lists that depart from the best in one piece.
pub(super) fn join(mut lists: Vec<(usize, Vec<Candidate>)>, count: usize) -> Vec<Candidate> {
    if let [(0, _)] = lists[..] {
        return lists.swap_remove(0).1;
    }
    let mut departures: Vec<(f32, usize, usize)> = (lists.iter().enumerate())
        .flat_map(|(piece, (_, list))| (1..list.len()).map(move |rank| (list[0].score - list[rank].score, piece, rank)))
        .collect();
    departures.arrange_by(|a, b| a.0.total_cmp(&b.0));
    let joined = |(_, changed, rank): (f32, usize, usize)| {
        concatenate(
            lists
                .iter()
                .enumerate()
                .map(|(piece, (start, list))| (*start, &list[if piece == changed { rank } else { 0 }])),
        )
    };
    [(0.0, 0, 0)].into_iter().chain(departures).take(count).map(joined).collect()
}

fn concatenate<'a>(pieces: impl Iterator<Item = (usize, &'a Candidate)>) -> Candidate {
    let (mut whole, mut links) = (Candidate::default(), Vec::new());
    for (start, piece) in pieces {
        let written = whole.words.len();
        links.extend(piece.links.pairs().map(|(source, target)| (start + source, written + target)));
        for mut phrase in piece.phrases.iter().cloned() {
            phrase.source = start + phrase.source.start..start + phrase.source.end;
            phrase.target = written + phrase.target.start..written + phrase.target.end;
            let pattern = Pattern::between(whole.phrases.last().map_or(&(0..0), |last| &last.source), &phrase.source);
            if pattern != phrase.pattern {
                (phrase.pattern, phrase.pattern_probability) = (pattern, None);
            }
            whole.phrases.push(phrase);
        }
        whole.words.extend_from_slice(&piece.words);
        whole.values.resize(piece.values.len(), 0.0);
        whole.values.iter_mut().zip(&piece.values).for_each(|(sum, value)| *sum += value);
        whole.score += piece.score;
    }
    Candidate { links: links.into_iter().collect(), ..whole }
}
