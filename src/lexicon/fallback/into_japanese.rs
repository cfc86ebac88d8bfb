//! Japanese for English words and phrases.

use unicode_normalization::UnicodeNormalization;

use super::derive::derive;
use super::{LONGEST_ENTRY, Proposal, likely_spellings};
use crate::lexicon::script::{capitalised, is_all, is_katakana};
use crate::lexicon::{Dictionary, EnglishForm, JapaneseForm, Origin, WordClass, english_lemmas, inflect_japanese};
use crate::pack::Arrange;
use crate::text::{Pos, Token, TokenKind};

const MOST_GLOSSES: usize = 4;

pub(in crate::lexicon) fn into_japanese(dictionary: &Dictionary, tokens: &[Token], known: &[bool]) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for (start, token) in tokens.iter().enumerate().filter(|(_, token)| token.kind == TokenKind::Word) {
        let mut phrase = String::new();
        for (end, last) in (start + 1..).zip(&tokens[start..]).take(LONGEST_ENTRY) {
            if last.kind != TokenKind::Word && last.form != "-" {
                break;
            }
            phrase.extend((end > start + 1 && last.form != "-" && !phrase.ends_with('-')).then_some(' '));
            phrase += &last.form;
            // Known phrases that start or end in a short word are mostly grammar, which the models know better.
            let is_compound = end > start + 1 && token.form.len() > 3 && last.form.len() > 3;
            if known[start..end].contains(&false) || is_compound {
                proposals.extend(Proposal::each(start..end, Origin::Dictionary, look_up(dictionary, &phrase)));
            }
        }
        if !known[start] && !proposals.iter().rev().any(|proposal| proposal.source == (start..start + 1)) {
            let guesses = match derive(dictionary, &token.form) {
                derived if derived.is_empty() => (Origin::Transliteration, by_sound(dictionary, &token.form)),
                derived => (Origin::Dictionary, derived),
            };
            proposals.extend(Proposal::each(start..start + 1, guesses.0, guesses.1));
        }
        proposals.extend(full_name(dictionary, tokens, start));
    }
    proposals
}

fn look_up(dictionary: &Dictionary, phrase: &str) -> Vec<(String, f32)> {
    let lower = phrase.to_lowercase();
    let is_acronym = !phrase.contains(char::is_lowercase);
    let mut spellings = vec![(phrase.to_owned(), 1.0)];
    if lower == phrase {
        spellings.push((capitalised(phrase), 0.2));
    } else if !is_acronym {
        spellings.push((lower.clone(), 0.3));
    }
    if lower.contains('-') {
        spellings.extend([(lower.replace('-', " "), 0.5), (lower.replace('-', ""), 0.5)]);
    }
    let mut found = Vec::new();
    for (spelling, share) in spellings {
        for (lemma, form) in phrase_lemmas(&spelling) {
            let share = if form == EnglishForm::Base { share } else { 0.7 * share };
            let glosses = dictionary.japanese(&lemma).into_iter().filter(|gloss| fits(form, gloss.class));
            found.extend(glosses.map(|gloss| (gloss, form, share * gloss.weight)));
        }
    }
    found.best_first(|found| found.2);
    let mut texts = Vec::new();
    for (gloss, form, weight) in found.into_iter().take(MOST_GLOSSES) {
        texts.extend(
            japanese_forms(gloss.text, gloss.class, form).into_iter().map(|(text, share)| (text, share * weight)),
        );
    }
    if is_acronym && !texts.is_empty() {
        // Japanese writes acronyms as English does, and the dictionary's may stand for something else.
        texts = vec![(phrase.to_owned(), 1.0)];
    }
    texts
}

/// A noun phrase inflects at its end, and a verb phrase at its start.
fn phrase_lemmas(phrase: &str) -> Vec<(String, EnglishForm)> {
    let Some(((first, rest), (start, last))) = phrase.split_once(' ').zip(phrase.rsplit_once(' ')) else {
        return english_lemmas(phrase);
    };
    let is_nominal = |form: &EnglishForm| matches!(form, EnglishForm::Base | EnglishForm::Plural);
    let nouns = english_lemmas(last).into_iter().filter(|(_, form)| is_nominal(form));
    let verbs = english_lemmas(first).into_iter().filter(|(_, form)| !is_nominal(form));
    let nouns = nouns.map(|(lemma, form)| (format!("{start} {lemma}"), form));
    nouns.chain(verbs.map(|(lemma, form)| (format!("{lemma} {rest}"), form))).collect()
}

fn fits(form: EnglishForm, class: WordClass) -> bool {
    match form {
        EnglishForm::Base => class != WordClass::Kanji,
        EnglishForm::Plural => matches!(class, WordClass::Noun | WordClass::NoAdjective),
        EnglishForm::Comparative | EnglishForm::Superlative | EnglishForm::Adverb => class.pos() == Pos::Adj,
        _ => class.pos() == Pos::Verb,
    }
}

/// The forms of a Japanese word that may render an English word in `form`, with weights.
pub(in crate::lexicon) fn japanese_forms(lemma: &str, class: WordClass, form: EnglishForm) -> Vec<(String, f32)> {
    use JapaneseForm::{Attributive, Continuative, Passive, Past, Plain, Polite, Te};
    let inflect = |form| inflect_japanese(lemma, class, form);
    let texts = match (class.pos(), form) {
        (Pos::Verb, EnglishForm::Past) => vec![inflect(Past), inflect(Continuative) + "ました", inflect(Te)],
        (Pos::Verb, EnglishForm::Participle) => {
            [Past, Plain, Te].map(|form| inflect_japanese(&inflect(Passive), WordClass::IchidanVerb, form)).to_vec()
        }
        (Pos::Verb, EnglishForm::Gerund) => vec![inflect(Plain), inflect(Te) + "いる", inflect(Te)],
        (Pos::Verb, _) => vec![inflect(Plain), inflect(Polite), inflect(Te)],
        (Pos::Adj, EnglishForm::Adverb) => vec![inflect(Continuative)],
        (Pos::Adj, EnglishForm::Comparative) => vec![format!("より{}", inflect(Attributive))],
        (Pos::Adj, EnglishForm::Superlative) => vec![format!("最も{}", inflect(Attributive))],
        (Pos::Adj, _) => vec![inflect(Plain), inflect(Attributive)],
        _ => vec![lemma.to_owned()],
    };
    texts.into_iter().zip([1.0, 0.7, 0.5]).collect()
}

/// Katakana for a word in ordinary case. Acronyms and codes are better copied.
fn by_sound(dictionary: &Dictionary, word: &str) -> Vec<(String, f32)> {
    let is_unspeakable = !word.to_lowercase().nfd().any(|c| "aeiouy".contains(c));
    if word.len() < 3 || is_unspeakable || word.chars().skip(1).any(|c| c.is_uppercase() || c.is_ascii_digit()) {
        return Vec::new();
    }
    let letters: String = word.to_lowercase().nfd().filter(char::is_ascii_alphabetic).collect();
    let spellings = dictionary.spelling_model().to_katakana(&letters);
    likely_spellings(spellings, |_| false)
}

/// Two or three capitalised words, as a name joined by ・.
fn full_name(dictionary: &Dictionary, tokens: &[Token], start: usize) -> Option<Proposal> {
    let is_part = |token: &Token| {
        token.kind == TokenKind::Word && token.form.starts_with(char::is_uppercase) && !token.form.ends_with('.')
    };
    let length = tokens[start..].iter().take(LONGEST_ENTRY).take_while(|token| is_part(token)).count();
    ((2..=3).contains(&length) && !(start > 0 && is_part(&tokens[start - 1]))).then_some(())?;
    let part = |token: &Token| {
        // "Stanford University" is not a person.
        let is_word = dictionary.japanese(&token.form.to_lowercase()).first().is_some_and(|gloss| gloss.weight > 0.3);
        let listed = dictionary.japanese(&token.form).into_iter().next();
        // Nor is "Japanese Monday": a name in the dictionary is one that sounds the same.
        let is_word = is_word || listed.is_some_and(|gloss| !is_all(gloss.text, is_katakana));
        let listed = listed.map(|gloss| gloss.text.to_owned());
        listed.or_else(|| Some(by_sound(dictionary, &token.form).into_iter().next()?.0)).filter(|_| !is_word)
    };
    let parts = tokens[start..start + length].iter().map(part).collect::<Option<Vec<_>>>()?;
    Some(Proposal { source: start..start + length, text: parts.join("・"), origin: Origin::Dictionary, weight: 1.0 })
}
