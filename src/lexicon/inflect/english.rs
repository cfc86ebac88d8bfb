//! English inflection, by rule and by a table of exceptions.

use super::irregular::{
    IRREGULAR_ADJECTIVES, IRREGULAR_NOUNS, IRREGULAR_VERBS, PREFIXES, STRESSED_ENDINGS, UNSTRESSED,
};

/// A form of an English word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum EnglishForm {
    /// The dictionary form.
    Base,
    /// A noun's plural.
    Plural,
    /// A verb's present tense after "he".
    ThirdPerson,
    /// A verb's past tense.
    Past,
    /// A verb's past participle.
    Participle,
    /// A verb's form in -ing.
    Gerund,
    /// An adjective's form in -er, or with "more".
    Comparative,
    /// An adjective's form in -est, or with "most".
    Superlative,
    /// The adverb in -ly that an adjective makes.
    Adverb,
}

impl EnglishForm {
    /// The form that a Penn Treebank tag stands for.
    pub fn from_tag(tag: &str) -> Self {
        match tag {
            "NNS" | "NNPS" => Self::Plural,
            "VBZ" => Self::ThirdPerson,
            "VBD" => Self::Past,
            "VBN" => Self::Participle,
            "VBG" => Self::Gerund,
            "JJR" | "RBR" => Self::Comparative,
            "JJS" | "RBS" => Self::Superlative,
            _ => Self::Base,
        }
    }
}

/// Inflects a word, or the head of a phrase: the first word of a verb phrase, the last before "of" otherwise.
pub fn inflect_english(lemma: &str, form: EnglishForm) -> String {
    use EnglishForm::{Comparative, Gerund, Participle, Past, Superlative, ThirdPerson};
    let (start, end) = match form {
        ThirdPerson | Past | Participle | Gerund => (0, lemma.find(' ').unwrap_or(lemma.len())),
        Comparative | Superlative => (0, lemma.len()),
        _ => {
            let end = [" of ", " for ", " in "].iter().filter_map(|link| lemma.find(link)).min().unwrap_or(lemma.len());
            (lemma[..end].rfind(' ').map_or(0, |space| space + 1), end)
        }
    };
    let head = &lemma[start..end];
    if !head.ends_with(|c: char| c.is_ascii_alphabetic()) {
        return lemma.to_owned();
    }
    [&lemma[..start], &irregular(head, form).unwrap_or_else(|| regular(head, form)), &lemma[end..]].concat()
}

/// Every lemma and form that `word` could be, itself first. Some are not words: check them in a dictionary.
pub fn english_lemmas(word: &str) -> Vec<(String, EnglishForm)> {
    use EnglishForm::{Adverb, Base, Comparative, Gerund, Participle, Past, Plural, Superlative, ThirdPerson};
    const SUFFIXES: [(&str, &[EnglishForm]); 8] = [
        ("s", &[Plural, ThirdPerson]),
        ("es", &[Plural, ThirdPerson]),
        ("men", &[Plural]),
        ("ed", &[Past, Participle]),
        ("ing", &[Gerund]),
        ("er", &[Comparative]),
        ("est", &[Superlative]),
        ("ly", &[Adverb]),
    ];
    let mut lemmas = vec![(word.to_owned(), Base)];
    if matches!(word, "is" | "has") {
        lemmas.push((if word == "is" { "be" } else { "have" }.to_owned(), ThirdPerson));
    }
    let mut look_up = |prefix: &str, table: &[Vec<&str>], forms: &[EnglishForm]| {
        let Some(rest) = word.strip_prefix(prefix) else { return };
        for row in table {
            let matches = row[1..].iter().zip(forms).filter(|(inflected, _)| **inflected == rest);
            lemmas.extend(matches.map(|(_, &form)| ([prefix, row[0]].concat(), form)));
        }
    };
    PREFIXES.iter().for_each(|prefix| look_up(prefix, &IRREGULAR_VERBS, &[Past, Participle]));
    look_up("", &IRREGULAR_NOUNS, &[Plural]);
    look_up("", &IRREGULAR_ADJECTIVES, &[Comparative, Superlative]);

    for (suffix, forms) in SUFFIXES {
        let Some(stem) = word.strip_suffix(suffix).filter(|stem| stem.len() >= 2 && stem.is_ascii()) else { continue };
        let shorter = &stem[..stem.len() - 1];
        let guesses =
            [[stem, "e"], [stem, ""], [shorter, ""], [shorter, "y"], [shorter, "ie"], [stem, "is"], [stem, "man"]];
        for lemma in guesses.map(|parts| parts.concat()) {
            for &form in forms.iter().filter(|&&form| regular(&lemma, form) == word) {
                if !lemmas.iter().any(|seen| seen.0 == lemma && seen.1 == form) {
                    lemmas.push((lemma.clone(), form));
                }
            }
        }
    }
    lemmas
}

fn irregular(word: &str, form: EnglishForm) -> Option<String> {
    let find = |table: &[Vec<&'static str>], word: &str, column: usize| {
        table.binary_search_by_key(&word, |row| row[0]).ok().map(|row| table[row][column])
    };
    let verb = |column| {
        let conjugate =
            |prefix: &str| Some([prefix, find(&IRREGULAR_VERBS, word.strip_prefix(prefix)?, column)?].concat());
        PREFIXES.into_iter().filter(|_| word != "relay").find_map(conjugate)
    };
    let inflected = match (form, word) {
        (EnglishForm::Past, _) => return verb(1),
        (EnglishForm::Participle, _) => return verb(2),
        (EnglishForm::Plural, _) => find(&IRREGULAR_NOUNS, word, 1)?,
        (EnglishForm::Comparative, _) => find(&IRREGULAR_ADJECTIVES, word, 1)?,
        (EnglishForm::Superlative, _) => find(&IRREGULAR_ADJECTIVES, word, 2)?,
        (EnglishForm::ThirdPerson, "be") => "is",
        (EnglishForm::ThirdPerson, "have") => "has",
        (EnglishForm::Gerund, "be") => "being",
        (EnglishForm::Adverb, "good") => "well",
        (EnglishForm::Adverb, "fast" | "hard" | "late" | "long") => word,
        _ => return None,
    };
    Some(inflected.to_owned())
}

fn regular(word: &str, form: EnglishForm) -> String {
    let swap = |old: &str, new: &str| word.strip_suffix(old).map(|stem| [stem, new].concat());
    let ends = |endings: &[&str]| endings.iter().any(|ending| word.ends_with(ending));
    let soft_y = word.strip_suffix('y').filter(|stem| !stem.ends_with(is_vowel));
    let before_e = |suffix: &str| match soft_y {
        Some(stem) => [stem, "i", suffix].concat(),
        None => swap("e", suffix).unwrap_or_else(|| doubled(word) + suffix),
    };
    let is_short = !word.contains([' ', '-'])
        && !ends(&["ed"])
        && (syllables(word) == 1 || syllables(word) == 2 && ends(&["y", "le", "ow"]));
    match form {
        EnglishForm::Base => None,
        EnglishForm::Plural if ends(&["sis"]) => swap("is", "es"),
        EnglishForm::Plural if ends(&["man"]) && !ends(&["human", "German", "Roman"]) => swap("man", "men"),
        EnglishForm::Plural if ends(&["s"]) && !ends(&["ss", "us", "as"]) => None,
        EnglishForm::ThirdPerson if ends(&["go", "do"]) => swap("", "es"),
        EnglishForm::Plural | EnglishForm::ThirdPerson if soft_y.is_some() => swap("y", "ies"),
        EnglishForm::Plural | EnglishForm::ThirdPerson => {
            swap("", if ends(&["s", "x", "z", "ch", "sh"]) { "es" } else { "s" })
        }
        EnglishForm::Past | EnglishForm::Participle => Some(before_e("ed")),
        EnglishForm::Gerund if ends(&["ee", "oe", "ye"]) => swap("", "ing"),
        EnglishForm::Gerund => swap("ie", "ying").or_else(|| swap("e", "ing")).or_else(|| Some(doubled(word) + "ing")),
        EnglishForm::Comparative => Some(if is_short { before_e("er") } else { format!("more {word}") }),
        EnglishForm::Superlative => Some(if is_short { before_e("est") } else { format!("most {word}") }),
        EnglishForm::Adverb if ends(&["ly"]) => None,
        EnglishForm::Adverb if soft_y.is_some() => swap("y", "ily"),
        EnglishForm::Adverb if ends(&["ble", "ple", "tle", "true"]) => swap("le", "ly").or_else(|| swap("e", "ly")),
        EnglishForm::Adverb if ends(&["ic"]) && word != "public" => swap("", "ally"),
        EnglishForm::Adverb => swap("ll", "lly").or_else(|| swap("", "ly")),
    }
    .unwrap_or_else(|| word.to_owned())
}

fn is_vowel(c: char) -> bool {
    matches!(c, 'a' | 'e' | 'i' | 'o' | 'u')
}

fn syllables(word: &str) -> usize {
    let spoken = if word.ends_with("le") { word } else { word.strip_suffix('e').unwrap_or(word) };
    spoken.split(|c| !is_vowel(c) && c != 'y').filter(|vowels| !vowels.is_empty()).count().max(1)
}

/// The word as it is spelt before a vowel: "stopp" for "stop".
fn doubled(word: &str) -> String {
    let mut ending = word.chars().rev();
    let (last, vowel) = (ending.next().filter(|&last| !is_vowel(last) && !"wxy".contains(last)), ending.next());
    let is_single = vowel.is_some_and(is_vowel) && (!ending.next().is_some_and(is_vowel) || word.contains("qui"));
    let is_stressed = || {
        syllables(word) == 1 || STRESSED_ENDINGS.iter().any(|end| word.ends_with(end)) && !UNSTRESSED.contains(&word)
    };
    word.chars().chain(last.filter(|_| is_single && is_stressed())).collect()
}
