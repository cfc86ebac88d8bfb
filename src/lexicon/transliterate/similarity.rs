//! How alike a Japanese and an English word sound (Nakazawa et al. 2006, section 2.3).
//!
//! The paper lists a word's possible romanisations and takes the plain edit distance of each. Here
//! there is one, and the edits that would turn it into another, such as r to l or z to s, are cheap.

use unicode_normalization::UnicodeNormalization;

use super::romanise;

/// The similarity from which two words are taken to be the same one.
pub(in crate::lexicon) const THRESHOLD: f32 = 0.75;
/// Costs are in tenths of an edit.
const EDIT: u32 = 10;
const LONGEST: usize = 48;

/// A word's letters, with those that Japanese cannot tell apart made the same.
pub(in crate::lexicon) struct Sounds(Vec<u8>);

impl Sounds {
    pub(in crate::lexicon) fn of_kana(kana: &str) -> Self {
        Self::of_latin(&romanise(kana))
    }

    pub(in crate::lexicon) fn of_latin(word: &str) -> Self {
        let letters = word.nfd().filter(char::is_ascii_alphabetic).map(|c| c.to_ascii_lowercase() as u8);
        let letters: Vec<_> = letters.take(LONGEST).collect();
        let (mut sounds, mut rest) = (Vec::with_capacity(letters.len() + 1), letters.as_slice());
        while !rest.is_empty() {
            let (sound, length): (&[u8], _) = match rest {
                [b't', b'i', b'o', b'n', ..] => (b"Son", 4),
                [b'p', b'h', ..] => (b"f", 2),
                [b't', b'h', ..] => (b"T", 2),
                [b's', b'h', ..] => (b"S", 2),
                [b't', b'c', b'h', ..] => (b"C", 3),
                [b'c', b'h', ..] => (b"C", 2),
                [b'g', b'h', b't', ..] => (b"t", 3),
                [b'o', b'u', ..] => (b"o", 2),
                [b'c', b'e' | b'i' | b'y', ..] => (b"s", 1),
                [b'c' | b'q', ..] => (b"k", 1),
                [b'x', ..] => (b"ks", 1),
                [b'l', ..] => (b"r", 1),
                [b'v', ..] => (b"b", 1),
                [b'y', ..] => (b"i", 1),
                _ => (&rest[..1], 1),
            };
            sounds.extend(sound);
            rest = &rest[length..];
        }
        sounds.dedup();
        Self(sounds)
    }

    pub(in crate::lexicon) fn similarity(&self, english: &Self) -> f32 {
        let (japanese, english) = (&self.0, &english.0);
        if japanese.is_empty() || english.is_empty() {
            return 0.0;
        }
        let mut row = vec![0; english.len() + 1];
        english.iter().enumerate().for_each(|(at, &letter)| row[at + 1] = row[at] + unspoken(letter));
        for &sound in japanese {
            let mut diagonal = row[0];
            row[0] += added(sound);
            for (at, &letter) in english.iter().enumerate() {
                let best = (diagonal + swapped(sound, letter)).min(row[at] + unspoken(letter));
                diagonal = row[at + 1];
                row[at + 1] = best.min(diagonal + added(sound));
            }
        }
        // Vowels are cheap to edit, so they must count for less in the length too.
        let size = |word: &[u8]| word.iter().map(|&sound| if is_vowel(sound) { 7 } else { EDIT }).sum::<u32>();
        (1.0 - row[english.len()] as f32 / size(japanese).max(size(english)) as f32).max(0.0)
    }
}

/// From 0 to 1, where 1 means that `english` is a romanisation of `kana`. From 0.75 they are likely the same word.
pub fn sound_similarity(kana: &str, english: &str) -> f32 {
    Sounds::of_kana(kana).similarity(&Sounds::of_latin(english))
}

fn is_vowel(sound: u8) -> bool {
    matches!(sound, b'a' | b'e' | b'i' | b'o' | b'u')
}

/// The cost of a Japanese sound that the English lacks: mostly the vowel that follows every consonant.
fn added(sound: u8) -> u32 {
    match sound {
        b'u' => 1,
        b'o' | b'i' => 3,
        b'a' | b'e' => 4,
        _ => EDIT,
    }
}

/// The cost of an English letter that the Japanese lacks.
fn unspoken(letter: u8) -> u32 {
    match letter {
        b'e' => 2,
        b'r' | b'h' | b'w' => 4,
        _ if is_vowel(letter) => 4,
        _ => EDIT,
    }
}

fn swapped(sound: u8, letter: u8) -> u32 {
    match (sound, letter) {
        _ if sound == letter => 0,
        (b'z', b's' | b'T') | (b's' | b'S', b'T') | (b'S', b's' | b'C') | (b'C', b't') | (b'k', b'C') => 2,
        (b'j', b'g' | b'z' | b'd' | b's') | (b'n', b'm') | (b'u', b'w') | (b'h', b'f') | (b't', b'T') => 3,
        _ if is_vowel(sound) && is_vowel(letter) => 4,
        _ => EDIT,
    }
}
