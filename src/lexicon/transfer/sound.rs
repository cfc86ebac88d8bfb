//! Finds the foreign words that an English word romanises, such as 本願 寺 for "hongan-ji".
//!
//! A name's characters may be read in ways that no dictionary lists for the whole, so each character's
//! readings are tried too. Spellings are first folded, to hide what varies between romanisations.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Bilingual, Role};
use crate::lexicon::romanise;
use crate::text::Token;

const MOST_WORDS: usize = 6;
const MOST_CHARACTERS: usize = 8;
/// Shorter spellings sound like something by chance, and longer ones are not words.
const LETTERS: Range<usize> = 3..40;

/// Drops all but letters, and with them voicing, the length of sounds, and the spelling of sh, ch and ts.
fn fold(latin: &str) -> String {
    let mut folded = String::new();
    for letter in latin.to_lowercase().chars() {
        let letter = match letter {
            'g' => 'k',
            'z' | 'j' => 's',
            'd' | 'c' => 't',
            'b' | 'p' | 'f' => 'h',
            'ā' => 'a',
            'ī' => 'i',
            'ū' => 'u',
            'ē' => 'e',
            'ō' => 'o',
            'a'..='z' => letter,
            _ => continue,
        };
        match (folded.chars().next_back(), letter) {
            (Some('o'), 'u') | (Some('s' | 't'), 'h') | (Some('t'), 's') => {}
            (Some('m'), 'h') => folded.replace_range(folded.len() - 1.., "nh"),
            (Some(last), _) if last == letter => {}
            _ => folded.push(letter),
        }
    }
    folded
}

/// The folded readings of the words and characters met so far.
#[derive(Default)]
pub(super) struct Sounds<'a> {
    pub dictionary: Option<&'a dyn Bilingual>,
    known: FxHashMap<String, Rc<[String]>>,
}

/// The ways to say one foreign word: as a whole, or character by character.
pub(super) struct Readings {
    analysed: String,
    whole: Rc<[String]>,
    characters: Vec<Rc<[String]>>,
}

impl Sounds<'_> {
    fn of(&mut self, word: &str) -> Rc<[String]> {
        if let Some(sounds) = self.known.get(word) {
            return Rc::clone(sounds);
        }
        let listed = self.dictionary.map(|dictionary| dictionary.sounds(word)).unwrap_or_default();
        let mut sounds = Vec::new();
        for sound in listed.iter().map(|sound| fold(sound)) {
            // These syllables merge into a following consonant: ichi and kō make ikkō.
            let clipped = ["tu", "ti", "ku"].iter().find_map(|last| sound.strip_suffix(last)).map(str::to_owned);
            for sound in [Some(sound), clipped].into_iter().flatten() {
                if !sound.is_empty() && !sounds.contains(&sound) {
                    sounds.push(sound);
                }
            }
        }
        Rc::clone(self.known.entry(word.to_owned()).or_insert(sounds.into()))
    }

    pub fn readings(&mut self, token: &Token) -> Readings {
        let characters = token.form.char_indices().map(|(at, c)| &token.form[at..at + c.len_utf8()]);
        let is_spelled_out = (2..=MOST_CHARACTERS).contains(&characters.clone().count()) && !token.form.is_ascii();
        Readings {
            analysed: fold(&romanise(&token.reading)),
            whole: self.of(&token.form),
            characters: characters.filter(|_| is_spelled_out).map(|character| self.of(character)).collect(),
        }
    }
}

/// The places in `spelling` that `sounds` reach from any of `places`. Each place is a bit.
fn advance(spelling: &str, places: u64, sounds: &[String]) -> u64 {
    let (mut reached, mut left) = (0, places);
    while left != 0 {
        let at = left.trailing_zeros() as usize;
        left &= left - 1;
        for sound in sounds.iter().filter(|sound| !sound.is_empty()) {
            // Folding makes one letter of two equal ones, even where two readings meet.
            let shared = at.checked_sub(1).filter(|_| sound.len() > 1);
            for start in [Some(at), shared].into_iter().flatten().filter(|&start| spelling[start..].starts_with(sound))
            {
                reached |= 1 << (start + sound.len());
            }
        }
    }
    reached
}

/// The runs of foreign words that sound like `english`.
pub(super) fn romanised_as(english: &str, readings: &[Readings], roles: &[Role]) -> Vec<Range<usize>> {
    let (spelling, mut found) = (fold(english), Vec::new());
    if !LETTERS.contains(&spelling.len()) {
        return found;
    }
    for start in (0..readings.len()).filter(|&start| roles[start] == Role::Content) {
        let mut places = 1;
        for (end, word) in (start + 1..).zip(&readings[start..]).take(MOST_WORDS) {
            let spelled = word.characters.iter().fold(places, |places, sounds| advance(&spelling, places, sounds));
            places = advance(&spelling, places, &word.whole)
                | advance(&spelling, places, std::slice::from_ref(&word.analysed))
                | if word.characters.is_empty() { 0 } else { spelled };
            if places >> spelling.len() & 1 == 1 {
                found.push(start..end);
            }
            if places == 0 || places >> spelling.len() & 1 == 1 {
                break;
            }
        }
    }
    found
}

#[test]
fn romanisations_of_one_word_fold_alike() {
    for spellings in [["Shimbun", "shinbun"], ["Kyōto", "kyouto"], ["tsuchi", "tuti"], ["Hongan-ji", "honganzi"]] {
        assert_eq!(fold(spellings[0]), fold(spellings[1]));
    }
    assert_ne!(fold("kyoto"), fold("tokyo"));
}
