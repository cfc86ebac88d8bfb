//! English for a Japanese word that is in no dictionary: by its parts, or by its sound.

use super::likely_spellings;
use crate::lexicon::script::{capitalised, has_japanese, is_all, is_hiragana, is_kana, is_katakana};
use crate::lexicon::transliterate::romanise_name;
use crate::lexicon::{Dictionary, Origin, WordClass, romanise, sound_similarity};
use crate::text::{Pos, Token};

const LONGEST_PART: usize = 12;
const LONGEST_WORD: usize = 60;
/// A katakana word of this many characters is likelier a compound than a name.
const LONG_WORD: usize = 7;

/// Weighted guesses, or none if not even the reading is known.
pub(super) fn english(dictionary: Option<&Dictionary>, token: &Token) -> (Origin, Vec<(String, f32)>) {
    let word = token.form.as_str();
    let parts = dictionary.and_then(|dictionary| by_parts(dictionary, word));
    if is_all(word, is_katakana) {
        let mut guesses = by_sound(dictionary, word);
        guesses.extend(parts.map(|parts| (parts, 2.0)));
        return (Origin::Transliteration, guesses);
    }
    let reading = if is_all(word, is_kana) { word } else { &token.reading };
    let is_name = token.pos == Pos::Propn;
    let sound = if is_name { capitalised(&romanise_name(reading)) } else { romanise(reading) };
    let sound = Some(sound).filter(|sound| !sound.is_empty() && !has_japanese(sound));
    match (parts, sound) {
        (Some(parts), sound) if !is_name || sound.is_none() => (Origin::Dictionary, vec![(parts, 1.0)]),
        (_, sound) => (Origin::Transliteration, sound.map(|sound| (sound, 1.0)).into_iter().collect()),
    }
}

/// The one best spelling of a part of a katakana name.
pub(super) fn name(dictionary: Option<&Dictionary>, katakana: &str) -> String {
    let mut glosses = dictionary.map(|dictionary| dictionary.english(katakana)).unwrap_or_default();
    // A name is likelier here than a rare word that sounds the same.
    glosses.retain(|gloss| gloss.class == WordClass::Name || gloss.weight > 0.1);
    let listed =
        glosses.iter().find(|gloss| sound_similarity(katakana, gloss.text) > 0.5).map(|gloss| gloss.text.to_owned());
    capitalised(&listed.or_else(|| Some(by_sound(dictionary, katakana).into_iter().next()?.0)).unwrap_or_default())
}

/// An English word if one sounds right, else a name.
fn by_sound(dictionary: Option<&Dictionary>, katakana: &str) -> Vec<(String, f32)> {
    let is_listed = |word: &str| dictionary.is_some_and(|dictionary| !dictionary.japanese(word).is_empty());
    let spellings = dictionary.map(|dictionary| dictionary.spelling_model().to_latin(katakana)).unwrap_or_default();
    let mut guesses = likely_spellings(spellings, |word| is_listed(word) || is_listed(&capitalised(word)));
    if guesses.is_empty() {
        guesses.extend(Some((romanise_name(katakana), 1.0)).filter(|guess| !guess.0.is_empty()));
    }
    guesses
        .into_iter()
        .map(|(word, weight)| (if is_listed(&word) { word } else { capitalised(&word) }, weight))
        .collect()
}

/// Cuts a word into as few dictionary words as can be, and glosses each. Stray hiragana and a plural ズ are endings.
fn by_parts(dictionary: &Dictionary, word: &str) -> Option<String> {
    let bounds: Vec<_> = word.char_indices().map(|(at, _)| at).chain([word.len()]).collect();
    let mut best: Vec<Option<(f32, Vec<&str>)>> = vec![None; bounds.len()];
    best[0] = (bounds.len() <= LONGEST_WORD).then_some((0.0, Vec::new()));
    for end in 1..bounds.len() {
        for start in end.saturating_sub(LONGEST_PART)..end {
            let Some((before, glosses)) = &best[start] else { continue };
            let Some((cost, gloss)) =
                part(dictionary, &word[bounds[start]..bounds[end]], start > 0, bounds.len() > LONG_WORD)
            else {
                continue;
            };
            if best[end].as_ref().is_none_or(|best| before + cost < best.0) {
                best[end] = Some((before + cost, glosses.iter().copied().chain(gloss).collect()));
            }
        }
    }
    Some(best.pop()??.1.join(" "))
}

fn part<'a>(
    dictionary: &'a Dictionary,
    text: &str,
    may_be_ending: bool,
    is_in_long_word: bool,
) -> Option<(f32, Option<&'a str>)> {
    const EACH_PART: f32 = 4.0;
    if is_all(text, is_hiragana) || text == "ズ" {
        return may_be_ending.then_some((EACH_PART, None));
    }
    let gloss = dictionary.english(text).into_iter().next()?;
    // Any long name contains short words by chance.
    let shortest =
        if gloss.class == WordClass::Name || gloss.weight < 0.1 { 4 } else { 3 } - usize::from(is_in_long_word);
    let is_chance = is_all(text, is_katakana) && text.chars().count() < shortest;
    (!is_chance).then(|| (EACH_PART - libm::logf(gloss.weight), Some(gloss.text)))
}
