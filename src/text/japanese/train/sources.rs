//! Reads IPADIC's source files, and JMdict's marks for common words.

use std::io::{BufRead, BufReader};
use std::path::Path;

use rustc_hash::FxHashMap;

use super::AnalyserError;
use crate::text::japanese::dictionary::{Class, KATAKANA_SHIFT, Letter, Note, kana_ending, katakana};
use crate::text::script::is_unspaced;

/// One row of the lexicon.
#[derive(Clone)]
pub(super) struct Entry {
    pub surface: String,
    pub lemma: String,
    pub reading: String,
    pub cost: f32,
    pub class: Class,
    /// What is stored: see [`Note`].
    pub note: String,
}

pub(super) struct Ipadic {
    /// The words made of kana and kanji only.
    pub entries: Vec<Entry>,
    /// The entries for unknown words, in the order of [`Letter`].
    pub unknown: [Vec<Entry>; Letter::COUNT],
    pub contexts: u16,
    /// With the later word's context as the row.
    pub connections: Vec<f32>,
}

impl Ipadic {
    pub fn read(folder: &Path) -> Result<Self, AnalyserError> {
        let listing = std::fs::read_dir(folder).map_err(|error| AnalyserError::Io(folder.to_owned(), error))?;
        let mut files: Vec<_> = listing.flatten().map(|file| file.path()).collect();
        files.sort();
        let mut entries = Vec::new();
        for file in files.iter().filter(|file| file.extension().is_some_and(|extension| extension == "csv")) {
            entries.extend(parse(file, rows)?.into_iter().filter(|entry| entry.surface.chars().all(is_unspaced)));
        }
        let unknown = parse(&folder.join("unk.def"), rows)?;
        let unknown = ["KANJI", "KANJINUMERIC", "HIRAGANA", "KATAKANA"]
            .map(|letter| unknown.iter().filter(|entry| entry.surface == letter).cloned().collect::<Vec<_>>());
        let (contexts, connections) = parse(&folder.join("matrix.def"), matrix)?;
        let fits = entries.iter().chain(unknown.iter().flatten()).all(|entry| entry.class.context < contexts);
        if !fits || contexts != super::build::CONTEXTS || unknown.iter().any(Vec::is_empty) {
            return Err(AnalyserError::Malformed(folder.to_owned()));
        }
        Ok(Self { entries, unknown, contexts, connections })
    }
}

fn parse<T>(path: &Path, parser: fn(&str) -> Option<T>) -> Result<T, AnalyserError> {
    let bytes = std::fs::read(path).map_err(|error| AnalyserError::Io(path.to_owned(), error))?;
    parser(&encoding_rs::EUC_JP.decode(&bytes).0).ok_or_else(|| AnalyserError::Malformed(path.to_owned()))
}

fn rows(text: &str) -> Option<Vec<Entry>> {
    text.lines().map(row).collect()
}

fn row(line: &str) -> Option<Entry> {
    let fields: Vec<_> = line.split(',').collect();
    let joined = |range| {
        Some(
            fields
                .get::<std::ops::Range<usize>>(range)?
                .iter()
                .copied()
                .filter(|&field| field != "*")
                .collect::<Vec<_>>()
                .join(","),
        )
    };
    let surface = *fields.first()?;
    let lemma = fields.get(10).copied().filter(|&lemma| lemma != "*").unwrap_or(surface);
    let reading =
        fields.get(11).copied().filter(|reading| reading.chars().all(|c| matches!(c, 'ァ'..='ー'))).unwrap_or("");
    let shared = surface.chars().zip(lemma.chars()).take_while(|(a, b)| a == b).count();
    let stem = reading.strip_suffix(&kana_ending(surface).chars().map(katakana).collect::<String>());
    let class = Class {
        context: fields.get(1)?.parse().ok()?,
        tag: joined(4..8)?,
        inflection: joined(8..10)?,
        lemma_cut: u8::try_from(surface.chars().count() - shared).ok()?,
        lemma_ending: lemma.chars().skip(shared).collect(),
        note: if stem.is_some() { Note::StemReading } else { Note::Reading },
    };
    let note = stem.unwrap_or(reading).chars().filter_map(|c| char::from_u32(u32::from(c) - KATAKANA_SHIFT)).collect();
    let cost = fields.get(3)?.parse::<i16>().ok()?.into();
    Some(Entry { surface: surface.to_owned(), lemma: lemma.to_owned(), reading: reading.to_owned(), cost, class, note })
}

fn matrix(text: &str) -> Option<(u16, Vec<f32>)> {
    let mut lines = text.lines();
    let contexts = lines.next()?.split(' ').next()?.parse::<u16>().ok().filter(|&contexts| contexts < 10_000)?;
    let size = usize::from(contexts);
    let mut costs = vec![0.0; size * size];
    for line in lines {
        let mut fields = line.split(' ');
        let mut context = || fields.next()?.parse::<usize>().ok().filter(|&context| context < size);
        let (earlier, later) = (context()?, context()?);
        costs[later * size + earlier] = fields.next()?.parse::<i16>().ok()?.into();
    }
    Some((contexts, costs))
}

/// Every spelling and reading, and whether it is marked as common. JMdict has one element a line.
pub(super) fn jmdict_words(path: &Path) -> Result<FxHashMap<String, bool>, AnalyserError> {
    let io = |error| AnalyserError::Io(path.to_owned(), error);
    let mut words = FxHashMap::default();
    let (mut word, mut has_kanji) = (String::new(), false);
    for line in BufReader::new(flate2::read::GzDecoder::new(std::fs::File::open(path).map_err(io)?)).lines() {
        let line = line.map_err(io)?;
        if let Some(rest) = line.strip_prefix("<keb>").or_else(|| line.strip_prefix("<reb>")) {
            rest.split('<').next().unwrap_or_default().clone_into(&mut word);
            has_kanji |= line.starts_with("<keb>");
            if line.starts_with("<keb>") || !has_kanji {
                words.entry(word.clone()).or_insert(false);
            }
        } else if line.starts_with("<ke_pri>") || line.starts_with("<re_pri>") && (!has_kanji || line.contains("ichi1"))
        {
            words.insert(word.clone(), true);
        } else if line == "<entry>" {
            has_kanji = false;
        }
    }
    if words.is_empty() { Err(AnalyserError::Malformed(path.to_owned())) } else { Ok(words) }
}
