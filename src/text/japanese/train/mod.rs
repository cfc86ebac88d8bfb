//! Cuts IPADIC down to the words that are worth their download.

mod build;
mod sources;

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Japanese;
use super::dictionary::{Class, Note, kana_ending};
use crate::text::TextModel;
use crate::text::model::Contents;
use sources::{Entry, Ipadic};

/// A word gets a kana spelling if the corpus has it this often.
const KANA_SPELLING_COUNT: u32 = 4;
/// What a kana spelling costs over the usual one, so that it wins only against nonsense.
const KANA_SPELLING_PENALTY: f32 = 3000.0;

/// The analyser's sources could not be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum AnalyserError {
    /// The file system refused.
    #[error("cannot read {}: {}. Run ./build.sh to fetch the sources", .0.display(), .1)]
    Io(PathBuf, std::io::Error),
    /// A file is not what its name says.
    #[error("{} is not in the expected format. Delete it, and run ./build.sh to fetch it again", .0.display())]
    Malformed(PathBuf),
}

/// Builds `ja.text` from the IPADIC sources in the folder `ipadic`.
///
/// It keeps every word that occurs in `sentences` or that the gzipped `jmdict` marks as common, and
/// then the `extra_words` likeliest entries of the rest.
pub fn train_analyser(
    ipadic: &Path,
    jmdict: &Path,
    sentences: &[&str],
    extra_words: usize,
) -> Result<TextModel, AnalyserError> {
    let ipadic = Ipadic::read(ipadic)?;
    let jmdict = sources::jmdict_words(jmdict)?;
    let counted = count_uses(&ipadic, sentences);
    let used: FxHashSet<_> = counted.iter().filter(|(_, count)| *count > 0).map(|(entry, _)| entry.word()).collect();

    let is_wanted = |entry: &Entry| {
        let is_open_class = ["名詞,一般", "名詞,固有", "名詞,サ変", "動詞,自立", "形容詞,自立"]
            .iter()
            .any(|tag| entry.class.tag.starts_with(tag));
        let is_common = jmdict.get(&entry.lemma) == Some(&true) && !entry.class.tag.starts_with("名詞,固有名詞,人名");
        !is_open_class || is_common || used.contains(&entry.word())
    };
    let (mut kept, mut rest): (Vec<_>, Vec<_>) = counted.iter().copied().partition(|(entry, _)| is_wanted(entry));
    rest.sort_by_cached_key(|(entry, _)| entry.rarity(jmdict.contains_key(&entry.lemma)));
    kept.extend(rest.into_iter().take(extra_words));

    let entries = with_kana_spellings(&kept);
    let (dictionary, _) = build::dictionary(&ipadic, entries.iter().collect());
    Ok(TextModel(Contents::Japanese(Box::new(dictionary))))
}

/// Every entry, with how often the whole of IPADIC finds it in `sentences`.
fn count_uses<'a>(ipadic: &'a Ipadic, sentences: &[&str]) -> Vec<(&'a Entry, u32)> {
    let (dictionary, entries) = build::dictionary(ipadic, ipadic.entries.iter().collect());
    let mut counts = vec![0; dictionary.entries.total()];
    let whole = Japanese { dictionary: &dictionary };
    for sentence in sentences {
        whole.tokenize_visiting(sentence, &mut |entry| counts[entry] += 1);
    }
    entries.into_iter().zip(counts).collect()
}

/// Makes the readings of common words lead to their usual spellings, where the corpus hardly has the
/// reading itself.
fn with_kana_spellings(kept: &[(&Entry, u32)]) -> Vec<Entry> {
    let hiragana = |reading: &str| -> String {
        reading
            .chars()
            .map(|c| if matches!(c, 'ァ'..='ヶ') { char::from_u32(u32::from(c) - 0x60).unwrap_or(c) } else { c })
            .collect()
    };
    let mut commonest = FxHashMap::<(String, u16), (&Entry, u32)>::default();
    for &(entry, count) in
        kept.iter().filter(|(entry, count)| *count >= KANA_SPELLING_COUNT && entry.may_be_spelled_in_kana())
    {
        let best = commonest.entry((hiragana(&entry.reading), entry.class.context)).or_insert((entry, count));
        if count > best.1 {
            *best = (entry, count);
        }
    }
    let respelled = |usual: &Entry, surface: &str, cost: f32| Entry {
        surface: surface.to_owned(),
        cost,
        note: usual.surface.clone(),
        class: Class { note: Note::Spelling, ..usual.class.clone() },
        ..usual.clone()
    };
    let mut entries = Vec::new();
    for &(entry, count) in kept {
        entries.push(match commonest.remove(&(entry.surface.clone(), entry.class.context)) {
            Some((usual, usual_count)) if count < 40 && count * 10 <= usual_count => {
                respelled(usual, &entry.surface, entry.cost.min(usual.cost + KANA_SPELLING_PENALTY))
            }
            _ => entry.clone(),
        });
    }
    for ((kana, _), (usual, count)) in commonest {
        // Two kana are too easily part of something else, unless the word is very common.
        if kana.chars().count() > 2 || kana.chars().count() == 2 && count >= 200 {
            entries.push(respelled(usual, &kana, usual.cost.max(4000.0) + KANA_SPELLING_PENALTY));
        }
    }
    entries
}

impl Entry {
    /// What all the inflected forms of one word share.
    fn word(&self) -> (&str, &str) {
        (&self.lemma, &self.class.tag)
    }

    /// IPADIC's cost is low for frequent words. Those that JMdict lacks are seldom met, and long ones
    /// among them are mostly addresses and company names.
    fn rarity(&self, is_in_jmdict: bool) -> i32 {
        let letters = self.surface.chars().count() as i32;
        self.cost as i32 + if is_in_jmdict { -2000 } else { 400 * (letters - 2) }
    }

    fn may_be_spelled_in_kana(&self) -> bool {
        let tags = [
            "名詞,一般",
            "名詞,サ変",
            "名詞,形容",
            "名詞,副詞",
            "名詞,代名詞",
            "名詞,固有名詞,地域",
            "動詞,自立",
            "形容詞,自立",
            "副詞",
        ];
        kana_ending(&self.surface) != self.surface && tags.iter().any(|tag| self.class.tag.starts_with(tag))
    }
}
