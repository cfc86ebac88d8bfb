//! Reads the folder of sources that `build.sh` fetches.

use std::io::Read;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::wordnet::WordNet;
use super::{DictionaryBuilder, jmdict, names};

/// A source of the dictionary is missing or is not what it should be.
#[derive(Debug, thiserror::Error)]
#[error("cannot read {}: {reason}. Run ./build.sh to fetch the sources", path.display())]
pub struct SourceError {
    path: PathBuf,
    reason: String,
}

#[derive(Deserialize)]
struct SudachiGroup {
    items: Vec<SudachiWord>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct SudachiWord {
    midashi: String,
    /// 0 unless the word is too ambiguous to stand for its group.
    expand_control: u8,
}

impl DictionaryBuilder {
    /// Reads `jmdict.xml.gz`, `kanjidic2.xml.gz`, `enamdict`, `ipadic/`, `wordnet/` and `sudachi-synonyms.json`.
    pub fn from_sources(folder: &Path) -> Result<Self, SourceError> {
        let failure = |name: &str, reason: String| SourceError { path: folder.join(name), reason };
        let read = |name: &str| read_text(&folder.join(name)).map_err(|error| failure(name, error.to_string()));

        let wordnet = WordNet::read(|name| read(&format!("wordnet/{name}")))?;
        let mut builder = Self { parents: wordnet.parents(), ..Self::default() };
        jmdict::add(&mut builder, &read("jmdict.xml.gz")?, &wordnet);
        if builder.entries.is_empty() {
            return Err(failure("jmdict.xml.gz", "it has no JMdict entries".to_owned()));
        }
        let known_names = read("ipadic/Noun.name.csv")? + &read("ipadic/Noun.place.csv")?;
        names::add_names(&mut builder, &read("enamdict")?, &known_names);
        names::add_kanji(&mut builder, &read("kanjidic2.xml.gz")?);

        let sudachi = "sudachi-synonyms.json";
        let groups: Vec<SudachiGroup> =
            serde_json::from_str(&read(sudachi)?).map_err(|error| failure(sudachi, error.to_string()))?;
        for group in groups {
            let plain = group.items.into_iter().filter(|word| word.expand_control == 0);
            builder.groups.push(plain.map(|word| word.midashi).collect());
        }
        Ok(builder)
    }
}

/// A file in UTF-8 or EUC-JP, gzipped if its name says so.
fn read_text(path: &Path) -> std::io::Result<String> {
    let mut bytes = std::fs::read(path)?;
    if path.extension().is_some_and(|extension| extension == "gz") {
        let packed = std::mem::take(&mut bytes);
        flate2::read::GzDecoder::new(packed.as_slice()).take(1 << 30).read_to_end(&mut bytes)?;
    }
    Ok(String::from_utf8(bytes).unwrap_or_else(|error| encoding_rs::EUC_JP.decode(error.as_bytes()).0.into_owned()))
}
