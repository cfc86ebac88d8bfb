//! The published split of Tatoeba's Japanese-English pairs into training, tuning and test sets.

use rustc_hash::FxHashSet;
use sha2::{Digest, Sha256};

use super::Fault;

const TRAIN_JAPANESE_SHA256: &str = "6de8040f70db124aa1fe0fe65a432fc745b90c2b137237a5eab015fca37e4e32";
const TRAIN_ENGLISH_SHA256: &str = "95653b4f22a92227f9855a371c958b4fed89ee416d75aa272fd97fbaf4a345f1";

/// A Japanese sentence and its English translation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Row<'a> {
    /// The Japanese sentence's number at tatoeba.org.
    pub id: u64,
    /// The Japanese sentence.
    pub japanese: &'a str,
    /// The English sentence.
    pub english: &'a str,
}

/// The three sets, each in file order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Split<'a> {
    /// The rows that share neither sentence with a row of the other sets.
    pub train: Vec<Row<'a>>,
    /// The rows whose id ends in 01.
    pub dev: Vec<Row<'a>>,
    /// The rows whose id ends in 00.
    pub test: Vec<Row<'a>>,
}

impl<'a> Split<'a> {
    /// Splits tab-separated rows of id, Japanese and English, where `-` means no English.
    pub fn new(table: &'a str) -> Result<Self, Fault> {
        let mut split = Self::default();
        for (index, line) in table.lines().enumerate() {
            let mut cells = line.split('\t');
            let mut row =
                || Some(Row { id: cells.next()?.parse().ok()?, japanese: cells.next()?, english: cells.next()? });
            let row = row()
                .ok_or_else(|| Fault::syntax(index + 1, "expected an id, Japanese and English, with tabs between"))?;
            match row.id % 100 {
                _ if row.english == "-" => {}
                0 => split.test.push(row),
                1 => split.dev.push(row),
                _ => split.train.push(row),
            }
        }
        let (japanese, english): (FxHashSet<_>, FxHashSet<_>) =
            split.dev.iter().chain(&split.test).map(|row| (row.japanese, row.english)).unzip();
        split.train.retain(|row| !japanese.contains(row.japanese) && !english.contains(row.english));
        Ok(split)
    }

    /// Checks that the training set is the one that the published scores describe.
    pub fn verify(&self) -> Result<(), Fault> {
        let digest = |side: fn(&Row<'a>) -> &'a str| {
            let hash =
                self.train.iter().fold(Sha256::new(), |hash, row| hash.chain_update(side(row)).chain_update("\n"));
            hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect::<String>()
        };
        if digest(|row| row.japanese) != TRAIN_JAPANESE_SHA256 {
            return Err(Fault::Checksum("the Japanese of its training set"));
        }
        if digest(|row| row.english) != TRAIN_ENGLISH_SHA256 {
            return Err(Fault::Checksum("the English of its training set"));
        }
        Ok(())
    }
}
