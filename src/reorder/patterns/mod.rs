//! The global phrase reordering model (Nagata, Saito, Yamamoto and Ohashi 2006, sections 3 and 4.3):
//! the probability of a [`Pattern`] given the previous and current phrase pairs.
//!
//! The paper uses plain relative frequencies. Here each context is smoothed towards the context with
//! one factor fewer, so that unseen ones have a probability too.

mod conditioning;
#[cfg(not(target_arch = "wasm32"))]
mod events;
#[cfg(not(target_arch = "wasm32"))]
mod training;

use serde::{Deserialize, Serialize};

pub use conditioning::{Conditioning, Labels};
#[cfg(not(target_arch = "wasm32"))]
pub use events::pattern_shares;
#[cfg(not(target_arch = "wasm32"))]
pub use training::{Labeller, PatternData};

use super::Pattern;
use crate::pack::{PackedInts, ensure};
use crate::phrase::EntryId;

/// The log probability of each pattern.
type Distribution = [f32; 4];

/// A reordering model for the entries of one phrase table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PatternModel {
    conditioning: Conditioning,
    prior: Distribution,
    table: Table,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Table {
    /// Where only one phrase pair matters, each entry names its distribution in a small codebook.
    ByEntry { codes: PackedInts, codebook: Vec<Distribution> },
    /// Otherwise each entry has labels, and contexts are found by the sorted hashes of theirs.
    ByContext {
        source_labels: PackedInts,
        target_labels: PackedInts,
        contexts: Vec<u64>,
        distributions: Vec<Distribution>,
    },
}

impl PatternModel {
    /// What the model's probabilities depend on.
    pub fn conditioning(&self) -> Conditioning {
        self.conditioning
    }

    /// All that the model needs to know of a phrase pair. `None` is a pair from outside the table.
    #[inline]
    pub fn labels(&self, entry: Option<EntryId>) -> Labels {
        entry.map_or(Labels::UNKNOWN, |entry| match &self.table {
            Table::ByEntry { codes, .. } => {
                Labels { source: codes.get(entry.index()), target: codes.get(entry.index()) }
            }
            Table::ByContext { source_labels, target_labels, .. } => {
                Labels { source: source_labels.get(entry.index()), target: target_labels.get(entry.index()) }
            }
        })
    }

    /// The log probability of `pattern` between two phrase pairs.
    #[inline]
    pub fn log_prob(&self, pattern: Pattern, previous: Labels, current: Labels) -> f32 {
        let found = match &self.table {
            Table::ByEntry { codebook, .. } => {
                self.conditioning.first_factor(previous, current).and_then(|code| codebook.get(code as usize))
            }
            Table::ByContext { contexts, distributions, .. } => {
                let seen = self
                    .conditioning
                    .contexts(previous, current)
                    .map_while(|context| contexts.binary_search(&context).ok());
                seen.last().map(|at| &distributions[at])
            }
        };
        found.unwrap_or(&self.prior)[pattern as usize]
    }

    /// Fits the model to another table, given each of its entries' number in this model's, if it has one.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn renumber(&mut self, entries: &[Option<EntryId>]) {
        let renumber = |labels: &mut PackedInts, unknown: u32| {
            *labels = entries.iter().map(|entry| entry.map_or(unknown, |entry| labels.get(entry.index()))).collect();
        };
        match &mut self.table {
            Table::ByEntry { codes, codebook } => renumber(codes, codebook.len() as u32),
            Table::ByContext { source_labels, target_labels, .. } => {
                renumber(source_labels, Labels::UNKNOWN.source);
                renumber(target_labels, Labels::UNKNOWN.target);
            }
        }
    }

    /// Checks the model against the size of the table that it is used with.
    pub fn validate(&self, entry_count: usize) -> Result<(), String> {
        let (fits, distributions) = match &self.table {
            Table::ByEntry { codes, codebook } => (codes.len() == entry_count, codebook),
            Table::ByContext { source_labels, target_labels, contexts, distributions } => (
                [source_labels.len(), target_labels.len()] == [entry_count; 2] && contexts.len() == distributions.len(),
                distributions,
            ),
        };
        let is_finite = distributions.iter().chain([&self.prior]).flatten().all(|log_prob| log_prob.is_finite());
        ensure(fits && is_finite, "the reordering model does not match the phrase table")
    }
}
