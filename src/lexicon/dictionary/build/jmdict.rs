//! Reads JMdict, keeping common words nearly whole and only the gist of the rest.

use unicode_normalization::UnicodeNormalization;

use super::wordnet::WordNet;
use super::{DictionaryBuilder, RawEntry, RawSense, blocks, elements};
use crate::lexicon::WordClass;
use crate::lexicon::dictionary::{UNCOMMON, without_note};
use crate::lexicon::script::has_japanese;
use crate::text::Pos;

const DEAD_SENSES: [&str; 5] = ["&arch;", "&obs;", "&obsc;", "&rare;", "&X;"];
const DEAD_FORMS: [&str; 6] = ["&iK;", "&oK;", "&rK;", "&ik;", "&ok;", "&sk;"];

/// How much of an entry is kept.
struct Limits {
    spellings: usize,
    senses: usize,
    glosses: usize,
    gloss_words: usize,
    note_bytes: usize,
}

const COMMON: Limits = Limits { spellings: 3, senses: 6, glosses: 4, gloss_words: 7, note_bytes: 32 };
const OTHER: Limits = Limits { spellings: 2, senses: 2, glosses: 2, gloss_words: 4, note_bytes: 0 };
/// An uncommon word longer than this is a compound: its reading follows from its parts.
const LONGEST_SIMPLE_WORD: usize = 3;

pub(super) fn add(builder: &mut DictionaryBuilder, xml: &str, wordnet: &WordNet) {
    for xml in blocks(xml, "<entry>", "</entry>") {
        let rarity = rarity(xml);
        let limits = if rarity < UNCOMMON { &COMMON } else { &OTHER };
        let mut entry = RawEntry { rarity, ..RawEntry::default() };
        let mut tags = Vec::new();
        for sense in blocks(xml, "<sense>", "</sense>").take_while(|sense| !sense.contains("<gloss xml:lang")) {
            let marks: Vec<_> = elements(sense, "<misc>").collect();
            if sense.contains("<pos>") {
                tags = elements(sense, "<pos>").map(|tag| tag.trim_matches(['&', ';'])).collect();
            }
            if entry.senses.len() >= limits.senses || marks.iter().any(|mark| DEAD_SENSES.contains(mark)) {
                continue;
            }
            if entry.senses.is_empty() {
                entry.forms = forms(xml, limits, rarity, marks.contains(&"&uk;"));
            }
            let Some(headword) = entry.forms.first() else { break };
            if marks.contains(&"&abbr;") || (rarity < UNCOMMON && entry.senses.is_empty()) {
                builder.groups.extend(cross_reference(sense, headword, marks.contains(&"&abbr;")));
            }
            let senses = senses(sense, &tags, limits, wordnet);
            entry.senses.extend(senses);
        }
        if rarity < UNCOMMON {
            for sense in entry.senses.iter_mut().take(3) {
                let glosses: Vec<_> = sense.glosses.iter().map(|gloss| without_note(gloss)).collect();
                sense.synset = wordnet.synset(sense.class.pos(), &glosses);
            }
        }
        builder.entries.push(entry);
    }
}

fn is_compound(headword: &str) -> bool {
    headword.chars().count() > LONGEST_SIMPLE_WORD
}

/// From the newspaper frequency band, and whether a list of everyday words has the word.
fn rarity(entry: &str) -> u32 {
    let marks: Vec<_> = elements(entry, "<ke_pri>").chain(elements(entry, "<re_pri>")).collect();
    if marks.is_empty() {
        return UNCOMMON;
    }
    let band = marks.iter().filter_map(|mark| mark.strip_prefix("nf")?.parse::<u32>().ok()).min();
    let everyday = marks.iter().any(|mark| ["ichi1", "spec1", "gai1"].contains(mark));
    band.map_or(5, |band| band.min(48) / 6) + if everyday { 0 } else { 3 }
}

fn forms(entry: &str, limits: &Limits, rarity: u32, usually_kana: bool) -> Vec<String> {
    let living = |opening, closing, tag| {
        let living = blocks(entry, opening, closing).filter(|form| !DEAD_FORMS.iter().any(|mark| form.contains(mark)));
        let texts = living.flat_map(move |form| elements(form, tag)).filter(|text| !text.contains('・'));
        texts.map(|text| text.nfkc().collect::<String>()).filter(|text| has_japanese(text)).take(limits.spellings)
    };
    let spellings: Vec<_> = living("<k_ele>", "</k_ele>", "<keb>").collect();
    let mut readings: Vec<_> = living("<r_ele>", "</r_ele>", "<reb>").collect();
    if usually_kana || spellings.is_empty() {
        return [readings, spellings].concat();
    }
    readings.truncate(if rarity < UNCOMMON { 2 } else { usize::from(!is_compound(&spellings[0])) });
    [spellings, readings].concat()
}

/// An abbreviation is a synonym of what it refers to, and so is a word whose reference is written much like it.
fn cross_reference(sense: &str, headword: &str, is_abbreviation: bool) -> Option<Vec<String>> {
    let other = elements(sense, "<xref>").next()?.split('・').next()?;
    let is_variant = ["お", "ご", "御"].iter().any(|honorific| headword.strip_prefix(honorific) == Some(other));
    (is_abbreviation || is_variant).then(|| vec![headword.to_owned(), other.to_owned()])
}

/// The sense itself and, as JMdict glosses a noun that takes する only as a noun, the verb that goes with it.
fn senses(sense: &str, tags: &[&str], limits: &Limits, wordnet: &WordNet) -> Vec<RawSense> {
    let mut class = tags.iter().find_map(|tag| class_of(tag)).unwrap_or(WordClass::Expression);
    let raw: Vec<_> = elements(sense, "<gloss>").collect();
    if class == WordClass::SuruVerb && !raw.iter().any(|gloss| gloss.starts_with("to ")) {
        class = WordClass::Noun;
    }
    let glosses = distinct(raw.iter().filter_map(|gloss| clean(gloss, class, limits)), limits.glosses);
    let takes_suru = tags.contains(&"vs") && class.pos() != Pos::Verb;
    let verbs = glosses.iter().filter(|_| takes_suru).filter_map(|gloss| wordnet.verb_for(without_note(gloss)));
    let verbs = distinct(verbs, limits.glosses - 1);
    let senses = [(class, glosses), (WordClass::SuruVerb, verbs)].into_iter().filter(|sense| !sense.1.is_empty());
    senses.map(|(class, glosses)| RawSense { class, glosses, synset: None }).collect()
}

fn distinct(glosses: impl Iterator<Item = String>, most: usize) -> Vec<String> {
    let mut distinct = Vec::new();
    for gloss in glosses {
        if distinct.len() < most && !distinct.contains(&gloss) {
            distinct.push(gloss);
        }
    }
    distinct
}

/// The gloss as words that can stand in a sentence, then its closing note if that is short.
fn clean(gloss: &str, class: WordClass, limits: &Limits) -> Option<String> {
    let gloss = quick_xml::escape::unescape(gloss).ok()?;
    let (mut bare, mut depth) = (String::new(), 0_u32);
    for c in gloss.chars() {
        depth += u32::from(c == '(');
        bare.extend((depth == 0).then_some(c));
        depth = depth.saturating_sub(u32::from(c == ')'));
    }
    let bare = bare.replace("...", " ");
    let mut words: Vec<_> = bare.trim_end_matches([' ', '!', '?']).split_whitespace().collect();
    if class.pos() == Pos::Verb && words.first() == Some(&"to") {
        words.remove(0);
    }
    let text = words.join(" ");
    if !(1..=limits.gloss_words).contains(&words.len()) || has_japanese(&text) || text.contains([',', ';', '"', '~']) {
        return None;
    }
    let note = gloss.rfind(" (").filter(|_| gloss.ends_with(')')).map_or("", |start| &gloss[start..]);
    Some(text + if note.len() <= limits.note_bytes { note } else { "" })
}

fn class_of(tag: &str) -> Option<WordClass> {
    Some(match tag {
        "n" | "n-adv" | "n-t" => WordClass::Noun,
        "n-pr" => WordClass::Name,
        "pn" => WordClass::Pronoun,
        "num" | "ctr" => WordClass::Numeric,
        "pref" | "suf" | "n-pref" | "n-suf" => WordClass::Affix,
        "v1" | "v1-s" | "vz" => WordClass::IchidanVerb,
        "vk" => WordClass::KuruVerb,
        "vs" | "vs-i" | "vs-s" => WordClass::SuruVerb,
        "adj-i" | "adj-ix" => WordClass::IAdjective,
        "adj-na" => WordClass::NaAdjective,
        "adj-no" => WordClass::NoAdjective,
        "adj-pn" | "adj-f" | "adj-t" => WordClass::Prenominal,
        "adv" | "adv-to" => WordClass::Adverb,
        "conj" => WordClass::Conjunction,
        "int" => WordClass::Interjection,
        "prt" | "aux" | "aux-v" | "aux-adj" | "cop" => WordClass::Particle,
        _ if tag.starts_with("v5") || tag == "vs-c" => WordClass::GodanVerb,
        _ => return None,
    })
}
