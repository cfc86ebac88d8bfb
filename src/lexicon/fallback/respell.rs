//! Gives a word that the models do not know another spelling that they do.

use super::LONGEST_ENTRY;
use super::derive::derive;
use crate::lexicon::script::{has_japanese, is_all, is_hiragana, is_katakana, joined, to_hiragana};
use crate::lexicon::{Dictionary, WordClass, english_lemmas};
use crate::text::{Pos, Span, Token, TokenKind};

/// British spellings and the American ones that most text has.
const AMERICAN: [(&str, &str); 11] = [
    ("our", "or"),
    ("isa", "iza"),
    ("ise", "ize"),
    ("isi", "izi"),
    ("yse", "yze"),
    ("tre", "ter"),
    ("lled", "led"),
    ("lling", "ling"),
    ("fence", "fense"),
    ("mme", "m"),
    ("logue", "log"),
];
/// In a shorter word, those changes make other words: "tour", "prise".
const SHORTEST_RESPELT: usize = 6;
const LONGEST_RESPELT: usize = 24;

pub(in crate::lexicon) fn respell(dictionary: Option<&Dictionary>, token: &mut Token, is_known: &dyn Fn(&str) -> bool) {
    if token.kind != TokenKind::Word || is_known(&token.form) {
        return;
    }
    let others = match dictionary {
        Some(dictionary) if has_japanese(&token.form) => japanese_spellings(dictionary, token),
        _ if token.form.len() < SHORTEST_RESPELT || !is_all(&token.form, |c| c.is_ascii_lowercase()) => Vec::new(),
        _ => english_spellings(dictionary, &token.form).into_iter().map(|word| (word.clone(), word)).collect(),
    };
    if let Some((form, lemma)) = others.into_iter().find(|(form, _)| is_known(form)) {
        (token.form, token.lemma) = (form, lemma);
    }
}

/// American spellings and, if the dictionary can make nothing of the word, the words that it may be a slip for.
fn english_spellings(dictionary: Option<&Dictionary>, word: &str) -> Vec<String> {
    let applicable = AMERICAN.iter().filter(|(from, _)| word.rfind(from) > Some(1));
    let mut spellings: Vec<_> = applicable.map(|(from, to)| word.replace(from, to)).collect();
    let is_word = |dictionary: &Dictionary| {
        english_lemmas(word).iter().any(|(lemma, _)| !dictionary.japanese(lemma).is_empty())
            || !derive(dictionary, word).is_empty()
    };
    if word.len() > LONGEST_RESPELT || dictionary.is_none_or(is_word) {
        return spellings;
    }
    // Only slips that seldom turn one word into another: a swap, a doubling, a wrong or extra vowel.
    for at in 1..word.len() - 1 {
        let (before, letter, next, after) = (&word[..at], &word[at..=at], &word[at + 1..at + 2], &word[at + 2..]);
        let is_vowel = "aeiou".contains(letter);
        let mut middles = vec![[next, letter].concat(), [letter, letter, next].concat()];
        middles.extend((is_vowel || letter == next).then(|| next.to_owned()));
        middles.extend(["a", "e", "i"].iter().filter(|_| is_vowel && at > 2).map(|vowel| [vowel, next].concat()));
        spellings.extend(middles.iter().map(|middle| [before, middle, after].concat()));
    }
    spellings
}

/// Rejoins a foreign name that the analyser took for shorter words, as it takes ハーバード for ハー and バード.
pub(in crate::lexicon) fn join_katakana(dictionary: &Dictionary, tokens: &mut Vec<Token>) {
    let is_loan = |token: &Token| token.kind == TokenKind::Word && is_all(&token.form, is_katakana);
    let is_fragment = |token: &Token| {
        let is_doubtful = |weight: f32| weight < 0.1 && token.form.chars().count() <= 2;
        dictionary.english(&token.form).first().is_none_or(|gloss| is_doubtful(gloss.weight))
    };
    let mut rejoined = Vec::with_capacity(tokens.len());
    for run in tokens.chunk_by(|a, b| is_loan(a) && is_loan(b) && a.span.end == b.span.start) {
        let whole = joined(run);
        let is_name = || dictionary.english(&whole).iter().any(|gloss| gloss.text.starts_with(char::is_uppercase));
        if (2..=LONGEST_ENTRY).contains(&run.len()) && (is_name() || run.iter().any(is_fragment)) {
            let span = Span::new(run[0].span.start, run[run.len() - 1].span.end);
            let tag = "名詞,固有名詞,一般".to_owned();
            rejoined.push(Token { pos: Pos::Propn, tag, reading: whole.clone(), ..Token::plain(&whole, span) });
        } else {
            rejoined.extend_from_slice(run);
        }
    }
    *tokens = rejoined;
}

/// The other forms and lemmas of the token's likeliest entry, inflected as the token is.
fn japanese_spellings(dictionary: &Dictionary, token: &Token) -> Vec<(String, String)> {
    let mut entries = dictionary.spellings(&token.lemma);
    if entries.is_empty() && token.pos != Pos::Propn && is_all(&token.lemma, is_katakana) {
        entries = dictionary.spellings(&to_hiragana(&token.lemma));
    }
    let Some((_, forms)) = entries.into_iter().next().filter(|(class, _)| *class != WordClass::Kanji) else {
        return Vec::new();
    };
    let shared: usize =
        token.form.chars().zip(token.lemma.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum();
    let (ending, plain_ending) = (&token.form[shared..], &token.lemma[shared..]);
    // A reading has homophones, so it may stand in only if the word is usually written that way.
    let spellings = forms
        .iter()
        .enumerate()
        .filter(|&(place, form)| !is_all(form, is_hiragana) || place == 0 && form.chars().count() > 2);
    let inflected = |lemma: &str| Some(([lemma.strip_suffix(plain_ending)?, ending].concat(), lemma.to_owned()));
    spellings
        .filter_map(|(_, lemma)| inflected(lemma))
        .filter(|(form, _)| form.chars().count() > 1 || ending == plain_ending)
        .collect()
}
