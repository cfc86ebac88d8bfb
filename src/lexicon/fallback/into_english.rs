//! English for Japanese words and compounds.

use std::ops::Range;

use super::{LONGEST_ENTRY, Predicate, Proposal, guess};
use crate::lexicon::script::{form_at, has_japanese, is_all, is_hiragana, is_katakana, joined, joined_lemma};
use crate::lexicon::{Dictionary, EnglishForm, Gloss, Origin, WordClass, inflect_english};
use crate::pack::Arrange;
use crate::text::{Pos, Token, TokenKind};

const MOST_GLOSSES: usize = 4;

pub(in crate::lexicon) fn into_english(
    dictionary: Option<&Dictionary>,
    tokens: &[Token],
    known: &[bool],
) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for (start, token) in tokens.iter().enumerate() {
        if let Some(dictionary) = dictionary {
            for end in start + 1..=tokens.len().min(start + LONGEST_ENTRY) {
                let span = &tokens[start..end];
                if span[end - start - 1].kind != TokenKind::Word
                    || end > start + 1 && !dictionary.continues(&joined(&span[..span.len() - 1]))
                {
                    break;
                }
                if known[start..end].contains(&false) || is_compound(span) {
                    proposals.extend(look_up(dictionary, tokens, start..end));
                }
            }
        }
        let is_covered = proposals.iter().rev().any(|proposal| proposal.source == (start..start + 1));
        if !known[start] && !is_covered && token.kind == TokenKind::Word && has_japanese(&token.form) {
            let (origin, texts) = guess::english(dictionary, token);
            proposals.extend(Proposal::each(start..start + 1, origin, texts));
        }
        proposals
            .extend(full_name(dictionary, tokens, start).filter(|name| known[name.source.clone()].contains(&false)));
    }
    proposals
}

/// Whether known words may mean something else together. Idioms with particles are the models' business.
fn is_compound(tokens: &[Token]) -> bool {
    let is_content = |token: &Token| {
        matches!(token.pos, Pos::Noun | Pos::Propn | Pos::Adj | Pos::Verb | Pos::Num | Pos::X)
            && !is_all(&token.form, is_hiragana)
    };
    tokens.len() > 1 && tokens.iter().all(is_content)
}

fn look_up(dictionary: &Dictionary, tokens: &[Token], source: Range<usize>) -> Vec<Proposal> {
    let (span, end) = (&tokens[source.clone()], source.end);
    let last = &span[span.len() - 1];
    let takes_suru = last.pos != Pos::Verb && tokens.get(end).is_some_and(|next| next.lemma == "する");
    let mut glosses = glosses(dictionary, span);
    if !takes_suru && last.pos != Pos::Verb {
        glosses.iter_mut().filter(|gloss| gloss.class == WordClass::SuruVerb).for_each(|gloss| gloss.weight *= 0.3);
    }
    for gloss in &mut glosses {
        gloss.weight *= agreement(gloss.class, if takes_suru { Pos::Verb } else { last.pos });
    }
    glosses.best_first(|found| found.weight);

    let mut proposals = Vec::new();
    for gloss in glosses.iter().take(MOST_GLOSSES) {
        let mut add = |end: usize, texts: Vec<(String, f32)>| {
            let texts = texts.into_iter().map(|(text, weight)| (text, weight * gloss.weight));
            proposals.extend(Proposal::each(source.start..end, Origin::Dictionary, texts));
        };
        let form = |form, weight| (inflect_english(gloss.text, form), weight);
        match gloss.class.pos() {
            Pos::Verb => {
                add(end, Predicate::default().english(gloss.text));
                let verb_end = end + usize::from(takes_suru);
                let predicate = Predicate::read(&tokens[verb_end..]);
                if verb_end + predicate.length > end {
                    add(verb_end + predicate.length, predicate.english(gloss.text));
                }
            }
            Pos::Noun => add(end, vec![form(EnglishForm::Base, 1.0), form(EnglishForm::Plural, 0.5)]),
            Pos::Adj => {
                let is_adverb = gloss.class == WordClass::IAdjective && last.form.ends_with('く');
                add(
                    end,
                    [form(EnglishForm::Base, 1.0)]
                        .into_iter()
                        .chain(is_adverb.then(|| form(EnglishForm::Adverb, 1.0)))
                        .collect(),
                );
                match form_at(tokens, end) {
                    "な" | "の" => add(end + 1, vec![form(EnglishForm::Base, 1.0)]),
                    "に" if !gloss.text.contains(' ') => {
                        add(end + 1, vec![form(EnglishForm::Adverb, 1.0), form(EnglishForm::Base, 0.5)])
                    }
                    _ => {}
                }
            }
            _ => add(end, vec![form(EnglishForm::Base, 1.0)]),
        }
    }
    proposals
}

/// By lemma, as written, or as the verb that a potential form such as 書ける comes from.
fn glosses<'a>(dictionary: &'a Dictionary, tokens: &[Token]) -> Vec<Gloss<'a>> {
    const POTENTIALS: [(&str, &str); 9] = [
        ("える", "う"),
        ("ける", "く"),
        ("げる", "ぐ"),
        ("せる", "す"),
        ("てる", "つ"),
        ("ねる", "ぬ"),
        ("べる", "ぶ"),
        ("める", "む"),
        ("れる", "る"),
    ];
    let lemma = joined_lemma(tokens);
    let plain = POTENTIALS.iter().find_map(|(from, to)| Some([lemma.strip_suffix(from)?, to].concat()));
    let keys = [lemma.clone(), joined(tokens)].into_iter().chain(plain.filter(|_| tokens.len() == 1));
    let mut glosses = keys.map(|key| dictionary.english(&key)).find(|glosses| !glosses.is_empty()).unwrap_or_default();
    // A character's meaning explains neither the kana that it is read as, nor a name.
    let is_literal = !is_all(&lemma, is_hiragana) && (tokens[0].pos != Pos::Propn || tokens[0].reading.is_empty());
    glosses.retain(|gloss| gloss.class != WordClass::Kanji || is_literal);
    glosses
}

fn agreement(class: WordClass, pos: Pos) -> f32 {
    match (class.pos(), pos) {
        (found, wanted) if found == wanted => 1.0,
        (Pos::Verb, _) | (_, Pos::Verb) => 0.15,
        (_, Pos::Propn | Pos::X) | (Pos::Adj, Pos::Noun) | (Pos::Noun, Pos::Adj) => 0.7,
        _ => 0.4,
    }
}

/// A foreign name whose parts are joined by ・, which English does not write.
fn full_name(dictionary: Option<&Dictionary>, tokens: &[Token], start: usize) -> Option<Proposal> {
    let is_part = |at: usize| is_all(form_at(tokens, at), is_katakana);
    let is_joined = |at: usize| is_part(at) && matches!(form_at(tokens, at + 1), "・" | "=") && is_part(at + 2);
    (is_joined(start) && !(start >= 2 && is_joined(start - 2))).then_some(())?;
    let last = (start..).step_by(2).take(LONGEST_ENTRY).find(|&at| !is_joined(at))?;
    let parts: Vec<_> =
        tokens[start..=last].iter().step_by(2).map(|part| guess::name(dictionary, &part.form)).collect();
    Some(Proposal { source: start..last + 1, text: parts.join(" "), origin: Origin::Transliteration, weight: 1.0 })
}
