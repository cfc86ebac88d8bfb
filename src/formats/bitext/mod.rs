//! Pairs of texts: corpora, glossaries and translation memories, in whatever layout they come.

mod columns;
mod languages;
mod pairs;
mod table;
mod write;
mod xml;

pub use pairs::{Notice, Pairs, SkipReason, Skipped};
pub use write::write_bitext;

use super::{Encoding, Fault, FormatError, encoding};

/// A layout of pairs in one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Columns separated by tabs.
    Tsv,
    /// Columns separated by commas, or on reading by semicolons.
    Csv,
    /// `source ||| target`, as fast_align takes it.
    Pipes,
    /// Translation Memory eXchange 1.4.
    Tmx,
    /// XLIFF 1.2, or on reading 2.0.
    Xliff,
    /// TermBase eXchange.
    Tbx,
}

impl Format {
    /// The format that a file name or a bare extension, such as `memory.tmx` or `csv`, stands for.
    pub fn from_name(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        Some(match name.trim_end_matches(".gz").rsplit('.').next()? {
            "tsv" | "tab" => Self::Tsv,
            "csv" => Self::Csv,
            "pipes" => Self::Pipes,
            "tmx" => Self::Tmx,
            "xlf" | "xliff" => Self::Xliff,
            "tbx" => Self::Tbx,
            _ => return None,
        })
    }
}

/// Which pairs to take from a file, and how to read it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ReadOptions {
    /// The code of each pair's first language. Leave both empty to take the columns as they come.
    pub source: String,
    /// The code of each pair's second language.
    pub target: String,
    /// The encoding, if it is not to be detected.
    pub encoding: Option<Encoding>,
    /// Whether a text with no translation is paired with itself, as a glossary's do-not-translate term.
    pub keep_untranslated: bool,
}

impl ReadOptions {
    /// Pairs from the language `source` to `target`, with everything else detected.
    pub fn new(source: &str, target: &str) -> Self {
        Self { source: source.to_owned(), target: target.to_owned(), ..Self::default() }
    }
}

/// The pairs in the bytes of a file. Its contents decide the [`Format`]; `name` only breaks ties.
pub fn parse_bitext(bytes: &[u8], name: &str, options: &ReadOptions) -> Result<Pairs, FormatError> {
    let parse = || {
        let decoded = encoding::decode_bytes(bytes, options.encoding.as_ref())?;
        let mut pairs = Pairs::default();
        pairs.note_encoding(&decoded, options);
        if xml::is_xml(&decoded.text) {
            xml::read(&decoded.text, options, &mut pairs)?;
        } else {
            columns::read(&table::Table::detect(&decoded.text, Format::from_name(name)), options, &mut pairs)?;
        }
        pairs.finish(options)
    };
    parse().map_err(|fault: Fault| fault.in_file(name))
}

/// Pairs the lines of two texts. The second is called `other` in errors.
#[cfg(not(target_arch = "wasm32"))]
pub(super) fn zip_lines(texts: [&super::Decoded; 2], other: &str, options: &ReadOptions) -> Result<Pairs, Fault> {
    let [lines, other_lines] = texts.map(|decoded| decoded.text.lines().count());
    let [filled, other_filled] = texts.map(|decoded| decoded.text.trim_end().lines().count());
    if lines != other_lines && filled != other_filled {
        return Err(Fault::UnequalLengths { lines, other: other.to_owned(), other_lines });
    }
    let mut pairs = Pairs::default();
    texts.iter().for_each(|decoded| pairs.note_encoding(decoded, options));
    for (index, (source, target)) in texts[0].text.lines().zip(texts[1].text.lines()).enumerate() {
        if !source.trim().is_empty() || !target.trim().is_empty() {
            pairs.add(index + 1, source, target, options);
        }
    }
    pairs.finish(options)
}
