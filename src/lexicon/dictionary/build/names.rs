//! Adds names from ENAMDICT, and from KANJIDIC a last resort for every character.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{DictionaryBuilder, RawEntry, blocks, elements};
use crate::lexicon::dictionary::{UNCOMMON, without_note};
use crate::lexicon::script::{capitalised, is_all, is_kanji, is_katakana, to_hiragana, to_katakana};
use crate::lexicon::transliterate::romanise_name;
use crate::lexicon::{WordClass, romanise};

/// ENAMDICT has 740,000 names and no frequencies. IPADIC's costs choose among them, and among their readings.
const HIGHEST_COST: i32 = 8600;
const KANJI_RARITY: u32 = UNCOMMON + 12;

pub(super) fn add_names(builder: &mut DictionaryBuilder, enamdict: &str, ipadic: &str) {
    let mut likeliest = FxHashMap::<&str, (i32, &str)>::default();
    for fields in ipadic.lines().map(|line| line.split(',').collect::<Vec<_>>()).filter(|fields| fields.len() > 11) {
        let reading = (fields[3].parse().unwrap_or(i32::MAX), fields[11]);
        likeliest.entry(fields[0]).and_modify(|best| *best = reading.min(*best)).or_insert(reading);
    }
    for (spelling, reading, kinds, glosses) in enamdict.lines().filter_map(parse) {
        let listed = likeliest.get(spelling);
        let mut glosses: Vec<_> = glosses.map(str::to_owned).collect();
        let rarity = if is_all(spelling, is_katakana) {
            let is_well_known = listed.is_some() || kinds.split(',').any(|kind| !["u", "p", "h", "wk"].contains(&kind));
            glosses.truncate(2);
            glosses.retain(|gloss| is_well_known || !gloss.contains(' '));
            if is_well_known { UNCOMMON } else { UNCOMMON + 4 }
        } else if let Some((cost, _)) =
            listed.filter(|usual| usual.0 <= HIGHEST_COST && usual.1 == to_katakana(reading))
        {
            glosses.truncate(1);
            // ENAMDICT spells out long vowels, which English does not: Satou is Sato.
            let letters = |gloss: &str| gloss.to_lowercase().replace('\'', "");
            if glosses.first().is_some_and(|gloss| letters(gloss) == letters(&romanise(reading))) {
                glosses = vec![capitalised(&romanise_name(reading))];
            }
            UNCOMMON + 1 + (cost - 5000).max(0) as u32 / 600
        } else {
            continue;
        };
        if !glosses.is_empty() {
            builder.entries.push(RawEntry::single(vec![spelling.to_owned()], rarity, WordClass::Name, glosses));
        }
    }
}

/// A line such as `新宿 [しんじゅく] /(p,s) Shinjuku/` as spelling, reading, kinds of name and glosses.
fn parse(line: &str) -> Option<(&str, &str, &str, impl Iterator<Item = &str>)> {
    let (head, rest) = line.split_once(" /(")?;
    let (spelling, reading) = head.split_once(" [").unwrap_or((head, head));
    let (kinds, glosses) = rest.split_once(") ")?;
    let is_name = |gloss: &&str| !gloss.is_empty() && gloss.split(' ').count() <= 3;
    Some((spelling, reading.trim_end_matches(']'), kinds, glosses.split('/').map(without_note).filter(is_name)))
}

pub(super) fn add_kanji(builder: &mut DictionaryBuilder, kanjidic: &str) {
    let words = builder.entries.iter().filter(|entry| entry.rarity < UNCOMMON && !entry.senses.is_empty());
    let words: FxHashSet<_> = words.filter_map(|entry| entry.forms.first().cloned()).collect();
    for character in blocks(kanjidic, "<character>", "</character>") {
        let Some(kanji) = elements(character, "<literal>").find(|kanji| is_all(kanji, is_kanji)) else { continue };
        let readings = ["<reading r_type=\"ja_on\">", "<reading r_type=\"ja_kun\">"];
        let Some(reading) = readings.iter().find_map(|opening| elements(character, opening).next()) else { continue };
        let reading = to_hiragana(reading.trim_matches('-').split('.').next().unwrap_or(reading));
        let meanings = elements(character, "<meaning>")
            .map(without_note)
            .filter(|meaning| !meaning.is_empty() && meaning.split(' ').count() <= 2 && !meaning.contains(['&', ',']));
        let mut glosses: Vec<_> = meanings.take(usize::from(!words.contains(kanji))).map(str::to_owned).collect();
        if glosses.is_empty() && !words.contains(kanji) {
            glosses.push(romanise(&reading));
        }
        if !glosses.is_empty() {
            let forms = vec![kanji.to_owned(), reading];
            builder.entries.push(RawEntry::single(forms, KANJI_RARITY, WordClass::Kanji, glosses));
        }
    }
}
