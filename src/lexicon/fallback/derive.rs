//! Japanese for an English word that is in no dictionary, but is made of words that are.

use crate::lexicon::{Dictionary, Gloss, WordClass, english_lemmas};
use crate::text::Pos;

/// An English suffix, what may have stood in its place, and the Japanese that does its work.
const SUFFIXES: [(&str, &[&str], &str); 19] = [
    ("ically", &["y", "ic", "ics", ""], "的に"),
    ("ical", &["y", "ic", "ics", "e", ""], "的な"),
    ("ally", &["", "e"], "的に"),
    ("ic", &["y", "e", ""], "的な"),
    ("ive", &["ion", "e", ""], "の"),
    ("oral", &["ion", "or"], "の"),
    ("ial", &["", "e", "y"], "の"),
    ("al", &["", "e"], "の"),
    ("ary", &["", "e"], "の"),
    ("ian", &["", "y", "ia", "a"], "の"),
    ("an", &["a", "e", "o"], "の"),
    ("i", &[""], "の"),
    ("able", &["", "e"], "可能な"),
    ("ness", &[""], "さ"),
    ("less", &[""], "のない"),
    ("ation", &["e", ""], ""),
    ("ment", &[""], ""),
    ("er", &["", "e"], "者"),
    ("or", &["", "e"], "者"),
];
const PREFIXES: [(&str, &str); 12] = [
    ("anti", "反"),
    ("inter", "相互"),
    ("multi", "多"),
    ("non", "非"),
    ("over", "過剰"),
    ("semi", "半"),
    ("super", "超"),
    ("un", "非"),
    ("in", "非"),
    ("im", "非"),
    ("pre", "事前"),
    ("re", "再"),
];
/// Shorter stems turn up in words by chance.
const SHORTEST_STEM: usize = 4;
const LONGEST_WORD: usize = 30;

/// Weighted renderings of `word` as a stem with an affix, or as two words written together.
pub(super) fn derive(dictionary: &Dictionary, word: &str) -> Vec<(String, f32)> {
    if !word.is_ascii() || word.len() > LONGEST_WORD {
        return Vec::new();
    }
    let lower = word.to_ascii_lowercase();
    // A capital marks a name, unless the word is long enough to be no coincidence.
    let is_common = lower == word || word.len() >= 9;
    let gloss = |stem: &str| best(dictionary, stem);
    let mut found = Vec::new();
    for (lemma, _) in english_lemmas(&lower).into_iter().filter(|_| is_common).chain(english_lemmas(word)) {
        for (suffix, endings, japanese) in SUFFIXES.iter().filter(|suffix| is_common || suffix.0.ends_with(['n', 'i']))
        {
            let stems = lemma
                .strip_suffix(suffix)
                .into_iter()
                .flat_map(|stem| endings.iter().map(move |ending| [stem, ending].concat()));
            found.extend(
                stems.filter_map(|stem| gloss(&stem)).map(|stem| ([stem.text, japanese].concat(), stem.weight)),
            );
        }
        for (prefix, japanese) in PREFIXES {
            found.extend(
                lemma.strip_prefix(prefix).and_then(gloss).map(|stem| ([japanese, stem.text].concat(), stem.weight)),
            );
        }
        let halves = (SHORTEST_STEM..lemma.len())
            .filter(|_| lower == word)
            .filter_map(|cut| gloss(&lemma[..cut]).zip(gloss(&lemma[cut..])));
        found.extend(halves.map(|(first, second)| ([first.text, second.text].concat(), first.weight * second.weight)));
    }
    found
}

/// The likeliest Japanese that can take an affix without changing.
fn best<'a>(dictionary: &'a Dictionary, stem: &str) -> Option<Gloss<'a>> {
    let is_nominal = |gloss: &Gloss| {
        gloss.class.pos() == Pos::Noun && gloss.class != WordClass::Kanji
            || matches!(gloss.class, WordClass::NaAdjective | WordClass::NoAdjective)
            || gloss.class == WordClass::SuruVerb && !gloss.text.ends_with("する")
    };
    (stem.len() >= SHORTEST_STEM).then(|| dictionary.japanese(stem).into_iter().find(is_nominal))?
}
