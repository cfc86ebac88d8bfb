//! Gives a word that the models do not know another spelling that they do.

use crate::lexicon::script::{has_japanese, is_all, is_hiragana, is_katakana, to_hiragana};
use crate::lexicon::{Dictionary, WordClass};
use crate::text::{Pos, Token, TokenKind};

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

pub(in crate::lexicon) fn respell(dictionary: Option<&Dictionary>, token: &mut Token, is_known: &dyn Fn(&str) -> bool) {
    if token.kind != TokenKind::Word || is_known(&token.form) {
        return;
    }
    let others = match dictionary {
        _ if !has_japanese(&token.form) => english_spellings(&token.form),
        Some(dictionary) => japanese_spellings(dictionary, token),
        None => Vec::new(),
    };
    if let Some((form, lemma)) = others.into_iter().find(|(form, _)| is_known(form)) {
        (token.form, token.lemma) = (form, lemma);
    }
}

fn english_spellings(word: &str) -> Vec<(String, String)> {
    let applies = |from: &str| {
        word.len() >= SHORTEST_RESPELT && word.starts_with(char::is_lowercase) && word.rfind(from) > Some(1)
    };
    let respelt = AMERICAN.iter().filter(|(from, _)| applies(from)).map(|(from, to)| word.replace(from, to));
    respelt.map(|word| (word.clone(), word)).collect()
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
