//! Hepburn romanisation, with the combinations that loanwords add, such as ファ, ティ and ヴォ.

use crate::lexicon::script::to_katakana;

/// The sounds of the katakana from ァ to ヺ, in Unicode's order.
const SOUNDS: [&str; 90] = [
    "a", "a", "i", "i", "u", "u", "e", "e", "o", "o", "ka", "ga", "ki", "gi", "ku", "gu", "ke", "ge", "ko", "go", "sa",
    "za", "shi", "ji", "su", "zu", "se", "ze", "so", "zo", "ta", "da", "chi", "ji", "", "tsu", "zu", "te", "de", "to",
    "do", "na", "ni", "nu", "ne", "no", "ha", "ba", "pa", "hi", "bi", "pi", "fu", "bu", "pu", "he", "be", "pe", "ho",
    "bo", "po", "ma", "mi", "mu", "me", "mo", "ya", "ya", "yu", "yu", "yo", "yo", "ra", "ri", "ru", "re", "ro", "wa",
    "wa", "i", "e", "o", "n", "vu", "ka", "ke", "va", "vi", "ve", "vo",
];

/// Whether `c` is a small kana that replaces the vowel before it.
pub(super) fn is_glide(c: char) -> bool {
    "ァィゥェォャュョヮ".contains(c)
}

fn is_vowel(c: char) -> bool {
    "aiueo".contains(c)
}

/// Kana in lower-case Latin letters, with long vowels spelt as the kana spell them. Other characters stay.
pub fn romanise(kana: &str) -> String {
    let (mut latin, mut doubled) = (String::new(), false);
    for c in to_katakana(kana).chars() {
        match SOUNDS.get((c as usize).wrapping_sub('ァ' as usize)) {
            _ if c == 'ー' => latin.extend(latin.chars().next_back().filter(|&last| is_vowel(last))),
            Some(&sound) if is_glide(c) && latin.ends_with(is_vowel) => glide(&mut latin, sound),
            Some(sound) => {
                let consonant = sound.chars().next().filter(|&first| doubled && !is_vowel(first));
                latin.extend(consonant.map(|consonant| if consonant == 'c' { 't' } else { consonant }));
                latin += sound;
            }
            None => latin.push(c),
        }
        doubled = c == 'ッ';
    }
    latin
}

fn glide(latin: &mut String, sound: &str) {
    let vowel = latin.pop();
    if !latin.ends_with(|c: char| !is_vowel(c)) {
        // A bare vowel has no consonant to lend: ウィ is wi, and イェ is ye.
        latin.extend(vowel.map(|vowel| {
            if vowel == 'u' {
                'w'
            } else if vowel == 'i' {
                'y'
            } else {
                vowel
            }
        }));
    }
    let is_palatal = ["sh", "ch", "j", "y"].iter().any(|consonant| latin.ends_with(consonant));
    *latin += if is_palatal { sound.trim_start_matches('y') } else { sound };
}

/// As names are written in English, with long o and u left unmarked: さとう is "sato".
pub(in crate::lexicon) fn romanise_name(kana: &str) -> String {
    let kana = kana.replace('ー', "");
    // The う of いのうえ starts a new word.
    romanise(&kana).replace("oue", "o-e").replace("ou", "o").replace("oo", "o").replace("uu", "u").replace("o-e", "oue")
}
