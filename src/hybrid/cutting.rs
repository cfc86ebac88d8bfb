//! Cuts a long sentence into clauses of the length that the network was trained on.

use super::Sentence;
use super::clause::Clause;
use super::cues::Cues;
use crate::lexicon::Suggestion;
use crate::pack::Arrange;
use crate::text::{Pos, Token, TokenKind};

/// Shorter clauses lack the context to be translated.
const MIN_WORDS: usize = 6;

/// How well a sentence divides between two words.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Boundary {
    /// Inside a forced suggestion.
    Forbidden,
    Word,
    Pause,
    Clause,
}

/// Cuts at clause boundaries while more than `preferred` words are left, at any comma above twice that,
/// and anywhere above three times that. Time is linear in the length. There is at least one clause.
pub fn cut(sentence: Sentence, cues: &Cues, preferred: usize) -> Vec<Clause> {
    let tokens = sentence.tokens;
    let mut suggestions: Vec<_> = sentence
        .suggestions
        .iter()
        .filter(|found| !found.source.is_empty() && found.source.end <= tokens.len())
        .collect();
    suggestions.arrange_by_key(|suggestion| suggestion.source.start);
    let mut boundaries: Vec<_> = (0..tokens.len()).map(|at| boundary(tokens, at, cues)).collect();
    for suggestion in suggestions.iter().filter(|suggestion| suggestion.forced) {
        boundaries[suggestion.source.start + 1..suggestion.source.end].fill(Boundary::Forbidden);
        // A forced comma must stay as it is.
        boundaries.iter_mut().skip(suggestion.source.end).take(1).for_each(|after| *after = Boundary::Word.min(*after));
    }

    let (mut clauses, mut start) = (Vec::new(), 0);
    while start < tokens.len() || clauses.is_empty() {
        let end = start + first_length(&boundaries[start..], preferred);
        let continues = boundaries.get(end).is_some_and(|&boundary| boundary >= Boundary::Pause);
        let mut own = tokens[start..end].to_vec();
        if let Some(last) = own.last_mut().filter(|_| continues) {
            (last.form, last.lemma) = (cues.full_stop.to_owned(), cues.full_stop.to_owned());
        }
        let later = &suggestions[suggestions.partition_point(|suggestion| suggestion.source.start < start)..];
        let inside = later.iter().take_while(|found| found.source.start < end).filter(|found| found.source.end <= end);
        let local = |&found: &&Suggestion| Suggestion {
            source: found.source.start - start..found.source.end - start,
            ..found.clone()
        };
        clauses.push(Clause {
            start,
            tokens: own,
            suggestions: inside.map(local).collect(),
            continues,
            slots: Vec::new(),
            entries: Vec::new(),
        });
        start = end;
    }
    clauses
}

/// The length of the first clause, given the boundary before each word.
fn first_length(boundaries: &[Boundary], preferred: usize) -> usize {
    let mut len = boundaries.len().min(6 * preferred);
    loop {
        let least = match len.saturating_sub(1) / preferred {
            0 => return len,
            1 => Boundary::Clause,
            2 => Boundary::Pause,
            _ => Boundary::Word,
        };
        let places = (MIN_WORDS..=len.saturating_sub(MIN_WORDS)).filter(|&at| boundaries[at] >= least);
        match places.max_by_key(|&at| (boundaries[at], len - at.abs_diff(len / 2))) {
            Some(at) => len = at,
            None => {
                return (len..boundaries.len())
                    .find(|&at| boundaries[at] != Boundary::Forbidden)
                    .unwrap_or(boundaries.len());
            }
        }
    }
}

fn boundary(tokens: &[Token], at: usize, cues: &Cues) -> Boundary {
    let [.., word, mark] = &tokens[..at] else { return Boundary::Word };
    if mark.kind != TokenKind::Punctuation || ![",", "、", "，", ";", ":"].contains(&mark.form.as_str()) {
        return Boundary::Word;
    }
    let ends_predicate = cues.is_japanese && matches!(word.pos, Pos::Verb | Pos::Aux | Pos::Sconj);
    if ends_predicate || mark.form == ";" || cues.connectives.contains(&tokens[at].form.as_str()) {
        Boundary::Clause
    } else {
        Boundary::Pause
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lexicon::Origin;
    use crate::text::Span;

    fn lengths(text: &str, suggestions: &[Suggestion]) -> Vec<usize> {
        let token = |form: &str| {
            let kind = if form == "," { TokenKind::Punctuation } else { TokenKind::Word };
            Token { kind, ..Token::plain(form, Span::default()) }
        };
        let tokens: Vec<_> = text.split_whitespace().map(token).collect();
        let clauses = cut(Sentence { tokens: &tokens, suggestions, proposals: &[] }, Cues::of("en"), 12);
        clauses.iter().map(|clause| clause.tokens.len()).collect()
    }

    #[test]
    fn a_connective_is_a_better_place_than_a_bare_comma() {
        assert_eq!(lengths("a a a a a a , but b b , c c c c c c", &[]), [7, 10]);
        assert_eq!(lengths("a a a a a a , b b b , c c c c c c", &[]), [17]);
        assert_eq!(lengths("", &[]), [0]);
    }

    #[test]
    fn endless_text_is_cut_but_never_inside_a_forced_span() {
        let text = "a ".repeat(1000);
        assert!(lengths(&text, &[]).iter().all(|&len| len <= 36));
        let forced =
            Suggestion { source: 3..500, words: Vec::new(), origin: Origin::Glossary, forced: true, log_prob: 0.0 };
        assert!(lengths(&text, &[forced])[0] >= 500);
    }
}
