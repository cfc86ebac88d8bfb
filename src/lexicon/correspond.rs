//! Finds the words of a sentence pair that translate each other (Nakazawa et al. 2006, section 2.3).

use std::ops::Range;

use super::fallback::LONGEST_ENTRY;
use super::script::{is_all, is_hiragana, is_katakana, joined, joined_lemma};
use super::transliterate::{Sounds, THRESHOLD};
use super::{Dictionary, NumeralType, Origin, english_lemmas, read_number};
use crate::pack::Arrange;
use crate::text::{Pos, Token, TokenKind};

const MOST_WORDS_BY_SOUND: usize = 3;

/// Japanese and English tokens that may translate each other.
#[derive(Clone, Debug, PartialEq)]
pub struct Correspondence {
    /// The Japanese tokens.
    pub japanese: Range<usize>,
    /// The English tokens.
    pub english: Range<usize>,
    /// The evidence: the dictionary, transliteration, a number, or the same protected text.
    pub origin: Origin,
    /// From 0 to 1: the gloss's weight, or the similarity in sound.
    pub score: f32,
}

/// Every correspondence that the dictionary, sound or value suggests. They may conflict with each other.
pub fn correspondences(dictionary: Option<&Dictionary>, japanese: &[Token], english: &[Token]) -> Vec<Correspondence> {
    let mut found = Vec::new();
    by_value(japanese, english, &mut found);
    if let Some(dictionary) = dictionary {
        by_dictionary(dictionary, japanese, english, &mut found);
    }
    by_sound(japanese, english, &mut found);
    let key =
        |found: &Correspondence| (found.japanese.start, found.japanese.end, found.english.start, found.english.end);
    found.arrange_by(|a, b| key(a).cmp(&key(b)).then(b.score.total_cmp(&a.score)));
    found.dedup_by_key(|found| key(found));
    found
}

fn by_value(japanese: &[Token], english: &[Token], found: &mut Vec<Correspondence>) {
    let words: Vec<_> = english.iter().map(|token| token.form.as_str()).collect();
    let mut start = 0;
    while let Some(token) = japanese.get(start) {
        let number = read_number(&japanese[start..]);
        let end = start + number.map_or(1, |number| number.0);
        let mut add =
            |english, origin| found.push(Correspondence { japanese: start..end, english, origin, score: 1.0 });
        if let Some((_, value)) = number {
            NumeralType::occurrences(value, &words).into_iter().for_each(|(_, english)| add(english, Origin::Number));
        } else if token.kind != TokenKind::Punctuation {
            let origin = match token.kind {
                TokenKind::Number => Origin::Number,
                TokenKind::Protected => Origin::Protected,
                _ => Origin::Transliteration,
            };
            (0..words.len())
                .filter(|&at| words[at].eq_ignore_ascii_case(&token.form))
                .for_each(|at| add(at..at + 1, origin));
        }
        start = end;
    }
}

fn by_dictionary(dictionary: &Dictionary, japanese: &[Token], english: &[Token], found: &mut Vec<Correspondence>) {
    let lemmas = |token: &Token| {
        let guessed = english_lemmas(&token.form.to_lowercase()).into_iter().map(|(lemma, _)| lemma);
        guessed.chain((token.lemma != token.form).then(|| token.lemma.clone())).collect::<Vec<_>>()
    };
    let english: Vec<_> = english.iter().map(lemmas).collect();
    for start in (0..japanese.len()).filter(|&start| !is_function_word(&japanese[start])) {
        for end in start + 1..=japanese.len().min(start + LONGEST_ENTRY) {
            let (written, lemma) = (joined(&japanese[start..end]), joined_lemma(&japanese[start..end]));
            let mut glosses = dictionary.english(&lemma);
            if written != lemma && (end > start + 1 || glosses.is_empty()) {
                glosses.extend(dictionary.english(&written));
            }
            for gloss in glosses {
                let text = gloss.text.strip_prefix("be ").unwrap_or(gloss.text);
                let places = (0..english.len()).filter_map(|at| Some(at..at + spelling_length(text, &english[at..])?));
                let origin = Origin::Dictionary;
                found.extend(places.map(|english| Correspondence {
                    japanese: start..end,
                    english,
                    origin,
                    score: gloss.weight,
                }));
            }
            if !dictionary.continues(&written) {
                break;
            }
        }
    }
}

/// Particles and auxiliaries have homophones among the nouns, which would match by chance.
fn is_function_word(token: &Token) -> bool {
    token.kind != TokenKind::Word
        || matches!(token.pos, Pos::Adp | Pos::Aux | Pos::Part | Pos::Sconj) && is_all(&token.form, is_hiragana)
}

/// How many of the words, each given as its possible lemmas, make up `gloss`.
fn spelling_length(mut gloss: &str, words: &[Vec<String>]) -> Option<usize> {
    const POSSESSIVES: [&str; 7] = ["my", "your", "his", "her", "its", "our", "their"];
    for (at, lemmas) in words.iter().enumerate() {
        let after = |lemma: &str| {
            let (start, rest) = gloss.split_at_checked(lemma.len())?;
            let is_whole = rest.is_empty() || rest.starts_with([' ', '-', '\'']) || lemma == "-";
            (is_whole && start.eq_ignore_ascii_case(lemma)).then_some(rest)
        };
        let possessive = gloss.strip_prefix("one's").filter(|_| POSSESSIVES.contains(&lemmas[0].as_str()));
        gloss = possessive.or_else(|| lemmas.iter().find_map(|lemma| after(lemma)))?.trim_start();
        if gloss.is_empty() {
            return Some(at + 1);
        }
    }
    None
}

/// For each name and katakana word, and each pair of them, the English words that sound most like it.
fn by_sound(japanese: &[Token], english: &[Token], found: &mut Vec<Correspondence>) {
    fn reading(token: &Token) -> Option<&str> {
        let name = (token.pos == Pos::Propn && !token.reading.is_empty()).then_some(token.reading.as_str());
        Some(token.form.as_str()).filter(|form| is_all(form, is_katakana)).or(name)
    }
    if japanese.iter().all(|token| reading(token).is_none()) {
        return;
    }
    let spans = (0..english.len())
        .flat_map(|start| (start + 1..=english.len().min(start + MOST_WORDS_BY_SOUND)).map(move |end| start..end));
    let spans = spans
        .filter(|span| english[span.clone()].iter().all(|token| token.kind == TokenKind::Word && token.form.len() > 1));
    let spans: Vec<_> = spans.map(|span| (Sounds::of_latin(&joined(&english[span.clone()])), span)).collect();
    for start in 0..japanese.len() {
        let mut kana = String::new();
        for (end, reading) in (start + 1..).zip(japanese[start..].iter().map_while(reading)).take(2) {
            kana += reading;
            let sounds = Sounds::of_kana(&kana);
            let scores: Vec<_> = spans.iter().map(|(english, _)| sounds.similarity(english)).collect();
            // Short words sound alike by chance.
            let score = scores.iter().copied().fold(if kana.chars().count() > 2 { THRESHOLD } else { 0.9 }, f32::max);
            let best =
                spans.iter().zip(&scores).filter(|&(_, &other)| other >= score).map(|((_, span), _)| span.clone());
            let origin = Origin::Transliteration;
            found.extend(best.map(|english| Correspondence { japanese: start..end, english, origin, score }));
        }
    }
}
